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

/// Why a build from a source that is read in passes failed.
#[cfg(feature = "std")]
#[derive(Debug)]
#[non_exhaustive]
pub enum PassError {
    /// The keys have no function. A source is read no further than its first key too many.
    Keys(BuildError),
    /// The source gave this error.
    Read(std::io::Error),
    /// A file could not be written.
    Write(std::io::Error),
    /// One pass gave other keys than another, or values that do not fit the first's lengths.
    Changed,
}

#[cfg(feature = "std")]
impl From<BuildError> for PassError {
    fn from(error: BuildError) -> Self {
        Self::Keys(error)
    }
}

#[cfg(feature = "std")]
impl fmt::Display for PassError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Keys(error) => error.fmt(f),
            Self::Read(error) => write!(f, "cannot read the keys: {error}"),
            Self::Write(error) => write!(f, "cannot write the file: {error}"),
            Self::Changed => f.write_str("the source changed between two passes"),
        }
    }
}

#[cfg(feature = "std")]
impl core::error::Error for PassError {}
