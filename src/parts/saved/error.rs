//! Why saved bytes did not load.

use core::fmt;

/// Why bytes did not load as a key, a stream, a piece, a table state, a perfect function or a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LoadError {
    /// The bytes do not begin as what was asked for does.
    Unrecognised,
    /// The bytes hold something else, such as a piece where a stream was asked for.
    WrongKind {
        /// What was asked for, in words.
        expected: &'static str,
        /// What the bytes hold, in words.
        found: &'static str,
    },
    /// The format's version is one that this release does not know.
    UnknownVersion {
        /// The version in the bytes.
        version: u8,
    },
    /// The bytes were cut short, or more were added.
    WrongLength {
        /// The length that the bytes should have.
        expected: usize,
        /// The length that they have.
        found: usize,
    },
    /// The checksum does not match, or the contents contradict each other.
    Damaged,
    /// The stream, piece or table state was saved under another key.
    WrongKey,
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Unrecognised => f.write_str("not saved by widehash, or saved as something else"),
            Self::WrongKind { expected, found } => {
                write!(f, "expected a saved {expected}, but found a saved {found}")
            }
            Self::UnknownVersion { version } => {
                write!(f, "saved in format version {version}, which this release does not know")
            }
            Self::WrongLength { expected, found } => {
                write!(f, "the saved data should be {expected} bytes long, but is {found}")
            }
            Self::Damaged => f.write_str("the saved data is damaged"),
            Self::WrongKey => f.write_str("saved under a different key"),
        }
    }
}

impl core::error::Error for LoadError {}
