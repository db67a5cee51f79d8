//! The cells of one array: read one at a time, or hashed a tile at a time.

use alloc::boxed::Box;
use core::ops::Range;
use core::ptr;

use super::encode::slots::{Picks, Slot, Slots};
use super::memo::{Memo, WORTH_RECALLING};
use super::nulls::Nulls;
use crate::cell::encoder::{Encoder, Model};
use crate::cell::leaf::{Leaf, NULL_HASH, Sink, Tag};
use crate::column::error::ColumnError;
use crate::key::Key;

/// The most rows that are hashed at a time, so that their hashes stay in the first-level cache.
pub(super) const TILE: usize = 512;

/// Given a row and a tile, fills the tile with the hashes of the rows from that one on.
pub(super) type Fill<'a> = Box<dyn FnMut(usize, &mut [u64]) + Send + 'a>;

/// `out` has a place for each row from `first` on.
pub(super) fn fill_tiles(mut fill: Fill<'_>, first: usize, out: &mut [u64]) {
    for (first, tile) in (first..).step_by(TILE).zip(out.chunks_mut(TILE)) {
        fill(first, tile);
    }
}

/// Given at most a tile of rows in any order, none of them null, fills a tile with their hashes.
pub(super) type Pick<'a> = Box<dyn FnMut(&[usize], &mut [u64]) + Send + 'a>;

/// How an array holds its values. Its own nulls are left to [`Cells`].
pub(super) trait Layout: Sync {
    /// The row is not null.
    fn cell(&self, row: usize) -> Cell<'_>;

    /// Walks the cells of rows that are not null, with no dynamic call for each.
    fn walk_rows(&self, rows: Range<usize>, encoder: &mut Encoder<'_>) {
        for row in rows {
            self.cell(row).encode(encoder, |array, row, encoder| array.walk(row, encoder));
        }
    }

    /// Writes the encoding of a row that is not null.
    #[inline(always)]
    fn write(&self, row: usize, slot: &mut Slot<'_, '_>) {
        self.cell(row).encode(slot, |array, row, slot| slot.walk(|inner| array.walk(row, inner)));
    }

    /// Writes the encodings of some rows, with no dynamic call for each.
    fn encode(&self, picks: Picks<'_>, nulls: Nulls<'_>, slots: &mut Slots<'_>) {
        slots.write(
            picks,
            nulls,
            #[inline(always)]
            |row, slot| self.write(row, slot),
        );
    }

    /// A faster way than `cell` to hash these rows, if there is one. A null may get any hash.
    fn in_bulk<'a>(&'a self, _: &'a Key, _: Range<usize>) -> Result<Option<Fill<'a>>, ColumnError> {
        Ok(None)
    }

    /// A faster way than `cell` to hash about so many rows that lie anywhere, if there is one. Its
    /// cost does not depend on the other rows.
    fn scattered<'a>(&'a self, _: &'a Key, _count: usize) -> Option<Pick<'a>> {
        None
    }

    /// A bound on the bytes of strings that hashing every row reads, if that is cheap to tell.
    fn string_bytes(&self) -> Option<u64> {
        None
    }
}

/// An array of lists, structs or maps.
pub(super) trait Nested: Sync {
    /// The row is not null.
    fn walk(&self, row: usize, encoder: &mut Encoder<'_>);

    fn nulls(&self) -> Nulls<'_>;

    /// How many cells each row is known to hold.
    fn width(&self) -> usize {
        1
    }

    /// The first byte of each row, if the rest can be written column by column.
    fn tag_by_columns(&self) -> Option<Tag> {
        None
    }

    /// Writes what lies between that byte and the last. Each slot picks at most one row, and no null.
    fn encode_inside(&self, _: Picks<'_>, _: &mut Slots<'_>) {}
}

/// Where a row leads, past any dictionaries, runs and unions.
pub(super) enum Cell<'a> {
    Leaf(Leaf<'a>),
    /// A view that holds its string. A big-endian CPU has the bytes reversed, so it cannot be lent.
    Inline(u128),
    Nested(&'a dyn Nested, usize),
}

impl Cell<'_> {
    #[inline(always)]
    fn encode<S: Sink>(self, sink: &mut S, nested: impl FnOnce(&dyn Nested, usize, &mut S)) {
        match self {
            Self::Leaf(leaf) => leaf.encode(sink),
            Self::Inline(view) => Self::write_inline(view, sink),
            Self::Nested(array, row) => nested(array, row, sink),
        }
    }

    #[inline(always)]
    pub(super) fn write_inline(view: u128, sink: &mut impl Sink) {
        sink.tagged_word(Tag::STRING, (view as u32).into());
        sink.write_start(&(view >> 32).to_le_bytes(), view as u32 as usize);
    }
}

pub(super) struct Cells<'a> {
    pub(super) len: usize,
    pub(super) nulls: Nulls<'a>,
    pub(super) layout: Box<dyn Layout + 'a>,
}

impl Cells<'_> {
    #[inline]
    pub(super) fn cell(&self, row: usize) -> Cell<'_> {
        if self.nulls.has(row) { Cell::Leaf(Leaf::Null) } else { self.layout.cell(row) }
    }

    #[inline]
    pub(super) fn walk(&self, rows: Range<usize>, encoder: &mut Encoder<'_>) {
        if !self.nulls.any() {
            return self.layout.walk_rows(rows, encoder);
        }
        for row in rows {
            if self.nulls.has(row) {
                encoder.leaf(Leaf::Null);
            } else {
                self.layout.walk_rows(row..row + 1, encoder);
            }
        }
    }

    pub(super) fn encode(&self, picks: Picks<'_>, slots: &mut Slots<'_>) {
        self.layout.encode(picks, self.nulls, slots);
    }

    /// Does all that can fail in hashing `rows`.
    pub(super) fn prepare<'a>(
        &'a self,
        key: &'a Key,
        rows: Range<usize>,
    ) -> Result<Fill<'a>, ColumnError> {
        if self.nulls.all() {
            return Ok(Box::new(|_, out| out.fill(NULL_HASH)));
        }
        let Some(mut fill) = self.layout.in_bulk(key, rows)? else {
            return Ok(self.cell_by_cell(key));
        };
        if !self.nulls.any() {
            return Ok(fill);
        }
        Ok(Box::new(move |first, out| {
            fill(first, out);
            self.nulls.overwrite(first, out, NULL_HASH);
        }))
    }

    /// `out` has a place for each of `rows`.
    pub(super) fn hash(
        &self,
        key: &Key,
        rows: Range<usize>,
        out: &mut [u64],
    ) -> Result<(), ColumnError> {
        fill_tiles(self.prepare(key, rows.clone())?, rows.start, out);
        Ok(())
    }

    fn cell_by_cell<'a>(&'a self, key: &'a Key) -> Fill<'a> {
        let (mut encoder, mut memo) = (Encoder::new(key, Model::Cell, 1024), Memo::default());
        Box::new(move |first, out| {
            for (row, hash) in (first..).zip(out) {
                *hash = match self.cell(row) {
                    Cell::Leaf(Leaf::String(bytes)) if bytes.len() >= WORTH_RECALLING => {
                        memo.hash_string(key, bytes)
                    }
                    Cell::Leaf(leaf) => leaf.hash(key),
                    Cell::Inline(view) => {
                        Leaf::String(&view.to_le_bytes()[4..][..view as u32 as usize]).hash(key)
                    }
                    Cell::Nested(array, entry) => {
                        memo.recall((ptr::from_ref(array).addr(), entry), || {
                            encoder.restart();
                            array.walk(entry, &mut encoder);
                            encoder.cell_hash()
                        })
                    }
                };
            }
        })
    }
}
