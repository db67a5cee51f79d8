//! Saved maps and sets that are built in memory.

#![cfg(all(feature = "perfect", feature = "alloc"))]

mod common;
mod perfect_common;

use std::collections::{BTreeMap, BTreeSet};

use perfect_common::{colliding_key, sample_keys, text_value};
use widehash::perfect::{BuildError, KeyCheck, SavedMap, SavedSet};

type Model = BTreeMap<Vec<u8>, Vec<u8>>;

const DROPPING: [KeyCheck; 3] = [KeyCheck::Bits8, KeyCheck::Bits16, KeyCheck::Bits32];

#[track_caller]
fn check_against(model: &Model, strangers: &[Vec<u8>]) {
    let built = SavedMap::build(model).unwrap();
    let map = SavedMap::from_bytes(built.as_bytes()).unwrap();
    assert_eq!((map.len(), map.is_empty(), map.verify()), (model.len(), model.is_empty(), Ok(())));
    let entries = map.iter().unwrap().map(|(key, value)| (key.to_vec(), value.to_vec()));
    assert_eq!((entries.len(), &Model::from_iter(entries)), (model.len(), model));

    let queries = Vec::from_iter(model.keys().chain(strangers));
    let expected = Vec::from_iter(queries.iter().map(|&key| model.get(key).map(Vec::as_slice)));
    let mut values = vec![Some(&b"stale"[..]); queries.len()];
    map.get_batch(&queries, &mut values);
    assert_eq!(values, expected);
    assert_eq!(Vec::from_iter(queries.iter().map(|key| built.get(key))), expected);

    let set = SavedSet::build(model.keys()).unwrap();
    assert_eq!((set.len(), set.verify()), (model.len(), Ok(())));
    assert!(BTreeSet::from_iter(set.iter().unwrap()).into_iter().eq(model.keys()));
    let mut answers = vec![true; queries.len()];
    set.contains_batch(&queries, &mut answers);
    for (key, answer) in queries.iter().zip(answers) {
        assert_eq!(
            [answer, set.contains(key), map.contains_key(key)],
            [model.contains_key(*key); 3]
        );
    }

    for check in DROPPING {
        let checked = SavedMap::build_with(check, model).unwrap();
        assert_eq!((checked.key_check(), checked.verify()), (check, Ok(())));
        assert!(checked.iter().is_none() && checked.values().eq(map.values()));
        assert!(model.iter().all(|(key, value)| checked.get(key) == Some(value)));
    }
}

#[test]
fn maps_and_sets_agree_with_a_b_tree() {
    fn property(model: Model, strangers: Vec<Vec<u8>>, key_len: Option<u8>, value_len: Option<u8>) {
        // Fixed lengths have forms of their own.
        let fixed = |mut bytes: Vec<u8>, len: Option<u8>| {
            bytes.resize(len.map_or(bytes.len(), |len| usize::from(len % 20)), 0);
            bytes
        };
        let model =
            model.into_iter().map(|(key, value)| (fixed(key, key_len), fixed(value, value_len)));
        check_against(&model.collect(), &strangers);
    }
    common::check(200, property as fn(_, _, _, _));
}

#[test]
fn empty_maps_keys_and_values_work() {
    let strangers = [vec![], vec![0], vec![0; 8]];
    check_against(&Model::new(), &strangers);
    check_against(&Model::from([(vec![], vec![])]), &strangers);
    check_against(&Model::from([(vec![], vec![1]), (vec![1], vec![])]), &strangers);
    let filter = SavedSet::build_with::<&str>(KeyCheck::Bits8, []).unwrap();
    assert!(filter.is_empty() && !sample_keys(2000).iter().any(|key| filter.contains(key)));
}

#[test]
fn every_count_around_a_group_of_offsets_works() {
    for count in (60..70).chain(126..131) {
        let keys = sample_keys(200);
        check_against(&keys[..count].iter().cloned().zip((0..).map(text_value)).collect(), &keys);
    }
}

#[test]
fn lengths_at_the_edges_of_a_prefix_and_of_an_offset_work() {
    for len in [127, 128, 16_383, 16_384].into_iter().chain(248..258).chain(65_528..65_538) {
        check_against(
            &Model::from([(vec![7; len], vec![]), (vec![], vec![1])]),
            &[vec![7; len - 1]],
        );
    }
}

/// A map of one key sends every stranger to that key's record.
#[test]
fn a_stranger_that_differs_in_one_byte_or_in_length_is_refused() {
    for len in 0..40 {
        let set = SavedSet::build([vec![0; len]]).unwrap();
        assert!((0..42).all(|other| set.contains(&vec![0; other]) == (other == len)));
        for at in 0..len {
            assert!(!set.contains(&Vec::from_iter((0..len).map(|place| u8::from(place == at)))));
        }
    }
}

#[test]
fn keys_that_share_a_hash_keep_their_own_values() {
    let keys = (0..20).map(colliding_key).chain(sample_keys(500));
    check_against(&keys.zip((0..).map(text_value)).collect(), &[colliding_key(20)]);
}

#[test]
fn equal_keys_are_refused_with_both_positions() {
    let expected = Some(BuildError::Duplicate { first: 1, second: 3 });
    let keys = ["a", "b", "c", "b"];
    for check in [KeyCheck::Exact, KeyCheck::Bits8] {
        assert_eq!(
            SavedMap::build_with(check, keys.into_iter().zip(["1", "2", "3", "4"])).err(),
            expected
        );
        assert_eq!(SavedSet::build_with(check, keys).err(), expected);
    }
}

#[test]
fn keys_need_not_be_shareable_between_threads() {
    let key: std::rc::Rc<[u8]> = b"key"[..].into();
    assert_eq!(SavedMap::build([(key.clone(), key)]).unwrap().get(b"key"), Some(&b"key"[..]));
}

#[test]
fn strangers_pass_at_the_stated_rate() {
    const STRANGERS: u32 = 1 << 22;
    let keys = Vec::from_iter((0..50_000u32).map(u32::to_le_bytes));
    // Each range is the mean, and at least four standard deviations on either side.
    for (check, expected) in DROPPING.into_iter().zip([15_870..16_900, 32..97, 0..1]) {
        let set = SavedSet::build_with(check, &keys).unwrap();
        let passed =
            (50_000..50_000 + STRANGERS).filter(|key| set.contains(&key.to_le_bytes())).count();
        assert!(expected.contains(&passed), "{passed} strangers passed {check:?}");
    }
}

#[test]
fn strangers_that_share_a_code_with_a_member_do_not_pass() {
    let members = (0..128).map(|byte| [byte; 8]).chain([*b"89979568", *b"44203233"]);
    let set = SavedSet::build_with(KeyCheck::Bits32, members).unwrap();
    let mut strangers = (128..=255).map(|byte| [byte; 8]).chain([*b"34424013", *b"99758788"]);
    assert_eq!(strangers.find(|key| set.contains(key)), None);
}

#[test]
fn a_map_takes_little_beyond_its_keys_and_values() {
    let keys = Vec::from_iter((0..100_000).map(|number| number.to_string()));
    let beyond = |check, key: fn(&String) -> String, value: fn(usize) -> Vec<u8>| {
        let entries = Vec::from_iter(keys.iter().map(key).zip((0..).map(value)));
        let kept = |key: &String| if check == KeyCheck::Exact { key.len() } else { 0 };
        let data: usize = entries.iter().map(|(key, value)| kept(key) + value.len()).sum();
        (SavedMap::build_with(check, entries).unwrap().as_bytes().len() - data) as f64 / 1e5
    };
    assert!(beyond(KeyCheck::Exact, String::clone, text_value) < 3.4);
    assert!(beyond(KeyCheck::Exact, String::clone, |_| vec![0; 8]) < 2.4);
    assert!(beyond(KeyCheck::Exact, |key| format!("{key:>6}"), |_| vec![0; 8]) < 0.26);
    assert!(beyond(KeyCheck::Bits16, String::clone, |_| vec![0; 8]) < 2.26);
}

#[test]
#[should_panic = "one answer for each key"]
fn a_batch_needs_room_for_every_answer() {
    SavedSet::build(["a"]).unwrap().contains_batch(&["a", "b"], &mut [false]);
}
