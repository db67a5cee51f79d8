//! The types of foreign arrays, and the names that errors give their columns.

use std::fmt;
use std::sync::Arc;

use arrow_array::ffi::FFI_ArrowSchema;
use arrow_schema::{DataType, Field, FieldRef};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use super::{invalid, too_deep};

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
    /// For a table, a struct of at least one column.
    pub data_type: DataType,
    labels: Vec<String>,
}

impl Schema {
    pub fn read(schema: &FFI_ArrowSchema, shape: Shape) -> PyResult<Self> {
        if schema.release().is_none() {
            return Err(invalid(shape, "its schema has been released"));
        }
        if shape == Shape::Column {
            let labels = vec![shape.to_string()];
            return Ok(Self { shape, data_type: column_type(schema, &labels[0])?, labels });
        }
        if schema.format() != "+s" {
            return Err(PyTypeError::new_err("table is a single column; use hash_array"));
        }
        let (mut labels, mut fields) = (Vec::new(), Vec::new());
        for column in schema.children() {
            let label = format!("column '{}'", column.name().unwrap_or_default());
            fields.push(Field::new("", column_type(column, &label)?, true));
            labels.push(label);
        }
        if fields.is_empty() {
            return Err(PyValueError::new_err("table has no columns"));
        }
        Ok(Self { shape, data_type: DataType::Struct(fields.into()), labels })
    }

    pub fn label(&self, column: usize) -> &str {
        &self.labels[column]
    }
}

fn column_type(schema: &FFI_ArrowSchema, label: &str) -> PyResult<DataType> {
    if is_deeper(schema, MAX_DEPTH) {
        return Err(too_deep(label));
    }
    match DataType::try_from(schema) {
        Ok(data_type) => Ok(without_text(&data_type)),
        Err(error) => Err(PyTypeError::new_err(format!("{label} has no Arrow type: {error}"))),
    }
}

fn is_deeper(schema: &FFI_ArrowSchema, levels: usize) -> bool {
    let mut inner = schema.children().chain(schema.dictionary());
    inner.any(|inner| levels == 0 || is_deeper(inner, levels - 1))
}

/// Text hashes as its bytes do, so it is read as bytes, and no UTF-8 has to be checked or trusted.
fn without_text(data_type: &DataType) -> DataType {
    use DataType::*;
    let inner = |field: &FieldRef| {
        Arc::new(Field::clone(field).with_data_type(without_text(field.data_type())))
    };
    match data_type {
        Utf8 => Binary,
        LargeUtf8 => LargeBinary,
        Utf8View => BinaryView,
        List(item) => List(inner(item)),
        LargeList(item) => LargeList(inner(item)),
        ListView(item) => ListView(inner(item)),
        LargeListView(item) => LargeListView(inner(item)),
        FixedSizeList(item, len) => FixedSizeList(inner(item), *len),
        Map(entries, sorted) => Map(inner(entries), *sorted),
        Struct(fields) => Struct(fields.iter().map(inner).collect()),
        Union(fields, mode) => Union(fields.iter().map(|(id, f)| (id, inner(f))).collect(), *mode),
        RunEndEncoded(ends, values) => RunEndEncoded(ends.clone(), inner(values)),
        Dictionary(index, values) => Dictionary(index.clone(), Box::new(without_text(values))),
        other => other.clone(),
    }
}
