//! Strings as views.

pub(in crate::arrow) mod buffers;
mod groups;
mod lanes;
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
use crate::arrow::encode::slots::{SLACK, Slot};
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

    #[inline(always)]
    fn write(&self, row: usize, slot: &mut Slot<'_, '_>) {
        match &self.views[row] {
            view if len_of(view) <= INLINE_MAX => Cell::write_inline(*view, slot),
            view => {
                let buffer = self.source.buffer(buffer_of(view));
                let padded = reach(view, buffer, len_of(view).max(SLACK));
                slot.front_as_string::<SLACK>(
                    padded.unwrap_or_else(|| follow(view, buffer)),
                    len_of(view),
                );
            }
        }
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
