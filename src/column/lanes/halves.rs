//! The close of two vectors at once, with their words' low halves in one vector and the high halves
//! in another. Where lanes have no 64-bit multiply, that takes a sixth fewer instructions.

use super::product::mul_high;
use crate::backend::lanes::Lanes;
use crate::hash::scalar::MULTIPLIER;

/// The halves of what the finaliser takes, from each vector's totals and close keys.
#[inline(always)]
pub(super) fn products<const N: usize, L: Lanes<N>>(
    lanes: L,
    totals: [[L::Vector; 2]; 2],
    close: [[L::Vector; 3]; 2],
) -> [L::Vector; 2] {
    let first = all_but_crossed(lanes, totals[0], close[0]);
    let second = all_but_crossed(lanes, totals[1], close[1]);
    let [lows, highs] = lanes.split_halves([first[0], second[0]]);
    let a = lanes.split_halves([first[1], second[1]]);
    let b = lanes.split_halves([first[2], second[2]]);
    let crossed = lanes.add32(lanes.mul32_low(a[0], b[1]), lanes.mul32_low(a[1], b[0]));
    [lows, lanes.add32(highs, crossed)]
}

/// The sum without the low product's two crossed terms, and then that product's factors.
#[inline(always)]
fn all_but_crossed<const N: usize, L: Lanes<N>>(
    lanes: L,
    [a, b]: [L::Vector; 2],
    close: [L::Vector; 3],
) -> [L::Vector; 3] {
    let high = mul_high(lanes, lanes.add64(a, close[0]), b);
    let (a, b) = (lanes.add64(a, close[1]), lanes.add64(b, close[2]));
    [lanes.add64(high, lanes.mul_halves(a, b)), a, b]
}

/// The finaliser's first round: `(h ^ h >> 32) * MULTIPLIER`.
#[inline(always)]
pub(crate) fn round<const N: usize, L: Lanes<N>>(
    lanes: L,
    [lows, highs]: [L::Vector; 2],
) -> [L::Vector; 2] {
    const BOTH_HALVES: u64 = 1 << 32 | 1;
    let low = lanes.splat(MULTIPLIER % (1 << 32) * BOTH_HALVES);
    let high = lanes.splat((MULTIPLIER >> 32) * BOTH_HALVES);
    let lows = lanes.xor(lows, highs);
    let crossed = lanes.add32(lanes.mul32_low(lows, high), lanes.mul32_low(highs, low));
    [lanes.mul32_low(lows, low), lanes.add32(crossed, lanes.mul32_high(lows, low))]
}

/// The rest of the finaliser, which gives whole words again.
#[inline(always)]
pub(crate) fn finish<const N: usize, L: Lanes<N>>(
    lanes: L,
    halves: [L::Vector; 2],
) -> [L::Vector; 2] {
    let [lows, highs] = round(lanes, halves);
    lanes.join_halves([lanes.xor(lows, highs), highs])
}
