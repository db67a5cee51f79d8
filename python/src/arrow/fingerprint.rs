//! The fingerprints of rows and tables.

use std::num::NonZeroUsize;
use std::sync::Arc;

use arrow_array::FixedSizeBinaryArray;
use arrow_buffer::Buffer;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use widehash::TableFingerprint;

use super::export::ArrowArray;
use super::rows;
use super::schema::Shape;
use super::source::Source;
use super::tasks::{Task, Tasks};
use super::window::Reader;
use crate::crew::Crew;
use crate::key::Key;

/// 16 bytes for each row of an Arrow table or stream, which is expected to have this many rows.
#[pyfunction]
pub fn fingerprint_rows(
    key: &Key,
    table: &Bound<'_, PyAny>,
    threads: Option<NonZeroUsize>,
    rows: usize,
) -> PyResult<ArrowArray> {
    Source::open(table, Shape::Table)?.read(table.py(), |schema, batches| {
        schema.check_for_fingerprints()?;
        let fingerprints = rows::map(schema, batches, threads, rows, |columns, out| {
            let batch = schema.batch(columns, out.len())?;
            widehash::arrow::fingerprint_rows(&key.0, &batch, out)
                .map_err(|e| schema.refusal(&e))?;
            out.iter_mut().for_each(|fingerprint| *fingerprint = fingerprint.to_be());
            Ok(())
        })?;
        let array = FixedSizeBinaryArray::try_new(16, Buffer::from_vec(fingerprints), None);
        Ok(ArrowArray(Arc::new(array.map_err(|error| PyValueError::new_err(error.to_string()))?)))
    })
}

/// The saved state of an Arrow table or stream. With a header's fingerprint, its names are not read.
#[pyfunction]
pub fn table_state<'py>(
    key: &Key,
    table: &Bound<'py, PyAny>,
    ordered: bool,
    header: Option<u128>,
    threads: Option<NonZeroUsize>,
) -> PyResult<Bound<'py, PyBytes>> {
    let state = Source::open(table, Shape::Table)?.read(table.py(), |schema, batches| {
        schema.check_for_fingerprints()?;
        let no_rows = match header {
            Some(header) => widehash::binding::table_with_header(&key.0, header, ordered),
            None if ordered => TableFingerprint::ordered(&key.0, schema.names()),
            None => TableFingerprint::unordered(&key.0, schema.names()),
        };
        let state_of = |reader: &mut Reader, task: Task| {
            let mut part = no_rows.clone();
            for piece in task.pieces {
                piece.visit(schema, reader, |columns| {
                    let batch = schema.batch(columns, piece.rows.len())?;
                    widehash::arrow::add_rows_of(&mut part, &batch).map_err(|e| schema.refusal(&e))
                })?;
            }
            Ok(part)
        };
        let (crew, mut whole) = (Crew::new(threads), no_rows.clone());
        let mut tasks = Tasks::new(schema, batches, &crew);
        crew.run(|| tasks.next(), state_of, |part| merge(&mut whole, &part))?;
        Ok(whole)
    })?;
    Ok(PyBytes::new(table.py(), &state.to_bytes()))
}

/// The saved state of these parts, one after the other, and its fingerprint.
#[pyfunction]
pub fn merge_states<'py>(
    key: &Key,
    states: &Bound<'py, PyAny>,
) -> PyResult<(Bound<'py, PyBytes>, u128)> {
    let mut parts = states.try_iter()?.map(|state| {
        crate::data::read(&state?, |bytes| TableFingerprint::from_bytes(&key.0, bytes))?.map_err(
            |error| PyValueError::new_err(format!("a table's state cannot be loaded: {error}")),
        )
    });
    let mut whole =
        parts.next().ok_or_else(|| PyValueError::new_err("there are no states to merge"))??;
    parts.try_for_each(|part| merge(&mut whole, &part?))?;
    Ok((PyBytes::new(states.py(), &whole.to_bytes()), whole.finish()))
}

fn merge(whole: &mut TableFingerprint, later: &TableFingerprint) -> PyResult<()> {
    whole.merge(later).map_err(|error| PyValueError::new_err(error.to_string()))
}
