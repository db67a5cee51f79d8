//! The two sizes of hash that a column can give.

use bytemuck::Pod;

use crate::backend::Backend;
use crate::base::layout::{LONG_MIN, SHORT_MAX, join};
use crate::hash::scalar;
use crate::key::Key;

/// `u64` or `u128`. Code for both holds one of each thing for each subkey, and for `u64` the
/// compiler drops the second.
pub(crate) trait Output: Pod {
    const SUBKEYS: usize = size_of::<Self>() / size_of::<u64>();

    /// The hash on this back end, with its scalar part inlined.
    fn of(backend: Backend, key: &Key, row: &[u8]) -> Self;

    #[inline(always)]
    fn per_subkey<T: Copy>(item: impl Fn(usize) -> T) -> [T; 2] {
        let low = item(0);
        [low, if Self::SUBKEYS == 2 { item(1) } else { low }]
    }
}

impl Output for u64 {
    #[inline(always)]
    fn of(backend: Backend, key: &Key, row: &[u8]) -> Self {
        if row.len() <= SHORT_MAX {
            scalar::hash_short(&key.subkeys[0], row)
        } else if row.len() < LONG_MIN {
            scalar::hash_medium(&key.subkeys[0], row)
        } else {
            backend.hash64(key, row)
        }
    }
}

impl Output for u128 {
    #[inline(always)]
    fn of(backend: Backend, key: &Key, row: &[u8]) -> Self {
        if row.len() <= SHORT_MAX {
            join(scalar::hash_short_twice(&key.subkeys, row))
        } else if row.len() < LONG_MIN {
            join(scalar::hash_medium_twice(&key.subkeys, row))
        } else {
            backend.hash128(key, row)
        }
    }
}
