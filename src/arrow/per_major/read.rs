//! Finds the layout of an array of any type.

use alloc::boxed::Box;
use alloc::vec::Vec;

use bytemuck::{Pod, cast_slice};

use super::arrow_array::cast::AsArray;
use super::arrow_array::types::*;
use super::arrow_array::{
    Array, ArrayRef, GenericByteArray, GenericByteViewArray, OffsetSizeTrait, RecordBatch,
};
use super::arrow_schema::{DataType, Field};
use super::error::Error;
use super::primitive;
use crate::arrow::bits::Bits;
use crate::arrow::cells::{Cells, Layout};
use crate::arrow::gather::Index;
use crate::arrow::layout::bool8::Bool8;
use crate::arrow::layout::dictionary::Dictionary;
use crate::arrow::layout::indirect::{Runs, Union};
use crate::arrow::layout::nested::{Map, Record, fixed_size_list, list, list_view};
use crate::arrow::layout::strings::{FixedSize, Strings};
use crate::arrow::layout::views::Views;
use crate::arrow::layout::views::buffers::Source;
use crate::arrow::nulls::Nulls;
use crate::cell::MAX_DEPTH;
use crate::cell::leaf::Tag;
use crate::column::offsets::Position;

pub(super) fn columns(arrays: &[ArrayRef], out_len: usize) -> Result<Vec<Cells<'_>>, Error> {
    arrays.iter().enumerate().map(|(index, array)| column(index, array.as_ref(), out_len)).collect()
}

pub(super) fn column(column: usize, array: &dyn Array, out_len: usize) -> Result<Cells<'_>, Error> {
    if array.len() != out_len {
        return Err(Error::OutputLength { column, rows: array.len(), out_len });
    }
    Reader { column, reads_names: false, refusal: None }.read(array, false)
}

/// The rows of a batch, as fingerprints read them.
pub(super) fn rows(batch: &RecordBatch) -> Result<Record<'_>, Error> {
    let columns = batch.schema_ref().fields().iter().zip(batch.columns()).enumerate();
    let columns = columns.map(|(column, (field, array))| values(column, field, array.as_ref()));
    Ok(Record::in_order(Tag::LIST, Nulls::NONE, columns.collect::<Result<_, _>>()?))
}

/// The cells of an array, as fingerprints read them.
pub(super) fn values<'a>(
    column: usize,
    field: &Field,
    array: &'a dyn Array,
) -> Result<Cells<'a>, Error> {
    Reader { column, reads_names: true, refusal: None }.read(array, is_bool8(field))
}

fn is_bool8(field: &Field) -> bool {
    field.extension_type_name() == Some("arrow.bool8")
}

struct Reader {
    column: usize,
    /// Whether the names of fields and of extensions count.
    reads_names: bool,
    /// Why the array was refused, unless for its type.
    refusal: Option<Error>,
}

impl Reader {
    fn read(mut self, array: &dyn Array, in_bool8: bool) -> Result<Cells<'_>, Error> {
        let cells = cells_at(&mut self, 0, array, in_bool8);
        let Self { column, refusal, .. } = self;
        let unsupported =
            || Error::UnsupportedType { column, data_type: array.data_type().clone() };
        cells.ok_or_else(|| refusal.unwrap_or_else(unsupported))
    }

    fn refuse<T>(&mut self, error: Error) -> Option<T> {
        self.refusal = Some(error);
        None
    }
}

/// Reads an array that lies inside another.
type Inner<'a, 'f> = &'f mut dyn FnMut(&'a ArrayRef) -> Option<Cells<'a>>;
type Found<'a> = Option<Box<dyn Layout + 'a>>;

/// `depth` levels lie around the array.
fn cells_at<'a>(
    reader: &mut Reader,
    depth: usize,
    array: &'a dyn Array,
    in_bool8: bool,
) -> Option<Cells<'a>> {
    let (column, reads_names) = (reader.column, reader.reads_names);
    if depth == MAX_DEPTH && matches!(array.data_type(), DataType::Struct(_) | DataType::Union(..))
    {
        // It is a level even if it has no children.
        return reader.refuse(Error::TooDeep { column });
    }
    let mut inner = |array: &'a ArrayRef, in_bool8: bool| match depth {
        MAX_DEPTH => reader.refuse(Error::TooDeep { column }),
        _ => cells_at(reader, depth + 1, array.as_ref(), in_bool8),
    };
    let nulls = nulls_of(array);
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

        DataType::Int8 if reads_names && in_bool8 => {
            Box::new(Bool8(array.as_primitive_opt::<Int8Type>()?.values()))
        }

        DataType::List(item)
        | DataType::LargeList(item)
        | DataType::ListView(item)
        | DataType::LargeListView(item)
        | DataType::FixedSizeList(item, _) => {
            any_lists(array, nulls, &mut |items| inner(items, is_bool8(item)))?
        }
        DataType::Struct(fields) => {
            let columns = fields.iter().zip(array.as_struct_opt()?.columns());
            let columns = columns.map(|(field, column)| inner(column, is_bool8(field)));
            let columns = columns.collect::<Option<Vec<_>>>()?;
            Box::new(if reads_names {
                let names = fields.iter().map(|field| field.name().as_str());
                match Record::named(nulls, names.zip(columns).collect()) {
                    Ok(record) => record,
                    Err(name) => {
                        return reader.refuse(Error::RepeatedField { column, name: name.into() });
                    }
                }
            } else {
                Record::in_order(Tag::STRUCT, nulls, columns)
            })
        }
        DataType::Map(..) => {
            let map = array.as_map_opt()?;
            let mut side = |side: usize| {
                inner(map.entries().columns().get(side)?, is_bool8(&map.entries().fields()[side]))
            };
            Box::new(Map { offsets: map.value_offsets(), nulls, keys: side(0)?, values: side(1)? })
        }

        DataType::Union(fields, _) => {
            let array = array.as_union_opt()?;
            let mut union = Union::new(array.type_ids(), array.offsets().map(AsRef::as_ref));
            for (id, field) in fields.iter() {
                union
                    .add_child(usize::try_from(id).ok()?, inner(array.child(id), is_bool8(field))?);
            }
            Box::new(union)
        }
        DataType::Dictionary(index, _) => {
            let inner = &mut |entries| inner(entries, in_bool8);
            match **index {
                DataType::Int8 => dictionary::<Int8Type, u8>(array, inner)?,
                DataType::Int16 => dictionary::<Int16Type, u16>(array, inner)?,
                DataType::Int32 => dictionary::<Int32Type, u32>(array, inner)?,
                DataType::Int64 => dictionary::<Int64Type, u64>(array, inner)?,
                DataType::UInt8 => dictionary::<UInt8Type, u8>(array, inner)?,
                DataType::UInt16 => dictionary::<UInt16Type, u16>(array, inner)?,
                DataType::UInt32 => dictionary::<UInt32Type, u32>(array, inner)?,
                _ => dictionary::<UInt64Type, u64>(array, inner)?,
            }
        }
        DataType::RunEndEncoded(ends, field) => {
            let inner = &mut |values| inner(values, in_bool8 || is_bool8(field));
            match ends.data_type() {
                DataType::Int16 => runs::<Int16Type, u16>(array, inner)?,
                DataType::Int32 => runs::<Int32Type, u32>(array, inner)?,
                _ => runs::<Int64Type, u64>(array, inner)?,
            }
        }

        _ => primitive::layout_of(array)?,
    };
    Some(Cells { len: array.len(), nulls, layout })
}

fn nulls_of(array: &dyn Array) -> Nulls<'_> {
    array.nulls().map_or(Nulls::NONE, |nulls| {
        let valid = Bits { bytes: nulls.validity(), offset: nulls.offset() };
        Nulls::new(valid, nulls.null_count(), nulls.len())
    })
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
    Box::new(Views { views: array.views(), source: array, nulls })
}

impl<T: ByteViewType> Source for GenericByteViewArray<T> {
    fn count(&self) -> usize {
        self.data_buffers().len()
    }

    fn buffer(&self, index: usize) -> Option<&[u8]> {
        Some(self.data_buffers().get(index)?)
    }
}

fn any_lists<'a>(array: &'a dyn Array, nulls: Nulls<'a>, inner: Inner<'a, '_>) -> Found<'a> {
    if let Some(array) = array.as_fixed_size_list_opt() {
        return Some(fixed_size_list(array.value_length() as usize, nulls, inner(array.values())?));
    }
    match array.data_type() {
        DataType::List(_) | DataType::ListView(_) => lists::<i32>(array, nulls, inner),
        _ => lists::<i64>(array, nulls, inner),
    }
}

fn lists<'a, O: OffsetSizeTrait + Position>(
    array: &'a dyn Array,
    nulls: Nulls<'a>,
    inner: Inner<'a, '_>,
) -> Found<'a> {
    if let Some(array) = array.as_list_opt::<O>() {
        return Some(list(array.value_offsets(), nulls, inner(array.values())?));
    }
    let array = array.as_list_view_opt::<O>()?;
    Some(list_view(array.value_offsets(), array.value_sizes(), nulls, inner(array.values())?))
}

/// `I` is as wide as `K`. No valid index is negative, so the signed types need no code of their own.
fn dictionary<'a, K: ArrowDictionaryKeyType<Native: Pod>, I: Index>(
    array: &'a dyn Array,
    inner: Inner<'a, '_>,
) -> Found<'a> {
    let array = array.as_dictionary_opt::<K>()?;
    let indices = cast_slice::<_, I>(array.keys().values());
    Some(Box::new(Dictionary { indices, nulls: nulls_of(array), entries: inner(array.values())? }))
}

fn runs<'a, R: RunEndIndexType<Native: Pod>, I: Index>(
    array: &'a dyn Array,
    inner: Inner<'a, '_>,
) -> Found<'a> {
    let array = array.as_run_opt::<R>()?;
    let (ends, offset) = (cast_slice::<_, I>(array.run_ends().values()), array.run_ends().offset());
    Some(Box::new(Runs { ends, offset, values: inner(array.values())? }))
}
