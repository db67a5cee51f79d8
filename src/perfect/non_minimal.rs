//! The function that leaves some indices unused.

use core::fmt;
#[cfg(feature = "std")]
use std::{io, path::Path};

#[cfg(feature = "std")]
use super::build::passes::{Integers, Keys, Passes};
#[cfg(feature = "alloc")]
use super::build::{build, build_u64, error::BuildError, plan::Plan};
#[cfg(feature = "std")]
use super::build::{build_in_passes, error::PassError};
use super::format::Kind;
use super::function::Function;
use crate::parts::saved::error::LoadError;

/// Maps distinct keys one-to-one into `0..range()`, which for a large set is about 2% more than
/// their number. With that room, fewer queries leave the fast path than in a
/// [`MinimalPerfect`](super::MinimalPerfect), which it otherwise resembles.
///
/// **A key outside the set gets some index in range**, which may be a member's.
///
/// ```
/// # #[cfg(feature = "alloc")] {
/// use widehash::perfect::Perfect;
///
/// let saved = Perfect::build(&["red", "green", "blue"])?.to_bytes();
/// let function = Perfect::from_bytes(&saved)?;
/// let mut counts = vec![0; function.range()];
/// for word in ["red", "blue", "red"] {
///     counts[function.index(word.as_bytes())] += 1;
/// }
/// assert_eq!(counts[function.index(b"red")], 2);
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Perfect<'a>(Function<'a>);

#[cfg(feature = "alloc")]
impl Perfect<'static> {
    /// Builds the function of `keys`, in whatever order they come.
    ///
    /// # Errors
    ///
    /// If two keys are equal, or there are more than [`MAX_KEYS`](super::MAX_KEYS).
    pub fn build<K: AsRef<[u8]> + Sync>(keys: &[K]) -> Result<Self, BuildError> {
        build(&Plan::NON_MINIMAL, keys).map(Self)
    }

    /// Builds the function of integers, for [`index_u64`](Self::index_u64).
    ///
    /// # Errors
    ///
    /// As for [`build`](Self::build).
    pub fn build_u64(keys: &[u64]) -> Result<Self, BuildError> {
        build_u64(&Plan::NON_MINIMAL, keys).map(Self)
    }

    /// [`build`](Self::build), from keys that need never all be in memory.
    ///
    /// # Errors
    ///
    /// As for [`MinimalPerfect::build_in_passes`](super::MinimalPerfect::build_in_passes).
    #[cfg(feature = "std")]
    pub fn build_in_passes<I, K>(
        start_pass: impl FnMut() -> io::Result<I>,
    ) -> Result<Self, PassError>
    where
        I: IntoIterator<Item = io::Result<K>>,
        K: AsRef<[u8]>,
    {
        build_in_passes(&Plan::NON_MINIMAL, &mut Passes::new(Keys(start_pass)), |_, _| {}).map(Self)
    }

    /// [`build_u64`](Self::build_u64), from a source that is read in passes.
    ///
    /// # Errors
    ///
    /// As for [`build_in_passes`](Self::build_in_passes).
    #[cfg(feature = "std")]
    pub fn build_u64_in_passes<I>(
        start_pass: impl FnMut() -> io::Result<I>,
    ) -> Result<Self, PassError>
    where
        I: IntoIterator<Item = io::Result<u64>>,
    {
        build_in_passes(&Plan::NON_MINIMAL, &mut Passes::new(Integers(start_pass)), |_, _| {})
            .map(Self)
    }
}

impl<'a> Perfect<'a> {
    /// Checks a saved function, and borrows it at any alignment without copying.
    ///
    /// # Errors
    ///
    /// If `bytes` are not exactly one whole, undamaged non-minimal function of a known version.
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self, LoadError> {
        Function::load(Kind::NonMinimal, bytes).map(Self)
    }

    /// The index of `key`: below [`range`](Self::range) for any key, or 0 if the set is empty.
    #[inline(always)]
    #[must_use]
    pub fn index(&self, key: &[u8]) -> usize {
        self.0.index(key)
    }

    /// As [`MinimalPerfect::index_batch`](super::MinimalPerfect::index_batch).
    ///
    /// # Panics
    ///
    /// If the two slices differ in length.
    #[track_caller]
    pub fn index_batch<K: AsRef<[u8]>>(&self, keys: &[K], indices: &mut [usize]) {
        self.0.index_batch(keys, indices);
    }

    /// The [`index`](Self::index) of the key's eight little-endian bytes. This is the quicker call
    /// for a function that was built from integers, and `index` for any other.
    #[inline(always)]
    #[must_use]
    pub fn index_u64(&self, key: u64) -> usize {
        self.0.index_u64(key)
    }

    /// [`index_batch`](Self::index_batch) for integers.
    ///
    /// # Panics
    ///
    /// If the two slices differ in length.
    #[track_caller]
    pub fn index_batch_u64(&self, keys: &[u64], indices: &mut [usize]) {
        self.0.index_batch_u64(keys, indices);
    }

    /// How many indices there are, used or not: the length of a table that this function indexes.
    #[must_use]
    pub fn range(&self) -> usize {
        self.0.range
    }

    /// How many keys the set has. An index may be larger: see [`range`](Self::range).
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.keys
    }

    /// Whether this is the function of the empty set.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The saved form, which [`from_bytes`](Self::from_bytes) loads in every later release too.
    #[must_use]
    pub fn as_bytes(&self) -> &[u8] {
        self.0.bytes()
    }

    /// A copy of [`as_bytes`](Self::as_bytes).
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn to_bytes(&self) -> alloc::vec::Vec<u8> {
        self.as_bytes().to_vec()
    }

    /// Creates or replaces the file, by renaming one that was written in full beside it.
    ///
    /// # Errors
    ///
    /// If a write fails. Whatever was at `path` is then still there.
    #[cfg(feature = "std")]
    pub fn write_to_file(&self, path: impl AsRef<Path>) -> io::Result<()> {
        super::file::write(path.as_ref(), self.as_bytes())
    }

    /// The same function with bytes of its own, copied if they were borrowed.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn into_owned(self) -> Perfect<'static> {
        Perfect(self.0.into_owned())
    }
}

impl fmt::Debug for Perfect<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.describe("Perfect", f)
    }
}
