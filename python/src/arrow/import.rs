//! Takes arrays and streams out of their capsules, uncopied, and hands on checked batches.
//!
//! A capsule's name vouches that its pointers are good, which nobody can check. All that they
//! point to is checked: lengths, offsets, views and indices.

use std::ffi::{CStr, c_int};
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

use arrow_array::cast::AsArray;
use arrow_array::ffi::{self, FFI_ArrowArray, FFI_ArrowSchema};
use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::{ArrayRef, make_array};
use arrow_data::ArrayData;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use super::schema::{Schema, Shape};
use super::{check, header, invalid};
use crate::data::LONG;

pub const SCHEMA: &CStr = c"arrow_schema";
pub const ARRAY: &CStr = c"arrow_array";
const STREAM: &CStr = c"arrow_array_stream";

/// A cell takes about as long to hash as this many bytes.
const CELL_COST: usize = 64;
/// How often a stream stops to see whether Ctrl-C was pressed.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(100);

type Visitor<'a> = dyn FnMut(&Schema, &[ArrayRef]) -> PyResult<()> + Send + 'a;

#[derive(Debug)]
pub enum Source {
    Array(Schema, FFI_ArrowArray),
    Stream(Shape, FFI_ArrowArrayStream),
}

impl Source {
    pub fn open(object: &Bound<'_, PyAny>, shape: Shape) -> PyResult<Self> {
        let py = object.py();
        let no_capsule =
            || PyTypeError::new_err(format!("{shape} did not export Arrow's capsules"));
        let contents = |capsule: &Bound<'_, PyAny>, name| {
            let capsule = capsule.cast::<PyCapsule>().map_err(|_| no_capsule())?;
            capsule.pointer_checked(Some(name)).map_err(|_| no_capsule())
        };
        if let Some(export) = object.getattr_opt(intern!(py, "__arrow_c_array__"))? {
            let capsules: (Bound<'_, PyAny>, Bound<'_, PyAny>) =
                export.call0()?.extract().map_err(|_| no_capsule())?;
            let (schema, array) = (contents(&capsules.0, SCHEMA)?, contents(&capsules.1, ARRAY)?);
            // SAFETY: live capsules of these names hold these structs, and the array may be moved out.
            let (schema, array) = unsafe {
                (schema.cast().as_ref(), FFI_ArrowArray::from_raw(array.cast().as_ptr()))
            };
            Ok(Self::Array(guarded(shape, || Schema::read(schema, shape))?, array))
        } else {
            let capsule = object.call_method0(intern!(py, "__arrow_c_stream__"))?;
            let stream = contents(&capsule, STREAM)?.cast().as_ptr();
            // SAFETY: a live capsule of this name holds this struct, which may be moved out.
            Ok(Self::Stream(shape, unsafe { FFI_ArrowArrayStream::from_raw(stream) }))
        }
    }

    /// Visits the columns of each batch. Other threads run meanwhile, unless it is one short array.
    pub fn for_each_batch(self, py: Python<'_>, visit: &mut Visitor<'_>) -> PyResult<()> {
        match self {
            Self::Array(schema, array) => {
                let data = guarded(schema.shape, || import(&schema, array))?;
                let is_long = cost(&data) >= LONG;
                let work = || guarded(schema.shape, || visit_batch(&schema, data, visit));
                if is_long { py.detach(work) } else { work() }
            }
            // A producer may block, or wait for threads that run Python.
            Self::Stream(shape, stream) => {
                let mut stream = Stream(shape, stream);
                let schema = py.detach(|| guarded(shape, || stream.schema()))?;
                while py.detach(|| guarded(shape, || stream.read_a_while(&schema, visit)))? {
                    py.check_signals()?;
                }
                Ok(())
            }
        }
    }
}

/// arrow-rs's own readers build typed arrays before anything can be checked.
struct Stream(Shape, FFI_ArrowArrayStream);

impl Stream {
    fn schema(&mut self) -> PyResult<Schema> {
        let mut schema = FFI_ArrowSchema::empty();
        self.call(self.1.get_schema(), &mut schema)?;
        Schema::read(&schema, self.0)
    }

    /// Whether there may be more.
    fn read_a_while(&mut self, schema: &Schema, visit: &mut Visitor<'_>) -> PyResult<bool> {
        let start = Instant::now();
        while start.elapsed() < SIGNAL_INTERVAL {
            let mut array = FFI_ArrowArray::empty();
            self.call(self.1.get_next(), &mut array)?;
            if array.is_released() {
                return Ok(false);
            }
            visit_batch(schema, import(schema, array)?, visit)?;
        }
        Ok(true)
    }

    fn call<T>(
        &mut self,
        callback: Option<unsafe extern "C" fn(*mut FFI_ArrowArrayStream, *mut T) -> c_int>,
        out: &mut T,
    ) -> PyResult<()> {
        let Self(shape, stream) = self;
        let (Some(callback), Some(_)) = (callback, stream.release()) else {
            return Err(invalid(shape, "its stream has been read already"));
        };
        // SAFETY: the stream is not released, and the callback is its own.
        let code = unsafe { callback(stream, out) };
        if code == 0 {
            return Ok(());
        }
        // SAFETY: after a failure this gives null, or a C string that lasts until the next call.
        let cause = unsafe {
            let cause = stream.get_last_error().map(|get| get(stream));
            cause.filter(|cause| !cause.is_null()).map(|cause| CStr::from_ptr(cause))
        };
        let cause = cause.map_or(format!("error {code}").into(), CStr::to_string_lossy);
        Err(PyValueError::new_err(format!("{shape} could not be read: {cause}")))
    }
}

/// The result is not to be read until it has been checked.
fn import(schema: &Schema, mut array: FFI_ArrowArray) -> PyResult<ArrayData> {
    header::check(&mut array, &schema.data_type).map_err(|cause| invalid(schema.shape, cause))?;
    // SAFETY: the array has the buffers and children of its type, and its capsule vouches for them.
    unsafe { ffi::from_ffi_and_data_type(array, schema.data_type.clone()) }
        .map_err(|cause| invalid(schema.shape, cause))
}

fn visit_batch(schema: &Schema, data: ArrayData, visit: &mut Visitor<'_>) -> PyResult<()> {
    let columns = columns(schema, data)?;
    guarded(schema.shape, || visit(schema, &columns)).or_else(|error| {
        for (index, column) in columns.iter().enumerate() {
            check::views(&column.to_data()).map_err(|cause| invalid(schema.label(index), cause))?;
        }
        Err(error)
    })
}

fn columns(schema: &Schema, data: ArrayData) -> PyResult<Vec<ArrayRef>> {
    if schema.shape == Shape::Column {
        check::contents(&data).map_err(|cause| invalid(schema.shape, cause))?;
        return Ok(vec![make_array(data)]);
    }
    for (index, column) in data.child_data().iter().enumerate() {
        check::contents(column).map_err(|cause| invalid(schema.label(index), cause))?;
    }
    data.validate().map_err(|cause| invalid(schema.shape, cause))?;
    if data.null_count() > 0 {
        return Err(PyValueError::new_err("table has rows that are null; use hash_array"));
    }
    Ok(make_array(data).as_struct().columns().to_vec())
}

/// About how many bytes would take as long to hash.
fn cost(data: &ArrayData) -> usize {
    let bytes = data.buffers().iter().map(|buffer| buffer.len());
    let parts = bytes.chain(data.child_data().iter().map(cost));
    parts.fold(data.len().saturating_mul(CELL_COST), usize::saturating_add)
}

/// Every panic becomes an exception with its message, so none is printed. The hook is this
/// library's own: other Rust code in the process has another copy of `std`.
pub fn silence_panics() {
    panic::set_hook(Box::new(|_| {}));
}

/// Safe code asserts some rules: that a view is in bounds, or that a name is UTF-8.
fn guarded<T>(shape: Shape, work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        Err(invalid(shape, text.or(payload.downcast_ref().copied()).unwrap_or("it is malformed")))
    })
}
