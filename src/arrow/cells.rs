//! The cells of one array, in each layout that Arrow has for bytes.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use arrow_array::cast::AsArray;
use arrow_array::types::{ByteArrayType, ByteViewType};
use arrow_array::{
    AnyDictionaryArray, Array, FixedSizeBinaryArray, GenericByteArray, GenericByteViewArray,
};
use arrow_schema::DataType;

use crate::column::Offset;
use crate::column::error::ColumnError;
use crate::key::Key;

/// The hash of a null, under every key.
pub const NULL_HASH: u64 = 0x9e37_79b9_7f4a_7c15;

/// How many rows have their offsets or slices written out at a time.
const CHUNK_ROWS: usize = 1024;

/// An array of a supported type.
pub(super) struct Cells<'a> {
    array: &'a dyn Array,
    layout: Box<dyn Layout + 'a>,
}

impl<'a> Cells<'a> {
    pub(super) fn of(array: &'a dyn Array) -> Option<Self> {
        let layout: Box<dyn Layout> = match array.data_type() {
            DataType::Utf8 => Box::new(array.as_string_opt::<i32>()?),
            DataType::LargeUtf8 => Box::new(array.as_string_opt::<i64>()?),
            DataType::Binary => Box::new(array.as_binary_opt::<i32>()?),
            DataType::LargeBinary => Box::new(array.as_binary_opt::<i64>()?),
            DataType::Utf8View => Box::new(array.as_string_view_opt()?),
            DataType::BinaryView => Box::new(array.as_binary_view_opt()?),
            DataType::FixedSizeBinary(_) => Box::new(array.as_fixed_size_binary_opt()?),
            _ => Box::new(Dictionary::of(array.as_any_dictionary_opt()?)?),
        };
        Some(Self { array, layout })
    }

    /// `out` has a place for each cell, and after an error is unchanged.
    pub(super) fn hash(&self, key: &Key, out: &mut [u64]) -> Result<(), ColumnError> {
        if self.array.null_count() < out.len() {
            self.layout.hash(key, out)?;
        }
        if let Some(nulls) = self.array.nulls().filter(|nulls| nulls.null_count() > 0) {
            // Bit by bit: arrow-rs's word-wide bitmap operations are wrong on big-endian CPUs.
            for (hash, valid) in out.iter_mut().zip(nulls) {
                *hash = if valid { *hash } else { NULL_HASH };
            }
        }
        Ok(())
    }

    fn hash_one(&self, key: &Key, row: usize) -> u64 {
        if self.array.is_null(row) { NULL_HASH } else { self.layout.hash_one(key, row) }
    }
}

/// How an array holds its bytes. Its own nulls are left to [`Cells`].
trait Layout {
    /// Some cell is not null. One that is may get any hash.
    fn hash(&self, key: &Key, out: &mut [u64]) -> Result<(), ColumnError>;

    /// The cell is not null.
    fn hash_one(&self, key: &Key, row: usize) -> u64;
}

impl<T: ByteArrayType<Offset: Offset>> Layout for &GenericByteArray<T> {
    fn hash(&self, key: &Key, out: &mut [u64]) -> Result<(), ColumnError> {
        key.hash_column(self.value_data(), self.value_offsets(), out)
    }

    fn hash_one(&self, key: &Key, row: usize) -> u64 {
        key.hash64(self.value(row).as_ref())
    }
}

impl<T: ByteViewType> Layout for &GenericByteViewArray<T> {
    fn hash(&self, key: &Key, out: &mut [u64]) -> Result<(), ColumnError> {
        if cfg!(target_endian = "big") {
            out.iter_mut().enumerate().for_each(|(row, hash)| *hash = self.hash_one(key, row));
            return Ok(());
        }
        let (mut rows, mut chunk) = (self.bytes_iter(), Vec::new());
        for out in out.chunks_mut(CHUNK_ROWS) {
            chunk.clear();
            chunk.extend(rows.by_ref().take(out.len()));
            key.hash_batch(&chunk, out)?;
        }
        Ok(())
    }

    fn hash_one(&self, key: &Key, row: usize) -> u64 {
        // On big-endian CPUs, arrow-rs reads an inline value in another byte order than it wrote it.
        let view = self.views()[row];
        match view.to_le_bytes()[4..].get(..view as u32 as usize) {
            Some(inline) => key.hash64(inline),
            None => key.hash64(self.value(row).as_ref()),
        }
    }
}

impl Layout for &FixedSizeBinaryArray {
    fn hash(&self, key: &Key, out: &mut [u64]) -> Result<(), ColumnError> {
        hash_fixed(key, self.value_data(), self.value_size(), out);
        Ok(())
    }

    fn hash_one(&self, key: &Key, row: usize) -> u64 {
        key.hash64(self.value(row))
    }
}

/// `bytes` holds a row of `width` bytes for each place in `out`.
pub(super) fn hash_fixed(key: &Key, bytes: &[u8], width: usize, out: &mut [u64]) {
    let offsets: Vec<i64> =
        (0..=out.len().min(CHUNK_ROWS)).map(|row| (row * width) as i64).collect();
    for (chunk, out) in out.chunks_mut(CHUNK_ROWS).enumerate() {
        key.hash_column(&bytes[chunk * CHUNK_ROWS * width..], &offsets[..=out.len()], out)
            .expect("the rows lie within the bytes");
    }
}

struct Dictionary<'a> {
    /// For each row, the index of its entry. That of a null row is in range, if any is.
    indices: Vec<usize>,
    entries: Cells<'a>,
}

impl<'a> Dictionary<'a> {
    fn of(array: &'a dyn AnyDictionaryArray) -> Option<Self> {
        let entries = Cells::of(array.values())?;
        // With no entries every row is null, and `normalized_keys` would panic.
        let indices = if entries.array.is_empty() { Vec::new() } else { array.normalized_keys() };
        Some(Self { indices, entries })
    }
}

impl Layout for Dictionary<'_> {
    fn hash(&self, key: &Key, out: &mut [u64]) -> Result<(), ColumnError> {
        let entry_count = self.entries.array.len();
        // A slice keeps its whole dictionary, which may be far longer than it is.
        if entry_count / 2 > out.len() {
            for (row, hash) in out.iter_mut().enumerate() {
                *hash = self.hash_one(key, row);
            }
        } else {
            let mut hashes = vec![0; entry_count];
            self.entries.hash(key, &mut hashes)?;
            for (hash, &index) in out.iter_mut().zip(&self.indices) {
                *hash = hashes[index];
            }
        }
        Ok(())
    }

    fn hash_one(&self, key: &Key, row: usize) -> u64 {
        self.entries.hash_one(key, self.indices[row])
    }
}
