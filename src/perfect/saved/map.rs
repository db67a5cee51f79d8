//! A dictionary that is used where it lies.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;
#[cfg(feature = "std")]
use std::{io, path::Path};

use super::header::{KeyCheck, Kind};
use super::table::Table;
use crate::parts::saved::error::LoadError;
#[cfg(feature = "alloc")]
use crate::perfect::build::error::BuildError;
#[cfg(feature = "std")]
use crate::perfect::build::{error::PassError, passes::Entries};

/// A read-only map from bytes to bytes, which answers from its saved form: a mapped file, say, that
/// many processes share. It opens in the same time at any size.
///
/// A map borrows its bytes for `'a`. A built one owns them, and is `SavedMap<'static>`.
///
/// ```
/// # #[cfg(feature = "alloc")] {
/// use widehash::perfect::SavedMap;
///
/// let saved = SavedMap::build([("fr", "Paris"), ("pe", "Lima")])?.to_bytes();
///
/// let capitals = SavedMap::from_bytes(&saved)?;
/// assert_eq!(capitals.get(b"pe"), Some(&b"Lima"[..]));
/// assert_eq!(capitals.get(b"xx"), None);
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct SavedMap<'a>(Table<'a>);

#[cfg(feature = "alloc")]
impl SavedMap<'static> {
    /// Builds the map in memory. The order of the entries makes no difference.
    ///
    /// # Errors
    ///
    /// If two keys are equal, or there are more than [`MAX_KEYS`](crate::perfect::MAX_KEYS).
    pub fn build<K: AsRef<[u8]>, V: AsRef<[u8]>>(
        entries: impl IntoIterator<Item = (K, V)>,
    ) -> Result<Self, BuildError> {
        Self::build_with(KeyCheck::Exact, entries)
    }

    /// As [`build`](Self::build), but it can drop the keys and keep a few bits for each.
    ///
    /// # Errors
    ///
    /// As for [`build`](Self::build).
    ///
    /// ```
    /// use widehash::perfect::{KeyCheck, SavedMap};
    ///
    /// let ranks = SavedMap::build_with(KeyCheck::Bits16, [("a very long key", [7])])?;
    /// assert_eq!(ranks.get(b"a very long key"), Some(&[7][..]));
    /// assert!(ranks.iter().is_none());
    /// # Ok::<(), widehash::perfect::BuildError>(())
    /// ```
    pub fn build_with<K: AsRef<[u8]>, V: AsRef<[u8]>>(
        check: KeyCheck,
        entries: impl IntoIterator<Item = (K, V)>,
    ) -> Result<Self, BuildError> {
        let entries = Vec::from_iter(entries);
        let (keys, values): (Vec<_>, Vec<_>) =
            entries.iter().map(|(key, value)| (key.as_ref(), value.as_ref())).unzip();
        super::write::in_memory(Kind::Map, check, &keys, &values).map(Self)
    }

    /// Writes the same map as [`build_with`](Self::build_with) to a file, from entries that need
    /// never all be in memory. It takes about 9 bytes a key, and twice the map's size on the disk.
    ///
    /// Each call of `start_pass` must give all the entries. There are two passes, or up to five if
    /// two keys are equal or share a 64-bit hash.
    ///
    /// # Errors
    ///
    /// As for [`build`](Self::build); if the source or a write fails; or if two passes give
    /// different keys. Whatever was at `path` is then still there.
    ///
    /// ```no_run
    /// use widehash::perfect::{KeyCheck, SavedMap};
    ///
    /// let squares = || Ok((0..1u64 << 30).map(|n| Ok((n.to_string(), (n * n).to_le_bytes()))));
    /// SavedMap::build_file("squares.whpm", KeyCheck::Exact, squares)?;
    /// # Ok::<(), widehash::perfect::PassError>(())
    /// ```
    #[cfg(feature = "std")]
    pub fn build_file<I, K, V>(
        path: impl AsRef<Path>,
        check: KeyCheck,
        start_pass: impl FnMut() -> io::Result<I>,
    ) -> Result<(), PassError>
    where
        I: IntoIterator<Item = io::Result<(K, V)>>,
        K: AsRef<[u8]>,
        V: AsRef<[u8]>,
    {
        super::spill::to_file(Kind::Map, check, path.as_ref(), Entries(start_pass))
    }
}

impl<'a> SavedMap<'a> {
    /// Opens a saved map, at any alignment. Only its header is read, and nothing is allocated.
    ///
    /// So damage elsewhere goes unseen until [`verify`](Self::verify). It may give wrong answers,
    /// but never a panic or a read out of bounds.
    ///
    /// # Errors
    ///
    /// If `bytes` are not a map of a known version, are cut short, or have a damaged header.
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self, LoadError> {
        Table::open(Kind::Map, bytes).map(Self)
    }

    /// Reads everything: checks the checksums, and that a look-up finds each key that was kept.
    ///
    /// # Errors
    ///
    /// [`LoadError::Damaged`], if it is.
    pub fn verify(&self) -> Result<(), LoadError> {
        self.0.verify()
    }

    /// The value of `key`. If the keys were dropped, a few strangers get some member's value.
    #[inline]
    #[must_use]
    pub fn get(&self, key: &[u8]) -> Option<&[u8]> {
        self.0.get(key)
    }

    /// Whether [`get`](Self::get) has a value for `key`.
    #[inline]
    #[must_use]
    pub fn contains_key(&self, key: &[u8]) -> bool {
        self.get(key).is_some()
    }

    /// Writes what [`get`](Self::get) gives for each key to its place in `values`. It prefetches,
    /// which pays once the map outgrows the cache.
    ///
    /// # Panics
    ///
    /// If the two slices differ in length.
    ///
    /// ```
    /// # #[cfg(feature = "alloc")] {
    /// let map = widehash::perfect::SavedMap::build([("a", "1"), ("b", "2")])?;
    /// let mut values = [None; 2];
    /// map.get_batch(&["b", "z"], &mut values);
    /// assert_eq!(values, [Some(&b"2"[..]), None]);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    pub fn get_batch<'m, K: AsRef<[u8]>>(&'m self, keys: &[K], values: &mut [Option<&'m [u8]>]) {
        self.0.get_batch(keys, values, |value| value);
    }

    /// The keys with their values, in the order of the file, or `None` if the keys were dropped.
    #[must_use]
    pub fn iter(&self) -> Option<impl ExactSizeIterator<Item = (&[u8], &[u8])> + Clone> {
        (self.key_check() == KeyCheck::Exact).then(|| self.0.entries())
    }

    /// The values, in the order of the file.
    pub fn values(&self) -> impl ExactSizeIterator<Item = &[u8]> + Clone {
        self.0.entries().map(|(_, value)| value)
    }

    /// How many entries there are.
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no entries.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// What it keeps of each key.
    #[must_use]
    pub fn key_check(&self) -> KeyCheck {
        self.0.key_check()
    }

    /// The saved form, for [`from_bytes`](Self::from_bytes) in this or any later release.
    #[must_use]
    pub fn as_bytes(&self) -> &[u8] {
        self.0.bytes()
    }

    /// A copy of [`as_bytes`](Self::as_bytes).
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn to_bytes(&self) -> Vec<u8> {
        self.as_bytes().to_vec()
    }

    /// Creates or replaces the file, by renaming one that was written in full beside it. A process
    /// that has mapped the old file keeps the old map.
    ///
    /// # Errors
    ///
    /// If a write fails. Whatever was at `path` is then still there.
    #[cfg(feature = "std")]
    pub fn write_to_file(&self, path: impl AsRef<Path>) -> io::Result<()> {
        crate::perfect::file::write(path.as_ref(), self.as_bytes())
    }

    /// Copies the bytes if they are borrowed, so that the map can outlive them.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn into_owned(self) -> SavedMap<'static> {
        SavedMap(self.0.into_owned())
    }
}

impl fmt::Debug for SavedMap<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.describe("SavedMap", f)
    }
}
