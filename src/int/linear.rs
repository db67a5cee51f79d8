//! Multiplication modulo any number.

use core::fmt;
use core::num::NonZeroU64;

use super::draw::Draw;
use super::error::ParameterError;

/// h(x) = a·x mod m, for any modulus m.
///
/// **Linear:** h(x + y) ≡ h(x) + h(y) mod m, where x + y does not overflow. **Not universal:** x and
/// x + m collide for every a.
///
/// ```
/// let linear = widehash::int::Linear::new(7, 10)?;
/// assert_eq!(linear.hash(4 + 5), (linear.hash(4) + linear.hash(5)) % 10);
/// assert_eq!(linear.hash(4), linear.hash(4 + 10));
/// # Ok::<(), widehash::int::ParameterError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Linear {
    a: u64,
    modulus: NonZeroU64,
}

impl Linear {
    /// The function with multiplier `a`.
    ///
    /// # Errors
    ///
    /// If `modulus` is 0.
    pub const fn new(a: u64, modulus: u64) -> Result<Self, ParameterError> {
        match NonZeroU64::new(modulus) {
            Some(modulus) => Ok(Self { a: a % modulus.get(), modulus }),
            None => Err(ParameterError::ZeroModulus),
        }
    }

    /// Expands `seed` to a multiplier in `1..modulus`.
    ///
    /// # Errors
    ///
    /// If `modulus` is 0.
    ///
    /// ```
    /// assert!(widehash::int::Linear::from_seed(1, 101)?.hash(12345) < 101);
    /// # Ok::<(), widehash::int::ParameterError>(())
    /// ```
    pub fn from_seed(seed: u64, modulus: u64) -> Result<Self, ParameterError> {
        Self::drawn(Draw::seeded(seed), modulus)
    }

    /// Draws a multiplier in `1..modulus` from the system.
    ///
    /// # Errors
    ///
    /// If `modulus` is 0.
    ///
    /// # Panics
    ///
    /// If the system gives no randomness.
    ///
    /// ```
    /// use widehash::int::Linear;
    ///
    /// let linear = Linear::random(101)?;
    /// assert_eq!(Linear::new(linear.multiplier(), 101)?, linear);
    /// # Ok::<(), widehash::int::ParameterError>(())
    /// ```
    #[cfg(system_randomness)]
    pub fn random(modulus: u64) -> Result<Self, ParameterError> {
        Self::drawn(Draw::System, modulus)
    }

    fn drawn(mut draw: Draw, modulus: u64) -> Result<Self, ParameterError> {
        Self::new(draw.below(modulus.max(2).into(), |a| a != 0) as u64, modulus)
    }

    /// The multiplier, reduced by the modulus. With it, [`new`](Self::new) makes this function again.
    #[must_use]
    pub const fn multiplier(&self) -> u64 {
        self.a
    }

    #[inline]
    pub(super) const fn modulus(&self) -> u64 {
        self.modulus.get()
    }

    /// The hash of `x`, below the modulus.
    #[inline]
    #[must_use]
    pub const fn hash(&self, x: u64) -> u64 {
        (self.a as u128 * x as u128 % self.modulus() as u128) as u64
    }
}

impl fmt::Debug for Linear {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Linear").field("modulus", &self.modulus).finish_non_exhaustive()
    }
}
