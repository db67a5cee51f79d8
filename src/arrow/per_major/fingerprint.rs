//! The fingerprints of a record batch's rows, and of a table of batches.

use alloc::vec::Vec;

use super::arrow_array::{Array, RecordBatch};
use super::arrow_schema::Field;
use super::error::Error;
use super::read;
use crate::arrow::fingerprint;
use crate::fingerprint::table::{TableFingerprint, header_of};
use crate::key::Key;

/// Sets `out[i]` to the fingerprint of row `i`: that of the list of its cells, in any language.
///
/// The names of a struct's fields count, and those of the columns do not. Under a random key, two
/// different rows collide with chance at most 2^-120.
///
/// # Errors
///
/// If a column's type nests too deep or has a struct with two fields of one name, or `out` has
/// another length. After an error `out` is unchanged.
///
#[doc = example!()]
/// use std::sync::Arc;
///
/// use arrow_array::{ArrayRef, RecordBatch, StringArray};
///
/// let cities: ArrayRef = Arc::new(StringArray::from(vec!["Lima", "Oslo", "Lima"]));
/// let batch = RecordBatch::try_from_iter([("city", cities)])?;
/// let mut out = [0; 3];
/// arrow::fingerprint_rows(&widehash::Key::from_seed(1), &batch, &mut out)?;
/// assert!(out[0] == out[2] && out[0] != out[1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn fingerprint_rows(key: &Key, batch: &RecordBatch, out: &mut [u128]) -> Result<(), Error> {
    check_length(batch, out.len())?;
    fingerprint::rows(key, &read::rows(batch)?, 0, out);
    Ok(())
}

/// Adds the rows of a batch to a table's fingerprint, in a fixed amount of memory.
///
/// For more cores, use the `rayon` feature's `par_add_batch`, or give each a clone of the empty state
/// and a slice, and [`merge`](TableFingerprint::merge) them.
///
/// # Errors
///
/// If the batch's columns do not have the table's names, or as for [`fingerprint_rows`]. After an
/// error `table` is unchanged.
///
#[doc = example!()]
/// use std::sync::Arc;
///
/// use arrow_array::{ArrayRef, RecordBatch, StringArray};
/// use widehash::{Key, TableFingerprint};
///
/// let cities: ArrayRef = Arc::new(StringArray::from(vec!["Lima", "Oslo", "Rome"]));
/// let batch = RecordBatch::try_from_iter([("city", cities)])?;
///
/// let mut whole = TableFingerprint::unordered(&Key::from_seed(1), ["city"]);
/// let mut in_parts = whole.clone();
/// arrow::add_batch(&mut whole, &batch)?;
/// arrow::add_batch(&mut in_parts, &batch.slice(2, 1))?;
/// arrow::add_batch(&mut in_parts, &batch.slice(0, 2))?;
/// assert_eq!(whole.finish(), in_parts.finish());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn add_batch(table: &mut TableFingerprint, batch: &RecordBatch) -> Result<(), Error> {
    check_names(table, batch)?;
    add_rows_of(table, batch)
}

/// For the Python package, whose labels need not be names.
#[doc(hidden)]
pub fn add_rows_of(table: &mut TableFingerprint, batch: &RecordBatch) -> Result<(), Error> {
    fingerprint::add_to(table, &read::rows(batch)?, 0..batch.num_rows());
    Ok(())
}

/// For the Python package: appends the encoding of each row.
#[doc(hidden)]
pub fn encode_rows(batch: &RecordBatch, out: &mut Vec<u8>) -> Result<(), Error> {
    fingerprint::encode(&fingerprint::as_cells(read::rows(batch)?, batch.num_rows()), out);
    Ok(())
}

/// For the Python package: appends the encoding of each cell.
#[doc(hidden)]
pub fn encode_cells(field: &Field, array: &dyn Array, out: &mut Vec<u8>) -> Result<(), Error> {
    fingerprint::encode(&read::values(0, field, array)?, out);
    Ok(())
}

pub(super) fn check_length(batch: &RecordBatch, out_len: usize) -> Result<(), Error> {
    match batch.num_rows() {
        rows if rows == out_len => Ok(()),
        rows => Err(Error::OutputLength { column: 0, rows, out_len }),
    }
}

pub(super) fn check_names(table: &TableFingerprint, batch: &RecordBatch) -> Result<(), Error> {
    let names = batch.schema_ref().fields().iter().map(|field| field.name());
    if header_of(&table.key, names.clone()) != table.header {
        return Err(Error::OtherNames { names: names.cloned().collect() });
    }
    Ok(())
}
