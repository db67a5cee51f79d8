//! The multiplication method, for any modulus and range.

use core::fmt;

use super::draw::Draw;
use super::error::ParameterError;
use super::linear::Linear;

/// h(x) = ⌊(a·x mod W) · M / W⌋, for any modulus W, a range M ≤ W, and a coprime to W.
///
/// The value is in `0..M`, and of any W consecutive keys each value takes ⌊W / M⌋ or ⌈W / M⌉. Not
/// universal: x and x + W collide for every a. Where W and M are powers of two it equals
/// [`MultiplyShift`](super::MultiplyShift), which needs no division and also covers
/// W = 2<sup>64</sup>.
///
/// ```
/// let method = widehash::int::Multiplicative::new(61, 100, 10)?;
/// // 61 · 3 mod 100 = 83, which is in the ninth tenth.
/// assert_eq!(method.hash(3), 8);
/// # Ok::<(), widehash::int::ParameterError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Multiplicative {
    linear: Linear,
    range: u64,
}

const fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

impl Multiplicative {
    /// The function with multiplier `a`.
    ///
    /// # Errors
    ///
    /// If `modulus` is 0, `range` is not in `1..=modulus`, or `a` shares a factor with `modulus`.
    pub const fn new(a: u64, modulus: u64, range: u64) -> Result<Self, ParameterError> {
        match (Linear::new(a, modulus), gcd(a, modulus)) {
            (Err(error), _) => Err(error),
            _ if range == 0 => Err(ParameterError::ZeroRange),
            _ if range > modulus => Err(ParameterError::RangeAboveModulus { range, modulus }),
            (Ok(linear), 1) => Ok(Self { linear, range }),
            (_, factor) => Err(ParameterError::NotCoprime { factor }),
        }
    }

    /// Expands `seed` to a multiplier that is coprime to `modulus`.
    ///
    /// # Errors
    ///
    /// If `modulus` is 0, or `range` is not in `1..=modulus`.
    ///
    /// ```
    /// assert!(widehash::int::Multiplicative::from_seed(1, 1_000_000, 12)?.hash(12345) < 12);
    /// # Ok::<(), widehash::int::ParameterError>(())
    /// ```
    pub fn from_seed(seed: u64, modulus: u64, range: u64) -> Result<Self, ParameterError> {
        Self::drawn(Draw::seeded(seed), modulus, range)
    }

    /// Draws a multiplier that is coprime to `modulus` from the system.
    ///
    /// # Errors
    ///
    /// If `modulus` is 0, or `range` is not in `1..=modulus`.
    ///
    /// # Panics
    ///
    /// If the system gives no randomness.
    ///
    /// ```
    /// use widehash::int::Multiplicative;
    ///
    /// let method = Multiplicative::random(1_000_000, 12)?;
    /// assert_eq!(Multiplicative::new(method.multiplier(), 1_000_000, 12)?, method);
    /// # Ok::<(), widehash::int::ParameterError>(())
    /// ```
    #[cfg(system_randomness)]
    pub fn random(modulus: u64, range: u64) -> Result<Self, ParameterError> {
        Self::drawn(Draw::System, modulus, range)
    }

    fn drawn(mut draw: Draw, modulus: u64, range: u64) -> Result<Self, ParameterError> {
        Self::new(1, modulus, range)?;
        let a = draw.below(modulus.into(), |a| gcd(a as u64, modulus) == 1);
        Self::new(a as u64, modulus, range)
    }

    /// The multiplier, reduced by the modulus. With it, [`new`](Self::new) makes this function again.
    #[must_use]
    pub const fn multiplier(&self) -> u64 {
        self.linear.multiplier()
    }

    /// The hash of `x`, below the range.
    #[inline]
    #[must_use]
    pub const fn hash(&self, x: u64) -> u64 {
        (self.linear.hash(x) as u128 * self.range as u128 / self.linear.modulus() as u128) as u64
    }
}

impl fmt::Debug for Multiplicative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Multiplicative");
        fields.field("modulus", &self.linear.modulus()).field("range", &self.range);
        fields.finish_non_exhaustive()
    }
}
