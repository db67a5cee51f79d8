//! Finds the layout of an array of any type.

mod indirect;
mod nested;
mod primitive;
mod strings;
mod views;

use alloc::boxed::Box;
use alloc::vec::Vec;

use arrow_array::cast::AsArray;
use arrow_array::types::{
    Int8Type, Int16Type, Int32Type, Int64Type, UInt8Type, UInt16Type, UInt32Type, UInt64Type,
};
use arrow_array::{Array, ArrayRef};
use arrow_schema::DataType;

use self::indirect::{Union, dictionary, runs};
use self::nested::{Map, Struct, fixed_size_list, list, list_view};
use self::strings::{FixedSize, Strings};
use self::views::Views;
use super::cells::{Cells, Layout};
use super::error::Error;
use super::nulls::Nulls;
use crate::cell::MAX_DEPTH;

pub(super) fn cells_of(column: usize, array: &dyn Array) -> Result<Cells<'_>, Error> {
    let mut is_too_deep = false;
    cells_at(0, array, &mut is_too_deep).ok_or_else(|| {
        if is_too_deep {
            Error::TooDeep { column }
        } else {
            Error::UnsupportedType { column, data_type: array.data_type().clone() }
        }
    })
}

/// `depth` levels lie around the array.
fn cells_at<'a>(depth: usize, array: &'a dyn Array, is_too_deep: &mut bool) -> Option<Cells<'a>> {
    let mut inner = |array: &'a ArrayRef| {
        *is_too_deep = depth == MAX_DEPTH;
        if *is_too_deep { None } else { cells_at(depth + 1, array.as_ref(), is_too_deep) }
    };
    let layout: Box<dyn Layout> = match array.data_type() {
        DataType::Utf8 => Box::new(Strings::of(array.as_string_opt::<i32>()?)),
        DataType::LargeUtf8 => Box::new(Strings::of(array.as_string_opt::<i64>()?)),
        DataType::Binary => Box::new(Strings::of(array.as_binary_opt::<i32>()?)),
        DataType::LargeBinary => Box::new(Strings::of(array.as_binary_opt::<i64>()?)),
        DataType::Utf8View => Box::new(Views::of(array.as_string_view_opt()?)),
        DataType::BinaryView => Box::new(Views::of(array.as_binary_view_opt()?)),
        DataType::FixedSizeBinary(_) => Box::new(FixedSize(array.as_fixed_size_binary_opt()?)),

        DataType::List(_) => list(array.as_list_opt::<i32>()?, inner)?,
        DataType::LargeList(_) => list(array.as_list_opt::<i64>()?, inner)?,
        DataType::ListView(_) => list_view(array.as_list_view_opt::<i32>()?, inner)?,
        DataType::LargeListView(_) => list_view(array.as_list_view_opt::<i64>()?, inner)?,
        DataType::FixedSizeList(..) => fixed_size_list(array.as_fixed_size_list_opt()?, inner)?,
        DataType::Struct(_) | DataType::Union(..) if depth == MAX_DEPTH => {
            // It is a level even if it has no children.
            *is_too_deep = true;
            return None;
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

        DataType::Union(..) => Box::new(Union::of(array.as_union_opt()?, inner)?),
        DataType::Dictionary(index, _) => match **index {
            DataType::Int8 => dictionary::<Int8Type>(array, &mut inner)?,
            DataType::Int16 => dictionary::<Int16Type>(array, &mut inner)?,
            DataType::Int32 => dictionary::<Int32Type>(array, &mut inner)?,
            DataType::Int64 => dictionary::<Int64Type>(array, &mut inner)?,
            DataType::UInt8 => dictionary::<UInt8Type>(array, &mut inner)?,
            DataType::UInt16 => dictionary::<UInt16Type>(array, &mut inner)?,
            DataType::UInt32 => dictionary::<UInt32Type>(array, &mut inner)?,
            _ => dictionary::<UInt64Type>(array, &mut inner)?,
        },
        DataType::RunEndEncoded(ends, _) => match ends.data_type() {
            DataType::Int16 => runs::<Int16Type>(array, &mut inner)?,
            DataType::Int32 => runs::<Int32Type>(array, &mut inner)?,
            _ => runs::<Int64Type>(array, &mut inner)?,
        },

        _ => primitive::layout_of(array)?,
    };
    Some(Cells { len: array.len(), nulls: Nulls::of(array), layout })
}
