//! Hashes the rows of [arrow-rs](https://docs.rs/arrow-array/60) arrays, and sorts them into
//! buckets.
//!
//! The functions here take arrow-rs 60, and always will. Each major version that widehash knows has
//! a feature, such as `arrow-58`, and a module of the same functions, such as `v58`. All give the
//! same values, and a build may have several.
//!
//! Every type is accepted, nested up to 128 levels. A hash depends only on the key and on each
//! cell's value, and not on how that is stored: 7 as an `Int32`, a `Float64` or a decimal hashes
//! alike, as does an instant in any unit or zone, or a string in any layout or dictionary.
//!
//! Those hashes are for joins and shards, and ignore the names of fields. To tell whether rows or
//! tables are the same, use `fingerprint_rows` and `add_batch`.
//!
//! Every value here is frozen, so machines can shuffle on it. `docs/spec/cells.md` and
//! `docs/spec/rows.md` define them. One known number and its hash reveal a word of the key, so do
//! not show hashes to someone who may then choose values.
//!
//! An array that was built unchecked and breaks Arrow's rules may get an error, a panic or any
//! hash, but nothing outside its buffers is read.
//!
//! ```
//! use std::num::NonZeroU32;
//! use std::sync::Arc;
//!
//! use arrow_array::{ArrayRef, Float64Array, Int32Array, StringArray, StringViewArray};
//! use widehash::{Key, arrow};
//!
//! let left: [ArrayRef; 2] = [
//!     Arc::new(Int32Array::from(vec![Some(7), None])),
//!     Arc::new(StringArray::from(vec!["Lima", "Oslo"])),
//! ];
//! let right: [ArrayRef; 2] = [
//!     Arc::new(Float64Array::from(vec![Some(7.0), None])),
//!     Arc::new(StringViewArray::from(vec!["Lima", "Oslo"])),
//! ];
//!
//! let (key, count) = (Key::from_seed(1), NonZeroU32::new(16).unwrap());
//! let (mut here, mut there) = ([0; 2], [0; 2]);
//! arrow::bucket_rows(&key, &left, count, &mut here)?;
//! arrow::bucket_rows(&key, &right, count, &mut there)?;
//! assert_eq!(here, there);
//! # Ok::<(), arrow::Error>(())
//! ```

mod aligned;
mod bits;
mod cells;
mod decimal;
mod encode;
mod fault;
mod finalise;
mod fingerprint;
mod form;
mod gather;
mod layout;
mod majors;
mod marks;
mod memo;
mod nulls;
#[cfg(feature = "rayon")]
mod parallel;
mod partition;
mod rows;
mod table;
mod words;

#[cfg(feature = "arrow-60")]
#[doc(inline)]
pub use self::majors::v60::*;
pub use self::majors::*;
pub use self::partition::partition_of;
pub use crate::cell::leaf::NULL_HASH;
