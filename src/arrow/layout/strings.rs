//! Strings that lie end to end.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use crate::arrow::cells::{Cell, Fill, Layout, Pick};
use crate::arrow::encode::slots::{Picks, SLACK, Slots};
use crate::arrow::memo::{Memo, WORTH_RECALLING};
use crate::arrow::nulls::Nulls;
use crate::backend::Backend;
use crate::base::layout::{LONG_MIN, PAIR};
use crate::base::prefetch::prefetch;
use crate::cell::leaf::Leaf;
use crate::column::error::ColumnError;
use crate::column::offsets::{Column, Position};
use crate::column::order::Rows;
use crate::column::route::Route;
use crate::key::Key;

pub(in crate::arrow) struct Strings<'a, O> {
    pub(in crate::arrow) values: &'a [u8],
    pub(in crate::arrow) offsets: &'a [O],
    pub(in crate::arrow) nulls: Nulls<'a>,
}

impl<O: Position> Strings<'_, O> {
    #[inline(always)]
    fn string(&self, row: usize) -> &[u8] {
        &self.values[self.offsets[row].index()..self.offsets[row + 1].index()]
    }
}

impl<O: Position> Strings<'_, O> {
    #[inline(never)]
    fn encode_by<const N: usize>(&self, picks: Picks<'_>, nulls: Nulls<'_>, slots: &mut Slots<'_>) {
        let Self { values, offsets, .. } = *self;
        picks.fetch_ahead(offsets, slots.len());
        slots.write(
            picks,
            nulls,
            #[inline(always)]
            move |row, slot| {
                let (start, end) = (offsets[row].index(), offsets[row + 1].index());
                slot.front_as_string::<N>(&values[start..], end - start);
            },
        );
    }
}

impl<O: Position + Sync> Layout for Strings<'_, O> {
    fn cell(&self, row: usize) -> Cell<'_> {
        Cell::Leaf(Leaf::String(self.string(row)))
    }

    fn encode(&self, picks: Picks<'_>, nulls: Nulls<'_>, slots: &mut Slots<'_>) {
        /// Up to this mean length, nearly every string fits one store.
        const SHORT: u64 = 11;

        if self.string_bytes().is_some_and(|bytes| bytes <= SHORT * self.offsets.len() as u64) {
            self.encode_by::<PAIR>(picks, nulls, slots);
        } else {
            self.encode_by::<SLACK>(picks, nulls, slots);
        }
    }

    fn in_bulk<'a>(
        &'a self,
        key: &'a Key,
        rows: Range<usize>,
    ) -> Result<Option<Fill<'a>>, ColumnError> {
        let backend = Backend::active();
        let column = Column::new(backend, self.values, &self.offsets[rows.start..=rows.end])?;
        Ok(Some(Box::new(move |first, out| {
            let tile = column.slice(first - rows.start, out.len());
            let bytes = tile.offsets()[out.len()].index() - tile.offsets()[0].index();
            // Short strings under nulls cost less to hash and overwrite than to step around.
            if self.nulls.any() && bytes >= LONG_MIN * out.len() {
                for ((row, hash), string) in (first..).zip(out).zip(tile.rows()) {
                    if !self.nulls.has(row) {
                        *hash = key.hash64(string);
                    }
                }
            } else {
                Route { backend, key, rows: tile, out }.run();
            }
        })))
    }

    fn scattered<'a>(&'a self, key: &'a Key, _: usize) -> Option<Pick<'a>> {
        Some(pick(key, |row| self.string(row)))
    }

    fn string_bytes(&self) -> Option<u64> {
        let (&first, &last) = (self.offsets.first()?, self.offsets.last()?);
        Some(first.into().abs_diff(last.into()))
    }
}

pub(in crate::arrow) struct FixedSize<'a> {
    pub(in crate::arrow) values: &'a [u8],
    pub(in crate::arrow) width: usize,
    pub(in crate::arrow) nulls: Nulls<'a>,
}

impl FixedSize<'_> {
    fn string(&self, row: usize) -> &[u8] {
        &self.values[row * self.width..][..self.width]
    }
}

impl Layout for FixedSize<'_> {
    fn cell(&self, row: usize) -> Cell<'_> {
        Cell::Leaf(Leaf::String(self.string(row)))
    }

    fn in_bulk<'a>(
        &'a self,
        key: &'a Key,
        _: Range<usize>,
    ) -> Result<Option<Fill<'a>>, ColumnError> {
        let width = self.width;
        Ok(Some(Box::new(move |first, out| {
            if width == 0 {
                out.fill(key.hash64(&[]));
            } else if width >= LONG_MIN {
                for (row, hash) in (first..).zip(out).filter(|(row, _)| !self.nulls.has(*row)) {
                    *hash = key.hash64(self.string(row));
                }
            } else {
                let values = &self.values[first * width..][..out.len() * width];
                key.hash_fixed(values, width, out).expect("a row for each hash");
            }
        })))
    }

    fn scattered<'a>(&'a self, key: &'a Key, _: usize) -> Option<Pick<'a>> {
        Some(pick(key, |row| self.string(row)))
    }

    fn string_bytes(&self) -> Option<u64> {
        Some(self.values.len() as u64)
    }
}

/// Finds a tile of strings before it reads any, so that their misses in the cache overlap.
fn pick<'a>(key: &'a Key, string_of: impl Fn(usize) -> &'a [u8] + Send + 'a) -> Pick<'a> {
    let (mut strings, mut long, mut memo) = (Vec::new(), Vec::new(), Memo::default());
    Box::new(move |rows, out| {
        strings.clear();
        strings.extend(rows.iter().map(|&row| string_of(row)));
        for (place, string) in strings.iter_mut().enumerate() {
            prefetch(string, 0);
            prefetch(string, string.len().wrapping_sub(1));
            if string.len() >= WORTH_RECALLING {
                long.push((place, memo.hash_string(key, mem::take(string))));
            }
        }
        Route { backend: Backend::active(), key, rows: strings.as_slice(), out }.run();
        long.drain(..).for_each(|(place, hash)| out[place] = hash);
    })
}
