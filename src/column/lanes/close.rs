//! `scalar::close` in lanes, where every path ends.

use core::cell::Cell;

use super::batch::STEP;
use super::product::mul_high;
use crate::backend::lanes::{Factors, Lanes, OffsetKeys, per_lane};
use crate::column::output::Output;
use crate::hash::scalar::MULTIPLIER;
use crate::key::Key;
use crate::key::subkey::Subkey;

/// Fills `out`, which holds one or more whole steps. `totals` is called with the index of each vector,
/// in order. Under each subkey it returns the totals of its `N` rows, with their offset keys added.
#[inline(always)]
pub(super) fn hashes<const N: usize, L: Lanes<N>, H: Output>(
    lanes: L,
    key: &Key,
    out: &mut [H],
    mut totals: impl FnMut(usize, [&OffsetKeys; 2]) -> [[L::Vector; 2]; 2],
) {
    let [low, high] = &key.subkeys;
    if const { H::SUBKEYS == 1 } {
        return in_steps(
            lanes,
            low,
            bytemuck::cast_slice_mut(out),
            #[inline(always)]
            |vector, offset_keys| totals(vector, [offset_keys; 2])[0],
        );
    }
    let offset_keys = [per_lane(|len| low.offset(len)), per_lane(|len| high.offset(len))];
    in_twos(
        lanes,
        [close_keys(lanes, low), close_keys(lanes, high)],
        bytemuck::cast_slice_mut(out),
        #[inline(always)]
        |vector| totals(vector, [&offset_keys[0], &offset_keys[1]]),
        #[inline(always)]
        |[low, high]| {
            lanes.zip(if cfg!(target_endian = "little") { [low, high] } else { [high, low] })
        },
    );
}

/// As [`each`], but `out` holds whole steps, so that four lanes can close two vectors at once.
#[inline(always)]
pub(crate) fn in_steps<const N: usize, L: Lanes<N>>(
    lanes: L,
    key: &Subkey,
    out: &mut [u64],
    mut totals: impl FnMut(usize, &OffsetKeys) -> [L::Vector; 2],
) {
    debug_assert!(out.len().is_multiple_of(STEP));
    if const { 2 * N != STEP } {
        return each(lanes, key, out, totals);
    }
    let offset_keys = per_lane(|len| key.offset(len));
    in_twos(
        lanes,
        [close_keys(lanes, key); 2],
        out,
        #[inline(always)]
        |step| [totals(2 * step, &offset_keys), totals(2 * step + 1, &offset_keys)],
        #[inline(always)]
        |hashes| hashes,
    );
}

/// Fills `out` two vectors at a time, each under its own close keys. Three twos are under way at
/// once, as in [`each`].
#[inline(always)]
pub(super) fn in_twos<const N: usize, L: Lanes<N>>(
    lanes: L,
    close: [[L::Vector; 3]; 2],
    out: &mut [u64],
    mut totals: impl FnMut(usize) -> [[L::Vector; 2]; 2],
    arrange: impl Fn([L::Vector; 2]) -> [L::Vector; 2],
) {
    let out = Cell::from_mut(out.as_chunks_mut::<N>().0.as_chunks_mut::<2>().0).as_slice_of_cells();
    let mut sums = lanes.factors([lanes.splat(0); 2]);
    let (mut mixed, mut sums_place, mut mixed_place) = (sums, &out[0], &out[0]);
    for (two, place) in out.iter().enumerate() {
        store_two(lanes, arrange(finish(lanes, mixed)), mixed_place);
        (mixed, mixed_place) = (round(lanes, sums), sums_place);
        let [first, second] = totals(two);
        let terms = [terms(lanes, first, close[0]), terms(lanes, second, close[1])];
        (sums, sums_place) = (lanes.add_low_products(terms), place);
    }
    store_two(lanes, arrange(finish(lanes, mixed)), mixed_place);
    store_two(lanes, arrange(finish(lanes, round(lanes, sums))), sums_place);
}

/// The close's high product, and the factors of its low one.
#[inline(always)]
fn terms<const N: usize, L: Lanes<N>>(
    lanes: L,
    [a, b]: [L::Vector; 2],
    close: [L::Vector; 3],
) -> [L::Vector; 3] {
    let high = mul_high(lanes, lanes.add64(a, close[0]), b);
    [high, lanes.add64(a, close[1]), lanes.add64(b, close[2])]
}

/// The finaliser's first round, for two vectors.
#[inline(always)]
pub(crate) fn round<const N: usize, L: Lanes<N>>(
    lanes: L,
    sums: Factors<L::Vector>,
) -> Factors<L::Vector> {
    lanes.fold_and_multiply(sums, MULTIPLIER)
}

/// The rest of the finaliser.
#[inline(always)]
pub(crate) fn finish<const N: usize, L: Lanes<N>>(
    lanes: L,
    mixed: Factors<L::Vector>,
) -> [L::Vector; 2] {
    lanes.fold(round(lanes, mixed))
}

#[inline(always)]
fn store_two<const N: usize, L: Lanes<N>>(
    lanes: L,
    two: [L::Vector; 2],
    place: &Cell<[[u64; N]; 2]>,
) {
    let mut words = [[0; N]; 2];
    lanes.store_words(two[0], &mut words[0]);
    lanes.store_words(two[1], &mut words[1]);
    place.set(words);
}

#[inline(always)]
fn close_keys<const N: usize, L: Lanes<N>>(lanes: L, key: &Subkey) -> [L::Vector; 3] {
    let [a, b, c] = key.closing(0).close;
    [lanes.splat(a), lanes.splat(b), lanes.splat(c)]
}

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
    let close = close_keys(lanes, key);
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
    totals: [L::Vector; 2],
    close: [L::Vector; 3],
) -> L::Vector {
    let [high, a, b] = terms(lanes, totals, close);
    lanes.add64(high, lanes.mul_low(a, b))
}

#[inline(always)]
fn finalise<const N: usize, L: Lanes<N>>(lanes: L, mut h: L::Vector) -> L::Vector {
    h = lanes.mul_low(lanes.xor(h, lanes.shift_down(h)), lanes.splat(MULTIPLIER));
    h = lanes.mul_low(lanes.xor(h, lanes.shift_down(h)), lanes.splat(MULTIPLIER));
    lanes.xor(h, lanes.shift_down(h))
}
