//! A batch of views in lanes: those that are inline, or those of medium length.

use super::buffers::Buffers;
use super::view::{INLINE_AT, INLINE_MAX, len_of, reach};
use crate::backend::lanes::{LaneJob, Lanes, Lens, per_lane};
use crate::base::layout::{LONG_MIN, PAIR, bytes_at};
use crate::base::prefetch::prefetch;
use crate::column::lanes::batch::{Kind, STEP};
use crate::column::lanes::close;
use crate::column::lanes::medium::{self, PREFETCH_DISTANCE, Rows};
use crate::column::order::BATCH;
use crate::hash::scalar::keyed_pairs;
use crate::key::subkey::Subkey;

/// Rows of a batch that the lanes have left.
pub(super) type Strays = [u8; BATCH];

/// Tells how many rows from the first on it took, and how many of those are strays.
pub(super) struct InLanes<'a> {
    pub(super) key: &'a Subkey,
    /// From the batch's first on. None of the batch's is a null's.
    pub(super) views: &'a [u128],
    pub(super) buffers: &'a Buffers<'a>,
    pub(super) strays: &'a mut Strays,
    pub(super) out: &'a mut [u64],
}

impl LaneJob for InLanes<'_> {
    type Output = (usize, usize);

    const SUITS_HALF_WIDTH: bool = true;

    fn in_lanes<const N: usize, L: Lanes<N>>(mut self, lanes: L) -> (usize, usize) {
        // An inline string's window runs on into the next view, so the last one is left out.
        let rows = self.out.len().min(self.views.len() - 1) / STEP * STEP;
        self.out = &mut self.out[..rows];
        let Some(sample) = self.views[..rows].first_chunk::<STEP>() else { return (0, 0) };
        let count =
            |is_it: fn(usize) -> bool| sample.iter().filter(|view| is_it(len_of(view))).count();
        if count(|len| len <= INLINE_MAX) >= STEP / 2 {
            (rows, self.hash_inline(lanes))
        } else if count(|len| Kind::of(len) == Kind::Medium) > STEP / 2 && !lanes.is_half_width() {
            (rows, self.hash_medium(lanes))
        } else {
            (0, 0)
        }
    }

    fn one_by_one(self) -> (usize, usize) {
        (0, 0)
    }
}

#[inline(always)]
fn lens_of<const N: usize, L: Lanes<N>>(lanes: L, views: &[u128]) -> Lens<L::Vector, N> {
    let vector = lanes.load_words(&per_lane(|lane| len_of(&views[lane]) as u64));
    Lens { vector, scalars: per_lane(|lane| len_of(&views[lane])) }
}

impl InLanes<'_> {
    fn hash_inline<const N: usize, L: Lanes<N>>(self, lanes: L) -> usize {
        let Self { key, views, strays, out, .. } = self;
        lanes.with_features(
            #[inline(always)]
            move || {
                let mut stray_count = 0;
                close::each(
                    lanes,
                    key,
                    out,
                    #[inline(always)]
                    |vector, keys| {
                        let views = &views[vector * N..][..=N];
                        let (bytes, lens) = (bytemuck::cast_slice(views), lens_of(lanes, views));
                        // Strays are too common here for a branch.
                        for (lane, len) in lens.scalars.into_iter().enumerate() {
                            strays[stray_count % BATCH] = (vector * N + lane) as u8;
                            stray_count += usize::from(len > INLINE_MAX);
                        }
                        let windows = per_lane(|lane| *bytes_at(bytes, lane * PAIR + INLINE_AT));
                        lanes.short_totals(windows, lens, keys)
                    },
                );
                stray_count
            },
        )
    }

    /// A window may run on past its string, but never out of the buffer.
    fn hash_medium<const N: usize, L: Lanes<N>>(self, lanes: L) -> usize {
        const ROOM: usize = LONG_MIN + PAIR;

        let Self { key, views, buffers, strays, out } = self;
        lanes.with_features(
            #[inline(always)]
            move || {
                let mut stray_count = 0;
                close::each(
                    lanes,
                    key,
                    out,
                    #[inline(always)]
                    |vector, keys| {
                        let views = &views[vector * N..][..N];
                        let (mut starts, mut longest) = ([&[0; ROOM]; N], PAIR);
                        for (lane, view) in views.iter().enumerate() {
                            match reach(view, buffers, ROOM) {
                                Some(bytes) if Kind::of(len_of(view)) == Kind::Medium => {
                                    starts[lane] = bytes_at(bytes, 0);
                                    longest = longest.max(len_of(view));
                                    prefetch(bytes, PREFETCH_DISTANCE);
                                }
                                _ => {
                                    strays[stray_count % BATCH] = (vector * N + lane) as u8;
                                    stray_count += 1;
                                }
                            }
                        }
                        let lens = lens_of(lanes, views);
                        let last = |lane: usize| lens.scalars[lane].wrapping_sub(PAIR) % LONG_MIN;
                        let rows = Rows {
                            lens: Some(lens.vector),
                            pairs: keyed_pairs(longest),
                            windows: |at| per_lane(|lane| bytes_at(starts[lane], at)),
                            last_windows: per_lane(|lane| bytes_at(starts[lane], last(lane))),
                        };
                        medium::totals(lanes, key, rows, lanes.offset_keys(lens, keys))
                    },
                );
                stray_count
            },
        )
    }
}
