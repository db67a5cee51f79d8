//! What the tests of perfect hashing share.

#![allow(dead_code, reason = "each test binary uses a part of this")]

pub mod reader;

use widehash::Key;

/// Key `number` of the committed samples: from 1 to over 256 bytes.
pub fn sample_key(number: usize) -> Vec<u8> {
    let dashes = if number % 5 == 4 { number % 311 } else { number % 13 };
    format!("{}{number}", "-".repeat(dashes)).into_bytes()
}

pub fn sample_keys(count: usize) -> Vec<Vec<u8>> {
    (0..count).map(sample_key).collect()
}

pub fn text_value(number: usize) -> Vec<u8> {
    number.to_string().repeat(number % 4).into_bytes()
}

pub fn number_value(number: usize) -> Vec<u8> {
    (number as u16).to_le_bytes().to_vec()
}

/// 16 bytes that add nothing to the hash as pair `place` under `seed`, whatever `free` is.
pub fn vanishing_pair(seed: u64, place: usize, free: u64) -> Vec<u8> {
    // After the saved key's header, and the row, closing and offset keys.
    let at = 8 + 8 * (179 + 2 * place);
    let word = u64::from_le_bytes(Key::from_seed(seed).to_bytes()[at..at + 8].try_into().unwrap());
    [word.wrapping_neg().to_le_bytes(), free.to_le_bytes()].concat()
}

/// All of these have one code, and one `hash64`.
pub fn colliding_key(number: usize) -> Vec<u8> {
    [vanishing_pair(0, 0, number as u64), vec![0; 16]].concat()
}

/// Puts right the length and the last checksum of a function or a map that lacks that checksum.
pub fn resealed(covered: &[u8]) -> Vec<u8> {
    let mut bytes = covered.to_vec();
    bytes[8..16].copy_from_slice(&(covered.len() as u64 + 8).to_le_bytes());
    if let Some((header, sum)) = bytes.get_mut(..56).map(|header| header.split_at_mut(48))
        && header.starts_with(b"whpm")
    {
        sum.copy_from_slice(&widehash::hash64(header).to_le_bytes());
    }
    bytes.extend(widehash::hash64(&bytes).to_le_bytes());
    bytes
}

/// Shows `try_forgery` every truncation of `saved`, and five edits of each byte, all resealed.
pub fn forge(saved: &[u8], mut try_forgery: impl FnMut(&[u8])) {
    let mut covered = saved[..saved.len() - 8].to_vec();
    for len in 16..covered.len() {
        try_forgery(&resealed(&covered[..len]));
    }
    for at in 0..covered.len() {
        let original = covered[at];
        for value in [0, 1, 0xff, original.wrapping_add(1), original.wrapping_sub(1)] {
            covered[at] = value;
            try_forgery(&resealed(&covered));
        }
        covered[at] = original;
    }
}
