//! Checks that offsets and indices point within what they name.
//!
//! arrow-rs's `validate_full` will not do: it refuses what lies under a null view, which is free
//! to be anything, and it takes longer than the hashing. No loop here exits early, so that each is
//! vectorised.

use std::ops::Range;

use arrow_buffer::{ArrowNativeType, Buffer, NullBuffer};
use arrow_data::{ArrayData, ByteView, MAX_INLINE_VIEW_LEN};
use arrow_schema::{DataType, UnionFields};

use super::error::Flaw;

/// All that the offsets span. There is at least one.
pub fn offsets<O: ArrowNativeType>(offsets: &[O]) -> Result<Range<usize>, Flaw> {
    if offsets.iter().zip(&offsets[1..]).fold(false, |any, (a, b)| any | (a > b)) {
        return Err("its offsets decrease");
    }
    let place = |offset: O| offset.to_usize().ok_or("an offset is negative");
    Ok(place(offsets[0])?..place(offsets[offsets.len() - 1])?)
}

/// Passes any array but one of strings with offsets.
pub fn string_offsets(data: &ArrayData) -> Result<(), Flaw> {
    let span = match data.data_type() {
        _ if data.is_empty() => return Ok(()),
        DataType::Binary => offsets(&data.buffer::<i32>(0)[..=data.len()])?,
        DataType::LargeBinary => offsets(&data.buffer::<i64>(0)[..=data.len()])?,
        _ => return Ok(()),
    };
    require(span.end <= data.buffers()[1].len(), "its offsets decrease")
}

pub fn ranges<O: ArrowNativeType>(starts: &[O], sizes: &[O], items: usize) -> Result<(), Flaw> {
    let end = |(start, size): (&O, &O)| start.as_usize().saturating_add(size.as_usize());
    let is_inside = starts.iter().zip(sizes).fold(true, |all, range| all & (end(range) <= items));
    require(is_inside, "a list lies outside its items")
}

pub fn union(
    fields: &UnionFields,
    children: &[ArrayData],
    ids: &[i8],
    offsets: impl Iterator<Item = usize>,
) -> Result<(), Flaw> {
    let mut lengths = [0; 256];
    for ((id, _), child) in fields.iter().zip(children) {
        lengths[usize::from(id as u8)] = child.len();
    }
    let rows = ids.iter().zip(offsets);
    let is_inside = rows.fold(true, |all, (&id, row)| all & (row < lengths[usize::from(id as u8)]));
    require(is_inside, "a union's row names a value that it does not have")
}

pub fn indices(
    indices: &Buffer,
    of: &DataType,
    nulls: Option<&NullBuffer>,
    entries: usize,
) -> Result<(), Flaw> {
    fn are_below<I: ArrowNativeType>(
        indices: &[I],
        nulls: Option<&NullBuffer>,
        entries: usize,
    ) -> bool {
        let (zero, end) = (I::default(), I::from_usize(entries));
        let is_inside = |index: I| (index >= zero) & end.is_none_or(|end| index < end);
        // A null's index may be anything, but seldom is.
        indices.iter().fold(true, |all, &index| all & is_inside(index))
            || nulls.is_some_and(|nulls| nulls.valid_indices().all(|row| is_inside(indices[row])))
    }
    let is_inside = match of {
        DataType::Int8 => are_below::<i8>(indices.typed_data(), nulls, entries),
        DataType::Int16 => are_below::<i16>(indices.typed_data(), nulls, entries),
        DataType::Int32 => are_below::<i32>(indices.typed_data(), nulls, entries),
        DataType::UInt8 => are_below::<u8>(indices.typed_data(), nulls, entries),
        DataType::UInt16 => are_below::<u16>(indices.typed_data(), nulls, entries),
        DataType::UInt32 => are_below::<u32>(indices.typed_data(), nulls, entries),
        _ => are_below::<u64>(indices.typed_data(), nulls, entries),
    };
    require(is_inside, "an index lies outside its dictionary")
}

/// The runs that hold these places, of which there is at least one.
pub fn runs<E: ArrowNativeType>(ends: &[E], places: &Range<usize>) -> Result<Range<usize>, Flaw> {
    let end_of = |end: &E| end.to_usize().unwrap_or(0);
    let run_of = |place| ends.partition_point(|end| end_of(end) <= place);
    let (first, last) = (run_of(places.start), run_of(places.end - 1));
    require(last < ends.len(), "its runs end before it does")?;
    // The neighbours too, since a search among ends that are out of order may stop anywhere.
    let near = &ends[first.min(last).saturating_sub(1)..ends.len().min(last + 2)];
    let is_rising = near.iter().zip(&near[1..]).fold(first <= last, |all, (a, b)| all & (a < b));
    require(is_rising && end_of(&near[0]) > 0, "its runs' ends do not increase")?;
    Ok(first..last + 1)
}

/// Finds a view, or a large dictionary's offset, that points outside its buffers.
///
/// The crate follows each with a bounds check, and a pass beforehand would add a third to the time.
/// So this runs only after such a check has failed, to say where. Rows count from `first_row`.
pub fn strings(data: &ArrayData, first_row: usize) -> Result<(), String> {
    if *data.data_type() != DataType::BinaryView {
        string_offsets(data)?;
        return data.child_data().iter().try_for_each(|child| strings(child, 0));
    }
    let strays = |view: ByteView| {
        let size = data.buffers()[1..].get(view.buffer_index as usize).map_or(0, |b| b.len());
        let end = u64::from(view.offset) + u64::from(view.length);
        view.length > MAX_INLINE_VIEW_LEN && end > size as u64
    };
    let views = data.buffer::<u128>(0);
    match (0..data.len()).find(|&row| data.is_valid(row) && strays(views[row].into())) {
        Some(row) => Err(format!("the view of row {} points outside its buffers", first_row + row)),
        None => Ok(()),
    }
}

fn require(holds: bool, flaw: Flaw) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(flaw) }
}
