//! The order in which scalar code takes a batch of rows. Its branches go by a row's length, so rows
//! of mixed lengths go faster in groups.

use crate::base::layout::{CACHE_LINE, LONG_MIN, PAIR};
use crate::base::prefetch::prefetch;

/// The most rows in a batch. Their bytes should fit the first-level cache.
pub(crate) const BATCH: usize = 256;
/// Fewer rows do not repay the grouping.
const FEWEST_GROUPED: usize = 128;
/// Rows are grouped by how many pairs they have. The last group has the empty and the long.
const GROUPS: usize = LONG_MIN / PAIR + 1;

/// Rows that can be read in order, or in any other.
pub(crate) trait Rows<'r>: Copy {
    fn row(self, row: usize) -> &'r [u8];

    fn rows(self) -> impl Iterator<Item = &'r [u8]>;

    /// The `rows` rows from `first` on.
    fn slice(self, first: usize, rows: usize) -> Self;
}

impl<'r, S: AsRef<[u8]>> Rows<'r> for &'r [S] {
    #[inline(always)]
    fn row(self, row: usize) -> &'r [u8] {
        self[row].as_ref()
    }

    #[inline(always)]
    fn rows(self) -> impl Iterator<Item = &'r [u8]> {
        self.iter().map(S::as_ref)
    }

    #[inline(always)]
    fn slice(self, first: usize, rows: usize) -> Self {
        &self[first..][..rows]
    }
}

#[inline(always)]
fn group_of(row: &[u8]) -> usize {
    (row.len().wrapping_sub(1) / PAIR).min(GROUPS - 1)
}

/// Whether, to judge by the first of `count` rows, branches on their lengths would often be
/// mispredicted, and the rows are short enough for the grouping to fetch them ahead.
#[inline(always)]
pub(super) fn needs_grouping<'r>(batch: impl Rows<'r>, count: usize) -> bool {
    const SAMPLE: usize = 12;
    let jumps = |&row: &usize| group_of(batch.row(row)) != group_of(batch.row(row + 1));
    let is_wide = |&row: &usize| batch.row(row).len() > 2 * CACHE_LINE;
    count >= FEWEST_GROUPED
        && (0..SAMPLE).filter(jumps).count() > SAMPLE / 3
        && (0..SAMPLE).filter(is_wide).count() <= SAMPLE / 3
}

/// Visits every row of a batch with its index, one group after another.
#[inline(always)]
pub(super) fn by_groups<'r>(batch: impl Rows<'r>, mut visit: impl FnMut(usize, &'r [u8])) {
    // Each group is a linked list, which is built with no chain of dependent steps.
    let (mut last, mut earlier) = ([u32::MAX; GROUPS], [0; BATCH]);
    for ((index, earlier), row) in (0..).zip(&mut earlier).zip(batch.rows()) {
        *earlier = core::mem::replace(&mut last[group_of(row)], index);
        prefetch(row, 0);
        prefetch(row, CACHE_LINE);
    }
    for &last in &last {
        let mut index = last as usize;
        while index < BATCH {
            visit(index, batch.row(index));
            index = earlier[index] as usize;
        }
    }
}
