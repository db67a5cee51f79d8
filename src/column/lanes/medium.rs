//! `scalar::medium_total` in lanes. All lanes go on until the longest row ends, with the terms of
//! the others zeroed, so that one branch depends on the lengths of `N` rows.

use super::product::Sum;
use crate::backend::lanes::{Lanes, Window};
use crate::base::layout::{PAIR, pair_at};
use crate::key::subkey::{PAIR_KEYS, Subkey};

/// How far past a row's start its windows may reach.
pub(crate) const REACH: usize = PAIR_KEYS * PAIR;

/// How far past each medium row to prefetch: lanes read their rows by turns, not in order.
pub(crate) const PREFETCH_DISTANCE: usize = 2048;

/// A row has a keyed pair only if it goes on past the pair's end. Loading the ends from a table
/// leaves the vector units free.
const PAIR_ENDS: &[usize; PAIR_KEYS] =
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
    let [low, high] = lanes.load_pairs(rows.last_windows);
    let mut sum = Sum::new(lanes, [low, lanes.add64(high, offset_keys)]);
    for (pair, &end) in PAIR_ENDS[..rows.pairs.min(PAIR_KEYS)].iter().enumerate() {
        let [a, b] = lanes.load_pairs((rows.windows)(PAIR * pair));
        let [key_a, key_b] = pair_at(key.pairs(), PAIR * pair);
        let (mut a, b) = (lanes.add64(a, lanes.splat(key_a)), lanes.add64(b, lanes.splat(key_b)));
        if let Some(lens) = rows.lens {
            a = lanes.keep_over(a, lens, end);
        }
        sum.add_product(a, b);
    }
    sum.finish()
}
