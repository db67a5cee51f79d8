//! How each type of a fixed size becomes a value: in full, and in a shortcut that suits vectors.

use bytemuck::Pod;

use super::cells::TILE;
use super::marks::{BITS, MARKED};
use crate::backend::lanes::Lanes;
use crate::base::layout::CACHE_LINE;
use crate::base::prefetch::prefetch;
use crate::cell::leaf::{Leaf, Tag};
use crate::cell::number::{self, MAX_PLACES};

const SMALL: f64 = (1u64 << 51) as f64;
/// Adding this to a number under `SMALL` rounds it, and leaves it in the sum's low bits.
pub(super) const ROUNDER: f64 = 3.0 * SMALL;

pub(super) trait Form<T>: Copy + Sync {
    const HAS_SHORTCUT: bool = true;
    /// Whether most tiles have a rare value, so that it does not pay to try them without marks.
    const OFTEN_RARE: bool = false;
    /// Whether a common value's word is a signed number of 56 bits, and `leaf` is slow.
    const HAS_SMALL_WORDS: bool = false;

    fn leaf(self, value: T) -> Leaf<'static>;

    /// A function with no branches. It gives a value's word plus the `key_of` its class, and whether
    /// the value is common. For a rare one the sum may be anything.
    fn shortcut(self, _key_of: impl Fn(Tag) -> u64) -> impl Fn(T) -> (u64, bool) {
        |_| (0, false)
    }

    /// Stores the sums for a tile, and marks the rare values in `rare`, which starts clear.
    #[inline(always)]
    fn reduce<const N: usize, L: Lanes<N>>(
        self,
        _: L,
        key_of: impl Fn(Tag) -> u64,
        values: &[T],
        out: &mut [u64],
        rare: &mut [u64],
    ) where
        T: Copy,
    {
        let (shortcut, mut any_rare) = (self.shortcut(key_of), 0);
        if !Self::OFTEN_RARE {
            for (place, &value) in out.iter_mut().zip(values) {
                let (keyed, is_common) = shortcut(value);
                *place = keyed;
                any_rare |= u64::from(!is_common);
            }
            if any_rare == 0 {
                return;
            }
        }
        for ((out, values), rare) in out.chunks_mut(MARKED).zip(values.chunks(MARKED)).zip(rare) {
            for row in (0..MARKED).step_by(CACHE_LINE / size_of::<T>()) {
                prefetch(values, TILE + row);
            }
            let mut marks = 0;
            for ((place, &value), &bit) in out.iter_mut().zip(values).zip(BITS) {
                let (keyed, is_common) = shortcut(value);
                *place = keyed;
                marks |= if is_common { 0 } else { bit };
            }
            *rare = marks;
        }
    }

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
        let (key, is_wide) = (key_of(self.0), size_of::<T>() > size_of::<i32>());
        // A factor that is extended as the other one is takes the fewest multiplies.
        let unit = if is_wide { i64::from(self.1 as u32) } else { i64::from(self.1) };
        let limit = if is_wide { i64::MAX / unit } else { i64::MAX };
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
    const OFTEN_RARE: bool = true;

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
