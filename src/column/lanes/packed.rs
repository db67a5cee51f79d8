//! Chooses the path for each batch of rows that lie end to end.

use super::batch::{Kind, STEP};
use super::{fixed_medium, fixed_short, medium, mixed};
use crate::backend::Backend;
use crate::backend::lanes::Lanes;
use crate::base::layout::PAIR;
use crate::column::offsets::{Column, Position};
use crate::column::one_by_one::{STRETCH, one_by_one};
use crate::column::order::{BATCH, Rows as _};
use crate::column::output::Output;
use crate::column::strided::Strided;
use crate::key::Key;

pub(in crate::column) fn hash_column<const N: usize, L: Lanes<N>, O: Position, H: Output>(
    lanes: L,
    backend: Backend,
    key: &Key,
    column: Column<'_, O>,
    out: &mut [H],
) {
    let mut done = 0;
    while done < out.len() {
        let left = out.len() - done;
        if lanes.is_half_width() && Kind::typical(column.slice(done, left).lens()) != Kind::Short {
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
fn hash_some<const N: usize, L: Lanes<N>, O: Position, H: Output>(
    lanes: L,
    backend: Backend,
    key: &Key,
    column: Column<'_, O>,
    out: &mut [H],
) -> usize {
    let scalar = |out: &mut [H]| {
        one_by_one(backend, key, column, out);
        out.len()
    };
    let in_steps = out.len() / STEP * STEP;
    match Kind::typical(column.lens()) {
        Kind::Short => {
            if let Some(rows) = one_width(lanes, column, Kind::Short) {
                let done = fixed_short::hash_records(lanes, key, rows, out);
                return if done > 0 { done } else { scalar(out) };
            }
            let Some(rows) = rows_with_room(column, PAIR) else { return scalar(out) };
            mixed::hash_short(lanes, backend, key, column, &mut out[..rows]);
            rows
        }
        Kind::Medium => {
            // The last window of a row that ends so early would start before the values.
            let early = column.offsets()[1..].iter().take_while(|end| end.index() < PAIR).count();
            if early > 0 {
                return scalar(&mut out[..early]);
            }
            if let Some(rows) = one_width(lanes, column.slice(0, in_steps), Kind::Medium)
                && fixed_medium::hash(lanes, key, rows, &mut out[..in_steps])
            {
                return in_steps;
            }
            let Some(rows) = rows_with_room(column, medium::REACH) else { return scalar(out) };
            mixed::hash_medium(lanes, backend, key, column, &mut out[..rows]);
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

/// The rows and what follows them, if they have one width, which is of this kind and not 0.
fn one_width<const N: usize, L: Lanes<N>, O: Position>(
    lanes: L,
    column: Column<'_, O>,
    kind: Kind,
) -> Option<Strided<'_>> {
    let (offsets, width) = (column.offsets(), column.rows().next()?.len());
    let (rows, start) = (offsets.len() - 1, offsets[0].index());
    let is_fixed = width > 0
        && Kind::of(width) == kind
        && offsets[rows].index() - start == rows * width
        && lanes.with_features(
            #[inline(always)]
            || column.lens().fold(0, |differences, len| differences | len ^ width as u32) == 0,
        );
    is_fixed.then_some(Strided { bytes: &column.values()[start..], width, stride: width })
}
