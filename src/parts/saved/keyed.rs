//! Saved forms whose body starts by naming their key.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::envelope::{self, Kind};
use super::error::LoadError;
use crate::key::Key;

fn name_of(key: &Key) -> [u8; 16] {
    crate::hash::oneshot::hash128(&key.to_bytes()).to_le_bytes()
}

#[cfg(feature = "alloc")]
pub(crate) fn save(kind: Kind, key: &Key, write_rest: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut bytes = alloc::vec![0; envelope::HEADER];
    bytes.extend(name_of(key));
    write_rest(&mut bytes);
    bytes.extend([0; envelope::CHECKSUM]);
    envelope::seal(kind, &mut bytes);
    bytes
}

/// Checks the envelope and the key, and returns the rest of the body.
pub(crate) fn open<'b>(kind: Kind, key: &Key, bytes: &'b [u8]) -> Result<&'b [u8], LoadError> {
    let mut body = envelope::open(kind, bytes)?;
    if take(&mut body)? == name_of(key) { Ok(body) } else { Err(LoadError::WrongKey) }
}

pub(crate) fn take<const N: usize>(body: &mut &[u8]) -> Result<[u8; N], LoadError> {
    let (field, rest) = body.split_first_chunk().ok_or(LoadError::Damaged)?;
    *body = rest;
    Ok(*field)
}

pub(crate) fn require(consistent: bool) -> Result<(), LoadError> {
    if consistent { Ok(()) } else { Err(LoadError::Damaged) }
}
