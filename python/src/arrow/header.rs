//! Checks the counts in a foreign array's C struct, from which the import works out where to read.

use std::ffi::c_void;
use std::ptr;

use arrow_array::ffi::FFI_ArrowArray;
use arrow_data::layout;
use arrow_schema::DataType;

/// More than any memory holds, and few enough that no buffer's size overflows.
const MAX_COUNT: i64 = 1 << 48;

/// `struct ArrowArray` of the C data interface, whose fields arrow-rs keeps private.
#[repr(C)]
struct Header {
    length: i64,
    null_count: i64,
    offset: i64,
    n_buffers: i64,
    n_children: i64,
    buffers: *mut *const c_void,
    children: *mut *mut Header,
    dictionary: *mut Header,
    release: *const c_void,
    private_data: *mut c_void,
}

pub fn check(array: &mut FFI_ArrowArray, data_type: &DataType) -> Result<(), &'static str> {
    // SAFETY: both types are that C struct, and an owned array owns its descendants' structs.
    unsafe { walk(ptr::from_mut(array).cast(), data_type) }
}

/// # Safety
///
/// `header` is null, or nothing else uses it. The same holds for its dictionary and its
/// `n_children` children.
unsafe fn walk(header: *mut Header, data_type: &DataType) -> Result<(), &'static str> {
    // SAFETY: the caller's promise.
    let header = unsafe { header.as_mut() }.ok_or("a child or a dictionary is missing")?;
    if header.release.is_null() {
        return Err("it has been read already");
    }
    let counts = [header.length, header.offset, header.n_buffers];
    if !counts.iter().all(|count| (0..MAX_COUNT).contains(count)) {
        return Err("a length or an offset is out of range");
    }
    match data_type {
        // Polars gives it a buffer, which arrow-rs would refuse.
        DataType::Null => header.n_buffers = 0,
        DataType::FixedSizeBinary(..0) => return Err("a width is negative"),
        // SAFETY: the caller's promise.
        DataType::Dictionary(_, entries) => unsafe { walk(header.dictionary, entries)? },
        _ => {}
    }

    let (layout, children) = (layout(data_type), child_types(data_type));
    let buffers = layout.buffers.len() as i64 + i64::from(layout.can_contain_null_mask);
    // Views have any number of buffers of bytes, and one more for their sizes.
    let has_its_buffers =
        if layout.variadic { header.n_buffers > buffers } else { header.n_buffers == buffers };
    if !has_its_buffers
        || header.n_children != children.len() as i64
        || (buffers > 0 && header.buffers.is_null())
        || (!children.is_empty() && header.children.is_null())
    {
        return Err("it does not have the buffers and children of its type");
    }
    // SAFETY: it has this many children; the rest is the caller's promise.
    (0..).zip(children).try_for_each(|(i, child)| unsafe { walk(*header.children.add(i), child) })
}

fn child_types(data_type: &DataType) -> Vec<&DataType> {
    use DataType::*;
    let fields = match data_type {
        List(item) | LargeList(item) | ListView(item) | LargeListView(item) => vec![item],
        FixedSizeList(item, _) | Map(item, _) => vec![item],
        Struct(fields) => fields.iter().collect(),
        Union(fields, _) => fields.iter().map(|(_, field)| field).collect(),
        RunEndEncoded(ends, values) => vec![ends, values],
        _ => Vec::new(),
    };
    fields.into_iter().map(|field| field.data_type()).collect()
}
