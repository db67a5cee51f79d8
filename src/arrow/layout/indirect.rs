//! Dictionaries, runs and unions, whose rows name the cells of other arrays.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use crate::arrow::cells::{Cell, Cells, Fill, Layout};
use crate::arrow::gather::{Index, gather};
use crate::column::error::ColumnError;
use crate::key::Key;

pub(in crate::arrow) struct Dictionary<'a, I> {
    indices: &'a [I],
    entries: Cells<'a>,
}

impl<'a, I> Dictionary<'a, I> {
    pub(in crate::arrow) fn new(indices: &'a [I], entries: Cells<'a>) -> Self {
        Self { indices, entries }
    }
}

impl<I: Index> Layout for Dictionary<'_, I> {
    fn cell(&self, row: usize) -> Cell<'_> {
        self.entries.cell(self.indices[row].as_usize())
    }

    fn in_bulk<'a>(
        &'a self,
        key: &'a Key,
        rows: Range<usize>,
    ) -> Result<Option<Fill<'a>>, ColumnError> {
        /// Up to this much, to hash every entry is faster than to follow each row.
        const BYTES_A_ROW: u64 = 256;

        let bytes = string_bytes_if_few(&self.entries, rows.len());
        if bytes.is_none_or(|bytes| bytes / BYTES_A_ROW > rows.len() as u64) {
            return Ok(None);
        }
        let mut hashes = self.entries.hashes(key, 0..self.entries.len)?;
        hashes.resize(hashes.len().next_power_of_two(), 0);
        Ok(Some(Box::new(move |first, out| gather(&hashes, &self.indices[first..], out))))
    }

    fn string_bytes(&self) -> Option<u64> {
        string_bytes_if_few(&self.entries, self.indices.len())
    }
}

/// A slice keeps its whole dictionary, which may be far larger than all that its rows name.
fn string_bytes_if_few(entries: &Cells<'_>, rows: usize) -> Option<u64> {
    const ENTRIES_A_ROW: usize = 2;
    (entries.len / ENTRIES_A_ROW <= rows).then(|| entries.layout.string_bytes())?
}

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
        let hashes = self.values.hashes(key, first_run..self.run_of(last) + 1)?;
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
