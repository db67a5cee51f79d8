//! What lanes do with a vector of views.

use super::view::{INLINE_AT, len_of};
use crate::arrow::cells::TILE;
use crate::arrow::marks::BITS;
use crate::backend::lanes::{Lanes, Lens, OffsetKeys, per_lane};
use crate::base::layout::{CACHE_LINE, PAIR, bytes_at};
use crate::base::prefetch::prefetch;

#[inline(always)]
pub(super) fn lens_of<const N: usize, L: Lanes<N>>(lanes: L, views: &[u128]) -> Lens<L::Vector, N> {
    Lens::of(lanes, per_lane(|lane| len_of(&views[lane])))
}

/// The totals of `N` views, which one more follows. A view that is not inline gets any.
#[inline(always)]
pub(super) fn inline_totals<const N: usize, L: Lanes<N>>(
    lanes: L,
    views: &[u128],
    offset_keys: &OffsetKeys,
) -> [L::Vector; 2] {
    let bytes = bytemuck::cast_slice(views);
    let windows = per_lane(|lane| *bytes_at(bytes, lane * PAIR + INLINE_AT));
    lanes.short_totals(windows, lens_of(lanes, views), offset_keys)
}

/// For each of `ends`, marks the longer strings among as many whole vectors of views as one word can.
#[inline(always)]
pub(super) fn longer_than<const ENDS: usize, const N: usize, L: Lanes<N>>(
    lanes: L,
    views: &[u128],
    ends: [usize; ENDS],
) -> [u64; ENDS] {
    let mut marks = [lanes.splat(0); ENDS];
    for (views, bits) in views.as_chunks::<N>().0.iter().zip(BITS.as_chunks().0) {
        let bytes = bytemuck::cast_slice(views);
        let [starts, _] = lanes.load_pairs(per_lane(|lane| bytes_at(bytes, lane * PAIR)));
        let (lens, bits) = (lanes.low_half(starts), lanes.load_words(bits));
        for (marks, end) in marks.iter_mut().zip(ends) {
            *marks = lanes.xor(*marks, lanes.keep_over(bits, lens, end));
        }
    }
    per_lane(
        #[inline(always)]
        |end| lanes.lane_sums(marks[end], marks[end])[0],
    )
}

/// Starts to load the views that lie a tile after those of a vector.
#[inline(always)]
pub(super) fn fetch_ahead<const N: usize>(views: &[u128], vector: usize) {
    for row in (0..N).step_by(CACHE_LINE / PAIR) {
        prefetch(views, TILE + vector * N + row);
    }
}
