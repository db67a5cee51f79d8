//! Takes arrays and streams out of their capsules, uncopied.
//!
//! A capsule's name vouches that its pointers are good, which nobody can check. All that they
//! point to is checked: lengths, offsets, views and indices.

use std::collections::HashMap;
use std::ffi::{CStr, c_int};

use arrow_array::ffi::{FFI_ArrowArray, FFI_ArrowSchema};
use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_data::ArrayData;
use pyo3::exceptions::{PyKeyboardInterrupt, PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyTuple};

use super::batch::Piece;
use super::cost::Cost;
use super::error::{guarded, invalid};
use super::schema::{Schema, Shape};
use super::window::Reader;
use crate::data::LONG;

pub const SCHEMA: &CStr = c"arrow_schema";
pub const ARRAY: &CStr = c"arrow_array";
const STREAM: &CStr = c"arrow_array_stream";

#[derive(Debug)]
pub struct Source {
    pub schema: Schema,
    pub batches: Batches,
}

#[derive(Debug)]
pub enum Batches {
    One(Option<(Piece, Cost)>),
    Stream(Stream),
}

impl Source {
    /// The object has Arrow's PyCapsule interface. Or it is a tuple of such a table, and a dict from
    /// the numbers of its columns that hold codes to tables of one column and one batch: their entries.
    pub fn open(object: &Bound<'_, PyAny>, shape: Shape) -> PyResult<Self> {
        let Ok(pair) = object.cast_exact::<PyTuple>() else {
            return Self::from_capsules(object, shape);
        };
        let (codes, entries): (Bound<'_, PyAny>, HashMap<usize, Bound<'_, PyAny>>) =
            pair.extract()?;
        let mut source = Self::from_capsules(&codes, shape)?;
        for (column, entries) in entries {
            let entries = Self::from_capsules(&entries, Shape::Table)?.first_column(object.py())?;
            source.schema.columns[column]
                .decode_with(entries)
                .map_err(|cause| invalid(shape, cause))?;
        }
        Ok(source)
    }

    fn from_capsules(object: &Bound<'_, PyAny>, shape: Shape) -> PyResult<Self> {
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
            let schema = guarded(shape, || Schema::read(schema, shape))?;
            Ok(Self { batches: Batches::One(Some(Piece::whole(array, &schema)?)), schema })
        } else {
            let capsule = object.call_method0(intern!(py, "__arrow_c_stream__"))?;
            let stream = contents(&capsule, STREAM)?.cast().as_ptr();
            // SAFETY: a live capsule of this name holds this struct, which may be moved out.
            let mut stream = Stream(shape, unsafe { FFI_ArrowArrayStream::from_raw(stream) });
            let schema = py.detach(|| guarded(shape, || stream.schema()))?;
            Ok(Self { schema, batches: Batches::Stream(stream) })
        }
    }

    /// Other threads run during the work, unless this is one short array. A stream's producer may
    /// block, or wait for threads that run Python.
    pub fn read<T: Send>(
        self,
        py: Python<'_>,
        work: impl FnOnce(&Schema, Batches) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        let is_short = matches!(&self.batches, Batches::One(Some((_, cost))) if cost.bytes < LONG);
        let work = || work(&self.schema, self.batches);
        if is_short { work() } else { py.detach(work) }
    }

    fn first_column(self, py: Python<'_>) -> PyResult<ArrayData> {
        self.read(py, |schema, mut batches| {
            let (piece, _) =
                batches.next(schema)?.ok_or_else(|| invalid("a dictionary", "it is empty"))?;
            piece.visit(schema, &mut Reader::default(), |columns| Ok(columns[0].to_data()))
        })
    }
}

impl Batches {
    pub fn next(&mut self, schema: &Schema) -> PyResult<Option<(Piece, Cost)>> {
        let stream = match self {
            Self::One(batch) => return Ok(batch.take()),
            Self::Stream(stream) => stream,
        };
        let mut array = FFI_ArrowArray::empty();
        stream.call(stream.1.get_next(), &mut array)?;
        if array.is_released() {
            // What a stream does after its end is up to its producer.
            *self = Self::One(None);
            return Ok(None);
        }
        Piece::whole(array, schema).map(Some)
    }
}

/// arrow-rs's own readers build typed arrays before anything can be checked.
#[derive(Debug)]
pub struct Stream(Shape, FFI_ArrowArrayStream);

impl Stream {
    fn schema(&mut self) -> PyResult<Schema> {
        let mut schema = FFI_ArrowSchema::empty();
        self.call(self.1.get_schema(), &mut schema)?;
        Schema::read(&schema, self.0)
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
        // A producer that runs Python sees Ctrl-C first, and can pass on only the traceback.
        if cause.trim_end().ends_with("KeyboardInterrupt") {
            return Err(PyKeyboardInterrupt::new_err(()));
        }
        Err(PyValueError::new_err(format!("{shape} could not be read: {cause}")))
    }
}
