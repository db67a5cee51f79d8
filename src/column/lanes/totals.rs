//! Strings of mixed lengths that may lie anywhere. Scalar code, which reads nothing outside a string,
//! makes their totals group by group, and lanes close them.

use super::close;
use crate::backend::Backend;
use crate::backend::lanes::Lanes;
use crate::base::layout::{LONG_MIN, SHORT_MAX};
use crate::base::short::short_total;
use crate::column::order::{self, BATCH, Rows};
use crate::column::output::Output;
use crate::hash::scalar::medium_total_twice;
use crate::key::Key;

/// Under each subkey, the low words of a batch's totals, and the high words with their offset keys.
pub(super) struct Totals([[[u64; BATCH]; 2]; 2]);

impl Totals {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self([[[0; BATCH]; 2]; 2])
    }

    /// `out` holds whole steps.
    #[inline(never)]
    pub(super) fn hash<'r, const N: usize, L: Lanes<N>, H: Output>(
        &mut self,
        lanes: L,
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
        self.close(lanes, key, out);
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

    fn close<const N: usize, L: Lanes<N>, H: Output>(&self, lanes: L, key: &Key, out: &mut [H]) {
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
                                let [lows, highs] = &self.0[half];
                                let (lows, highs) = (lows.as_chunks().0, highs.as_chunks().0);
                                [lanes.load_words(&lows[vector]), lanes.load_words(&highs[vector])]
                            },
                        )
                    },
                );
            },
        );
    }
}
