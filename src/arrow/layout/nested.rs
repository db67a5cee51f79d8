//! Lists, structs and maps.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use arrow_array::{
    ArrayRef, FixedSizeListArray, GenericListArray, GenericListViewArray, OffsetSizeTrait,
};

use crate::arrow::cells::{Cell, Cells, Layout, Nested};
use crate::cell::hasher::CellHasher;
use crate::cell::leaf::Tag;

impl<T: Nested> Layout for T {
    fn cell(&self, row: usize) -> Cell<'_> {
        Cell::Nested(self, row)
    }
}

struct List<'a, F> {
    items: Cells<'a>,
    /// The items of a row.
    range: F,
}

impl<F: Fn(usize) -> Range<usize>> Nested for List<'_, F> {
    fn walk(&self, row: usize, hasher: &mut CellHasher<'_>) {
        hasher.open(Tag::LIST);
        self.items.walk((self.range)(row), hasher);
        hasher.close();
    }
}

pub(super) fn list<'a, O: OffsetSizeTrait>(
    array: &'a GenericListArray<O>,
    inner: impl FnOnce(&'a ArrayRef) -> Option<Cells<'a>>,
) -> Option<Box<dyn Layout + 'a>> {
    let offsets = array.value_offsets();
    let range = |row: usize| offsets[row].as_usize()..offsets[row + 1].as_usize();
    Some(Box::new(List { items: inner(array.values())?, range }))
}

pub(super) fn list_view<'a, O: OffsetSizeTrait>(
    array: &'a GenericListViewArray<O>,
    inner: impl FnOnce(&'a ArrayRef) -> Option<Cells<'a>>,
) -> Option<Box<dyn Layout + 'a>> {
    let range = |row: usize| {
        let start = array.value_offsets()[row].as_usize();
        start..start + array.value_sizes()[row].as_usize()
    };
    Some(Box::new(List { items: inner(array.values())?, range }))
}

pub(super) fn fixed_size_list<'a>(
    array: &'a FixedSizeListArray,
    inner: impl FnOnce(&'a ArrayRef) -> Option<Cells<'a>>,
) -> Option<Box<dyn Layout + 'a>> {
    let size = array.value_length() as usize;
    let range = move |row: usize| row * size..(row + 1) * size;
    Some(Box::new(List { items: inner(array.values())?, range }))
}

pub(super) struct Struct<'a>(pub(super) Vec<Cells<'a>>);

impl Nested for Struct<'_> {
    fn walk(&self, row: usize, hasher: &mut CellHasher<'_>) {
        hasher.open(Tag::STRUCT);
        for field in &self.0 {
            field.walk(row..row + 1, hasher);
        }
        hasher.close();
    }
}

pub(super) struct Map<'a> {
    pub(super) offsets: &'a [i32],
    pub(super) keys: Cells<'a>,
    pub(super) values: Cells<'a>,
}

impl Nested for Map<'_> {
    fn walk(&self, row: usize, hasher: &mut CellHasher<'_>) {
        let map = hasher.open_map();
        for entry in self.offsets[row] as usize..self.offsets[row + 1] as usize {
            hasher.start_entry();
            self.keys.walk(entry..entry + 1, hasher);
            self.values.walk(entry..entry + 1, hasher);
        }
        hasher.close_map(map);
    }
}
