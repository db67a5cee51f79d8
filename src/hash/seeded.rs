//! Hashing under a seed, with no `Key` at hand.

use super::expand::expand;
#[cfg(feature = "std")]
use super::last_key::with as with_kept_key;
use super::long;
use super::scalar::{self, medium_sums};
use crate::backend::Backend;
use crate::base::layout::{LONG_MIN, PAIR, SHORT_MAX, WORD, join, pair_at, split};
use crate::base::short::short_total;
#[cfg(any(doc, not(feature = "std")))]
use crate::key::Key;
use crate::key::expansion::Expansion;
use crate::key::subkey::SUBKEY_BYTES;

/// Equals `Key::from_seed(seed).hash64(input)`.
///
/// It expands only the key words that the input needs. With `std`, a thread that repeats a seed soon
/// keeps its key, in 4 KB of its own. A [`Key`] made once is still a little faster,
/// and much faster if you switch between seeds.
///
/// ```
/// assert_ne!(widehash::hash64_with_seed(b"", 1), widehash::hash64_with_seed(b"", 2));
/// ```
#[inline(always)]
#[must_use]
pub fn hash64_with_seed(input: &[u8], seed: u64) -> u64 {
    if input.len() > SHORT_MAX {
        return longer64(input, seed);
    }
    let closing = with_kept_key(seed, 4, |key| key.subkeys[0].closing(input.len()))
        .unwrap_or_else(|| Expansion::of(seed)[0].closing(input.len()));
    scalar::close(short_total(input), closing)
}

#[inline(never)]
fn longer64(input: &[u8], seed: u64) -> u64 {
    with_kept_key(seed, words_for(input), |key| key.hash64(input))
        .unwrap_or_else(|| expand_and_hash::<1>(input, seed)[0])
}

/// Equals `Key::from_seed(seed).hash128(input)`. See [`hash64_with_seed`].
///
/// ```
/// let key = widehash::Key::from_seed(9);
/// assert_eq!(widehash::hash128_with_seed(b"hello", 9), key.hash128(b"hello"));
/// ```
#[must_use]
pub fn hash128_with_seed(input: &[u8], seed: u64) -> u128 {
    with_kept_key(seed, 2 * words_for(input), |key| key.hash128(input))
        .unwrap_or_else(|| join(expand_and_hash(input, seed)))
}

/// About how many words of a subkey `input` needs.
#[inline(always)]
fn words_for(input: &[u8]) -> usize {
    4 + input.len().min(SUBKEY_BYTES) / WORD
}

#[cfg(not(feature = "std"))]
#[inline(always)]
fn with_kept_key<T>(_: u64, _: usize, _: impl FnOnce(&Key) -> T) -> Option<T> {
    None
}

/// Leaves the thread's kept key alone.
#[inline(never)]
pub(crate) fn expand_and_hash<const N: usize>(input: &[u8], seed: u64) -> [u64; N] {
    let n = input.len();
    if n >= LONG_MIN {
        return expand_and_hash_long(input, seed);
    }
    let expansions = Expansion::of(seed);
    let totals = if n <= SHORT_MAX {
        [join(short_total(input)); N]
    } else {
        // Each key is made as it is used: storing them first is slower.
        medium_sums!(n, pair_at(input, n - PAIR), |i| pair_at(input, PAIR * i), N, |half| {
            expansions[half].pair(i)
        })
    };
    core::array::from_fn(|half| scalar::close(split(totals[half]), expansions[half].closing(n)))
}

/// Apart, so that shorter input does not pay for its stack frame.
#[inline(never)]
fn expand_and_hash_long<const N: usize>(input: &[u8], seed: u64) -> [u64; N] {
    long::hash(Backend::active(), &expand(seed, input.len()), input)
}
