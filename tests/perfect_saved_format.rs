//! The bytes of a saved map: what docs/spec/saved-maps.md says, and what damage can do.

#![cfg(all(feature = "perfect", feature = "alloc"))]

mod common;
mod perfect_common;

use perfect_common::reader::{Reader, mix, packed};
use perfect_common::{number_value, resealed, sample_keys, text_value};
use widehash::LoadError;
use widehash::perfect::{KeyCheck, MinimalPerfect, SavedMap, SavedSet};

const VARIES: u64 = u64::MAX;

/// A map with each way to split a record, and each way to find one.
fn every_form(count: usize) -> Vec<Vec<u8>> {
    let mut maps = Vec::new();
    for check in [KeyCheck::Exact, KeyCheck::Bits8, KeyCheck::Bits32] {
        for value in [text_value, number_value] {
            let entries = sample_keys(count).into_iter().zip((0..).map(value));
            maps.push(SavedMap::build_with(check, entries).unwrap().to_bytes());
        }
    }
    maps
}

/// A look-up that follows the docs.
fn look_up<'b>(reader: &Reader, bytes: &'b [u8], key: &[u8]) -> Option<&'b [u8]> {
    let (check_bytes, bits) = (usize::from(bytes[6]), 8 * u64::from(bytes[7]));
    let [function_size, records_size, key_len, value_len] =
        [2, 3, 4, 5].map(|at| packed(bytes, 64, at));
    let (function, rest) = bytes[56..].split_at(function_size as usize);
    let (records, anchors) = rest.split_at(records_size as usize);
    let (n, i) = (packed(&function[16..], 32, 0), reader.index(function, key) as u64);
    if n == 0 {
        return None;
    }
    let (start, size) = if bits == 0 {
        (i * (key_len + value_len), key_len + value_len)
    } else {
        let (anchor, lows) = (packed(anchors, 64, i / 64), &anchors[8 * n.div_ceil(64) as usize..]);
        let [low, next] = [i, i + 1].map(|i| packed(lows, bits, i));
        (anchor + low.wrapping_sub(anchor) % (1 << bits), next.wrapping_sub(low) % (1 << bits))
    };
    let mut record = &records[start as usize..][..size as usize];
    let part_len = match (key_len, value_len) {
        (VARIES, VARIES) => {
            let prefix_len = record.iter().position(|&byte| byte < 128).unwrap() + 1;
            let prefix = record.split_off(..prefix_len).unwrap();
            (0..).zip(prefix).map(|(place, &byte)| u64::from(byte % 128) << (7 * place)).sum()
        }
        (VARIES, _) => size - value_len,
        _ => key_len,
    };
    let (part, value) = record.split_at(part_len as usize);
    let check = mix(widehash::hash64(key)).to_le_bytes();
    (part == if check_bytes == 0 { key } else { &check[..check_bytes] }).then_some(value)
}

#[test]
fn the_documented_reader_gives_the_same_values() {
    let (reader, keys) = (Reader::new(), sample_keys(1500));
    for bytes in [0, 1, 64, 700].into_iter().flat_map(every_form) {
        let map = SavedMap::from_bytes(&bytes).unwrap();
        assert!(keys.iter().all(|key| look_up(&reader, &bytes, key) == map.get(key)));
    }
}

/// The first bytes of a map whose keys are kept, up to the end of its function.
fn head(
    function: &[u8],
    width: u8,
    [records_size, key_len, value_len]: [u64; 3],
    rest: u64,
) -> Vec<u8> {
    let length = 56 + function.len() as u64 + records_size + rest;
    let fields = [length, function.len() as u64, records_size, key_len, value_len];
    let mut bytes =
        [&b"whpm\x01\x01\x00"[..], &[width], &fields.map(u64::to_le_bytes).concat()].concat();
    bytes.extend(widehash::hash64(&bytes).to_le_bytes());
    bytes.extend(function);
    bytes
}

#[test]
fn a_map_can_hold_a_function_of_integers() {
    let function = MinimalPerfect::build_u64(&Vec::from_iter(0..200)).unwrap();
    let mut keys = Vec::from_iter((0..200u64).map(u64::to_le_bytes));
    keys.sort_by_key(|key| function.index(key));
    let bytes = resealed(&[head(function.as_bytes(), 0, [1600, 8, 0], 8), keys.concat()].concat());
    let map = SavedMap::from_bytes(&bytes).unwrap();
    assert_eq!(map.verify(), Ok(()));
    assert!((0..400u64).all(|key| map.contains_key(&key.to_le_bytes()) == (key < 200)));
}

/// The zeros are never touched, so they take no memory.
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
#[test]
fn records_past_4_gib_are_found() {
    let mut keys = Vec::from_iter((0..130).map(|key| [key]));
    let function = MinimalPerfect::build(&keys).unwrap();
    keys.sort_by_key(|key| function.index(key));
    let starts = Vec::from_iter((0..=130u64).map(|index| index * 34_000_000 + index * index));
    let anchors = starts.iter().step_by(64).flat_map(|start| start.to_le_bytes());
    let lows = starts.iter().flat_map(|&start| (start as u32).to_le_bytes());
    let tail = Vec::from_iter(anchors.chain(lows).chain([0; 8]));
    let head = head(function.as_bytes(), 4, [starts[130], 1, VARIES], tail.len() as u64);

    let mut bytes = vec![0; head.len() + starts[130] as usize + tail.len()];
    bytes[..head.len()].copy_from_slice(&head);
    bytes[head.len() + starts[130] as usize..].copy_from_slice(&tail);
    for (&[key], &start) in keys.iter().zip(&starts) {
        bytes[head.len() + start as usize..][..2].copy_from_slice(&[key, !key]);
    }
    let map = SavedMap::from_bytes(&bytes).unwrap();
    assert!(starts[128] > 1 << 32);
    for (index, &[key]) in keys.iter().enumerate() {
        let value = map.get(&[key]).unwrap();
        assert_eq!((value[0], value.len()), (!key, 34_000_000 + 2 * index));
    }
}

#[test]
fn an_opened_map_borrows_its_bytes_at_any_alignment() {
    let built = SavedMap::build([("key", "value"), ("k", "v")]).unwrap();
    for padding in 0..8 {
        let padded = [&vec![0; padding], built.as_bytes()].concat();
        let opened = SavedMap::from_bytes(&padded[padding..]).unwrap();
        assert!(padded.as_ptr_range().contains(&opened.get(b"k").unwrap().as_ptr()));
        let owned = opened.into_owned();
        drop(padded);
        assert_eq!((owned.get(b"key"), &owned), (Some(&b"value"[..]), &built));
    }
}

#[test]
fn opening_depends_on_nothing_after_the_header() {
    let mut bytes = every_form(5000).swap_remove(0);
    let levels = usize::from(bytes[56 + 6]);
    bytes[56 + 20 + 15 * levels..].fill(0xff);
    let map = SavedMap::from_bytes(&bytes).unwrap();
    assert_eq!((map.len(), map.verify()), (5000, Err(LoadError::Damaged)));
}

#[test]
fn every_cut_is_refused_on_opening_and_every_flipped_bit_by_verify() {
    for mut bytes in every_form(20) {
        assert!((0..bytes.len()).all(|len| SavedMap::from_bytes(&bytes[..len]).is_err()));
        for bit in 0..8 * bytes.len() {
            bytes[bit / 8] ^= 1 << (bit % 8);
            let opened = SavedMap::from_bytes(&bytes);
            assert!(bit / 8 >= 56 || opened.is_err(), "bit {bit}");
            assert!(opened.and_then(|map| map.verify()).is_err(), "bit {bit}");
            bytes[bit / 8] ^= 1 << (bit % 8);
        }
    }
}

#[test]
fn errors_name_the_cause() {
    let bytes = SavedSet::build(["a", "bc"]).unwrap().to_bytes();
    let error = |bytes: &[u8]| SavedSet::from_bytes(bytes).unwrap_err();
    let edited = |at: usize, value| [&bytes[..at], &[value], &bytes[at + 1..]].concat();
    let expected = bytes.len();

    assert_eq!(error(MinimalPerfect::build(&["a"]).unwrap().as_bytes()), LoadError::Unrecognised);
    assert_eq!(error(&edited(4, 2)), LoadError::UnknownVersion { version: 2 });
    assert_eq!(error(&edited(56 + 4, 9)), LoadError::UnknownVersion { version: 9 });
    assert_eq!(error(&edited(24, 9)), LoadError::Damaged);
    assert_eq!(error(&bytes[..60]), LoadError::WrongLength { expected, found: 60 });
    let as_map = SavedMap::from_bytes(&bytes).unwrap_err();
    assert_eq!(as_map.to_string(), "expected a saved map, but found a saved set");
}

#[cfg(unix)]
#[test]
fn forged_bytes_stay_in_bounds_and_pass_verify_only_if_consistent() {
    let (keys, mut fenced) = (sample_keys(80), common::fenced::Fenced::new(8192));
    let (mut refused, mut unverified, mut verified) = (0, 0, 0);
    for saved in [0, 70].into_iter().flat_map(every_form) {
        perfect_common::forge(&saved, |bytes| {
            let Ok(map) = SavedMap::from_bytes(fenced.before_fence(bytes)) else {
                return refused += 1;
            };
            let mut values = [None; 80];
            map.get_batch(&keys, &mut values);
            assert!(keys.iter().map(|key| map.get(key)).eq(values));
            assert_eq!(map.values().filter(|value| value.len() < bytes.len()).count(), map.len());
            if map.verify().is_err() {
                return unverified += 1;
            }
            assert!(
                map.iter().into_iter().flatten().all(|(key, value)| map.get(key) == Some(value))
            );
            verified += 1;
        });
    }
    assert!(refused.min(unverified).min(verified) > 1000, "{refused}, {unverified}, {verified}");
}
