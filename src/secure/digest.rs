//! Any RustCrypto digest as a salted `BuildHasher`.

use core::fmt;
use core::hash::{BuildHasher, Hasher};
use core::marker::PhantomData;

use digest::Digest;

/// A salted `BuildHasher` over any digest of RustCrypto's `digest` 0.11. It takes 16 bytes.
///
/// The hash is the first eight bytes, big-endian, of the digest of the salt and then all that is
/// written. It resists flooding only while the salt is secret: with a known salt, keys for one bucket
/// are found by trial, whatever the digest. It is much slower than `SecureState`.
///
/// ```
/// use std::collections::HashSet;
/// use widehash::secure::DigestState;
///
/// let mut names: HashSet<&str, DigestState<sha2::Sha256>> = HashSet::default();
/// assert!(names.insert("heron"));
/// assert!(names.contains("heron"));
/// ```
///
/// # SHA-1
///
/// SHA-1's collision resistance is broken: colliding inputs can be computed for any known prefix. The
/// published attacks need the digest's state, which a secret salt hides, so they do not flood this
/// table. But if the salt gets out, they give keys whose whole digests are equal. Prefer SHA-256.
///
/// With any digest the hash has only 64 bits, so never take equal hashes for equal keys.
pub struct DigestState<D> {
    salt: [u8; 16],
    digest: PhantomData<fn() -> D>,
}

impl<D> DigestState<D> {
    /// A state with a new salt from the system.
    ///
    /// # Panics
    ///
    /// If the system gives no randomness.
    #[cfg(system_randomness)]
    #[must_use]
    pub fn new() -> Self {
        Self::with_salt(crate::base::entropy::bytes())
    }

    /// A state with the given salt, which should be random and secret.
    ///
    /// Rust does not keep stable what a `Hash` type writes, so only bytes given to `Hasher::write`
    /// have a lasting value.
    ///
    /// ```
    /// use std::hash::{BuildHasher, Hasher};
    /// use sha2::{Digest, Sha256};
    /// use widehash::secure::DigestState;
    ///
    /// let mut hasher = DigestState::<Sha256>::with_salt(*b"sixteen bytes + ").build_hasher();
    /// hasher.write(b"a key");
    /// assert_eq!(hasher.finish().to_be_bytes(), Sha256::digest(b"sixteen bytes + a key")[..8]);
    /// ```
    #[must_use]
    pub const fn with_salt(salt: [u8; 16]) -> Self {
        Self { salt, digest: PhantomData }
    }
}

#[cfg(system_randomness)]
impl<D> Default for DigestState<D> {
    fn default() -> Self {
        Self::new()
    }
}

impl<D> Clone for DigestState<D> {
    fn clone(&self) -> Self {
        Self::with_salt(self.salt)
    }
}

impl<D: Digest + Clone> BuildHasher for DigestState<D> {
    type Hasher = DigestHasher<D>;

    #[inline]
    fn build_hasher(&self) -> DigestHasher<D> {
        DigestHasher(D::new_with_prefix(self.salt))
    }
}

impl<D> fmt::Debug for DigestState<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DigestState").finish_non_exhaustive()
    }
}

/// The `Hasher` of [`DigestState`]. As in std's, writes are joined with nothing between them.
///
/// [`DigestState::with_salt`] has an example.
#[derive(Clone)]
pub struct DigestHasher<D>(D);

impl<D: Digest + Clone> Hasher for DigestHasher<D> {
    #[inline]
    fn write(&mut self, input: &[u8]) {
        self.0.update(input);
    }

    #[inline]
    fn finish(&self) -> u64 {
        let digest = self.0.clone().finalize();
        // A digest under eight bytes repeats, since tables read both ends of a hash.
        digest.iter().cycle().take(8).fold(0, |hash, &byte| hash << 8 | u64::from(byte))
    }
}

impl<D> fmt::Debug for DigestHasher<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DigestHasher").finish_non_exhaustive()
    }
}
