//! A saved map with no values.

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
use crate::perfect::build::{error::PassError, passes::Keys};

/// A [`SavedMap`](crate::perfect::SavedMap) with no values. Each method works as the map's does.
///
/// ```
/// # #[cfg(feature = "alloc")] {
/// use widehash::perfect::SavedSet;
///
/// let saved = SavedSet::build(["ads.example", "spam.example"])?.to_bytes();
/// let blocked = SavedSet::from_bytes(&saved)?;
/// assert!(blocked.contains(b"ads.example") && !blocked.contains(b"docs.example"));
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct SavedSet<'a>(Table<'a>);

#[cfg(feature = "alloc")]
impl SavedSet<'static> {
    /// Builds the set in memory.
    ///
    /// # Errors
    ///
    /// If two keys are equal, or there are more than [`MAX_KEYS`](crate::perfect::MAX_KEYS).
    pub fn build<K: AsRef<[u8]>>(keys: impl IntoIterator<Item = K>) -> Result<Self, BuildError> {
        Self::build_with(KeyCheck::Exact, keys)
    }

    /// With the keys dropped, a set is a filter that takes its check bits and two more for each.
    ///
    /// # Errors
    ///
    /// As for [`build`](Self::build).
    pub fn build_with<K: AsRef<[u8]>>(
        check: KeyCheck,
        keys: impl IntoIterator<Item = K>,
    ) -> Result<Self, BuildError> {
        let keys = Vec::from_iter(keys);
        let keys = Vec::from_iter(keys.iter().map(K::as_ref));
        super::write::in_memory(Kind::Set, check, &keys, &[]).map(Self)
    }

    /// Writes the set to a file, from keys that need never all be in memory.
    ///
    /// # Errors
    ///
    /// As for [`SavedMap::build_file`](crate::perfect::SavedMap::build_file).
    #[cfg(feature = "std")]
    pub fn build_file<I, K>(
        path: impl AsRef<Path>,
        check: KeyCheck,
        start_pass: impl FnMut() -> io::Result<I>,
    ) -> Result<(), PassError>
    where
        I: IntoIterator<Item = io::Result<K>>,
        K: AsRef<[u8]>,
    {
        super::spill::to_file(Kind::Set, check, path.as_ref(), Keys(start_pass))
    }
}

impl<'a> SavedSet<'a> {
    /// Opens a saved set, and reads only its header.
    ///
    /// # Errors
    ///
    /// If `bytes` are not a set of a known version, are cut short, or have a damaged header.
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self, LoadError> {
        Table::open(Kind::Set, bytes).map(Self)
    }

    /// Checks all the bytes.
    ///
    /// # Errors
    ///
    /// If any is damaged.
    pub fn verify(&self) -> Result<(), LoadError> {
        self.0.verify()
    }

    /// Whether `key` is in the set. If the keys were dropped, a few strangers pass too.
    #[inline]
    #[must_use]
    pub fn contains(&self, key: &[u8]) -> bool {
        self.0.get(key).is_some()
    }

    /// Answers [`contains`](Self::contains) for each key, and prefetches.
    ///
    /// # Panics
    ///
    /// If the two slices differ in length.
    #[track_caller]
    pub fn contains_batch<K: AsRef<[u8]>>(&self, keys: &[K], answers: &mut [bool]) {
        self.0.get_batch(keys, answers, |value| value.is_some());
    }

    /// The keys, in the order of the file, or `None` if they were dropped.
    #[must_use]
    pub fn iter(&self) -> Option<impl ExactSizeIterator<Item = &[u8]> + Clone> {
        (self.key_check() == KeyCheck::Exact).then(|| self.0.entries().map(|(key, _)| key))
    }

    /// How many keys there are.
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no keys.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0.len() == 0
    }

    /// Whether it has its keys, or only some bits for each.
    #[must_use]
    pub fn key_check(&self) -> KeyCheck {
        self.0.key_check()
    }

    /// The saved form, which every later release opens too.
    #[must_use]
    pub fn as_bytes(&self) -> &[u8] {
        self.0.bytes()
    }

    /// The saved form, copied.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.bytes().to_vec()
    }

    /// Puts the whole set at `path` in one step.
    ///
    /// # Errors
    ///
    /// If a write fails, which leaves `path` as it was.
    #[cfg(feature = "std")]
    pub fn write_to_file(&self, path: impl AsRef<Path>) -> io::Result<()> {
        crate::perfect::file::write(path.as_ref(), self.0.bytes())
    }

    /// The same set with bytes of its own.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn into_owned(self) -> SavedSet<'static> {
        SavedSet(self.0.into_owned())
    }
}

impl fmt::Debug for SavedSet<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.describe("SavedSet", f)
    }
}
