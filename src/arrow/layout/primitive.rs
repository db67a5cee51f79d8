//! Values of a fixed size: null, booleans, numbers, dates, times and intervals.

use alloc::boxed::Box;
use core::ops::Range;

use crate::arrow::bits::Bits;
use crate::arrow::cells::{Cell, Fill, Layout};
use crate::arrow::form::{Count, Decimal, Digits, Form, Scaled};
use crate::arrow::words;
use crate::cell::leaf::{Leaf, NULL_HASH, Tag};
use crate::cell::number;
use crate::column::error::ColumnError;
use crate::key::Key;

/// Counts of a unit of so many nanoseconds.
pub(in crate::arrow) fn times(counts: &[i64], class: Tag, unit: u32) -> Box<dyn Layout + '_> {
    match unit {
        1 => of(counts, Count(class)),
        unit => of(counts, Scaled(class, unit)),
    }
}

pub(in crate::arrow) fn decimals<T: Digits>(digits: &[T], scale: i8) -> Box<dyn Layout + '_> {
    match scale {
        0..=2 => of(digits, Decimal::<2>(scale)),
        3..=6 => of(digits, Decimal::<6>(scale)),
        _ => of(digits, move |digits: T| number::decimal(digits.whole(), scale)),
    }
}

pub(in crate::arrow) fn of<'a, T: Copy + Sync>(
    values: &'a [T],
    form: impl Form<T> + 'a,
) -> Box<dyn Layout + 'a> {
    Box::new(Primitive { values, form })
}

struct Primitive<'a, T, F> {
    values: &'a [T],
    form: F,
}

impl<T: Copy + Sync, F: Form<T>> Layout for Primitive<'_, T, F> {
    fn cell(&self, row: usize) -> Cell<'_> {
        Cell::Leaf(self.form.leaf(self.values[row]))
    }

    fn in_bulk<'a>(
        &'a self,
        key: &'a Key,
        _: Range<usize>,
    ) -> Result<Option<Fill<'a>>, ColumnError> {
        Ok(Some(Box::new(move |first, out| {
            words::hash(key, self.form, &self.values[first..][..out.len()], out);
        })))
    }

    fn string_bytes(&self) -> Option<u64> {
        Some(0)
    }
}

pub(in crate::arrow) struct AllNull;

impl Layout for AllNull {
    fn cell(&self, _: usize) -> Cell<'_> {
        Cell::Leaf(Leaf::Null)
    }

    fn in_bulk<'a>(&'a self, _: &'a Key, _: Range<usize>) -> Result<Option<Fill<'a>>, ColumnError> {
        Ok(Some(Box::new(|_, out| out.fill(NULL_HASH))))
    }
}

pub(in crate::arrow) struct Booleans<'a>(pub(in crate::arrow) Bits<'a>);

impl Layout for Booleans<'_> {
    fn cell(&self, row: usize) -> Cell<'_> {
        Cell::Leaf(Leaf::boolean(self.0.get(row)))
    }

    fn in_bulk<'a>(
        &'a self,
        key: &'a Key,
        _: Range<usize>,
    ) -> Result<Option<Fill<'a>>, ColumnError> {
        let hashes = [false, true].map(|value| Leaf::boolean(value).hash(key));
        Ok(Some(Box::new(move |first, out| {
            for (row, hash) in (first..).zip(out) {
                *hash = hashes[usize::from(self.0.get(row))];
            }
        })))
    }
}
