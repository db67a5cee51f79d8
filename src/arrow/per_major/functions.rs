//! The public functions.

use core::num::NonZeroU32;

use super::arrow_array::{Array, ArrayRef};
use super::error::Error;
use super::read;
use crate::arrow::table::{self, Parts};
use crate::key::Key;

/// Sets `out[i]` to the hash of value `i`: for a string its [`hash64`](Key::hash64), and for a null
/// [`NULL_HASH`](super::NULL_HASH).
///
/// # Errors
///
/// If the array's type nests too deep, its strings' offsets are invalid, or `out` has another
/// length. After an error `out` is unchanged.
///
#[doc = example!()]
/// let key = widehash::Key::from_seed(1);
/// let array = arrow_array::StringArray::from(vec![Some("Lima"), None]);
/// let mut out = [0; 2];
/// arrow::hash_array(&key, &array, &mut out)?;
/// assert_eq!(out, [key.hash64(b"Lima"), arrow::NULL_HASH]);
/// # Ok::<(), arrow::Error>(())
/// ```
pub fn hash_array(key: &Key, array: &dyn Array, out: &mut [u64]) -> Result<(), Error> {
    Ok(table::hash(key, &[read::column(0, array, out.len())?], out)?)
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
#[doc = example!()]
/// use std::sync::Arc;
///
/// use arrow_array::{ArrayRef, StringArray};
///
/// let from: ArrayRef = Arc::new(StringArray::from(vec!["Lima", "Oslo"]));
/// let to: ArrayRef = Arc::new(StringArray::from(vec!["Oslo", "Lima"]));
/// let mut out = [0; 2];
/// arrow::hash_rows(&widehash::Key::from_seed(1), &[from, to], &mut out)?;
/// assert_ne!(out[0], out[1]);
/// # Ok::<(), arrow::Error>(())
/// ```
pub fn hash_rows(key: &Key, columns: &[ArrayRef], out: &mut [u64]) -> Result<(), Error> {
    Ok(table::hash(key, &read::columns(columns, out.len())?, out)?)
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
#[doc = example!()]
/// # use std::{num::NonZeroU32, sync::Arc};
/// let cities = Arc::new(arrow_array::StringArray::from(vec!["Lima", "Oslo"]));
/// let (key, count) = (widehash::Key::from_seed(1), NonZeroU32::new(4).unwrap());
/// let mut out = [0; 2];
/// arrow::bucket_rows(&key, &[cities], count, &mut out)?;
/// assert_eq!(out, [key.bucket(b"Lima", count), key.bucket(b"Oslo", count)]);
/// # Ok::<(), arrow::Error>(())
/// ```
pub fn bucket_rows(
    key: &Key,
    columns: &[ArrayRef],
    count: NonZeroU32,
    out: &mut [u32],
) -> Result<(), Error> {
    Ok(table::assign(key, &read::columns(columns, out.len())?, Parts::Buckets(count), out)?)
}

/// Sets `out[i]` to the partition, below `count`, of row `i`:
/// [`partition_of`](super::partition_of) its hash from [`hash_rows`].
///
/// For new data prefer [`bucket_rows`], which has a bound, and whose parts can be split again.
///
/// # Errors
///
/// As for [`hash_rows`]. After an error `out` is unchanged.
///
#[doc = example!()]
/// # use std::{num::NonZeroU32, sync::Arc};
/// let cities = Arc::new(arrow_array::StringArray::from(vec!["Lima", "Oslo", "Lima"]));
/// let (key, count) = (widehash::Key::from_seed(1), NonZeroU32::new(4).unwrap());
/// let mut out = [0; 3];
/// arrow::partition_rows(&key, &[cities], count, &mut out)?;
/// assert!(out[0] == out[2] && out[1] < 4);
/// # Ok::<(), arrow::Error>(())
/// ```
pub fn partition_rows(
    key: &Key,
    columns: &[ArrayRef],
    count: NonZeroU32,
    out: &mut [u32],
) -> Result<(), Error> {
    Ok(table::assign(key, &read::columns(columns, out.len())?, Parts::Partitions(count), out)?)
}
