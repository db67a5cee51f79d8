//! The exceptions for Arrow data that cannot be hashed.

use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// Why an array breaks Arrow's rules.
pub type Flaw = &'static str;

pub fn invalid(label: impl Display, cause: impl Display) -> PyErr {
    PyValueError::new_err(format!("{label} is not valid Arrow data: {cause}"))
}

pub fn too_deep(label: &str) -> PyErr {
    PyValueError::new_err(format!("{label} is nested too deeply: the limit is 128 levels"))
}

/// Every panic becomes an exception with its message, so none is printed. The hook is this
/// library's own: other Rust code in the process has another copy of `std`.
pub fn silence_panics() {
    panic::set_hook(Box::new(|_| {}));
}

/// Safe code asserts some rules: that a view is in bounds, or that a name is UTF-8.
pub fn guarded<T>(label: impl Display, work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        Err(invalid(label, text.or(payload.downcast_ref().copied()).unwrap_or("it is malformed")))
    })
}
