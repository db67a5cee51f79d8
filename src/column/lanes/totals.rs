//! Strings of mixed lengths that may lie anywhere. Scalar code, which reads nothing outside a string,
//! makes their totals group by group, and lanes close them.

use super::close;
use crate::backend::Backend;
use crate::backend::lanes::{LaneJob, Lanes};
use crate::base::layout::{LONG_MIN, SHORT_MAX};
use crate::base::short::short_total;
use crate::column::order::{self, BATCH, Rows};
use crate::hash::scalar::{self, medium_total};
use crate::key::Key;
use crate::key::subkey::{Closing, Subkey};

/// Those of a batch, with their offset keys added.
pub(super) struct Totals {
    lows: [u64; BATCH],
    highs: [u64; BATCH],
}

impl Totals {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { lows: [0; BATCH], highs: [0; BATCH] }
    }

    /// `out` holds whole vectors.
    #[inline(never)]
    pub(super) fn hash<'r>(
        &mut self,
        backend: Backend,
        key: &Key,
        batch: impl Rows<'r>,
        out: &mut [u64],
    ) {
        let (subkey, mut has_long) = (&key.subkeys[0], false);
        order::by_groups(
            batch,
            #[inline(always)]
            |index, row| self.set(subkey, index, row, &mut has_long),
        );
        self.close(backend, subkey, out);
        if has_long {
            for (hash, row) in
                out.iter_mut().zip(batch.rows()).filter(|(_, row)| row.len() >= LONG_MIN)
            {
                *hash = backend.hash64(key, row);
            }
        }
    }

    #[inline(always)]
    fn set(&mut self, key: &Subkey, index: usize, row: &[u8], has_long: &mut bool) {
        let [low, high] = if row.len() <= SHORT_MAX {
            short_total(row)
        } else if row.len() < LONG_MIN {
            medium_total(key.pairs(), row)
        } else {
            return *has_long = true;
        };
        (self.lows[index], self.highs[index]) = (low, high.wrapping_add(key.offset(row.len())));
    }

    /// Not generic, so that it is compiled once, in this crate.
    fn close(&self, backend: Backend, key: &Subkey, out: &mut [u64]) {
        backend.run_in_lanes(Close { totals: self, key, out });
    }
}

struct Close<'a> {
    totals: &'a Totals,
    key: &'a Subkey,
    out: &'a mut [u64],
}

impl LaneJob for Close<'_> {
    type Output = ();

    fn in_lanes<const N: usize, L: Lanes<N>>(self, lanes: L) {
        let Self { totals: Totals { lows, highs }, key, out } = self;
        let (lows, highs) = (lows.as_chunks().0, highs.as_chunks().0);
        lanes.with_features(
            #[inline(always)]
            move || {
                close::each(
                    lanes,
                    key,
                    out,
                    #[inline(always)]
                    |vector, _| [lanes.load_words(&lows[vector]), lanes.load_words(&highs[vector])],
                );
            },
        );
    }

    fn one_by_one(self) {
        let closing = Closing { offset: 0, ..self.key.closing(0) };
        for (row, hash) in self.out.iter_mut().enumerate() {
            *hash = scalar::close([self.totals.lows[row], self.totals.highs[row]], closing);
        }
    }
}
