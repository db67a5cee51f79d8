//! Whole numbers of up to 256 bits, with the little arithmetic that a rare decimal needs.

use crate::base::layout::{WORD, join, split};

/// The words, the lowest first.
#[derive(Clone, Copy)]
pub(super) struct Magnitude([u64; 4]);

impl Magnitude {
    pub(super) fn new(low: u128, high: u128) -> Self {
        let ([a, b], [c, d]) = (split(low), split(high));
        Self([a, b, c, d])
    }

    /// The number with these decimal digits, if it fits.
    pub(super) fn from_digits(digits: &str) -> Option<Self> {
        let mut words = [0; 4];
        for digit in digits.bytes() {
            let mut carry = u64::from(digit - b'0');
            for word in &mut words {
                [*word, carry] = split(u128::from(*word) * 10 + u128::from(carry));
            }
            if carry != 0 {
                return None;
            }
        }
        Some(Self(words))
    }

    /// 2^256 minus this number, mod 2^256.
    pub(super) fn negated(self) -> Self {
        let [a, b, c, d] = self.0;
        let (low, carry) = (!join([a, b])).overflowing_add(1);
        Self::new(low, (!join([c, d])).wrapping_add(carry.into()))
    }

    pub(super) fn to_u128(self) -> Option<u128> {
        let [a, b, c, d] = self.0;
        (c | d == 0).then_some(join([a, b]))
    }

    pub(super) fn to_le_bytes(self) -> [[u8; WORD]; 4] {
        self.0.map(u64::to_le_bytes)
    }

    /// Divides by `base` as often as that leaves no remainder, and tells how often. The number is
    /// not 0, and `base` is at most 10.
    #[inline(always)]
    pub(super) fn remove_factors(&mut self, base: u64) -> i32 {
        let mut count = 0;
        if self.divided_by(base).is_some() {
            for step in [16, 8, 4, 2, 1] {
                while let Some(quotient) = self.divided_by(base.pow(step)) {
                    *self = quotient;
                    count += step as i32;
                }
            }
        }
        count
    }

    /// The quotient, if there is no remainder.
    #[inline(always)]
    fn divided_by(mut self, divisor: u64) -> Option<Self> {
        if self.0[0].trailing_zeros() < divisor.trailing_zeros() {
            return None;
        }
        let mut remainder = 0;
        for word in self.0.iter_mut().rev().skip_while(|word| **word == 0) {
            let quotient = if remainder == 0 {
                *word / divisor
            } else {
                (join([*word, remainder]) / u128::from(divisor)) as u64
            };
            remainder = word.wrapping_sub(quotient.wrapping_mul(divisor));
            *word = quotient;
        }
        (remainder == 0).then_some(self)
    }
}
