//! Bare entry points for the calls whose cost is mostly the call.
//!
//! Each takes the place of a function that PyO3 made. It answers if the data is a short `bytes`
//! or `str` and the numbers are in range, and passes any other call on to that function.

use std::ffi::{CStr, CString};
use std::sync::OnceLock;
use std::{mem, ptr, slice};

use pyo3::exceptions::PyImportError;
use pyo3::ffi::{self, Py_ssize_t, PyObject};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyString, PyTuple};

use crate::argument::{Count, Seed};
use crate::data::LONG;
use crate::int::{int64, int128};
use crate::key::Key;
use crate::oneshot::{seeded64, seeded128};

const CONVENTION: i32 = ffi::METH_FASTCALL | ffi::METH_KEYWORDS;

const HASH64: usize = 0;
const HASH128: usize = 1;
const KEY_HASH64: usize = 2;
const KEY_HASH128: usize = 3;
const KEY_BUCKET: usize = 4;

/// The functions that PyO3 made.
static GENERAL: [OnceLock<ffi::PyCFunctionFastWithKeywords>; 5] = [const { OnceLock::new() }; 5];

pub fn install(module: &Bound<'_, PyModule>) -> PyResult<()> {
    install_function::<HASH64>(module, c"hash64")?;
    install_function::<HASH128>(module, c"hash128")?;
    let key = Bound::new(module.py(), Key::from_seed(Seed(0)))?;
    install_method::<KEY_HASH64>(&key, c"hash64")?;
    install_method::<KEY_HASH128>(&key, c"hash128")?;
    install_method::<KEY_BUCKET>(&key, c"bucket")
}

fn install_function<const WHICH: usize>(
    module: &Bound<'_, PyModule>,
    name: &'static CStr,
) -> PyResult<()> {
    let (module_name, definition) = (module.name()?, define::<WHICH>(module, name)?);
    // SAFETY: the definition lasts for ever, and the call gives a new reference or an error.
    let function = unsafe {
        let function = ffi::PyCFunction_NewEx(definition, module.as_ptr(), module_name.as_ptr());
        Bound::from_owned_ptr_or_err(module.py(), function)?
    };
    module.setattr(name.to_string_lossy(), function)
}

fn install_method<const WHICH: usize>(key: &Bound<'_, Key>, name: &'static CStr) -> PyResult<()> {
    let (class, definition) = (key.get_type(), define::<WHICH>(key, name)?);
    // SAFETY: the definition lasts for ever, and the call gives a new reference or an error.
    let method = unsafe {
        let method = ffi::PyDescr_NewMethod(class.as_type_ptr(), definition);
        Bound::from_owned_ptr_or_err(key.py(), method)?
    };
    class.setattr(name.to_string_lossy(), method)
}

/// Defines a function with the signature and docstring of `owner.name`, on which it falls back.
fn define<const WHICH: usize>(
    owner: &Bound<'_, PyAny>,
    name: &'static CStr,
) -> PyResult<*mut ffi::PyMethodDef> {
    let text = name.to_string_lossy();
    let general = owner.getattr(&text)?;
    // SAFETY: the object is alive. If it is no built-in function, the flags are -1.
    if unsafe { ffi::PyCFunction_GetFlags(general.as_ptr()) } & !ffi::METH_STATIC != CONVENTION {
        return Err(PyImportError::new_err(format!("{text} has an unknown calling convention")));
    }
    // SAFETY: it is a built-in function, whose flags say that this is the type of its code.
    GENERAL[WHICH].get_or_init(|| unsafe {
        mem::transmute::<Option<ffi::PyCFunction>, ffi::PyCFunctionFastWithKeywords>(
            ffi::PyCFunction_GetFunction(general.as_ptr()),
        )
    });
    let (signature, doc) = (general.getattr("__text_signature__")?, general.getattr("__doc__")?);
    Ok(Box::into_raw(Box::new(ffi::PyMethodDef {
        ml_name: name.as_ptr(),
        ml_meth: ffi::PyMethodDefPointer { PyCFunctionFastWithKeywords: enter::<WHICH> },
        ml_flags: CONVENTION,
        ml_doc: CString::new(format!("{text}{signature}\n--\n\n{doc}"))?.into_raw(),
    })))
}

/// # Safety
///
/// Only CPython may call it, by [`CONVENTION`]. For a method, `owner` is a `Key`.
unsafe extern "C" fn enter<const WHICH: usize>(
    owner: *mut PyObject,
    arguments: *const *mut PyObject,
    positional: Py_ssize_t,
    keywords: *mut PyObject,
) -> *mut PyObject {
    // SAFETY: CPython calls with the thread attached, and lends `owner`, the tuple `keywords` if
    // it is not null, and an argument for each position and keyword. A method's descriptor has
    // checked the class of `owner`.
    unsafe {
        let py = Python::assume_attached();
        let lent = |object| Borrowed::<PyAny>::from_ptr(py, object);
        let key = || &lent(owner).cast_unchecked::<Key>().get().0;
        let data = || short_bytes(*arguments);
        let number = || word(&lent(*arguments.add(1)));
        let seed = || match (positional, keywords.is_null()) {
            (1, true) => Some(Seed(0)),
            (2, true) => number().map(Seed),
            (1, false) if is_seed(&lent(keywords).cast_unchecked()) => number().map(Seed),
            _ => None,
        };
        let takes = |count| positional == count && keywords.is_null();
        let answer = || match WHICH {
            HASH64 => seed().and_then(|seed| Some(int64(py, seeded64(data()?, seed)))),
            HASH128 => seed().and_then(|seed| Some(int128(py, seeded128(data()?, seed)))),
            KEY_HASH64 if takes(1) => Some(int64(py, key().hash64(data()?))),
            KEY_HASH128 if takes(1) => Some(int128(py, key().hash128(data()?))),
            KEY_BUCKET if takes(2) => {
                let Count(count) = Count::new(number()?)?;
                Some(int64(py, key().bucket(data()?, count).into()))
            }
            _ => None,
        };
        if let Some(Ok(int)) = answer() {
            return int.into_ptr();
        }
        // The general function will meet any error again, and explain it.
        ffi::PyErr_Clear();
        GENERAL[WHICH].wait()(owner, arguments, positional, keywords)
    }
}

/// May leave an error set.
///
/// # Safety
///
/// The thread is attached, and `data` is alive for `'a`.
#[inline(always)]
unsafe fn short_bytes<'a>(data: *mut PyObject) -> Option<&'a [u8]> {
    let (mut start, mut len) = (ptr::null_mut(), 0);
    // SAFETY: each function is given the type that it needs. Both lend memory that never changes,
    // and that lasts as long as the object.
    unsafe {
        if ffi::PyBytes_CheckExact(data) != 0 {
            ffi::PyBytes_AsStringAndSize(data, &mut start, &mut len);
        } else if ffi::PyUnicode_CheckExact(data) != 0 {
            start = ffi::PyUnicode_AsUTF8AndSize(data, &mut len).cast_mut();
        }
        let len = len as usize;
        (!start.is_null() && len < LONG).then(|| slice::from_raw_parts(start.cast(), len))
    }
}

/// May leave an error set. The largest word is also the sign of one, so it takes the long way.
#[inline(always)]
fn word(number: &Bound<'_, PyAny>) -> Option<u64> {
    let number = number.cast_exact::<PyInt>().ok()?;
    // SAFETY: it is a live `int`, and this thread is attached.
    Some(unsafe { ffi::PyLong_AsUnsignedLongLong(number.as_ptr()) })
        .filter(|&word| word != u64::MAX)
}

/// Whether `seed` is the only keyword. A name that is written in a call is interned.
fn is_seed(keywords: &Bound<'_, PyTuple>) -> bool {
    let seed: &Bound<'_, PyString> = intern!(keywords.py(), "seed");
    keywords.len() == 1 && keywords.get_borrowed_item(0).is_ok_and(|name| name.is(seed))
}
