//! The input that a state still holds as bytes.

use core::mem::MaybeUninit;

use crate::base::layout::{BLOCK, PAIR, ROW, Row};

/// The unfinished block. Before it stands a row that ends in the last pair of the block before,
/// which the tail may overlap.
///
/// Clearing a block would cost more than hashing a short input, so only the first `ROW + len`
/// bytes are initialised.
#[derive(Clone, Copy)]
pub(super) struct Window {
    len: usize,
    bytes: [MaybeUninit<u8>; ROW + BLOCK],
}

impl Window {
    #[inline(always)]
    pub(super) fn new() -> Self {
        let mut window = Self { len: 0, bytes: [const { MaybeUninit::uninit() }; _] };
        window.bytes[..ROW].fill(MaybeUninit::new(0));
        window
    }

    #[inline(always)]
    fn filled(&self) -> &[u8] {
        // SAFETY: `new` initialises the first row, and `push` every byte that it adds to `len`.
        unsafe { core::slice::from_raw_parts(self.bytes.as_ptr().cast(), ROW + self.len) }
    }

    #[inline(always)]
    fn write(&mut self, at: usize, input: &[u8]) {
        // SAFETY: the two types have one layout, and nothing is written through this slice.
        let input = unsafe { core::slice::from_raw_parts(input.as_ptr().cast(), input.len()) };
        self.bytes[at..][..input.len()].copy_from_slice(input);
    }

    #[inline(always)]
    pub(super) fn block(&self) -> &[u8] {
        &self.filled()[ROW..]
    }

    /// The last pair of the block before.
    #[inline(always)]
    pub(super) fn pair_before(&self) -> [u8; PAIR] {
        *self.filled()[..ROW].last_chunk().expect("a row is longer than a pair")
    }

    /// Ends in the input's last bytes, and has at least those that the tail reads.
    #[inline(always)]
    pub(super) fn last_row(&self) -> &Row {
        self.filled().last_chunk().expect("the first row is always there")
    }

    /// Appends `input`, which must fit in the block.
    #[inline(always)]
    pub(super) fn push(&mut self, input: &[u8]) {
        let len = self.len;
        self.write(ROW + len, input);
        self.len = len + input.len();
    }

    /// Starts a block, after one that ended in `pair_before`.
    #[inline(always)]
    pub(super) fn restart(&mut self, pair_before: &[u8; PAIR]) {
        self.write(ROW - PAIR, pair_before);
        self.len = 0;
    }
}
