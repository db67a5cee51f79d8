//! Sends rows to a back end's lanes or, if it has none, through the scalar loop.

use super::lanes::batch::{Kind, MIN_ROWS, STEP};
use super::lanes::{fixed_medium, fixed_short, packed, scattered};
use super::offsets::{Column, Position};
use super::one_by_one::one_by_one;
use super::order::Rows as _;
use super::output::Output;
use super::strided::Strided;
use crate::backend::Backend;
use crate::backend::lanes::{LaneJob, Lanes};
use crate::key::Key;

/// `out` has a place for each row.
pub(crate) struct Route<'a, Rows, H = u64> {
    pub(crate) backend: Backend,
    pub(crate) key: &'a Key,
    pub(crate) rows: Rows,
    pub(crate) out: &'a mut [H],
}

impl<Rows, H> Route<'_, Rows, H>
where
    Self: LaneJob<Output = ()>,
{
    pub(crate) fn run(self) {
        if self.out.len() >= MIN_ROWS { self.backend.run_in_lanes(self) } else { self.one_by_one() }
    }
}

impl<O: Position, H: Output> LaneJob for Route<'_, Column<'_, O>, H> {
    type Output = ();

    const SUITS_HALF_WIDTH: bool = true;

    fn in_lanes<const N: usize, L: Lanes<N>>(self, lanes: L) {
        packed::hash_column(lanes, self.backend, self.key, self.rows, self.out);
    }

    fn one_by_one(self) {
        one_by_one(self.backend, self.key, self.rows, self.out);
    }
}

impl<S: AsRef<[u8]>, H: Output> LaneJob for Route<'_, &[S], H> {
    type Output = ();

    fn in_lanes<const N: usize, L: Lanes<N>>(self, lanes: L) {
        scattered::hash_batch(lanes, self.backend, self.key, self.rows, self.out);
    }

    fn one_by_one(self) {
        one_by_one(self.backend, self.key, self.rows, self.out);
    }
}

/// `out` has a place for each row.
pub(super) fn one_width(backend: Backend, key: &Key, rows: Strided<'_>, out: &mut [u64]) {
    match Kind::of(rows.width) {
        Kind::Short => Route { backend, key, rows: Short(rows), out }.run(),
        Kind::Medium => Route { backend, key, rows: Medium(rows), out }.run(),
        Kind::Long => one_by_one(backend, key, rows, out),
    }
}

struct Short<'a>(Strided<'a>);

impl LaneJob for Route<'_, Short<'_>> {
    type Output = ();

    const SUITS_HALF_WIDTH: bool = true;

    fn in_lanes<const N: usize, L: Lanes<N>>(self, lanes: L) {
        let Self { backend, key, rows: Short(rows), out } = self;
        let done = if rows.stride == 1 {
            fixed_short::hash_windows(lanes, key, rows, out)
        } else {
            fixed_short::hash_records(lanes, key, rows, out)
        };
        one_by_one(backend, key, rows.slice(done, out.len() - done), &mut out[done..]);
    }

    fn one_by_one(self) {
        one_by_one(self.backend, self.key, self.rows.0, self.out);
    }
}

struct Medium<'a>(Strided<'a>);

impl LaneJob for Route<'_, Medium<'_>> {
    type Output = ();

    fn in_lanes<const N: usize, L: Lanes<N>>(self, lanes: L) {
        let Self { backend, key, rows: Medium(rows), out } = self;
        let (steps, rest) = out.split_at_mut(out.len() / STEP * STEP);
        fixed_medium::hash(lanes, key, rows, steps);
        one_by_one(backend, key, rows.slice(steps.len(), rest.len()), rest);
    }

    fn one_by_one(self) {
        one_by_one(self.backend, self.key, self.rows.0, self.out);
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;
    use crate::backend::stand_in::Way;
    use crate::base::splitmix::mix;

    static KEY: Key = Key::from_seed(3);
    const ROWS: usize = 301;

    fn bytes() -> Vec<u8> {
        (0..ROWS as u64 * 300).map(|at| mix(at) as u8).collect()
    }

    fn check<Rows, H: Output + PartialEq>(rows: impl Fn() -> Rows, strings: &[&[u8]])
    where
        for<'a> Route<'a, Rows, H>: LaneJob<Output = ()>,
    {
        let backend = Backend::active();
        let expected: Vec<H> = strings.iter().map(|row| H::of(backend, &KEY, row)).collect();
        for way in Way::all() {
            let mut out = std::vec![H::zeroed(); strings.len()];
            way.run(Route { backend, key: &KEY, rows: rows(), out: &mut out });
            assert!(out == expected, "{way:?}: the first row has {} bytes", strings[0].len());
        }
    }

    #[test]
    fn rows_of_one_width_in_every_number_of_lanes() {
        let bytes = bytes();
        for width in (1..=66).chain([255]) {
            for stride in [1, width] {
                let rows = Strided { bytes: &bytes, width, stride }.slice(0, ROWS);
                let strings: Vec<_> = rows.rows().collect();
                match Kind::of(width) {
                    Kind::Short => check::<_, u64>(|| Short(rows), &strings),
                    _ => check::<_, u64>(|| Medium(rows), &strings),
                }
            }
        }
    }

    #[test]
    fn columns_and_batches_in_every_number_of_lanes() {
        let bytes = bytes();
        for (shortest, choices) in
            [(0, 19), (8, 1), (24, 1), (36, 1), (64, 1), (99, 1), (0, 99), (0, 300)]
        {
            let mut offsets = std::vec![0];
            for row in 0..ROWS {
                offsets.push(offsets[row] + shortest + (mix(row as u64) % choices) as i32);
            }
            let column = Column::new(Backend::active(), &bytes, &offsets).unwrap();
            let strings: Vec<_> = column.rows().collect();
            check::<_, u64>(|| column, &strings);
            check::<_, u128>(|| column, &strings);
            check::<_, u64>(|| &strings[..], &strings);
            check::<_, u128>(|| &strings[..], &strings);
        }
    }
}
