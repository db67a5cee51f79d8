//! The columns of a foreign table, and the names that errors give them.

use std::fmt;

use arrow_array::ffi::FFI_ArrowSchema;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use widehash::arrow::Error;

use super::error::{invalid, too_deep};
use super::types::Type;

/// Reading a type recurses, so its depth must be bounded. The hash's own limit is lower.
const MAX_DEPTH: usize = 300;

/// What the caller says that the data is. It prints as the argument's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Column,
    Table,
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Column { "column" } else { "table" })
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
        let read = |column| read_column(column, shape);
        let columns = match shape {
            Shape::Column => vec![read(schema)?],
            Shape::Table if schema.format() == "+s" => {
                schema.children().map(read).collect::<PyResult<_>>()?
            }
            Shape::Table => {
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

    pub fn refusal(&self, error: &Error) -> PyErr {
        match error {
            Error::TooDeep { column } => too_deep(&self.label(*column)),
            Error::UnsupportedType { column, data_type } => PyTypeError::new_err(format!(
                "{} has the type {data_type}, which cannot be hashed",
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
