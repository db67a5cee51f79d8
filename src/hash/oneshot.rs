//! The entry points that hash a whole slice.

use super::{long, scalar};
use crate::backend::Backend;
use crate::base::layout::{LONG_MIN, SHORT_MAX, join};
use crate::key::subkey::Subkey;
use crate::key::{DEFAULT_KEY, Key};

/// The 64-bit hash of `input` under the default key.
///
/// That key is public, so the [collision bound](crate#the-guarantee) does not apply.
///
/// ```
/// assert_eq!(widehash::hash64(b"hello"), widehash::Key::default().hash64(b"hello"));
/// ```
#[inline]
#[must_use]
pub fn hash64(input: &[u8]) -> u64 {
    DEFAULT_KEY.hash64(input)
}

/// The 128-bit hash of `input` under the default key. Its low half is [`hash64`].
///
/// ```
/// assert_eq!(widehash::hash128(b"hello") as u64, widehash::hash64(b"hello"));
/// ```
#[inline]
#[must_use]
pub fn hash128(input: &[u8]) -> u128 {
    DEFAULT_KEY.hash128(input)
}

/// The first call takes a detour of its own, so that later ones save no registers and only jump.
#[inline(never)]
pub(crate) fn long64(keys: &[Subkey; 1], input: &[u8]) -> u64 {
    #[cold]
    #[inline(never)]
    fn first(keys: &[Subkey; 1], input: &[u8]) -> u64 {
        long::hash(Backend::active(), keys, input)[0]
    }

    match Backend::known() {
        Some(backend) => long::hash(backend, keys, input)[0],
        None => first(keys, input),
    }
}

impl Key {
    /// The 64-bit hash of `input`.
    ///
    /// ```
    /// let key = widehash::Key::from_seed(1);
    /// assert_ne!(key.hash64(b"left"), key.hash64(b"right"));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn hash64(&self, input: &[u8]) -> u64 {
        if input.len() <= SHORT_MAX {
            scalar::hash_short(&self.subkeys[0], input)
        } else if input.len() < LONG_MIN {
            scalar::hash_medium(&self.subkeys[0], input)
        } else {
            long64(self.subkeys(), input)
        }
    }

    /// The 128-bit hash of `input`. Its low half is [`hash64`](Self::hash64).
    ///
    /// ```
    /// let key = widehash::Key::from_seed(1);
    /// assert_eq!(key.hash128(b"hello") as u64, key.hash64(b"hello"));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn hash128(&self, input: &[u8]) -> u128 {
        if input.len() <= SHORT_MAX {
            join(scalar::hash_short_twice(&self.subkeys, input))
        } else {
            self.longer128(input)
        }
    }

    #[inline]
    fn longer128(&self, input: &[u8]) -> u128 {
        if (SHORT_MAX + 1..LONG_MIN).contains(&input.len()) {
            join(scalar::hash_medium_twice(&self.subkeys, input))
        } else {
            self.long128(input)
        }
    }

    #[inline(never)]
    fn long128(&self, input: &[u8]) -> u128 {
        join(long::hash(Backend::active(), &self.subkeys, input))
    }
}

impl Backend {
    /// [`Key::hash64`] on this back end. Under 256 bytes all back ends run the same scalar code.
    #[must_use]
    pub fn hash64(self, key: &Key, input: &[u8]) -> u64 {
        if input.len() < LONG_MIN {
            scalar::hash(&key.subkeys[0], input)
        } else {
            long::hash::<1>(self, key.subkeys(), input)[0]
        }
    }

    /// [`Key::hash128`] on this back end.
    #[must_use]
    pub fn hash128(self, key: &Key, input: &[u8]) -> u128 {
        if input.len() < LONG_MIN {
            key.hash128(input)
        } else {
            join(long::hash(self, &key.subkeys, input))
        }
    }
}
