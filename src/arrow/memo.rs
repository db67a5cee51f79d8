//! Remembers the hashes of costly values that many rows may name.

use core::hash::{BuildHasherDefault, Hasher};
use std::collections::HashMap;

use crate::hash::scalar::finalise;
use crate::key::Key;

/// A shorter string is hashed about as fast as it is looked up.
pub(super) const WORTH_RECALLING: usize = 1024;

/// Where a value lies: a string's address and length, or a nested array's address and a row.
type Place = (usize, usize);

#[derive(Default)]
pub(super) struct Memo(HashMap<Place, u64, BuildHasherDefault<PlaceHasher>>);

impl Memo {
    pub(super) fn hash_string(&mut self, key: &Key, bytes: &[u8]) -> u64 {
        self.recall((bytes.as_ptr().addr(), bytes.len()), || key.hash64(bytes))
    }

    pub(super) fn recall(&mut self, place: Place, hash: impl FnOnce() -> u64) -> u64 {
        *self.0.entry(place).or_insert_with(hash)
    }
}

#[derive(Default)]
struct PlaceHasher(u64);

impl Hasher for PlaceHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_usize(byte.into()));
    }

    fn write_usize(&mut self, word: usize) {
        self.0 = finalise(self.0 ^ word as u64);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
