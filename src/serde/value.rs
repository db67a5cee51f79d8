//! The hash of a Rust value as a cell, and its fingerprint.

use serde_core::ser::{Error, Serialize};

use super::error::ValueError;
use super::walk::{Outcome, Value};
use crate::cell::encoder::{Encoder, Model};
use crate::key::Key;

/// The hash of a cell that `depth` levels lie around.
#[inline]
pub(super) fn hash(key: &Key, depth: u8, value: &(impl Serialize + ?Sized)) -> Outcome<u64> {
    let mut encoder = Encoder::new(key, Model::Cell, 0);
    match value.serialize(Value::<false>::new(&mut encoder, depth))? {
        Some(hash) => Ok(hash),
        None => check_whole(&encoder).map(|()| encoder.cell_hash()),
    }
}

#[inline]
pub(super) fn fingerprint(key: &Key, value: &(impl Serialize + ?Sized)) -> Outcome<u128> {
    /// The most that common allocators serve from a thread's own cache.
    const ROOM: usize = 1024;

    let mut encoder = Encoder::new(key, Model::Fingerprint, ROOM);
    value.serialize(Value::<true>::new(&mut encoder, 0))?;
    check_whole(&encoder).map(|()| encoder.fingerprint())
}

#[inline]
fn check_whole(encoder: &Encoder<'_>) -> Outcome<()> {
    if encoder.is_whole() { Ok(()) } else { Err(ValueError::custom("it went on after an error")) }
}
