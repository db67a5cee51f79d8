//! A foreign array's C struct, and the memory that it points to.
//!
//! The C interface gives no sizes. A buffer is trusted to be as long as the array's type, length
//! and offset say, and this file reads nothing else.

use std::ffi::c_void;
use std::ops::Range;
use std::ptr::NonNull;
use std::slice;
use std::sync::Arc;

use arrow_array::ffi::FFI_ArrowArray;
use arrow_buffer::{ArrowNativeType, BooleanBuffer, Buffer, MutableBuffer, ScalarBuffer};
use arrow_schema::{DataType, UnionMode};

use super::error::Flaw;
use super::types::{Storage, Type};

/// More than any memory holds, and few enough that no sum of counts overflows.
const MAX_COUNT: i64 = 1 << if usize::BITS < 64 { 30 } else { 48 };

/// `struct ArrowArray` of the C data interface, whose fields arrow-rs keeps private.
#[repr(C)]
struct Header {
    length: i64,
    null_count: i64,
    offset: i64,
    n_buffers: i64,
    n_children: i64,
    buffers: *const *const u8,
    children: *const *const Header,
    dictionary: *const Header,
    release: *const c_void,
    private_data: *const c_void,
}

/// Its producer frees the memory when the last of these goes.
pub type Owner = Arc<FFI_ArrowArray>;

/// An array, or a descendant of one, whose counts are in range.
#[derive(Clone, Copy)]
pub struct Foreign<'a> {
    header: &'a Header,
    pub owner: &'a Owner,
}

impl<'a> Foreign<'a> {
    pub fn of(owner: &'a Owner) -> Result<Self, Flaw> {
        // SAFETY: both types are that C struct.
        unsafe { Self::at(Arc::as_ptr(owner).cast(), owner) }
    }

    /// # Safety
    ///
    /// `header` is null, or is the owner's or a descendant's.
    unsafe fn at(header: *const Header, owner: &'a Owner) -> Result<Self, Flaw> {
        // SAFETY: the caller's promise.
        let header = unsafe { header.as_ref() }.ok_or("a child or a dictionary is missing")?;
        if header.release.is_null() {
            return Err("it has been read already");
        }
        let counts = [header.length, header.offset, header.n_buffers, header.n_children];
        if !counts.iter().all(|count| (0..MAX_COUNT).contains(count)) {
            return Err("a length or an offset is out of range");
        }
        Ok(Self { header, owner })
    }

    pub fn len(self) -> usize {
        self.header.length as usize
    }

    pub fn buffer_count(self) -> usize {
        self.header.n_buffers as usize
    }

    /// The count that the producer gives, if it gives one.
    pub fn null_count(self) -> Option<usize> {
        self.header.null_count.try_into().ok()
    }

    /// Where these rows lie in the buffers.
    pub fn places(self, rows: Range<usize>) -> Result<Range<usize>, Flaw> {
        if rows.start > rows.end || rows.end > self.len() {
            return Err("it points outside a child");
        }
        let offset = self.header.offset as usize;
        Ok(offset + rows.start..offset + rows.end)
    }

    /// The rows of its children that make up these places, if each place has `size` of them.
    pub fn child_rows(self, places: &Range<usize>, size: usize) -> Range<usize> {
        // Older Polars slices the children, and gives the offset of the nulls as well. By Arrow's
        // rules such children are too short, so no valid array is mistaken for one.
        let is_sliced =
            self.child(0).is_ok_and(|child| Some(child.len()) == self.len().checked_mul(size));
        let skipped = if is_sliced { self.header.offset as usize } else { 0 };
        let row = |place: usize| (place - skipped).saturating_mul(size);
        row(places.start)..row(places.end)
    }

    /// The place after that of the last row.
    pub fn end(self) -> usize {
        self.header.offset as usize + self.len()
    }

    /// Checks that it has the buffers and children of a struct with this many fields.
    pub fn check_table(self, columns: usize) -> Result<(), Flaw> {
        self.check_counts(self.buffer_count() == 1, columns)
    }

    /// Checks that it has the buffers and children of its type.
    pub fn check(self, of: &Type) -> Result<(), Flaw> {
        use DataType::*;
        let buffers = self.buffer_count();
        let has_its_buffers = match of.data_type() {
            // Polars gives it one, which is not read.
            Null => true,
            RunEndEncoded(..) => buffers == 0,
            Struct(_) | FixedSizeList(..) | Union(_, UnionMode::Sparse) => buffers == 1,
            Binary | LargeBinary | ListView(_) | LargeListView(_) => buffers == 3,
            // Any number of buffers of bytes, and one more for their sizes.
            BinaryView => buffers >= 3,
            _ => buffers == 2,
        };
        let is_dictionary = matches!(of.data_type(), Dictionary(..));
        self.check_counts(has_its_buffers, if is_dictionary { 0 } else { of.inner.len() })
    }

    fn check_counts(self, has_its_buffers: bool, children: usize) -> Result<(), Flaw> {
        let is_whole = has_its_buffers && self.header.n_children as usize == children;
        is_whole.then_some(()).ok_or("it does not have the buffers and children of its type")
    }

    pub fn child(self, index: usize) -> Result<Self, Flaw> {
        if index >= self.header.n_children as usize || self.header.children.is_null() {
            return Err("a child is missing");
        }
        // SAFETY: it has this child.
        unsafe { Self::at(*self.header.children.add(index), self.owner) }
    }

    /// The array of `of.inner[index]`: a child, or the dictionary.
    pub fn inner(self, of: &Type, index: usize) -> Result<Self, Flaw> {
        match (of.data_type(), &of.storage) {
            // SAFETY: that is null, or a descendant.
            (DataType::Dictionary(..), Storage::Arrow) => unsafe {
                Self::at(self.header.dictionary, self.owner)
            },
            _ => self.child(index),
        }
    }

    fn address(self, buffer: usize) -> Option<NonNull<u8>> {
        let is_there = buffer < self.buffer_count() && !self.header.buffers.is_null();
        // SAFETY: it has this buffer.
        is_there.then(|| NonNull::new(unsafe { *self.header.buffers.add(buffer) }.cast_mut()))?
    }

    pub fn has_buffer(self, buffer: usize) -> bool {
        self.address(buffer).is_some()
    }

    /// Appends what tells it, and all below it, from any other array that is alive.
    pub fn identify(self, of: &Type, identity: &mut Vec<usize>) -> Result<(), Flaw> {
        // The sizes of the views' buffers are written anew for each batch.
        let buffers =
            self.buffer_count().saturating_sub((*of.data_type() == DataType::BinaryView).into());
        identity.extend([self.len(), self.end(), buffers, (self.null_count() == Some(0)).into()]);
        identity
            .extend((0..buffers).map(|i| self.address(i).map_or(0, |start| start.addr().get())));
        (0..).zip(&of.inner).try_for_each(|(i, inner)| self.inner(of, i)?.identify(inner, identity))
    }

    /// The bytes of some items of a buffer.
    ///
    /// # Safety
    ///
    /// By Arrow's layout of the array's type, the buffer has these items. The same goes for the
    /// methods below.
    unsafe fn slice(
        self,
        buffer: usize,
        items: Range<usize>,
        width: usize,
    ) -> Result<&'a [u8], Flaw> {
        if items.end.checked_mul(width).is_none_or(|end| end > isize::MAX as usize) {
            return Err("a length or an offset is out of range");
        }
        if items.is_empty() || width == 0 {
            return Ok(&[]);
        }
        let start = self.address(buffer).ok_or("a buffer is missing")?.as_ptr();
        // SAFETY: the caller's promise. Arrow's buffers do not change while they have an owner.
        Ok(unsafe { slice::from_raw_parts(start.add(items.start * width), items.len() * width) })
    }

    /// Items of any width, uncopied unless they are not aligned as a number of that width is.
    pub unsafe fn bytes(
        self,
        buffer: usize,
        items: Range<usize>,
        width: usize,
        alignment: usize,
    ) -> Result<Buffer, Flaw> {
        // SAFETY: the caller's promise.
        let bytes = unsafe { self.slice(buffer, items, width)? };
        if bytes.is_empty() || !bytes.as_ptr().addr().is_multiple_of(alignment) {
            let mut aligned = MutableBuffer::new(bytes.len());
            aligned.extend_from_slice(bytes);
            return Ok(aligned.into());
        }
        let start = NonNull::from(bytes).cast();
        // SAFETY: the owner keeps these bytes alive.
        Ok(unsafe { Buffer::from_custom_allocation(start, bytes.len(), self.owner.clone()) })
    }

    pub unsafe fn numbers<T: ArrowNativeType>(
        self,
        buffer: usize,
        items: Range<usize>,
    ) -> Result<ScalarBuffer<T>, Flaw> {
        // SAFETY: the caller's promise.
        Ok(unsafe { self.bytes(buffer, items, size_of::<T>(), align_of::<T>())? }.into())
    }

    pub unsafe fn number<T: ArrowNativeType>(self, buffer: usize, item: usize) -> Result<T, Flaw> {
        // SAFETY: the caller's promise, and any bytes make an `ArrowNativeType`.
        Ok(unsafe {
            self.slice(buffer, item..item + 1, size_of::<T>())?
                .as_ptr()
                .cast::<T>()
                .read_unaligned()
        })
    }

    pub unsafe fn bits(self, buffer: usize, items: Range<usize>) -> Result<BooleanBuffer, Flaw> {
        // SAFETY: the caller's promise.
        let bytes = unsafe { self.bytes(buffer, items.start / 8..items.end.div_ceil(8), 1, 1)? };
        Ok(BooleanBuffer::new(bytes, items.start % 8, items.len()))
    }
}
