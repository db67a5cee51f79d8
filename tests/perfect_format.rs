//! The saved form of a perfect hash function: what docs/spec/perfect.md says, and what is refused.

#![cfg(all(feature = "perfect", feature = "alloc"))]

mod common;
mod perfect_common;

use perfect_common::reader::Reader;
use perfect_common::{colliding_key, sample_keys as keys};
use widehash::perfect::{MinimalPerfect, Perfect};
use widehash::{Key, LoadError};

const VERSION_1: [&[u8]; 3] = [
    include_bytes!("data/perfect-v1-minimal.bin"),
    include_bytes!("data/perfect-v1-compact.bin"),
    include_bytes!("data/perfect-v1-non-minimal.bin"),
];

/// Functions of every form, for the first `count` keys or integers.
fn every_form(count: usize) -> [Vec<u8>; 6] {
    let (keys, integers) = (keys(count), Vec::from_iter(0..count as u64));
    let sharing = Vec::from_iter(keys.iter().cloned().chain((0..5).map(colliding_key)));
    [
        MinimalPerfect::build(&keys).unwrap().to_bytes(),
        MinimalPerfect::build_compact(&keys).unwrap().to_bytes(),
        MinimalPerfect::build(&sharing).unwrap().to_bytes(),
        MinimalPerfect::build_u64(&integers).unwrap().to_bytes(),
        Perfect::build(&keys).unwrap().to_bytes(),
        Perfect::build_u64(&integers).unwrap().to_bytes(),
    ]
}

/// The range, and the indices of the keys and then of the integers. `None` if the bytes are refused.
fn answers(bytes: &[u8], keys: &[Vec<u8>], integers: &[u64]) -> Option<(usize, Vec<usize>)> {
    let mut indices = vec![0; keys.len() + integers.len()];
    let (of_keys, of_integers) = indices.split_at_mut(keys.len());
    let range = if let Ok(function) = MinimalPerfect::from_bytes(bytes) {
        function.index_batch(keys, of_keys);
        function.index_batch_u64(integers, of_integers);
        function.len()
    } else {
        let function = Perfect::from_bytes(bytes).ok()?;
        function.index_batch(keys, of_keys);
        function.index_batch_u64(integers, of_integers);
        function.range()
    };
    Some((range, indices))
}

#[test]
fn the_documented_reader_gives_the_same_indices() {
    let (reader, integers) = (Reader::new(), Vec::from_iter(0..4000));
    let keys = [keys(4000), (0..6).map(colliding_key).collect()].concat();
    let built = [0, 1, 40, 3000].into_iter().flat_map(every_form);
    for bytes in built.chain(VERSION_1.map(Vec::from)) {
        let words = integers.iter().map(|integer: &u64| integer.to_le_bytes().to_vec());
        let expected = keys.iter().cloned().chain(words).map(|key| reader.index(&bytes, &key));
        assert_eq!(answers(&bytes, &keys, &integers).unwrap().1, Vec::from_iter(expected));
    }
}

#[test]
fn a_loaded_function_borrows_its_bytes_at_any_alignment() {
    let built = MinimalPerfect::build(&keys(100)).unwrap();
    for padding in 0..8 {
        let padded = [&vec![0; padding], built.as_bytes()].concat();
        let loaded = MinimalPerfect::from_bytes(&padded[padding..]).unwrap();
        assert!(std::ptr::eq(loaded.as_bytes(), &padded[padding..]));
        let owned = loaded.into_owned();
        drop(padded);
        assert_eq!((owned.index(b"0"), &owned), (built.index(b"0"), &built));
    }
}

#[test]
fn every_truncation_and_flipped_bit_is_refused() {
    let mut bytes = MinimalPerfect::build(&keys(1200)).unwrap().to_bytes();
    for len in 0..bytes.len() {
        assert!(MinimalPerfect::from_bytes(&bytes[..len]).is_err(), "cut to {len}");
    }
    for bit in 0..8 * bytes.len() {
        bytes[bit / 8] ^= 1 << (bit % 8);
        assert!(MinimalPerfect::from_bytes(&bytes).is_err(), "bit {bit}");
        bytes[bit / 8] ^= 1 << (bit % 8);
    }
}

#[test]
fn errors_name_the_cause() {
    let bytes = MinimalPerfect::build(&keys(10)).unwrap().to_bytes();
    let error = |bytes: &[u8]| MinimalPerfect::from_bytes(bytes).unwrap_err();
    let edited = |at: usize, value| [&bytes[..at], &[value], &bytes[at + 1..]].concat();
    let expected = bytes.len();

    assert_eq!(error(&Key::default().to_bytes()), LoadError::Unrecognised);
    assert_eq!(error(&edited(4, 3)), LoadError::UnknownVersion { version: 3 });
    assert_eq!(error(&edited(16, 11)), LoadError::Damaged);
    assert_eq!(error(&bytes[..30]), LoadError::WrongLength { expected, found: 30 });
    let longer = [&bytes[..], b"\n"].concat();
    assert_eq!(error(&longer), LoadError::WrongLength { expected, found: expected + 1 });
    assert_eq!(
        Perfect::from_bytes(&bytes).unwrap_err().to_string(),
        "expected a saved non-minimal perfect hash function, \
         but found a saved minimal perfect hash function",
    );
}

/// Anyone can put the checksum right, so the loader must not lean on it.
#[cfg(unix)]
#[test]
fn forged_bytes_are_refused_or_answer_in_range() {
    let (keys, integers) = (keys(80), Vec::from_iter(0..40));
    let mut fenced = common::fenced::Fenced::new(4096);
    let (mut loaded, mut refused) = (0, 0);
    let built = [0, 20, 300].into_iter().flat_map(every_form);
    for saved in built.chain(VERSION_1.map(Vec::from)) {
        perfect_common::forge(&saved, |bytes| {
            let Some((range, indices)) = answers(fenced.before_fence(bytes), &keys, &integers)
            else {
                return refused += 1;
            };
            assert!(range <= 64 * bytes.len());
            assert!(indices.iter().all(|&index| index < range.max(1)));
            loaded += 1;
        });
    }
    assert!(loaded > 1000 && refused > 1000, "{loaded} loaded and {refused} were refused");
}
