//! A first pass over a batch's lengths. Branches on its bytes are decided early, and so cost little
//! when they are mispredicted.

use super::batch::Kind;
use crate::backend::Backend;
use crate::base::layout::{PAIR, WORD};
use crate::column::one_by_one::hash_one;
use crate::column::order::BATCH;
use crate::column::output::Output;
use crate::key::Key;

/// The top bit of each byte.
const TOPS: u64 = u64::from_le_bytes([0x80; WORD]);

/// For each row, how many rounds of work it needs in lanes, or 0 if it is a stray. Lengths come as
/// `u32`, capped, so that the pass is vectorised well.
pub(super) struct Survey([u8; BATCH]);

impl Survey {
    /// A short row needs one round.
    #[inline(always)]
    pub(super) fn of_short(lens: impl Iterator<Item = u32>) -> Self {
        Self::new(lens.map(|len| u8::from(Kind::of(len as usize) == Kind::Short)))
    }

    /// A medium row needs a round for each keyed pair.
    #[inline(always)]
    pub(super) fn of_medium(lens: impl Iterator<Item = u32>) -> Self {
        let rounds = |len: u32| {
            if Kind::of(len as usize) == Kind::Medium { (len - 1) / PAIR as u32 } else { 0 }
        };
        Self::new(lens.map(|len| rounds(len) as u8))
    }

    #[inline(always)]
    pub(super) fn without_strays() -> Self {
        Self([1; BATCH])
    }

    #[cold]
    #[inline(always)]
    pub(super) fn add_stray(&mut self, row: usize) {
        self.0[row % BATCH] = 0;
    }

    #[inline(always)]
    fn new(rounds: impl Iterator<Item = u8>) -> Self {
        let mut survey = Self::without_strays();
        survey.0.iter_mut().zip(rounds).for_each(|(place, rounds)| *place = rounds);
        survey
    }

    /// The most rounds that any of a vector's rows needs.
    #[inline(always)]
    pub(super) fn most_rounds(&self, vector: usize, rows: usize) -> usize {
        self.0[vector * rows % BATCH..][..rows]
            .iter()
            .fold(0, |most, &rounds| most.max(rounds.into()))
    }

    #[inline(always)]
    pub(super) fn hash_strays<'r>(
        &self,
        backend: Backend,
        key: &Key,
        row: impl Fn(usize) -> &'r [u8],
        out: &mut [impl Output],
    ) {
        let words = self.0.as_chunks::<WORD>().0;
        let zero_bytes = |word: usize| (TOPS - u64::from_le_bytes(words[word])) & TOPS;
        let with_strays =
            (0..words.len()).fold(0, |bits, word| bits | u64::from(zero_bytes(word) != 0) << word);
        for word in set_bits(with_strays) {
            for bit in set_bits(zero_bytes(word)) {
                let index = word * WORD + bit / 8;
                out[index] = hash_one(backend, key, row(index));
            }
        }
    }
}

#[inline(always)]
fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(lowest)
    })
}
