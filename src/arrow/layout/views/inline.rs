//! Views that hold their strings, in lanes.

use super::view::{INLINE_AT, INLINE_MAX, len_of};
use crate::arrow::cells::TILE;
use crate::backend::lanes::{Lanes, Lens, OffsetKeys, per_lane};
use crate::base::layout::{CACHE_LINE, PAIR, bytes_at};
use crate::base::prefetch::prefetch;

#[inline(always)]
pub(super) fn lens_of<const N: usize, L: Lanes<N>>(lanes: L, views: &[u128]) -> Lens<L::Vector, N> {
    let vector = lanes.load_words(&per_lane(|lane| len_of(&views[lane]) as u64));
    Lens { vector, scalars: per_lane(|lane| len_of(&views[lane])) }
}

/// The totals of `N` views, which one more follows. A view that is not inline gets any. Meanwhile
/// it fetches those of the next tile.
#[inline(always)]
pub(super) fn totals<const N: usize, L: Lanes<N>>(
    lanes: L,
    views: &[u128],
    offset_keys: &OffsetKeys,
) -> [L::Vector; 2] {
    for row in (0..N).step_by(CACHE_LINE / PAIR) {
        prefetch(views, TILE + row);
    }
    let bytes = bytemuck::cast_slice(views);
    let windows = per_lane(|lane| *bytes_at(bytes, lane * PAIR + INLINE_AT));
    lanes.short_totals(windows, lens_of(lanes, views), offset_keys)
}

/// There is an even number of views. To treat all their parts alike makes the best vectors.
#[inline(always)]
pub(super) fn are_all(views: &[u128]) -> bool {
    let twos = bytemuck::cast_slice::<_, [u32; 8]>(views).iter();
    let most = twos.fold([0; 8], |most, two| per_lane(|part| two[part].max(most[part])));
    most[0].max(most[4]) as usize <= INLINE_MAX
}
