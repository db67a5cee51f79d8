//! A buffer with a slot of one size for each row of a tile. A row's cells are written one after
//! another, so each may write past its own end, and no row's length need be known beforehand.

use alloc::vec::Vec;
use core::ops::Range;

use crate::arrow::nulls::Nulls;
use crate::base::layout::CACHE_LINE;
use crate::base::prefetch::prefetch;
use crate::cell::encoder::Encoder;
use crate::cell::leaf::{Leaf, Sink, Tag};
use crate::column::order::Rows;

/// The most rows in a tile.
pub(super) const SLOTS: usize = 256;
/// The most bytes that a cell writes past its own end.
pub(in crate::arrow) const SLACK: usize = 48;

/// Which of an array's cells go in each slot.
#[derive(Clone, Copy)]
pub(in crate::arrow) enum Picks<'r> {
    /// One each, from this row on.
    From(usize),
    /// Any number each.
    Ranges(&'r [Range<usize>]),
}

pub(in crate::arrow) struct Slots<'k> {
    bytes: Vec<u8>,
    /// At least `SLACK`.
    size: usize,
    count: usize,
    lens: [usize; SLOTS],
    /// For values that cannot go column by column.
    pub(super) encoder: Encoder<'k>,
}

impl<'k> Slots<'k> {
    pub(super) fn new(encoder: Encoder<'k>) -> Self {
        Self { bytes: Vec::new(), size: SLACK, count: 0, lens: [0; SLOTS], encoder }
    }

    /// Starts a tile of `count` empty slots.
    pub(super) fn restart(&mut self, count: usize, size: usize) {
        assert!(size >= SLACK);
        (self.count, self.size) = (count, size);
        self.lens[..count].fill(0);
        self.bytes.resize(self.bytes.len().max(count * size), 0);
    }

    pub(in crate::arrow) fn len(&self) -> usize {
        self.count
    }

    #[inline]
    pub(super) fn encodings(&self) -> Encodings<'_> {
        Encodings { bytes: &self.bytes, size: self.size, lens: &self.lens[..self.count] }
    }

    #[inline(always)]
    pub(super) fn each(&mut self, mut write: impl FnMut(usize, &mut Slot<'_, 'k>)) {
        let (size, bytes) = (self.size, &mut self.bytes[..self.count * self.size]);
        for (place, len) in self.lens[..self.count].iter_mut().enumerate() {
            // SAFETY: `bytes` has `count` slots. A zip with its chunks takes twice the instructions.
            let room = unsafe { bytes.get_unchecked_mut(place * size..place * size + size) };
            let mut slot = Slot { room, len: *len, encoder: &mut self.encoder };
            write(place, &mut slot);
            *len = slot.len;
        }
    }

    /// Writes the first byte of each picked cell, which holds others unless it is null.
    pub(in crate::arrow) fn open(&mut self, picks: Picks<'_>, nulls: Nulls<'_>, tag: Tag) {
        let lens = &mut self.lens[..self.count];
        // Only the outermost value finds the first slot empty, and then all are.
        if matches!(picks, Picks::From(_)) && !nulls.any() && lens[0] == 0 {
            self.bytes
                .iter_mut()
                .step_by(self.size)
                .take(lens.len())
                .for_each(|byte| *byte = tag.0);
            lens.fill(1);
        } else {
            self.write(picks, nulls, |_, slot| slot.tag(tag));
        }
    }

    /// Writes the picked cells: a null as that, and any other by `write`, which is given its row.
    #[inline(always)]
    pub(in crate::arrow) fn write(
        &mut self,
        picks: Picks<'_>,
        nulls: Nulls<'_>,
        write: impl Fn(usize, &mut Slot<'_, 'k>),
    ) {
        match picks {
            Picks::From(first) if !nulls.any() => self.each(
                #[inline(always)]
                |place, slot| write(first + place, slot),
            ),
            Picks::Ranges(ranges) if !nulls.any() => {
                self.write_many(|place| ranges[place].clone(), write)
            }
            _ => self.write_many(
                |place| picks.of(place),
                #[inline(always)]
                |row, slot| if nulls.has(row) { Leaf::Null.encode(slot) } else { write(row, slot) },
            ),
        }
    }

    #[inline(always)]
    fn write_many(
        &mut self,
        rows_of: impl Fn(usize) -> Range<usize>,
        write: impl Fn(usize, &mut Slot<'_, 'k>),
    ) {
        self.each(
            #[inline(always)]
            |place, slot| {
                for row in rows_of(place) {
                    write(row, slot);
                    if slot.len > slot.limit() {
                        break;
                    }
                }
            },
        );
    }
}

/// What the slots hold. A row that did not fit is empty, as no encoding is.
#[derive(Clone, Copy)]
pub(super) struct Encodings<'s> {
    bytes: &'s [u8],
    size: usize,
    lens: &'s [usize],
}

impl Encodings<'_> {
    #[inline]
    pub(super) fn too_long(self) -> impl Iterator<Item = usize> {
        let limit = self.size - SLACK;
        let any = self.lens.iter().fold(0, |signs, &len| signs | limit.wrapping_sub(len))
            > isize::MAX as usize;
        let places = 0..if any { self.lens.len() } else { 0 };
        places.filter(move |&place| self.lens[place] > limit)
    }
}

impl<'s> Rows<'s> for Encodings<'s> {
    #[inline(always)]
    fn row(self, row: usize) -> &'s [u8] {
        self.bytes[row * self.size..][..self.size - SLACK].get(..self.lens[row]).unwrap_or_default()
    }

    #[inline(always)]
    fn rows(self) -> impl Iterator<Item = &'s [u8]> {
        (0..self.lens.len()).map(move |row| self.row(row))
    }

    #[inline(always)]
    fn slice(self, first: usize, rows: usize) -> Self {
        Self { bytes: &self.bytes[first * self.size..], lens: &self.lens[first..][..rows], ..self }
    }
}

impl Picks<'_> {
    #[inline(always)]
    pub(in crate::arrow) fn of(self, place: usize) -> Range<usize> {
        match self {
            Self::From(first) => first + place..first + place + 1,
            Self::Ranges(ranges) => ranges[place].clone(),
        }
    }

    /// Starts to load the next tile's items. The CPU cannot follow a stream for each of many columns.
    #[inline(always)]
    pub(in crate::arrow) fn fetch_ahead<T>(self, items: &[T], count: usize) {
        if let Self::From(first) = self {
            let rows = (first + count..first + 2 * count).step_by(CACHE_LINE / size_of::<T>());
            rows.for_each(|row| prefetch(items, row));
        }
    }

    pub(in crate::arrow) fn are_single(self) -> bool {
        match self {
            Self::From(_) => true,
            Self::Ranges(ranges) => ranges.iter().all(|range| range.len() <= 1),
        }
    }
}

/// One row's slot. What does not fit is dropped, and the row is then encoded again by itself.
pub(in crate::arrow) struct Slot<'s, 'k> {
    /// At least `SLACK` bytes.
    room: &'s mut [u8],
    /// Over the `limit` once something was dropped.
    len: usize,
    encoder: &'s mut Encoder<'k>,
}

impl<'k> Slot<'_, 'k> {
    #[inline(always)]
    fn limit(&self) -> usize {
        self.room.len() - SLACK
    }

    #[inline(always)]
    pub(super) fn pad_to_even(&mut self) {
        self.write_start(&[0], self.len % 2);
    }

    /// Writes the string of the first `len` of `bytes`. To copy `N` of them spares a
    /// branch on the length.
    #[inline(always)]
    pub(in crate::arrow) fn front_as_string<const N: usize>(&mut self, bytes: &[u8], len: usize) {
        self.tagged_word(Tag::STRING, len as u64);
        self.write_front::<N>(bytes, len);
    }

    #[inline(always)]
    pub(in crate::arrow) fn write_front<const N: usize>(&mut self, bytes: &[u8], len: usize) {
        match bytes.first_chunk::<N>() {
            Some(front) if (1..=N).contains(&len) => self.write_start(front, len),
            _ => self.write(&bytes[..len]),
        }
    }

    /// Writes whatever `walk` gives an encoder.
    #[inline(always)]
    pub(in crate::arrow) fn walk(&mut self, walk: impl FnOnce(&mut Encoder<'k>)) {
        self.encoder.restart();
        walk(self.encoder);
        self.len = match self.encoder.bytes() {
            Some(bytes) => put(self.room, self.len, bytes),
            None => self.room.len(),
        };
    }
}

/// Copies `bytes` to `room[at..]`. Gives their end, or if they do not fit, that of `room`.
#[inline(never)]
fn put(room: &mut [u8], at: usize, bytes: &[u8]) -> usize {
    let Some(place) = room.get_mut(at..at + bytes.len()) else { return room.len() };
    place.copy_from_slice(bytes);
    at + bytes.len()
}

impl Sink for Slot<'_, '_> {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        self.len = put(self.room, self.len, bytes);
    }

    #[inline(always)]
    fn write_start<const N: usize>(&mut self, bytes: &[u8; N], len: usize) {
        const { assert!(N <= SLACK) };
        let at = self.len.min(self.limit());
        // SAFETY: `SLACK` bytes of the room follow the limit.
        unsafe { self.room.get_unchecked_mut(at..at + N) }.copy_from_slice(bytes);
        self.len += len;
    }
}
