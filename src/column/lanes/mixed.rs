//! Packed rows of mixed lengths. A window may run on into the next rows, but never out of the values.

use super::medium::{self, Rows};
use super::survey::Survey;
use super::{close, doubled};
use crate::backend::Backend;
use crate::backend::lanes::{Lanes, Lens, Window, per_lane};
use crate::base::layout::PAIR;
use crate::column::offsets::{Column, Position};
use crate::column::order::Rows as _;
use crate::column::output::Output;
use crate::key::Key;

/// Hashes the first `out.len()` rows.
pub(super) fn hash_short<const N: usize, L: Lanes<N>, O: Position, H: Output>(
    lanes: L,
    backend: Backend,
    key: &Key,
    column: Column<'_, O>,
    out: &mut [H],
) {
    lanes.with_features(
        #[inline(always)]
        move || {
            let column = column.slice(0, out.len());
            assert!(column.offsets()[out.len() - 1].index() + PAIR <= column.values().len());
            let survey = Survey::of_short(column.lens());
            close::hashes(
                lanes,
                key,
                out,
                #[inline(always)]
                |vector, keys| {
                    let (starts, _, lens) = bounds(lanes, column, vector * N);
                    // SAFETY: the last row has room, as asserted, and no row starts after it.
                    let windows =
                        per_lane(|lane| unsafe { *window(column.values(), starts[lane]) });
                    H::per_subkey(
                        #[inline(always)]
                        |half| lanes.short_totals(windows, lens, keys[half]),
                    )
                },
            );
            survey.hash_strays(backend, key, |row| column.row(row), out);
        },
    );
}

/// Hashes the first `out.len()` rows.
pub(super) fn hash_medium<const N: usize, L: Lanes<N>, O: Position, H: Output>(
    lanes: L,
    backend: Backend,
    key: &Key,
    column: Column<'_, O>,
    out: &mut [H],
) {
    lanes.with_features(
        #[inline(always)]
        move || {
            let (column, values) = (column.slice(0, out.len()), column.values());
            assert!(column.offsets()[1].index() >= PAIR);
            assert!(column.offsets()[out.len() - 1].index() + medium::REACH <= values.len());
            let survey = Survey::of_medium(column.lens());
            if const { H::SUBKEYS == 1 } {
                close::each(
                    lanes,
                    &key.subkeys[0],
                    bytemuck::cast_slice_mut(out),
                    #[inline(always)]
                    |vector, keys| {
                        let (starts, ends, lens) = bounds(lanes, column, vector * N);
                        let pairs = survey.most_rounds(vector, N);
                        // SAFETY: no row ends before the first or starts after the last, as asserted.
                        let rows =
                            unsafe { medium_rows(values, starts, ends, lens.vector, pairs, N) };
                        medium::totals(lanes, &key.subkeys[0], rows, lanes.offset_keys(lens, keys))
                    },
                );
            } else {
                doubled::Keys::new(lanes, key).hash(
                    lanes,
                    bytemuck::cast_slice_mut(out),
                    #[inline(always)]
                    |vector| {
                        let (starts, ends, lens) = doubled_bounds(lanes, column, vector * (N / 2));
                        let pairs = survey.most_rounds(vector, N / 2);
                        // SAFETY: as above.
                        (
                            unsafe { medium_rows(values, starts, ends, lens.vector, pairs, N / 2) },
                            lens.scalars,
                        )
                    },
                );
            }
            survey.hash_strays(backend, key, |row| column.row(row), out);
        },
    );
}

/// The lanes of a vector that holds `count` different rows.
///
/// # Safety
///
/// Each end is from 16 to `values.len()`, and each start is at least the reach before that length.
#[inline(always)]
unsafe fn medium_rows<'r, const N: usize, V>(
    values: &'r [u8],
    starts: [usize; N],
    ends: [usize; N],
    lens: V,
    pairs: usize,
    count: usize,
) -> Rows<'r, N, V, impl Fn(usize) -> [&'r Window; N]> {
    let prefetch_round = move |at| medium::prefetch_round(values, starts[0], count, at);
    prefetch_round(0);
    Rows {
        lens: Some(lens),
        pairs,
        windows: move |at| {
            prefetch_round(at + PAIR);
            // SAFETY: the caller's promise, since windows stay within the reach.
            per_lane(|lane| unsafe { window(values, starts[lane] + at) })
        },
        // SAFETY: the caller's promise.
        last_windows: per_lane(|lane| unsafe { window(values, ends[lane] - PAIR) }),
    }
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

/// As [`bounds`], of half as many rows, each in two lanes.
#[inline(always)]
fn doubled_bounds<const N: usize, L: Lanes<N>, O: Position>(
    lanes: L,
    column: Column<'_, O>,
    first: usize,
) -> ([usize; N], [usize; N], Lens<L::Vector, N>) {
    let offsets = column.slice(first, N / 2).offsets();
    let starts: [_; N] = per_lane(|lane| offsets[lane / 2].index());
    let ends: [_; N] = per_lane(|lane| offsets[lane / 2 + 1].index());
    (starts, ends, Lens::of(lanes, per_lane(|lane| ends[lane] - starts[lane])))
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
