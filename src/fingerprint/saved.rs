//! The state of a table's fingerprint as bytes.

use alloc::vec::Vec;

use super::table::{MOST_ROWS, TableFingerprint};
use crate::base::field::PRIME;
use crate::key::Key;
use crate::parts::saved::envelope::Kind;
use crate::parts::saved::error::LoadError;
use crate::parts::saved::keyed::{self, require, take};

impl TableFingerprint {
    /// The state in a portable, versioned form of 73 bytes, which are **as secret as the key**.
    #[must_use]
    pub fn to_bytes(&self) -> Vec<u8> {
        keyed::save(Kind::Table, &self.key, |body| {
            body.extend(self.header.to_le_bytes());
            body.extend(self.fold.to_le_bytes());
            body.extend(self.count.to_le_bytes());
            body.push(self.rule.is_ordered.into());
        })
    }

    /// Loads what [`to_bytes`](Self::to_bytes) saved.
    ///
    /// # Errors
    ///
    /// If the bytes are not a saved table state, are damaged, or were saved under another key.
    pub fn from_bytes(key: &Key, bytes: &[u8]) -> Result<Self, LoadError> {
        let body = &mut keyed::open(Kind::Table, key, bytes)?;
        let (header, fold) = (u128::from_le_bytes(take(body)?), u128::from_le_bytes(take(body)?));
        let (count, [mode]) = (u64::from_le_bytes(take(body)?), take(body)?);
        let empty = Self::with_header(key, header, mode == 1);
        require(body.is_empty() && mode <= 1 && count <= MOST_ROWS)?;
        require(fold < PRIME && (count > 0 || fold == empty.fold))?;
        Ok(Self { fold, count, ..empty })
    }
}
