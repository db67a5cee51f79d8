//! Whole-number arguments, and errors that name an argument.

use std::num::NonZeroU32;
use std::sync::{Arc, LazyLock};

use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;

/// A seed, which never wraps.
#[derive(Clone, Copy, Debug)]
pub struct Seed(pub u64);

impl FromPyObject<'_, '_> for Seed {
    type Error = PyErr;

    fn extract(seed: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        whole_number(&seed, "seed", "0 to 2**64 - 1", Some).map(Self)
    }
}

impl Seed {
    pub fn key(self) -> Arc<widehash::Key> {
        static DEFAULT: LazyLock<Arc<widehash::Key>> = LazyLock::new(Arc::default);
        match self {
            Self(0) => DEFAULT.clone(),
            Self(seed) => Arc::new(widehash::Key::from_seed(seed)),
        }
    }
}

/// The number of bytes in a window.
#[derive(Clone, Copy, Debug)]
pub struct WindowWidth(pub usize);

impl FromPyObject<'_, '_> for WindowWidth {
    type Error = PyErr;

    fn extract(width: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        // No data is as long as the largest width.
        let narrow = |width| (width > 0).then(|| usize::try_from(width).unwrap_or(usize::MAX));
        whole_number(&width, "width", "1 to 2**64 - 1", narrow).map(Self)
    }
}

/// A number of buckets.
#[derive(Clone, Copy, Debug)]
pub struct Count(pub NonZeroU32);

impl FromPyObject<'_, '_> for Count {
    type Error = PyErr;

    fn extract(count: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        whole_number(&count, "count", "1 to 2**32 - 1", Self::new)
    }
}

impl Count {
    #[inline]
    pub fn new(count: u64) -> Option<Self> {
        NonZeroU32::new(count.try_into().ok()?).map(Self)
    }
}

fn whole_number<T>(
    value: &Bound<'_, PyAny>,
    name: &str,
    range: &str,
    narrow: fn(u64) -> Option<T>,
) -> PyResult<T> {
    let out_of_range = || PyValueError::new_err(format!("{name} must be from {range}"));
    match value.extract() {
        Ok(number) => narrow(number).ok_or_else(out_of_range),
        Err(error) if error.is_instance_of::<PyOverflowError>(value.py()) => Err(out_of_range()),
        Err(error) if error.is_instance_of::<PyTypeError>(value.py()) => {
            Err(wrong_type(value, name, "an int"))
        }
        Err(error) => Err(error),
    }
}

#[cold]
pub fn wrong_type(value: &Bound<'_, PyAny>, name: &str, expected: &str) -> PyErr {
    match value.get_type().name() {
        Ok(found) => PyTypeError::new_err(format!("{name} must be {expected}, not {found}")),
        Err(error) => error,
    }
}
