//! A map with fixed keys.

use alloc::vec::Vec;
use core::iter::Zip;
use core::{fmt, slice};

use super::build::error::BuildError;
use super::set::PerfectSet;

/// A [`PerfectSet`] with a value for each key. The keys are fixed, and the values can change.
///
/// ```
/// use widehash::perfect::PerfectMap;
///
/// let mut ports = PerfectMap::build([("http", 80), ("ssh", 22)])?;
/// assert_eq!(ports.get(b"ssh"), Some(&22));
/// assert_eq!(ports.get(b"gopher"), None);
/// *ports.get_mut(b"http").unwrap() = 8080;
/// assert_eq!(ports.iter().map(|(_, port)| port).max(), Some(&8080));
/// # Ok::<(), widehash::perfect::BuildError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct PerfectMap<K, V> {
    keys: PerfectSet<K>,
    values: Vec<V>,
}

impl<K: AsRef<[u8]>, V> PerfectMap<K, V> {
    /// Builds the map, which takes the entries. To keep them, pass references.
    ///
    /// # Errors
    ///
    /// As for [`MinimalPerfect::build`](super::MinimalPerfect::build).
    pub fn build(entries: impl IntoIterator<Item = (K, V)>) -> Result<Self, BuildError>
    where
        K: Sync,
    {
        let (keys, mut values): (Vec<K>, Vec<V>) = entries.into_iter().unzip();
        let keys = PerfectSet::arrange(keys, |a, b| values.swap(a, b))?;
        values.shrink_to_fit();
        Ok(Self { keys, values })
    }

    /// The value of `key`, or `None` if it is not in the map.
    #[inline]
    #[must_use]
    pub fn get(&self, key: &[u8]) -> Option<&V> {
        self.keys.index_of(key).map(|index| &self.values[index])
    }

    /// As [`get`](Self::get), to change the value.
    #[inline]
    #[must_use]
    pub fn get_mut(&mut self, key: &[u8]) -> Option<&mut V> {
        self.keys.index_of(key).map(|index| &mut self.values[index])
    }

    /// Whether `key` is in the map.
    #[inline]
    #[must_use]
    pub fn contains_key(&self, key: &[u8]) -> bool {
        self.keys.contains(key)
    }
}

impl<K, V> PerfectMap<K, V> {
    /// How many entries there are.
    #[must_use]
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether there are no entries.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The keys with their values, in an order that depends only on the set of keys.
    pub fn iter(&self) -> Zip<slice::Iter<'_, K>, slice::Iter<'_, V>> {
        self.keys.iter().zip(&self.values)
    }
}

impl<'a, K, V> IntoIterator for &'a PerfectMap<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Zip<slice::Iter<'a, K>, slice::Iter<'a, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<K: fmt::Debug, V: fmt::Debug> fmt::Debug for PerfectMap<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}
