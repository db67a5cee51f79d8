//! Key material from a seed.

use super::subkey::{CLOSE_AT, Closing, OFFSET_KEYS, OFFSETS_AT, PAIRS_AT, SUBKEY_BYTES, Subkey};
use crate::base::layout::{PAIR, Pair, WORD};
use crate::base::splitmix::{advance, mix};

/// The words of a seed's subkey, each computed on demand, so short input pays for few.
#[derive(Clone, Copy)]
pub(crate) struct Expansion(u64);

impl Expansion {
    /// The low subkey's expansion, then the high one's, which carries on where the first ends.
    #[inline(always)]
    pub(crate) const fn of(seed: u64) -> [Self; 2] {
        let start = mix(seed);
        let subkey_words = (SUBKEY_BYTES / WORD) as u64;
        [Self(start), Self(advance(start, subkey_words))]
    }

    #[inline(always)]
    const fn word_at(self, at: usize) -> u64 {
        mix(advance(self.0, (at / WORD) as u64 + 1))
    }

    /// Writes the subkey's bytes from position `at` on.
    #[inline(always)]
    pub(crate) const fn fill(self, at: usize, out: &mut [u8]) {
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

    #[inline(always)]
    pub(crate) const fn pair(self, index: usize) -> Pair {
        [self.word_at(PAIRS_AT + index * PAIR), self.word_at(PAIRS_AT + index * PAIR + WORD)]
    }

    pub(crate) const fn subkey(self) -> Subkey {
        let mut subkey = Subkey([0; SUBKEY_BYTES]);
        self.fill(0, &mut subkey.0);
        subkey
    }
}
