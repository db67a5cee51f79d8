//! A key's *code*, the hash by which the first level places it.
//!
//! Hashing is most of a query, and a collision here costs only a bump, so under 256 bytes the code
//! is a cheap form of `hash64`. Its key is the default one with closing words that make the two
//! products one, and it stops halfway through the finaliser. That half stays, or regular keys
//! would get regular codes.

use crate::base::layout::{LONG_MIN, Pair, SHORT_MAX, split};
use crate::base::short::short_total;
use crate::base::splitmix::{advance, mix};
use crate::hash::scalar::{MULTIPLIER, medium_total, nh64};
use crate::key::DEFAULT_KEY;
use crate::key::subkey::Closing;

#[inline(always)]
pub(super) fn of(key: &[u8]) -> u64 {
    if key.len() <= SHORT_MAX {
        if key.len() < 4 {
            out_of_the_way();
        }
        return close(short_total(key), key.len());
    }
    out_of_the_way();
    if key.len() <= 2 * SHORT_MAX { of_medium(key) } else { of_longer(key) }
}

/// One multiply alone would spread stepped keys so evenly that no small buckets fill the last gaps.
#[inline(always)]
pub(super) fn of_integer(key: u64) -> u64 {
    let [low, high] = split(u128::from(key) * u128::from(MULTIPLIER));
    (low ^ high).wrapping_mul(MULTIPLIER)
}

/// Which code a function gives its keys of eight bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Coding {
    Bytes = 0,
    Integers = 1,
}

#[cfg(feature = "alloc")]
impl Coding {
    #[inline(always)]
    pub(super) fn code(self, key: &[u8]) -> u64 {
        match (self, key.try_into()) {
            (Self::Integers, Ok(word)) => of_integer(u64::from_le_bytes(word)),
            _ => of(key),
        }
    }
}

/// One of many hashes of a key that need only its code.
#[inline(always)]
pub(super) fn remix(code: u64, seed: u32) -> u64 {
    mix(advance(code, seed.into()))
}

/// One of many hashes that part the keys which share a code.
pub(super) fn rehash(key: &[u8], seed: u32) -> u64 {
    crate::hash::seeded::expand_and_hash::<1>(key, seed.into())[0]
}

/// Maps hashes evenly and in order onto `0..range`.
#[inline(always)]
pub(super) fn scale(hash: u64, range: u64) -> u64 {
    ((u128::from(hash) * u128::from(range)) >> 64) as u64
}

/// Has the compiler lay out the other branch as the straight path.
#[cold]
#[inline(always)]
pub(super) fn out_of_the_way() {}

#[inline(always)]
fn of_medium(key: &[u8]) -> u64 {
    close(medium_total(DEFAULT_KEY.subkeys[0].pairs(), key), key.len())
}

#[inline(never)]
fn of_longer(key: &[u8]) -> u64 {
    if (SHORT_MAX + 1..LONG_MIN).contains(&key.len()) {
        of_medium(key)
    } else {
        crate::hash::oneshot::hash64(key)
    }
}

#[inline(always)]
fn close(total: Pair, len: usize) -> u64 {
    let Closing { close, offset } = DEFAULT_KEY.subkeys[0].closing(len);
    let [low, high] = split(nh64(total, [close[0], offset]));
    fold(high.wrapping_add(low)).wrapping_mul(MULTIPLIER)
}

#[inline(always)]
pub(super) fn fold(word: u64) -> u64 {
    word ^ word >> 32
}
