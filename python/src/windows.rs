//! The hashes of all windows of some data.

use std::sync::Arc;

use arrow_array::UInt64Array;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use crate::argument::WindowWidth;
use crate::arrow::ArrowArray;
use crate::data::{self, LONG};

/// A window takes at least as long to hash as this many bytes of a long input.
const LEAST_COST: usize = 64;

pub fn hash_windows(
    key: &widehash::Key,
    data: &Bound<'_, PyAny>,
    WindowWidth(width): WindowWidth,
) -> PyResult<ArrowArray> {
    let mut hashes = Vec::new();
    data::read(data, |bytes| {
        let count = bytes.len().saturating_sub(width - 1);
        hashes.try_reserve_exact(count).map_err(|_| {
            PyMemoryError::new_err(format!("no memory for the hashes of {count} windows"))
        })?;
        let is_long = count.saturating_mul(width.max(LEAST_COST)) >= LONG;
        let mut hash = || {
            hashes.resize(count, 0);
            key.hash_windows(bytes, width, &mut hashes).expect("each window has a place");
        };
        if is_long {
            data.py().detach(hash)
        } else {
            hash()
        }
        PyResult::Ok(())
    })??;
    Ok(ArrowArray(Arc::new(UInt64Array::from(hashes))))
}
