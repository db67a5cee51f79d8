//! The bytes of an argument: `bytes`, a `str` as UTF-8, or any contiguous buffer.

use std::ffi::{CStr, c_char};
use std::slice;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use crate::argument::wrong_type;

/// From this many bytes on, other threads run meanwhile. Less takes under about 10 µs, while
/// getting the interpreter's lock back from a busy thread takes 5 ms.
pub const LONG: usize = 256 << 10;

/// Hashes the bytes of `data`, with the interpreter's lock released if they are [`LONG`].
#[inline]
pub fn hash<T: Send>(data: &Bound<'_, PyAny>, hash: impl FnOnce(&[u8]) -> T + Send) -> PyResult<T> {
    let py = data.py();
    read(data, |bytes| if bytes.len() < LONG { hash(bytes) } else { py.detach(|| hash(bytes)) })
}

/// Lends the bytes of `data` to `reader`, uncopied.
pub fn read<T>(data: &Bound<'_, PyAny>, reader: impl FnOnce(&[u8]) -> T) -> PyResult<T> {
    let refusal = |error: PyErr| {
        PyValueError::new_err(format!("data has no bytes to hash: {}", error.value(data.py())))
    };
    let mut view = ffi::Py_buffer::new();
    let buffer;
    let bytes = if let Ok(bytes) = data.cast_exact::<PyBytes>() {
        bytes.as_bytes()
    } else if let Ok(text) = data.cast::<PyString>() {
        text.to_str().map_err(refusal)?.as_bytes()
    } else if has_buffer(data) {
        buffer = Buffer::of(data, &mut view).map_err(refusal)?;
        buffer.bytes()?
    } else {
        return Err(wrong_type(data, "data", "bytes, a str or a contiguous buffer"));
    };
    Ok(reader(bytes))
}

fn has_buffer(data: &Bound<'_, PyAny>) -> bool {
    // SAFETY: the object is alive, and this thread is attached.
    unsafe { ffi::PyObject_CheckBuffer(data.as_ptr()) != 0 }
}

/// A filled view, which may point into itself and so stays where it is. While it lasts, its
/// owner cannot move or free the memory. PyO3's own refuses the views of `ctypes`.
struct Buffer<'a>(&'a mut ffi::Py_buffer);

impl<'a> Buffer<'a> {
    fn of(data: &'a Bound<'_, PyAny>, view: &'a mut ffi::Py_buffer) -> PyResult<Self> {
        // SAFETY: the object is alive, this thread is attached, and `view` is writable.
        match unsafe { ffi::PyObject_GetBuffer(data.as_ptr(), view, ffi::PyBUF_FULL_RO) } {
            0 => Ok(Self(view)),
            _ => Err(PyErr::fetch(data.py())),
        }
    }

    fn bytes(&self) -> PyResult<&[u8]> {
        if self.holds_objects() {
            return Err(PyTypeError::new_err(
                "data holds Python objects, whose bytes are addresses; use Key.hash_array",
            ));
        }
        // SAFETY: the view is filled.
        if unsafe { ffi::PyBuffer_IsContiguous(self.0, b'C' as c_char) } == 0 {
            return Err(PyValueError::new_err(
                "data is not contiguous in C order; copy it first, as with tobytes()",
            ));
        }
        Ok(match usize::try_from(self.0.len) {
            // SAFETY: a contiguous view has `len` bytes at `buf` until it is released. As with
            // hashlib, the caller must not write to them from another thread meanwhile.
            Ok(len @ 1..) => unsafe { slice::from_raw_parts(self.0.buf.cast(), len) },
            _ => &[],
        })
    }

    fn holds_objects(&self) -> bool {
        if self.0.format.is_null() {
            return false;
        }
        // SAFETY: a filled view's format is null or a C string.
        let format = unsafe { CStr::from_ptr(self.0.format) }.to_bytes();
        // The names of a record's fields stand between colons.
        format.split(|&byte| byte == b':').step_by(2).any(|codes| codes.contains(&b'O'))
    }
}

impl Drop for Buffer<'_> {
    fn drop(&mut self) {
        // SAFETY: the view is filled, and is not `Send`, so it is dropped where it was made: attached.
        unsafe { ffi::PyBuffer_Release(self.0) }
    }
}
