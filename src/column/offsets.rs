//! Offsets in Arrow's layout, and their validation.

use super::error::ColumnError;
use super::order::Rows;
use crate::backend::Backend;
use crate::backend::vector::Call;

/// An offset, as the loops use it. Public only so that the sealed trait can name it.
pub trait Position: bytemuck::Pod + Ord + Into<i64> {
    /// The position of an offset that has been checked.
    fn index(self) -> usize;

    /// How far one checked offset is past another, capped at 2^32 - 1.
    fn distance(start: Self, end: Self) -> u32;
}

macro_rules! position {
    ($signed:ty, $unsigned:ty) => {
        impl Position for $signed {
            #[inline(always)]
            fn index(self) -> usize {
                self as $unsigned as usize
            }

            #[inline(always)]
            fn distance(start: Self, end: Self) -> u32 {
                u32::try_from((end - start) as $unsigned).unwrap_or(u32::MAX)
            }
        }
    };
}

position!(i32, u32);
position!(i64, u64);

/// Values with checked offsets: there is at least one, none decreases, and all lie in
/// `0..=values.len()`. Unchecked reads rely on that.
#[derive(Clone, Copy)]
pub(crate) struct Column<'a, O> {
    values: &'a [u8],
    offsets: &'a [O],
}

impl<'a, O: Position> Column<'a, O> {
    pub(crate) fn new(
        backend: Backend,
        values: &'a [u8],
        offsets: &'a [O],
    ) -> Result<Self, ColumnError> {
        let (Some(&first), Some(&last)) = (offsets.first(), offsets.last()) else {
            return Err(ColumnError::NoOffsets);
        };
        // With no early exit, the loop is vectorised.
        let decreases = backend.run(
            Call,
            #[inline(always)]
            || offsets.iter().zip(&offsets[1..]).fold(0u32, |any, (a, b)| any | u32::from(a > b)),
        );
        if decreases != 0 || first.into() < 0 || last.into() as u64 > values.len() as u64 {
            find_fault(offsets, values.len())?;
        }
        Ok(Self { values, offsets })
    }

    #[inline(always)]
    pub(crate) fn values(self) -> &'a [u8] {
        self.values
    }

    #[inline(always)]
    pub(crate) fn offsets(self) -> &'a [O] {
        self.offsets
    }

    /// The rows' lengths, capped at 2^32 - 1.
    #[inline(always)]
    pub(crate) fn lens(self) -> impl Iterator<Item = u32> {
        self.offsets.iter().zip(&self.offsets[1..]).map(|(&start, &end)| O::distance(start, end))
    }
}

impl<'a, O: Position> Rows<'a> for Column<'a, O> {
    #[inline(always)]
    fn rows(self) -> impl Iterator<Item = &'a [u8]> {
        // SAFETY: these are two checked offsets, in order.
        let row = move |ends: &[O]| unsafe {
            self.values.get_unchecked(ends[0].index()..ends[1].index())
        };
        self.offsets.windows(2).map(row)
    }

    #[inline(always)]
    fn row(self, row: usize) -> &'a [u8] {
        self.slice(row, 1).rows().next().expect("two offsets make a row")
    }

    #[inline(always)]
    fn slice(self, first: usize, rows: usize) -> Self {
        Self { values: self.values, offsets: &self.offsets[first..][..=rows] }
    }
}

/// Finds the first offset that is negative, below the one before it, or past the end.
#[cold]
fn find_fault<O: Position>(offsets: &[O], values_len: usize) -> Result<(), ColumnError> {
    let mut start = 0;
    for (index, &offset) in offsets.iter().enumerate() {
        let (row, offset) = (index.saturating_sub(1), offset.into());
        if offset < 0 {
            return Err(ColumnError::NegativeOffset { row, offset });
        } else if offset < start {
            return Err(ColumnError::DecreasingOffsets { row, start, end: offset });
        } else if offset as u64 > values_len as u64 {
            return Err(ColumnError::OffsetPastEnd { row, offset, values_len });
        }
        start = offset;
    }
    Ok(())
}
