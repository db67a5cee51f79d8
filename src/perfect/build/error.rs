//! Why a build was refused.

use core::fmt;

use crate::perfect::format::MAX_KEYS;

/// Why keys have no perfect hash function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BuildError {
    /// Two keys are equal. Of all such pairs, this is the one whose `second` comes soonest.
    Duplicate {
        /// The position of the key's first appearance, from 0.
        first: usize,
        /// The position of its second.
        second: usize,
    },
    /// There are more keys than [`MAX_KEYS`].
    TooManyKeys {
        /// How many there are.
        count: usize,
    },
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Duplicate { first, second } => {
                write!(f, "the keys at positions {first} and {second} are equal")
            }
            Self::TooManyKeys { count } => {
                write!(f, "{count} keys are too many: the limit is {MAX_KEYS}")
            }
        }
    }
}

impl core::error::Error for BuildError {}
