//! A fixed set that knows its members from strangers.

use alloc::vec::Vec;
use core::{fmt, slice};

use super::build::error::BuildError;
use super::minimal::MinimalPerfect;

/// A fixed set of keys, kept in the order of their [`MinimalPerfect`] indices. A look-up is one
/// query and one comparison.
///
/// ```
/// use widehash::perfect::PerfectSet;
///
/// let keywords = PerfectSet::build(["fn", "let", "match"])?;
/// assert!(keywords.contains(b"let"));
/// assert_eq!(keywords.get(b"fn"), Some(&"fn"));
/// assert_eq!(keywords.index_of(b"var"), None);
/// # Ok::<(), widehash::perfect::BuildError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct PerfectSet<K> {
    function: MinimalPerfect<'static>,
    keys: Vec<K>,
}

impl<K: AsRef<[u8]>> PerfectSet<K> {
    /// Builds the set, which takes the keys. To keep them, pass references.
    ///
    /// # Errors
    ///
    /// As for [`MinimalPerfect::build`].
    pub fn build(keys: impl IntoIterator<Item = K>) -> Result<Self, BuildError>
    where
        K: Sync,
    {
        Self::arrange(keys.into_iter().collect(), |_, _| {})
    }

    /// Puts each key at its index, and reports the swaps so that a map's values can follow.
    pub(super) fn arrange(
        mut keys: Vec<K>,
        mut swapped: impl FnMut(usize, usize),
    ) -> Result<Self, BuildError>
    where
        K: Sync,
    {
        let function = MinimalPerfect::build(&keys)?;
        let mut indices = alloc::vec![0; keys.len()];
        function.index_batch(&keys, &mut indices);
        for position in 0..keys.len() {
            // Each swap settles a key, so this ends even if `as_ref` gives other bytes each time.
            while indices[indices[position]] != indices[position] {
                let index = indices[position];
                keys.swap(position, index);
                indices.swap(position, index);
                swapped(position, index);
            }
        }
        keys.shrink_to_fit();
        Ok(Self { function, keys })
    }

    /// The place of `key` in [`iter`](Self::iter), or `None` if it is not in the set.
    #[inline]
    #[must_use]
    pub fn index_of(&self, key: &[u8]) -> Option<usize> {
        let index = self.function.index(key);
        (self.keys.get(index)?.as_ref() == key).then_some(index)
    }

    /// The member whose bytes are `key`.
    #[inline]
    #[must_use]
    pub fn get(&self, key: &[u8]) -> Option<&K> {
        self.index_of(key).map(|index| &self.keys[index])
    }

    /// Whether `key` is in the set.
    #[inline]
    #[must_use]
    pub fn contains(&self, key: &[u8]) -> bool {
        self.index_of(key).is_some()
    }
}

impl<K> PerfectSet<K> {
    /// How many keys there are.
    #[must_use]
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Whether there are no keys.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// The keys, in the order of their indices.
    pub fn iter(&self) -> slice::Iter<'_, K> {
        self.keys.iter()
    }
}

impl<'a, K> IntoIterator for &'a PerfectSet<K> {
    type Item = &'a K;
    type IntoIter = slice::Iter<'a, K>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<K: fmt::Debug> fmt::Debug for PerfectSet<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}
