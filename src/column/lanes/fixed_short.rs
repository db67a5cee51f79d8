//! Rows that all have one short width, such as ids and shingles. No offsets are read, and the
//! shuffle and the offset key are the same for all.

use super::batch::STEP;
use super::close;
use crate::backend::lanes::{Lanes, Lens, SHUFFLES, per_lane};
use crate::base::layout::{PAIR, SHORT_MAX, WORD, bytes_at, word_at};
use crate::column::output::Output;
use crate::column::strided::Strided;
use crate::key::Key;
use crate::key::subkey::OFFSET_KEYS;

/// Hashes rows that lie end to end, from the first, as far as whole steps have room for their loads.
/// Returns how many.
pub(in crate::column) fn hash_records<const N: usize, L: Lanes<N>, H: Output>(
    lanes: L,
    key: &Key,
    rows: Strided<'_>,
    out: &mut [H],
) -> usize {
    let width = rows.width;
    assert!(width <= SHORT_MAX && rows.stride == width);
    match width {
        WORD => hash(
            lanes,
            key,
            Strided { width: WORD, stride: WORD, ..rows },
            out,
            #[inline(always)]
            |_| N * WORD,
            #[inline(always)]
            |bytes, _| [lanes.load_words(&per_lane(|lane| word_at(bytes, lane * WORD))); 2],
        ),
        PAIR => hash(
            lanes,
            key,
            Strided { width: PAIR, stride: PAIR, ..rows },
            out,
            #[inline(always)]
            |_| N * PAIR,
            #[inline(always)]
            |bytes, _| lanes.load_pairs(per_lane(|lane| bytes_at(bytes, lane * PAIR))),
        ),
        // A low word that is known to be zero spares a tenth of the work.
        ..WORD => hash(
            lanes,
            key,
            rows,
            out,
            #[inline(always)]
            |width| (N - 1) * width + PAIR,
            #[inline(always)]
            |bytes, width| [lanes.splat(0), shuffled(lanes, bytes, width)[1]],
        ),
        _ => hash(
            lanes,
            key,
            rows,
            out,
            #[inline(always)]
            |width| (N - 1) * width + PAIR,
            #[inline(always)]
            |bytes, width| shuffled(lanes, bytes, width),
        ),
    }
}

#[inline(always)]
fn shuffled<const N: usize, L: Lanes<N>>(lanes: L, bytes: &[u8], width: usize) -> [L::Vector; 2] {
    let lens = Lens { vector: lanes.splat(width as u64), scalars: [width; N] };
    lanes.short_totals(per_lane(|lane| *bytes_at(bytes, lane * width)), lens, &[0; OFFSET_KEYS])
}

/// As [`hash_records`], for rows that start at every byte. A word of each of `N` neighbours is one
/// load and one shuffle.
pub(in crate::column) fn hash_windows<const N: usize, L: Lanes<N>>(
    lanes: L,
    key: &Key,
    rows: Strided<'_>,
    out: &mut [u64],
) -> usize {
    assert!(rows.width <= SHORT_MAX && rows.stride == 1);
    let rows = Strided { stride: 1, ..rows };
    let shuffles = neighbours(SHUFFLES[rows.width.min(WORD)][1], 0);
    if rows.width < WORD {
        hash(
            lanes,
            key,
            rows,
            out,
            #[inline(always)]
            |_| PAIR,
            #[inline(always)]
            |bytes, _| [lanes.splat(0), lanes.pick_bytes(bytes_at(bytes, 0), &shuffles)],
        )
    } else {
        hash(
            lanes,
            key,
            rows,
            out,
            #[inline(always)]
            |width| width.saturating_sub(WORD) + PAIR,
            #[inline(always)]
            |bytes, _| {
                let last = bytes_at(bytes, bytes.len() - PAIR);
                [lanes.pick_bytes(bytes_at(bytes, 0), &shuffles), lanes.pick_bytes(last, &shuffles)]
            },
        )
    }
}

/// `shuffle` for each lane: the first lane's bytes are `skipped` further on, and each other's one
/// further than its neighbour's. An index that gives zero keeps its top bit.
#[inline(always)]
pub(super) fn neighbours<const N: usize>(shuffle: u64, skipped: usize) -> [u64; N] {
    per_lane(|lane| shuffle + u64::from_le_bytes([(skipped + lane) as u8; WORD]))
}

/// `reach` tells from the width how many bytes a vector reads, from its first row's start. `totals`
/// takes those bytes and the width.
#[inline(always)]
fn hash<const N: usize, L: Lanes<N>, H: Output>(
    lanes: L,
    key: &Key,
    Strided { bytes, width, stride }: Strided<'_>,
    out: &mut [H],
    reach: impl Fn(usize) -> usize,
    totals: impl Fn(&[u8], usize) -> [L::Vector; 2],
) -> usize {
    let with_room = bytes.len().checked_sub(reach(width)).map_or(0, |spare| spare / stride + N);
    let count = with_room.min(out.len()) / STEP * STEP;
    if count == 0 {
        return 0;
    }
    lanes.with_features(
        #[inline(always)]
        move || {
            // The same width, in a form that shows the compiler that it is short.
            let width = width.min(SHORT_MAX);
            let reach = reach(width);
            assert!((count - N) * stride + reach <= bytes.len());
            let offset_keys = H::per_subkey(|half| key.subkeys[half].offset(width));
            close::hashes(
                lanes,
                key,
                &mut out[..count],
                #[inline(always)]
                |vector, _| {
                    let start = vector * N * stride;
                    // SAFETY: the last vector has room, as asserted, and none starts after it.
                    let bytes = unsafe { bytes.get_unchecked(start..).get_unchecked(..reach) };
                    let [low, high] = totals(bytes, width);
                    H::per_subkey(
                        #[inline(always)]
                        |half| [low, lanes.add64(high, lanes.splat(offset_keys[half]))],
                    )
                },
            );
        },
    );
    count
}
