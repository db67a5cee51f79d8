//! A batch of views that are inline or point into one buffer, as most do that nothing has shuffled.
//! Lanes then find where the strings lie, and take short and medium ones together.

use bytemuck::cast_slice;

use super::vectors::{fetch_ahead, inline_totals};
use super::view::INLINE_MAX;
use crate::arrow::marks::{BITS, MARKED, Strays};
use crate::backend::lanes::{Lanes, Lens, OffsetKeys, Window, per_lane};
use crate::base::layout::{LONG_MIN, PAIR, bytes_at};
use crate::column::lanes::close;
use crate::column::lanes::medium::{self, PAIR_ENDS};
use crate::column::lanes::product::Sum;
use crate::column::order::BATCH;
use crate::key::subkey::Subkey;

/// How many words of scratch a batch takes.
pub(super) const SCRATCH: usize = 3 * BATCH;

/// Where a batch's strings lie. Lanes may read `LONG_MIN` bytes from each of `starts`, and a window from
/// each of `lasts`. A stray has the length 0, and a string that is not in the buffer starts at 0.
pub(super) struct Places<'a, const N: usize> {
    views: &'a [u128],
    buffer: &'a [u8],
    lens: &'a [[u64; N]],
    starts: &'a [[u64; N]],
    lasts: &'a [[u64; N]],
}

impl<'a, const N: usize> Places<'a, N> {
    /// `views` has whole steps, and one view to spare. Marks the strings that are long, that lie in
    /// another buffer than number `index`, or that are too near an end of it.
    #[inline(always)]
    pub(super) fn find<L: Lanes<N>>(
        lanes: L,
        views: &'a [u128],
        (index, buffer): (usize, &'a [u8]),
        scratch: &'a mut [u64],
        strays: &mut Strays,
    ) -> Option<Self> {
        let last_start = buffer.len().checked_sub(LONG_MIN)?;
        let vectors = (views.len() - 1) / N;
        let [lens, starts, lasts] = scratch.as_chunks_mut::<BATCH>().0 else { return None };
        let [lens, starts, lasts] =
            [lens, starts, lasts].map(|words| &mut words.as_chunks_mut::<N>().0[..vectors]);
        let (zero, one, pair) = (lanes.splat(0), lanes.splat(1), lanes.splat(PAIR as u64));
        for (first, strays) in (0..vectors).step_by(MARKED / N).zip(strays) {
            let mut marks = zero;
            for (vector, bits) in (first..vectors).zip(BITS.as_chunks().0) {
                let bytes = cast_slice(&views[vector * N..][..N]);
                let [front, back] = lanes.load_pairs(per_lane(|lane| bytes_at(bytes, lane * PAIR)));
                let (len, start) = (lanes.low_half(front), lanes.shift_down(back));
                let last = lanes.sub64(lanes.add64(start, len), pair);
                let is_elsewhere = lanes.xor(lanes.low_half(back), lanes.splat(index as u64));
                let is_long = lanes.keep_over(one, len, LONG_MIN - 1);
                let lacks_room =
                    lanes.or(lanes.top_bit(last), lanes.keep_over(one, start, last_start));
                let fault = lanes.or(lanes.or(is_elsewhere, is_long), lacks_room);
                let is_fine = [lanes.keep_over(fault, len, INLINE_MAX), zero];
                marks = lanes.if_equal(is_fine, marks, lanes.or(marks, lanes.load_words(bits)));
                let len = lanes.if_equal(is_fine, len, zero);
                lanes.store_words(len, &mut lens[vector]);
                lanes.store_words(lanes.keep_over(start, len, INLINE_MAX), &mut starts[vector]);
                lanes.store_words(lanes.keep_over(last, len, INLINE_MAX), &mut lasts[vector]);
            }
            *strays = lanes.lane_sums(marks, marks)[0];
        }
        Some(Self { views, buffer, lens, starts, lasts })
    }

    /// `out` has a place for each row. Those of strays get any value.
    #[inline(always)]
    pub(super) fn hash<L: Lanes<N>>(&self, lanes: L, key: &Subkey, out: &mut [u64]) {
        close::in_steps(
            lanes,
            key,
            out,
            #[inline(always)]
            |vector, offset_keys| self.totals(lanes, key, vector, offset_keys),
        );
    }

    #[inline(always)]
    fn totals<L: Lanes<N>>(
        &self,
        lanes: L,
        key: &Subkey,
        vector: usize,
        offset_keys: &OffsetKeys,
    ) -> [L::Vector; 2] {
        fetch_ahead::<N>(self.views, vector);
        let Self { views, buffer, .. } = *self;
        let (lens, starts, lasts) = (&self.lens[vector], &self.starts[vector], &self.lasts[vector]);
        let lens = Lens { vector: lanes.load_words(lens), scalars: lens.map(|len| len as usize) };
        let windows = |places: &[u64; N], at: usize| -> [&Window; N] {
            // SAFETY: `find` left room after each place, and `at` is 0 or, for `starts`, a pair's start.
            per_lane(|lane| unsafe { &*buffer.as_ptr().add(places[lane] as usize + at).cast() })
        };
        // Of the first two rows, one is likely to be in the buffer.
        let start = starts[0].max(starts[1]) as usize;
        let prefetch_round = |at| medium::prefetch_round(buffer, start, N, at);

        let first = lanes.load_pairs(windows(starts, 0));
        let [low, high] = lanes.load_pairs(windows(lasts, 0));
        let high = lanes.add64(high, lanes.offset_keys(lens, offset_keys));
        let low = lanes.if_over(lens.vector, PAIR, low, first[0]);
        let inline = inline_totals(lanes, &views[vector * N..][..=N], offset_keys);
        let mut sum = Sum::new(
            lanes,
            [
                lanes.if_over(lens.vector, INLINE_MAX, low, inline[0]),
                lanes.if_over(lens.vector, INLINE_MAX, high, inline[1]),
            ],
        );
        prefetch_round(0);
        prefetch_round(PAIR);
        medium::add_pair(lanes, &mut sum, key, 0, first, lens.vector);
        for (pair, &end) in PAIR_ENDS.iter().enumerate().skip(1) {
            if !lanes.any_over(lens.vector, end) {
                break;
            }
            prefetch_round(end);
            let words = lanes.load_pairs(windows(starts, PAIR * pair));
            medium::add_pair(lanes, &mut sum, key, pair, words, lens.vector);
        }
        sum.finish()
    }
}
