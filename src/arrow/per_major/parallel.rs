//! The public functions that use all cores.

use core::num::NonZeroU32;

use super::arrow_array::{Array, ArrayRef, RecordBatch};
use super::error::Error;
use super::fingerprint::{check_length, check_names};
use super::read;
use crate::arrow::parallel;
use crate::arrow::table::Parts;
use crate::fingerprint::table::TableFingerprint;
use crate::key::Key;

/// Equals [`hash_array`](super::hash_array), computed as [`par_hash_rows`] is.
///
/// # Errors
///
/// As for `hash_array`. After an error `out` is unchanged.
pub fn par_hash_array(key: &Key, array: &dyn Array, out: &mut [u64]) -> Result<(), Error> {
    Ok(parallel::hash(key, &[read::column(0, array, out.len())?], out)?)
}

/// Equals [`hash_rows`](super::hash_rows), computed on all cores.
///
/// It takes a thread for about each 260,000 cells or 4 MiB of strings. As with
/// [`Key::par_hash64`], those are the pool's if it is called on a thread of a rayon pool, and
/// otherwise its own. So it works after `fork`, and where no thread can start.
///
/// # Errors
///
/// As for `hash_rows`. After an error `out` is unchanged.
///
#[doc = example!()]
/// let ids = arrow_array::Int64Array::from_iter_values(0..600_000);
/// let columns: [arrow_array::ArrayRef; 1] = [std::sync::Arc::new(ids)];
/// let (key, mut out) = (widehash::Key::from_seed(1), vec![0; 600_000]);
/// arrow::par_hash_rows(&key, &columns, &mut out)?;
///
/// let mut last = [0];
/// arrow::hash_rows(&key, &[columns[0].slice(599_999, 1)], &mut last)?;
/// assert!(out.ends_with(&last));
/// # Ok::<(), arrow::Error>(())
/// ```
pub fn par_hash_rows(key: &Key, columns: &[ArrayRef], out: &mut [u64]) -> Result<(), Error> {
    Ok(parallel::hash(key, &read::columns(columns, out.len())?, out)?)
}

/// Equals [`bucket_rows`](super::bucket_rows), computed as [`par_hash_rows`] is.
///
/// # Errors
///
/// As for `bucket_rows`. After an error `out` is unchanged.
pub fn par_bucket_rows(
    key: &Key,
    columns: &[ArrayRef],
    count: NonZeroU32,
    out: &mut [u32],
) -> Result<(), Error> {
    Ok(parallel::assign(key, &read::columns(columns, out.len())?, Parts::Buckets(count), out)?)
}

/// Equals [`fingerprint_rows`](super::fingerprint_rows), on all cores. It finds its threads as
/// [`par_hash_rows`] does, one for about each 33,000 cells.
///
/// # Errors
///
/// As for `fingerprint_rows`. After an error `out` is unchanged.
pub fn par_fingerprint_rows(key: &Key, batch: &RecordBatch, out: &mut [u128]) -> Result<(), Error> {
    check_length(batch, out.len())?;
    parallel::fingerprint_rows(key, &read::rows(batch)?, out);
    Ok(())
}

/// Equals [`add_batch`](super::add_batch), computed as [`par_fingerprint_rows`] is.
///
/// # Errors
///
/// As for `add_batch`. After an error `table` is unchanged.
pub fn par_add_batch(table: &mut TableFingerprint, batch: &RecordBatch) -> Result<(), Error> {
    check_names(table, batch)?;
    parallel::add_to(table, &read::rows(batch)?, batch.num_rows());
    Ok(())
}
