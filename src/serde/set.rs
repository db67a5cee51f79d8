//! Sets, which serde's data model lacks.

use serde_core::{Serialize, Serializer};

/// The name by which the serializer knows a set.
pub(super) const NAME: &str = "$widehash::Set";

/// Marks a sequence as a set, so that the order of its items does not count in a
/// [fingerprint](crate::Key::fingerprint). It then meets a Python `set`. Needs the `serde` feature.
///
/// Duplicates count. Every other serializer, and [`hash_value`](crate::Key::hash_value), sees the
/// plain sequence.
///
/// ```
/// use std::collections::HashSet;
/// use widehash::{Key, Set};
///
/// #[derive(serde::Serialize)]
/// struct User {
///     #[serde(serialize_with = "Set::field")]
///     roles: HashSet<&'static str>,
/// }
///
/// let key = Key::from_seed(1);
/// assert_eq!(key.fingerprint(&Set([1, 2]))?, key.fingerprint(&Set(HashSet::from([2, 1])))?);
///
/// let [a, b] = [["read", "write"], ["write", "read"]].map(|roles| User { roles: roles.into() });
/// assert_eq!(key.fingerprint(&a)?, key.fingerprint(&b)?);
/// # Ok::<(), widehash::ValueError>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Set<T: ?Sized>(pub T);

impl<T: Serialize + ?Sized> Set<T> {
    /// For `#[serde(serialize_with = "widehash::Set::field")]`, which leaves a field's type as it is.
    ///
    /// # Errors
    ///
    /// Those of the serializer.
    pub fn field<S: Serializer>(items: &T, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(NAME, items)
    }
}

impl<T: Serialize + ?Sized> Serialize for Set<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Self::field(&self.0, serializer)
    }
}
