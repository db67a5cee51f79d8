//! Dicts, dataclasses and sets.

use std::ptr;

use pyo3::exceptions::PyValueError;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::sync::critical_section::with_critical_section;
use pyo3::types::{PyDict, PyString};
use widehash::binding::{Leaf, StringRank};

use super::fault::{Outcome, Step};
use super::walk::Walker;

#[derive(Debug)]
pub struct Entry<'py> {
    /// The key's, if it is a `str`.
    rank: Option<StringRank>,
    key: Bound<'py, PyAny>,
    value: Bound<'py, PyAny>,
}

impl<'py> Entry<'py> {
    #[inline(always)]
    fn new(key: Bound<'py, PyAny>, value: Bound<'py, PyAny>) -> Self {
        Self { rank: name_of(&key).map(StringRank::of), key, value }
    }
}

#[inline(always)]
fn name_of<'a>(key: &'a Bound<'_, PyAny>) -> Option<&'a [u8]> {
    Some(key.cast_exact::<PyString>().ok()?.to_str().ok()?.as_bytes())
}

impl<'py> Walker<'_, 'py> {
    /// The entries are all taken first, since `default` or another thread may change the dict.
    pub(super) fn dict(&mut self, dict: &Bound<'py, PyDict>) -> Outcome {
        let (py, first) = (dict.py(), self.entries.len());
        with_critical_section(dict, || {
            let (mut place, mut key, mut value) = (0, ptr::null_mut(), ptr::null_mut());
            // SAFETY: the dict is alive and locked, and lends two objects that are owned at once.
            unsafe {
                while ffi::PyDict_Next(dict.as_ptr(), &mut place, &mut key, &mut value) != 0 {
                    let [key, value] = [key, value].map(|lent| Bound::from_borrowed_ptr(py, lent));
                    self.entries.push(Entry::new(key, value));
                }
            }
        });
        self.inside(dict, |walker| {
            if walker.is_cell {
                walker.structure(dict, first)
            } else {
                walker.distinct_entries(dict, first, Step::Item)
            }
        })
    }

    /// A `Mapping`'s items, among which a key may stand twice.
    pub(super) fn pairs(&mut self, map: &Bound<'py, PyAny>, pairs: &Bound<'py, PyAny>) -> Outcome {
        let first = self.entries.len();
        for pair in pairs.try_iter()? {
            let (key, value) = pair?.extract()?;
            self.entries.push(Entry { rank: None, key, value });
        }
        self.inside(map, |walker| walker.any_entries(map, first))
    }

    pub(super) fn fields(
        &mut self,
        record: &Bound<'py, PyAny>,
        names: &Bound<'py, PyAny>,
    ) -> Outcome {
        let first = self.entries.len();
        for name in names.try_iter()? {
            let name = name?;
            let value = record.getattr(name.cast::<PyString>().map_err(PyErr::from)?)?;
            self.entries.push(Entry::new(name, value));
        }
        self.inside(record, |walker| walker.distinct_entries(record, first, Step::Field))
    }

    pub(super) fn set(&mut self, set: &Bound<'py, PyAny>) -> Outcome {
        self.inside(set, |walker| {
            let open = walker.encoder.open_set();
            for member in set.try_iter()? {
                walker.encoder.start_entry();
                walker.value(&member?).map_err(|fault| fault.below(set, Step::Member))?;
            }
            walker.encoder.close_sorted(open);
            Ok(())
        })
    }

    /// The keys are distinct. If all are names they settle the order by themselves, and the values
    /// need not wait in memory.
    #[inline(always)]
    fn distinct_entries(
        &mut self,
        map: &Bound<'py, PyAny>,
        first: usize,
        step: fn(Py<PyAny>) -> Step,
    ) -> Outcome {
        if self.entries[first..].iter().any(|entry| entry.rank.is_none()) {
            return self.any_entries(map, first);
        }
        self.entries[first..].sort_unstable_by(|a, b| {
            b.rank.cmp(&a.rank).then_with(|| name_of(&b.key).cmp(&name_of(&a.key)))
        });
        self.encoder.open_map_in_order();
        while let Some(Entry { key, value, .. }) = self.next_entry(first) {
            self.encoder.leaf(Leaf::string(name_of(&key).expect("the key has a rank")));
            self.value(&value).map_err(|fault| fault.below(map, step(key.unbind())))?;
        }
        self.encoder.close();
        Ok(())
    }

    fn any_entries(&mut self, map: &Bound<'py, PyAny>, first: usize) -> Outcome {
        self.entries[first..].reverse();
        let open = self.encoder.open_map();
        while let Some(Entry { key, value, .. }) = self.next_entry(first) {
            self.encoder.start_entry();
            self.value(&key).map_err(|fault| fault.below(map, Step::Key))?;
            self.value(&value).map_err(|fault| fault.below(map, Step::Item(key.unbind())))?;
        }
        self.encoder.close_sorted(open);
        Ok(())
    }

    /// In a cell, a dict's keys are the names of fields, which do not count.
    fn structure(&mut self, dict: &Bound<'py, PyAny>, first: usize) -> Outcome {
        self.entries[first..].reverse();
        self.encoder.open_struct();
        while let Some(Entry { key, value, .. }) = self.next_entry(first) {
            if !key.is_instance_of::<PyString>() {
                Err(PyValueError::new_err("a dict is a struct, so its keys must be strs"))?;
            }
            self.value(&value).map_err(|fault| fault.below(dict, Step::Item(key.unbind())))?;
        }
        self.encoder.close();
        Ok(())
    }

    #[inline(always)]
    fn next_entry(&mut self, first: usize) -> Option<Entry<'py>> {
        if self.entries.len() > first { self.entries.pop() } else { None }
    }
}
