//! Building and querying perfect hash functions, sets and maps.

#![cfg(all(feature = "perfect", feature = "alloc"))]

mod common;
mod perfect_common;

use std::collections::{BTreeMap, BTreeSet};

use perfect_common::{colliding_key, vanishing_pair};
use widehash::hash64_with_seed;
use widehash::perfect::{BuildError, MAX_KEYS, MinimalPerfect, Perfect, PerfectMap, PerfectSet};

fn numbered(prefix: &str, count: usize) -> Vec<String> {
    (0..count).map(|number| format!("{prefix}{number}")).collect()
}

#[track_caller]
fn assert_one_to_one<K: AsRef<[u8]>>(keys: &[K], range: usize, index: impl Fn(&[u8]) -> usize) {
    let mut seen = vec![false; range];
    for key in keys {
        let was_seen = std::mem::replace(&mut seen[index(key.as_ref())], true);
        assert!(!was_seen, "two of {} keys share an index", keys.len());
    }
    for stranger in 0..200u32 {
        assert!(index(&(!stranger).to_be_bytes()) < range.max(1));
    }
}

#[track_caller]
fn checked<K: AsRef<[u8]>>(keys: &[K], function: MinimalPerfect<'_>) -> f64 {
    assert_eq!(function.len(), keys.len());
    assert_one_to_one(keys, keys.len(), |key| function.index(key));
    8.0 * function.as_bytes().len() as f64 / keys.len() as f64
}

#[track_caller]
fn check_every_form<K: AsRef<[u8]> + Sync>(keys: &[K]) {
    checked(keys, MinimalPerfect::build(keys).unwrap());
    checked(keys, MinimalPerfect::build_compact(keys).unwrap());
    let function = Perfect::build(keys).unwrap();
    assert_eq!(function.len(), keys.len());
    assert_one_to_one(keys, function.range(), |key| function.index(key));
}

#[test]
fn every_small_count_builds() {
    for count in (0..=130).chain([255, 256, 257, 1023, 1024, 1025, 4096]) {
        check_every_form(&numbered("", count));
    }
}

#[test]
fn any_distinct_keys_build() {
    common::check(
        200,
        (|keys: BTreeSet<Vec<u8>>| check_every_form(&Vec::from_iter(keys))) as fn(_),
    );
}

#[test]
fn keys_that_differ_only_in_length_build() {
    for byte in [0, 0xff] {
        check_every_form(&(0..600).map(|len| vec![byte; len]).collect::<Vec<_>>());
    }
}

#[test]
fn stepped_integers_take_no_more_room_than_other_keys() {
    for step in [1, 1000, 1 << 16, 1 << 32, 1 << 47] {
        for encode in [u64::to_le_bytes, u64::to_be_bytes] {
            let keys: Vec<_> = (0..50_000).map(|number| encode(number * step)).collect();
            let bits = checked(&keys, MinimalPerfect::build(&keys).unwrap());
            assert!(bits < 2.12, "{bits} bits a key at step {step}");
        }
    }
}

/// Checks the function through both kinds of query, and returns its bits a key.
#[track_caller]
fn checked_u64(keys: &[u64], function: MinimalPerfect<'_>) -> f64 {
    let words = Vec::from_iter(keys.iter().map(|key| key.to_le_bytes()));
    let mut indices = vec![0; keys.len()];
    function.index_batch_u64(keys, &mut indices);
    for ((&key, word), index) in keys.iter().zip(&words).zip(indices) {
        assert_eq!((function.index_u64(key), function.index(word)), (index, index));
    }
    checked(&words, function)
}

#[test]
fn integers_build_at_every_small_count_and_equal_their_bytes() {
    for count in (0..=70).chain([1000]) {
        let keys = Vec::from_iter((0..count).map(|number: u64| number.wrapping_neg()));
        checked_u64(&keys, MinimalPerfect::build_u64(&keys).unwrap());
        checked_u64(&keys, MinimalPerfect::build_compact_u64(&keys).unwrap());
        let words = Vec::from_iter(keys.iter().map(|key| key.to_le_bytes()));
        checked_u64(&keys, MinimalPerfect::build(&words).unwrap());
        let roomy = Perfect::build_u64(&keys).unwrap();
        assert_one_to_one(&words, roomy.range(), |key| roomy.index(key));
        assert!(keys.iter().all(|&key| roomy.index_u64(key) == roomy.index(&key.to_le_bytes())));
    }
    let error = MinimalPerfect::build_u64(&[5, 0, 7, 0, 5]).unwrap_err();
    assert_eq!(error, BuildError::Duplicate { first: 1, second: 3 });
}

#[test]
fn regular_integers_take_no_more_room_than_random_ones() {
    const COUNT: u64 = 1 << 16;
    let bits = |keys: Vec<u64>| checked_u64(&keys, MinimalPerfect::build_u64(&keys).unwrap());
    let random = bits(common::random_numbers(1).take(COUNT as usize).collect());
    let check = |name: String, key: &dyn Fn(u64) -> u64| {
        let regular = bits((0..COUNT).map(key).collect());
        assert!(regular < random + 0.06, "{name}: {regular} bits a key, against {random}");
    };
    let others = [3, 10, 1000, 86_400, 1_000_000_007, (1 << 32) + 1, u64::MAX];
    for step in (0..=48).map(|shift| 1 << shift).chain(others) {
        check(format!("step {step}"), &|number| number.wrapping_mul(step));
    }
    check("a grid".into(), &|number| (number >> 8) << 32 | number & 0xff);
    check("reversed bits".into(), &u64::reverse_bits);
    check("floats".into(), &|number| (number as f64).to_bits());
    check("a common low part".into(), &|number| number << 48 | 0x1234_5678_9abc);
}

#[test]
fn a_large_set_has_the_stated_size_and_range() {
    // Enough for two segments.
    let keys = numbered("key", 600_000);
    assert!(checked(&keys, MinimalPerfect::build(&keys).unwrap()) < 1.95);
    let function = Perfect::build(&keys).unwrap();
    assert_one_to_one(&keys, function.range(), |key| function.index(key));
    assert!(function.range() < keys.len() + keys.len() / 40);
}

#[test]
fn a_large_compact_set_takes_under_1_82_bits_a_key() {
    let keys = numbered("key", 1_100_000);
    assert!(checked(&keys, MinimalPerfect::build_compact(&keys).unwrap()) < 1.82);
}

#[test]
fn the_empty_set_builds_saves_loads_and_answers_0() {
    let keys: [&str; 0] = [];
    let saved = MinimalPerfect::build(&keys).unwrap().to_bytes();
    let minimal = MinimalPerfect::from_bytes(&saved).unwrap();
    let saved = Perfect::build(&keys).unwrap().to_bytes();
    let roomy = Perfect::from_bytes(&saved).unwrap();
    assert!(minimal.is_empty() && roomy.is_empty());
    assert_eq!((minimal.index(b""), roomy.index(b"any"), roomy.range()), (0, 0, 0));
    assert!(!PerfectSet::build(keys).unwrap().contains(b""));
    assert_eq!(PerfectMap::<&str, u8>::build([]).unwrap().get(b""), None);
}

#[test]
fn the_first_repeat_is_named_with_both_positions() {
    fn property(keys: Vec<u8>) {
        let keys: Vec<[u8; 1]> = keys.into_iter().map(|key| [key]).collect();
        let expected = (0..keys.len()).find_map(|second| {
            let first = keys[..second].iter().position(|key| *key == keys[second])?;
            Some(BuildError::Duplicate { first, second })
        });
        assert_eq!(MinimalPerfect::build(&keys).err(), expected);
        assert_eq!(Perfect::build(&keys).err(), expected);
        assert_eq!(PerfectSet::build(&keys).err(), expected);
    }
    common::check(200, property as fn(_));
}

#[test]
fn duplicates_are_found_however_few_or_many() {
    let distinct = numbered("", 20_000);
    let one_repeat = [&distinct[..], &distinct[77..78]].concat();
    let all_twice = [&distinct[..], &distinct].concat();
    let all_equal = vec![String::new(); 50_000];
    for (keys, first, second) in
        [(one_repeat, 77, 20_000), (all_twice, 0, 20_000), (all_equal, 0, 1)]
    {
        let error = MinimalPerfect::build(&keys).unwrap_err();
        assert_eq!(
            error.to_string(),
            format!("the keys at positions {first} and {second} are equal")
        );
    }
}

#[test]
fn too_many_keys_are_refused() {
    let keys = [[0u8; 0]; MAX_KEYS + 1];
    let error = MinimalPerfect::build(&keys).unwrap_err();
    assert_eq!(error, BuildError::TooManyKeys { count: MAX_KEYS + 1 });
    assert_eq!(error.to_string(), "2147483649 keys are too many: the limit is 2147483648");
}

#[test]
fn keys_that_share_a_hash_build() {
    assert_eq!(widehash::hash64(&colliding_key(1)), widehash::hash64(&colliding_key(2)));
    for (sharing, others) in [(2, 0), (2, 3000), (100, 3000), (1500, 0)] {
        let others = numbered("", others).into_iter().map(String::into_bytes);
        check_every_form(&(0..sharing).map(colliding_key).chain(others).collect::<Vec<_>>());
    }
}

#[test]
fn a_repeat_is_found_behind_keys_that_only_share_a_hash() {
    let others = numbered("", 3000).into_iter().map(String::into_bytes);
    let mut keys = Vec::from_iter((0..3).map(colliding_key).chain(others));
    keys.extend([keys[500].clone(), colliding_key(1)]);
    let expected = BuildError::Duplicate { first: 500, second: 3003 };
    assert_eq!(MinimalPerfect::build(&keys).unwrap_err(), expected);
}

#[test]
fn keys_crafted_against_a_run_of_seeds_build() {
    // Flipping bit `seed` of a key's number gives another key with the same hash under that seed.
    const SEEDS: usize = 10;
    let pairs: Vec<_> =
        (0..SEEDS).map(|seed| [1, 2].map(|free| vanishing_pair(seed as u64, seed, free))).collect();
    let key = |number: usize| {
        let chosen = pairs.iter().enumerate().flat_map(|(seed, pair)| &pair[number >> seed & 1]);
        chosen.copied().chain([0; 16]).collect()
    };
    let keys: Vec<Vec<u8>> = (0..1 << SEEDS).map(key).collect();
    for seed in 0..SEEDS {
        let [a, b] = [5, 5 ^ 1 << seed].map(|number| hash64_with_seed(&keys[number], seed as u64));
        assert_eq!(a, b);
    }
    check_every_form(&keys);
}

#[test]
fn the_order_of_the_keys_changes_no_byte() {
    let mut keys = numbered("", 40_000);
    let forwards = MinimalPerfect::build(&keys).unwrap().to_bytes();
    keys.reverse();
    assert_eq!(MinimalPerfect::build(&keys).unwrap().to_bytes(), forwards);
}

#[test]
fn a_batch_equals_single_queries() {
    let keys = numbered("", 3000);
    let minimal = MinimalPerfect::build(&keys[..2000]).unwrap();
    let roomy = Perfect::build(&keys[..500]).unwrap();
    for count in (0..70).chain([keys.len()]) {
        let (keys, mut indices) = (&keys[..count], vec![usize::MAX; count]);
        minimal.index_batch(keys, &mut indices);
        assert_eq!(indices, Vec::from_iter(keys.iter().map(|key| minimal.index(key.as_bytes()))));
        roomy.index_batch(keys, &mut indices);
        assert_eq!(indices, Vec::from_iter(keys.iter().map(|key| roomy.index(key.as_bytes()))));
    }
}

#[test]
#[should_panic = "one index for each key"]
fn a_batch_needs_room_for_every_index() {
    MinimalPerfect::build(&["a"]).unwrap().index_batch(&["a", "b"], &mut [0]);
}

#[test]
fn sets_and_maps_agree_with_a_b_tree() {
    fn property(model: BTreeMap<Vec<u8>, u32>, strangers: Vec<Vec<u8>>) {
        let set = PerfectSet::build(model.keys()).unwrap();
        let mut map = PerfectMap::build(model.clone()).unwrap();
        assert_eq!((set.len(), map.len()), (model.len(), model.len()));
        assert_eq!(BTreeMap::from_iter(&map), BTreeMap::from_iter(&model));
        for (index, key) in set.iter().enumerate() {
            assert_eq!(set.index_of(key), Some(index));
        }
        for key in model.keys().chain(&strangers) {
            assert_eq!(set.get(key).copied(), model.get_key_value(key).map(|(key, _)| key));
            assert_eq!(map.contains_key(key), model.contains_key(key));
            assert_eq!(map.get(key), model.get(key));
            assert_eq!(map.get_mut(key).copied(), model.get(key).copied());
        }
    }
    common::check(100, property as fn(_, _));
}
