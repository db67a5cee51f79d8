//! Makes the hashers' classes with CPython's own API.
//!
//! An object of PyO3's is tracked by the garbage collector, and takes twice as long as xxhash's to
//! make, call and free. A hasher holds no Python object, so it needs no tracking.

use std::ffi::{CStr, c_int, c_ulong, c_void};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Mutex;
use std::{iter, ptr};

use pyo3::ffi::{self, PyGetSetDef, PyMethodDef, PyObject, PyTypeObject};
use pyo3::panic::PanicException;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple, PyType};

use super::state::{State, Width};
use super::{Hasher, arguments, repr, update};

/// The stable ABI has `Py_tp_vectorcall` from CPython 3.14 on.
const VECTORCALL_SLOT: c_int = 82;
/// Before that it is set in place. These count words after a class's header, in a layout that
/// 3.11 to 3.13 share and can no longer change. `tp_new` serves to recognise it.
const NEW_FIELD: usize = 36;
const VECTORCALL_FIELD: usize = 47;

pub type Answer<'py> = PyResult<Bound<'py, PyAny>>;

/// The layout of every instance. Only [`make`] makes one, since the base has no constructor and
/// the other two classes have no subclasses.
#[repr(C)]
struct Object {
    header: PyObject,
    hasher: Hasher,
}

/// An instance that CPython has lent.
#[derive(Clone, Copy)]
pub struct This<'a, 'py>(Borrowed<'a, 'py, PyAny>);

impl<'a, 'py> This<'a, 'py> {
    #[inline(always)]
    pub fn py(self) -> Python<'py> {
        self.0.py()
    }

    #[inline(always)]
    pub(super) fn hasher(self) -> &'a Hasher {
        // SAFETY: an instance is an `Object`, and nothing borrows its hasher mutably.
        unsafe { &(*self.0.as_ptr().cast::<Object>()).hasher }
    }

    pub fn class(self) -> Bound<'py, PyType> {
        self.0.get_type()
    }

    /// A new instance of the same class.
    pub fn another(self, state: State) -> Answer<'py> {
        // SAFETY: the class is that of an instance.
        unsafe { make(self.py(), self.class().as_type_ptr(), self.hasher().width, || state) }
    }
}

/// The definition of a method, from a function of [`This`] and at most one argument.
macro_rules! method {
    ($name:literal, $function:ident($($argument:ident)?), $doc:literal) => {{
        use pyo3::ffi::{self, PyObject};
        unsafe extern "C" fn call(this: *mut PyObject, _other: *mut PyObject) -> *mut PyObject {
            // SAFETY: the descriptor has checked the class of `this`, and the flags ask for the
            // argument if there is one.
            unsafe {
                $crate::hasher::class::enter(this, |this| {
                    $(let $argument = Borrowed::from_ptr(this.py(), _other);)?
                    $function(this $(, &$argument)?)
                })
            }
        }
        let takes_one = !stringify!($($argument)?).is_empty();
        ffi::PyMethodDef {
            ml_name: $name.as_ptr(),
            ml_meth: ffi::PyMethodDefPointer { PyCFunction: call },
            ml_flags: if takes_one { ffi::METH_O } else { ffi::METH_NOARGS },
            ml_doc: $doc.as_ptr(),
        }
    }};
}

/// The definition of an attribute, from a function of [`This`].
macro_rules! getter {
    ($name:literal, $function:ident, $doc:literal) => {{
        use pyo3::ffi::{PyGetSetDef, PyObject};
        unsafe extern "C" fn get(this: *mut PyObject, _: *mut std::ffi::c_void) -> *mut PyObject {
            // SAFETY: the descriptor has checked the class of `this`.
            unsafe { $crate::hasher::class::enter(this, $function) }
        }
        let (name, doc) = ($name.as_ptr(), $doc.as_ptr());
        PyGetSetDef { name, get: Some(get), doc, ..PyGetSetDef::default() }
    }};
}

pub(super) use {getter, method};

pub fn base<'py>(
    py: Python<'py>,
    name: &'static CStr,
    doc: &CStr,
    mut methods: Vec<PyMethodDef>,
    mut getters: Vec<PyGetSetDef>,
) -> Answer<'py> {
    unsafe extern "C" fn show(this: *mut PyObject) -> *mut PyObject {
        // SAFETY: CPython calls a slot with an instance.
        unsafe { enter(this, repr) }
    }
    methods.push(PyMethodDef::zeroed());
    getters.push(PyGetSetDef::default());
    let slots = [
        (ffi::Py_tp_methods, methods.leak().as_mut_ptr().cast()),
        (ffi::Py_tp_getset, getters.leak().as_mut_ptr().cast()),
        (ffi::Py_tp_repr, show as *mut c_void),
    ];
    let flags = ffi::Py_TPFLAGS_BASETYPE | ffi::Py_TPFLAGS_DISALLOW_INSTANTIATION;
    // SAFETY: each slot has its type, and both lists last for ever and end with an empty entry.
    unsafe { define(py, name, doc, flags, &slots) }
}

/// The class whose digests have `SIZE` bytes.
pub fn of_width<'py, const SIZE: usize>(
    base: &Bound<'py, PyAny>,
    name: &'static CStr,
    doc: &CStr,
) -> Answer<'py> {
    let (new, vectorcall) = (new::<SIZE> as *mut c_void, vectorcall::<SIZE> as *mut c_void);
    let has_slot = base.py().version_info() >= (3, 14);
    let mut slots = vec![
        (ffi::Py_tp_base, base.as_ptr().cast()),
        (ffi::Py_tp_new, new),
        (ffi::Py_tp_dealloc, free as *mut c_void),
    ];
    slots.extend(has_slot.then_some((VECTORCALL_SLOT, vectorcall)));
    // SAFETY: each slot has its type.
    let class = unsafe { define(base.py(), name, doc, 0, &slots)? };
    if !has_slot {
        // SAFETY: a class of CPython 3.11 to 3.13 has these fields, and nothing uses this one yet.
        unsafe {
            let fields = class.as_ptr().cast::<ffi::PyVarObject>().add(1).cast::<*mut c_void>();
            if *fields.add(NEW_FIELD) == new {
                *fields.add(VECTORCALL_FIELD) = vectorcall;
            }
        }
    }
    Ok(class)
}

/// # Safety
///
/// Each slot holds what CPython expects of it.
unsafe fn define<'py>(
    py: Python<'py>,
    name: &'static CStr,
    doc: &CStr,
    flags: c_ulong,
    slots: &[(c_int, *mut c_void)],
) -> Answer<'py> {
    let last = [(ffi::Py_tp_doc, doc.as_ptr().cast_mut().cast()), (0, ptr::null_mut())];
    let slots = slots.iter().chain(&last).map(|&(slot, pfunc)| ffi::PyType_Slot { slot, pfunc });
    let mut slots: Vec<_> = slots.collect();
    let mut spec = ffi::PyType_Spec {
        name: name.as_ptr(),
        basicsize: size_of::<Object>() as c_int,
        itemsize: 0,
        flags: (ffi::Py_TPFLAGS_DEFAULT | ffi::Py_TPFLAGS_IMMUTABLETYPE | flags) as _,
        slots: slots.as_mut_ptr(),
    };
    // SAFETY: the name lasts for ever and the doc is copied. It gives a new reference or an error.
    unsafe { Bound::from_owned_ptr_or_err(py, ffi::PyType_FromSpec(&mut spec)) }
}

/// # Safety
///
/// The thread is attached, and `this` is a live instance.
#[inline(always)]
pub unsafe fn enter(
    this: *mut PyObject,
    work: impl for<'a, 'py> FnOnce(This<'a, 'py>) -> Answer<'py>,
) -> *mut PyObject {
    // SAFETY: as the caller promises.
    let this = unsafe { This(Borrowed::from_ptr(Python::assume_attached(), this)) };
    answer(|| work(this))
}

/// A new reference, or null with an error set.
#[inline(always)]
fn answer<'py>(work: impl FnOnce() -> Answer<'py>) -> *mut PyObject {
    let error = match panic::catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(object)) => return object.into_ptr(),
        Ok(Err(error)) => error,
        Err(_) => PanicException::new_err("a hasher panicked"),
    };
    // PyO3 has not been told of this call, so it frees the errors that were dropped only now.
    Python::attach(|py| error.restore(py));
    ptr::null_mut()
}

/// The constructor, as `__new__` calls it.
unsafe extern "C" fn new<const SIZE: usize>(
    class: *mut PyTypeObject,
    positional: *mut PyObject,
    keywords: *mut PyObject,
) -> *mut PyObject {
    // SAFETY: CPython calls with the thread attached, and lends the class, a tuple, and a dict or
    // null.
    answer(|| unsafe {
        let py = Python::assume_attached();
        let positional = Borrowed::from_ptr(py, positional).cast_unchecked::<PyTuple>();
        let keywords = Borrowed::from_ptr_or_opt(py, keywords);
        let keywords = keywords.map(|keywords| keywords.cast_unchecked::<PyDict>().to_owned());
        let keywords: Vec<_> = keywords.into_iter().flatten().collect();
        let keywords = keywords.iter().map(|(name, value)| [name, value].map(Bound::as_borrowed));
        construct::<SIZE>(py, class, positional.iter_borrowed(), keywords)
    })
}

/// The constructor, as a call of the class reaches it, with no tuple or dict to make.
unsafe extern "C" fn vectorcall<const SIZE: usize>(
    class: *mut PyObject,
    values: *const *mut PyObject,
    count_and_flag: usize,
    names: *mut PyObject,
) -> *mut PyObject {
    let count = count_and_flag & usize::MAX >> 1;
    // SAFETY: CPython calls with the thread attached, and lends the class, a tuple of names or
    // null, and a value for each position and then for each name.
    answer(|| unsafe {
        let py = Python::assume_attached();
        let value = |place| Borrowed::from_ptr(py, *values.add(place));
        let positional = (0..count).map(value);
        let Some(names) = Borrowed::from_ptr_or_opt(py, names) else {
            return construct::<SIZE>(py, class.cast(), positional, iter::empty());
        };
        let names = names.cast_unchecked::<PyTuple>();
        let keywords = names.iter_borrowed().zip(count..).map(|(name, place)| [name, value(place)]);
        construct::<SIZE>(py, class.cast(), positional, keywords)
    })
}

/// # Safety
///
/// As for [`make`].
#[inline(always)]
unsafe fn construct<'a, 'py, const SIZE: usize>(
    py: Python<'py>,
    class: *mut PyTypeObject,
    positional: impl ExactSizeIterator<Item = Borrowed<'a, 'py, PyAny>>,
    keywords: impl Iterator<Item = [Borrowed<'a, 'py, PyAny>; 2]>,
) -> Answer<'py> {
    let width = if SIZE == Width::Of64 as usize { Width::Of64 } else { Width::Of128 };
    let (data, origin) = arguments(width, positional, keywords)?;
    // SAFETY: as the caller promises.
    let object = unsafe { make(py, class, width, || State::new(width, origin))? };
    if let Some(data) = data {
        update(This(object.as_borrowed()), &data)?;
    }
    Ok(object)
}

/// # Safety
///
/// `class` was made by [`of_width`].
#[inline(always)]
unsafe fn make<'py>(
    py: Python<'py>,
    class: *mut PyTypeObject,
    width: Width,
    state: impl FnOnce() -> State,
) -> Answer<'py> {
    // SAFETY: the class gives room for an `Object`, whose hasher is written before any use.
    unsafe {
        let object = Bound::from_owned_ptr_or_err(py, ffi::PyObject_New(class))?;
        let place = &raw mut (*object.as_ptr().cast::<Object>()).hasher;
        place.write(Hasher { width, state: Mutex::new(state()) });
        Ok(object)
    }
}

unsafe extern "C" fn free(object: *mut PyObject) {
    // SAFETY: `make` made the object, and this is its last use. It owns a reference to its class.
    unsafe {
        let class = ffi::Py_TYPE(object);
        ptr::drop_in_place(&raw mut (*object.cast::<Object>()).hasher);
        ffi::PyObject_Free(object.cast());
        ffi::Py_DECREF(class.cast());
    }
}
