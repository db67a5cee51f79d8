//! A batch of views in lanes. A sample chooses the path, which can change the speed and never a value.

use core::mem;

use super::buffers::Buffers;
use super::groups::{ENDS, Groups, Totals};
use super::one_buffer::{self, Places};
use super::vectors::{fetch_ahead, inline_totals, lens_of, longer_than};
use super::view::{INLINE_MAX, buffer_of, len_of, reach};
use crate::arrow::aligned::Aligned;
use crate::arrow::marks::{self, BITS, MARKED, Strays};
use crate::backend::lanes::{LaneJob, Lanes, per_lane};
use crate::base::layout::{LONG_MIN, PAIR, SHORT_MAX, bytes_at};
use crate::base::prefetch::prefetch;
use crate::column::lanes::batch::{Kind, STEP};
use crate::column::lanes::close;
use crate::column::lanes::medium::{self, PREFETCH_DISTANCE, Rows};
use crate::column::order::BATCH;
use crate::hash::scalar::{hash_short, keyed_pairs};
use crate::key::subkey::Subkey;

/// How many views choose a batch's path.
const SAMPLE: usize = 16;

/// Tells how many rows from the first on it took, strays included.
pub(super) struct InLanes<'a> {
    pub(super) key: &'a Subkey,
    /// From the batch's first on. None of the batch's is a null's.
    pub(super) views: &'a [u128],
    pub(super) buffers: &'a Buffers<'a>,
    /// Kept from batch to batch, so that it is cleared only once.
    pub(super) scratch: &'a mut Aligned,
    pub(super) strays: &'a mut Strays,
    pub(super) out: &'a mut [u64],
}

impl LaneJob for InLanes<'_> {
    type Output = usize;

    const SUITS_HALF_WIDTH: bool = true;

    fn in_lanes<const N: usize, L: Lanes<N>>(mut self, lanes: L) -> usize {
        // An inline string's window runs on into the next view, so the last one is left out.
        let rows = self.out.len().min(self.views.len() - 1) / STEP * STEP;
        self.out = &mut self.out[..rows];
        let Some(sample) = self.views[..rows].first_chunk::<SAMPLE>() else { return 0 };
        let lens = sample.each_ref().map(|view| *view as u32);
        let over = |limit: usize| {
            lens.iter().map(|&len| u32::from(len > limit as u32)).sum::<u32>() as usize
        };
        let (inline, grouped) = (SAMPLE - over(INLINE_MAX), SAMPLE - over(ENDS[ENDS.len() - 1]));
        if inline >= SAMPLE * 5 / 8 {
            self.hash_inline(lanes);
        } else if lanes.is_half_width() {
            return 0;
        } else if inline >= SAMPLE / 2 || grouped >= SAMPLE * 7 / 8 {
            // Four lanes are no faster than the groups' scalar code.
            if const { N < STEP } || !self.hash_one_buffer(lanes) {
                self.hash_groups(lanes, inline > SAMPLE / 4);
            }
        } else if over(PAIR) - over(LONG_MIN - 1) > SAMPLE / 2 {
            self.hash_medium(lanes);
        } else {
            return 0;
        }
        rows
    }

    fn one_by_one(self) -> usize {
        0
    }
}

#[cold]
#[inline(always)]
fn mark_stray(strays: &mut Strays, row: usize) {
    strays[row % BATCH / MARKED] |= BITS[row % MARKED];
}

impl InLanes<'_> {
    /// Scalar code takes the other short strings, and leaves the rest as strays.
    fn hash_inline<const N: usize, L: Lanes<N>>(self, lanes: L) {
        let Self { key, views, buffers, strays, out, .. } = self;
        lanes.with_features(
            #[inline(always)]
            move || {
                let views = &views[..=out.len()];
                for (strays, views) in strays.iter_mut().zip(views[..out.len()].chunks(MARKED)) {
                    [*strays] = longer_than(lanes, views, [INLINE_MAX]);
                }
                close::in_steps(
                    lanes,
                    key,
                    out,
                    #[inline(always)]
                    |vector, keys| {
                        fetch_ahead::<N>(views, vector);
                        inline_totals(lanes, &views[vector * N..vector * N + N + 1], keys)
                    },
                );
                let listed = buffers.listed();
                marks::each(
                    &mem::take(strays),
                    #[inline(always)]
                    |row| {
                        let (view, len) = (&views[row], len_of(&views[row]));
                        match reach(view, listed(buffer_of(view)), len) {
                            Some(string) if (INLINE_MAX + 1..=SHORT_MAX).contains(&len) => {
                                out[row] = hash_short(key, string);
                            }
                            _ => mark_stray(strays, row),
                        }
                    },
                );
            },
        );
    }

    /// Does nothing, and returns false, unless nearly all strings suit it.
    fn hash_one_buffer<const N: usize, L: Lanes<N>>(&mut self, lanes: L) -> bool {
        let (key, views, out) = (self.key, &self.views[..=self.out.len()], &mut *self.out);
        let outside = views[..SAMPLE].iter().filter(|view| len_of(view) > INLINE_MAX);
        let indices = outside.map(buffer_of);
        let index = indices.clone().max().unwrap_or(0);
        let Some(buffer) = self.buffers.get(index).filter(|_| indices.min() == Some(index)) else {
            return false;
        };
        let (scratch, strays) = (self.scratch.words(one_buffer::SCRATCH), &mut *self.strays);
        lanes.with_features(
            #[inline(always)]
            move || {
                let mut marks = Strays::default();
                let places = Places::find(lanes, views, (index, buffer), scratch, &mut marks);
                let count = marks.iter().map(|word| word.count_ones() as usize).sum::<usize>();
                let Some(places) = places.filter(|_| count <= out.len() / 4) else { return false };
                *strays = marks;
                places.hash(lanes, key, out);
                true
            },
        )
    }

    fn hash_groups<const N: usize, L: Lanes<N>>(self, lanes: L, many_inline: bool) {
        let Self { key, views, buffers, scratch, strays, out } = self;
        let scratch = scratch.words(2 * BATCH).as_chunks_mut().0.as_chunks_mut().0;
        let all: &mut [Totals; BATCH / MARKED] = scratch.try_into().expect("totals for a batch");
        let offset_keys = many_inline.then(|| per_lane(|len| key.offset(len)));
        for (index, first) in (0..out.len()).step_by(MARKED).enumerate() {
            let views = &views[first..=out.len().min(first + MARKED)];
            let groups = Groups { key, views, buffers, totals: &mut all[index] };
            strays[index] = groups.totals(lanes, offset_keys.as_ref());
        }
        lanes.with_features(
            #[inline(always)]
            move || {
                close::in_steps(
                    lanes,
                    key,
                    out,
                    #[inline(always)]
                    |vector, _| {
                        fetch_ahead::<N>(views, vector);
                        let [lows, highs] = &all[vector * N % BATCH / MARKED];
                        let place = vector % (MARKED / N);
                        [
                            lanes.load_words(&lows.as_chunks().0[place]),
                            lanes.load_words(&highs.as_chunks().0[place]),
                        ]
                    },
                );
            },
        );
    }

    /// A window may run on past its string, but never out of the buffer.
    fn hash_medium<const N: usize, L: Lanes<N>>(self, lanes: L) {
        const ROOM: usize = LONG_MIN + PAIR;

        let Self { key, views, buffers, strays, out, .. } = self;
        lanes.with_features(
            #[inline(always)]
            move || {
                let listed = buffers.listed();
                close::each(
                    lanes,
                    key,
                    out,
                    #[inline(always)]
                    |vector, keys| {
                        fetch_ahead::<N>(views, vector);
                        let views = &views[vector * N..vector * N + N];
                        let (mut starts, mut longest) = ([&[0; ROOM]; N], PAIR);
                        for (lane, view) in views.iter().enumerate() {
                            match reach(view, listed(buffer_of(view)), ROOM) {
                                Some(bytes) if Kind::of(len_of(view)) == Kind::Medium => {
                                    starts[lane] = bytes_at(bytes, 0);
                                    longest = longest.max(len_of(view));
                                    prefetch(bytes, PREFETCH_DISTANCE);
                                }
                                _ => mark_stray(strays, vector * N + lane),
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
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;
    use alloc::vec::Vec;

    use super::super::buffers::Source;
    use super::*;
    use crate::arrow::layout::views::view::INLINE_AT;
    use crate::backend::stand_in::Way;
    use crate::base::splitmix::mix;
    use crate::key::Key;

    /// The second buffer lacks the first byte.
    impl Source for Vec<u8> {
        fn count(&self) -> usize {
            2
        }

        fn buffer(&self, index: usize) -> Option<&[u8]> {
            self.get(index..).filter(|_| index < 2)
        }
    }

    /// The string of `len` bytes from `start` on, as it lies in the first buffer or in the second.
    fn view(bytes: &[u8], in_second: bool, start: usize, len: usize) -> u128 {
        let (buffer, offset) = (u128::from(in_second), (start - usize::from(in_second)) as u128);
        let mut view = (len as u128 | buffer << 64 | offset << 96).to_le_bytes();
        if len <= INLINE_MAX {
            view[INLINE_AT..].copy_from_slice(&bytes[start..][..INLINE_MAX]);
        }
        u128::from_le_bytes(view)
    }

    #[test]
    #[cfg_attr(target_endian = "big", ignore = "views take no lanes there")]
    fn every_width_of_lanes_hashes_views_as_hash64_does() {
        let (key, bytes) = (Key::from_seed(5), Vec::from_iter((0..2000).map(|at| mix(at) as u8)));
        let buffers = &Buffers::new(&bytes, BATCH, || 0);
        let usual_lens = [0..13, 0..15, 0..33, 13..33, 0..49, 33..49, 0..65, 49..65, 65..256];
        for (way, lens) in Way::all().flat_map(|way| usual_lens.clone().map(|lens| (way, lens))) {
            // The last two have strings in the second buffer: a few, and every third.
            for (rows, period) in
                [(16, 999), (72, 999), (100, 999), (BATCH, 999), (BATCH, 40), (100, 3)]
            {
                // After the sample, one row in five may have any length.
                let len = |row: usize| match mix(row as u64) as u16 as usize {
                    dice if row >= SAMPLE && row.is_multiple_of(5) && rows != 72 => dice % 300,
                    dice => lens.start + dice % lens.len(),
                };
                let views = Vec::from_iter(
                    (0..=rows).map(|row| view(&bytes, (row + 1) % period == 0, row, len(row))),
                );
                let (views, strays) = (&views[..], &mut Strays::default());
                let (out, subkey) = (&mut vec![0; rows][..], &key.subkeys[0]);
                let scratch = &mut Aligned::default();
                let done = way.run(InLanes { key: subkey, views, buffers, scratch, strays, out });

                let mut taken = Vec::from_iter((0..done).map(Some));
                marks::each(strays, |row| taken[row] = None);
                for &row in taken.iter().flatten() {
                    let hash = key.hash64(&bytes[row..][..len(row)]);
                    assert_eq!(out[row], hash, "{way:?}: row {row} of {rows}, in {lens:?}");
                }
                let took_most = taken.iter().flatten().count() > rows * 2 / 3;
                assert!(took_most || !matches!(way, Way::StandIn), "{rows} rows, in {lens:?}");
            }
        }
    }

    #[test]
    #[cfg_attr(target_endian = "big", ignore = "views take no lanes there")]
    fn lanes_leave_the_views_that_they_cannot_read_whole_windows_of() {
        let (key, bytes) = (&Key::from_seed(5).subkeys[0], vec![7; 1000]);
        let invalid = [30 | 7 << 64, 30 | 990 << 96, u128::from(u32::MAX), 30 | u128::MAX << 96];
        let near_an_end = [view(&bytes, false, 2, 13), view(&bytes, false, 1000 - 255, 30)];
        for odd in invalid.into_iter().chain(near_an_end) {
            let mut views = [view(&bytes, false, 1000 - 256, 30); 33];
            views[20] = odd;
            let (buffers, strays) = (&Buffers::new(&bytes, BATCH, || 0), &mut Strays::default());
            let (scratch, out) = (&mut Aligned::default(), &mut [0; 32]);
            Way::StandIn.run(InLanes { key, views: &views, buffers, scratch, strays, out });
            assert_eq!(strays[0], BITS[20], "{odd:x}");
        }
    }
}
