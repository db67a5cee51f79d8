//! Hashes and partitions the rows of [arrow-rs](https://docs.rs/arrow-array/60) 60 arrays.
//!
//! The supported types are `Utf8`, `LargeUtf8`, `Utf8View`, `Binary`, `LargeBinary`, `BinaryView`,
//! `FixedSizeBinary`, and dictionaries of those. A hash depends only on the key and on the bytes of
//! each value: not on the type, the slicing, the dictionary, or what lies under a null.
//!
//! Every value here is frozen, so machines can shuffle on it. `docs/spec-arrow.md` defines them.
//!
//! ```
//! use std::num::NonZeroU32;
//! use std::sync::Arc;
//!
//! use arrow_array::{ArrayRef, StringArray, StringViewArray};
//! use widehash::{Key, arrow};
//!
//! let cities = vec![Some("Lima"), None, Some("Oslo")];
//! let plain: ArrayRef = Arc::new(StringArray::from(cities.clone()));
//! let views: ArrayRef = Arc::new(StringViewArray::from(cities));
//!
//! let (key, count) = (Key::from_seed(1), NonZeroU32::new(16).unwrap());
//! let (mut here, mut there) = ([0; 3], [0; 3]);
//! arrow::partition_rows(&key, &[plain], count, &mut here)?;
//! arrow::partition_rows(&key, &[views], count, &mut there)?;
//! assert_eq!(here, there);
//! # Ok::<(), arrow::Error>(())
//! ```

mod cells;
mod error;

use alloc::vec;
use core::num::NonZeroU32;

use arrow_array::{Array, ArrayRef};

use crate::base::layout::WORD;
use crate::key::Key;
use cells::Cells;
pub use cells::NULL_HASH;
pub use error::Error;

/// Sets `out[i]` to the [`hash64`](Key::hash64) of value `i`, or to [`NULL_HASH`] if it is null.
///
/// # Errors
///
/// If the array's type is not [supported](self), its offsets are invalid, or `out` has another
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
    hash_column(key, 0, array, out)
}

/// Sets `out[i]` to one hash of row `i` of all the columns, in their order.
///
/// For one column this is [`hash_array`]. For more it is the high half of the
/// [`hash128`](Key::hash128) of the cells' hashes. Under a random key, two different rows of the
/// same number of columns collide with chance under 2^-58.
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
    match columns {
        [] => return Err(Error::NoColumns),
        [only] => return hash_array(key, only, out),
        _ => {}
    }
    let width = columns.len();
    let (mut hashes, mut rows) = (vec![0; out.len()], vec![[0; WORD]; out.len() * width]);
    for (column, array) in columns.iter().enumerate() {
        hash_column(key, column, array, &mut hashes)?;
        for (row, hash) in rows.chunks_exact_mut(width).zip(&hashes) {
            row[column] = hash.to_le_bytes();
        }
    }
    // The cells' hashes depend on the low subkey, so only the high one keeps a bound on them.
    let [low, high] = key.subkeys.clone();
    cells::hash_fixed(&Key { subkeys: [high, low] }, rows.as_flattened(), width * WORD, out);
    Ok(())
}

/// Sets `out[i]` to the partition, below `count`, of row `i`: [`partition_of`] its hash from
/// [`hash_rows`].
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
    let mut hashes = vec![0; out.len()];
    hash_rows(key, columns, &mut hashes)?;
    for (partition, hash) in out.iter_mut().zip(hashes) {
        *partition = partition_of(hash, count);
    }
    Ok(())
}

/// The partition, below `count`, of a row with this hash.
///
/// It goes by the bits just under the top eight. Hash tables use the lowest bits and the top seven,
/// so a table within one partition can use the same hashes.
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

/// [`hash_array`], with the number that errors give the column.
fn hash_column(key: &Key, column: usize, array: &dyn Array, out: &mut [u64]) -> Result<(), Error> {
    let cells = Cells::of(array)
        .ok_or_else(|| Error::UnsupportedType { column, data_type: array.data_type().clone() })?;
    if array.len() != out.len() {
        return Err(Error::OutputLength { column, rows: array.len(), out_len: out.len() });
    }
    cells.hash(key, out).map_err(|cause| Error::InvalidOffsets { column, cause })
}
