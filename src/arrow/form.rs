//! How each type of a fixed size becomes a value: in full, and in a shortcut that suits vectors.

use crate::cell::leaf::{Leaf, Tag};
use crate::cell::number::{self, MAX_PLACES};
use crate::key::Key;

pub(super) trait Form<T>: Copy {
    const HAS_SHORTCUT: bool = true;

    fn leaf(self, value: T) -> Leaf<'static>;

    /// A function with no branches. It gives a value's word plus the key of its class, and whether
    /// the value is common. For a rare one the sum may be anything.
    fn shortcut(self, key: &Key) -> impl Fn(T) -> (u64, bool);
}

impl<T, F: Copy + Fn(T) -> Leaf<'static>> Form<T> for F {
    const HAS_SHORTCUT: bool = false;

    #[inline(always)]
    fn leaf(self, value: T) -> Leaf<'static> {
        self(value)
    }

    fn shortcut(self, _: &Key) -> impl Fn(T) -> (u64, bool) {
        |_| (0, false)
    }
}

/// An integer that is the word of a class as it stands.
#[derive(Clone, Copy)]
pub(super) struct Count(pub(super) Tag);

impl<T: Into<i64>> Form<T> for Count {
    #[inline(always)]
    fn leaf(self, value: T) -> Leaf<'static> {
        Leaf::Word(self.0, value.into() as u64)
    }

    #[inline(always)]
    fn shortcut(self, key: &Key) -> impl Fn(T) -> (u64, bool) {
        let key = self.0.key(key);
        move |value| (key.wrapping_add_signed(value.into()), true)
    }
}

/// A count of a unit that is this many times that of its class.
#[derive(Clone, Copy)]
pub(super) struct Scaled(pub(super) Tag, pub(super) u32);

impl<T: Into<i64>> Form<T> for Scaled {
    #[inline(always)]
    fn leaf(self, count: T) -> Leaf<'static> {
        // Only 32-bit counts of days come here, so no date is too large for its class.
        Leaf::nanoseconds(self.0, i128::from(count.into()) * i128::from(self.1))
    }

    #[inline(always)]
    fn shortcut(self, key: &Key) -> impl Fn(T) -> (u64, bool) {
        let (key, unit) = (self.0.key(key), i64::from(self.1));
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
    fn shortcut(self, key: &Key) -> impl Fn(u64) -> (u64, bool) {
        let (small, large) = (Tag::INTEGER.key(key), Tag::LARGE.key(key));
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
    fn shortcut(self, key: &Key) -> impl Fn(T) -> (u64, bool) {
        // Adding `ROUNDER` to a number under `SMALL` rounds it, and leaves it in the low bits.
        const SMALL: f64 = (1u64 << 51) as f64;
        const ROUNDER: f64 = 3.0 * SMALL;
        let is_whole = |small: f64| small + ROUNDER - ROUNDER == small;

        let (whole_key, float_key) = (Tag::INTEGER.key(key), Tag::FLOAT.key(key));
        let whole_key = whole_key.wrapping_sub(ROUNDER.to_bits());
        move |value| {
            let value: f64 = value.into();
            let shifted = value * f64::from(1 << MAX_PLACES);
            let is_integer = (value.abs() < SMALL) & is_whole(value);
            let is_fine = (shifted.abs() < SMALL) & !is_whole(shifted);
            let as_integer = (value + ROUNDER).to_bits().wrapping_add(whole_key);
            let as_float = value.to_bits().wrapping_add(float_key);
            (if is_integer { as_integer } else { as_float }, is_integer | is_fine)
        }
    }
}

/// Digits with this scale.
#[derive(Clone, Copy)]
pub(super) struct Decimal(pub(super) i8);

impl<T: Into<i128>> Form<T> for Decimal {
    #[inline(always)]
    fn leaf(self, digits: T) -> Leaf<'static> {
        number::decimal(digits.into(), self.0)
    }

    #[inline(always)]
    fn shortcut(self, key: &Key) -> impl Fn(T) -> (u64, bool) {
        let places = (self.0 as u8).min(MAX_PLACES);
        let has_class = places == self.0 as u8;
        move |digits| {
            let digits: i128 = digits.into();
            let (class, word) = number::fewest_places(digits as i64, places);
            (word.wrapping_add(class.key(key)), has_class & (digits == i128::from(digits as i64)))
        }
    }
}
