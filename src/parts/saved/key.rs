//! A key as bytes.

use super::envelope::{self, CHECKSUM, HEADER, Kind};
use super::error::LoadError;
use crate::key::Key;
use crate::key::subkey::SUBKEY_BYTES;

impl Key {
    /// The length of [`to_bytes`](Self::to_bytes).
    pub const SAVED_LEN: usize = HEADER + Self::ENTROPY_LEN + CHECKSUM;

    /// The key in a portable, versioned form with a checksum. Keep it as secret as the key.
    ///
    /// ```
    /// use widehash::Key;
    ///
    /// let key = Key::from_seed(1);
    /// assert_eq!(Key::from_bytes(&key.to_bytes())?, key);
    /// assert!(Key::from_bytes(b"something else").is_err());
    /// # Ok::<(), widehash::LoadError>(())
    /// ```
    #[must_use]
    pub fn to_bytes(&self) -> [u8; Self::SAVED_LEN] {
        let mut bytes = [0; Self::SAVED_LEN];
        for (out, subkey) in bytes[HEADER..].chunks_exact_mut(SUBKEY_BYTES).zip(&self.subkeys) {
            out.copy_from_slice(&subkey.0);
        }
        envelope::seal(Kind::Key, &mut bytes);
        bytes
    }

    /// Loads what [`to_bytes`](Self::to_bytes) saved, in this release or an earlier one.
    ///
    /// # Errors
    ///
    /// If the bytes are not a saved key, or are damaged.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, LoadError> {
        let entropy = envelope::open(Kind::Key, bytes)?.try_into();
        entropy.map(Self::from_entropy).map_err(|_| LoadError::Damaged)
    }
}
