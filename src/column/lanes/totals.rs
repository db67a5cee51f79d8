//! Strings of mixed lengths that may lie anywhere. Scalar code, which reads nothing outside a string,
//! makes their totals group by group, and lanes close them.

use super::close;
use crate::backend::Backend;
use crate::backend::lanes::{LaneJob, Lanes};
use crate::base::layout::{LONG_MIN, SHORT_MAX};
use crate::base::short::short_total;
use crate::column::order::{self, BATCH, Rows};
use crate::column::output::Output;
use crate::hash::scalar::{self, medium_total_twice};
use crate::key::Key;
use crate::key::subkey::Closing;

/// Under each subkey, the low words of a batch's totals, and the high words with their offset keys.
pub(super) struct Totals([[[u64; BATCH]; 2]; 2]);

impl Totals {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self([[[0; BATCH]; 2]; 2])
    }

    /// `out` holds whole steps.
    #[inline(never)]
    pub(super) fn hash<'r, H: Output>(
        &mut self,
        backend: Backend,
        key: &Key,
        batch: impl Rows<'r>,
        out: &mut [H],
    ) {
        let mut has_long = false;
        order::by_groups(
            batch,
            #[inline(always)]
            |index, row| self.set::<H>(key, index, row, &mut has_long),
        );
        backend.run_in_lanes(Close { totals: self, key, out });
        if has_long {
            for (hash, row) in
                out.iter_mut().zip(batch.rows()).filter(|(_, row)| row.len() >= LONG_MIN)
            {
                *hash = H::of(backend, key, row);
            }
        }
    }

    #[inline(always)]
    fn set<H: Output>(&mut self, key: &Key, index: usize, row: &[u8], has_long: &mut bool) {
        let totals = if row.len() <= SHORT_MAX {
            [short_total(row); 2]
        } else if row.len() < LONG_MIN {
            medium_total_twice(&key.subkeys, row)
        } else {
            return *has_long = true;
        };
        for (half, [low, high]) in totals.into_iter().enumerate().take(H::SUBKEYS) {
            self.0[half][0][index] = low;
            self.0[half][1][index] = high.wrapping_add(key.subkeys[half].offset(row.len()));
        }
    }
}

struct Close<'a, H> {
    totals: &'a Totals,
    key: &'a Key,
    out: &'a mut [H],
}

impl<H: Output> LaneJob for Close<'_, H> {
    type Output = ();

    fn in_lanes<const N: usize, L: Lanes<N>>(self, lanes: L) {
        let Self { totals, key, out } = self;
        lanes.with_features(
            #[inline(always)]
            move || {
                close::hashes(
                    lanes,
                    key,
                    out,
                    #[inline(always)]
                    |vector, _| {
                        H::per_subkey(
                            #[inline(always)]
                            |half| {
                                let [lows, highs] = &totals.0[half];
                                let (lows, highs) = (lows.as_chunks().0, highs.as_chunks().0);
                                [lanes.load_words(&lows[vector]), lanes.load_words(&highs[vector])]
                            },
                        )
                    },
                );
            },
        );
    }

    fn one_by_one(self) {
        for (row, hash) in self.out.iter_mut().enumerate() {
            *hash = H::from_words(H::per_subkey(|half| {
                let [lows, highs] = &self.totals.0[half];
                let closing = Closing { offset: 0, ..self.key.subkeys[half].closing(0) };
                scalar::close([lows[row], highs[row]], closing)
            }));
        }
    }
}
