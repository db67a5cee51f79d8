//! One batch of a foreign column or table, and the pieces into which it is cut.

use std::ops::Range;
use std::sync::Arc;

use arrow_array::ffi::FFI_ArrowArray;
use arrow_array::{ArrayRef, make_array};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::check;
use super::cost::Cost;
use super::error::{Flaw, guarded, invalid};
use super::foreign::{Foreign, Owner};
use super::schema::{Schema, Shape};
use super::types::Type;
use super::window::{self, Reader};

/// Some rows of a batch. They have not been checked yet, so that the thread which hashes them does.
#[derive(Clone, Debug)]
pub struct Piece {
    batch: Owner,
    pub rows: Range<usize>,
}

impl Piece {
    /// All the rows, and what they cost.
    pub fn whole(batch: FFI_ArrowArray, schema: &Schema) -> PyResult<(Self, Cost)> {
        let batch = Arc::new(batch);
        let rows = 0..Foreign::of(&batch).map_err(|flaw| invalid(schema.shape, flaw))?.len();
        let piece = Self { batch, rows };
        let costs = piece.map_columns(schema, Cost::of)?;
        let cost =
            costs.into_iter().reduce(|a, b| a + b).unwrap_or(Cost::of_cells(piece.rows.len()));
        Ok((piece, cost))
    }

    /// Takes away its first rows.
    pub fn split_off_front(&mut self, rows: usize) -> Self {
        let start = self.rows.start;
        self.rows.start += rows;
        Self { batch: self.batch.clone(), rows: start..start + rows }
    }

    /// Lends its columns, checked, to `visit`.
    pub fn visit<T>(
        &self,
        schema: &Schema,
        reader: &mut Reader,
        visit: impl FnOnce(&[ArrayRef]) -> PyResult<T>,
    ) -> PyResult<T> {
        let read =
            |array: Foreign<'_>, of: &Type, rows| reader.read(array, of, rows).map(make_array);
        let columns = guarded(schema.shape, || self.map_columns(schema, read))?;
        guarded(schema.shape, || visit(&columns)).or_else(|error| {
            for (index, column) in columns.iter().enumerate() {
                check::strings(&column.to_data(), self.rows.start)
                    .map_err(|cause| invalid(schema.label(index), cause))?;
            }
            Err(error)
        })
    }

    fn map_columns<T>(
        &self,
        schema: &Schema,
        mut map: impl FnMut(Foreign<'_>, &Type, Range<usize>) -> Result<T, Flaw>,
    ) -> PyResult<Vec<T>> {
        let refusal = |flaw| invalid(schema.shape, flaw);
        let batch = Foreign::of(&self.batch).map_err(refusal)?;
        if schema.shape == Shape::Column {
            return Ok(vec![map(batch, &schema.columns[0], self.rows.clone()).map_err(refusal)?]);
        }
        batch.check_table(schema.columns.len()).map_err(refusal)?;
        let places = batch.places(self.rows.clone()).map_err(refusal)?;
        if window::nulls(batch, places.clone())
            .map_err(refusal)?
            .is_some_and(|n| n.null_count() > 0)
        {
            return Err(PyValueError::new_err("table has rows that are null; use hash_array"));
        }
        let columns = schema.columns.iter().enumerate().map(|(index, of)| {
            let column = batch.child(index).and_then(|column| map(column, of, places.clone()));
            column.map_err(|flaw| invalid(schema.label(index), flaw))
        });
        columns.collect()
    }
}
