//! The `Hasher`: a tree of one keyed step, and one multiply to finish.

use core::fmt;
use core::hash::Hasher;

use super::compress::{fold, total};
use crate::base::layout::{PAIR, Pair, WORD, split};
use crate::hash::scalar::{MULTIPLIER, nh64};

/// The `Hasher` of [`RandomState`](crate::RandomState) and [`FixedState`](crate::FixedState).
///
/// **No collision bound is proved for it**, and that of [`Key::hash64`](crate::Key::hash64) does not
/// carry over: this is another function, made of folded multiplies under a 64-bit seed. Its spread
/// over a table's buckets is tested, no more. For keys that an attacker chooses, use `SecureState`
/// (feature `secure`).
///
/// **Do not store or send its values.** They may change with the release, the target and the
/// compiler, since Rust does not keep stable what a `Hash` type writes. They also depend on how
/// bytes are split into writes. For a lasting value, use [`hash64`](crate::hash64).
///
/// ```
/// use std::hash::{BuildHasher, Hash, Hasher};
///
/// let state = widehash::RandomState::new();
/// let mut hasher: widehash::MapHasher = state.build_hasher();
/// ("ab", 3).hash(&mut hasher);
/// assert_eq!(hasher.finish(), state.hash_one(("ab", 3)));
/// ```
#[derive(Clone)]
pub struct MapHasher {
    /// The last step's product, not yet folded.
    product: Pair,
    key: u64,
    /// Integers wait here to share a step. Once inlined, their positions are constants.
    held: u128,
    held_len: usize,
}

impl MapHasher {
    #[inline(always)]
    pub(super) const fn new(start: u64, key: u64) -> Self {
        // This folds to `start`, and neither half is zero if `finish` takes no step.
        Self { product: [start ^ key, key], key, held: 0, held_len: 0 }
    }

    /// The product after a pair. `shape` is mostly how many bytes it stands for.
    #[inline(always)]
    fn product_after(&self, pair: Pair, shape: u64) -> Pair {
        // The shape scales the key, where no input can cancel it. The factor is odd, and is 1 for
        // a lone word.
        let factor = shape.wrapping_sub(WORD as u64) << 1 | 1;
        split(nh64(pair, [fold(self.product), self.key.wrapping_mul(factor)]))
    }

    #[inline(always)]
    fn hold(&mut self, value: u128, len: usize) {
        if self.held_len + len > PAIR {
            self.product = self.product_after(split(self.held), self.held_len as u64);
            (self.held, self.held_len) = (0, 0);
        }
        self.held |= value << (8 * self.held_len);
        self.held_len += len;
    }
}

impl Hasher for MapHasher {
    #[inline(always)]
    fn write(&mut self, input: &[u8]) {
        let total = total(fold(self.product), self.key, input);
        // Held integers enter later, so the shape records that they came first.
        let order = MULTIPLIER.wrapping_mul(self.held_len as u64);
        self.product = self.product_after(total, order.wrapping_add(input.len() as u64));
    }

    #[inline(always)]
    fn write_u8(&mut self, value: u8) {
        self.hold(value.into(), size_of_val(&value));
    }

    #[inline(always)]
    fn write_u16(&mut self, value: u16) {
        self.hold(value.into(), size_of_val(&value));
    }

    #[inline(always)]
    fn write_u32(&mut self, value: u32) {
        self.hold(value.into(), size_of_val(&value));
    }

    #[inline(always)]
    fn write_u64(&mut self, value: u64) {
        self.hold(value.into(), size_of_val(&value));
    }

    #[inline(always)]
    fn write_u128(&mut self, value: u128) {
        self.hold(value, size_of_val(&value));
    }

    #[inline(always)]
    fn write_usize(&mut self, value: usize) {
        self.hold(value as u128, size_of_val(&value));
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        let [low, high] = match (self.held_len, self.held) {
            (0, _) => self.product,
            // Every `str` ends in this byte, which is not worth a step.
            (1, 0xff) => [self.product[0].wrapping_add(1), self.product[1]],
            _ => self.product_after(split(self.held), self.held_len as u64),
        };
        // One multiply is nearly linear: alone, it crowds stepped keys under many seeds.
        fold(split(u128::from(low) * u128::from(high)))
    }
}

impl fmt::Debug for MapHasher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MapHasher").finish_non_exhaustive()
    }
}
