//! The class `Key`.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyString, PyType};

use crate::argument::{Count, Seed, WindowWidth, wrong_type};
use crate::{data, value, windows};

/// The key of every hash. Make one with Key.random(), Key.from_seed() or Key.from_bytes().
///
/// A key never changes, so threads may share it. Its pickle is as secret as it is.
#[pyclass(frozen, eq, module = "widehash")]
#[derive(Debug, PartialEq)]
pub struct Key(pub Arc<widehash::Key>);

#[pymethods]
impl Key {
    /// A key from the system's randomness: the kind for which the collision bound is proved.
    #[staticmethod]
    fn random() -> Self {
        Self(Arc::new(widehash::Key::random()))
    }

    /// The key of a seed from 0 to 2**64 - 1, the same on every machine.
    #[staticmethod]
    pub fn from_seed(seed: Seed) -> Self {
        Self(Arc::new(widehash::Key::from_seed(seed.0)))
    }

    /// Loads what to_bytes() or `widesum keygen` saved.
    #[classmethod]
    fn from_bytes(_class: &Bound<'_, PyType>, data: &Bound<'_, PyAny>) -> PyResult<Self> {
        if data.is_instance_of::<PyString>() {
            return Err(wrong_type(data, "data", "the bytes of a saved key"));
        }
        match data::read(data, widehash::Key::from_bytes)? {
            Ok(key) => Ok(Self(Arc::new(key))),
            Err(error) => Err(PyValueError::new_err(format!("data is not a key: {error}"))),
        }
    }

    /// The key in the portable form of a key file. Keep it secret.
    fn to_bytes<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        PyBytes::new(py, &self.0.to_bytes())
    }

    /// The 64-bit hash of data: bytes, any contiguous buffer, or a str as UTF-8.
    fn hash64(&self, data: &Bound<'_, PyAny>) -> PyResult<u64> {
        data::hash(data, |bytes| self.0.hash64(bytes))
    }

    /// The 128-bit hash of data, whose low half is hash64(data).
    fn hash128(&self, data: &Bound<'_, PyAny>) -> PyResult<u128> {
        data::hash(data, |bytes| self.0.hash128(bytes))
    }

    /// The bucket of data, from 0 to count - 1. The count is from 1 to 2**32 - 1.
    ///
    /// It hashes bytes, even a NumPy scalar's. For a number, use bucket_row([number], count).
    fn bucket(&self, data: &Bound<'_, PyAny>, count: Count) -> PyResult<u32> {
        data::hash(data, |bytes| self.0.bucket(bytes, count.0))
    }

    /// The hash64 of every run of width bytes in data, as an Arrow array of uint64.
    fn hash_windows<'py>(
        &self,
        data: &Bound<'py, PyAny>,
        width: WindowWidth,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, hashes) = (data.py(), windows::hash_windows(&self.0, data, width)?);
        frames(py)?.call_method1(intern!(py, "arrow_array"), (hashes,))
    }

    /// The 128-bit identity of a value, for cache keys.
    ///
    /// It takes None, numbers, strings, times, lists, tuples, dicts, sets, dataclasses, enums, paths,
    /// NumPy arrays and data frames. Any other value is given to default, which converts it as in
    /// json.dumps. The names of fields count; classes, and the order of a dict or a set, do not.
    #[pyo3(signature = (value, *, default = None))]
    fn fingerprint<'py>(
        &self,
        value: &Bound<'py, PyAny>,
        default: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        value::fingerprint_under(&self.0, value, default)
    }

    /// What hash_rows() gives for the row with these values, one for each column.
    ///
    /// It is for joins and shards, and ignores a dict's keys. For a cache key, use fingerprint().
    fn hash_row(&self, values: &Bound<'_, PyAny>) -> PyResult<u64> {
        value::hash_row(&self.0, values)
    }

    /// What bucket_rows() gives for the row with these values, one for each column.
    fn bucket_row(&self, values: &Bound<'_, PyAny>, count: Count) -> PyResult<u32> {
        Ok(self.0.bucket_of(self.hash_row(values)?, count.0))
    }

    /// A uint64 hash for each value of a list, a NumPy array, a Series or an Arrow array.
    ///
    /// The result is a Polars Series for Polars, a pandas Series with the same index for pandas,
    /// and otherwise an Arrow array. In pandas NaN, NaT and None are null; elsewhere NaN is a value.
    /// These hashes are for joins and shards, and ignore the names of fields. For a cache key, use
    /// fingerprint(). Large input uses every core, unless threads or WIDEHASH_THREADS limits that.
    #[pyo3(signature = (column, *, threads = None))]
    fn hash_array<'py>(
        slf: &Bound<'py, Self>,
        column: &Bound<'py, PyAny>,
        threads: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        frames(slf.py())?.call_method1(intern!(slf.py(), "hash_array"), (slf, column, threads))
    }

    /// A uint64 hash for each row of a data frame, an Arrow table or an Arrow stream.
    ///
    /// The order of the columns counts; their names and a pandas index do not. The result is of
    /// the table's own kind, as with hash_array(). These hashes are for joins and shards; to tell
    /// rows apart, use fingerprint_rows().
    #[pyo3(signature = (table, *, threads = None))]
    fn hash_rows<'py>(
        slf: &Bound<'py, Self>,
        table: &Bound<'py, PyAny>,
        threads: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        frames(slf.py())?
            .call_method1(intern!(slf.py(), "hash_rows"), (slf, table, None::<u32>, threads))
    }

    /// A uint32 bucket, from 0 to count - 1, for each row of a table. See hash_rows().
    #[pyo3(signature = (table, count, *, threads = None))]
    fn bucket_rows<'py>(
        slf: &Bound<'py, Self>,
        table: &Bound<'py, PyAny>,
        count: Count,
        threads: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        frames(slf.py())?
            .call_method1(intern!(slf.py(), "hash_rows"), (slf, table, count.0, threads))
    }

    /// The fingerprint of the list of each row's cells: 16 bytes, the most significant first.
    ///
    /// It takes what hash_rows() takes, and the result is of the table's own kind.
    #[pyo3(signature = (table, *, threads = None))]
    fn fingerprint_rows<'py>(
        slf: &Bound<'py, Self>,
        table: &Bound<'py, PyAny>,
        threads: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        frames(slf.py())?.call_method1(intern!(slf.py(), "fingerprint_rows"), (slf, table, threads))
    }

    /// One int for a table's column names and all its rows, in their order or in any.
    ///
    /// It takes what hash_rows() takes, and a Polars LazyFrame. A pandas index counts as leading
    /// columns, unless it is of integers and has no name.
    #[pyo3(signature = (table, ordered = true, *, threads = None))]
    fn fingerprint_table<'py>(
        slf: &Bound<'py, Self>,
        table: &Bound<'py, PyAny>,
        ordered: bool,
        threads: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let name = intern!(slf.py(), "fingerprint_table");
        frames(slf.py())?.call_method1(name, (slf, table, ordered, threads))
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyAny>, (Bound<'py, PyBytes>,))> {
        Ok((py.get_type::<Self>().getattr("from_bytes")?, (self.to_bytes(py),)))
    }

    fn __hash__(&self) -> u64 {
        widehash::hash64(&self.0.to_bytes())
    }

    fn __repr__(&self) -> &'static str {
        "<widehash.Key>"
    }
}

/// The part in Python, which knows the libraries of data frames.
fn frames(py: Python<'_>) -> PyResult<&Bound<'_, PyModule>> {
    static FRAMES: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    Ok(FRAMES.get_or_try_init(py, || py.import("widehash._frames").map(Bound::unbind))?.bind(py))
}
