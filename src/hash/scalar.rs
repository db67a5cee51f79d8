//! The scalar parts of the hash: inputs under 256 bytes, the tail, and the close.
//!
//! Every input is first compressed to one pair, its *total*, which `close` turns into the hash.

use crate::base::layout::{PAIR, Pair, ROW, SHORT_MAX, pair_at, split};
use crate::base::short::short_total;
use crate::key::subkey::{Closing, PAIR_KEYS, Subkey};

/// Odd, so that multiplying by it is a bijection.
pub(crate) const MULTIPLIER: u64 = 0xd6e8_feb8_6659_fd93;

#[inline(always)]
pub(crate) const fn nh64([a, b]: Pair, [key_a, key_b]: Pair) -> u128 {
    a.wrapping_add(key_a) as u128 * b.wrapping_add(key_b) as u128
}

/// How many keyed pairs an input of 17 to 255 bytes has.
#[inline(always)]
pub(crate) const fn keyed_pairs(len: usize) -> usize {
    len.div_ceil(PAIR) - 1
}

/// The totals of `$len` bytes, from 17 to 255, under each of `$subkeys` subkeys. `$pair` is keyed pair
/// `$i` of the input, and `$key` is its key in subkey `$half`. A macro, since a `const fn` can call no
/// closure.
macro_rules! medium_sums {
    ($len:expr, $last:expr, |$i:ident| $pair:expr, $subkeys:expr, |$half:ident| $key:expr) => {
        // Unrolled by hand: with two subkeys the optimiser leaves a loop, at a loss of a fifth.
        medium_sums!($len, $last, |$i| $pair, $subkeys, |$half| $key; 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14)
    };
    ($len:expr, $last:expr, |$i:ident| $pair:expr, $subkeys:expr, |$half:ident| $key:expr; $($index:literal)*) => {{
        // The last pair needs no key: alone it cannot cancel, and any other pair's term hides it.
        let mut totals = [$crate::base::layout::join($last); $subkeys];
        'pairs: {$(
            let $i: usize = $index;
            if $len <= $crate::base::layout::PAIR * ($i + 1) {
                break 'pairs;
            }
            let (pair, mut $half) = ($pair, 0);
            while $half < $subkeys {
                totals[$half] = totals[$half].wrapping_add($crate::hash::scalar::nh64(pair, $key));
                $half += 1;
            }
        )*}
        totals
    }};
}
pub(crate) use medium_sums;

/// The total of 17 to 255 bytes.
#[inline(always)]
pub(crate) const fn medium_total(keys: &[u8; PAIR_KEYS * PAIR], input: &[u8]) -> Pair {
    split(medium_totals([keys], input)[0])
}

/// The totals of 17 to 255 bytes under both subkeys.
#[inline(always)]
pub(crate) const fn medium_total_twice([low, high]: &[Subkey; 2], input: &[u8]) -> [Pair; 2] {
    let totals = medium_totals([low.pairs(), high.pairs()], input);
    [split(totals[0]), split(totals[1])]
}

/// The totals under `N` subkeys, which share their loads and their branches.
#[inline(always)]
const fn medium_totals<const N: usize>(
    keys: [&[u8; PAIR_KEYS * PAIR]; N],
    input: &[u8],
) -> [u128; N] {
    let n = input.len();
    medium_sums!(n, pair_at(input, n - PAIR), |i| pair_at(input, PAIR * i), N, |half| pair_at(
        keys[half],
        PAIR * i
    ))
}

/// The sum of the pairs that cover the last `tail_len` bytes of `last_row`, counted from the end.
#[inline(always)]
pub(crate) const fn tail_sum(key: &Subkey, last_row: &[u8; ROW], tail_len: usize) -> u128 {
    let mut sum = 0u128;
    let mut i = 0;
    while i < ROW / PAIR && tail_len > PAIR * i {
        let pair = pair_at(last_row, ROW - PAIR * (i + 1));
        sum = sum.wrapping_add(nh64(pair, pair_at(key.pairs(), PAIR * i)));
        i += 1;
    }
    sum
}

/// Turns a total into the hash: the high half of one keyed product, plus the low half of another.
#[inline(always)]
pub(crate) const fn close(total: Pair, closing: Closing) -> u64 {
    finalise(close_alone(total, closing))
}

/// The spec's `close`, before the finaliser.
#[inline(always)]
pub(crate) const fn close_alone([a, b]: Pair, Closing { close, offset }: Closing) -> u64 {
    let b = b.wrapping_add(offset);
    let [_, high] = split(nh64([a, b], [close[0], 0]));
    let [low, _] = split(nh64([a, b], [close[1], close[2]]));
    high.wrapping_add(low)
}

#[inline(always)]
pub(crate) const fn finalise(mut h: u64) -> u64 {
    h = (h ^ h >> 32).wrapping_mul(MULTIPLIER);
    h = (h ^ h >> 32).wrapping_mul(MULTIPLIER);
    h ^ h >> 32
}

#[inline(always)]
pub(crate) const fn hash_short(key: &Subkey, input: &[u8]) -> u64 {
    close(short_total(input), key.closing(input.len()))
}

#[inline(always)]
pub(crate) const fn hash_medium(key: &Subkey, input: &[u8]) -> u64 {
    close(medium_total(key.pairs(), input), key.closing(input.len()))
}

/// Both halves of the hash128 of up to 16 bytes.
#[inline(always)]
pub(crate) const fn hash_short_twice([low, high]: &[Subkey; 2], input: &[u8]) -> Pair {
    let (total, n) = (short_total(input), input.len());
    [close(total, low.closing(n)), close(total, high.closing(n))]
}

/// Both halves of the hash128 of 17 to 255 bytes.
#[inline(always)]
pub(crate) const fn hash_medium_twice(keys: &[Subkey; 2], input: &[u8]) -> Pair {
    let ([low, high], n) = (medium_total_twice(keys, input), input.len());
    [close(low, keys[0].closing(n)), close(high, keys[1].closing(n))]
}

/// The hash of any input under 256 bytes.
#[inline(always)]
pub(crate) const fn hash(key: &Subkey, input: &[u8]) -> u64 {
    if input.len() <= SHORT_MAX { hash_short(key, input) } else { hash_medium(key, input) }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Lemma 7 of docs/proof/hash.md.
    #[test]
    fn the_finaliser_has_an_inverse() {
        // Newton's iteration doubles the number of right bits each time.
        let inverse =
            (0..6).fold(1u64, |x, _| x.wrapping_mul(2u64.wrapping_sub(MULTIPLIER.wrapping_mul(x))));
        assert_eq!(MULTIPLIER.wrapping_mul(inverse), 1);

        let undo = |mut h: u64| {
            h = (h ^ h >> 32).wrapping_mul(inverse);
            h = (h ^ h >> 32).wrapping_mul(inverse);
            h ^ h >> 32
        };
        let edges = (0..64).flat_map(|bit| [1 << bit, (1 << bit) - 1, !(1 << bit)]);
        for h in edges.chain((0..10_000).map(crate::base::splitmix::mix)) {
            assert_eq!(undo(finalise(h)), h);
        }
    }
}
