//! The classes `wide64` and `wide128`, which behave as hashlib's do.

use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::MutexExt;
use pyo3::types::{PyBytes, PyTuple, PyType};
use widehash::OwnedStream;

use crate::argument::{Seed, wrong_type};
use crate::data::{self, LONG};
use crate::key::Key;

type SharedKey = Arc<widehash::Key>;

static DEFAULT_KEY: LazyLock<SharedKey> = LazyLock::new(Arc::default);

#[derive(Clone, Debug)]
enum Stream {
    Of64(OwnedStream<SharedKey>),
    Of128(OwnedStream<SharedKey, 128>),
}

/// A stream, and the key that its pickle needs.
#[derive(Clone, Debug)]
struct State {
    key: SharedKey,
    stream: Stream,
}

impl State {
    fn update(&mut self, bytes: &[u8]) {
        match &mut self.stream {
            Stream::Of64(stream) => stream.update(bytes),
            Stream::Of128(stream) => stream.update(bytes),
        }
    }
}

/// What wide64 and wide128 share: the interface of hashlib's objects.
///
/// Threads may share one. It pickles, finished or not, and its pickle is as secret as its key.
#[pyclass(frozen, subclass, module = "widehash")]
#[derive(Debug)]
pub struct Hasher {
    /// The size of the digest, in bytes.
    #[pyo3(get)]
    digest_size: usize,
    /// No Python code runs while this is locked. The box saves moving 1.3 KB on each step into Python.
    state: Mutex<Box<State>>,
}

impl Hasher {
    fn of(state: Box<State>) -> Self {
        let digest_size = if matches!(state.stream, Stream::Of64(_)) { 8 } else { 16 };
        Self { digest_size, state: Mutex::new(state) }
    }

    fn start(
        data: &Data<'_>,
        seed: Option<Seed>,
        key: Option<&Bound<'_, PyAny>>,
        stream: fn(SharedKey) -> Stream,
    ) -> PyResult<PyClassInitializer<Self>> {
        let key = match (seed, key) {
            (None | Some(Seed(0)), None) => DEFAULT_KEY.clone(),
            (Some(seed), None) => Key::from_seed(seed).0,
            (None, Some(key)) => match key.cast::<Key>() {
                Ok(key) => key.get().0.clone(),
                Err(_) => return Err(wrong_type(key, "key", "a widehash.Key")),
            },
            (Some(_), Some(_)) => {
                return Err(PyValueError::new_err("give a seed or a key, not both"));
            }
        };
        let hasher = Self::of(Box::new(State { stream: stream(key.clone()), key }));
        if let Data(Some(data)) = data {
            hasher.update(data)?;
        }
        Ok(hasher.into())
    }

    fn state(&self, py: Python<'_>) -> MutexGuard<'_, Box<State>> {
        self.state.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner)
    }
}

type Pickle<'py> = (Bound<'py, PyType>, Bound<'py, PyTuple>, (Key, Vec<u8>));

#[pymethods]
impl Hasher {
    /// The algorithm's name, as `widesum --algorithm` takes it.
    #[getter]
    fn name(&self) -> &'static str {
        if self.digest_size == 8 { "wide64" } else { "wide128" }
    }

    /// The size of the hash's blocks, in bytes.
    #[getter]
    fn block_size(&self) -> usize {
        1024
    }

    /// Appends data: bytes, any contiguous buffer, or a str as UTF-8.
    #[pyo3(signature = (data, /))]
    fn update(&self, data: &Bound<'_, PyAny>) -> PyResult<()> {
        data::read(data, |bytes| {
            if bytes.len() < LONG {
                return self.state(data.py()).update(bytes);
            }
            data.py()
                .detach(|| self.state.lock().unwrap_or_else(PoisonError::into_inner).update(bytes))
        })
    }

    /// The hash of the input so far, as an int. More input may follow.
    fn intdigest(&self, py: Python<'_>) -> u128 {
        match &self.state(py).stream {
            Stream::Of64(stream) => stream.finish64().into(),
            Stream::Of128(stream) => stream.finish128(),
        }
    }

    /// The hash of the input so far, with its most significant byte first.
    fn digest<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        PyBytes::new(py, &self.intdigest(py).to_be_bytes()[16 - self.digest_size..])
    }

    /// The hash of the input so far, as `widesum` prints it.
    fn hexdigest(&self, py: Python<'_>) -> String {
        format!("{:01$x}", self.intdigest(py), 2 * self.digest_size)
    }

    /// A hasher that goes on apart from this one.
    fn copy<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let copy = PyClassInitializer::from(Self::of(self.state(py).clone()));
        Ok(match self.digest_size {
            8 => Bound::new(py, copy.add_subclass(Wide64))?.into_any(),
            _ => Bound::new(py, copy.add_subclass(Wide128))?.into_any(),
        })
    }

    fn __reduce__<'py>(slf: &Bound<'py, Self>) -> Pickle<'py> {
        let State { key, stream } = State::clone(&slf.get().state(slf.py()));
        let saved = match stream {
            Stream::Of64(stream) => stream.to_bytes(),
            Stream::Of128(stream) => stream.to_bytes(),
        };
        (slf.get_type(), PyTuple::empty(slf.py()), (Key(key), saved))
    }

    fn __setstate__(&self, py: Python<'_>, state: (Py<Key>, Bound<'_, PyBytes>)) -> PyResult<()> {
        let (key, saved) = (state.0.get().0.clone(), state.1.as_bytes());
        let stream = match self.digest_size {
            8 => OwnedStream::resume(key.clone(), saved).map(Stream::Of64),
            _ => OwnedStream::resume128(key.clone(), saved).map(Stream::Of128),
        };
        let stream = stream.map_err(|error| PyValueError::new_err(format!("state: {error}")))?;
        **self.state(py) = State { key, stream };
        Ok(())
    }

    fn __repr__(&self) -> String {
        format!("<widehash.{}>", self.name())
    }
}

/// First input, which may be left out. `None` is no input, and is refused like any other type.
struct Data<'py>(Option<Bound<'py, PyAny>>);

impl<'py> FromPyObject<'_, 'py> for Data<'py> {
    type Error = PyErr;

    fn extract(data: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(Self(Some(data.to_owned())))
    }
}

macro_rules! hasher_class {
    ($(#[$doc:meta])* $class:ident, $name:literal, $stream:expr) => {
        $(#[$doc])*
        #[pyclass(frozen, extends = Hasher, module = "widehash", name = $name)]
        #[derive(Debug)]
        pub struct $class;

        #[pymethods]
        impl $class {
            #[new]
            #[pyo3(signature = (data = Data(None), *, seed = None, key = None))]
            #[pyo3(text_signature = "(data=b'', *, seed=None, key=None)")]
            fn new(
                data: Data<'_>,
                seed: Option<Seed>,
                key: Option<&Bound<'_, PyAny>>,
            ) -> PyResult<PyClassInitializer<Self>> {
                Ok(Hasher::start(&data, seed, key, $stream)?.add_subclass(Self))
            }
        }
    };
}

hasher_class! {
    /// hash64 of input that comes in parts, under a seed or a key. It works as hashlib's objects do.
    Wide64, "wide64", |key| Stream::Of64(OwnedStream::new(key))
}

hasher_class! {
    /// hash128 of input that comes in parts, under a seed or a key. It works as hashlib's objects do.
    Wide128, "wide128", |key| Stream::Of128(OwnedStream::new128(key))
}
