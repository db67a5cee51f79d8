//! The commonest lists as Arrow arrays, with no other package.

use std::sync::Arc;

use arrow_array::builder::LargeBinaryBuilder;
use arrow_array::{Array, ArrayRef, BooleanArray, Float64Array, Int64Array, NullArray};
use pyo3::PyTypeInfo;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyFloat, PyInt, PyList, PyString};

use super::ArrowArray;

/// The list as an array if, None aside, it is all strings and bytes, all bools, all floats or all
/// ints of 64 signed bits. Otherwise None.
#[pyfunction]
pub fn plain_array(values: &Bound<'_, PyList>) -> Option<ArrowArray> {
    let array = if values.iter().all(|value| value.is_none()) {
        Arc::new(NullArray::new(values.len()))
    } else {
        strings(values)
            .or_else(|| scalars::<PyInt, i64, Int64Array>(values))
            .or_else(|| scalars::<PyFloat, f64, Float64Array>(values))
            .or_else(|| scalars::<PyBool, bool, BooleanArray>(values))?
    };
    Some(ArrowArray(array))
}

fn strings(values: &Bound<'_, PyList>) -> Option<ArrayRef> {
    let mut strings = LargeBinaryBuilder::with_capacity(values.len(), 0);
    for value in values {
        if let Ok(text) = value.cast_exact::<PyString>() {
            strings.append_value(text.to_str().ok()?);
        } else if value.is_none() {
            strings.append_null();
        } else {
            strings.append_value(value.cast_exact::<PyBytes>().ok()?.as_bytes());
        }
    }
    Some(Arc::new(strings.finish()))
}

fn scalars<Class, T, A>(values: &Bound<'_, PyList>) -> Option<ArrayRef>
where
    Class: PyTypeInfo,
    T: for<'a, 'py> FromPyObject<'a, 'py>,
    A: FromIterator<Option<T>> + Array + 'static,
{
    let scalar = |value: Bound<'_, PyAny>| match value.is_none() {
        true => Some(None),
        false => value.cast_exact::<Class>().ok()?.as_any().extract().ok().map(Some),
    };
    let scalars: Vec<Option<T>> = values.iter().map(scalar).collect::<Option<_>>()?;
    Some(Arc::new(A::from_iter(scalars)))
}
