//! Hashes as Python's ints.

use std::ptr;

use pyo3::ffi;
use pyo3::prelude::*;

#[inline(always)]
pub fn int64(py: Python<'_>, value: u64) -> PyResult<Bound<'_, PyAny>> {
    // SAFETY: this thread is attached, and the call gives a new reference or an error.
    unsafe { Bound::from_owned_ptr_or_err(py, ffi::PyLong_FromUnsignedLongLong(value)) }
}

/// In the stable ABI, only text makes so large an int with one allocation.
#[inline(always)]
pub fn int128(py: Python<'_>, value: u128) -> PyResult<Bound<'_, PyAny>> {
    let mut text = [0; 27];
    for (place, digit) in text[..26].iter_mut().rev().enumerate() {
        *digit = b"0123456789abcdefghijklmnopqrstuv"[(value >> (5 * place)) as usize % 32];
    }
    // SAFETY: as above, and the text ends with a NUL.
    unsafe {
        let int = ffi::PyLong_FromString(text.as_ptr().cast(), ptr::null_mut(), 32);
        Bound::from_owned_ptr_or_err(py, int)
    }
}
