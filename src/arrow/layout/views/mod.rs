//! Strings as views.

pub(in crate::arrow) mod buffers;
mod lanes;
mod view;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use self::buffers::{Buffers, Source};
use self::lanes::InLanes;
use self::view::{INLINE_MAX, follow, len_of, reach, string_of};
use crate::arrow::cells::{Cell, Fill, Layout};
use crate::arrow::encode::slots::{SLACK, Slot};
use crate::arrow::memo::Memo;
use crate::arrow::nulls::Nulls;
use crate::backend::Backend;
use crate::cell::leaf::Leaf;
use crate::column::error::ColumnError;
use crate::column::one_by_one::hash_one;
use crate::column::order::BATCH;
use crate::column::route::Route;
use crate::key::Key;

/// Views may share a string. From this length on, to remember its hash adds little if they do not.
const WORTH_RECALLING: usize = 16 << 10;

pub(in crate::arrow) struct Views<'a> {
    views: &'a [u128],
    buffers: Buffers<'a>,
    nulls: Nulls<'a>,
}

impl<'a> Views<'a> {
    pub(in crate::arrow) fn new(
        views: &'a [u128],
        source: &'a dyn Source,
        nulls: Nulls<'a>,
    ) -> Self {
        Self { views, buffers: Buffers::new(source, views.len()), nulls }
    }

    /// `views` starts with those of the batch, and none of them is a null's.
    fn hash_batch(&self, key: &Key, memo: &mut Memo, views: &[u128], out: &mut [u64]) {
        let (backend, buffers, strays) = (Backend::active(), &self.buffers, &mut [0; BATCH]);
        let mut hash_alone = |view| match string_of(view, buffers) {
            huge if huge.len() >= WORTH_RECALLING => memo.hash_string(key, huge),
            string => hash_one(backend, key, string),
        };
        let job = InLanes { key: &key.subkeys[0], views, buffers, strays, out };
        let (done, stray_count) = backend.run_in_lanes(job);
        for row in strays[..stray_count].iter().map(|&row| usize::from(row)) {
            out[row] = hash_alone(&views[row]);
        }

        let (views, out) = (&views[done..out.len()], &mut out[done..]);
        if views.len() < BATCH / 2 || views.iter().any(|view| len_of(view) >= WORTH_RECALLING) {
            out.iter_mut().zip(views).for_each(|(hash, view)| *hash = hash_alone(view));
        } else {
            let mut strings = [[].as_slice(); BATCH];
            strings
                .iter_mut()
                .zip(views)
                .for_each(|(place, view)| *place = string_of(view, buffers));
            Route { backend, key, rows: &strings[..out.len()], out }.run();
        }
    }
}

impl Layout for Views<'_> {
    fn cell(&self, row: usize) -> Cell<'_> {
        match &self.views[row] {
            view if len_of(view) <= INLINE_MAX => Cell::Inline(*view),
            view => Cell::Leaf(Leaf::String(follow(view, &self.buffers))),
        }
    }

    #[inline(always)]
    fn write(&self, row: usize, slot: &mut Slot<'_, '_>) {
        match &self.views[row] {
            view if len_of(view) <= INLINE_MAX => Cell::write_inline(*view, slot),
            view => {
                let padded = reach(view, &self.buffers, len_of(view).max(SLACK));
                slot.front_as_string(
                    padded.unwrap_or_else(|| follow(view, &self.buffers)),
                    len_of(view),
                );
            }
        }
    }

    fn in_bulk<'a>(
        &'a self,
        key: &'a Key,
        _: Range<usize>,
    ) -> Result<Option<Fill<'a>>, ColumnError> {
        if cfg!(target_endian = "big") {
            return Ok(None);
        }
        let (mut memo, mut cleared) = (Memo::default(), Vec::new());
        Ok(Some(Box::new(move |first, out| {
            let mut views = &self.views[first..];
            if self.nulls.any() {
                // A null's view may point anywhere, so it gives way to an empty string's.
                cleared.clear();
                cleared.extend_from_slice(&views[..views.len().min(out.len() + 1)]);
                self.nulls.overwrite(first, &mut cleared[..out.len()], 0);
                views = &cleared;
            }
            for (first, out) in (0..).step_by(BATCH).zip(out.chunks_mut(BATCH)) {
                self.hash_batch(key, &mut memo, &views[first..], out);
            }
        })))
    }

    fn string_bytes(&self) -> Option<u64> {
        Some(self.views.iter().map(|view| len_of(view) as u64).fold(0, u64::saturating_add))
    }
}
