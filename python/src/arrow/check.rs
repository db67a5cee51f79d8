//! Checks the contents of foreign arrays, which arrow-rs imports on trust.
//!
//! Its `validate_full` will not do: it refuses what lies under a null view, which is free to be
//! anything, and it takes longer than the hashing.

use arrow_buffer::{ArrowNativeType, NullBuffer};
use arrow_data::ArrayData;
use arrow_schema::DataType;

use super::views;

/// Checks that every offset, view and index, unless it is null, points within the array.
pub fn contents(data: &ArrayData) -> Result<(), String> {
    // This covers the sizes of all buffers and children, and the first and last offsets.
    data.validate().map_err(|error| error.to_string())?;
    values(data)
}

fn values(data: &ArrayData) -> Result<(), String> {
    use DataType::*;
    if data
        .nulls()
        .is_some_and(|n| n.null_count() != NullBuffer::new(n.inner().clone()).null_count())
    {
        return Err("its count of nulls is wrong".into());
    }
    match data.data_type() {
        Binary | List(_) | Map(..) => offsets::<i32>(data)?,
        LargeBinary | LargeList(_) => offsets::<i64>(data)?,
        BinaryView => views::check(data)?,
        _ => data.validate_values().map_err(|error| error.to_string())?,
    }
    data.child_data().iter().try_for_each(values)
}

fn offsets<T: ArrowNativeType>(data: &ArrayData) -> Result<(), String> {
    if data.is_empty() {
        return Ok(());
    }
    let offsets = &data.buffer::<T>(0)[..=data.len()];
    // With no early exit, the loop is vectorised.
    let decreases = offsets.iter().zip(&offsets[1..]).fold(false, |any, (a, b)| any | (a > b));
    if decreases { Err("its offsets decrease".into()) } else { Ok(()) }
}
