//! The loader on any bytes, and on edits of real functions, with the length and checksum put right
//! so that the checks behind them are reached. Also the build, on any keys.

#![no_main]

use libfuzzer_sys::fuzz_target;
use widehash::perfect::{BuildError, MinimalPerfect, Perfect};

const VERSION_1: &[u8] = include_bytes!("../../tests/data/perfect-v1-minimal.bin");

/// Whatever loads must answer in range, alike one by one and in a batch.
macro_rules! query {
    ($type:ident, $range:ident, $bytes:expr) => {
        if let Ok(function) = $type::from_bytes($bytes) {
            assert!(function.$range() <= 64 * $bytes.len());
            let keys: [[u8; 1]; 64] = std::array::from_fn(|i| [i as u8]);
            let mut indices = [0; 64];
            function.index_batch(&keys, &mut indices);
            for (key, index) in keys.iter().zip(indices) {
                assert_eq!(function.index(key), index);
                assert!(index < function.$range().max(1));
                let integer = u64::from(key[0]);
                assert_eq!(function.index_u64(integer), function.index(&integer.to_le_bytes()));
                assert!(function.index_u64(integer) < function.$range().max(1));
            }
        }
    };
}

fn load(bytes: &[u8]) {
    query!(MinimalPerfect, len, bytes);
    query!(Perfect, range, bytes);
}

fn reseal_and_load(covered: &[u8]) {
    let mut bytes = covered.to_vec();
    if let Some(length) = bytes.get_mut(8..16) {
        length.copy_from_slice(&(covered.len() as u64 + 8).to_le_bytes());
    }
    bytes.extend(widehash::hash64(&bytes).to_le_bytes());
    load(&bytes.into_boxed_slice());
}

/// Checks the function of the keys, and gives its bytes unless two keys are equal.
macro_rules! checked {
    ($keys:ident, $built:expr, $range:ident) => {
        match $built {
            Ok(function) => {
                let mut indices = Vec::from_iter($keys.iter().map(|key| function.index(key)));
                indices.sort_unstable();
                indices.push(function.$range());
                assert!(indices.is_sorted_by(|a, b| a < b));
                Some(function.to_bytes())
            }
            Err(BuildError::Duplicate { first, second }) => {
                assert!(first < second && $keys[first] == $keys[second]);
                None
            }
            Err(error) => panic!("{error}"),
        }
    };
}

fuzz_target!(|data: &[u8]| {
    load(data);
    reseal_and_load(data);

    let Some((&[form, ref edits @ ..], text)) = data.split_first_chunk::<9>() else { return };
    let lines = Vec::from_iter(text.split(|&byte| byte == b'\n'));
    let words = Vec::from_iter(text.chunks_exact(8));
    let integers =
        || Vec::from_iter(text.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)));
    let saved = match form % 5 {
        0 => checked!(lines, MinimalPerfect::build(&lines), len),
        1 => checked!(lines, Perfect::build(&lines), range),
        2 => checked!(words, MinimalPerfect::build_u64(&integers()), len),
        3 => checked!(lines, MinimalPerfect::build_compact(&lines), len),
        _ => Some(VERSION_1.to_vec()),
    };
    if let Some(mut bytes) = saved {
        bytes.truncate(bytes.len() - 8);
        for &[at, value] in edits.as_chunks().0 {
            let at = usize::from(at) % bytes.len();
            bytes[at] = value;
            reseal_and_load(&bytes);
        }
    }
});
