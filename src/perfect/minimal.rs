//! The function whose indices leave no gaps.

use core::fmt;

#[cfg(feature = "alloc")]
use super::build::{build, error::BuildError, plan::Plan};
use super::format::Kind;
use super::function::Function;
use crate::parts::saved::error::LoadError;

/// Maps `n` distinct keys one-to-one onto `0..n`, in under 2.4 bits a key for a large set.
///
/// It does not keep the keys, so **a key outside the set gets some index in range**, which is also
/// a member's. To tell the two apart, use `PerfectSet` or `PerfectMap`.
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

    /// As [`build`](Self::build), but under 1.9 bits a key for a large set. It takes several times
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

    /// How many keys the set has.
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.contents.keys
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
