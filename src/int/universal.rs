//! Carter and Wegman's family, with a scaling in place of its second division.

use core::fmt;

use super::draw::Draw;
use super::error::ParameterError;
use crate::base::field::{self, PRIME};
use crate::base::layout::split;

/// h(x) = ⌊((a·x + b) mod p) · n / 2<sup>127</sup>⌋, with the prime p = 2<sup>127</sup> − 1, for any
/// range n.
///
/// **Universal:** for a random a in `1..p` and b in `0..p`, any two different keys collide with
/// chance at most 1 / n.
///
/// Proof: the two residues are uniform over the pairs of different residues, since p is a prime above
/// every key. A bucket holds at most ⌈2<sup>127</sup> / n⌉ residues, so each shares its bucket with at
/// most ⌊p / n⌋ of the p − 1 others. No n from 2 to 2<sup>64</sup> divides p, so that is at most
/// (p − 1) / n.
///
/// ```
/// let shards = widehash::int::Universal::random(12)?;
/// assert!(shards.hash(u64::MAX) < 12);
/// # Ok::<(), widehash::int::ParameterError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Universal {
    a: u128,
    b: u128,
    range: u64,
}

impl Universal {
    /// The function with multiplier `a` and offset `b`. Draw both from their whole range: small ones
    /// send every key to bucket 0.
    ///
    /// # Errors
    ///
    /// If `a` is not in `1..p`, `b` is not in `0..p`, or `range` is 0.
    ///
    /// ```
    /// use widehash::int::Universal;
    ///
    /// let shards = Universal::random(12)?;
    /// assert_eq!(Universal::new(shards.multiplier(), shards.offset(), 12)?, shards);
    /// # Ok::<(), widehash::int::ParameterError>(())
    /// ```
    pub const fn new(a: u128, b: u128, range: u64) -> Result<Self, ParameterError> {
        if a == 0 || a >= PRIME {
            Err(ParameterError::MultiplierOutsideField)
        } else if b >= PRIME {
            Err(ParameterError::OffsetOutsideField)
        } else if range == 0 {
            Err(ParameterError::ZeroRange)
        } else {
            Ok(Self { a, b, range })
        }
    }

    /// Expands `seed` to a multiplier and an offset.
    ///
    /// # Errors
    ///
    /// If `range` is 0.
    ///
    /// ```
    /// assert!(widehash::int::Universal::from_seed(1, 12)?.hash(12345) < 12);
    /// # Ok::<(), widehash::int::ParameterError>(())
    /// ```
    pub fn from_seed(seed: u64, range: u64) -> Result<Self, ParameterError> {
        Self::drawn(Draw::seeded(seed), range)
    }

    /// Draws the multiplier and the offset from the system.
    ///
    /// # Errors
    ///
    /// If `range` is 0.
    ///
    /// # Panics
    ///
    /// If the system gives no randomness.
    #[cfg(system_randomness)]
    pub fn random(range: u64) -> Result<Self, ParameterError> {
        Self::drawn(Draw::System, range)
    }

    fn drawn(mut draw: Draw, range: u64) -> Result<Self, ParameterError> {
        Self::new(draw.below(PRIME, |a| a != 0), draw.below(PRIME, |_| true), range)
    }

    /// The multiplier a. With it and the offset, [`new`](Self::new) makes this function again.
    #[must_use]
    pub const fn multiplier(&self) -> u128 {
        self.a
    }

    /// The offset b.
    #[must_use]
    pub const fn offset(&self) -> u128 {
        self.b
    }

    /// The hash of `x`, below the range.
    #[inline]
    #[must_use]
    pub const fn hash(&self, x: u64) -> u64 {
        let [low, high] = split(field::add(field::multiply(self.a, x as u128), self.b));
        let range = self.range as u128;
        ((high as u128 * range + ((low as u128 * range) >> 64)) >> 63) as u64
    }
}

impl fmt::Debug for Universal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Universal").field("range", &self.range).finish_non_exhaustive()
    }
}
