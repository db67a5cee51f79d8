//! Lists, structs and maps.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use crate::arrow::cells::{Cell, Cells, Layout, Nested};
use crate::cell::hasher::CellHasher;
use crate::cell::leaf::Tag;
use crate::column::offsets::Position;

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

impl<F: Sync + Fn(usize) -> Range<usize>> Nested for List<'_, F> {
    fn walk(&self, row: usize, hasher: &mut CellHasher<'_>) {
        hasher.open(Tag::LIST);
        self.items.walk((self.range)(row), hasher);
        hasher.close();
    }
}

pub(in crate::arrow) fn list<'a, O: Position + Sync>(
    offsets: &'a [O],
    items: Cells<'a>,
) -> Box<dyn Layout + 'a> {
    Box::new(List { items, range: |row: usize| offsets[row].index()..offsets[row + 1].index() })
}

pub(in crate::arrow) fn list_view<'a, O: Position + Sync>(
    offsets: &'a [O],
    sizes: &'a [O],
    items: Cells<'a>,
) -> Box<dyn Layout + 'a> {
    let range = |row: usize| offsets[row].index()..offsets[row].index() + sizes[row].index();
    Box::new(List { items, range })
}

pub(in crate::arrow) fn fixed_size_list(size: usize, items: Cells<'_>) -> Box<dyn Layout + '_> {
    Box::new(List { items, range: move |row: usize| row * size..(row + 1) * size })
}

pub(in crate::arrow) struct Struct<'a>(pub(in crate::arrow) Vec<Cells<'a>>);

impl Nested for Struct<'_> {
    fn walk(&self, row: usize, hasher: &mut CellHasher<'_>) {
        hasher.open(Tag::STRUCT);
        for field in &self.0 {
            field.walk(row..row + 1, hasher);
        }
        hasher.close();
    }
}

pub(in crate::arrow) struct Map<'a> {
    pub(in crate::arrow) offsets: &'a [i32],
    pub(in crate::arrow) keys: Cells<'a>,
    pub(in crate::arrow) values: Cells<'a>,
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
