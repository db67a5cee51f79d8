//! The key material of one 64-bit hash, and its expansion from a seed.

use crate::layout::{
    BLOCKS_PER_CHUNK, PAIR, Pair, ROW, ROWS_PER_BLOCK, Row, WORD, bytes_at, join, pair_at, word_at,
};

pub(crate) const OFFSET_KEYS: usize = 32;
pub(crate) const PAIR_KEYS: usize = 15;

// Byte positions of the parts. The row keys come first, so that they are aligned.
const ROWS_AT: usize = 0;
const CLOSE_AT: usize = ROWS_AT + (ROWS_PER_BLOCK + 1) * ROW;
const OFFSETS_AT: usize = CLOSE_AT + 3 * WORD;
const PAIRS_AT: usize = OFFSETS_AT + OFFSET_KEYS * WORD;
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
    #[inline(always)]
    pub(crate) const fn closing(&self, len: usize) -> Closing {
        Closing {
            close: [
                word_at(&self.0, CLOSE_AT),
                word_at(&self.0, CLOSE_AT + WORD),
                word_at(&self.0, CLOSE_AT + 2 * WORD),
            ],
            offset: word_at(&self.0, OFFSETS_AT + len % OFFSET_KEYS * WORD),
        }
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

/// The words of a seed's subkey, each computed on demand, so short input pays for few.
#[derive(Clone, Copy)]
pub(crate) struct Expansion(u64);

impl Expansion {
    const STEP: u64 = 0x9e37_79b9_7f4a_7c15;

    /// The low subkey's expansion, then the high one's, which carries on where the first ends.
    #[inline(always)]
    pub(crate) const fn of(seed: u64) -> [Self; 2] {
        let start = mix(seed);
        let subkey_words = (SUBKEY_BYTES / WORD) as u64;
        [Self(start), Self(start.wrapping_add(Self::STEP.wrapping_mul(subkey_words)))]
    }

    #[inline(always)]
    const fn word_at(self, at: usize) -> u64 {
        mix(self.0.wrapping_add(Self::STEP.wrapping_mul((at / WORD) as u64 + 1)))
    }

    /// Writes the subkey's bytes from position `at` on.
    #[inline(always)]
    const fn fill(self, at: usize, out: &mut [u8]) {
        let (words, _) = out.as_chunks_mut::<WORD>();
        let mut i = 0;
        while i < words.len() {
            words[i] = self.word_at(at + i * WORD).to_le_bytes();
            i += 1;
        }
    }

    #[inline(always)]
    pub(crate) const fn closing(self, len: usize) -> Closing {
        Closing {
            close: [
                self.word_at(CLOSE_AT),
                self.word_at(CLOSE_AT + WORD),
                self.word_at(CLOSE_AT + 2 * WORD),
            ],
            offset: self.word_at(OFFSETS_AT + len % OFFSET_KEYS * WORD),
        }
    }

    /// The first `count` pair keys; the others are left zero.
    #[inline(always)]
    pub(crate) const fn pairs(self, count: usize) -> [u8; PAIR_KEYS * PAIR] {
        let mut pairs = [0; PAIR_KEYS * PAIR];
        self.fill(PAIRS_AT, pairs.split_at_mut(count * PAIR).0);
        pairs
    }

    pub(crate) const fn subkey(self) -> Subkey {
        let mut subkey = Subkey([0; SUBKEY_BYTES]);
        self.fill(0, &mut subkey.0);
        subkey
    }
}

/// SplitMix64's output function.
#[inline(always)]
pub(crate) const fn mix(mut z: u64) -> u64 {
    z = (z ^ z >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ z >> 31
}
