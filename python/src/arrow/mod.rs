//! Columns and tables, which come and go by Arrow's PyCapsule interface.

mod check;
mod export;
mod header;
mod import;
mod output;
mod plain;
mod schema;

use std::fmt::Display;
use std::sync::Arc;

use arrow_array::{ArrayRef, UInt32Array, UInt64Array};
use arrow_buffer::ArrowNativeType;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use widehash::arrow::Error;

use crate::argument::Count;
use crate::key::Key;
pub use export::ArrowArray;
use import::Source;
pub use import::silence_panics;
pub use plain::plain_array;
use schema::{Schema, Shape};

/// The hash of each value of an Arrow array or stream.
#[pyfunction]
pub fn hash_column(key: &Key, column: &Bound<'_, PyAny>) -> PyResult<ArrowArray> {
    hash(key, column, Shape::Column, None)
}

/// The hash of each row of an Arrow table or stream, or with a count its bucket.
#[pyfunction]
pub fn hash_table(
    key: &Key,
    table: &Bound<'_, PyAny>,
    count: Option<Count>,
) -> PyResult<ArrowArray> {
    hash(key, table, Shape::Table, count)
}

fn hash(
    Key(key): &Key,
    object: &Bound<'_, PyAny>,
    shape: Shape,
    count: Option<Count>,
) -> PyResult<ArrowArray> {
    let (py, source) = (object.py(), Source::open(object, shape)?);
    Ok(ArrowArray(match count {
        None => Arc::new(UInt64Array::from(map_rows(py, source, |columns, out| {
            widehash::arrow::hash_rows(key, columns, out)
        })?)),
        Some(Count(count)) => Arc::new(UInt32Array::from(map_rows(py, source, |columns, out| {
            widehash::arrow::bucket_rows(key, columns, count, out)
        })?)),
    }))
}

/// A value for each row. Only one batch is held at a time.
fn map_rows<T: ArrowNativeType>(
    py: Python<'_>,
    source: Source,
    map: impl Fn(&[ArrayRef], &mut [T]) -> Result<(), Error> + Sync,
) -> PyResult<Vec<T>> {
    let mut values = Vec::new();
    source.for_each_batch(py, &mut |schema, columns| {
        let out = output::grow(&mut values, columns[0].len())?;
        map(columns, out).map_err(|error| refusal(schema, &error))
    })?;
    Ok(values)
}

fn refusal(schema: &Schema, error: &Error) -> PyErr {
    match error {
        Error::TooDeep { column } => too_deep(schema.label(*column)),
        Error::UnsupportedType { column, data_type } => PyTypeError::new_err(format!(
            "{} has the type {data_type}, which cannot be hashed",
            schema.label(*column)
        )),
        _ => PyValueError::new_err(format!("{}: {error}", schema.shape)),
    }
}

fn too_deep(label: &str) -> PyErr {
    PyValueError::new_err(format!("{label} is nested too deeply: the limit is 128 levels"))
}

fn invalid(label: impl Display, cause: impl Display) -> PyErr {
    PyValueError::new_err(format!("{label} is not valid Arrow data: {cause}"))
}
