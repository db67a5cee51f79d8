//! The class `ArrowArray`.

use arrow_array::cast::AsArray;
use arrow_array::types::{UInt32Type, UInt64Type};
use arrow_array::{ArrayRef, ffi};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyList};

use super::source::{ARRAY, SCHEMA};

/// The hashes, buckets or fingerprints that a Key returns where pyarrow is not installed.
///
/// Any library that knows Arrow's PyCapsule interface takes it with no copy.
#[pyclass(frozen, module = "widehash")]
#[derive(Debug)]
pub struct ArrowArray(pub ArrayRef);

#[pymethods]
impl ArrowArray {
    /// The values as a list of ints, or for fingerprints of bytes.
    fn to_pylist<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        if let Some(buckets) = self.0.as_primitive_opt::<UInt32Type>() {
            return PyList::new(py, buckets.values().iter());
        }
        if let Some(fingerprints) = self.0.as_fixed_size_binary_opt() {
            return PyList::new(py, fingerprints.iter());
        }
        let hashes = self.0.as_primitive_opt::<UInt64Type>();
        PyList::new(
            py,
            hashes.ok_or_else(|| PyTypeError::new_err("these are not hashes"))?.values().iter(),
        )
    }

    /// Exports the array in its own type, whatever schema is requested.
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_array__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<(Bound<'py, PyCapsule>, Bound<'py, PyCapsule>)> {
        let _ = requested_schema;
        let (array, schema) = ffi::to_ffi(&self.0.to_data())
            .map_err(|error| PyValueError::new_err(error.to_string()))?;
        Ok((
            PyCapsule::new_with_value(py, schema, SCHEMA)?,
            PyCapsule::new_with_value(py, array, ARRAY)?,
        ))
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn __repr__(&self) -> String {
        format!("<widehash.ArrowArray of {} {}>", self.0.len(), self.0.data_type())
    }
}
