//! Finds the layout of an array of any type.

use alloc::boxed::Box;
use alloc::vec::Vec;

use bytemuck::{Pod, cast_slice};

use super::arrow_array::cast::AsArray;
use super::arrow_array::types::*;
use super::arrow_array::{
    Array, ArrayRef, GenericByteArray, GenericByteViewArray, OffsetSizeTrait,
};
use super::arrow_schema::DataType;
use super::error::Error;
use super::primitive;
use crate::arrow::bits::Bits;
use crate::arrow::cells::{Cells, Layout};
use crate::arrow::gather::Index;
use crate::arrow::layout::indirect::{Dictionary, Runs, Union};
use crate::arrow::layout::nested::{Map, Struct, fixed_size_list, list, list_view};
use crate::arrow::layout::strings::{FixedSize, Strings};
use crate::arrow::layout::views::Views;
use crate::arrow::layout::views::buffers::Source;
use crate::arrow::nulls::Nulls;
use crate::cell::MAX_DEPTH;
use crate::column::offsets::Position;

pub(super) fn columns(arrays: &[ArrayRef], out_len: usize) -> Result<Vec<Cells<'_>>, Error> {
    arrays.iter().enumerate().map(|(index, array)| column(index, array.as_ref(), out_len)).collect()
}

pub(super) fn column(column: usize, array: &dyn Array, out_len: usize) -> Result<Cells<'_>, Error> {
    if array.len() != out_len {
        return Err(Error::OutputLength { column, rows: array.len(), out_len });
    }
    let mut is_too_deep = false;
    cells_at(0, array, &mut is_too_deep).ok_or_else(|| {
        if is_too_deep {
            Error::TooDeep { column }
        } else {
            Error::UnsupportedType { column, data_type: array.data_type().clone() }
        }
    })
}

/// Reads an array that lies inside another.
type Inner<'a, 'f> = &'f mut dyn FnMut(&'a ArrayRef) -> Option<Cells<'a>>;
type Found<'a> = Option<Box<dyn Layout + 'a>>;

/// `depth` levels lie around the array.
fn cells_at<'a>(depth: usize, array: &'a dyn Array, is_too_deep: &mut bool) -> Option<Cells<'a>> {
    if depth == MAX_DEPTH && matches!(array.data_type(), DataType::Struct(_) | DataType::Union(..)) {
        // It is a level even if it has no children.
        *is_too_deep = true;
        return None;
    }
    let inner = &mut |array: &'a ArrayRef| {
        *is_too_deep = depth == MAX_DEPTH;
        if *is_too_deep { None } else { cells_at(depth + 1, array.as_ref(), is_too_deep) }
    };
    let nulls = array.nulls().map_or(Nulls::NONE, |nulls| {
        let valid = Bits { bytes: nulls.validity(), offset: nulls.offset() };
        Nulls::new(valid, nulls.null_count(), nulls.len())
    });
    let layout: Box<dyn Layout> = match array.data_type() {
        DataType::Utf8 => strings(array.as_string_opt::<i32>()?, nulls),
        DataType::LargeUtf8 => strings(array.as_string_opt::<i64>()?, nulls),
        DataType::Binary => strings(array.as_binary_opt::<i32>()?, nulls),
        DataType::LargeBinary => strings(array.as_binary_opt::<i64>()?, nulls),
        DataType::Utf8View => views(array.as_string_view_opt()?, nulls),
        DataType::BinaryView => views(array.as_binary_view_opt()?, nulls),
        DataType::FixedSizeBinary(_) => {
            let array = array.as_fixed_size_binary_opt()?;
            let (values, width) = (array.value_data(), array.value_length() as usize);
            Box::new(FixedSize { values: &values[..array.len() * width], width, nulls })
        }

        DataType::List(_) => lists::<i32>(array, inner)?,
        DataType::LargeList(_) => lists::<i64>(array, inner)?,
        DataType::ListView(_) => list_views::<i32>(array, inner)?,
        DataType::LargeListView(_) => list_views::<i64>(array, inner)?,
        DataType::FixedSizeList(..) => {
            let array = array.as_fixed_size_list_opt()?;
            fixed_size_list(array.value_length() as usize, inner(array.values())?)
        }
        DataType::Struct(_) => {
            let fields = array.as_struct_opt()?.columns().iter().map(inner);
            Box::new(Struct(fields.collect::<Option<Vec<_>>>()?))
        }
        DataType::Map(..) => {
            let map = array.as_map_opt()?;
            let (keys, values) = (inner(map.keys())?, inner(map.values())?);
            Box::new(Map { offsets: map.value_offsets(), keys, values })
        }

        DataType::Union(fields, _) => {
            let array = array.as_union_opt()?;
            let mut union = Union::new(array.type_ids(), array.offsets().map(AsRef::as_ref));
            for (id, _) in fields.iter() {
                union.add_child(usize::try_from(id).ok()?, inner(array.child(id))?);
            }
            Box::new(union)
        }
        DataType::Dictionary(index, _) => match **index {
            DataType::Int8 => dictionary::<Int8Type, u8>(array, inner)?,
            DataType::Int16 => dictionary::<Int16Type, u16>(array, inner)?,
            DataType::Int32 => dictionary::<Int32Type, u32>(array, inner)?,
            DataType::Int64 => dictionary::<Int64Type, u64>(array, inner)?,
            DataType::UInt8 => dictionary::<UInt8Type, u8>(array, inner)?,
            DataType::UInt16 => dictionary::<UInt16Type, u16>(array, inner)?,
            DataType::UInt32 => dictionary::<UInt32Type, u32>(array, inner)?,
            _ => dictionary::<UInt64Type, u64>(array, inner)?,
        },
        DataType::RunEndEncoded(ends, _) => match ends.data_type() {
            DataType::Int16 => runs::<Int16Type, u16>(array, inner)?,
            DataType::Int32 => runs::<Int32Type, u32>(array, inner)?,
            _ => runs::<Int64Type, u64>(array, inner)?,
        },

        _ => primitive::layout_of(array)?,
    };
    Some(Cells { len: array.len(), nulls, layout })
}

fn strings<'a, T: ByteArrayType<Offset: Position + Sync>>(
    array: &'a GenericByteArray<T>,
    nulls: Nulls<'a>,
) -> Box<dyn Layout + 'a> {
    Box::new(Strings { values: array.value_data(), offsets: array.value_offsets(), nulls })
}

fn views<'a, T: ByteViewType>(
    array: &'a GenericByteViewArray<T>,
    nulls: Nulls<'a>,
) -> Box<dyn Layout + 'a> {
    Box::new(Views::new(array.views(), array, nulls))
}

impl<T: ByteViewType> Source for GenericByteViewArray<T> {
    fn buffer(&self, index: usize) -> Option<&[u8]> {
        Some(self.data_buffers().get(index)?)
    }
}

fn lists<'a, O: OffsetSizeTrait + Position>(array: &'a dyn Array, inner: Inner<'a, '_>) -> Found<'a> {
    let array = array.as_list_opt::<O>()?;
    Some(list(array.value_offsets(), inner(array.values())?))
}

fn list_views<'a, O: OffsetSizeTrait + Position>(
    array: &'a dyn Array,
    inner: Inner<'a, '_>,
) -> Found<'a> {
    let array = array.as_list_view_opt::<O>()?;
    Some(list_view(array.value_offsets(), array.value_sizes(), inner(array.values())?))
}

/// `I` is as wide as `K`. No valid index is negative, so the signed types need no code of their own.
fn dictionary<'a, K: ArrowDictionaryKeyType<Native: Pod>, I: Index>(
    array: &'a dyn Array,
    inner: Inner<'a, '_>,
) -> Found<'a> {
    let array = array.as_dictionary_opt::<K>()?;
    let indices = cast_slice::<_, I>(array.keys().values());
    Some(Box::new(Dictionary::new(indices, inner(array.values())?)))
}

fn runs<'a, R: RunEndIndexType<Native: Pod>, I: Index>(
    array: &'a dyn Array,
    inner: Inner<'a, '_>,
) -> Found<'a> {
    let array = array.as_run_opt::<R>()?;
    let (ends, offset) = (cast_slice::<_, I>(array.run_ends().values()), array.run_ends().offset());
    Some(Box::new(Runs { ends, offset, values: inner(array.values())? }))
}
