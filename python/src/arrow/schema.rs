//! The columns of a foreign table, and the names that errors give them.

use std::fmt;

use arrow_array::ffi::FFI_ArrowSchema;
use arrow_array::{ArrayRef, RecordBatch, RecordBatchOptions, new_empty_array};
use arrow_schema::Fields;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use widehash::arrow::Error;

use super::error::{guarded, invalid, too_deep};
use super::types::Type;

/// Reading a type recurses, so its depth must be bounded. The hash's own limit is lower.
const MAX_DEPTH: usize = 300;

/// What the caller says that the data is. It prints as the argument's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Column,
    Table,
    /// A table if its type is a struct. No schema has this shape.
    Either,
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Column => "column",
            Self::Table => "table",
            Self::Either => "value",
        })
    }
}

#[derive(Debug)]
pub struct Schema {
    pub shape: Shape,
    pub columns: Vec<Type>,
}

impl Schema {
    pub fn read(schema: &FFI_ArrowSchema, shape: Shape) -> PyResult<Self> {
        if schema.release().is_none() {
            return Err(invalid(shape, "its schema has been released"));
        }
        let is_struct = schema.format() == "+s";
        let shape = match shape {
            Shape::Either if is_struct => Shape::Table,
            Shape::Either => Shape::Column,
            known => known,
        };
        let read = |column| read_column(column, shape);
        let columns = match shape {
            Shape::Column => vec![read(schema)?],
            _ if is_struct => schema.children().map(read).collect::<PyResult<_>>()?,
            _ => {
                return Err(PyTypeError::new_err("table is a single column; use hash_array"));
            }
        };
        Ok(Self { shape, columns })
    }

    pub fn require_a_column(&self) -> PyResult<()> {
        if self.columns.is_empty() {
            Err(PyValueError::new_err("table has no columns"))
        } else {
            Ok(())
        }
    }

    /// Some types have no fingerprint, whether or not there is a row.
    pub fn check_for_fingerprints(&self) -> PyResult<()> {
        guarded(self.shape, || {
            let columns: Vec<_> =
                self.columns.iter().map(|of| new_empty_array(of.data_type())).collect();
            widehash::arrow::encode_rows(&self.batch(&columns, 0)?, &mut Vec::new())
                .map_err(|error| self.refusal(&error))
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| column.field.name().as_str())
    }

    pub fn batch(&self, columns: &[ArrayRef], rows: usize) -> PyResult<RecordBatch> {
        let fields: Fields = self.columns.iter().map(|column| column.field.clone()).collect();
        let options = RecordBatchOptions::new().with_row_count(Some(rows));
        RecordBatch::try_new_with_options(
            arrow_schema::Schema::new(fields).into(),
            columns.to_vec(),
            &options,
        )
        .map_err(|cause| invalid(self.shape, cause))
    }

    pub fn refusal(&self, error: &Error) -> PyErr {
        match error {
            Error::TooDeep { column } => too_deep(&self.label(*column)),
            Error::UnsupportedType { column, data_type } => PyTypeError::new_err(format!(
                "{} has the type {data_type}, which cannot be hashed",
                self.label(*column)
            )),
            Error::RepeatedField { column, name } => PyValueError::new_err(format!(
                "{} has a struct with two fields named '{name}'",
                self.label(*column)
            )),
            _ => PyValueError::new_err(format!("{}: {error}", self.shape)),
        }
    }

    pub fn label(&self, column: usize) -> String {
        label(self.shape, self.columns[column].field.name())
    }
}

fn label(shape: Shape, name: &str) -> String {
    if shape == Shape::Column { shape.to_string() } else { format!("column '{name}'") }
}

fn read_column(schema: &FFI_ArrowSchema, shape: Shape) -> PyResult<Type> {
    let label = || label(shape, schema.name().unwrap_or_default());
    if is_deeper(schema, MAX_DEPTH) {
        return Err(too_deep(&label()));
    }
    Type::read(schema)
        .map_err(|error| PyTypeError::new_err(format!("{} has no Arrow type: {error}", label())))
}

fn is_deeper(schema: &FFI_ArrowSchema, levels: usize) -> bool {
    let mut inner = schema.children().chain(schema.dictionary());
    inner.any(|inner| levels == 0 || is_deeper(inner, levels - 1))
}
