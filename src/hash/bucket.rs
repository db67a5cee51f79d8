//! From a hash to one of a number of buckets, with a bound.

use core::num::NonZeroU32;

use super::scalar::finalise;
use crate::key::Key;

impl Key {
    /// Which of `count` buckets, numbered from 0, `input` belongs to. The value never changes.
    ///
    /// Use this in place of `hash % count`, for which nothing is proved. Under the
    /// [guarantee's conditions](crate#the-guarantee), two different inputs share a bucket with
    /// chance at most 1 / `count` + 2<sup>-32</sup> + 2<sup>-58</sup>.
    ///
    /// Each count gives an unrelated split, so changing it moves most inputs, and one bucket's
    /// contents spread evenly when split again by another count. That is tested, not proved. To
    /// split them by the same count, use another key.
    ///
    /// ```
    /// use std::num::NonZeroU32;
    ///
    /// const SHARDS: NonZeroU32 = NonZeroU32::new(12).unwrap();
    /// let key = widehash::Key::from_seed(1);
    /// assert!(key.bucket(b"alice@example.com", SHARDS) < 12);
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn bucket(&self, input: &[u8], count: NonZeroU32) -> u32 {
        self.bucket_of(self.hash64(input), count)
    }

    /// The [`bucket`](Self::bucket) of a [`hash64`](Self::hash64), or of a row's hash, under this
    /// key. The bound does not cover the high half of a `hash128`. Hash an id before you pass it:
    /// stepped numbers keep the bound, but split less evenly than hashes.
    ///
    /// ```
    /// let (key, count) = (widehash::Key::from_seed(1), 12.try_into()?);
    /// assert_eq!(key.bucket_of(key.hash64(b"alice"), count), key.bucket(b"alice", count));
    /// # Ok::<(), std::num::TryFromIntError>(())
    /// ```
    #[inline(always)]
    #[must_use]
    pub const fn bucket_of(&self, hash: u64, count: NonZeroU32) -> u32 {
        let count = count.get() as u64;
        // The multiplier is odd, and a loop over one count computes it once.
        let g = hash.wrapping_mul(finalise(count) | 1);
        // Neither hash64 nor a row's hash reads these three words.
        let high = &self.subkeys[1];
        let (a, b, c) = (high.offset(1), high.offset(2), high.offset(3));
        let product = (g as u32 as u64).wrapping_add(a).wrapping_mul((g >> 32).wrapping_add(b));
        (((product.wrapping_add(c) >> 32) * count) >> 32) as u32
    }
}
