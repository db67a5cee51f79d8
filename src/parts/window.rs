//! The input that a state still holds as bytes.

use core::mem::MaybeUninit;

use crate::base::layout::{BLOCK, PAIR, ROW, Row};

/// That of the blocks after the first. The type itself asks for none, so that it fits anywhere.
const ALIGNMENT: usize = 32;

/// The unfinished block. From the second block on, a row stands before it, and ends in the last pair
/// of the block before, which the tail may overlap.
///
/// Clearing a block would cost more than hashing a short input, so only that row and the bytes
/// from `start` to `end` are initialised.
#[derive(Clone, Copy)]
pub(super) struct Window {
    /// Zero in the first block, and at least `ROW` after it.
    start: usize,
    end: usize,
    bytes: [MaybeUninit<u8>; ALIGNMENT + ROW + BLOCK],
}

impl Window {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { start: 0, end: 0, bytes: [const { MaybeUninit::uninit() }; _] }
    }

    /// The block, after `before` bytes of the row before it if there is one.
    #[inline(always)]
    fn filled(&self, before: usize) -> &[u8] {
        let bytes = &self.bytes[self.start.saturating_sub(before.min(ROW))..self.end];
        // SAFETY: `restart` writes the row before `start`, and `push` every byte that it adds.
        unsafe { core::slice::from_raw_parts(bytes.as_ptr().cast(), bytes.len()) }
    }

    #[inline(always)]
    fn write(&mut self, at: usize, input: &[u8]) {
        // SAFETY: the two types have one layout, and nothing is written through this slice.
        let input = unsafe { core::slice::from_raw_parts(input.as_ptr().cast(), input.len()) };
        self.bytes[at..][..input.len()].copy_from_slice(input);
    }

    #[inline(always)]
    pub(super) fn block(&self) -> &[u8] {
        self.filled(0)
    }

    /// The length of `block`.
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.end - self.start
    }

    /// The last pair of the block before, or zeros.
    pub(super) fn pair_before(&self) -> [u8; PAIR] {
        self.filled(PAIR).first_chunk().filter(|_| self.start > 0).copied().unwrap_or_default()
    }

    /// Ends in the last bytes of a long input, and has at least those that the tail reads.
    #[inline(always)]
    pub(super) fn last_row(&self) -> &Row {
        self.filled(ROW).last_chunk().expect("a long input has a row")
    }

    /// Appends `input`, which must fit in the block.
    #[inline(always)]
    pub(super) fn push(&mut self, input: &[u8]) {
        let end = self.end;
        self.write(end, input);
        self.end = end + input.len();
    }

    /// Starts a block, after one that ended in `pair_before`.
    #[inline(always)]
    pub(super) fn restart(&mut self, pair_before: &[u8; PAIR]) {
        // Aligned rows are faster to copy and to read. A move only loses that until the next block.
        let start = ROW + self.bytes.as_ptr().addr().wrapping_neg() % ALIGNMENT;
        self.write(start - ROW, &[0; ROW - PAIR]);
        self.write(start - PAIR, pair_before);
        (self.start, self.end) = (start, start);
    }
}
