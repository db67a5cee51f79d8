//! Rows that all have one medium width, such as UUIDs, digests and k-mers.

use super::batch::{Kind, STEP};
use super::fixed_short::neighbours;
use super::medium::{self, PREFETCH_DISTANCE, Rows};
use super::{ahead, close};
use crate::backend::lanes::{Lanes, SHUFFLES, per_lane};
use crate::backend::opaque;
use crate::base::layout::{CACHE_LINE, PAIR, WORD, bytes_at};
use crate::base::prefetch::prefetch;
use crate::column::order::Rows as _;
use crate::column::output::Output;
use crate::column::strided::Strided;
use crate::hash::scalar::{keyed_pairs, medium_total};
use crate::key::Key;
use crate::key::subkey::Subkey;

/// There is a row for each place in `out`, which holds one or more whole steps. Returns false, and
/// does nothing, for 128 bits of many pairs: those gain nothing from having one width.
pub(in crate::column) fn hash<const N: usize, L: Lanes<N>, H: Output>(
    lanes: L,
    key: &Key,
    rows: Strided<'_>,
    out: &mut [H],
) -> bool {
    assert!(Kind::of(rows.width) == Kind::Medium && rows.stride <= rows.width);
    match keyed_pairs(rows.width) {
        1 => of_few_pairs::<1, N, L, H>(lanes, key, rows, out),
        2 => of_few_pairs::<2, N, L, H>(lanes, key, rows, out),
        3 => of_few_pairs::<3, N, L, H>(lanes, key, rows, out),
        _ if const { H::SUBKEYS == 1 } => {
            in_lanes(lanes, &key.subkeys[0], rows, bytemuck::cast_slice_mut(out))
        }
        _ => return false,
    }
    true
}

#[inline(always)]
fn of_few_pairs<const PAIRS: usize, const N: usize, L: Lanes<N>, H: Output>(
    lanes: L,
    key: &Key,
    rows: Strided<'_>,
    out: &mut [H],
) {
    if const { N < STEP } {
        // Four lanes multiply no faster than the scalar unit, which would otherwise idle.
        with_scalar_totals::<PAIRS, N, L, H>(lanes, key, rows, out);
    } else if H::SUBKEYS == 1 && rows.stride == 1 {
        unrolled::<PAIRS, true, N, L, H>(lanes, key, rows, out);
    } else {
        unrolled::<PAIRS, false, N, L, H>(lanes, key, rows, out);
    }
}

/// The same width, in a form that shows the compiler how many pairs there are.
#[inline(always)]
fn with_pairs<const PAIRS: usize>(width: usize) -> usize {
    PAIRS * PAIR + (width - 1) % PAIR + 1
}

/// With `WINDOWS`, the rows start at every byte.
fn unrolled<const PAIRS: usize, const WINDOWS: bool, const N: usize, L: Lanes<N>, H: Output>(
    lanes: L,
    key: &Key,
    rows: Strided<'_>,
    out: &mut [H],
) {
    lanes.with_features(
        #[inline(always)]
        move || {
            let width = with_pairs::<PAIRS>(rows.width);
            let rows = Strided { width, stride: if WINDOWS { 1 } else { rows.stride }, ..rows };
            let offset_keys = H::per_subkey(|half| key.subkeys[half].offset(width));
            close::hashes(
                lanes,
                key,
                out,
                #[inline(always)]
                |vector, _| {
                    medium::totals_of_few::<PAIRS, N, L, H>(
                        lanes,
                        key,
                        load::<PAIRS, WINDOWS, N, L>(lanes, rows, vector),
                        #[inline(always)]
                        |half| lanes.splat(offset_keys[half]),
                    )
                },
            );
        },
    );
}

/// A vector's keyed pairs, and its last ones.
#[inline(always)]
fn load<const PAIRS: usize, const WINDOWS: bool, const N: usize, L: Lanes<N>>(
    lanes: L,
    rows: Strided<'_>,
    vector: usize,
) -> ([[L::Vector; 2]; PAIRS], [L::Vector; 2]) {
    let each = rows.vector::<N>(vector).expect("a row for each hash");
    if !WINDOWS {
        for line in 0..(PAIRS + 1) * PAIR * N / CACHE_LINE {
            prefetch(each[0], PREFETCH_DISTANCE + line * CACHE_LINE);
        }
    }
    let pairs = per_lane(
        #[inline(always)]
        |pair| pairs_at::<WINDOWS, N, L>(lanes, each, PAIR * pair),
    );
    (pairs, pairs_at::<WINDOWS, N, L>(lanes, each, rows.width - PAIR))
}

#[inline(always)]
fn pairs_at<const WINDOWS: bool, const N: usize, L: Lanes<N>>(
    lanes: L,
    rows: [&[u8]; N],
    at: usize,
) -> [L::Vector; 2] {
    if !WINDOWS {
        return lanes.load_pairs(per_lane(|lane| bytes_at(rows[lane], at)));
    }
    // The first row's pair holds every row's first word, and the last row's every second.
    let [_, word] = SHUFFLES[WORD];
    [
        lanes.pick_bytes(bytes_at(rows[0], at), &neighbours(word, 0)),
        lanes.pick_bytes(bytes_at(rows[N - 1], at), &neighbours(word, WORD + 1 - N)),
    ]
}

fn in_lanes<const N: usize, L: Lanes<N>>(
    lanes: L,
    key: &Subkey,
    rows: Strided<'_>,
    out: &mut [u64],
) {
    lanes.with_features(
        #[inline(always)]
        move || {
            let (width, offset_keys) = (rows.width, lanes.splat(key.offset(rows.width)));
            close::each(
                lanes,
                key,
                out,
                #[inline(always)]
                |vector, _| {
                    let rows = rows.vector::<N>(vector).expect("a row for each hash");
                    let rows = Rows {
                        lens: None,
                        pairs: keyed_pairs(width),
                        windows: |at| per_lane(|lane| bytes_at(rows[lane], at)),
                        last_windows: per_lane(|lane| bytes_at(rows[lane], width - PAIR)),
                    };
                    medium::totals(lanes, key, rows, offset_keys)
                },
            );
        },
    );
}

fn with_scalar_totals<const PAIRS: usize, const N: usize, L: Lanes<N>, H: Output>(
    lanes: L,
    key: &Key,
    rows: Strided<'_>,
    out: &mut [H],
) {
    lanes.with_features(
        #[inline(always)]
        move || {
            let width = with_pairs::<PAIRS>(rows.width);
            let Strided { bytes, stride, .. } = rows.slice(0, out.len());
            // Copies, which stay in registers.
            let (pair_keys, mut start) = (H::per_subkey(|half| *key.subkeys[half].pairs()), 0);
            ahead::hash(
                lanes,
                key,
                out,
                H::per_subkey(|half| key.subkeys[half].offset(width)),
                #[inline(always)]
                |_| {
                    // SAFETY: this runs once for each row, and `slice` found room for them all.
                    let row = unsafe { bytes.get_unchecked(start..).get_unchecked(..width) };
                    // Or the optimiser keeps each lane's place apart, and spills them.
                    start = opaque::word(start + stride);
                    H::per_subkey(
                        #[inline(always)]
                        |half| medium_total(&pair_keys[half], row),
                    )
                },
            );
        },
    );
}
