//! Dictionaries. A slice keeps all the entries, which may be far more than its rows name. So few
//! entries are hashed all at once and looked up, and many are followed row by row.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::arrow::cells::{Cell, Cells, Fill, Layout, Pick};
use crate::arrow::gather::{Index, gather};
use crate::arrow::nulls::Nulls;
use crate::cell::leaf::NULL_HASH;
use crate::column::error::ColumnError;
use crate::key::Key;

// Up to this much for each row, to hash every entry is faster than to follow the rows.
const ENTRIES_A_ROW: usize = 2;
const BYTES_A_ROW: u64 = 256;

pub(in crate::arrow) struct Dictionary<'a, I> {
    pub(in crate::arrow) indices: &'a [I],
    pub(in crate::arrow) nulls: Nulls<'a>,
    pub(in crate::arrow) entries: Cells<'a>,
}

impl<I: Index> Dictionary<'_, I> {
    fn string_bytes_if_few(&self, rows: usize) -> Option<u64> {
        (self.entries.len / ENTRIES_A_ROW <= rows).then(|| self.entries.layout.string_bytes())?
    }

    fn look_up<'a>(&'a self, key: &Key) -> Result<Fill<'a>, ColumnError> {
        let len = self.entries.len;
        let mut hashes = vec![0; len.next_power_of_two()];
        self.entries.hash(key, 0..len, &mut hashes[..len])?;
        Ok(Box::new(move |first, out| gather(&hashes, &self.indices[first..], out)))
    }

    fn follow<'a>(&'a self, mut pick: Pick<'a>) -> Fill<'a> {
        let (mut entries, mut places, mut hashes) = (Vec::new(), Vec::new(), Vec::new());
        Box::new(move |first, out| {
            entries.clear();
            entries.extend(self.indices[first..][..out.len()].iter().map(|index| index.as_usize()));
            if !self.nulls.any() && !self.entries.nulls.any() {
                return pick(&entries, out);
            }
            places.resize(out.len(), 0);
            let mut count = 0;
            for place in 0..out.len() {
                // A null's index may be anything.
                let is_null = self.nulls.has(first + place);
                let entry = if is_null { 0 } else { entries[place] };
                (entries[count], places[count]) = (entry, place);
                count += usize::from(!(is_null | self.entries.nulls.has(entry)));
            }
            hashes.resize(count, 0);
            pick(&entries[..count], &mut hashes);
            out.fill(NULL_HASH);
            places.iter().zip(&hashes).for_each(|(&place, &hash)| out[place] = hash);
        })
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
        let rows = rows.len();
        match self.string_bytes_if_few(rows) {
            Some(bytes) if bytes / BYTES_A_ROW <= rows as u64 => self.look_up(key).map(Some),
            _ => Ok(self.entries.layout.scattered(key, rows).map(|pick| self.follow(pick))),
        }
    }

    fn string_bytes(&self) -> Option<u64> {
        self.string_bytes_if_few(self.indices.len())
    }
}
