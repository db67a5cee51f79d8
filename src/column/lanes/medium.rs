//! `scalar::medium_total` in lanes. All lanes go on until the longest row ends, with the terms of
//! the others zeroed, so that one branch depends on the lengths of `N` rows.

use super::product::{self, Sum};
use crate::backend::lanes::{Lanes, Window};
use crate::base::layout::{CACHE_LINE, PAIR, pair_at};
use crate::base::prefetch::prefetch;
use crate::column::output::Output;
use crate::key::Key;
use crate::key::subkey::{PAIR_KEYS, Subkey};

/// How far past a row's start its windows may reach.
pub(crate) const REACH: usize = PAIR_KEYS * PAIR;

/// How far past each medium row to prefetch: lanes read their rows by turns, not in order.
pub(crate) const PREFETCH_DISTANCE: usize = 2048;

/// A row has a keyed pair only if it goes on past the pair's end. Loading the ends from a table
/// leaves the vector units free.
pub(crate) const PAIR_ENDS: &[usize; PAIR_KEYS] =
    &[16, 32, 48, 64, 80, 96, 112, 128, 144, 160, 176, 192, 208, 224, 240];

/// `N` rows, however they are laid out.
pub(crate) struct Rows<'r, const N: usize, V, Windows>
where
    Windows: Fn(usize) -> [&'r Window; N],
{
    /// `None` if they are equal.
    pub(crate) lens: Option<V>,
    /// The most keyed pairs that any has.
    pub(crate) pairs: usize,
    /// Each row's bytes from a position on, or any bytes if it has no keyed pair there.
    pub(crate) windows: Windows,
    pub(crate) last_windows: [&'r Window; N],
}

/// The totals, with their offset keys added. A lane whose row is not medium gets any value.
#[inline(always)]
pub(crate) fn totals<'r, const N: usize, L: Lanes<N>>(
    lanes: L,
    key: &Subkey,
    rows: Rows<'r, N, L::Vector, impl Fn(usize) -> [&'r Window; N]>,
    offset_keys: L::Vector,
) -> [L::Vector; 2] {
    totals_under(
        lanes,
        #[inline(always)]
        |pair| splat_keys(lanes, key, pair),
        rows,
        offset_keys,
        0,
    )
}

/// [`totals`], where lanes may differ in their pair keys. The first `certain` pairs are read and
/// counted, whatever the lengths.
#[inline(always)]
pub(super) fn totals_under<'r, const N: usize, L: Lanes<N>>(
    lanes: L,
    pair_keys: impl Fn(usize) -> [L::Vector; 2],
    rows: Rows<'r, N, L::Vector, impl Fn(usize) -> [&'r Window; N]>,
    offset_keys: L::Vector,
    certain: usize,
) -> [L::Vector; 2] {
    let [low, high] = lanes.load_pairs(rows.last_windows);
    let mut sum = Sum::new(lanes, [low, lanes.add64(high, offset_keys)]);
    for pair in 0..certain {
        let [a, b] = keyed(lanes, lanes.load_pairs((rows.windows)(PAIR * pair)), pair_keys(pair));
        sum.add_product(a, b);
    }
    let ends = &PAIR_ENDS[..rows.pairs.min(PAIR_KEYS)];
    #[allow(clippy::needless_range_loop, reason = "a range lets `pair_keys` drop its bounds check")]
    for pair in certain..ends.len() {
        let [mut a, b] =
            keyed(lanes, lanes.load_pairs((rows.windows)(PAIR * pair)), pair_keys(pair));
        if let Some(lens) = rows.lens {
            a = lanes.keep_over(a, lens, ends[pair]);
        }
        sum.add_product(a, b);
    }
    sum.finish()
}

/// Under each subkey, the totals of rows that all have these keyed `pairs` and these `last` ones.
#[inline(always)]
pub(super) fn totals_of_few<const PAIRS: usize, const N: usize, L: Lanes<N>, H: Output>(
    lanes: L,
    key: &Key,
    (pairs, [low, high]): ([[L::Vector; 2]; PAIRS], [L::Vector; 2]),
    offset_keys: impl Fn(usize) -> L::Vector,
) -> [[L::Vector; 2]; 2] {
    H::per_subkey(
        #[inline(always)]
        |half| {
            let mut totals = [low, lanes.add64(high, offset_keys(half))];
            for (pair, words) in pairs.into_iter().enumerate() {
                let keys = splat_keys(lanes, &key.subkeys[half], pair);
                totals = product::add(lanes, totals, keyed(lanes, words, keys));
            }
            totals
        },
    )
}

/// Fetches ahead for the round at byte `at` of `count` rows, which lie in order from `start` on. Each
/// round fetches as many bytes as it reads, so longer rows fetch more.
#[inline(always)]
pub(crate) fn prefetch_round(values: &[u8], start: usize, count: usize, at: usize) {
    for line in (0..count * PAIR).step_by(CACHE_LINE) {
        prefetch(values, start + PREFETCH_DISTANCE + at * count + line);
    }
}

/// Adds the term of keyed pair `pair`, which has these words, in the lanes that have such a pair.
#[inline(always)]
pub(crate) fn add_pair<const N: usize, L: Lanes<N>>(
    lanes: L,
    sum: &mut Sum<N, L>,
    key: &Subkey,
    pair: usize,
    words: [L::Vector; 2],
    lens: L::Vector,
) {
    let [a, b] = keyed(lanes, words, splat_keys(lanes, key, pair));
    sum.add_product(lanes.keep_over(a, lens, PAIR_ENDS[pair]), b);
}

#[inline(always)]
fn splat_keys<const N: usize, L: Lanes<N>>(lanes: L, key: &Subkey, pair: usize) -> [L::Vector; 2] {
    let [a, b] = pair_at(key.pairs(), PAIR * pair);
    [lanes.splat(a), lanes.splat(b)]
}

#[inline(always)]
fn keyed<const N: usize, L: Lanes<N>>(
    lanes: L,
    [a, b]: [L::Vector; 2],
    keys: [L::Vector; 2],
) -> [L::Vector; 2] {
    [lanes.add64(a, keys[0]), lanes.add64(b, keys[1])]
}
