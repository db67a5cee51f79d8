//! Look-ups, which a map and a set answer alike.

use core::fmt;
use core::ops::Range;

use super::header::{Form, HEADER, Header, KeyCheck, Kind};
use super::offsets::{self, Offsets};
use crate::base::prefetch::prefetch;
use crate::parts::saved::error::LoadError;
use crate::perfect::code;
use crate::perfect::format::{self, CHECKSUM, check_sum};
use crate::perfect::function::{Bytes, Function};

/// How many look-ups of a batch wait for memory together.
const BATCH: usize = 32;

#[derive(Clone)]
pub(super) struct Table<'a> {
    bytes: Bytes<'a>,
    /// If the bytes are owned, it has a copy of its part.
    function: Function<'a>,
    records: Range<usize>,
    starts: Starts,
    form: Form,
}

#[derive(Clone, Copy)]
enum Starts {
    Every(u64),
    Listed(Offsets),
}

#[allow(clippy::redundant_slicing, reason = "with `alloc`, the bytes are a `Cow`")]
impl<'a> Table<'a> {
    /// Reads only the map's header and its function's.
    pub(super) fn open(kind: Kind, bytes: &'a [u8]) -> Result<Self, LoadError> {
        let Header { form, offset_bytes, function_size, records_size } = Header::read(kind, bytes)?;
        let after = |at: usize, size: u64| {
            let end = usize::try_from(size).ok().and_then(|size| at.checked_add(size));
            end.filter(|&end| end <= bytes.len()).ok_or(LoadError::Damaged)
        };
        let records_at = after(HEADER, function_size)?;
        let records = records_at..after(records_at, records_size)?;
        let function = Function::open(format::Kind::Minimal, &bytes[HEADER..records_at], false);
        let function = function.map_err(|error| match error {
            LoadError::UnknownVersion { .. } => error,
            _ => LoadError::Damaged,
        })?;

        let (starts, end) = match form.record_size() {
            Some(size) if size.checked_mul(function.keys as u64) == Some(records_size) => {
                (Starts::Every(size), records.end)
            }
            Some(_) => return Err(LoadError::Damaged),
            None => {
                let end = after(records.end, offsets::size(function.keys, offset_bytes))?;
                (Starts::Listed(Offsets::new(records.end, function.keys, offset_bytes)), end)
            }
        };
        if bytes.len() - end != CHECKSUM {
            return Err(LoadError::Damaged);
        }
        #[allow(clippy::useless_conversion, reason = "with `alloc`, the bytes are a `Cow`")]
        Ok(Self { bytes: bytes.into(), function, records, starts, form })
    }

    #[cfg(feature = "alloc")]
    pub(super) fn own(kind: Kind, bytes: alloc::vec::Vec<u8>) -> Table<'static> {
        let Table { function, records, starts, form, .. } =
            Table::open(kind, &bytes).expect("a new map is well formed");
        let function = function.into_owned();
        Table { bytes: bytes.into(), function, records, starts, form }
    }

    #[cfg(feature = "alloc")]
    pub(super) fn into_owned(self) -> Table<'static> {
        let Self { bytes, function, records, starts, form } = self;
        let (bytes, function) = (bytes.into_owned().into(), function.into_owned());
        Table { bytes, function, records, starts, form }
    }

    #[inline(always)]
    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes[..]
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.function.keys
    }

    pub(super) fn key_check(&self) -> KeyCheck {
        self.form.check
    }

    /// The start and the size of a record, for an index below `len`.
    #[inline(always)]
    fn extent(&self, index: usize) -> (u64, u64) {
        match &self.starts {
            Starts::Every(size) => (index as u64 * size, *size),
            Starts::Listed(offsets) => offsets.get(self.bytes(), index),
        }
    }

    /// `None` if there is no such record, or its offsets are damaged.
    #[inline(always)]
    fn record(&self, index: usize) -> Option<&[u8]> {
        let (start, size) = (index < self.len()).then(|| self.extent(index))?;
        let records = &self.bytes()[self.records.clone()];
        records.get(start.try_into().ok()?..)?.get(..size.try_into().ok()?)
    }

    #[inline(always)]
    pub(super) fn get(&self, key: &[u8]) -> Option<&[u8]> {
        self.form.value_of(self.record(self.function.index(key))?, key)
    }

    /// A look-up waits for memory three times. Here all of a batch take each step together.
    #[track_caller]
    pub(super) fn get_batch<'t, T>(
        &'t self,
        keys: &[impl AsRef<[u8]>],
        answers: &mut [T],
        answer: impl Fn(Option<&'t [u8]>) -> T,
    ) {
        assert_eq!(keys.len(), answers.len(), "there must be one answer for each key");
        let (mut codes, mut indices, mut records) = ([0; BATCH], [0; BATCH], [None; BATCH]);
        for (keys, answers) in keys.chunks(BATCH).zip(answers.chunks_mut(BATCH)) {
            for (key, code) in keys.iter().zip(&mut codes) {
                *code = code::of(key.as_ref());
                self.function.prefetch(*code);
            }
            for ((key, &code), index) in keys.iter().zip(&codes).zip(&mut indices) {
                *index = self.function.index_by_code(key.as_ref(), code);
                if let Starts::Listed(offsets) = &self.starts {
                    offsets.prefetch(self.bytes(), *index);
                }
            }
            for (&index, record) in indices[..keys.len()].iter().zip(&mut records) {
                *record = self.record(index);
                if let Some(record) = record {
                    prefetch(record, 0);
                    prefetch(record, record.len().wrapping_sub(1));
                }
            }
            for ((key, record), place) in keys.iter().zip(&records).zip(answers) {
                *place = answer(record.and_then(|each| self.form.value_of(each, key.as_ref())));
            }
        }
    }

    /// What is kept of each key, and its value. Both are empty if the record is damaged.
    pub(super) fn entries(&self) -> impl ExactSizeIterator<Item = (&[u8], &[u8])> + Clone {
        let entry = |index| self.form.split(self.record(index)?);
        (0..self.len()).map(move |index| entry(index).unwrap_or_default())
    }

    pub(super) fn verify(&self) -> Result<(), LoadError> {
        check_sum(self.bytes())?;
        check_sum(self.function.bytes())?;
        let end = (0..self.len()).try_fold(0, |end, index| {
            let record = self.record(index)?;
            let (key, _) = self.form.split(record)?;
            let is_placed = self.form.check != KeyCheck::Exact || self.function.index(key) == index;
            (is_placed && self.extent(index).0 == end as u64).then_some(end + record.len())
        });
        if end == Some(self.records.len()) { Ok(()) } else { Err(LoadError::Damaged) }
    }

    pub(super) fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(name)
            .field("len", &self.len())
            .field("key_check", &self.form.check)
            .field("saved_len", &self.bytes().len())
            .finish_non_exhaustive()
    }
}

impl PartialEq for Table<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.bytes() == other.bytes()
    }
}

impl Eq for Table<'_> {}
