//! Hashes the rows of columns, each of which has as many rows as the output.

use alloc::vec::Vec;
use core::num::NonZeroU32;
use core::ops::Range;

use super::cells::{Cells, Fill, TILE, fill_tiles};
use super::fault::Fault;
use super::partition::partition_of;
use super::{rows, words};
use crate::key::Key;

/// How rows are sorted by their hashes, and into how many parts.
#[derive(Clone, Copy)]
pub(super) enum Parts {
    Buckets(NonZeroU32),
    Partitions(NonZeroU32),
}

pub(super) fn hash(key: &Key, columns: &[Cells<'_>], out: &mut [u64]) -> Result<(), Fault> {
    fill_tiles(prepare(key, columns, 0..out.len())?, 0, out);
    Ok(())
}

pub(super) fn assign(
    key: &Key,
    columns: &[Cells<'_>],
    parts: Parts,
    out: &mut [u32],
) -> Result<(), Fault> {
    write_parts(key, parts, prepare(key, columns, 0..out.len())?, 0, out);
    Ok(())
}

/// Does all that can fail in hashing `rows`.
pub(super) fn prepare<'a>(
    key: &'a Key,
    columns: &'a [Cells<'_>],
    rows: Range<usize>,
) -> Result<Fill<'a>, Fault> {
    let mut fills = columns.iter().enumerate().map(|(column, cells)| {
        cells.prepare(key, rows.clone()).map_err(|cause| Fault::InvalidOffsets { column, cause })
    });
    match columns.len() {
        0 | 1 => fills.next().ok_or(Fault::NoColumns)?,
        _ => Ok(rows::combine(key, fills.collect::<Result<Vec<_>, _>>()?, rows.len())),
    }
}

/// `out` has a place for each row from `first` on.
pub(super) fn write_parts(
    key: &Key,
    parts: Parts,
    mut fill: Fill<'_>,
    first: usize,
    out: &mut [u32],
) {
    let mut hashes = [0; TILE];
    for (first, out) in (first..).step_by(TILE).zip(out.chunks_mut(TILE)) {
        fill(first, &mut hashes[..out.len()]);
        match parts {
            Parts::Buckets(count) => words::assign(&hashes, out, |hash| key.bucket_of(hash, count)),
            Parts::Partitions(count) => {
                words::assign(&hashes, out, |hash| partition_of(hash, count))
            }
        }
    }
}
