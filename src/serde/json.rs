//! The numbers that serde_json sends as text, once any crate turns on its `arbitrary_precision`.

use crate::cell::leaf::Leaf;
use crate::cell::number;

/// The name of the struct that holds the text.
pub(super) const NUMBER: &str = "$serde_json::private::Number";

/// The number that serde_json holds without that feature.
pub(super) fn number(text: &str) -> Option<Leaf<'static>> {
    // Rust's parsers take more than JSON does, such as "+1", "01", "1." and "inf".
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let starts_with_digit = |text: &str| text.starts_with(|first: char| first.is_ascii_digit());
    if !unsigned.split('.').all(starts_with_digit)
        || unsigned.strip_prefix('0').is_some_and(starts_with_digit)
    {
        return None;
    }
    let float = || text.parse().ok().filter(|value: &f64| value.is_finite()).map(number::float);
    text.parse().map(number::unsigned).or(text.parse().map(number::signed)).ok().or_else(float)
}
