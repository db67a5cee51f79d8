//! The cells of one array: read one at a time, or hashed a tile at a time.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;
use core::ptr;

use super::memo::Memo;
use super::nulls::Nulls;
use crate::cell::hasher::CellHasher;
use crate::cell::leaf::{Leaf, NULL_HASH};
use crate::column::error::ColumnError;
use crate::key::Key;

/// The most rows that are hashed at a time, so that their hashes stay in the first-level cache.
pub(super) const TILE: usize = 512;

/// Given a row and a tile, fills the tile with the hashes of the rows from that one on.
pub(super) type Fill<'a> = Box<dyn FnMut(usize, &mut [u64]) + Send + 'a>;

/// How an array holds its values. Its own nulls are left to [`Cells`].
pub(super) trait Layout: Sync {
    /// The row is not null.
    fn cell(&self, row: usize) -> Cell<'_>;

    /// Walks the cells of rows that are not null, with no dynamic call for each.
    fn walk_rows(&self, rows: Range<usize>, hasher: &mut CellHasher<'_>) {
        for row in rows {
            self.cell(row).walk(hasher);
        }
    }

    /// A faster way than `cell` to hash these rows, if there is one. A null may get any hash.
    fn in_bulk<'a>(&'a self, _: &'a Key, _: Range<usize>) -> Result<Option<Fill<'a>>, ColumnError> {
        Ok(None)
    }

    /// A bound on the bytes of strings that hashing every row reads, if that is cheap to tell.
    fn string_bytes(&self) -> Option<u64> {
        None
    }
}

/// An array of lists, structs or maps.
pub(super) trait Nested: Sync {
    /// The row is not null.
    fn walk(&self, row: usize, hasher: &mut CellHasher<'_>);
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
    fn walk(self, hasher: &mut CellHasher<'_>) {
        match self {
            Self::Leaf(leaf) => hasher.leaf(leaf),
            Self::Inline(view) => {
                hasher.leaf(Leaf::String(&view.to_le_bytes()[4..][..view as u32 as usize]));
            }
            Self::Nested(array, row) => array.walk(row, hasher),
        }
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
    pub(super) fn walk(&self, rows: Range<usize>, hasher: &mut CellHasher<'_>) {
        if !self.nulls.any() {
            return self.layout.walk_rows(rows, hasher);
        }
        for row in rows {
            if self.nulls.has(row) {
                hasher.leaf(Leaf::Null);
            } else {
                self.layout.walk_rows(row..row + 1, hasher);
            }
        }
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

    pub(super) fn hashes(&self, key: &Key, rows: Range<usize>) -> Result<Vec<u64>, ColumnError> {
        let (mut fill, mut hashes) = (self.prepare(key, rows.clone())?, vec![0; rows.len()]);
        for (first, tile) in rows.step_by(TILE).zip(hashes.chunks_mut(TILE)) {
            fill(first, tile);
        }
        Ok(hashes)
    }

    fn cell_by_cell<'a>(&'a self, key: &'a Key) -> Fill<'a> {
        /// A shorter string is hashed about as fast as it is looked up.
        const WORTH_RECALLING: usize = 1024;
        /// How many nested cells are encoded before the first is hashed. To read bytes that were
        /// only just written would stall.
        const AT_ONCE: usize = 4;

        let (mut hashers, mut memo) =
            ([(); AT_ONCE].map(|()| CellHasher::new(key)), Memo::default());
        let finish =
            |hasher: &mut CellHasher<'_>| hasher.hash().expect("a walk closes what it opens");
        Box::new(move |first, out| {
            for (first, out) in (first..).step_by(AT_ONCE).zip(out.chunks_mut(AT_ONCE)) {
                for (row, hasher) in (first..first + out.len()).zip(&mut hashers) {
                    match self.cell(row) {
                        Cell::Leaf(Leaf::String(bytes)) if bytes.len() >= WORTH_RECALLING => {
                            hasher.known(memo.hash_string(key, bytes));
                        }
                        Cell::Nested(array, entry) if !ptr::addr_eq(array, &*self.layout) => {
                            let hash = memo.recall((ptr::from_ref(array).addr(), entry), || {
                                array.walk(entry, hasher);
                                finish(hasher)
                            });
                            hasher.known(hash);
                        }
                        cell => cell.walk(hasher),
                    }
                }
                out.iter_mut().zip(&mut hashers).for_each(|(hash, hasher)| *hash = finish(hasher));
            }
        })
    }
}
