//! Dictionaries, runs and unions, whose rows name the cells of other arrays.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use arrow_array::cast::AsArray;
use arrow_array::types::{ArrowDictionaryKeyType, RunEndIndexType};
use arrow_array::{Array, ArrayRef, UnionArray};
use arrow_buffer::{ArrowNativeType, RunEndBuffer};

use crate::arrow::cells::{Cell, Cells, Fill, Layout};
use crate::arrow::gather::gather;
use crate::column::error::ColumnError;
use crate::key::Key;

struct Dictionary<'a, I> {
    indices: &'a [I],
    entries: Cells<'a>,
}

pub(super) fn dictionary<'a, K: ArrowDictionaryKeyType>(
    array: &'a dyn Array,
    inner: &mut dyn FnMut(&'a ArrayRef) -> Option<Cells<'a>>,
) -> Option<Box<dyn Layout + 'a>> {
    let array = array.as_dictionary_opt::<K>()?;
    Some(Box::new(Dictionary { indices: array.keys().values(), entries: inner(array.values())? }))
}

impl<I: ArrowNativeType> Layout for Dictionary<'_, I> {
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

struct Runs<'a, E: ArrowNativeType> {
    ends: &'a RunEndBuffer<E>,
    values: Cells<'a>,
}

pub(super) fn runs<'a, R: RunEndIndexType>(
    array: &'a dyn Array,
    inner: &mut dyn FnMut(&'a ArrayRef) -> Option<Cells<'a>>,
) -> Option<Box<dyn Layout + 'a>> {
    let array = array.as_run_opt::<R>()?;
    Some(Box::new(Runs { ends: array.run_ends(), values: inner(array.values())? }))
}

impl<E: ArrowNativeType> Layout for Runs<'_, E> {
    fn cell(&self, row: usize) -> Cell<'_> {
        self.values.cell(self.ends.get_physical_index(row))
    }

    fn in_bulk<'a>(
        &'a self,
        key: &'a Key,
        rows: Range<usize>,
    ) -> Result<Option<Fill<'a>>, ColumnError> {
        let Some(last) = rows.clone().last() else { return Ok(None) };
        let first_run = self.ends.get_physical_index(rows.start);
        let hashes = self.values.hashes(key, first_run..self.ends.get_physical_index(last) + 1)?;
        Ok(Some(Box::new(move |first, out| {
            let (mut run, mut done) = (self.ends.get_physical_index(first), 0);
            while done < out.len() {
                let end = self.ends.values()[run].as_usize() - self.ends.offset() - first;
                let end = end.min(out.len());
                out[done..end].fill(hashes[run - first_run]);
                (run, done) = (run + 1, end);
            }
        })))
    }
}

pub(super) struct Union<'a> {
    array: &'a UnionArray,
    /// By type id.
    children: Vec<Option<Cells<'a>>>,
}

impl<'a> Union<'a> {
    pub(super) fn of(
        array: &'a UnionArray,
        mut inner: impl FnMut(&'a ArrayRef) -> Option<Cells<'a>>,
    ) -> Option<Self> {
        let mut children = Vec::new();
        for (id, _) in array.fields().iter() {
            let place = usize::try_from(id).ok()?;
            children.resize_with(children.len().max(place + 1), || None);
            children[place] = Some(inner(array.child(id))?);
        }
        Some(Self { array, children })
    }
}

impl Layout for Union<'_> {
    fn cell(&self, row: usize) -> Cell<'_> {
        let child = self.children[self.array.type_id(row) as usize].as_ref();
        child.expect("a union's row names one of its children").cell(self.array.value_offset(row))
    }
}
