//! Keys: from a seed, from the system, or from bytes that the caller draws.

pub(crate) mod expansion;
pub(crate) mod subkey;

use core::fmt;

use self::expansion::Expansion;
use self::subkey::{SUBKEY_BYTES, Subkey};

pub(crate) static DEFAULT_KEY: Key = Key::from_seed(0);

/// The key of both hashes: about 4 KB, so make it once and lend it out.
///
/// The [collision bound](crate#the-guarantee) holds for a key from [`Key::random`] or
/// [`Key::from_entropy`], and not for one from a seed. `Key::default()` is the public key of
/// [`hash64`](crate::hash64), and equals `Key::from_seed(0)`.
///
/// ```
/// use widehash::Key;
///
/// static KEY: Key = Key::from_seed(42);
/// assert_eq!(KEY.hash64(b"hello"), widehash::hash64_with_seed(b"hello", 42));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Key {
    /// The subkey of hash64, then that of hash128's high half.
    pub(crate) subkeys: [Subkey; 2],
}

impl Key {
    /// How many random bytes make a key.
    pub const ENTROPY_LEN: usize = 2 * SUBKEY_BYTES;

    /// Expands a seed. The same seed gives the same key on every machine.
    ///
    /// No collision bound is proved for such a key: there are too few seeds.
    #[must_use]
    pub const fn from_seed(seed: u64) -> Self {
        let [low, high] = Expansion::of(seed);
        Self { subkeys: [low.subkey(), high.subkey()] }
    }

    /// Takes every word of the key from `entropy`, which must be uniformly random: regular bytes,
    /// such as zeros, make a weak key. For targets where [`Key::random`] is missing.
    ///
    /// ```
    /// # fn fill_from_hardware(bytes: &mut [u8]) {
    /// #     for (i, byte) in bytes.iter_mut().enumerate() {
    /// #         *byte = widehash::hash64(&i.to_le_bytes()) as u8;
    /// #     }
    /// # }
    /// let mut entropy = [0; widehash::Key::ENTROPY_LEN];
    /// fill_from_hardware(&mut entropy);
    /// let key = widehash::Key::from_entropy(&entropy);
    /// assert_ne!(key.hash64(b"left"), key.hash64(b"right"));
    /// ```
    #[must_use]
    pub const fn from_entropy(entropy: &[u8; Self::ENTROPY_LEN]) -> Self {
        let (halves, _) = entropy.as_chunks();
        Self { subkeys: [Subkey(halves[0]), Subkey(halves[1])] }
    }

    /// Draws every word from the operating system. Needs the `std` feature, and Unix, Windows or
    /// WASI.
    ///
    /// # Panics
    ///
    /// If the system gives no randomness.
    ///
    /// ```
    /// let key = widehash::Key::random();
    /// assert_ne!(key.hash128(b"left"), key.hash128(b"right"));
    /// ```
    #[cfg(system_randomness)]
    #[must_use]
    pub fn random() -> Self {
        Self::from_entropy(&crate::base::entropy::bytes())
    }

    /// The first `N` subkeys.
    #[inline(always)]
    pub(crate) const fn subkeys<const N: usize>(&self) -> &[Subkey; N] {
        self.subkeys.first_chunk().expect("a key has two subkeys")
    }
}

impl Default for Key {
    fn default() -> Self {
        DEFAULT_KEY.clone()
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Key").finish_non_exhaustive()
    }
}
