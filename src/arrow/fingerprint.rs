//! Fingerprints of the rows of columns that were read.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::cells::{Cells, Nested, TILE};
use super::encode::tiles::Tiles;
use super::layout::nested::Record;
use super::nulls::Nulls;
use crate::cell::encoder::{Encoder, Model};
use crate::fingerprint::table::TableFingerprint;
use crate::key::{DEFAULT_KEY, Key};

fn tiles<'a>(key: &'a Key, rows: &'a Record<'_>) -> Tiles<'a, u128> {
    Tiles::new(key, rows, Nulls::NONE, rows.width())
}

pub(super) fn rows(key: &Key, rows: &Record<'_>, first: usize, out: &mut [u128]) {
    tiles(key, rows).hash(first, out);
}

pub(super) fn add_to(table: &mut TableFingerprint, rows: &Record<'_>, range: Range<usize>) {
    let key = table.key.clone();
    let (mut tiles, mut fingerprints) = (tiles(&key, rows), [0; TILE]);
    for first in range.clone().step_by(TILE) {
        let fingerprints = &mut fingerprints[..TILE.min(range.end - first)];
        tiles.hash(first, fingerprints);
        table.add_rows(fingerprints);
    }
}

pub(super) fn as_cells(rows: Record<'_>, len: usize) -> Cells<'_> {
    Cells { len, nulls: Nulls::NONE, layout: Box::new(rows) }
}

pub(super) fn encode(cells: &Cells<'_>, out: &mut Vec<u8>) {
    let mut encoder = Encoder::new(&DEFAULT_KEY, Model::BytesAlone, 0);
    cells.walk(0..cells.len, &mut encoder);
    out.extend_from_slice(encoder.bytes().expect("none of it is hashed"));
}
