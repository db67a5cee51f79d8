//! Sends rows to a back end's lanes or, if it has none, through the scalar loop.

use super::lanes::batch::MIN_ROWS;
use super::lanes::{packed, scattered};
use super::offsets::{Column, Position};
use super::one_by_one::one_by_one;
use crate::backend::Backend;
use crate::backend::lanes::{LaneJob, Lanes};
use crate::key::Key;

/// `out` has a place for each row.
pub(crate) struct Route<'a, Rows> {
    pub(crate) backend: Backend,
    pub(crate) key: &'a Key,
    pub(crate) rows: Rows,
    pub(crate) out: &'a mut [u64],
}

impl<Rows> Route<'_, Rows>
where
    Self: LaneJob<Output = ()>,
{
    pub(crate) fn run(self) {
        if self.out.len() >= MIN_ROWS { self.backend.run_in_lanes(self) } else { self.one_by_one() }
    }
}

impl<O: Position> LaneJob for Route<'_, Column<'_, O>> {
    type Output = ();

    const MOST_LANES: usize = 8;
    const SUITS_HALF_WIDTH: bool = true;

    fn in_lanes<const N: usize, L: Lanes<N>>(self, lanes: L) {
        packed::hash_column(lanes, self.backend, self.key, self.rows, self.out);
    }

    fn one_by_one(self) {
        one_by_one(self.backend, self.key, self.rows, self.out);
    }
}

impl<S: AsRef<[u8]>> LaneJob for Route<'_, &[S]> {
    type Output = ();

    const MOST_LANES: usize = 8;

    fn in_lanes<const N: usize, L: Lanes<N>>(self, lanes: L) {
        scattered::hash_batch(lanes, self.backend, self.key, self.rows, self.out);
    }

    fn one_by_one(self) {
        one_by_one(self.backend, self.key, self.rows, self.out);
    }
}
