//! The state of a table's fingerprint.

use alloc::boxed::Box;
use core::fmt;

use super::error::MergeError;
use super::fold::Fold;
use crate::cell::encoder::{Encoder, Model};
use crate::cell::leaf::{Leaf, Tag};
use crate::key::Key;

/// Beyond any real table, and far enough below 2^64 that more rows cannot overflow it.
pub(super) const MOST_ROWS: u64 = (1 << 63) - 1;

/// The fingerprint of a table, taken in parts. Needs the feature `arrow` or `serde`.
///
/// It covers the columns' names, their order and every row, and is the same in Python and on the
/// JVM. Under a random key, two different tables of up to *n* rows collide with chance at most
/// (*n* + 1) · 2^-120. With the feature `arrow`, it also takes record batches.
///
/// ```
/// use widehash::{Key, TableFingerprint};
///
/// let key = Key::from_seed(1);
/// let (lima, oslo) = (key.fingerprint(&(1, "Lima"))?, key.fingerprint(&(2, "Oslo"))?);
///
/// let mut whole = TableFingerprint::unordered(&key, ["id", "city"]);
/// let (mut first, mut second) = (whole.clone(), whole.clone());
/// whole.add_rows(&[lima, oslo]);
///
/// first.add_rows(&[oslo]);
/// second.add_rows(&[lima]);
/// first.merge(&TableFingerprint::from_bytes(&key, &second.to_bytes())?)?;
/// assert_eq!(first.finish(), whole.finish());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct TableFingerprint {
    pub(crate) key: Box<Key>,
    pub(super) rule: Fold,
    /// The fingerprint of the table without its rows.
    pub(crate) header: u128,
    pub(super) fold: u128,
    pub(super) count: u64,
}

impl TableFingerprint {
    /// A table with these columns and no rows yet, in which the order of rows counts.
    #[must_use]
    pub fn ordered(key: &Key, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
        Self::with_header(key, header_of(key, names), true)
    }

    /// The same, where the order of rows does not count. Each duplicate does.
    #[must_use]
    pub fn unordered(key: &Key, names: impl IntoIterator<Item: AsRef<str>>) -> Self {
        Self::with_header(key, header_of(key, names), false)
    }

    pub(crate) fn with_header(key: &Key, header: u128, is_ordered: bool) -> Self {
        let rule = Fold::new(key, is_ordered);
        Self { key: Box::new(key.clone()), rule, header, fold: rule.of_no_rows(), count: 0 }
    }

    #[cfg(all(any_arrow, feature = "rayon"))]
    pub(crate) fn without_rows(&self) -> Self {
        Self { fold: self.rule.of_no_rows(), count: 0, ..self.clone() }
    }

    /// Adds rows by their fingerprints under the same key. A row is the list of its cells: in Rust
    /// a tuple or a slice, and not a struct, which is a map.
    pub fn add_rows(&mut self, fingerprints: &[u128]) {
        self.fold = self.rule.extend(self.fold, fingerprints);
        self.count += fingerprints.len() as u64;
    }

    /// Adds the rows of another part, after this one's.
    ///
    /// # Errors
    ///
    /// If the parts differ in key, mode or names. After an error this part is unchanged.
    pub fn merge(&mut self, later: &Self) -> Result<(), MergeError> {
        if self.key != later.key {
            return Err(MergeError::OtherKey);
        } else if self.rule.is_ordered != later.rule.is_ordered {
            return Err(MergeError::OtherMode);
        } else if self.header != later.header {
            return Err(MergeError::OtherNames);
        }
        let count = self.count.checked_add(later.count).filter(|&count| count <= MOST_ROWS);
        self.count = count.ok_or(MergeError::TooManyRows)?;
        self.fold = self.rule.merge(self.fold, later.fold, later.count);
        Ok(())
    }

    /// The fingerprint of the rows so far, which is under 2^127. More may follow.
    #[must_use]
    pub fn finish(&self) -> u128 {
        self.rule.merge(self.rule.of_header(self.header), self.fold, self.count)
    }
}

pub(crate) fn header_of(key: &Key, names: impl IntoIterator<Item: AsRef<str>>) -> u128 {
    let mut encoder = Encoder::new(key, Model::Fingerprint, 1024);
    encoder.open(Tag::TABLE);
    encoder.open(Tag::LIST);
    names.into_iter().for_each(|name| encoder.leaf(Leaf::String(name.as_ref().as_bytes())));
    encoder.close();
    encoder.close();
    encoder.fingerprint()
}

impl fmt::Debug for TableFingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("TableFingerprint");
        fields.field("ordered", &self.rule.is_ordered).field("rows", &self.count);
        fields.finish_non_exhaustive()
    }
}
