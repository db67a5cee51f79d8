//! Sets of rows, as bits. Lanes mark the rows that they leave, and scalar code visits those.

use crate::column::order::BATCH;

/// How many rows one word marks.
pub(super) const MARKED: usize = u64::BITS as usize;

/// Marks the rows of a batch that the lanes have left.
pub(super) type Strays = [u64; BATCH / MARKED];

/// The bit of each row, as a table that vectors can load.
pub(super) const BITS: &[u64; MARKED] = &{
    let (mut bits, mut row) = ([0; MARKED], 0);
    while row < MARKED {
        bits[row] = 1 << row;
        row += 1;
    }
    bits
};

/// Visits the marked rows, in order.
#[inline(always)]
pub(super) fn each(marks: &[u64], mut visit: impl FnMut(usize)) {
    for (index, &(mut word)) in marks.iter().enumerate() {
        while word != 0 {
            visit(index * MARKED + word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
}
