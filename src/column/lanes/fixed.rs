//! Packed rows that all have one medium length, such as UUIDs and digests.

use super::batch::Kind;
use super::close;
use super::medium::{self, Rows};
use crate::backend::lanes::{Lanes, per_lane};
use crate::base::layout::{PAIR, bytes_at};
use crate::hash::scalar::{keyed_pairs, medium_total};
use crate::key::subkey::{PAIR_KEYS, Subkey};

/// `bytes` holds a row of `width` bytes for each place in `out`.
pub(super) fn hash<const N: usize, L: Lanes<N>>(
    lanes: L,
    key: &Subkey,
    bytes: &[u8],
    width: usize,
    out: &mut [u64],
) {
    assert!(Kind::of(width) == Kind::Medium && bytes.len() == width * out.len());
    match keyed_pairs(width) {
        1 => with_scalar_totals::<1, N, L>(lanes, key, bytes, width, out),
        2 => with_scalar_totals::<2, N, L>(lanes, key, bytes, width, out),
        _ => in_lanes(lanes, key, bytes, width, out),
    }
}

fn in_lanes<const N: usize, L: Lanes<N>>(
    lanes: L,
    key: &Subkey,
    bytes: &[u8],
    width: usize,
    out: &mut [u64],
) {
    lanes.with_features(
        #[inline(always)]
        move || {
            let offset_keys = lanes.splat(key.offset(width));
            let mut rest = bytes;
            close::each(
                lanes,
                key,
                out,
                #[inline(always)]
                |_, _| {
                    let rows: [_; N] = take_rows(&mut rest, width).expect("a row for each hash");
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

/// Multiplies a few pairs on the scalar units, while the vector units close earlier rows.
fn with_scalar_totals<const PAIRS: usize, const N: usize, L: Lanes<N>>(
    lanes: L,
    key: &Subkey,
    bytes: &[u8],
    width: usize,
    out: &mut [u64],
) {
    /// How many vectors the totals run ahead. To load words that were only just stored would stall.
    const LEAD: usize = 7;

    lanes.with_features(
        #[inline(always)]
        move || {
            // The same width, in a form that shows the compiler how many pairs there are.
            let width = PAIRS * PAIR + (width - 1) % PAIR + 1;
            let (pair_keys, offset_keys) = (*key.pairs(), lanes.splat(key.offset(width)));
            let (mut ring, mut rest) = ([[[0; N]; 2]; LEAD + 1], bytes);
            for totals in &mut ring[..LEAD] {
                next_totals(&pair_keys, &mut rest, width, totals);
            }
            close::each(
                lanes,
                key,
                out,
                #[inline(always)]
                |vector, _| {
                    let [lows, highs] = &ring[vector % (LEAD + 1)];
                    let totals =
                        [lanes.load_words(lows), lanes.add64(lanes.load_words(highs), offset_keys)];
                    next_totals(
                        &pair_keys,
                        &mut rest,
                        width,
                        &mut ring[(vector + LEAD) % (LEAD + 1)],
                    );
                    totals
                },
            );
        },
    );
}

/// Stores the totals of the next `N` rows, if there are any.
#[inline(always)]
fn next_totals<const N: usize>(
    pair_keys: &[u8; PAIR_KEYS * PAIR],
    rest: &mut &[u8],
    width: usize,
    [lows, highs]: &mut [[u64; N]; 2],
) {
    if let Some(rows) = take_rows::<N>(rest, width) {
        for lane in 0..N {
            [lows[lane], highs[lane]] = medium_total(pair_keys, rows[lane]);
        }
    }
}

#[inline(always)]
fn take_rows<'r, const N: usize>(rest: &mut &'r [u8], width: usize) -> Option<[&'r [u8]; N]> {
    let bytes = rest.split_off(..width.checked_mul(N)?)?;
    // SAFETY: `bytes` holds `N` rows, and `lane` is below `N`.
    Some(per_lane(|lane| unsafe { bytes.get_unchecked(lane * width..).get_unchecked(..width) }))
}
