//! Shares rows out among threads. Every share is checked before any is written.

use alloc::vec::Vec;

use rayon::prelude::*;

use super::cells::{Cells, Fill, Nested, fill_tiles};
use super::fault::Fault;
use super::fingerprint;
use super::layout::nested::Record;
use super::table::{self, Parts};
use crate::base::crew;
use crate::fingerprint::table::TableFingerprint;
use crate::key::Key;

/// Work is counted in cells. This much repays starting a thread, even if they are integers.
const CELLS_A_THREAD: u64 = 1 << 18;
/// About how many bytes of strings take as long as an integer.
const BYTES_A_CELL: u64 = 16;
/// About how many integers are hashed in the time that one cell is encoded for a fingerprint.
const CELLS_AN_ENCODING: u64 = 8;
/// How many shares each thread takes: enough that a slow one delays the end little.
const TURNS: usize = 4;

pub(super) fn hash(key: &Key, columns: &[Cells<'_>], out: &mut [u64]) -> Result<(), Fault> {
    in_shares(key, columns, out, &fill_tiles)
}

pub(super) fn assign(
    key: &Key,
    columns: &[Cells<'_>],
    parts: Parts,
    out: &mut [u32],
) -> Result<(), Fault> {
    in_shares(key, columns, out, &|fill, first, out| {
        table::write_parts(key, parts, fill, first, out)
    })
}

pub(super) fn fingerprint_rows(key: &Key, rows: &Record<'_>, out: &mut [u128]) {
    let (threads, len) = plan_encoding(rows, out.len());
    let shares = out.chunks_mut(len).enumerate().collect();
    map(threads, shares, &|(index, out)| fingerprint::rows(key, rows, index * len, out));
}

pub(super) fn add_to(table: &mut TableFingerprint, rows: &Record<'_>, count: usize) {
    let (threads, len) = plan_encoding(rows, count);
    if threads == 1 {
        return fingerprint::add_to(table, rows, 0..count);
    }
    let parts = map(threads, (0..count).step_by(len).collect(), &|first| {
        let mut part = table.without_rows();
        fingerprint::add_to(&mut part, rows, first..count.min(first + len));
        part
    });
    parts.iter().for_each(|part| table.merge(part).expect("the parts are of this table"));
}

fn plan_encoding(rows: &Record<'_>, count: usize) -> (usize, usize) {
    plan(count, (count as u64).saturating_mul(rows.width() as u64 * CELLS_AN_ENCODING))
}

/// Given the rows' hashes and a share's first row, writes the share.
type Write<'w, T> = &'w (dyn Fn(Fill<'_>, usize, &mut [T]) + Sync);

fn in_shares<T: Send>(
    key: &Key,
    columns: &[Cells<'_>],
    out: &mut [T],
    write: Write<'_, T>,
) -> Result<(), Fault> {
    let rows = out.len();
    let (threads, len) = plan(rows, columns.iter().map(work_of).fold(0, u64::saturating_add));
    if threads > 1 {
        let prepare = |first| table::prepare(key, columns, first..rows.min(first + len)).ok();
        let fills = map(threads, (0..rows).step_by(len).collect(), &prepare);
        // A fault is left for the whole to find, which counts its row from the start.
        if let Some(fills) = fills.into_iter().collect::<Option<Vec<_>>>() {
            let shares = fills.into_iter().zip(out.chunks_mut(len)).enumerate().collect();
            map(threads, shares, &|(index, (fill, out))| write(fill, index * len, out));
            return Ok(());
        }
    }
    write(table::prepare(key, columns, 0..rows)?, 0, out);
    Ok(())
}

fn work_of(cells: &Cells<'_>) -> u64 {
    // To count the bytes may take a pass, so that is done only if the rows are few.
    let rows = cells.len as u64;
    let bytes = (rows < CELLS_A_THREAD).then(|| cells.layout.string_bytes()).flatten();
    rows + bytes.unwrap_or(0) / BYTES_A_CELL
}

/// How many threads to take, and how many rows go in a share.
fn plan(rows: usize, work: u64) -> (usize, usize) {
    let repaid = (work / CELLS_A_THREAD).min(rows as u64) as usize;
    match if repaid > 1 { repaid.min(crew::usual_size()) } else { 1 } {
        1 => (1, rows.max(1)),
        threads => (threads, rows.div_ceil(threads * TURNS)),
    }
}

/// In the caller's pool, if it is in one.
fn map<S: Send, T: Send>(threads: usize, shares: Vec<S>, work: &(dyn Fn(S) -> T + Sync)) -> Vec<T> {
    if threads > 1 && rayon::current_thread_index().is_some() {
        shares.into_par_iter().map(work).collect()
    } else {
        crew::map(threads, shares.into_iter(), work)
    }
}
