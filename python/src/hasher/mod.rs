//! The classes `wide64` and `wide128`, which behave as hashlib's do, and their base `Hasher`.

mod class;
mod state;

use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::MutexExt;
use pyo3::types::{PyBytes, PyString, PyTuple};

use crate::argument::{Seed, wrong_type};
use crate::data::{self, LONG};
use crate::int::{int64, int128};
use crate::key::Key;
use class::{Answer, This, getter, method};
use state::{Origin, State, Width};

#[derive(Debug)]
struct Hasher {
    width: Width,
    /// No Python code runs while this is locked.
    state: Mutex<State>,
}

impl Hasher {
    #[inline(always)]
    fn state(&self, py: Python<'_>) -> MutexGuard<'_, State> {
        self.state.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner)
    }
}

pub fn install(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let methods = vec![
        method!(
            c"update",
            update(data),
            c"update($self, data, /)\n--\n\n\
            Appends data: bytes, any contiguous buffer, or a str as UTF-8."
        ),
        method!(
            c"intdigest",
            intdigest(),
            c"intdigest($self, /)\n--\n\n\
            The hash of the input so far, as an int. More input may follow."
        ),
        method!(
            c"digest",
            digest(),
            c"digest($self, /)\n--\n\n\
            The hash of the input so far, with its most significant byte first."
        ),
        method!(
            c"hexdigest",
            hexdigest(),
            c"hexdigest($self, /)\n--\n\n\
            The hash of the input so far, as `widesum` prints it."
        ),
        method!(
            c"copy",
            copy(),
            c"copy($self, /)\n--\n\n\
            A hasher that goes on apart from this one."
        ),
        method!(c"__reduce__", reduce(), c"__reduce__($self, /)\n--\n\n"),
        method!(c"__setstate__", set_state(state), c"__setstate__($self, state, /)\n--\n\n"),
    ];
    let getters = vec![
        getter!(c"name", name, c"The algorithm's name, as `widesum --algorithm` takes it."),
        getter!(c"digest_size", digest_size, c"The size of the digest, in bytes."),
        getter!(c"block_size", block_size, c"The size of the hash's blocks, in bytes."),
    ];
    let doc = c"What wide64 and wide128 share: the interface of hashlib's objects.\n\n\
        Threads may share one. It pickles, finished or not, and its pickle is as secret as its key.";
    let base = class::base(module.py(), c"widehash.Hasher", doc, methods, getters)?;

    let doc = c"wide64(data=b'', *, seed=None, key=None)\n--\n\n\
        hash64 of input that comes in parts, under a seed or a key. It works as hashlib's objects do.";
    module.add("wide64", class::of_width::<8>(&base, c"widehash.wide64", doc)?)?;
    let doc = c"wide128(data=b'', *, seed=None, key=None)\n--\n\n\
        hash128 of input that comes in parts, under a seed or a key. It works as hashlib's objects do.";
    module.add("wide128", class::of_width::<16>(&base, c"widehash.wide128", doc)?)?;
    module.add("Hasher", base)
}

/// Reads a constructor's arguments. `None` is no data, and is refused like any other type.
#[inline(always)]
fn arguments<'a, 'py>(
    width: Width,
    mut positional: impl ExactSizeIterator<Item = Borrowed<'a, 'py, PyAny>>,
    keywords: impl Iterator<Item = [Borrowed<'a, 'py, PyAny>; 2]>,
) -> PyResult<(Option<Borrowed<'a, 'py, PyAny>>, Origin)> {
    let refusal = |cause: String| PyTypeError::new_err(format!("{}() {cause}", width.name()));
    let mut data = match positional.len() {
        0 | 1 => positional.next(),
        count => return Err(refusal(format!("takes at most 1 positional argument, not {count}"))),
    };
    let (mut seed, mut key) = (None, None);
    for [name, value] in keywords {
        match name.cast::<PyString>()?.to_str()? {
            "data" if data.is_some() => return Err(refusal("got data twice".into())),
            "data" => data = Some(value),
            "seed" | "key" if value.is_none() => {}
            "seed" => seed = Some(value.extract()?),
            "key" => match value.cast::<Key>() {
                Ok(value) => key = Some(value.get().0.clone()),
                Err(_) => return Err(wrong_type(&value, "key", "a widehash.Key")),
            },
            name => return Err(refusal(format!("got an unexpected keyword argument '{name}'"))),
        }
    }
    match (seed, key) {
        (seed, None) => Ok((data, Origin::Seed(seed.unwrap_or(Seed(0))))),
        (None, Some(key)) => Ok((data, Origin::Key(key))),
        (Some(_), Some(_)) => Err(PyValueError::new_err("give a seed or a key, not both")),
    }
}

#[inline(always)]
fn update<'py>(this: This<'_, 'py>, data: &Bound<'py, PyAny>) -> Answer<'py> {
    let (py, hasher) = (this.py(), this.hasher());
    data::read(data, |bytes| {
        if bytes.len() < LONG {
            return hasher.state(py).update(bytes);
        }
        py.detach(|| hasher.state.lock().unwrap_or_else(PoisonError::into_inner).update(bytes))
    })?;
    Ok(py.None().into_bound(py))
}

#[inline(always)]
fn finish(this: This<'_, '_>) -> u128 {
    this.hasher().state(this.py()).finish()
}

fn intdigest<'py>(this: This<'_, 'py>) -> Answer<'py> {
    match this.hasher().width {
        Width::Of64 => int64(this.py(), finish(this) as u64),
        Width::Of128 => int128(this.py(), finish(this)),
    }
}

fn digest<'py>(this: This<'_, 'py>) -> Answer<'py> {
    let bytes = finish(this).to_be_bytes();
    Ok(PyBytes::new(this.py(), &bytes[16 - this.hasher().width as usize..]).into_any())
}

fn hexdigest<'py>(this: This<'_, 'py>) -> Answer<'py> {
    let (mut digits, mut hash) = ([0; 32], finish(this));
    let digits = &mut digits[..2 * this.hasher().width as usize];
    for digit in digits.iter_mut().rev() {
        *digit = b"0123456789abcdef"[hash as usize % 16];
        hash >>= 4;
    }
    Ok(PyString::from_bytes(this.py(), digits)?.into_any())
}

fn copy<'py>(this: This<'_, 'py>) -> Answer<'py> {
    let state = this.hasher().state(this.py()).clone();
    this.another(state)
}

fn reduce<'py>(this: This<'_, 'py>) -> Answer<'py> {
    let (key, saved) = this.hasher().state(this.py()).save();
    (this.class(), PyTuple::empty(this.py()), (Key(key), saved)).into_bound_py_any(this.py())
}

fn set_state<'py>(this: This<'_, 'py>, state: &Bound<'py, PyAny>) -> Answer<'py> {
    let (py, hasher) = (this.py(), this.hasher());
    let (key, saved): (Bound<'_, Key>, Bound<'_, PyBytes>) = state.extract()?;
    let state = State::resume(hasher.width, key.get().0.clone(), saved.as_bytes())
        .map_err(|error| PyValueError::new_err(format!("state: {error}")))?;
    *hasher.state(py) = state;
    Ok(py.None().into_bound(py))
}

fn name<'py>(this: This<'_, 'py>) -> Answer<'py> {
    this.hasher().width.name().into_bound_py_any(this.py())
}

fn digest_size<'py>(this: This<'_, 'py>) -> Answer<'py> {
    (this.hasher().width as usize).into_bound_py_any(this.py())
}

fn block_size<'py>(this: This<'_, 'py>) -> Answer<'py> {
    1024.into_bound_py_any(this.py())
}

fn repr<'py>(this: This<'_, 'py>) -> Answer<'py> {
    format!("<widehash.{}>", this.hasher().width.name()).into_bound_py_any(this.py())
}
