//! Python's own values, as fingerprints and as the cells of a row. It needs no other package.

mod fault;
mod grid;
mod leaf;
mod map;
mod walk;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyList, PyMemoryView, PySequence, PyString, PyTuple};
use widehash::binding;

use crate::argument::{Seed, wrong_type};
use crate::int::int128;
use crate::key::Key;
use fault::Step;
use walk::Walker;

/// The 128-bit identity of a value, for cache keys. It equals Key.from_seed(seed).fingerprint(value).
///
/// No collision bound is proved for a seed.
#[pyfunction]
#[pyo3(signature = (value, seed = Seed(0), *, default = None))]
#[pyo3(text_signature = "(value, seed=0, *, default=None)")]
pub fn fingerprint<'py>(
    value: &Bound<'py, PyAny>,
    seed: Seed,
    default: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    fingerprint_under(&seed.key(), value, default)
}

pub fn fingerprint_under<'py>(
    key: &widehash::Key,
    value: &Bound<'py, PyAny>,
    default: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    if let Some(default) = default.filter(|default| !default.is_callable()) {
        return Err(wrong_type(default, "default", "a function"));
    }
    let mut walker = Walker::for_fingerprint(key, default);
    walker.value(value).map_err(|fault| fault.explain(value.py(), "value"))?;
    int128(value.py(), walker.encoder.fingerprint())
}

/// The fingerprint of the table that has these labels and no rows.
#[pyfunction]
pub fn header_fingerprint(key: &Key, labels: &Bound<'_, PyList>) -> PyResult<u128> {
    let mut walker = Walker::for_fingerprint(&key.0, None);
    walker.encoder.open_table();
    walker.value(labels).map_err(|fault| fault.explain(labels.py(), "labels"))?;
    walker.encoder.close();
    Ok(walker.encoder.fingerprint())
}

pub fn hash_row(key: &widehash::Key, values: &Bound<'_, PyAny>) -> PyResult<u64> {
    let cells = cells_of(values)?;
    let mut hashes = Vec::with_capacity(cells.len());
    for (index, cell) in cells.iter_borrowed().enumerate() {
        let hash = match leaf::plain(&cell) {
            Some(leaf) => leaf.cell_hash(key),
            None => Walker::cell_hash(key, &cell).map_err(|fault| {
                fault.below(values, Step::Index(index)).explain(values.py(), "values")
            })?,
        };
        hashes.push(hash.to_le_bytes());
    }
    binding::row_hash(key, &hashes)
        .ok_or_else(|| PyValueError::new_err("values is empty, and a row needs at least one"))
}

fn cells_of<'py>(values: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyTuple>> {
    if let Ok(tuple) = values.cast::<PyTuple>() {
        return Ok(tuple.clone());
    }
    if let Ok(list) = values.cast::<PyList>() {
        return Ok(list.to_tuple());
    }
    let is_string = values.is_instance_of::<PyString>()
        || values.is_instance_of::<PyBytes>()
        || values.is_instance_of::<PyByteArray>()
        || values.is_instance_of::<PyMemoryView>();
    match values.cast::<PySequence>() {
        Ok(sequence) if !is_string => sequence.to_tuple(),
        _ => Err(wrong_type(values, "values", "a list or a tuple, with a value for each column")),
    }
}
