//! NumPy's arrays of numbers and times, which arrive as words.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyIterator, PyString};
use widehash::binding::Leaf;

use super::fault::Outcome;
use super::leaf::{self, TimeKind};
use super::walk::Walker;

const NOT_A_TIME: i64 = i64::MIN;

#[derive(Clone, Copy)]
enum Kind {
    Boolean,
    Signed,
    Unsigned,
    Float,
    /// With its unit.
    Time(TimeKind, i128),
}

struct Words<'py> {
    chunks: Bound<'py, PyIterator>,
    chunk: Option<PyBackedBytes>,
    taken: usize,
}

impl Words<'_> {
    /// At least one word, and at most `limit`.
    fn take(&mut self, limit: usize) -> PyResult<&[[u8; 8]]> {
        if self.rest().is_empty() {
            let short = || PyValueError::new_err("the array changed its size");
            (self.chunk, self.taken) = (Some(self.chunks.next().ok_or_else(short)??.extract()?), 0);
        }
        let (start, count) = (self.taken, self.rest().len().min(limit));
        self.taken += count;
        Ok(&self.all()[start..self.taken])
    }

    fn all(&self) -> &[[u8; 8]] {
        self.chunk.as_deref().unwrap_or_default().as_chunks().0
    }

    fn rest(&self) -> &[[u8; 8]] {
        &self.all()[self.taken..]
    }
}

impl<'py> Walker<'_, 'py> {
    /// Takes what `Grid.parts` gives.
    pub(super) fn grid(&mut self, parts: &Bound<'py, PyAny>) -> Outcome {
        let (name, unit, shape, chunks): (Bound<'py, PyString>, _, Vec<usize>, _) =
            parts.extract()?;
        let kind = match name.to_str()? {
            "boolean" => Kind::Boolean,
            "signed" => Kind::Signed,
            "unsigned" => Kind::Unsigned,
            "float" => Kind::Float,
            name => Kind::Time(TimeKind::named(name).expect("a grid has no other kind"), unit),
        };
        let mut words = Words { chunks, chunk: None, taken: 0 };
        match shape.is_empty() {
            true => self.items(kind, 1, &mut words),
            false => self.dimension(kind, &shape, &mut words),
        }
    }

    fn dimension(&mut self, kind: Kind, shape: &[usize], words: &mut Words<'py>) -> Outcome {
        self.deeper(words.chunks.py(), |walker| {
            walker.encoder.open_list();
            match *shape {
                [count] => walker.items(kind, count, words)?,
                _ => (0..shape[0]).try_for_each(|_| walker.dimension(kind, &shape[1..], words))?,
            }
            walker.encoder.close();
            Ok(())
        })
    }

    fn items(&mut self, kind: Kind, mut count: usize, words: &mut Words<'py>) -> Outcome {
        while count > 0 {
            let words = words.take(count)?;
            count -= words.len();
            for word in words.iter().copied().map(i64::from_ne_bytes) {
                match kind {
                    Kind::Boolean => self.leaf(Leaf::boolean(word != 0)),
                    Kind::Signed => self.leaf(Leaf::signed(word)),
                    Kind::Unsigned => self.leaf(Leaf::unsigned(word as u64)),
                    Kind::Float => self.leaf(Leaf::float(f64::from_bits(word as u64))),
                    Kind::Time(..) if word == NOT_A_TIME => self.leaf(Leaf::null()),
                    Kind::Time(kind, unit) => {
                        self.leaf(leaf::time(kind, unit.checked_mul(word.into()))?);
                    }
                }
            }
        }
        Ok(())
    }
}
