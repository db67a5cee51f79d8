//! Reads a short input as one pair.

use super::layout::{Pair, SHORT_MAX, WORD, half_word_at, word_at};

/// Marks a branch as rare, so that the other one runs on with no jump.
#[cold]
#[inline(always)]
const fn rare() {}

/// The total of 0 to 16 bytes.
#[inline(always)]
pub(crate) const fn short_total(input: &[u8]) -> Pair {
    let n = input.len();
    debug_assert!(n <= SHORT_MAX);
    if n >= 4 {
        // Real lengths are unpredictable. Choosing between addresses compiles to no branch.
        let (first_word, middle) = match (input.first_chunk(), input.last_chunk::<WORD>()) {
            (Some(first), Some(last)) => (first, last.split_at(4).0),
            _ => (&[0; WORD], input.split_at(4).0),
        };
        [word_at(first_word, 0), half_word_at(middle, 0) | half_word_at(input, n - 4) << 32]
    } else if n > 0 {
        rare();
        [0, input[0] as u64 | (input[n / 2] as u64) << 8 | (input[n - 1] as u64) << 16]
    } else {
        rare();
        [0, 0]
    }
}
