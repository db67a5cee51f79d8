//! Hashes the rows of [arrow-rs](https://docs.rs/arrow-array/60) 60 arrays, and sorts them into
//! buckets.
//!
//! Every type is accepted, nested up to 128 levels. A hash depends only on the key and on each
//! cell's value, and not on how that is stored: 7 as an `Int32`, a `Float64` or a decimal hashes
//! alike, as does an instant in any unit or zone, or a string in any layout or dictionary.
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

mod cells;
mod error;
mod finalise;
mod form;
mod gather;
mod layout;
mod memo;
mod nulls;
mod rows;
mod words;

use alloc::vec::Vec;
use core::num::NonZeroU32;

use arrow_array::{Array, ArrayRef};

use self::cells::{Fill, TILE};
pub use self::error::Error;
pub use crate::cell::leaf::NULL_HASH;
use crate::key::Key;

/// Sets `out[i]` to the hash of value `i`: for a string its [`hash64`](Key::hash64), and for a null
/// [`NULL_HASH`].
///
/// # Errors
///
/// If the array's type nests too deep, its strings' offsets are invalid, or `out` has another
/// length. After an error `out` is unchanged.
///
/// ```
/// use widehash::{Key, arrow};
///
/// let key = Key::from_seed(1);
/// let array = arrow_array::StringArray::from(vec![Some("Lima"), None]);
/// let mut out = [0; 2];
/// arrow::hash_array(&key, &array, &mut out)?;
/// assert_eq!(out, [key.hash64(b"Lima"), arrow::NULL_HASH]);
/// # Ok::<(), arrow::Error>(())
/// ```
pub fn hash_array(key: &Key, array: &dyn Array, out: &mut [u64]) -> Result<(), Error> {
    hash_into(key, &[array], out)
}

/// Sets `out[i]` to one hash of row `i` of all the columns, in their order.
///
/// For one column this is [`hash_array`]. For more it is the high half of the
/// [`hash128`](Key::hash128) of the cells' hashes. Under a random key, two different rows
/// collide with chance under 2^-58.
///
/// # Errors
///
/// If there are no columns, or as for [`hash_array`]. After an error `out` is unchanged.
///
/// ```
/// use std::sync::Arc;
///
/// use arrow_array::{ArrayRef, StringArray};
///
/// let from: ArrayRef = Arc::new(StringArray::from(vec!["Lima", "Oslo"]));
/// let to: ArrayRef = Arc::new(StringArray::from(vec!["Oslo", "Lima"]));
/// let mut out = [0; 2];
/// widehash::arrow::hash_rows(&widehash::Key::from_seed(1), &[from, to], &mut out)?;
/// assert_ne!(out[0], out[1]);
/// # Ok::<(), widehash::arrow::Error>(())
/// ```
pub fn hash_rows(key: &Key, columns: &[ArrayRef], out: &mut [u64]) -> Result<(), Error> {
    hash_into(key, &borrowed(columns), out)
}

/// Sets `out[i]` to the bucket, below `count`, of row `i`: [`Key::bucket_of`] its hash from
/// [`hash_rows`].
///
/// Under a random key, two different rows share a bucket with chance at most
/// 1 / `count` + 2^-32 + 2^-58.
///
/// # Errors
///
/// As for [`hash_rows`]. After an error `out` is unchanged.
///
/// ```
/// # use std::{num::NonZeroU32, sync::Arc};
/// let cities = Arc::new(arrow_array::StringArray::from(vec!["Lima", "Oslo"]));
/// let (key, count) = (widehash::Key::from_seed(1), NonZeroU32::new(4).unwrap());
/// let mut out = [0; 2];
/// widehash::arrow::bucket_rows(&key, &[cities], count, &mut out)?;
/// assert_eq!(out, [key.bucket(b"Lima", count), key.bucket(b"Oslo", count)]);
/// # Ok::<(), widehash::arrow::Error>(())
/// ```
pub fn bucket_rows(
    key: &Key,
    columns: &[ArrayRef],
    count: NonZeroU32,
    out: &mut [u32],
) -> Result<(), Error> {
    assign(key, columns, out, |hash| key.bucket_of(hash, count))
}

/// Sets `out[i]` to the partition, below `count`, of row `i`: [`partition_of`] its hash from
/// [`hash_rows`].
///
/// For new data prefer [`bucket_rows`], which has a bound, and whose parts can be split again.
///
/// # Errors
///
/// As for [`hash_rows`]. After an error `out` is unchanged.
///
/// ```
/// # use std::{num::NonZeroU32, sync::Arc};
/// let cities = Arc::new(arrow_array::StringArray::from(vec!["Lima", "Oslo", "Lima"]));
/// let (key, count) = (widehash::Key::from_seed(1), NonZeroU32::new(4).unwrap());
/// let mut out = [0; 3];
/// widehash::arrow::partition_rows(&key, &[cities], count, &mut out)?;
/// assert!(out[0] == out[2] && out[1] < 4);
/// # Ok::<(), widehash::arrow::Error>(())
/// ```
pub fn partition_rows(
    key: &Key,
    columns: &[ArrayRef],
    count: NonZeroU32,
    out: &mut [u32],
) -> Result<(), Error> {
    assign(key, columns, out, |hash| partition_of(hash, count))
}

/// The partition, below `count`, of a row with this hash.
///
/// It goes by the bits just under the top eight. Hash tables use the lowest bits and the top seven,
/// so a table within one partition can use the same hashes. No bound is proved for it, and the rows
/// of one partition, split again, land in few: for new data prefer [`Key::bucket_of`].
///
/// ```
/// let count = std::num::NonZeroU32::new(256).unwrap();
/// assert_eq!(widehash::arrow::partition_of(0x1122_3344_5566_7788, count), 0x22);
/// ```
#[inline]
#[must_use]
pub const fn partition_of(hash: u64, count: NonZeroU32) -> u32 {
    (((hash << 8) as u128 * count.get() as u128) >> 64) as u32
}

fn borrowed(columns: &[ArrayRef]) -> Vec<&dyn Array> {
    columns.iter().map(AsRef::as_ref).collect()
}

fn hash_into(key: &Key, columns: &[&dyn Array], out: &mut [u64]) -> Result<(), Error> {
    with_row_hashes(key, columns, out.len(), &mut |mut fill| {
        for (first, tile) in (0..).step_by(TILE).zip(out.chunks_mut(TILE)) {
            fill(first, tile);
        }
    })
}

/// Sets each row's place in `out` to the `part_of` its hash.
fn assign(
    key: &Key,
    columns: &[ArrayRef],
    out: &mut [u32],
    part_of: impl Fn(u64) -> u32,
) -> Result<(), Error> {
    with_row_hashes(key, &borrowed(columns), out.len(), &mut |mut fill| {
        let mut hashes = [0; TILE];
        for (first, parts) in (0..).step_by(TILE).zip(out.chunks_mut(TILE)) {
            fill(first, &mut hashes[..parts.len()]);
            words::assign(&hashes, parts, &part_of);
        }
    })
}

/// Checks every column, and only then hands `write` the rows' hashes.
fn with_row_hashes(
    key: &Key,
    columns: &[&dyn Array],
    out_len: usize,
    write: &mut dyn FnMut(Fill<'_>),
) -> Result<(), Error> {
    let cells = columns.iter().enumerate().map(|(column, &array)| match array.len() {
        rows if rows == out_len => layout::cells_of(column, array),
        rows => Err(Error::OutputLength { column, rows, out_len }),
    });
    let cells = cells.collect::<Result<Vec<_>, _>>()?;
    let fills = cells.iter().enumerate().map(|(column, cells)| {
        cells.prepare(key, 0..out_len).map_err(|cause| Error::InvalidOffsets { column, cause })
    });
    let mut fills = fills.collect::<Result<Vec<_>, _>>()?;
    write(match fills.len() {
        0 | 1 => fills.pop().ok_or(Error::NoColumns)?,
        _ => rows::combine(key, fills, out_len),
    });
    Ok(())
}
