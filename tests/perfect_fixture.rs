//! The committed samples of docs/spec/perfect.md and docs/spec/saved-maps.md. Every release must
//! answer from them as the first one did, so neither the files nor the answers here may ever change.
//! Needs no feature but `perfect`.

#![cfg(feature = "perfect")]

mod perfect_common;

use perfect_common::{colliding_key, number_value, sample_key, text_value};
use widehash::perfect::{KeyCheck, MinimalPerfect, Perfect, SavedMap, SavedSet};

macro_rules! sample {
    ($name:literal) => {
        &include_bytes!(concat!("data/perfect-", $name, ".bin"))[..]
    };
}

type Numbered = fn(usize) -> Vec<u8>;

const KEYS: usize = 1500;
const ENTRIES: usize = 300;
/// The members, and then the strangers.
const QUERIES: usize = 2000;

const MAPS: [(&[u8], KeyCheck, Numbered); 4] = [
    (include_bytes!("data/perfect-map-v1-text.bin"), KeyCheck::Exact, text_value),
    (include_bytes!("data/perfect-map-v1-numbers.bin"), KeyCheck::Exact, number_value),
    (include_bytes!("data/perfect-map-v1-text-16.bin"), KeyCheck::Bits16, text_value),
    (include_bytes!("data/perfect-map-v1-numbers-32.bin"), KeyCheck::Bits32, number_value),
];

fn integer(number: usize) -> u64 {
    (number as u64) << 40 | number as u64
}

fn integer_key(number: usize) -> Vec<u8> {
    integer(number).to_le_bytes().to_vec()
}

fn sharing_key(number: usize) -> Vec<u8> {
    if number < 10 { colliding_key(number) } else { sample_key(number) }
}

/// Checks that the members have indices of their own, and sums up every key's answer.
fn digest(range: usize, index: impl Fn(usize) -> usize) -> u64 {
    let indices: Vec<usize> = (0..QUERIES).map(index).collect();
    let mut members = indices[..KEYS].to_vec();
    members.sort_unstable();
    members.push(range);
    assert!(members.is_sorted_by(|a, b| a < b));
    indices.iter().fold(0, |sum, &index| sum.wrapping_mul(1_000_003).wrapping_add(index as u64))
}

fn minimal(bytes: &[u8], key: Numbered) -> u64 {
    let function = MinimalPerfect::from_bytes(bytes).unwrap();
    assert_eq!(function.len(), KEYS);
    digest(KEYS, |number| function.index(&key(number)))
}

fn non_minimal(bytes: &[u8]) -> u64 {
    let function = Perfect::from_bytes(bytes).unwrap();
    digest(function.range(), |number| function.index(&sample_key(number)))
}

#[test]
fn functions_of_version_1_give_the_same_answers() {
    assert_eq!(minimal(sample!("v1-minimal"), sample_key), 0x8cc6_2157_994d_1361);
    assert_eq!(minimal(sample!("v1-compact"), sample_key), 0x14bb_efc4_c3eb_7721);
    assert_eq!(non_minimal(sample!("v1-non-minimal")), 0xe946_7296_93bf_2c8d);
}

#[test]
fn functions_of_version_2_give_the_same_answers() {
    assert_eq!(minimal(sample!("v2-minimal"), sample_key), 0x6cab_db69_e725_9150);
    assert_eq!(minimal(sample!("v2-compact"), sample_key), 0x017a_a1ef_78b8_0bf5);
    assert_eq!(non_minimal(sample!("v2-non-minimal")), 0x1546_26fc_4c1b_b42b);
    assert_eq!(minimal(sample!("v2-integers"), integer_key), 0xb7ab_4fec_d7b6_63fd);
    assert_eq!(minimal(sample!("v2-shared"), sharing_key), 0x6328_0cde_2ef3_9a30);
}

#[test]
fn maps_give_the_same_answers() {
    for (bytes, check, value) in MAPS {
        let map = SavedMap::from_bytes(bytes).unwrap();
        assert_eq!((map.len(), map.key_check(), map.verify()), (ENTRIES, check, Ok(())));
        for number in 0..QUERIES {
            let expected = (number < ENTRIES).then(|| value(number));
            assert_eq!(map.get(&sample_key(number)), expected.as_deref());
        }
    }
}

#[test]
fn sets_give_the_same_answers() {
    for (bytes, strangers) in [
        (sample!("set-v1"), &[][..]),
        (sample!("set-v1-8"), &[389, 459, 726, 730, 926, 1014, 1140, 1200, 1738]),
    ] {
        let set = SavedSet::from_bytes(bytes).unwrap();
        assert_eq!((set.len(), set.verify()), (ENTRIES, Ok(())));
        let passed = (0..QUERIES).filter(|&number| set.contains(&sample_key(number)));
        assert!(passed.eq((0..ENTRIES).chain(strangers.iter().copied())));
    }
}

/// Shows that a build gives the same bytes on every machine. A better builder may give others: it
/// then needs new files to compare with, beside the old ones.
#[cfg(feature = "alloc")]
#[test]
fn this_machine_builds_the_same_bytes() {
    let keys = &perfect_common::sample_keys(KEYS)[..];
    assert_eq!(MinimalPerfect::build(keys).unwrap().as_bytes(), sample!("v2-minimal"));
    assert_eq!(MinimalPerfect::build_compact(keys).unwrap().as_bytes(), sample!("v2-compact"));
    assert_eq!(Perfect::build(keys).unwrap().as_bytes(), sample!("v2-non-minimal"));
    let integers = Vec::from_iter((0..KEYS).map(integer));
    assert_eq!(MinimalPerfect::build_u64(&integers).unwrap().as_bytes(), sample!("v2-integers"));
    let sharing = Vec::from_iter((0..KEYS).map(sharing_key));
    assert_eq!(MinimalPerfect::build(&sharing).unwrap().as_bytes(), sample!("v2-shared"));

    let keys = &keys[..ENTRIES];
    for (bytes, check, value) in MAPS {
        let entries = keys.iter().zip((0..).map(value));
        assert_eq!(SavedMap::build_with(check, entries).unwrap().as_bytes(), bytes);
    }
    assert_eq!(SavedSet::build(keys).unwrap().as_bytes(), sample!("set-v1"));
    assert_eq!(
        SavedSet::build_with(KeyCheck::Bits8, keys).unwrap().as_bytes(),
        sample!("set-v1-8")
    );
}
