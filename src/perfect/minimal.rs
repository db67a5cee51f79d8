//! The function whose indices leave no gaps.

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

/// Maps `n` distinct keys one-to-one onto `0..n`, in under 1.95 bits a key for a large set.
///
/// It does not keep the keys, so **a key outside the set gets some index in range**, which is also
/// a member's. To tell the two apart, use a `SavedSet` or a `PerfectSet`.
///
/// A function borrows its bytes for `'a`. A built one owns them, and is `MinimalPerfect<'static>`.
///
/// ```
/// # #[cfg(feature = "alloc")] {
/// use widehash::perfect::MinimalPerfect;
///
/// let function = MinimalPerfect::build(&["north", "south"])?;
/// assert_eq!(function.index(b"north") + function.index(b"south"), 1);
/// assert!(function.index(b"west") < function.len());
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct MinimalPerfect<'a>(Function<'a>);

#[cfg(feature = "alloc")]
impl MinimalPerfect<'static> {
    /// Builds the function of `keys`. Their order makes no difference.
    ///
    /// # Errors
    ///
    /// If two keys are equal, or there are more than [`MAX_KEYS`](super::MAX_KEYS).
    ///
    /// ```
    /// use widehash::perfect::{BuildError, MinimalPerfect};
    ///
    /// assert_eq!(MinimalPerfect::build(&["to", "be", "or", "not"])?.len(), 4);
    /// let error = MinimalPerfect::build(&["to", "be", "or", "not", "to"]).unwrap_err();
    /// assert_eq!(error, BuildError::Duplicate { first: 0, second: 4 });
    /// # Ok::<(), BuildError>(())
    /// ```
    pub fn build<K: AsRef<[u8]> + Sync>(keys: &[K]) -> Result<Self, BuildError> {
        build(&Plan::MINIMAL, keys).map(Self)
    }

    /// As [`build`](Self::build), but under 1.82 bits a key for a large set. It takes several times
    /// as long to build, and about twice as long to query.
    ///
    /// # Errors
    ///
    /// As for [`build`](Self::build).
    ///
    /// ```
    /// use widehash::perfect::MinimalPerfect;
    ///
    /// let keys: Vec<String> = (0..100_000).map(|number| number.to_string()).collect();
    /// let compact = MinimalPerfect::build_compact(&keys)?;
    /// assert!(compact.as_bytes().len() < MinimalPerfect::build(&keys)?.as_bytes().len());
    /// # Ok::<(), widehash::perfect::BuildError>(())
    /// ```
    pub fn build_compact<K: AsRef<[u8]> + Sync>(keys: &[K]) -> Result<Self, BuildError> {
        build(&Plan::COMPACT, keys).map(Self)
    }

    /// Builds the function of integers, for [`index_u64`](Self::index_u64).
    ///
    /// # Errors
    ///
    /// As for [`build`](Self::build).
    ///
    /// ```
    /// let function = widehash::perfect::MinimalPerfect::build_u64(&[80, 443, 1 << 60])?;
    /// assert!(function.index_u64(443) < 3);
    /// assert_eq!(function.index_u64(443), function.index(&443u64.to_le_bytes()));
    /// # Ok::<(), widehash::perfect::BuildError>(())
    /// ```
    pub fn build_u64(keys: &[u64]) -> Result<Self, BuildError> {
        build_u64(&Plan::MINIMAL, keys).map(Self)
    }

    /// [`build_compact`](Self::build_compact) for integers.
    ///
    /// # Errors
    ///
    /// As for [`build`](Self::build).
    pub fn build_compact_u64(keys: &[u64]) -> Result<Self, BuildError> {
        build_u64(&Plan::COMPACT, keys).map(Self)
    }

    /// Builds the same function as [`build`](Self::build), from keys that need never all be in
    /// memory. It takes about 9 bytes a key meanwhile.
    ///
    /// Each call of `start_pass` must give all the keys. One pass is enough, unless two keys are
    /// equal or share a 64-bit hash: then there are up to four.
    ///
    /// # Errors
    ///
    /// As for [`build`](Self::build); if the source fails; or if two passes give different keys.
    ///
    /// ```no_run
    /// use std::fs::File;
    /// use std::io::{BufRead, BufReader};
    /// use widehash::perfect::MinimalPerfect;
    ///
    /// let lines = || Ok(BufReader::new(File::open("urls.txt")?).lines());
    /// MinimalPerfect::build_in_passes(lines)?.write_to_file("urls.whpf")?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[cfg(feature = "std")]
    pub fn build_in_passes<I, K>(
        start_pass: impl FnMut() -> io::Result<I>,
    ) -> Result<Self, PassError>
    where
        I: IntoIterator<Item = io::Result<K>>,
        K: AsRef<[u8]>,
    {
        build_in_passes(&Plan::MINIMAL, &mut Passes::new(Keys(start_pass)), |_, _| {}).map(Self)
    }

    /// [`build_compact`](Self::build_compact), from a source that is read in passes.
    ///
    /// # Errors
    ///
    /// As for [`build_in_passes`](Self::build_in_passes).
    #[cfg(feature = "std")]
    pub fn build_compact_in_passes<I, K>(
        start_pass: impl FnMut() -> io::Result<I>,
    ) -> Result<Self, PassError>
    where
        I: IntoIterator<Item = io::Result<K>>,
        K: AsRef<[u8]>,
    {
        build_in_passes(&Plan::COMPACT, &mut Passes::new(Keys(start_pass)), |_, _| {}).map(Self)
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
        build_in_passes(&Plan::MINIMAL, &mut Passes::new(Integers(start_pass)), |_, _| {}).map(Self)
    }
}

impl<'a> MinimalPerfect<'a> {
    /// Checks a saved function, which then answers from `bytes` in place. They need no alignment,
    /// and nothing is copied or allocated.
    ///
    /// # Errors
    ///
    /// If `bytes` are not exactly one whole, undamaged minimal function of a known version.
    ///
    /// ```
    /// # #[cfg(feature = "alloc")] {
    /// use widehash::perfect::MinimalPerfect;
    ///
    /// let saved = MinimalPerfect::build(&["only"])?.to_bytes();
    /// assert_eq!(MinimalPerfect::from_bytes(&saved)?.index(b"only"), 0);
    /// assert!(MinimalPerfect::from_bytes(&saved[..saved.len() - 1]).is_err());
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self, LoadError> {
        Function::load(Kind::Minimal, bytes).map(Self)
    }

    /// The index of `key`, which is below [`len`](Self::len) whether or not `key` is in the set.
    /// The function of the empty set returns 0.
    #[inline(always)]
    #[must_use]
    pub fn index(&self, key: &[u8]) -> usize {
        self.0.index(key)
    }

    /// Writes the [`index`](Self::index) of each key to its place in `indices`. It prefetches,
    /// which pays once the function outgrows the cache.
    ///
    /// # Panics
    ///
    /// If the two slices differ in length.
    ///
    /// ```
    /// # #[cfg(feature = "alloc")] {
    /// let function = widehash::perfect::MinimalPerfect::build(&["a", "b", "c"])?;
    /// let mut indices = [0; 2];
    /// function.index_batch(&["c", "a"], &mut indices);
    /// assert_eq!(indices, [function.index(b"c"), function.index(b"a")]);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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

    /// How many keys the set has.
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.keys
    }

    /// Whether the set has no keys.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The saved form, for [`from_bytes`](Self::from_bytes) in this or any later release.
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

    /// Copies the bytes if they are borrowed, so that the function can outlive them.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn into_owned(self) -> MinimalPerfect<'static> {
        MinimalPerfect(self.0.into_owned())
    }
}

impl fmt::Debug for MinimalPerfect<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.describe("MinimalPerfect", f)
    }
}
