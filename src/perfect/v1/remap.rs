//! What makes a function minimal: for each slot of the later levels, a free slot of the first.
//!
//! The entries never fall, so each is saved as a small step up from the anchor of its group.

use crate::perfect::packed;

const GROUP: u64 = 16;
const ANCHOR_BITS: u8 = 32;

#[derive(Clone, Copy)]
pub(super) struct Remap {
    pub(super) entries: u64,
    pub(super) step_bits: u8,
}

impl Remap {
    fn anchors_size(self) -> u64 {
        packed::size(self.entries.div_ceil(GROUP), ANCHOR_BITS)
    }

    pub(super) fn size(self) -> u64 {
        self.anchors_size() + packed::size(self.entries, self.step_bits)
    }

    /// Reads from the remap at byte `at`.
    pub(super) fn get(self, bytes: &[u8], at: usize, entry: u64) -> u64 {
        let anchor = packed::get(bytes, at, ANCHOR_BITS, entry / GROUP);
        let step = packed::get(bytes, at + self.anchors_size() as usize, self.step_bits, entry);
        u64::from(anchor) + u64::from(step)
    }
}
