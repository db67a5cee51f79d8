//! Strings as views: a length, and then the string itself or where it lies.

use alloc::boxed::Box;
use core::ops::Range;

use arrow_array::GenericByteViewArray;
use arrow_array::types::ByteViewType;
use arrow_buffer::Buffer;

use crate::arrow::cells::{Cell, Fill, Layout};
use crate::arrow::memo::Memo;
use crate::arrow::nulls::Nulls;
use crate::backend::Backend;
use crate::backend::lanes::{LaneJob, Lanes, Lens, per_lane};
use crate::base::layout::{PAIR, bytes_at};
use crate::cell::leaf::Leaf;
use crate::column::error::ColumnError;
use crate::column::lanes::batch::{BATCH, STEP};
use crate::column::lanes::close;
use crate::column::one_by_one::hash_one;
use crate::column::route::Route;
use crate::key::Key;

/// The longest string that a view holds itself.
const INLINE_MAX: usize = 12;
/// Where in a view that string starts.
const INLINE_AT: usize = PAIR - INLINE_MAX;
/// Views may share a string. From this length on, to remember its hash adds little if they do not.
const WORTH_RECALLING: usize = 16 << 10;

pub(super) struct Views<'a> {
    views: &'a [u128],
    buffers: &'a [Buffer],
    nulls: Nulls<'a>,
}

#[inline(always)]
fn len_of(view: &u128) -> usize {
    *view as u32 as usize
}

impl<'a> Views<'a> {
    pub(super) fn of<T: ByteViewType>(array: &'a GenericByteViewArray<T>) -> Self {
        Self { views: array.views(), buffers: array.data_buffers(), nulls: Nulls::of(array) }
    }

    /// The string of a view that is neither inline nor a null's.
    #[inline(always)]
    fn follow(&self, view: &u128) -> &'a [u8] {
        let (buffer, start) = ((view >> 64) as u32 as usize, (view >> 96) as usize);
        &self.buffers[buffer][start..start + len_of(view)]
    }

    /// Takes a batch whose views are mostly not inline. The CPU is little-endian.
    fn hash_scattered(&self, key: &Key, memo: &mut Memo, first: usize, out: &mut [u64]) {
        let views = &self.views[first..][..out.len()];
        let (mut strings, mut has_huge) = ([[].as_slice(); BATCH], false);
        for (row, (string, view)) in (first..).zip(strings.iter_mut().zip(views)) {
            if self.nulls.has(row) {
            } else if len_of(view) <= INLINE_MAX {
                *string = &bytemuck::bytes_of(view)[INLINE_AT..][..len_of(view)];
            } else if len_of(view) < WORTH_RECALLING {
                *string = self.follow(view);
            } else {
                has_huge = true;
            }
        }
        Route { backend: Backend::active(), key, rows: &strings[..out.len()], out }.run();
        if has_huge {
            for (row, (hash, view)) in (first..).zip(out.iter_mut().zip(views)) {
                if len_of(view) >= WORTH_RECALLING && !self.nulls.has(row) {
                    *hash = memo.hash_string(key, self.follow(view));
                }
            }
        }
    }
}

impl Layout for Views<'_> {
    fn cell(&self, row: usize) -> Cell<'_> {
        match &self.views[row] {
            view if len_of(view) <= INLINE_MAX => Cell::Inline(*view),
            view => Cell::Leaf(Leaf::String(self.follow(view))),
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
        let mut memo = Memo::default();
        Ok(Some(Box::new(move |first, out| {
            for (first, out) in (first..).step_by(BATCH).zip(out.chunks_mut(BATCH)) {
                let batch = InlineBatch { array: self, key, memo: &mut memo, first, out };
                let done = Backend::active().run_in_lanes(batch);
                if done < out.len() {
                    self.hash_scattered(key, &mut memo, first + done, &mut out[done..]);
                }
            }
        })))
    }

    fn string_bytes(&self) -> Option<u64> {
        Some(self.views.iter().map(|view| len_of(view) as u64).fold(0, u64::saturating_add))
    }
}

/// Hashes a batch in lanes if its views are mostly inline, and tells how many rows that did.
struct InlineBatch<'a> {
    array: &'a Views<'a>,
    key: &'a Key,
    memo: &'a mut Memo,
    first: usize,
    out: &'a mut [u64],
}

impl LaneJob for InlineBatch<'_> {
    type Output = usize;

    const SUITS_HALF_WIDTH: bool = true;

    fn in_lanes<const N: usize, L: Lanes<N>>(self, lanes: L) -> usize {
        let Self { array, key, memo, first, out } = self;
        // A string's window runs on into the next view, so the array's last row is left out.
        let views = &array.views[first..];
        let rows = out.len().min(views.len() - 1) / STEP * STEP;
        let is_inline = |view: &&u128| len_of(view) <= INLINE_MAX;
        if rows == 0 || views[..STEP].iter().filter(is_inline).count() < STEP / 2 {
            return 0;
        }
        let (views, out) = (&views[..=rows], &mut out[..rows]);
        lanes.with_features(
            #[inline(always)]
            move || {
                let (mut strays, mut stray_count) = ([0u8; BATCH], 0);
                close::each(
                    lanes,
                    &key.subkeys[0],
                    out,
                    #[inline(always)]
                    |vector, keys| {
                        let views = &views[vector * N..][..=N];
                        let bytes: &[u8] = bytemuck::cast_slice(views);
                        let scalars: [usize; N] = per_lane(|lane| len_of(&views[lane]));
                        for (lane, len) in scalars.into_iter().enumerate() {
                            strays[stray_count % BATCH] = (vector * N + lane) as u8;
                            stray_count += usize::from(len > INLINE_MAX);
                        }
                        let vector = lanes.load_words(&per_lane(|lane| scalars[lane] as u64));
                        let windows = per_lane(|lane| *bytes_at(bytes, lane * PAIR + INLINE_AT));
                        lanes.short_totals(windows, Lens { vector, scalars }, keys)
                    },
                );
                let backend = Backend::active();
                for row in strays[..stray_count].iter().map(|&row| usize::from(row)) {
                    if !array.nulls.has(first + row) {
                        out[row] = match array.follow(&views[row]) {
                            huge if huge.len() >= WORTH_RECALLING => memo.hash_string(key, huge),
                            string => hash_one(backend, key, string),
                        };
                    }
                }
            },
        );
        rows
    }

    fn one_by_one(self) -> usize {
        0
    }
}
