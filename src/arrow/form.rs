//! How each type of a fixed size becomes a value: in full, and in a shortcut that suits vectors.

use bytemuck::Pod;

use crate::cell::leaf::{Leaf, Tag};
use crate::cell::number::{self, FRACTION_BITS, MAX_PLACES};

const SMALL: f64 = (1u64 << 51) as f64;
/// Adding this to a number under `SMALL` rounds it, and leaves it in the sum's low bits.
const ROUNDER: f64 = 3.0 * SMALL;

pub(super) trait Form<T>: Copy + Sync {
    const HAS_SHORTCUT: bool = true;

    fn leaf(self, value: T) -> Leaf<'static>;

    /// A function with no branches. It gives a value's word plus the `key_of` its class, and whether
    /// the value is common. For a rare one the sum may be anything.
    fn shortcut(self, key_of: impl Fn(Tag) -> u64) -> impl Fn(T) -> (u64, bool);

    /// The values' one class, and their words, if they are stored as those.
    #[inline(always)]
    fn as_words(self, _: &[T]) -> Option<(Tag, &[u64])> {
        None
    }
}

impl<T, F: Copy + Sync + Fn(T) -> Leaf<'static>> Form<T> for F {
    const HAS_SHORTCUT: bool = false;

    #[inline(always)]
    fn leaf(self, value: T) -> Leaf<'static> {
        self(value)
    }

    fn shortcut(self, _: impl Fn(Tag) -> u64) -> impl Fn(T) -> (u64, bool) {
        |_| (0, false)
    }
}

/// An integer that is the word of a class as it stands.
#[derive(Clone, Copy)]
pub(super) struct Count(pub(super) Tag);

impl<T: Pod + Into<i64>> Form<T> for Count {
    #[inline(always)]
    fn as_words(self, values: &[T]) -> Option<(Tag, &[u64])> {
        (size_of::<T>() == size_of::<u64>()).then(|| (self.0, bytemuck::cast_slice(values)))
    }

    #[inline(always)]
    fn leaf(self, value: T) -> Leaf<'static> {
        Leaf::Word(self.0, value.into() as u64)
    }

    #[inline(always)]
    fn shortcut(self, key_of: impl Fn(Tag) -> u64) -> impl Fn(T) -> (u64, bool) {
        let key = key_of(self.0);
        move |value| (key.wrapping_add_signed(value.into()), true)
    }
}

/// A count of a unit that is this many times that of its class.
#[derive(Clone, Copy)]
pub(super) struct Scaled(pub(super) Tag, pub(super) i32);

impl<T: Into<i64>> Form<T> for Scaled {
    #[inline(always)]
    fn leaf(self, count: T) -> Leaf<'static> {
        // Only 32-bit counts of days come here, so no date is too large for its class.
        Leaf::nanoseconds(self.0, i128::from(count.into()) * i128::from(self.1))
    }

    #[inline(always)]
    fn shortcut(self, key_of: impl Fn(Tag) -> u64) -> impl Fn(T) -> (u64, bool) {
        let (key, unit) = (key_of(self.0), i64::from(self.1));
        let limit = if size_of::<T>() > size_of::<i32>() { i64::MAX / unit } else { i64::MAX };
        move |count| {
            let count = count.into();
            (key.wrapping_add_signed(count.wrapping_mul(unit)), (-limit..=limit).contains(&count))
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Unsigned;

impl Form<u64> for Unsigned {
    #[inline(always)]
    fn leaf(self, value: u64) -> Leaf<'static> {
        number::unsigned(value)
    }

    #[inline(always)]
    fn shortcut(self, key_of: impl Fn(Tag) -> u64) -> impl Fn(u64) -> (u64, bool) {
        let (small, large) = (key_of(Tag::INTEGER), key_of(Tag::LARGE));
        move |value| (value.wrapping_add(if value >> 63 == 0 { small } else { large }), true)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Float;

impl<T: Into<f64>> Form<T> for Float {
    #[inline(always)]
    fn leaf(self, value: T) -> Leaf<'static> {
        number::float(value.into())
    }

    /// Common floats are small and whole, or have more places than any class.
    #[inline(always)]
    fn shortcut(self, key_of: impl Fn(Tag) -> u64) -> impl Fn(T) -> (u64, bool) {
        let (whole_key, float_key) = (key_of(Tag::INTEGER), key_of(Tag::FLOAT));
        let whole_key = whole_key.wrapping_sub(ROUNDER.to_bits());
        #[inline(always)]
        move |value| {
            let value: f64 = value.into();
            let shifted = value * f64::from(1 << MAX_PLACES);
            let is_integer = (value.abs() < SMALL) & (value + ROUNDER - ROUNDER == value);
            let is_fine = shifted.floor() < shifted;
            let as_integer = (value + ROUNDER).to_bits().wrapping_add(whole_key);
            let as_float = value.to_bits().wrapping_add(float_key);
            (if is_integer { as_integer } else { as_float }, is_integer | is_fine)
        }
    }
}

/// A decimal's stored integer.
pub(super) trait Digits: Copy + Send + Sync {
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

/// An `i128` as it lies in memory. Read whole, it would halve the compiler's vectors.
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
    #[inline(always)]
    fn leaf(self, digits: T) -> Leaf<'static> {
        number::decimal(digits.whole(), self.0)
    }

    /// Common digits are small, so that floats can divide them by each power of ten. A quotient
    /// that is whole comes out within a quarter of itself, and the product that tests it is exact.
    #[inline(always)]
    fn shortcut(self, key_of: impl Fn(Tag) -> u64) -> impl Fn(T) -> (u64, bool) {
        let scale = self.0 as u8;
        let steps: [_; MOST_PLACES] = core::array::from_fn(|index| {
            // A step past the scale repeats the last one.
            let zeros = scale.min(index as u8 + 1);
            let power = f64::from(10u32.pow(zeros.into()));
            (power, 1.0 / power, key_of(Tag(scale - zeros)).wrapping_sub(ROUNDER.to_bits()))
        });
        let key = key_of(Tag(scale));
        #[inline(always)]
        move |digits| {
            let [low, high] = digits.words();
            let biased = ROUNDER.to_bits().wrapping_add_signed(low);
            let is_small = biased >> FRACTION_BITS == ROUNDER.to_bits() >> FRACTION_BITS;
            let value = f64::from_bits(biased) - ROUNDER;
            let mut keyed = key.wrapping_add_signed(low);
            for (power, inverse, key) in steps {
                let rounded = value * inverse + ROUNDER;
                let is_exact = (rounded - ROUNDER) * power == value;
                keyed = if is_exact { rounded.to_bits().wrapping_add(key) } else { keyed };
            }
            (keyed, (high == low >> 63) & is_small)
        }
    }
}
