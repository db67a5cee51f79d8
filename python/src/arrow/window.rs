//! Reads some rows of a foreign array as an array of arrow-rs, uncopied and checked.
//!
//! arrow-rs's own import takes each child whole. A table in many slices would pay, in each, to
//! check or to align all that they share.

use std::collections::HashMap;
use std::ops::Range;
use std::ptr;

use arrow_array::OffsetSizeTrait;
use arrow_buffer::{ArrowNativeType, Buffer, NullBuffer, ScalarBuffer, i256};
use arrow_data::ArrayData;
use arrow_schema::{DataType, UnionFields, UnionMode};

use super::check;
use super::error::Flaw;
use super::foreign::{Foreign, Owner};
use super::types::{Storage, Type};

/// The buffers after the nulls', and the children.
type Parts = (Vec<Buffer>, Vec<ArrayData>);

/// Remembers the children of which a row may name any part, such as a dictionary. Batches often
/// share those.
#[derive(Debug, Default)]
pub struct Reader {
    /// By the address of the child's type.
    shared: HashMap<usize, Shared>,
}

#[derive(Debug)]
struct Shared {
    identity: Vec<usize>,
    /// While it lives, no other array can have that identity.
    _owner: Owner,
    data: ArrayData,
}

/// Some rows of an array that has the buffers and children of its type.
struct Window<'a> {
    array: Foreign<'a>,
    of: &'a Type,
    /// Not empty, and within the array.
    places: Range<usize>,
}

impl Reader {
    pub fn read(
        &mut self,
        array: Foreign<'_>,
        of: &Type,
        rows: Range<usize>,
    ) -> Result<ArrayData, Flaw> {
        let data = self.read_but_for_strings(array, of, rows)?;
        check::string_offsets(&data)?;
        Ok(data)
    }

    fn read_but_for_strings(
        &mut self,
        array: Foreign<'_>,
        of: &Type,
        rows: Range<usize>,
    ) -> Result<ArrayData, Flaw> {
        use DataType::*;
        array.check(of)?;
        let window = Window { array, of, places: array.places(rows)? };
        if window.places.is_empty() {
            // Its buffers may be missing, and its one offset may be anything.
            return Ok(ArrayData::new_empty(of.data_type()));
        }
        let nulls = match of.data_type() {
            Null | Union(..) | RunEndEncoded(..) => None,
            _ => nulls(array, window.places.clone())?,
        };
        let (mut offset, len) = (0, window.places.len());
        let (buffers, children) = match of.data_type() {
            Null => Parts::default(),
            Boolean => {
                // SAFETY: the buffer has a bit for each place.
                let bits = unsafe { array.bits(1, window.places)? };
                offset = bits.offset();
                (vec![bits.into_inner()], vec![])
            }
            Binary => window.strings::<i32>()?,
            LargeBinary => window.strings::<i64>()?,
            BinaryView => window.views()?,
            List(_) | Map(..) => self.list::<i32>(&window)?,
            LargeList(_) => self.list::<i64>(&window)?,
            ListView(_) => self.list_view::<i32>(&window)?,
            LargeListView(_) => self.list_view::<i64>(&window)?,
            FixedSizeList(_, size) => {
                (vec![], self.children(&window, array.child_rows(&window.places, *size as usize))?)
            }
            Struct(_) => (vec![], self.children(&window, array.child_rows(&window.places, 1))?),
            Union(fields, mode) => self.union(&window, fields, *mode)?,
            Dictionary(index, _) => self.dictionary(&window, index, nulls.as_ref())?,
            RunEndEncoded(ends, _) => {
                offset = window.places.start;
                match ends.data_type() {
                    Int16 => self.runs::<i16>(&window)?,
                    Int32 => self.runs::<i32>(&window)?,
                    _ => self.runs::<i64>(&window)?,
                }
            }
            other => (vec![window.values(other)?], vec![]),
        };
        let builder =
            ArrayData::builder(of.data_type().clone()).len(len).offset(offset).nulls(nulls);
        // SAFETY: the buffers are aligned and have these rows, and all that points into a child
        // has been checked. Strings may not have been: only the crate follows those, within bounds.
        Ok(unsafe { builder.buffers(buffers).child_data(children).build_unchecked() })
    }

    fn children(
        &mut self,
        window: &Window<'_>,
        rows: Range<usize>,
    ) -> Result<Vec<ArrayData>, Flaw> {
        let children = window.of.inner.iter().enumerate();
        children.map(|(i, of)| self.read(window.array.child(i)?, of, rows.clone())).collect()
    }

    /// All of a child or a dictionary.
    fn shared(&mut self, window: &Window<'_>, index: usize) -> Result<ArrayData, Flaw> {
        let (array, of) = (window.array.inner(window.of, index)?, &window.of.inner[index]);
        let (key, mut identity) = (ptr::from_ref(of).addr(), Vec::new());
        array.identify(of, &mut identity)?;
        if let Some(known) = self.shared.get(&key).filter(|known| known.identity == identity) {
            return Ok(known.data.clone());
        }
        let data = self.read_but_for_strings(array, of, 0..array.len())?;
        // A small slice must not pay for all the strings that it could name.
        if array.len() <= window.places.len() {
            check::string_offsets(&data)?;
        }
        self.shared
            .insert(key, Shared { identity, _owner: array.owner.clone(), data: data.clone() });
        Ok(data)
    }

    fn list<O: OffsetSizeTrait>(&mut self, window: &Window<'_>) -> Result<Parts, Flaw> {
        let mut offsets = window.offsets::<O>()?;
        let items = check::offsets(&offsets)?;
        if items.start > 0 {
            let first = offsets[0];
            offsets = offsets.iter().map(|&offset| offset - first).collect();
        }
        Ok((vec![offsets.into()], self.children(window, items)?))
    }

    fn list_view<O: OffsetSizeTrait>(&mut self, window: &Window<'_>) -> Result<Parts, Flaw> {
        // SAFETY: both buffers have such a number for each place.
        let (starts, sizes) = unsafe { (window.numbers::<O>(1)?, window.numbers::<O>(2)?) };
        let items = self.shared(window, 0)?;
        check::ranges(&starts, &sizes, items.len())?;
        Ok((vec![starts.into(), sizes.into()], vec![items]))
    }

    fn union(
        &mut self,
        window: &Window<'_>,
        fields: &UnionFields,
        mode: UnionMode,
    ) -> Result<Parts, Flaw> {
        // SAFETY: the buffer has a type's id for each place.
        let ids = unsafe { window.numbers::<i8>(0)? };
        if mode == UnionMode::Sparse {
            let children = self.children(window, window.places.clone())?;
            check::union(fields, &children, &ids, 0..)?;
            return Ok((vec![ids.into()], children));
        }
        // SAFETY: a dense union's second buffer has an offset for each place.
        let offsets = unsafe { window.numbers::<i32>(1)? };
        let children: Vec<_> =
            (0..fields.len()).map(|i| self.shared(window, i)).collect::<Result<_, _>>()?;
        check::union(fields, &children, &ids, offsets.iter().map(|offset| offset.as_usize()))?;
        Ok((vec![ids.into(), offsets.into()], children))
    }

    fn dictionary(
        &mut self,
        window: &Window<'_>,
        index: &DataType,
        nulls: Option<&NullBuffer>,
    ) -> Result<Parts, Flaw> {
        let entries = match &window.of.storage {
            Storage::Codes(entries) => entries.clone(),
            _ => self.shared(window, 0)?,
        };
        let indices = window.values(index)?;
        check::indices(&indices, index, nulls, entries.len())?;
        Ok((vec![indices], vec![entries]))
    }

    fn runs<E: ArrowNativeType>(&mut self, window: &Window<'_>) -> Result<Parts, Flaw> {
        let all_ends = self.shared(window, 0)?;
        if all_ends.is_empty() || all_ends.null_count() > 0 {
            return Err("its runs have no ends");
        }
        let runs = check::runs(&all_ends.buffer::<E>(0)[..all_ends.len()], &window.places)?;
        let values = self.read(window.array.child(1)?, &window.of.inner[1], runs.clone())?;
        Ok((vec![], vec![all_ends.slice(runs.start, runs.len()), values]))
    }
}

impl Window<'_> {
    /// # Safety
    ///
    /// The buffer has such a number for each place.
    unsafe fn numbers<T: ArrowNativeType>(&self, buffer: usize) -> Result<ScalarBuffer<T>, Flaw> {
        // SAFETY: the caller's promise.
        unsafe { self.array.numbers(buffer, self.places.clone()) }
    }

    /// The values of a type of a fixed width: the array's own, or that of its indices.
    fn values(&self, data_type: &DataType) -> Result<Buffer, Flaw> {
        if matches!(self.of.storage, Storage::U128) {
            // SAFETY: the buffer has such a number for each place.
            let numbers = unsafe { self.numbers::<u128>(1)? };
            return Ok(numbers.iter().map(|&number| i256::from_parts(number, 0)).collect());
        }
        let (width, alignment) = match (data_type, data_type.primitive_width()) {
            (DataType::FixedSizeBinary(width), _) => (*width as usize, 1),
            (_, Some(width)) => (width, width.min(align_of::<i128>())),
            (_, None) => return Err("its type has no layout"),
        };
        // SAFETY: the buffer has a value of this width for each place.
        unsafe { self.array.bytes(1, self.places.clone(), width, alignment) }
    }

    /// The type has offsets of this width.
    fn offsets<O: OffsetSizeTrait>(&self) -> Result<ScalarBuffer<O>, Flaw> {
        // SAFETY: the buffer has an offset for each place, and one more.
        unsafe { self.array.numbers(1, self.places.start..self.places.end + 1) }
    }

    fn strings<O: OffsetSizeTrait>(&self) -> Result<Parts, Flaw> {
        // SAFETY: the array's last offset is the size of its bytes.
        let bytes = unsafe {
            let size = self.array.number::<O>(1, self.array.end())?;
            self.array.bytes(2, 0..size.to_usize().ok_or("an offset is negative")?, 1, 1)?
        };
        Ok((vec![self.offsets::<O>()?.into(), bytes], vec![]))
    }

    fn views(&self) -> Result<Parts, Flaw> {
        let sizes = self.array.buffer_count() - 1;
        // SAFETY: the buffer has a view for each place.
        let views = unsafe { self.numbers::<u128>(1) }.map(Buffer::from);
        // SAFETY: the last buffer has the size of each that lies between it and the views.
        let bytes = (2..sizes).map(|buffer| unsafe {
            let size = self.array.number::<i64>(sizes, buffer - 2)?;
            self.array.bytes(buffer, 0..size.to_usize().ok_or("a size is negative")?, 1, 1)
        });
        Ok(([views].into_iter().chain(bytes).collect::<Result<_, _>>()?, vec![]))
    }
}

/// The type has a bitmap of nulls, and the places are the array's.
pub fn nulls(array: Foreign<'_>, places: Range<usize>) -> Result<Option<NullBuffer>, Flaw> {
    if array.null_count() == Some(0) || !array.has_buffer(0) {
        return Ok(None);
    }
    // SAFETY: the buffer has a bit for each place.
    let nulls = NullBuffer::new(unsafe { array.bits(0, places)? });
    if nulls.len() == array.len() && array.null_count().is_some_and(|n| n != nulls.null_count()) {
        return Err("its count of nulls is wrong");
    }
    Ok(Some(nulls))
}
