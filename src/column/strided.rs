//! Rows of one width that start at equal steps: records, and windows.

use super::error::{ColumnError, check_output};
use super::order::Rows;
use crate::backend::lanes::per_lane;

/// Row `i` is the `width` bytes from `i * stride` on. The stride is from 1 to the width.
#[derive(Clone, Copy)]
pub(crate) struct Strided<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) width: usize,
    pub(super) stride: usize,
}

impl<'a> Strided<'a> {
    /// Rows that lie end to end, one for each place in `out`.
    pub(super) fn records(
        values: &'a [u8],
        width: usize,
        out: &[u64],
    ) -> Result<Self, ColumnError> {
        let rows = values.len().checked_div(width).ok_or(ColumnError::ZeroWidth)?;
        if rows * width != values.len() {
            return Err(ColumnError::PartialRow { values_len: values.len(), width });
        }
        check_output(rows, out)?;
        Ok(Self { bytes: values, width, stride: width })
    }

    /// A row at every byte, one for each place in `out`.
    pub(super) fn windows(data: &'a [u8], width: usize, out: &[u64]) -> Result<Self, ColumnError> {
        let overlap = width.checked_sub(1).ok_or(ColumnError::ZeroWidth)?;
        check_output(data.len().saturating_sub(overlap), out)?;
        Ok(Self { bytes: data, width, stride: 1 })
    }

    /// The `N` rows from `index * N` on, if there are so many.
    #[inline(always)]
    pub(super) fn vector<const N: usize>(self, index: usize) -> Option<[&'a [u8]; N]> {
        let Self { bytes, width, stride } = self;
        let len = stride.saturating_mul(N - 1).saturating_add(width);
        let bytes = bytes.get(index * N * stride..)?.get(..len)?;
        // SAFETY: `bytes` holds `N` rows, and `lane` is below `N`.
        Some(per_lane(|lane| unsafe {
            bytes.get_unchecked(lane * stride..).get_unchecked(..width)
        }))
    }
}

impl<'a> Rows<'a> for Strided<'a> {
    #[inline(always)]
    fn row(self, row: usize) -> &'a [u8] {
        &self.bytes[row * self.stride..][..self.width]
    }

    #[inline(always)]
    fn rows(self) -> impl Iterator<Item = &'a [u8]> {
        let Self { bytes, width, stride } = self;
        let count = bytes.len().checked_sub(width).map_or(0, |spare| spare / stride + 1);
        // SAFETY: each of these rows starts at least `width` bytes before the end.
        (0..count)
            .map(move |row| unsafe { bytes.get_unchecked(row * stride..).get_unchecked(..width) })
    }

    #[inline(always)]
    fn slice(self, first: usize, rows: usize) -> Self {
        let len = rows.checked_sub(1).map_or(0, |steps| steps * self.stride + self.width);
        Self { bytes: &self.bytes[first * self.stride..][..len], ..self }
    }
}
