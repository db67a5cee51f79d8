//! The key material of one 64-bit hash.

use core::ops::Range;

use crate::base::layout::{
    BLOCKS_PER_CHUNK, PAIR, Pair, ROW, ROWS_PER_BLOCK, Row, WORD, bytes_at, join, pair_at, word_at,
};

pub(crate) const OFFSET_KEYS: usize = 32;
pub(crate) const PAIR_KEYS: usize = 15;

// Byte positions of the parts. The row keys come first, so that they are aligned.
const ROWS_AT: usize = 0;
pub(super) const CLOSE_AT: usize = ROWS_AT + (ROWS_PER_BLOCK + 1) * ROW;
pub(super) const OFFSETS_AT: usize = CLOSE_AT + 3 * WORD;
pub(super) const PAIRS_AT: usize = OFFSETS_AT + OFFSET_KEYS * WORD;
const BLOCKS_AT: usize = PAIRS_AT + PAIR_KEYS * PAIR;
const POINT_AT: usize = BLOCKS_AT + BLOCKS_PER_CHUNK * PAIR;
const LENGTH_AT: usize = POINT_AT + PAIR;
pub(crate) const SUBKEY_BYTES: usize = LENGTH_AT + WORD;

/// The key words that close an input of one length.
#[derive(Clone, Copy)]
pub(crate) struct Closing {
    pub(crate) close: [u64; 3],
    pub(crate) offset: u64,
}

/// Little-endian words, so that key and input are loaded the same way on every target.
#[derive(Clone, PartialEq, Eq)]
#[repr(C, align(64))]
pub(crate) struct Subkey(pub(crate) [u8; SUBKEY_BYTES]);

impl Subkey {
    /// Byte ranges that hold every word read by a long input of `len` bytes, which is under a chunk.
    #[inline(always)]
    pub(crate) fn parts_read(len: usize) -> [Range<usize>; 6] {
        let offset_at = OFFSETS_AT + len % OFFSET_KEYS * WORD;
        [
            ROWS_AT..ROWS_AT + (len / ROW).min(ROWS_PER_BLOCK) * ROW,
            CLOSE_AT - ROW..OFFSETS_AT,
            offset_at..offset_at + WORD,
            PAIRS_AT..PAIRS_AT + (len % ROW).next_multiple_of(PAIR),
            BLOCKS_AT..BLOCKS_AT + (len / ROW).div_ceil(ROWS_PER_BLOCK) * PAIR,
            LENGTH_AT..SUBKEY_BYTES,
        ]
    }

    #[inline(always)]
    pub(crate) const fn closing(&self, len: usize) -> Closing {
        Closing {
            close: [
                word_at(&self.0, CLOSE_AT),
                word_at(&self.0, CLOSE_AT + WORD),
                word_at(&self.0, CLOSE_AT + 2 * WORD),
            ],
            offset: self.offset(len),
        }
    }

    #[inline(always)]
    pub(crate) const fn offset(&self, len: usize) -> u64 {
        word_at(&self.0, OFFSETS_AT + len % OFFSET_KEYS * WORD)
    }

    #[inline(always)]
    pub(crate) const fn pairs(&self) -> &[u8; PAIR_KEYS * PAIR] {
        bytes_at(&self.0, PAIRS_AT)
    }

    /// Place `ROWS_PER_BLOCK` is the parity row's.
    #[inline(always)]
    pub(crate) const fn row(&self, place: usize) -> &Row {
        bytes_at(&self.0, ROWS_AT + place * ROW)
    }

    #[inline(always)]
    pub(crate) const fn block(&self, place: usize) -> Pair {
        pair_at(&self.0, BLOCKS_AT + place % BLOCKS_PER_CHUNK * PAIR)
    }

    /// Where the polynomial is evaluated: 126 bits.
    #[inline(always)]
    pub(crate) const fn point(&self) -> u128 {
        join(pair_at(&self.0, POINT_AT)) % (1 << 126)
    }

    #[inline(always)]
    pub(crate) const fn length(&self) -> u64 {
        word_at(&self.0, LENGTH_AT)
    }
}
