//! Runs and unions, whose rows name the cells of other arrays.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::arrow::cells::{Cell, Cells, Fill, Layout};
use crate::arrow::gather::Index;
use crate::column::error::ColumnError;
use crate::key::Key;

pub(in crate::arrow) struct Runs<'a, E> {
    pub(in crate::arrow) ends: &'a [E],
    /// Where row 0 lies, as the ends count.
    pub(in crate::arrow) offset: usize,
    pub(in crate::arrow) values: Cells<'a>,
}

impl<E: Index> Runs<'_, E> {
    fn run_of(&self, row: usize) -> usize {
        self.ends.partition_point(|end| end.as_usize() <= self.offset + row)
    }
}

impl<E: Index> Layout for Runs<'_, E> {
    fn cell(&self, row: usize) -> Cell<'_> {
        self.values.cell(self.run_of(row))
    }

    fn in_bulk<'a>(
        &'a self,
        key: &'a Key,
        rows: Range<usize>,
    ) -> Result<Option<Fill<'a>>, ColumnError> {
        let Some(last) = rows.clone().last() else { return Ok(None) };
        let first_run = self.run_of(rows.start);
        let runs = first_run..self.run_of(last) + 1;
        let mut hashes = vec![0; runs.len()];
        self.values.hash(key, runs, &mut hashes)?;
        Ok(Some(Box::new(move |first, out| {
            let (mut run, mut done) = (self.run_of(first), 0);
            while done < out.len() {
                let end = self.ends[run].as_usize() - self.offset - first;
                let end = end.min(out.len());
                out[done..end].fill(hashes[run - first_run]);
                (run, done) = (run + 1, end);
            }
        })))
    }
}

pub(in crate::arrow) struct Union<'a> {
    type_ids: &'a [i8],
    /// Each row's place in its child. In a sparse union that is the row itself.
    offsets: Option<&'a [i32]>,
    /// By type id.
    children: Vec<Option<Cells<'a>>>,
}

impl<'a> Union<'a> {
    pub(in crate::arrow) fn new(type_ids: &'a [i8], offsets: Option<&'a [i32]>) -> Self {
        Self { type_ids, offsets, children: Vec::new() }
    }

    pub(in crate::arrow) fn add_child(&mut self, type_id: usize, child: Cells<'a>) {
        self.children.resize_with(self.children.len().max(type_id + 1), || None);
        self.children[type_id] = Some(child);
    }
}

impl Layout for Union<'_> {
    fn cell(&self, row: usize) -> Cell<'_> {
        let child = self.children[self.type_ids[row] as usize].as_ref();
        let place = self.offsets.map_or(row, |offsets| offsets[row] as usize);
        child.expect("a union's row names one of its children").cell(place)
    }
}
