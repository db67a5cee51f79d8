//! Lasting hashes of Rust values, through serde's data model.

pub(crate) mod error;
mod json;
mod model;
mod record;
pub(crate) mod set;
mod text;
mod value;
mod walk;

use serde_core::Serialize;

use self::error::ValueError;
use crate::key::Key;

impl Key {
    /// A 128-bit identity for any value, such as a cache key. It is the same on every machine and
    /// release, in Python and on the JVM. Needs the `serde` feature.
    ///
    /// A struct is the map of its fields' names, so it meets its parsed JSON, a Python dict and an
    /// Arrow struct, in any order of fields. Under a random key, two values that differ in serde's
    /// data model, as `docs/spec/fingerprints.md` reads it, collide with chance at most 2^-120.
    ///
    /// - **Alike on purpose:** 1 and 1.0; text and its bytes; a tuple and a list; a unit variant and
    ///   its name; `Some(x)`, a newtype of `x`, and `x`, though `Some(None)` is not `None`.
    /// - **A `HashSet` arrives as a list in no fixed order.** Wrap it in [`Set`](crate::Set).
    ///
    /// `docs/guide/fingerprints.md` has the full lists. The encoding of a struct, map or set is held
    /// in memory until it is sorted.
    ///
    /// # Errors
    ///
    /// If the value nests more than 128 levels deep, a struct has two fields of one name, or its
    /// `Serialize` fails.
    ///
    /// ```
    /// use std::collections::HashMap;
    ///
    /// #[derive(serde::Serialize)]
    /// struct Account {
    ///     paid: u32,
    /// }
    ///
    /// let key = widehash::Key::from_seed(1);
    /// let fingerprint = key.fingerprint(&Account { paid: 5 })?;
    /// assert_eq!(fingerprint, key.fingerprint(&HashMap::from([("paid", 5.0)]))?);
    /// assert_ne!(fingerprint, key.fingerprint(&HashMap::from([("owed", 5)]))?);
    /// # Ok::<(), widehash::ValueError>(())
    /// ```
    #[inline]
    pub fn fingerprint<T: Serialize + ?Sized>(&self, value: &T) -> Result<u128, ValueError> {
        value::fingerprint(self, value)
    }

    /// The hash of any value, for joins and shards. It is the same on every machine, Rust version
    /// and release. Needs the `serde` feature.
    ///
    /// **It ignores the names of fields, so it is no cache key: use [`fingerprint`](Self::fingerprint).**
    /// `User { user_id: 7 }` and `Group { group_id: 7 }` always collide, as do two structs whose
    /// `Serialize` leaves out different fields.
    ///
    /// It equals that of an Arrow cell with the same value: a `&str` gives its
    /// [`hash64`](Self::hash64), and `7u8` what an `Int64` 7 does. Under a random key, two values
    /// that are different cells, as `docs/spec/cells.md` reads them, collide with chance under
    /// 2^-58. One known number and its hash reveal a word of the key.
    ///
    /// - **Always alike:** `None`, `Some(None)` and `()`; `Some(x)`, a newtype of `x`, and `x`; a unit
    ///   variant and its name; a struct and the tuple of its fields.
    /// - **Equal, but hashed apart:** a parsed JSON number with and without serde_json's
    ///   `arbitrary_precision`, which any crate in a build can turn on; rust_decimal's 2.5 and 2.50;
    ///   one chrono instant at two offsets.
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
    /// It is for joins and shards, and ignores names. For a cache key use
    /// [`fingerprint`](Self::fingerprint).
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
