//! Lays a map out, and builds one in memory.

use alloc::vec;
use alloc::vec::Vec;
use core::convert::Infallible;

use super::header::{Form, HEADER, Header, KeyCheck, Kind};
use super::offsets;
use super::table::Table;
use crate::hash::oneshot::hash64;
use crate::perfect::build::{build, error::BuildError, plan::Plan};
use crate::perfect::format::CHECKSUM;
use crate::perfect::function::Function;

/// Finds the lengths that all entries share.
pub(super) struct Survey {
    check: KeyCheck,
    /// `None` before the first entry.
    lengths: Option<[Option<usize>; 2]>,
}

impl Survey {
    pub(super) fn new(check: KeyCheck) -> Self {
        Self { check, lengths: None }
    }

    #[inline]
    pub(super) fn add(&mut self, key: &[u8], value: &[u8]) {
        let lengths = [key.len(), value.len()].map(Some);
        for (shared, length) in self.lengths.get_or_insert(lengths).iter_mut().zip(lengths) {
            *shared = length.filter(|_| *shared == length);
        }
    }

    pub(super) fn form(&self) -> Form {
        let [key_len, value_len] = self.lengths.unwrap_or([Some(0); 2]);
        Form { check: self.check, key_len: self.check.bytes().or(key_len), value_len }
    }
}

/// Where each record goes.
pub(super) struct Layout {
    form: Form,
    count: usize,
    /// Then the end of the last. Empty if all records have one size.
    starts: Vec<u64>,
}

/// The size of each record, as the entries come in any order.
pub(super) struct Sizes(Layout);

impl Sizes {
    pub(super) fn new(form: Form, count: usize) -> Self {
        let starts = vec![0; if form.record_size().is_some() { 0 } else { count + 1 }];
        Self(Layout { form, count, starts })
    }

    #[inline]
    pub(super) fn set(&mut self, index: usize, size: usize) {
        if let Some(place) = self.0.starts.get_mut(index + 1) {
            *place = size as u64;
        }
    }

    pub(super) fn into_layout(mut self) -> Layout {
        let mut total = 0;
        for place in &mut self.0.starts {
            total += *place;
            *place = total;
        }
        self.0
    }
}

impl Layout {
    /// Among the records. `index` may be one past the last.
    #[inline]
    pub(super) fn start(&self, index: usize) -> u64 {
        self.form.record_size().map_or_else(|| self.starts[index], |size| index as u64 * size)
    }

    fn offset_bytes(&self) -> u8 {
        if self.starts.is_empty() { 0 } else { offsets::width(&self.starts) }
    }

    /// What comes before the function, and the length of the whole.
    pub(super) fn header(&self, kind: Kind, function: &Function<'_>) -> (Vec<u8>, u64) {
        let (function_size, records_size) = (function.bytes().len() as u64, self.start(self.count));
        let offset_bytes = self.offset_bytes();
        let offsets_size =
            if offset_bytes == 0 { 0 } else { offsets::size(self.count, offset_bytes) };
        let length = (HEADER + CHECKSUM) as u64 + function_size + records_size + offsets_size;
        let header = Header { form: self.form, offset_bytes, function_size, records_size };
        (header.to_bytes(kind, length), length)
    }

    pub(super) fn write_offsets<E>(
        &self,
        out: &mut dyn FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        match self.offset_bytes() {
            0 => Ok(()),
            width => offsets::write(&self.starts, width, out),
        }
    }
}

pub(super) fn in_memory(
    kind: Kind,
    check: KeyCheck,
    keys: &[&[u8]],
    values: &[&[u8]],
) -> Result<Table<'static>, BuildError> {
    let function = build(&Plan::MINIMAL, keys)?;
    let mut indices = vec![0; keys.len()];
    function.index_batch(keys, &mut indices);
    // A set has no values.
    let entries = || keys.iter().zip(values.iter().copied().chain(core::iter::repeat(&[][..])));

    let mut survey = Survey::new(check);
    entries().for_each(|(key, value)| survey.add(key, value));
    let form = survey.form();
    let mut sizes = Sizes::new(form, keys.len());
    for ((key, value), &index) in entries().zip(&indices) {
        let mut size = 0;
        form.encode(key, value, |part| size += part.len());
        sizes.set(index, size);
    }
    let layout = sizes.into_layout();

    let (header, length) = layout.header(kind, &function);
    let mut bytes = Vec::with_capacity(length.try_into().unwrap_or(usize::MAX));
    bytes.extend_from_slice(&header);
    bytes.extend_from_slice(function.bytes());
    let records_at = bytes.len();
    bytes.resize(records_at + layout.start(keys.len()) as usize, 0);
    for ((key, value), &index) in entries().zip(&indices) {
        let mut at = records_at + layout.start(index) as usize;
        form.encode(key, value, |part| {
            bytes[at..][..part.len()].copy_from_slice(part);
            at += part.len();
        });
    }
    let Ok(()) = layout.write_offsets::<Infallible>(&mut |part| {
        bytes.extend_from_slice(part);
        Ok(())
    });
    bytes.extend(hash64(&bytes).to_le_bytes());
    Ok(Table::own(kind, bytes))
}
