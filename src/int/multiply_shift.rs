//! The top bits of a product: almost linear, and the fastest of the families.

use core::fmt;

use super::draw::Draw;
use super::error::ParameterError;
use crate::backend::Backend;
use crate::backend::vector::{Job, Simd};

/// As many keys as the widest vector holds.
const GROUP: usize = 8;
/// Fewer keys than this do not repay the call to a back end.
const VECTOR_MIN: usize = 32;
/// From this many keys on, stores that straddle no cache line repay a group hashed twice.
const ALIGNED_MIN: usize = 256;

/// h(x) = (a·x mod 2<sup>w</sup>) >> (w − m), for an odd a, w word bits and m output bits.
///
/// **Almost linear:** h(x + y) ≡ h(x) + h(y) or h(x) + h(y) + 1, mod 2<sup>m</sup>. The sum x + y may
/// wrap. **Almost universal:** for a random odd a, two different keys below 2<sup>w</sup> collide with
/// chance at most 2 / 2<sup>m</sup>. Bits of a key above the w-th are ignored.
///
/// The extra 1 is the carry out of the bits that the shift drops. With W = 2<sup>6</sup> = 64,
/// M = 2<sup>4</sup> = 16 and a = 1, h(x) = (x mod 64) / 4, and the carry appears exactly when
/// (x mod 4) + (y mod 4) ≥ 4:
///
/// ```
/// let shift = widehash::int::MultiplyShift::new(1, 6, 4)?;
/// let h = |x| shift.hash(x);
/// assert_eq!([h(5), h(10), h(5 + 10)], [1, 2, 3]); // 1 + 2 < 4
/// assert_eq!([h(7), h(10), h(7 + 10)], [1, 2, 4]); // 3 + 2 ≥ 4
///
/// // Without its "mod 2^m" the law is false: this sum's hash is neither 20 nor 21.
/// assert_eq!([h(40), h(40), h(40 + 40)], [10, 10, 20 % 16]);
/// # Ok::<(), widehash::int::ParameterError>(())
/// ```
///
/// `examples/three_sum.rs` solves 3SUM with this law.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct MultiplyShift {
    /// a·2^(64 − w), so that a wrapping product drops what mod 2^w would.
    scaled: u64,
    /// 64 − m.
    shift: u32,
}

impl MultiplyShift {
    /// The function with multiplier `a`.
    ///
    /// # Errors
    ///
    /// If `word_bits` is not in `1..=64`, `out_bits` is not in `1..=word_bits`, or `a` is even.
    pub const fn new(a: u64, word_bits: u32, out_bits: u32) -> Result<Self, ParameterError> {
        if word_bits == 0 || word_bits > u64::BITS {
            Err(ParameterError::WordBits { word_bits })
        } else if out_bits == 0 || out_bits > word_bits {
            Err(ParameterError::OutBits { out_bits, word_bits })
        } else if a.is_multiple_of(2) {
            Err(ParameterError::EvenMultiplier)
        } else {
            Ok(Self { scaled: a << (u64::BITS - word_bits), shift: u64::BITS - out_bits })
        }
    }

    /// Expands `seed` to an odd multiplier.
    ///
    /// # Errors
    ///
    /// If `word_bits` is not in `1..=64`, or `out_bits` is not in `1..=word_bits`.
    ///
    /// ```
    /// assert!(widehash::int::MultiplyShift::from_seed(1, 64, 10)?.hash(12345) < 1024);
    /// # Ok::<(), widehash::int::ParameterError>(())
    /// ```
    pub fn from_seed(seed: u64, word_bits: u32, out_bits: u32) -> Result<Self, ParameterError> {
        Self::new(Draw::seeded(seed).word() | 1, word_bits, out_bits)
    }

    /// Draws an odd multiplier from the system.
    ///
    /// # Errors
    ///
    /// If `word_bits` is not in `1..=64`, or `out_bits` is not in `1..=word_bits`.
    ///
    /// # Panics
    ///
    /// If the system gives no randomness.
    ///
    /// ```
    /// use widehash::int::MultiplyShift;
    ///
    /// let shift = MultiplyShift::random(32, 10)?;
    /// assert_eq!(MultiplyShift::new(shift.multiplier(), 32, 10)?, shift);
    /// # Ok::<(), widehash::int::ParameterError>(())
    /// ```
    #[cfg(system_randomness)]
    pub fn random(word_bits: u32, out_bits: u32) -> Result<Self, ParameterError> {
        Self::new(Draw::System.word() | 1, word_bits, out_bits)
    }

    /// The multiplier, mod 2<sup>w</sup>. With it, [`new`](Self::new) makes this function again.
    #[must_use]
    pub const fn multiplier(&self) -> u64 {
        self.scaled >> self.scaled.trailing_zeros()
    }

    /// The hash of `x`, below 2<sup>m</sup>.
    #[inline(always)]
    #[must_use]
    pub const fn hash(&self, x: u64) -> u64 {
        self.scaled.wrapping_mul(x) >> self.shift
    }

    /// The two buckets that x + y can fall in, given the buckets h(x) and h(y): first the one without
    /// a carry, then the one with.
    ///
    /// ```
    /// let shift = widehash::int::MultiplyShift::from_seed(1, 64, 8)?;
    /// let buckets = shift.sum_buckets(shift.hash(1200), shift.hash(34));
    /// assert!(buckets.contains(&shift.hash(1234)));
    /// assert_eq!(shift.sum_buckets(200, 55), [255, 0]);
    /// # Ok::<(), widehash::int::ParameterError>(())
    /// ```
    #[inline]
    #[must_use]
    pub const fn sum_buckets(&self, bucket_x: u64, bucket_y: u64) -> [u64; 2] {
        let (sum, mask) = (bucket_x.wrapping_add(bucket_y), u64::MAX >> self.shift);
        [sum & mask, sum.wrapping_add(1) & mask]
    }

    /// Writes the hash of each key to `out`, across SIMD lanes where the CPU gains by that.
    ///
    /// # Errors
    ///
    /// If the slices differ in length. `out` is then untouched.
    ///
    /// ```
    /// let shift = widehash::int::MultiplyShift::from_seed(1, 64, 10)?;
    /// let (keys, mut out) = ([10, 20, 30], [0; 3]);
    /// shift.hash_slice(&keys, &mut out)?;
    /// assert_eq!(out, keys.map(|key| shift.hash(key)));
    /// # Ok::<(), widehash::int::ParameterError>(())
    /// ```
    #[inline]
    pub fn hash_slice(&self, keys: &[u64], out: &mut [u64]) -> Result<(), ParameterError> {
        if keys.len() != out.len() {
            return Err(ParameterError::OutLength { keys: keys.len(), out: out.len() });
        }
        if keys.len() >= VECTOR_MIN && Backend::active().exceeds_baseline() {
            self.hash_on(Backend::active(), keys, out);
        } else {
            self.hash_each(keys, out);
        }
        Ok(())
    }

    /// Needs at least a group of keys.
    fn hash_on(&self, backend: Backend, keys: &[u64], out: &mut [u64]) {
        backend.run(Lanes { function: self, out }, keys);
    }

    #[inline(always)]
    fn hash_each(self, keys: &[u64], out: &mut [u64]) {
        for (hash, &key) in out.iter_mut().zip(keys) {
            *hash = self.hash(key);
        }
    }

    #[inline(always)]
    fn hash_group(self, keys: &[u64], out: &mut [u64]) {
        let mut hashes = [0; GROUP];
        self.hash_each(&keys[..GROUP], &mut hashes);
        out[..GROUP].copy_from_slice(&hashes);
    }
}

/// The plain loop, which the compiler vectorises with each back end's instructions.
struct Lanes<'a> {
    function: &'a MultiplyShift,
    out: &'a mut [u64],
}

impl Job<&[u64]> for Lanes<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S, keys: &[u64]) {
        // The first and last groups overlap the rest, so that no key is left for a scalar loop.
        let (function, out) = (*self.function, &mut self.out[..keys.len()]);
        let mut start = 0;
        if keys.len() >= ALIGNED_MIN {
            function.hash_group(keys, out);
            start = out.as_ptr().align_offset(size_of::<[u64; GROUP]>()) % GROUP;
        }
        let (groups, rest) = keys[start..].as_chunks::<GROUP>();
        function.hash_each(groups.as_flattened(), &mut out[start..]);
        if !rest.is_empty() {
            let last = keys.len() - GROUP;
            function.hash_group(&keys[last..], &mut out[last..]);
        }
    }
}

impl fmt::Debug for MultiplyShift {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("MultiplyShift");
        fields.field("word_bits", &(u64::BITS - self.scaled.trailing_zeros()));
        fields.field("out_bits", &(u64::BITS - self.shift)).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The public API runs on the active back end only, so the others are tried here.
    #[test]
    fn every_back_end_hashes_a_slice_alike() {
        let keys: [u64; 300] = core::array::from_fn(|i| crate::base::splitmix::mix(i as u64));
        for (word_bits, out_bits) in [(64, 64), (64, 1), (40, 33), (7, 3)] {
            let function = MultiplyShift::from_seed(1, word_bits, out_bits).unwrap();
            let expected = keys.map(|key| function.hash(key));
            for backend in Backend::available() {
                for start in 0..=keys.len() - GROUP {
                    let mut out = [u64::MAX; 300];
                    function.hash_on(backend, &keys[start..], &mut out[start..]);
                    assert_eq!(out[start..], expected[start..], "{backend}");
                }
            }
        }
    }
}
