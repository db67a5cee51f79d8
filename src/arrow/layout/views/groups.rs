//! The totals of views of mixed lengths. Lanes sort the rows into groups, by how many pairs they have,
//! and scalar code takes one group after another, so that no branch on a length is mispredicted.

use super::buffers::Buffers;
use super::vectors::{inline_totals, longer_than};
use super::view::{INLINE_MAX, buffer_of, len_of, reach, string_of};
use crate::arrow::marks::{self, MARKED};
use crate::backend::lanes::{Lanes, OffsetKeys};
use crate::base::layout::{LONG_MIN, PAIR, Pair, SHORT_MAX};
use crate::base::prefetch::prefetch;
use crate::base::short::short_total;
use crate::column::lanes::medium::PREFETCH_DISTANCE;
use crate::hash::scalar::medium_total;
use crate::key::subkey::Subkey;

/// The length at which each group ends, but for the last.
pub(super) const ENDS: [usize; 5] = [INLINE_MAX, PAIR, 2 * PAIR, 3 * PAIR, 4 * PAIR];

/// The low words of some rows' totals, and their high words with the offset keys added.
pub(super) type Totals = [[u64; MARKED]; 2];

/// As many views as one word can mark, in whole vectors.
pub(super) struct Groups<'a> {
    pub(super) key: &'a Subkey,
    /// There is one to spare, after those of the rows.
    pub(super) views: &'a [u128],
    pub(super) buffers: &'a Buffers<'a>,
    pub(super) totals: &'a mut Totals,
}

impl Groups<'_> {
    /// Makes the totals, and marks the long strings, which get none. With `offset_keys`, lanes make
    /// those of the inline strings.
    pub(super) fn totals<const N: usize, L: Lanes<N>>(
        mut self,
        lanes: L,
        offset_keys: Option<&OffsetKeys>,
    ) -> u64 {
        let over = lanes.with_features(
            #[inline(always)]
            || {
                if let Some(offset_keys) = offset_keys {
                    self.of_inline(lanes, offset_keys);
                }
                longer_than(lanes, self.views, ENDS)
            },
        );
        let mut left = over[4];
        if offset_keys.is_none() {
            left |= !over[0] & u64::MAX >> (MARKED + 1 - self.views.len());
        }
        left |= self.group::<0, N, L>(lanes, over[0] ^ over[1]);
        left |= self.group::<1, N, L>(lanes, over[1] ^ over[2]);
        left |= self.group::<2, N, L>(lanes, over[2] ^ over[3]);
        left |= self.group::<3, N, L>(lanes, over[3] ^ over[4]);
        self.any(left)
    }

    #[inline(always)]
    fn of_inline<const N: usize, L: Lanes<N>>(&mut self, lanes: L, offset_keys: &OffsetKeys) {
        let [lows, highs] = self.totals.each_mut().map(|words| words.as_chunks_mut().0);
        for ((low, high), views) in
            lows.iter_mut().zip(highs).zip(self.views.windows(N + 1).step_by(N))
        {
            let totals = inline_totals(lanes, views, offset_keys);
            lanes.store_words(totals[0], low);
            lanes.store_words(totals[1], high);
        }
    }

    /// Marks the views whose buffers are not listed. The loop makes no call, and has a function to
    /// itself, so that all it needs stays in registers.
    #[inline(always)]
    fn group<const PAIRS: usize, const N: usize, L: Lanes<N>>(
        &mut self,
        lanes: L,
        marked: u64,
    ) -> u64 {
        if marked == 0 {
            return 0;
        }
        let Self { key, views, buffers, totals: &mut ref mut totals } = *self;
        lanes.with_features(
            #[inline(always)]
            move || {
                let (listed, mut left) = (buffers.listed(), 0);
                marks::each(
                    &[marked],
                    #[inline(always)]
                    |row| {
                        let (view, len) = (&views[row], len_of(&views[row]));
                        assert!(ENDS[PAIRS] < len && len <= ENDS[PAIRS + 1]);
                        let Some(string) = reach(view, listed(buffer_of(view)), len) else {
                            return left |= 1 << row;
                        };
                        prefetch(string, PREFETCH_DISTANCE);
                        [totals[0][row], totals[1][row]] = total(key, string);
                    },
                );
                left
            },
        )
    }

    /// Marks the long strings.
    fn any(self, marked: u64) -> u64 {
        let mut long = 0;
        marks::each(&[marked], |row| match string_of(&self.views[row], self.buffers) {
            string if string.len() >= LONG_MIN => long |= 1 << row,
            string => [self.totals[0][row], self.totals[1][row]] = total(self.key, string),
        });
        long
    }
}

#[inline(always)]
fn total(key: &Subkey, string: &[u8]) -> Pair {
    let [low, high] = if string.len() <= SHORT_MAX {
        short_total(string)
    } else {
        medium_total(key.pairs(), string)
    };
    [low, high.wrapping_add(key.offset(string.len()))]
}
