//! Rows that all have one medium width, such as UUIDs, digests and k-mers.

use super::batch::{Kind, STEP};
use super::medium::{self, Rows};
use super::{ahead, close};
use crate::backend::lanes::{Lanes, per_lane};
use crate::backend::opaque;
use crate::base::layout::{PAIR, bytes_at};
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
        1 => with_scalar_totals::<1, N, L, H>(lanes, key, rows, out),
        2 => with_scalar_totals::<2, N, L, H>(lanes, key, rows, out),
        3 if const { N < STEP } => with_scalar_totals::<3, N, L, H>(lanes, key, rows, out),
        _ if const { H::SUBKEYS == 1 } => {
            in_lanes(lanes, &key.subkeys[0], rows, bytemuck::cast_slice_mut(out))
        }
        _ => return false,
    }
    true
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
            // The same width, in a form that shows the compiler how many pairs there are.
            let width = PAIRS * PAIR + (rows.width - 1) % PAIR + 1;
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
