//! Which of a segment's slots are taken, laid out so that one word tests 32 pilots.
//!
//! Slots a 32nd of a slice apart form a *run*. A block as long as a slice has a word for each of its
//! runs, whose low half is that run and whose high half is a copy of the next block's.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

/// A run has 2^this slots.
pub(super) const RUN_BITS: u32 = u32::BITS.ilog2();

/// Callers pass `slice_bits` each time, so that it can be a constant.
pub(super) struct Taken(Vec<u64>);

/// The word that has `slot` in its low half, and the bit there.
#[inline(always)]
fn locate(slice_bits: u32, slot: u32) -> (usize, u32) {
    let stride_bits = slice_bits - RUN_BITS;
    let word = slot >> slice_bits << stride_bits | slot & ((1 << stride_bits) - 1);
    (word as usize, (slot >> stride_bits) % u32::BITS)
}

impl Taken {
    /// Only the slots in `free` are not taken. No slice may start after them.
    pub(super) fn new(slice_bits: u32, free: Range<u32>) -> Self {
        let (blocks, stride) = (free.end.div_ceil(1 << slice_bits), 1 << (slice_bits - RUN_BITS));
        let words = blocks as usize * stride;
        let mut taken = Self(vec![u64::MAX; words + 2 * stride]);
        taken.0[..words].fill(u64::MAX << u32::BITS);
        taken.0[..words.saturating_sub(stride)].fill(0);
        for slot in (0..free.start).chain(free.end..blocks << slice_bits) {
            taken.flip(slice_bits, slot);
        }
        taken
    }

    /// Bit `i` is set if the slot `i` 32nds of a slice after `slot` is taken.
    #[inline(always)]
    pub(super) fn run(&self, slice_bits: u32, slot: u32) -> u32 {
        let (word, bit) = locate(slice_bits, slot);
        (self.0[word] >> bit) as u32
    }

    /// Takes a free slot or frees a taken one, and returns whether it is now taken.
    #[inline(always)]
    pub(super) fn flip(&mut self, slice_bits: u32, slot: u32) -> bool {
        let (word, bit) = locate(slice_bits, slot);
        if let Some(earlier) = word.checked_sub(1 << (slice_bits - RUN_BITS)) {
            self.0[earlier] ^= 1 << (bit + u32::BITS);
        }
        self.0[word] ^= 1 << bit;
        self.0[word] >> bit & 1 == 1
    }

    /// Rising.
    pub(super) fn free_slots(&self, slice_bits: u32) -> impl Iterator<Item = u32> + use<> {
        let (stride_bits, mut slots) = (slice_bits - RUN_BITS, Vec::new());
        for (word, &bits) in (0u32..).zip(&self.0) {
            let first = word >> stride_bits << slice_bits | word & ((1 << stride_bits) - 1);
            let mut free = !bits as u32;
            while free != 0 {
                slots.push(first + (free.trailing_zeros() << stride_bits));
                free &= free - 1;
            }
        }
        slots.sort_unstable();
        slots.into_iter()
    }
}
