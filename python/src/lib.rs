//! `widehash._native`: carries Python's values to the crate `widehash`, and its hashes back.

mod argument;
mod arrow;
mod crew;
mod data;
mod hasher;
mod int;
mod key;
mod oneshot;
mod shortcut;
mod value;
mod windows;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    arrow::install(module)?;
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(oneshot::hash64, module)?)?;
    module.add_function(wrap_pyfunction!(oneshot::hash128, module)?)?;
    module.add_function(wrap_pyfunction!(value::fingerprint, module)?)?;
    module.add_function(wrap_pyfunction!(value::header_fingerprint, module)?)?;
    module.add_class::<key::Key>()?;
    hasher::install(module)?;
    shortcut::install(module)
}
