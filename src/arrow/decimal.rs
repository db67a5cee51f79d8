//! Decimals in lanes. Common digits are small, so that floats can divide them by each power of ten.

use bytemuck::{Pod, cast_slice};

use super::cells::TILE;
use super::form::{Form, ROUNDER};
use super::marks::{BITS, MARKED};
use crate::backend::lanes::{Lanes, per_lane};
use crate::base::layout::{CACHE_LINE, PAIR, bytes_at};
use crate::base::prefetch::prefetch;
use crate::cell::leaf::{Leaf, Tag};
use crate::cell::number::{self, FRACTION_BITS};

/// A decimal's stored integer.
pub(super) trait Digits: Pod + Send + Sync {
    /// The low word, and the high one.
    fn words(self) -> [i64; 2];

    #[inline(always)]
    fn whole(self) -> i128 {
        let [low, high] = self.words();
        i128::from(high) << 64 | i128::from(low as u64)
    }
}

impl Digits for i32 {
    #[inline(always)]
    fn words(self) -> [i64; 2] {
        i64::from(self).words()
    }
}

impl Digits for i64 {
    #[inline(always)]
    fn words(self) -> [i64; 2] {
        [self, self >> 63]
    }
}

/// An `i128` as it lies in memory.
impl Digits for [i64; 2] {
    #[inline(always)]
    fn words(self) -> [i64; 2] {
        if cfg!(target_endian = "little") { self } else { [self[1], self[0]] }
    }
}

/// Digits with a scale from 0 to `MOST_PLACES`.
#[derive(Clone, Copy)]
pub(super) struct Decimal<const MOST_PLACES: usize>(pub(super) i8);

impl<T: Digits, const MOST_PLACES: usize> Form<T> for Decimal<MOST_PLACES> {
    const HAS_SMALL_WORDS: bool = true;

    #[inline(always)]
    fn leaf(self, digits: T) -> Leaf<'static> {
        number::decimal(digits.whole(), self.0)
    }

    /// A quotient that is whole comes out within a quarter of itself, and the product that tests it
    /// is exact. The compiler's own vectors for this loop take a fifth longer.
    #[inline(always)]
    fn reduce<const N: usize, L: Lanes<N>>(
        self,
        lanes: L,
        key_of: impl Fn(Tag) -> u64,
        values: &[T],
        out: &mut [u64],
        rare: &mut [u64],
    ) {
        let scale = self.0 as u8;
        let steps: [_; MOST_PLACES] = core::array::from_fn(|index| {
            // A step past the scale repeats the last one.
            let zeros = scale.min(index as u8 + 1);
            let power = f64::from(10u32.pow(zeros.into()));
            let key = key_of(Tag(scale - zeros)).wrapping_sub(ROUNDER.to_bits());
            [power.to_bits(), power.recip().to_bits(), key]
        });
        let (key, rounder) = (lanes.splat(key_of(Tag(scale))), lanes.splat(ROUNDER.to_bits()));
        let unrounder = lanes.splat((-ROUNDER).to_bits());
        let (vectors, rest) = values.as_chunks::<N>();

        // Which bits of any row's exponent were changed, and which of its high word are no sign.
        let (mut changed, mut unsigned) = (lanes.splat(0), lanes.splat(0));
        for (digits, out) in vectors.iter().zip(out.as_chunks_mut().0) {
            for row in (0..N).step_by(CACHE_LINE / size_of::<T>()) {
                prefetch(digits, TILE + row);
            }
            let low = if size_of::<T>() == PAIR && cfg!(target_endian = "little") {
                let [low, high] =
                    lanes.load_pairs(per_lane(|lane| bytes_at(cast_slice(digits), lane * PAIR)));
                unsigned = lanes.or(unsigned, lanes.add64(high, lanes.top_bit(low)));
                low
            } else {
                let words: [_; N] = per_lane(|lane| digits[lane].words());
                let fault = |[low, high]: [i64; 2]| (high ^ low >> 63) as u64;
                unsigned =
                    lanes.or(unsigned, lanes.load_words(&per_lane(|lane| fault(words[lane]))));
                lanes.load_words(&per_lane(|lane| words[lane][0] as u64))
            };
            let biased = lanes.add64(low, rounder);
            changed = lanes.or(changed, lanes.xor(biased, rounder));

            let (value, mut keyed) = (lanes.add_floats(biased, unrounder), lanes.add64(low, key));
            for [power, inverse, key] in steps {
                let rounded =
                    lanes.add_floats(lanes.mul_floats(value, lanes.splat(inverse)), rounder);
                let product =
                    lanes.mul_floats(lanes.add_floats(rounded, unrounder), lanes.splat(power));
                keyed =
                    lanes.if_equal([product, value], lanes.add64(rounded, lanes.splat(key)), keyed);
            }
            lanes.store_words(keyed, out);
        }

        let any = |vector: L::Vector| {
            cast_slice(&[vector]).iter().fold(0u64, |any, word: &u64| any | word)
        };
        let in_lanes = values.len() - rest.len();
        let first = if any(changed) >> FRACTION_BITS | any(unsigned) == 0 { in_lanes } else { 0 };
        for (row, digits) in values.iter().enumerate().skip(first) {
            let is_small =
                (-1 << (FRACTION_BITS - 1)..1 << (FRACTION_BITS - 1)).contains(&digits.whole());
            rare[row / MARKED] |= if is_small && row < in_lanes { 0 } else { BITS[row % MARKED] };
        }
    }
}
