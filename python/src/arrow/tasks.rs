//! Cuts large batches, and joins small ones, into tasks of about one size.

use pyo3::prelude::*;

use super::batch::Piece;
use super::cost::Cost;
use super::schema::Schema;
use super::source::Batches;
use crate::crew::Crew;

/// The usual cost of a task: 100 µs or more, which hides the cost of handing it to a thread.
const TASK: usize = 8 << 20;
/// A large batch has larger tasks, up to this, while each thread still gets [`TASKS_A_THREAD`].
const LARGEST_TASK: usize = 8 * TASK;
const TASKS_A_THREAD: usize = 16;
/// A batch may hold far more memory than its cost shows, in a dictionary or under a slice.
const MOST_PIECES: usize = 16;
/// Pieces start at a multiple of this where they can, so that the crate's tiles are full.
const ROW_STEP: usize = 512;

#[derive(Debug, Default)]
pub struct Task {
    pub pieces: Vec<Piece>,
    pub rows: usize,
}

/// Only the calling thread reads the batches, since a producer may be bound to it.
#[derive(Debug)]
pub struct Tasks<'a> {
    schema: &'a Schema,
    batches: Batches,
    crew: &'a Crew,
    cutting: Option<Cutting>,
    /// In all the batches that have been read.
    pub rows_seen: usize,
}

#[derive(Debug)]
struct Cutting {
    rest: Piece,
    piece_rows: usize,
    piece_cost: usize,
}

impl<'a> Tasks<'a> {
    pub fn new(schema: &'a Schema, batches: Batches, crew: &'a Crew) -> Self {
        Self { schema, batches, crew, cutting: None, rows_seen: 0 }
    }

    pub fn next(&mut self) -> PyResult<Option<Task>> {
        let (mut task, mut cost) = (Task::default(), 0usize);
        while let Some((piece, piece_cost)) = self.next_piece()? {
            cost = cost.saturating_add(piece_cost);
            task.rows += piece.rows.len();
            task.pieces.push(piece);
            if cost >= TASK / 2 || task.pieces.len() == MOST_PIECES || self.crew.size() == 1 {
                break;
            }
        }
        Ok((!task.pieces.is_empty()).then_some(task))
    }

    fn next_piece(&mut self) -> PyResult<Option<(Piece, usize)>> {
        self.crew.check_signals()?;
        let mut cutting = match self.cutting.take() {
            Some(cutting) => cutting,
            None => match self.batches.next(self.schema)? {
                Some((batch, cost)) => self.start(batch, cost),
                None => return Ok(None),
            },
        };
        if cutting.rest.rows.len() <= cutting.piece_rows {
            return Ok(Some((cutting.rest, cutting.piece_cost)));
        }
        let piece = (cutting.rest.split_off_front(cutting.piece_rows), cutting.piece_cost);
        self.cutting = Some(cutting);
        Ok(Some(piece))
    }

    fn start(&mut self, batch: Piece, cost: Cost) -> Cutting {
        let rows = batch.rows.len();
        self.rows_seen += rows;
        self.crew.expect_work(cost.bytes);
        let threads = self.crew.size();
        let task = (cost.bytes / (threads * TASKS_A_THREAD)).clamp(TASK, LARGEST_TASK);
        let most_pieces = (rows / cost.least_rows.max(1)).max(threads);
        let pieces = (cost.bytes / task).clamp(1, most_pieces);
        let piece_rows = match rows.div_ceil(pieces) {
            few @ ..ROW_STEP => few,
            many => many.next_multiple_of(ROW_STEP),
        };
        Cutting { rest: batch, piece_rows, piece_cost: cost.bytes / pieces }
    }
}
