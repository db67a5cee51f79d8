//! The class `Encodings`, by which a frame or a column becomes part of a larger value.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::types::PyBytes;

use super::batch::Piece;
use super::schema::{Schema, Shape};
use super::source::{Batches, Source};
use super::window::Reader;

/// The cost of one part. Its encoding is about a quarter as many bytes, or for long strings as many.
const PART: usize = 1 << 20;

/// Yields the encodings of the rows of Arrow data, or of its cells, some at a time, as bytes.
///
/// Data whose type is a struct has rows, unless cells is set: then it stands for its first field.
#[pyclass(frozen, module = "widehash._native")]
#[derive(Debug)]
pub struct Encodings {
    schema: Schema,
    has_cells: bool,
    progress: Mutex<Progress>,
}

#[derive(Debug)]
struct Progress {
    batches: Batches,
    reader: Reader,
    /// What is left of a batch, and the rows in each of its parts.
    rest: Option<(Piece, usize)>,
}

#[pymethods]
impl Encodings {
    #[new]
    fn new(data: &Bound<'_, PyAny>, cells: bool) -> PyResult<Self> {
        let Source { schema, batches } = Source::open(data, Shape::Either)?;
        schema.check_for_fingerprints()?;
        let progress = Progress { batches, reader: Reader::default(), rest: None }.into();
        Ok(Self { has_cells: cells || schema.shape == Shape::Column, schema, progress })
    }

    /// The names of the columns, or None for cells.
    #[getter]
    fn names(&self) -> Option<Vec<&str>> {
        (!self.has_cells).then(|| self.schema.names().collect())
    }

    fn __iter__(slf: Bound<'_, Self>) -> Bound<'_, Self> {
        slf
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyBytes>>> {
        py.check_signals()?;
        Ok(py.detach(|| self.next_part())?.map(|part| PyBytes::new(py, &part)))
    }
}

impl Encodings {
    fn next_part(&self) -> PyResult<Option<Vec<u8>>> {
        let (schema, mut progress) =
            (&self.schema, self.progress.lock().unwrap_or_else(PoisonError::into_inner));
        let (mut rest, rows) = match progress.rest.take() {
            Some(rest) => rest,
            None => {
                let Some((batch, cost)) = progress.batches.next(schema)? else { return Ok(None) };
                let rows = batch.rows.len().div_ceil(1 + cost.bytes / PART);
                (batch, rows)
            }
        };
        let piece = rest.split_off_front(rows.min(rest.rows.len()));
        progress.rest = (!rest.rows.is_empty()).then_some((rest, rows));

        let mut part = Vec::new();
        piece.visit(schema, &mut progress.reader, |columns| {
            let outcome = if self.has_cells {
                widehash::arrow::encode_cells(&schema.columns[0].field, &columns[0], &mut part)
            } else {
                widehash::arrow::encode_rows(&schema.batch(columns, piece.rows.len())?, &mut part)
            };
            outcome.map_err(|error| schema.refusal(&error))
        })?;
        Ok(Some(part))
    }
}
