//! Why a value was refused.

use alloc::string::{String, ToString};
use core::fmt;

use crate::cell::MAX_DEPTH;

/// Why [`fingerprint`](crate::Key::fingerprint), [`hash_value`](crate::Key::hash_value) or
/// [`hash_row`](crate::Key::hash_row) refused a value.
///
/// ```
/// let error = widehash::Key::default().hash_row(&vec![1, 2]).unwrap_err();
/// assert_eq!(error.to_string(), "a row must be a struct or a tuple, but this is a sequence");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ValueError {
    /// The value nests more than 128 levels deep.
    TooDeep,
    /// A row is neither a struct nor a tuple.
    NotARecord {
        /// What it is, such as "a map".
        found: &'static str,
    },
    /// A row has no fields.
    NoFields,
    /// A struct has two fields of one name, so it has no fingerprint.
    RepeatedField {
        /// That name.
        name: String,
    },
    /// The value's own `Serialize` failed, or broke serde's rules. This is the reason.
    Serialize(String),
}

impl fmt::Display for ValueError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooDeep => write!(f, "the value nests more than {MAX_DEPTH} levels deep"),
            Self::NotARecord { found } => {
                write!(f, "a row must be a struct or a tuple, but this is {found}")
            }
            Self::NoFields => f.write_str("a row must have at least one field"),
            Self::RepeatedField { name } => write!(f, "a struct has two fields named {name:?}"),
            Self::Serialize(reason) => write!(f, "the value could not be serialized: {reason}"),
        }
    }
}

impl core::error::Error for ValueError {}

impl serde_core::ser::Error for ValueError {
    fn custom<T: fmt::Display>(reason: T) -> Self {
        Self::Serialize(reason.to_string())
    }
}
