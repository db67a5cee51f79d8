//! Reduces integers, floats and decimals to the one form of the number that they hold.

use core::hint::select_unpredictable;

use super::leaf::{Leaf, Tag, inverse};
use super::magnitude::Magnitude;

/// The most decimal places that have a class.
pub(crate) const MAX_PLACES: u8 = 18;

pub(crate) const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const EXPONENT_BIAS: i32 = f64::MAX_EXP - 1;
const NAN_BITS: u64 = 0x7ff8 << 48;

#[inline]
pub(crate) fn signed(value: i64) -> Leaf<'static> {
    Leaf::Word(Tag::INTEGER, value as u64)
}

#[inline]
pub(crate) fn unsigned(value: u64) -> Leaf<'static> {
    Leaf::Word(if value >> 63 == 0 { Tag::INTEGER } else { Tag::LARGE }, value)
}

#[inline]
pub(crate) fn float(value: f64) -> Leaf<'static> {
    const POWERS_OF_FIVE: [i64; MAX_PLACES as usize + 1] = {
        let (mut powers, mut i) = ([1; MAX_PLACES as usize + 1], 1);
        while i < powers.len() {
            powers[i] = 5 * powers[i - 1];
            i += 1;
        }
        powers
    };

    // A finite value other than 0 is ±odd / 2^places, which is ±odd · 5^places / 10^places. This
    // misreads a subnormal, but that has too many places either way.
    let bits = value.to_bits();
    let significand = bits % (1 << FRACTION_BITS) + (1 << FRACTION_BITS);
    let exponent = (value.abs().to_bits() >> FRACTION_BITS) as i32 - EXPONENT_BIAS;
    let zeros = significand.trailing_zeros();
    let places = (FRACTION_BITS - zeros) as i32 - exponent;
    let odd = (significand >> zeros) as i64 * if value < 0.0 { -1 } else { 1 };

    let in_class = if places > 0 {
        let power = POWERS_OF_FIVE.get(places as usize);
        let digits = power.and_then(|&power| odd.checked_mul(power));
        digits.map(|digits| Leaf::Word(Tag(places as u8), digits as u64))
    } else if exponent < 64 {
        whole(i128::from(odd) << -places)
    } else {
        None
    };
    match in_class {
        Some(leaf) => leaf,
        None if value == 0.0 => signed(0),
        None => Leaf::Word(Tag::FLOAT, if value.is_nan() { NAN_BITS } else { bits }),
    }
}

#[inline]
fn whole(value: i128) -> Option<Leaf<'static>> {
    i64::try_from(value).map(signed).or(u64::try_from(value).map(unsigned)).ok()
}

/// The number `digits` · 10^-`scale`.
#[inline]
pub(crate) fn decimal(digits: i128, scale: i8) -> Leaf<'static> {
    match (i64::try_from(digits), u8::try_from(scale)) {
        (Ok(digits), Ok(places @ 0..=MAX_PLACES)) => {
            let (class, word) = fewest_places(digits, places);
            Leaf::Word(class, word)
        }
        _ => long_decimal(digits as u128, digits >> 127, scale),
    }
}

/// The class and word of `digits` · 10^-`places`, with no division, and no branch on `digits`.
#[inline(always)]
fn fewest_places(mut digits: i64, places: u8) -> (Tag, u64) {
    #[inline(always)]
    fn drop_zeros<const COUNT: u32>(digits: &mut i64, left: &mut u32) {
        // Multiplying by the inverse maps the multiples of 5^COUNT to their quotients, and so all
        // other numbers out of the quotients' range.
        let limit = const { i64::MAX / 10i64.pow(COUNT) };
        let product = digits.wrapping_mul(const { inverse(5u64.pow(COUNT)) as i64 });
        let place_in_range = (product.wrapping_add(limit << COUNT) as u64).rotate_right(COUNT);
        let drops = (place_in_range <= 2 * limit as u64) & (*left >= COUNT);
        *digits = select_unpredictable(drops, product >> COUNT, *digits);
        *left = select_unpredictable(drops, left.wrapping_sub(COUNT), *left);
    }

    let mut left = places.into();
    if places >= 4 {
        if places >= 8 {
            drop_zeros::<16>(&mut digits, &mut left);
            drop_zeros::<8>(&mut digits, &mut left);
        }
        drop_zeros::<4>(&mut digits, &mut left);
    }
    drop_zeros::<2>(&mut digits, &mut left);
    drop_zeros::<1>(&mut digits, &mut left);
    (Tag(left as u8), digits as u64)
}

/// The number (`low` + `high` · 2^128) · 10^-`scale`.
pub(crate) fn long_decimal(low: u128, high: i128, scale: i8) -> Leaf<'static> {
    if (low, high) == (0, 0) {
        return signed(0);
    }
    let is_negative = high < 0;
    let flip_sign = |digits: Magnitude| if is_negative { digits.negated() } else { digits };
    let mut digits = flip_sign(Magnitude::new(low, high as u128));
    let exponent = digits.remove_factors(10) - i32::from(scale);

    let small = digits.to_u128().and_then(|digits| i128::try_from(digits).ok());
    let in_class =
        small.map(|digits| if is_negative { -digits } else { digits }).and_then(|digits| {
            if exponent >= 0 {
                whole(digits.checked_mul(10i128.checked_pow(exponent as u32)?)?)
            } else {
                let places = u8::try_from(-exponent).ok().filter(|&places| places <= MAX_PLACES)?;
                Some(Leaf::Word(Tag(places), i64::try_from(digits).ok()? as u64))
            }
        });
    let as_float = || {
        let bits = exact_float(digits, exponent)?;
        Some(Leaf::Word(Tag::FLOAT, bits | u64::from(is_negative) << 63))
    };
    in_class.or_else(as_float).unwrap_or_else(|| {
        let (digits, exponent) = (flip_sign(digits).to_le_bytes(), (exponent as i16).to_le_bytes());
        Leaf::wide(Tag::WIDE_NUMBER, &[digits.as_flattened(), &exponent])
    })
}

/// The bits of the binary64 that equals `digits` · 10^`exponent`, if one does. No decimal is out
/// of its range, so only the odd part's size matters.
fn exact_float(mut digits: Magnitude, exponent: i32) -> Option<u64> {
    let fives = u32::try_from(exponent + digits.remove_factors(5)).ok()?;
    let twos = exponent + digits.remove_factors(2);
    let odd = u64::try_from(digits.to_u128()?).ok()?.checked_mul(5u64.checked_pow(fives)?)?;
    let scaled = (odd as f64).to_bits().wrapping_add_signed(i64::from(twos) << FRACTION_BITS);
    (odd >> f64::MANTISSA_DIGITS == 0).then_some(scaled)
}
