//! The scalar loop, for rows that lanes do not suit.

use crate::backend::Backend;
use crate::base::layout::LONG_MIN;
use crate::hash::scalar;
use crate::key::Key;

pub(crate) fn one_by_one<'r>(
    backend: Backend,
    key: &Key,
    rows: impl Iterator<Item = &'r [u8]>,
    out: &mut [u64],
) {
    for (hash, row) in out.iter_mut().zip(rows) {
        *hash = hash_one(backend, key, row);
    }
}

/// [`Backend::hash64`], with its scalar part inlined.
#[inline(always)]
pub(crate) fn hash_one(backend: Backend, key: &Key, row: &[u8]) -> u64 {
    if row.len() < LONG_MIN { scalar::hash(&key.subkeys[0], row) } else { backend.hash64(key, row) }
}
