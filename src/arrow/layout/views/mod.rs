//! Strings as views.

pub(in crate::arrow) mod buffers;
mod groups;
mod lanes;
mod one_buffer;
mod repeats;
mod tile;
mod vectors;
mod view;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use self::buffers::{Buffers, Source};
use self::tile::TileHasher;
use self::view::{INLINE_MAX, buffer_of, follow, len_of, reach};
use crate::arrow::cells::{Cell, Fill, Layout, Pick};
use crate::arrow::encode::slots::{Picks, SLACK, Slots};
use crate::arrow::nulls::Nulls;
use crate::cell::leaf::Leaf;
use crate::column::error::ColumnError;
use crate::key::Key;

pub(in crate::arrow) struct Views<'a> {
    pub(in crate::arrow) views: &'a [u128],
    pub(in crate::arrow) source: &'a dyn Source,
    pub(in crate::arrow) nulls: Nulls<'a>,
}

impl Layout for Views<'_> {
    fn cell(&self, row: usize) -> Cell<'_> {
        match &self.views[row] {
            view if len_of(view) <= INLINE_MAX => Cell::Inline(*view),
            view => Cell::Leaf(Leaf::String(follow(view, self.source.buffer(buffer_of(view))))),
        }
    }

    fn encode(&self, picks: Picks<'_>, nulls: Nulls<'_>, slots: &mut Slots<'_>) {
        let Self { views, source, .. } = *self;
        picks.fetch_ahead(views, slots.len());
        let last = core::cell::Cell::new((0, source.buffer(0)));
        slots.write(
            picks,
            nulls,
            #[inline(always)]
            |row, slot| {
                let view = &views[row];
                if len_of(view) <= INLINE_MAX {
                    return Cell::write_inline(*view, slot);
                }
                if buffer_of(view) != last.get().0 {
                    last.set((buffer_of(view), source.buffer(buffer_of(view))));
                }
                let (len, buffer) = (len_of(view), last.get().1);
                let bytes = reach(view, buffer, len.max(SLACK));
                slot.front_as_string::<SLACK>(bytes.unwrap_or_else(|| follow(view, buffer)), len);
            },
        );
    }

    fn in_bulk<'a>(
        &'a self,
        key: &'a Key,
        rows: Range<usize>,
    ) -> Result<Option<Fill<'a>>, ColumnError> {
        if cfg!(target_endian = "big") {
            return Ok(None);
        }
        let buffers = Buffers::new(self.source, rows.len(), || {
            self.views[rows.clone()]
                .iter()
                .find(|view| len_of(view) > INLINE_MAX)
                .map_or(0, buffer_of)
        });
        let (mut hasher, mut cleared) = (TileHasher::new(key, buffers, rows.len()), Vec::new());
        Ok(Some(Box::new(move |first, out| {
            let mut views = &self.views[first..];
            if self.nulls.any() {
                // A null's view may point anywhere, so it gives way to an empty string's.
                cleared.clear();
                cleared.extend_from_slice(&views[..views.len().min(out.len() + 1)]);
                self.nulls.overwrite(first, &mut cleared[..out.len()], 0);
                views = &cleared;
            }
            hasher.hash(views, out);
        })))
    }

    fn scattered<'a>(&'a self, key: &'a Key, count: usize) -> Option<Pick<'a>> {
        if cfg!(target_endian = "big") {
            return None;
        }
        let mut hasher = TileHasher::new(key, Buffers::new(self.source, count, || 0), count);
        let mut views = Vec::new();
        Some(Box::new(move |rows, out| {
            views.clear();
            views.extend(rows.iter().map(|&row| self.views[row]).chain([0]));
            hasher.hash(&views, out);
        }))
    }

    fn string_bytes(&self) -> Option<u64> {
        Some(self.views.iter().map(|view| len_of(view) as u64).fold(0, u64::saturating_add))
    }
}
