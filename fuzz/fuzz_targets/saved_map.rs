//! Saved maps and sets: the reader on any bytes, and on edits of real maps with the header's checksum
//! put right. Also the build, against a B-tree.

#![no_main]

use std::collections::BTreeMap;

use libfuzzer_sys::fuzz_target;
use widehash::hash64;
use widehash::perfect::{KeyCheck, SavedMap, SavedSet};

const CHECKS: [KeyCheck; 4] =
    [KeyCheck::Exact, KeyCheck::Bits8, KeyCheck::Bits16, KeyCheck::Bits32];

/// Whatever opens must answer alike one by one and in a batch, and find its own keys if it verifies.
fn open(bytes: &[u8], keys: &[&[u8]]) {
    if let Ok(map) = SavedMap::from_bytes(bytes) {
        let mut values = vec![None; keys.len()];
        map.get_batch(keys, &mut values);
        assert!(keys.iter().map(|key| map.get(key)).eq(values));
        assert!(
            map.len() <= 64 * bytes.len() && map.values().all(|value| value.len() < bytes.len())
        );
        let mut entries = map.iter().into_iter().flatten();
        assert!(map.verify().is_err() || entries.all(|(key, value)| map.get(key) == Some(value)));
    }
    if let Ok(set) = SavedSet::from_bytes(bytes) {
        let mut answers = vec![false; keys.len()];
        set.contains_batch(keys, &mut answers);
        assert!(keys.iter().map(|key| set.contains(key)).eq(answers));
        assert!(
            set.verify().is_err() || set.iter().into_iter().flatten().all(|key| set.contains(key))
        );
    }
}

fn reseal_and_open(bytes: &mut [u8], keys: &[&[u8]]) {
    let len = bytes.len();
    if len >= 64 {
        bytes[8..16].copy_from_slice(&(len as u64).to_le_bytes());
        for at in [48, len - 8] {
            let sum = hash64(&bytes[..at]);
            bytes[at..at + 8].copy_from_slice(&sum.to_le_bytes());
        }
        open(bytes, keys);
    }
}

fuzz_target!(|data: &[u8]| {
    open(data, &[b"", b"a"]);
    reseal_and_open(&mut data.to_vec(), &[b"", b"a"]);

    let Some((&[form, ref edits @ ..], text)) = data.split_first_chunk::<13>() else { return };
    let mut fields = text.split(|&byte| byte == b'\n');
    let model = BTreeMap::from_iter(std::iter::from_fn(|| fields.next().zip(fields.next())));
    let keys = Vec::from_iter(text.split(|&byte| byte == b'\n'));
    let check = CHECKS[usize::from(form % 4)];

    let map = SavedMap::build_with(check, &model).unwrap();
    assert_eq!(map.verify(), Ok(()));
    for key in keys.iter().filter(|&key| check == KeyCheck::Exact || model.contains_key(key)) {
        assert_eq!(map.get(key), model.get(key).copied());
    }
    let mut bytes = match form & 4 {
        0 => map.to_bytes(),
        _ => SavedSet::build_with(check, model.keys()).unwrap().to_bytes(),
    };
    for &[low, high, value] in edits.as_chunks().0 {
        let at = usize::from(u16::from_le_bytes([low, high])) % bytes.len();
        bytes[at] = value;
        reseal_and_open(&mut bytes, &keys);
    }
});
