//! Checks the contents of foreign arrays, which arrow-rs imports on trust.
//!
//! Its `validate_full` will not do: it refuses what lies under a null view, which is free to be
//! anything, and it takes longer than the hashing.

use arrow_buffer::{ArrowNativeType, NullBuffer};
use arrow_data::{ArrayData, ByteView, MAX_INLINE_VIEW_LEN};
use arrow_schema::DataType;

/// Checks that every offset and index, unless it is null, points within the array. See [`views`].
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
        BinaryView => {}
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

/// Finds a view that points outside its buffers.
///
/// The crate follows each view with a bounds check, and a pass beforehand would add a third to the
/// time. So this runs only after such a check has failed, to say where.
pub fn views(data: &ArrayData) -> Result<(), String> {
    if *data.data_type() != DataType::BinaryView {
        return data.child_data().iter().try_for_each(views);
    }
    let strays = |view: ByteView| {
        let size = data.buffers()[1..].get(view.buffer_index as usize).map_or(0, |b| b.len());
        let end = u64::from(view.offset) + u64::from(view.length);
        view.length > MAX_INLINE_VIEW_LEN && end > size as u64
    };
    let views = data.buffer::<u128>(0);
    match (0..data.len()).find(|&row| data.is_valid(row) && strays(views[row].into())) {
        Some(row) => Err(format!("the view of row {row} points outside its buffers")),
        None => Ok(()),
    }
}
