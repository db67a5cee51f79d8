//! Numbers of any size, which arrive as decimal digits.

use alloc::format;
use alloc::vec::Vec;

use super::leaf::{Leaf, Sink, Tag};
use super::magnitude::Magnitude;
use super::number;

/// A number *m* · 10^*e*, where 10 does not divide *m*.
pub(crate) struct Digits<'a> {
    is_negative: bool,
    /// In ASCII, with no zero at either end. The number 0 has none.
    digits: &'a str,
    exponent: i64,
}

impl<'a> Digits<'a> {
    /// The number `text` · 10^`exponent`, if `text` is digits, maybe after a minus sign, and the
    /// number's own exponent fits a word.
    pub(crate) fn new(text: &'a str, exponent: i128) -> Option<Self> {
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        if unsigned.is_empty() || !unsigned.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let with_zeros = unsigned.trim_start_matches('0');
        let digits = with_zeros.trim_end_matches('0');
        let exponent = exponent.checked_add((with_zeros.len() - digits.len()) as i128)?;
        let exponent = if digits.is_empty() { 0 } else { exponent.try_into().ok()? };
        Some(Self { is_negative: unsigned.len() < text.len(), digits, exponent })
    }

    /// The number, unless it needs the long form.
    pub(crate) fn leaf(&self) -> Option<Leaf<'static>> {
        if self.digits.is_empty() {
            return Some(number::signed(0));
        }
        let scale = self.exponent.checked_neg().and_then(|scale| i8::try_from(scale).ok());
        if let (Ok(digits), Some(scale)) = (self.digits.parse::<i128>(), scale) {
            return Some(number::decimal(if self.is_negative { -digits } else { digits }, scale));
        }
        // Of the classes, only that of floats holds so many digits, or such an exponent.
        self.exact_float().map(number::float).or_else(|| self.wide())
    }

    pub(crate) fn encode(&self, sink: &mut impl Sink) {
        if let Some(leaf) = self.leaf() {
            return leaf.encode(sink);
        }
        let sign = &b"-"[..self.is_negative.into()];
        sink.tagged_word(Tag::LONG_NUMBER, self.exponent as u64);
        sink.write(&((sign.len() + self.digits.len()) as u64).to_le_bytes());
        sink.write(sign);
        sink.write(self.digits.as_bytes());
    }

    fn exact_float(&self) -> Option<f64> {
        /// No binary64 has more significant digits, or a larger exponent.
        const MOST_DIGITS: usize = 767;
        const MOST_PLACES: u64 = 1074;

        if self.digits.len() > MOST_DIGITS || self.exponent.unsigned_abs() > MOST_PLACES {
            return None;
        }
        let nearest: f64 = format!("{}e{}", self.digits, self.exponent).parse().ok()?;
        let in_full = format!("{nearest:.MOST_DIGITS$e}");
        let (digits, exponent) = in_full.split_once('e')?;
        let digits: Vec<u8> = digits.trim_end_matches('0').bytes().filter(|&b| b != b'.').collect();
        let is_exact = digits == self.digits.as_bytes()
            && exponent.parse() == Ok(self.exponent + digits.len() as i64 - 1);
        is_exact.then_some(if self.is_negative { -nearest } else { nearest })
    }

    fn wide(&self) -> Option<Leaf<'static>> {
        let exponent = i16::try_from(self.exponent).ok()?;
        let size = Magnitude::from_digits(self.digits)?;
        let digits = if self.is_negative { size.negated() } else { size }.to_le_bytes();
        let digits = digits.as_flattened();
        let fits = (digits[digits.len() - 1] >= 0x80) == self.is_negative;
        fits.then(|| Leaf::wide(Tag::WIDE_NUMBER, &[digits, &exponent.to_le_bytes()]))
    }
}
