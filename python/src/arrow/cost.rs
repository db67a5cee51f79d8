//! Estimates the work in a foreign array, without reading all of it.

use std::ops::{Add, Range};

use arrow_array::OffsetSizeTrait;
use arrow_schema::{DataType, UnionMode};

use super::error::Flaw;
use super::foreign::Foreign;
use super::types::{Storage, Type};

/// A cell takes about as long to hash as this many bytes.
const CELL: usize = 64;
/// How many views, of strings or of lists, stand for all.
const SAMPLES: usize = 16;
/// So many rows hide the cost of taking up one of the views' buffers.
const ROWS_A_BUFFER: usize = 256;
/// Each piece may hash a dictionary's entries again, so its rows must cost this many times more.
const ROWS_OVER_ENTRIES: usize = 16;

#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    /// About how many bytes would take as long to hash.
    pub bytes: usize,
    /// A piece of fewer rows would spend much of its time on what all the pieces share.
    pub least_rows: usize,
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            bytes: self.bytes.saturating_add(other.bytes),
            least_rows: self.least_rows.max(other.least_rows),
        }
    }
}

impl Cost {
    pub fn of(array: Foreign<'_>, of: &Type, rows: Range<usize>) -> Result<Self, Flaw> {
        use DataType::*;
        array.check(of)?;
        let places = array.places(rows)?;
        let cells = Self::of_cells(places.len());
        if places.is_empty() {
            return Ok(cells);
        }
        let children = |rows: Range<usize>| {
            let mut children = of.inner.iter().enumerate();
            children.try_fold(Self::default(), |sum, (i, of)| {
                Ok(sum + Self::of(array.child(i)?, of, rows.clone())?)
            })
        };
        let rest = match of.data_type() {
            Binary => Self::of_bytes(span::<i32>(array, places)?.len()),
            LargeBinary => Self::of_bytes(span::<i64>(array, places)?.len()),
            BinaryView => Self::of_views(array, places)?,
            FixedSizeBinary(width) => Self::of_bytes(places.len().saturating_mul(*width as usize)),
            List(_) | Map(..) => children(span::<i32>(array, places)?)?,
            LargeList(_) => children(span::<i64>(array, places)?)?,
            FixedSizeList(_, size) => children(array.child_rows(&places, *size as usize))?,
            ListView(_) => Self::of_list_views::<i32>(array, of, places)?,
            LargeListView(_) => Self::of_list_views::<i64>(array, of, places)?,
            Struct(_) | Union(_, UnionMode::Sparse) => children(array.child_rows(&places, 1))?,
            _ => Self::of_shared(array, of, places.len())?,
        };
        Ok(cells + rest)
    }

    pub fn of_cells(cells: usize) -> Self {
        Self::of_bytes(cells.saturating_mul(CELL))
    }

    fn of_bytes(bytes: usize) -> Self {
        Self { bytes, least_rows: 0 }
    }

    fn of_views(array: Foreign<'_>, places: Range<usize>) -> Result<Self, Flaw> {
        let (step, inline) = (places.len().div_ceil(SAMPLES), Self::of_cells(places.len()).bytes);
        let mut bytes = 0usize;
        for place in places.step_by(step) {
            // SAFETY: the buffer has a view for each place.
            let view = unsafe { array.number::<u128>(1, place)? };
            bytes = bytes.saturating_add((view as u32 as usize).saturating_mul(step));
        }
        let least_rows = array.buffer_count().saturating_mul(ROWS_A_BUFFER);
        let sizes = array.buffer_count() - 1;
        let mut stored = inline;
        for buffer in 2..sizes {
            if stored >= bytes {
                break;
            }
            // SAFETY: the last buffer has the size of each that lies between it and the views.
            stored =
                stored.saturating_add(unsafe { array.number::<i64>(sizes, buffer - 2)? } as usize);
        }
        // Views that share a long string hash it once in each piece.
        let is_shared = bytes / 2 > stored;
        Ok(if is_shared {
            Self { bytes: stored, least_rows: usize::MAX }
        } else {
            Self { bytes, least_rows }
        })
    }

    fn of_list_views<O: OffsetSizeTrait>(
        array: Foreign<'_>,
        of: &Type,
        places: Range<usize>,
    ) -> Result<Self, Flaw> {
        let (step, items) = (places.len().div_ceil(SAMPLES), array.child(0)?);
        places.step_by(step).try_fold(Self::default(), |sum, place| {
            // SAFETY: the buffers have a start and a size for each place.
            let [start, size] = [1, 2].map(|buffer| unsafe { array.number::<O>(buffer, place) });
            let (start, size) = (start?.as_usize(), size?.as_usize());
            let list = Self::of(items, &of.inner[0], start..start.saturating_add(size))?;
            Ok(sum + Self::of_bytes(list.bytes.saturating_mul(step)))
        })
    }

    /// Takes each row to name one value of each child.
    fn of_shared(array: Foreign<'_>, of: &Type, rows: usize) -> Result<Self, Flaw> {
        let of_entries = |cost: Self| Self {
            least_rows: (cost.bytes / CELL).saturating_mul(ROWS_OVER_ENTRIES),
            ..cost
        };
        if let Storage::Codes(entries) = &of.storage {
            return Ok(of_entries(
                Self::of_bytes(entries.get_buffer_memory_size()) + Self::of_cells(entries.len()),
            ));
        }
        let cost = of.inner.iter().enumerate().try_fold(Self::default(), |sum, (i, inner)| {
            let child = array.inner(of, i)?;
            Ok(sum + Self::of(child, inner, 0..child.len().min(rows))?)
        })?;
        Ok(if matches!(of.data_type(), DataType::Dictionary(..)) { of_entries(cost) } else { cost })
    }
}

/// From the first of the places' offsets to the last. The type has offsets of this width.
fn span<O: OffsetSizeTrait>(
    array: Foreign<'_>,
    places: Range<usize>,
) -> Result<Range<usize>, Flaw> {
    // SAFETY: the buffer has an offset for each place, and one more.
    let offset =
        |place| unsafe { array.number::<O>(1, place) }?.to_usize().ok_or("an offset is negative");
    Ok(offset(places.start)?..offset(places.end)?)
}
