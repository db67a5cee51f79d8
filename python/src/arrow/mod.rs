//! Columns and tables, which come and go by Arrow's PyCapsule interface.
//!
//! A `source` gives batches, which `tasks` cuts into pieces for the threads. Each thread reads its
//! piece through a `window`, and hands it to the crate.

mod batch;
mod check;
mod cost;
mod encodings;
mod error;
mod export;
mod fingerprint;
mod foreign;
mod hash;
mod plain;
mod rows;
mod schema;
mod source;
mod tasks;
mod types;
mod window;

use pyo3::prelude::*;

pub use export::ArrowArray;

pub fn install(module: &Bound<'_, PyModule>) -> PyResult<()> {
    error::silence_panics();
    module.add_function(wrap_pyfunction!(hash::hash_column, module)?)?;
    module.add_function(wrap_pyfunction!(hash::hash_table, module)?)?;
    module.add_function(wrap_pyfunction!(fingerprint::fingerprint_rows, module)?)?;
    module.add_function(wrap_pyfunction!(fingerprint::table_state, module)?)?;
    module.add_function(wrap_pyfunction!(fingerprint::merge_states, module)?)?;
    module.add_function(wrap_pyfunction!(plain::plain_array, module)?)?;
    module.add_class::<encodings::Encodings>()?;
    module.add_class::<ArrowArray>()
}
