//! Lasting hashes of Rust values, through serde's data model.

pub(crate) mod error;
mod record;
mod text;
mod value;

use serde_core::Serialize;

use self::error::ValueError;
use crate::key::Key;

impl Key {
    /// The hash of any value, the same on every machine, Rust version and release. Needs the `serde`
    /// feature.
    ///
    /// It equals that of an Arrow cell with the same value: a `&str` gives its
    /// [`hash64`](Self::hash64), and `7u8` what an `Int64` 7 does. Under a random key, two values
    /// that differ in serde's data model, as `docs/spec/cells.md` reads it, collide with chance under
    /// 2^-58. One known number and its hash reveal a word of the key.
    ///
    /// - **Always alike:** `None`, `Some(None)` and `()`; `Some(x)`, a newtype of `x`, and `x`; a unit
    ///   variant and its name; a struct and the tuple of its fields.
    /// - **Changes a hash:** renaming a variant; adding, removing or reordering fields; a change in
    ///   how a type serializes. Renaming a field or a type, or widening a number, does not.
    /// - **Differs from Arrow:** dates and decimals that arrive as strings; a `Vec<u8>`, which arrives
    ///   as a list; an array, which arrives as a tuple.
    /// - **A `HashSet` arrives as a list in no fixed order**, so equal sets get different hashes.
    ///   Use a `BTreeSet`. The order of a map never counts.
    ///
    /// `docs/guide/values.md` has the full lists. Only maps allocate, and text over 256 bytes that a type
    /// gives through `Display`.
    ///
    /// # Errors
    ///
    /// If the value nests more than 128 levels deep, or its `Serialize` fails.
    ///
    /// ```
    /// let key = widehash::Key::from_seed(1);
    /// assert_eq!(key.hash_value("Lima")?, key.hash64(b"Lima"));
    /// assert_eq!(key.hash_value(&vec![7u8, 8])?, key.hash_value(&vec![7.0, 8.0])?);
    /// # Ok::<(), widehash::ValueError>(())
    /// ```
    #[inline]
    pub fn hash_value<T: Serialize + ?Sized>(&self, value: &T) -> Result<u64, ValueError> {
        value::hash(self, 0, value)
    }

    /// The hash of a struct or a tuple as a row: what `arrow::hash_rows` gives for its fields as
    /// columns. Each field is read as by [`hash_value`](Self::hash_value). Needs the `serde` feature.
    ///
    /// A newtype has the row of the struct or tuple in it. Around anything else it is a row of one
    /// field.
    ///
    /// # Errors
    ///
    /// If the value is not a struct or a tuple, or has no fields, or as for `hash_value`.
    ///
    /// ```
    /// #[derive(serde::Serialize)]
    /// struct Order<'a> {
    ///     customer: u32,
    ///     city: Option<&'a str>,
    /// }
    ///
    /// let key = widehash::Key::from_seed(1);
    /// let hash = key.hash_row(&Order { customer: 7, city: Some("Lima") })?;
    /// assert_eq!(hash, key.hash_row(&(7i64, "Lima"))?);
    ///
    /// let bucket = key.bucket_of(hash, 16.try_into().unwrap());
    /// assert!(bucket < 16);
    /// # Ok::<(), widehash::ValueError>(())
    /// ```
    #[inline]
    pub fn hash_row<T: Serialize + ?Sized>(&self, record: &T) -> Result<u64, ValueError> {
        record::hash(self, record)
    }
}
