//! Where each record starts, if they differ in size.
//!
//! Only the low bytes of each start are saved. The whole start of one record in 64, its *anchor*,
//! gives the rest.

use crate::base::layout::word_at;
use crate::base::prefetch::prefetch;

const GROUP: usize = 64;
const ANCHOR: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Offsets {
    anchors_at: usize,
    lows_at: usize,
    width: usize,
    mask: u64,
}

/// The bytes that the offsets of `count` records fill.
pub(super) fn size(count: usize, width: u8) -> u64 {
    count.div_ceil(GROUP) as u64 * ANCHOR as u64 + (count as u64 + 1) * u64::from(width)
}

impl Offsets {
    /// They are at byte `at`, and eight more bytes follow them. `width` is 1 to 8.
    pub(super) fn new(at: usize, count: usize, width: u8) -> Self {
        let (lows_at, mask) = (at + count.div_ceil(GROUP) * ANCHOR, u64::MAX >> (64 - 8 * width));
        Self { anchors_at: at, lows_at, width: width.into(), mask }
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, bytes: &[u8], index: usize) {
        prefetch(bytes, self.anchors_at + index / GROUP * ANCHOR);
        prefetch(bytes, self.lows_at + index * self.width);
    }

    /// The start and the size of a record. Forged bytes can give any numbers.
    #[inline(always)]
    pub(super) fn get(&self, bytes: &[u8], index: usize) -> (u64, u64) {
        let anchor = word_at(bytes, self.anchors_at + index / GROUP * ANCHOR);
        let at = self.lows_at + index * self.width;
        let (low, next) = (word_at(bytes, at), word_at(bytes, at + self.width));
        let start = anchor.wrapping_add(low.wrapping_sub(anchor) & self.mask);
        (start, next.wrapping_sub(low) & self.mask)
    }
}

/// How many low bytes are enough. `starts` ends with the end of the last record.
#[cfg(feature = "alloc")]
pub(super) fn width(starts: &[u64]) -> u8 {
    let last = starts.len() - 1;
    let spans = (0..last).step_by(GROUP).map(|at| starts[last.min(at + GROUP)] - starts[at]);
    (spans.fold(1, u64::max).ilog2() / 8 + 1) as u8
}

#[cfg(feature = "alloc")]
pub(super) fn write<E>(
    starts: &[u64],
    width: u8,
    out: &mut dyn FnMut(&[u8]) -> Result<(), E>,
) -> Result<(), E> {
    let mut anchors = starts[..starts.len() - 1].iter().step_by(GROUP);
    anchors.try_for_each(|anchor| out(&anchor.to_le_bytes()))?;
    let mut lows = alloc::vec::Vec::new();
    starts.chunks(1 << 14).try_for_each(|starts| {
        lows.clear();
        starts.iter().for_each(|start| lows.extend(&start.to_le_bytes()[..width.into()]));
        out(&lows)
    })
}
