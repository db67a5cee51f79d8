//! A key's *code*, the hash by which the first level places it.
//!
//! Hashing is most of a query, and a collision here costs only a bump, so under 256 bytes the code
//! is a cheap form of `hash64`. Its key is the default one with closing words that make the two
//! products one, and it stops halfway through the finaliser. That half stays, or regular keys
//! would get regular codes.

use crate::base::layout::{LONG_MIN, Pair, SHORT_MAX, split};
use crate::base::short::short_total;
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

/// The hash by which a later level places `key`. Under seed 0 it need not read the key again.
#[inline(always)]
pub(super) fn rehash(key: &[u8], code: u64, seed: u32) -> u64 {
    match seed {
        0 => fold(fold(code).wrapping_mul(MULTIPLIER)),
        _ => crate::hash::seeded::expand_and_hash::<1>(key, seed.into())[0],
    }
}

/// Has the compiler lay out the other branch as the straight path.
#[cold]
#[inline(always)]
fn out_of_the_way() {}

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
fn fold(word: u64) -> u64 {
    word ^ word >> 32
}
