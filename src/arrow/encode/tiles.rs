//! Hashes the encodings of an array's cells, a tile at a time.

use alloc::vec::Vec;

use bytemuck::cast_slice;

use super::close::Close;
use super::slots::{Picks, SLACK, SLOTS, Slots};
use crate::arrow::cells::Layout;
use crate::arrow::form::Count;
use crate::arrow::nulls::Nulls;
use crate::arrow::words;
use crate::backend::Backend;
use crate::cell::encoder::{Encoder, Model};
use crate::cell::leaf::Tag;
use crate::column::one_by_one::one_by_one;
use crate::key::Key;

/// From about this length on, a cell costs more to copy than to walk by itself.
const LONG_CELL: usize = 1024;
/// About how many bytes a tile may take, to stay in the first-level cache.
const TILE_BYTES: usize = 24 << 10;
const FEWEST_SLOTS: usize = 16;
/// How many rows go one by one, after a tile in which most were too long for any slot.
const ROWS_OF_REST: usize = 4096;

/// What an encoding is hashed to.
pub(in crate::arrow) trait Digest: Copy {
    const MODEL: Model;

    fn of_each(slots: &mut Slots<'_>, out: &mut [Self]);
    fn of_one(encoder: &mut Encoder<'_>) -> Self;
}

/// The hash of a wide cell.
impl Digest for u64 {
    const MODEL: Model = Model::Cell;

    fn of_each(slots: &mut Slots<'_>, out: &mut [Self]) {
        let (key, closes) = (slots.encoder.key(), &mut [Close(0); SLOTS][..out.len()]);
        one_by_one(Backend::active(), key, slots.encodings(), closes);
        words::hash(key, Count(Tag::WIDE), cast_slice::<_, i64>(closes), out);
    }

    fn of_one(encoder: &mut Encoder<'_>) -> Self {
        encoder.cell_hash()
    }
}

/// A fingerprint.
impl Digest for u128 {
    const MODEL: Model = Model::Fingerprint;

    fn of_each(slots: &mut Slots<'_>, out: &mut [Self]) {
        slots.each(|_, slot| slot.pad_to_even());
        one_by_one(Backend::active(), slots.encoder.key(), slots.encodings(), out);
    }

    fn of_one(encoder: &mut Encoder<'_>) -> Self {
        encoder.fingerprint()
    }
}

pub(in crate::arrow) struct Tiles<'a, D> {
    layout: &'a dyn Layout,
    nulls: Nulls<'a>,
    slots: Slots<'a>,
    /// The size of a slot, which grows while too many rows overflow it.
    size: usize,
    most_size: usize,
    rest: usize,
    digest: core::marker::PhantomData<D>,
}

impl<'a, D: Digest> Tiles<'a, D> {
    /// `width` is how many cells each row is known to hold. A null may get any hash.
    pub(in crate::arrow) fn new(
        key: &'a Key,
        layout: &'a dyn Layout,
        nulls: Nulls<'a>,
        width: usize,
    ) -> Self {
        let slots = Slots::new(Encoder::new(key, D::MODEL, LONG_CELL));
        let (size, most_size) = (2 * SLACK + 16 * width.max(2), LONG_CELL + 64 * width);
        Self { layout, nulls, slots, size, most_size, rest: 0, digest: Default::default() }
    }

    /// `out` has a place for each row from `first` on.
    pub(in crate::arrow) fn hash(&mut self, mut first: usize, mut out: &mut [D]) {
        while !out.is_empty() {
            let count = (TILE_BYTES / self.size / FEWEST_SLOTS * FEWEST_SLOTS).max(FEWEST_SLOTS);
            let tile;
            (tile, out) = out.split_at_mut(count.min(SLOTS).min(out.len()));
            if self.rest > 0 {
                self.rest = self.rest.saturating_sub(tile.len());
                (first..).zip(&mut *tile).for_each(|(row, hash)| self.hash_alone(row, hash));
            } else {
                self.hash_tile(first, tile);
            }
            first += tile.len();
        }
    }

    fn hash_tile(&mut self, first: usize, out: &mut [D]) {
        // An odd multiple of 16 spreads the slots over the cache's sets.
        self.slots.restart(out.len(), self.size.next_multiple_of(16) | 16);
        self.layout.encode(Picks::From(first), self.nulls, &mut self.slots);
        D::of_each(&mut self.slots, out);
        let too_long: Vec<usize> = self.slots.encodings().too_long().collect();
        for &place in &too_long {
            self.hash_alone(first + place, &mut out[place]);
        }

        let count = too_long.len();
        if self.size == self.most_size && count > out.len() / 2 {
            self.rest = ROWS_OF_REST;
        } else if count > out.len() / 8 {
            self.size = self.most_size.min(self.size + self.size / 2);
        }
    }

    fn hash_alone(&mut self, row: usize, hash: &mut D) {
        if !self.nulls.has(row) {
            let encoder = &mut self.slots.encoder;
            encoder.restart();
            self.layout.walk_rows(row..row + 1, encoder);
            *hash = D::of_one(encoder);
        }
    }
}
