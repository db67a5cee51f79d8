//! The entry points that hash a whole slice.

use super::{long, scalar};
use crate::backend::Backend;
use crate::base::layout::{LONG_MIN, SHORT_MAX, join};
use crate::base::short::short_total;
use crate::key::expansion::Expansion;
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

/// Equals `Key::from_seed(seed).hash64(input)`.
///
/// Under 256 bytes it expands only the key words that it needs. To hash many inputs under one
/// seed, make the [`Key`] once.
///
/// ```
/// assert_ne!(widehash::hash64_with_seed(b"", 1), widehash::hash64_with_seed(b"", 2));
/// ```
#[inline]
#[must_use]
pub fn hash64_with_seed(input: &[u8], seed: u64) -> u64 {
    let [low, _] = Expansion::of(seed);
    hash_seeded(low, input)
}

/// Equals `Key::from_seed(seed).hash128(input)`. See [`hash64_with_seed`].
///
/// ```
/// let key = widehash::Key::from_seed(9);
/// assert_eq!(widehash::hash128_with_seed(b"hello", 9), key.hash128(b"hello"));
/// ```
#[must_use]
pub fn hash128_with_seed(input: &[u8], seed: u64) -> u128 {
    if input.len() < LONG_MIN {
        join(Expansion::of(seed).map(|expansion| hash_seeded(expansion, input)))
    } else {
        Key::from_seed(seed).hash128(input)
    }
}

#[inline(always)]
fn hash_seeded(expansion: Expansion, input: &[u8]) -> u64 {
    #[inline(never)]
    fn longer(expansion: Expansion, input: &[u8]) -> u64 {
        if input.len() >= LONG_MIN {
            return long64(&[expansion.subkey()], input);
        }
        let pair_keys = expansion.pairs(scalar::keyed_pairs(input.len()));
        let total = scalar::medium_total(&pair_keys, input);
        scalar::close(total, expansion.closing(input.len()))
    }

    if input.len() <= SHORT_MAX {
        scalar::close(short_total(input), expansion.closing(input.len()))
    } else {
        longer(expansion, input)
    }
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
    #[inline]
    #[must_use]
    pub fn hash128(&self, input: &[u8]) -> u128 {
        if input.len() <= SHORT_MAX {
            let [low, high] = &self.subkeys;
            join([scalar::hash_short(low, input), scalar::hash_short(high, input)])
        } else {
            Backend::active().hash128(self, input)
        }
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
        let [low, high] = &key.subkeys;
        join(if input.len() < LONG_MIN {
            [scalar::hash(low, input), scalar::hash(high, input)]
        } else {
            long::hash(self, &key.subkeys, input)
        })
    }
}
