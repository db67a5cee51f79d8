//! A value for each row, written in place by every thread.

use std::mem;
use std::num::NonZeroUsize;

use arrow_array::ArrayRef;
use arrow_buffer::ArrowNativeType;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use super::schema::Schema;
use super::source::Batches;
use super::tasks::{Task, Tasks};
use super::window::Reader;
use crate::crew::Crew;

/// `expected_rows` saves growing the result, during which the threads must stop.
pub fn map<T: ArrowNativeType>(
    schema: &Schema,
    batches: Batches,
    threads: Option<NonZeroUsize>,
    expected_rows: usize,
    map: impl Fn(&[ArrayRef], &mut [T]) -> PyResult<()> + Sync,
) -> PyResult<Vec<T>> {
    let work = |reader: &mut Reader, (task, mut out): (Task, &mut [T])| {
        task.pieces.into_iter().try_for_each(|piece| {
            let out = out.split_off_mut(..piece.rows.len()).expect("a task has its pieces' rows");
            piece.visit(schema, reader, |columns| map(columns, out))
        })
    };
    let crew = Crew::new(threads);
    let mut tasks = Tasks::new(schema, batches, &crew);
    let (mut values, mut held) = (Vec::new(), tasks.next()?);
    while held.is_some() {
        let done = values.len();
        let mut room = grow(&mut values, (tasks.rows_seen.max(expected_rows) - done).max(done))?;
        let next = || {
            let Some(task) = held.take().map_or_else(|| tasks.next(), |task| Ok(Some(task)))?
            else {
                return Ok(None);
            };
            if task.rows > room.len() {
                held = Some(task);
                return Ok(None);
            }
            let (out, rest) = mem::take(&mut room).split_at_mut(task.rows);
            room = rest;
            Ok(Some((task, out)))
        };
        crew.run(next, work, Ok)?;
        let unused = room.len();
        values.truncate(values.len() - unused);
    }
    values.shrink_to_fit();
    Ok(values)
}

/// Appends `rows` places with arbitrary values, for the caller to overwrite.
///
/// Zeroing them is a pass over memory of its own, which takes a fifth as long as hashing words.
fn grow<T: ArrowNativeType>(values: &mut Vec<T>, rows: usize) -> PyResult<&mut [T]> {
    let start = values.len();
    values
        .try_reserve_exact(rows)
        .map_err(|_| PyMemoryError::new_err(format!("no memory for the results of {rows} rows")))?;

    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    // SAFETY: the room is reserved. The assembly is given its address, and stands for code that
    // fills it with the bytes that happen to be there. Any bytes make an `ArrowNativeType`.
    unsafe {
        std::arch::asm!("/* {} */", in(reg) values.as_mut_ptr(), options(nostack, preserves_flags));
        values.set_len(start + rows);
    }
    values.resize(start + rows, T::default());
    Ok(&mut values[start..])
}
