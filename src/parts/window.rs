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

    /// How many bytes the block still lacks.
    #[inline(always)]
    pub(super) fn room(&self) -> usize {
        self.start + BLOCK - self.end
    }

    /// Appends `input`, which must fit in the block.
    #[inline(always)]
    pub(super) fn push(&mut self, input: &[u8]) {
        assert!(input.len() <= self.room());
        let end = self.end;
        // SAFETY: by the assertion `end` never passes the block's end, and `restart` leaves room for
        // a block. `input` cannot overlap what is borrowed mutably.
        unsafe {
            input
                .as_ptr()
                .copy_to_nonoverlapping(self.bytes.as_mut_ptr().add(end).cast(), input.len())
        };
        self.end = end + input.len();
    }

    /// Starts a block, after one that ended in `pair_before`.
    #[inline(always)]
    pub(super) fn restart(&mut self, pair_before: &[u8; PAIR]) {
        // Aligned rows are faster to copy and to read. A move only loses that until the next block.
        let start = ROW + self.bytes.as_ptr().addr().wrapping_neg() % ALIGNMENT;
        self.bytes[start - ROW..start - PAIR].fill(MaybeUninit::new(0));
        self.bytes[start - PAIR..start].copy_from_slice(&pair_before.map(MaybeUninit::new));
        (self.start, self.end) = (start, start);
    }
}
