//! std's collections under [`RandomState`], and the constructors that std keeps for its own hasher.

use core::hash::BuildHasher;
use std::collections;

use super::state::RandomState;

/// std's `HashMap` under [`RandomState`]. Import [`HashMapExt`] for `new` and `with_capacity`.
///
/// It [must not pass](RandomState#plug-ins) to or from a `cdylib` with its own copy of this crate.
///
/// ```
/// use widehash::{HashMap, HashMapExt};
///
/// let mut legs = HashMap::new();
/// legs.insert("spider", 8);
/// assert_eq!(legs["spider"], 8);
/// ```
pub type HashMap<K, V> = collections::HashMap<K, V, RandomState>;

/// std's `HashSet` under [`RandomState`]. Import [`HashSetExt`] for `new` and `with_capacity`.
///
/// It [must not pass](RandomState#plug-ins) to or from a `cdylib` with its own copy of this crate.
///
/// ```
/// let letters: widehash::HashSet<char> = "banana".chars().collect();
/// assert_eq!(letters.len(), 3);
/// ```
pub type HashSet<T> = collections::HashSet<T, RandomState>;

/// `new` and `with_capacity` for a `HashMap` under any state that has a default.
///
/// ```
/// use widehash::{HashMap, HashMapExt};
///
/// assert!(HashMap::<u64, String>::with_capacity(100).capacity() >= 100);
/// ```
pub trait HashMapExt {
    /// An empty map.
    #[must_use]
    fn new() -> Self;

    /// An empty map with room for at least `capacity` entries.
    #[must_use]
    fn with_capacity(capacity: usize) -> Self;
}

impl<K, V, S: BuildHasher + Default> HashMapExt for collections::HashMap<K, V, S> {
    #[inline]
    fn new() -> Self {
        Self::default()
    }

    #[inline]
    fn with_capacity(capacity: usize) -> Self {
        Self::with_capacity_and_hasher(capacity, S::default())
    }
}

/// `new` and `with_capacity` for a `HashSet` under any state that has a default.
///
/// ```
/// use widehash::{HashSet, HashSetExt};
///
/// let mut seen = HashSet::new();
/// assert!(seen.insert(7));
/// assert!(!seen.insert(7));
/// ```
pub trait HashSetExt {
    /// An empty set.
    #[must_use]
    fn new() -> Self;

    /// An empty set with room for at least `capacity` values.
    #[must_use]
    fn with_capacity(capacity: usize) -> Self;
}

impl<T, S: BuildHasher + Default> HashSetExt for collections::HashSet<T, S> {
    #[inline]
    fn new() -> Self {
        Self::default()
    }

    #[inline]
    fn with_capacity(capacity: usize) -> Self {
        Self::with_capacity_and_hasher(capacity, S::default())
    }
}
