//! Values that hold no others.

use pyo3::exceptions::PyValueError;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyFloat, PyInt, PyString};
use widehash::binding::Leaf;

use crate::data::LONG;

/// The commonest leaves, which are read with no call into Python.
#[inline(always)]
pub fn plain<'a>(value: &'a Bound<'_, PyAny>) -> Option<Leaf<'a>> {
    let short = |bytes: &'a [u8]| (bytes.len() < LONG).then(|| Leaf::string(bytes));
    if let Ok(text) = value.cast_exact::<PyString>() {
        short(text.to_str().ok()?.as_bytes())
    } else if value.is_exact_instance_of::<PyInt>() {
        let mut overflow = 0;
        // SAFETY: it is a live `int`, for which this call cannot fail.
        let int = unsafe { ffi::PyLong_AsLongLongAndOverflow(value.as_ptr(), &mut overflow) };
        (overflow == 0).then(|| Leaf::signed(int))
    } else if let Ok(float) = value.cast_exact::<PyFloat>() {
        Some(Leaf::float(float.value()))
    } else if let Ok(boolean) = value.cast_exact::<PyBool>() {
        Some(Leaf::boolean(boolean.is_true()))
    } else if let Ok(bytes) = value.cast_exact::<PyBytes>() {
        short(bytes.as_bytes())
    } else {
        value.is_none().then(Leaf::null)
    }
}

/// A date in milliseconds, or else a time of this kind in nanoseconds.
#[inline]
pub fn time(kind: TimeKind, count: Option<i128>) -> PyResult<Leaf<'static>> {
    let leaf = count.and_then(|count| match kind {
        TimeKind::Date => count.try_into().ok().map(Leaf::date),
        TimeKind::Instant => Some(Leaf::instant(count)),
        TimeKind::Time => Some(Leaf::time(count)),
        TimeKind::Duration => Some(Leaf::duration(count)),
    });
    leaf.ok_or_else(|| PyValueError::new_err("a date or a time is out of range"))
}

#[derive(Clone, Copy, Debug)]
pub enum TimeKind {
    Date,
    Instant,
    Time,
    Duration,
}

impl TimeKind {
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "date" => Some(Self::Date),
            "instant" => Some(Self::Instant),
            "time" => Some(Self::Time),
            "duration" => Some(Self::Duration),
            _ => None,
        }
    }
}

/// What the text of a `Decimal` says.
#[derive(Debug)]
pub enum Decimal {
    Finite { digits: String, exponent: i128 },
    Other(f64),
}

impl Decimal {
    pub fn parse(text: &str) -> Option<Self> {
        if text.ends_with("Infinity") {
            return text.parse().ok().map(Self::Other);
        }
        if text.contains('N') {
            return Some(Self::Other(f64::NAN));
        }
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let exponent = exponent.parse::<i128>().ok()?.checked_sub(fraction.len() as i128)?;
        Some(Self::Finite { digits: [whole, fraction].concat(), exponent })
    }
}
