//! Strings that lie end to end.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use arrow_array::types::ByteArrayType;
use arrow_array::{Array, FixedSizeBinaryArray, GenericByteArray};

use crate::arrow::cells::{Cell, Fill, Layout, TILE};
use crate::arrow::nulls::Nulls;
use crate::backend::Backend;
use crate::base::layout::LONG_MIN;
use crate::cell::leaf::Leaf;
use crate::column::error::ColumnError;
use crate::column::offsets::{Column, Position};
use crate::column::order::Rows;
use crate::column::route::Route;
use crate::key::Key;

pub(super) struct Strings<'a, O> {
    values: &'a [u8],
    offsets: &'a [O],
    nulls: Nulls<'a>,
}

impl<'a, O> Strings<'a, O> {
    pub(super) fn of<T: ByteArrayType<Offset = O>>(array: &'a GenericByteArray<T>) -> Self {
        Self { values: array.value_data(), offsets: array.value_offsets(), nulls: Nulls::of(array) }
    }
}

impl<O: Position> Layout for Strings<'_, O> {
    fn cell(&self, row: usize) -> Cell<'_> {
        let (start, end) = (self.offsets[row].index(), self.offsets[row + 1].index());
        Cell::Leaf(Leaf::String(&self.values[start..end]))
    }

    fn in_bulk<'a>(
        &'a self,
        key: &'a Key,
        rows: Range<usize>,
    ) -> Result<Option<Fill<'a>>, ColumnError> {
        let backend = Backend::active();
        let column = Column::new(backend, self.values, &self.offsets[rows.start..=rows.end])?;
        Ok(Some(Box::new(move |first, out| {
            let tile = column.slice(first - rows.start, out.len());
            let bytes = tile.offsets()[out.len()].index() - tile.offsets()[0].index();
            // Short strings under nulls cost less to hash and overwrite than to step around.
            if self.nulls.any() && bytes >= LONG_MIN * out.len() {
                for ((row, hash), string) in (first..).zip(out).zip(tile.rows()) {
                    if !self.nulls.has(row) {
                        *hash = key.hash64(string);
                    }
                }
            } else {
                Route { backend, key, rows: tile, out }.run();
            }
        })))
    }

    fn string_bytes(&self) -> Option<u64> {
        let (&first, &last) = (self.offsets.first()?, self.offsets.last()?);
        Some(first.into().abs_diff(last.into()))
    }
}

pub(super) struct FixedSize<'a>(pub(super) &'a FixedSizeBinaryArray);

impl Layout for FixedSize<'_> {
    fn cell(&self, row: usize) -> Cell<'_> {
        Cell::Leaf(Leaf::String(self.0.value(row)))
    }

    fn in_bulk<'a>(
        &'a self,
        key: &'a Key,
        rows: Range<usize>,
    ) -> Result<Option<Fill<'a>>, ColumnError> {
        let (backend, width) = (Backend::active(), self.0.value_size());
        if width >= LONG_MIN {
            return Ok(Some(Box::new(move |first, out| {
                for (row, hash) in (first..).zip(out).filter(|(row, _)| self.0.is_valid(*row)) {
                    *hash = key.hash64(self.0.value(row));
                }
            })));
        }
        let offsets: Vec<i32> =
            (0..=rows.len().min(TILE)).map(|row| (row * width) as i32).collect();
        Ok(Some(Box::new(move |first, out| {
            let values = &self.0.value_data()[first * width..];
            backend
                .hash_column(key, values, &offsets[..=out.len()], out)
                .expect("the rows lie within the values");
        })))
    }

    fn string_bytes(&self) -> Option<u64> {
        Some(self.0.len() as u64 * self.0.value_size() as u64)
    }
}
