//! Why the parts of a table did not merge.

use core::fmt;

/// Why [`TableFingerprint::merge`](crate::TableFingerprint::merge) refused a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MergeError {
    /// The parts have different keys.
    OtherKey,
    /// The order of rows counts in one part, and not in the other.
    OtherMode,
    /// The parts' columns differ in their names, or in their order.
    OtherNames,
    /// The parts have 2^63 rows or more between them.
    TooManyRows,
}

impl fmt::Display for MergeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OtherKey => "the parts have different keys",
            Self::OtherMode => "one part is ordered, and the other is not",
            Self::OtherNames => "the parts' columns differ in their names or their order",
            Self::TooManyRows => "the parts have 2^63 rows or more between them",
        })
    }
}

impl core::error::Error for MergeError {}
