//! `scalar::close` in lanes, where every path ends.

use super::product::mul_high;
use crate::backend::lanes::{Lanes, OffsetKeys, per_lane};
use crate::hash::scalar::MULTIPLIER;
use crate::key::subkey::Subkey;

/// Fills `out`, which holds one or more whole vectors. `totals` is called with the index of each
/// vector, in order, and returns the totals of its `N` rows, with their offset keys added.
#[inline(always)]
pub(crate) fn each<const N: usize, L: Lanes<N>>(
    lanes: L,
    key: &Subkey,
    out: &mut [u64],
    mut totals: impl FnMut(usize, &OffsetKeys) -> [L::Vector; 2],
) {
    // Copies, which the stores to `out` cannot be thought to change.
    let offset_keys = per_lane(|len| key.offset(len));
    let close = key.closing(0).close;
    let out = out.as_chunks_mut::<N>().0;

    // Three vectors are under way at once, each at its own stage: one alone is a chain of
    // dependent multiplies too long for the CPU to overlap with the next. The first two stores
    // are of no row, and are overwritten.
    let (mut total, mut sum) = ([lanes.splat(0); 2], lanes.splat(0));
    for vector in 0..out.len() {
        lanes.store_words(finalise(lanes, sum), &mut out[vector.saturating_sub(2)]);
        sum = products(lanes, total, close);
        total = totals(vector, &offset_keys);
    }
    let last = out.len() - 1;
    lanes.store_words(finalise(lanes, sum), &mut out[last.saturating_sub(1)]);
    lanes.store_words(finalise(lanes, products(lanes, total, close)), &mut out[last]);
}

#[inline(always)]
fn products<const N: usize, L: Lanes<N>>(
    lanes: L,
    [a, b]: [L::Vector; 2],
    close: [u64; 3],
) -> L::Vector {
    let high = mul_high(lanes, lanes.add64(a, lanes.splat(close[0])), b);
    let low =
        lanes.mul_low(lanes.add64(a, lanes.splat(close[1])), lanes.add64(b, lanes.splat(close[2])));
    lanes.add64(high, low)
}

#[inline(always)]
fn finalise<const N: usize, L: Lanes<N>>(lanes: L, mut h: L::Vector) -> L::Vector {
    h = lanes.mul_low(lanes.xor(h, lanes.shift_down(h)), lanes.splat(MULTIPLIER));
    h = lanes.mul_low(lanes.xor(h, lanes.shift_down(h)), lanes.splat(MULTIPLIER));
    lanes.xor(h, lanes.shift_down(h))
}
