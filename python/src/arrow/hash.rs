//! The hashes of cells and rows.

use std::num::NonZeroUsize;
use std::sync::Arc;

use arrow_array::{UInt32Array, UInt64Array};
use pyo3::prelude::*;

use super::export::ArrowArray;
use super::rows;
use super::schema::Shape;
use super::source::Source;
use crate::argument::Count;
use crate::key::Key;

/// The hash of each value of an Arrow array or stream, which is expected to have this many rows.
#[pyfunction]
#[pyo3(signature = (key, column, threads = None, rows = 0))]
pub fn hash_column(
    key: &Key,
    column: &Bound<'_, PyAny>,
    threads: Option<NonZeroUsize>,
    rows: usize,
) -> PyResult<ArrowArray> {
    hash(key, column, Shape::Column, None, threads, rows)
}

/// The hash of each row of an Arrow table or stream, or with a count its bucket.
#[pyfunction]
#[pyo3(signature = (key, table, count, threads = None, rows = 0))]
pub fn hash_table(
    key: &Key,
    table: &Bound<'_, PyAny>,
    count: Option<Count>,
    threads: Option<NonZeroUsize>,
    rows: usize,
) -> PyResult<ArrowArray> {
    hash(key, table, Shape::Table, count, threads, rows)
}

fn hash(
    Key(key): &Key,
    object: &Bound<'_, PyAny>,
    shape: Shape,
    count: Option<Count>,
    threads: Option<NonZeroUsize>,
    rows: usize,
) -> PyResult<ArrowArray> {
    Source::open(object, shape)?.read(object.py(), |schema, batches| {
        schema.require_a_column()?;
        let refusal = |error| schema.refusal(&error);
        Ok(ArrowArray(match count {
            None => Arc::new(UInt64Array::from(rows::map(
                schema,
                batches,
                threads,
                rows,
                |columns, out| widehash::arrow::hash_rows(key, columns, out).map_err(refusal),
            )?)),
            Some(Count(count)) => Arc::new(UInt32Array::from(rows::map(
                schema,
                batches,
                threads,
                rows,
                |columns, out| {
                    widehash::arrow::bucket_rows(key, columns, count, out).map_err(refusal)
                },
            )?)),
        }))
    })
}
