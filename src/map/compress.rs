//! Compresses the bytes of one write to a pair.

use crate::base::layout::{PAIR, Pair, SHORT_MAX, WORD, half_word_at, pair_at, split, word_at};
use crate::base::short::short_total;
use crate::hash::scalar::nh64;

/// The longest write that two chains take.
const MEDIUM_MAX: usize = 8 * PAIR;

#[inline(always)]
pub(super) const fn fold([low, high]: Pair) -> u64 {
    low ^ high
}

/// Keys are added, since with XOR two words and their complements collide under many keys.
#[inline(always)]
fn step(chain: u64, key: u64, pair: Pair) -> u64 {
    fold(split(nh64(pair, [chain, key])))
}

/// A pair that, with the length, stands for `input`.
#[inline(always)]
pub(super) fn total(chain: u64, key: u64, input: &[u8]) -> Pair {
    let n = input.len();
    // Unlike the core, this branches at 8 bytes: look-ups in large tables are faster so.
    if n > SHORT_MAX {
        medium_total(chain, key, input).into()
    } else if n >= WORD {
        [word_at(input, 0), word_at(input, n - WORD)]
    } else if n >= 4 {
        [half_word_at(input, 0), half_word_at(input, n - 4)]
    } else {
        short_total(input)
    }
}

/// A chain from each end. It returns a tuple, which travels in registers where an array does not.
#[inline(never)]
fn medium_total(chain: u64, key: u64, input: &[u8]) -> (u64, u64) {
    let n = input.len();
    if !(SHORT_MAX + 1..=MEDIUM_MAX).contains(&n) {
        return long_total(chain, key, input);
    }
    let take = |(front, back), i: usize| {
        let front = step(front, key, pair_at(input, PAIR * i));
        (front, step(back, key, pair_at(input, n - PAIR * (i + 1))))
    };
    let mut total = take((chain, chain), 0);
    if n > 2 * PAIR {
        total = take(total, 1);
        if n > 4 * PAIR {
            total = take(take(total, 2), 3);
        }
    }
    total
}

/// Four chains, so that the multiplier stays busy.
#[inline(never)]
fn long_total(chain: u64, key: u64, input: &[u8]) -> (u64, u64) {
    let mut chains = [chain; 4];
    let mut take = |stripe: &[u8; 4 * PAIR]| {
        for (i, chain) in chains.iter_mut().enumerate() {
            *chain = step(*chain, key, pair_at(stripe, PAIR * i));
        }
    };
    input[..input.len() - 1].as_chunks().0.iter().for_each(&mut take);
    take(input.last_chunk().expect("long input has a stripe"));
    // The chains share their keys, so in a plain sum their changes could cancel.
    let [a, b, c, d] = chains;
    (step(chain, key, [a, b]), step(chain, key, [c, d]))
}
