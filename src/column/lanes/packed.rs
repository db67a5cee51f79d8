//! Rows that lie end to end. A window may run on into the next rows, but never out of the values.

use super::batch::{Kind, STEP};
use super::medium::{self, PREFETCH_DISTANCE, Rows};
use super::survey::Survey;
use super::{close, fixed};
use crate::backend::Backend;
use crate::backend::lanes::{Lanes, Lens, Window, per_lane};
use crate::base::layout::PAIR;
use crate::base::prefetch::prefetch;
use crate::column::offsets::{Column, Position};
use crate::column::one_by_one::{STRETCH, one_by_one};
use crate::column::order::{BATCH, Rows as _};
use crate::key::Key;

pub(in crate::column) fn hash_column<const N: usize, L: Lanes<N>, O: Position>(
    lanes: L,
    backend: Backend,
    key: &Key,
    column: Column<'_, O>,
    out: &mut [u64],
) {
    let mut done = 0;
    while done < out.len() {
        let left = out.len() - done;
        if lanes.is_half_width() && Kind::typical(lens(column.slice(done, left))) != Kind::Short {
            let rows = left.min(STRETCH);
            one_by_one(backend, key, column.slice(done, rows), &mut out[done..][..rows]);
            done += rows;
        } else {
            let rows = left.min(BATCH);
            done +=
                hash_some(lanes, backend, key, column.slice(done, rows), &mut out[done..][..rows]);
        }
    }
}

/// Hashes as many of the first rows as can take one path, and returns how many: at least one.
fn hash_some<const N: usize, L: Lanes<N>, O: Position>(
    lanes: L,
    backend: Backend,
    key: &Key,
    column: Column<'_, O>,
    out: &mut [u64],
) -> usize {
    let scalar = |out: &mut [u64]| {
        one_by_one(backend, key, column, out);
        out.len()
    };
    let in_steps = out.len() / STEP * STEP;
    match Kind::typical(lens(column)) {
        Kind::Short => {
            let Some(rows) = rows_with_room(column, PAIR) else { return scalar(out) };
            hash_short(lanes, backend, key, column, &mut out[..rows]);
            rows
        }
        Kind::Medium => {
            // The last window of a row that ends so early would start before the values.
            let early = column.offsets()[1..].iter().take_while(|end| end.index() < PAIR).count();
            if early > 0 {
                return scalar(&mut out[..early]);
            }
            if let Some((bytes, width)) = fixed_width(lanes, column.slice(0, in_steps)) {
                fixed::hash(lanes, &key.subkeys[0], bytes, width, &mut out[..in_steps]);
                return in_steps;
            }
            let Some(rows) = rows_with_room(column, medium::REACH) else { return scalar(out) };
            hash_medium(lanes, backend, key, column, &mut out[..rows]);
            rows
        }
        Kind::Long => scalar(out),
    }
}

/// How many rows, in whole steps, start at least `reach` bytes before the end, if any do.
fn rows_with_room<O: Position>(column: Column<'_, O>, reach: usize) -> Option<usize> {
    let (values, offsets) = (column.values(), column.offsets());
    let has_room = |rows: &usize| offsets[rows - 1].index() + reach <= values.len();
    (1..=(offsets.len() - 1) / STEP).rev().map(|steps| steps * STEP).find(has_room)
}

/// The rows' bytes and their one length, if they have one and it is medium.
fn fixed_width<const N: usize, L: Lanes<N>, O: Position>(
    lanes: L,
    column: Column<'_, O>,
) -> Option<(&[u8], usize)> {
    let (offsets, width) = (column.offsets(), column.rows().next()?.len());
    let rows = offsets.len() - 1;
    let bytes = &column.values()[offsets[0].index()..offsets[rows].index()];
    let is_fixed = Kind::of(width) == Kind::Medium
        && bytes.len() == rows * width
        && lanes.with_features(
            #[inline(always)]
            || lens(column).fold(0, |differences, len| differences | len ^ width as u32) == 0,
        );
    is_fixed.then_some((bytes, width))
}

/// The rows' lengths, capped at 2^32 - 1.
#[inline(always)]
fn lens<O: Position>(column: Column<'_, O>) -> impl Iterator<Item = u32> {
    let offsets = column.offsets();
    offsets.iter().zip(&offsets[1..]).map(|(&start, &end)| O::distance(start, end))
}

/// The starts, ends and lengths of the `N` rows from `first` on.
#[inline(always)]
fn bounds<const N: usize, L: Lanes<N>, O: Position>(
    lanes: L,
    column: Column<'_, O>,
    first: usize,
) -> ([usize; N], [usize; N], Lens<L::Vector, N>) {
    let offsets = column.slice(first, N).offsets();
    let (Some(starts), Some(ends)) = (offsets.first_chunk(), offsets.last_chunk()) else {
        unreachable!("N rows have N + 1 offsets")
    };
    let vector = lanes.sub64(lanes.load_offsets(ends), lanes.load_offsets(starts));
    let (starts, ends) =
        (per_lane(|lane| starts[lane].index()), per_lane(|lane| ends[lane].index()));
    (starts, ends, Lens { vector, scalars: per_lane(|lane| ends[lane] - starts[lane]) })
}

/// # Safety
///
/// `at + 16` is at most `values.len()`.
#[inline(always)]
unsafe fn window(values: &[u8], at: usize) -> &Window {
    debug_assert!(at + PAIR <= values.len());
    // SAFETY: the caller's promise.
    unsafe { &*values.as_ptr().add(at).cast() }
}

/// Hashes the first `out.len()` rows.
fn hash_short<const N: usize, L: Lanes<N>, O: Position>(
    lanes: L,
    backend: Backend,
    key: &Key,
    column: Column<'_, O>,
    out: &mut [u64],
) {
    lanes.with_features(
        #[inline(always)]
        move || {
            let column = column.slice(0, out.len());
            assert!(column.offsets()[out.len() - 1].index() + PAIR <= column.values().len());
            let survey = Survey::of_short(lens(column));
            close::each(
                lanes,
                &key.subkeys[0],
                out,
                #[inline(always)]
                |vector, keys| {
                    let (starts, _, lens) = bounds(lanes, column, vector * N);
                    // SAFETY: the last row has room, as asserted, and no row starts after it.
                    let windows =
                        per_lane(|lane| unsafe { *window(column.values(), starts[lane]) });
                    lanes.short_totals(windows, lens, keys)
                },
            );
            survey.hash_strays(backend, key, |row| column.row(row), out);
        },
    );
}

/// Hashes the first `out.len()` rows.
fn hash_medium<const N: usize, L: Lanes<N>, O: Position>(
    lanes: L,
    backend: Backend,
    key: &Key,
    column: Column<'_, O>,
    out: &mut [u64],
) {
    lanes.with_features(
        #[inline(always)]
        move || {
            let (column, values) = (column.slice(0, out.len()), column.values());
            assert!(column.offsets()[1].index() >= PAIR);
            assert!(column.offsets()[out.len() - 1].index() + medium::REACH <= values.len());
            let (survey, subkey) = (Survey::of_medium(lens(column)), &key.subkeys[0]);
            close::each(
                lanes,
                subkey,
                out,
                #[inline(always)]
                |vector, keys| {
                    let (starts, ends, lens) = bounds(lanes, column, vector * N);
                    for start in starts {
                        prefetch(values, start + PREFETCH_DISTANCE);
                    }
                    let rows = Rows {
                        lens: Some(lens.vector),
                        pairs: survey.most_rounds::<N>(vector),
                        // SAFETY: windows stay within the reach, for which the last row has room,
                        // as asserted, and no row starts after it.
                        windows: |at| per_lane(|lane| unsafe { window(values, starts[lane] + at) }),
                        // SAFETY: the first row ends at 16 or later, as asserted, and no row ends
                        // before it or past the values.
                        last_windows: per_lane(|lane| unsafe { window(values, ends[lane] - PAIR) }),
                    };
                    medium::totals(lanes, subkey, rows, lanes.offset_keys(lens, keys))
                },
            );
            survey.hash_strays(backend, key, |row| column.row(row), out);
        },
    );
}
