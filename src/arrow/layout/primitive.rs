//! Values of a fixed size: null, booleans, numbers, dates, times and intervals.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::array::from_fn;
use core::ops::Range;

use crate::arrow::bits::Bits;
use crate::arrow::cells::{Cell, Fill, Layout, Pick};
use crate::arrow::decimal::{Decimal, Digits};
use crate::arrow::encode::slots::{Picks, Slots};
use crate::arrow::encode::small_words::SmallWords;
use crate::arrow::form::{Count, Form, Scaled};
use crate::arrow::nulls::Nulls;
use crate::arrow::words;
use crate::cell::leaf::{Leaf, NULL_HASH, Tag};
use crate::cell::number;
use crate::column::error::ColumnError;
use crate::key::Key;

/// Counts of a unit of so many nanoseconds.
pub(in crate::arrow) fn times(counts: &[i64], class: Tag, unit: i32) -> Box<dyn Layout + '_> {
    match unit {
        1 => of(counts, Count(class)),
        unit => of(counts, Scaled(class, unit)),
    }
}

pub(in crate::arrow) fn decimals<T: Digits>(digits: &[T], scale: i8) -> Box<dyn Layout + '_> {
    match scale {
        0 => of(digits, Decimal::<0>(scale)),
        1..=2 => of(digits, Decimal::<2>(scale)),
        3..=6 => of(digits, Decimal::<6>(scale)),
        _ => of(digits, move |digits: T| number::decimal(digits.whole(), scale)),
    }
}

pub(in crate::arrow) fn of<'a, T: Copy + Send + Sync>(
    values: &'a [T],
    form: impl Form<T> + 'a,
) -> Box<dyn Layout + 'a> {
    Box::new(Primitive { values, form })
}

struct Primitive<'a, T, F> {
    values: &'a [T],
    form: F,
}

impl<T: Copy + Send + Sync, F: Form<T>> Layout for Primitive<'_, T, F> {
    fn cell(&self, row: usize) -> Cell<'_> {
        Cell::Leaf(self.form.leaf(self.values[row]))
    }

    fn encode(&self, picks: Picks<'_>, nulls: Nulls<'_>, slots: &mut Slots<'_>) {
        let Self { values, form } = *self;
        picks.fetch_ahead(values, slots.len());
        if const { F::HAS_SMALL_WORDS }
            && let Picks::From(first) = picks
            && let Some(words) = SmallWords::of(form, &values[first..][..slots.len()])
        {
            return slots.write(picks, nulls, |row, slot| words.leaf(row - first).encode(slot));
        }
        slots.write(
            picks,
            nulls,
            #[inline(always)]
            move |row, slot| form.leaf(values[row]).encode(slot),
        );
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

    fn scattered<'a>(&'a self, key: &'a Key, _: usize) -> Option<Pick<'a>> {
        let mut values = Vec::new();
        Some(Box::new(move |rows, out| {
            values.clear();
            values.extend(rows.iter().map(|&row| self.values[row]));
            words::hash(key, self.form, &values, out);
        }))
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
        let by_nibble: [[u64; 4]; 16] = from_fn(|nibble| from_fn(|bit| hashes[nibble >> bit & 1]));
        Ok(Some(Box::new(move |first, out| {
            let (runs, rest) = out.as_chunks_mut::<64>();
            for (row, hash) in (first + 64 * runs.len()..).zip(rest) {
                *hash = hashes[usize::from(self.0.get(row))];
            }
            for (first, run) in (first..).step_by(64).zip(runs) {
                let bits = self.0.word(first);
                for (index, four) in run.as_chunks_mut().0.iter_mut().enumerate() {
                    *four = by_nibble[(bits >> (4 * index)) as usize % 16];
                }
            }
        })))
    }

    fn string_bytes(&self) -> Option<u64> {
        Some(0)
    }
}
