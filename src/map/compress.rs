//! Compresses the bytes of one write to a pair.

use super::table::Table;
use crate::backend::opaque;
use crate::base::layout::{LONG_MIN, PAIR, Pair, SHORT_MAX, join, pair_at, split};
use crate::base::short::short_total;
use crate::hash::oneshot::long64;
use crate::hash::scalar::nh64;

/// The pair that, with the length, stands for `input`.
#[inline(always)]
pub(super) fn total(table: &Table, input: &[u8]) -> Pair {
    if (4..=SHORT_MAX).contains(&input.len()) {
        short_total(input)
    } else {
        other_total(table, input).into()
    }
}

/// Returns a tuple, which travels in registers where an array does not.
#[inline(never)]
fn other_total(table: &Table, input: &[u8]) -> (u64, u64) {
    if (SHORT_MAX + 1..LONG_MIN).contains(&input.len()) {
        medium_total(table, input).into()
    } else if input.len() < 4 {
        short_total(input).into()
    } else {
        long_total(table, input)
    }
}

#[inline(always)]
fn medium_total(table: &Table, input: &[u8]) -> Pair {
    let n = input.len();
    let mut total = join(pair_at(input, n - PAIR));
    // Keys take turns: an even one covers the next pair from the front, an odd one from the back.
    macro_rules! add_pairs {
        ($(past $len:literal: $($key:literal)*;)*) => {
            'pairs: {$(
                if n <= $len {
                    break 'pairs;
                }
                $(
                    let at = if $key % 2 == 0 { PAIR * ($key / 2) } else { n - PAIR * ($key / 2 + 2) };
                    total = total.wrapping_add(nh64(pair_at(input, at), table.pair_key($key)));
                )*
            )*}
        };
    }
    // In a look-up, a missed branch costs more than three multiplies.
    add_pairs!(past 16: 0; past 32: 1; past 48: 2; past 64: 3 4 5 6; past 128: 7 8 9 10; past 192: 11 12 13 14;);
    let [low, high] = opaque::beside_multiplier(split(total));
    [low, high.wrapping_add(table.span_key(n))]
}

#[inline(never)]
fn long_total(table: &Table, input: &[u8]) -> (u64, u64) {
    (long64(core::array::from_ref(&table.subkey), input), table.span_key(LONG_MIN))
}
