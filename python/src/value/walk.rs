//! Walks over a value, and hands its parts to the crate's encoder.

use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyDict, PyInt, PyList, PyNotImplemented, PyString, PyTuple};
use widehash::Key;
use widehash::binding::{Encoder, Leaf, MAX_DEPTH};

use super::fault::{Cause, Fault, Outcome, Step};
use super::leaf::{self, Decimal, TimeKind};
use super::map::Entry;

/// How many compound values pass between looks at whether Ctrl-C was pressed.
const SIGNAL_INTERVAL: usize = 1 << 12;

pub struct Walker<'a, 'py> {
    pub encoder: Encoder<'a>,
    /// The entries of the open maps that are still to come, the next one last.
    pub(super) entries: Vec<Entry<'py>>,
    pub(super) is_cell: bool,
    key: &'a Key,
    default: Option<&'a Bound<'py, PyAny>>,
    /// The hash of a cell that turned out to be a leaf.
    lone_hash: Option<u64>,
    depth: usize,
    /// The address of the open value at the last depth that is a power of two. A walk in a circle
    /// soon meets it again, and so stops long before the limit on depth.
    landmark: usize,
    opened: usize,
}

/// What came of one look at a value.
enum Look<'py> {
    Done,
    Instead(Bound<'py, PyAny>),
    Unknown,
}

impl<'a, 'py> Walker<'a, 'py> {
    #[inline(always)]
    pub fn for_fingerprint(key: &'a Key, default: Option<&'a Bound<'py, PyAny>>) -> Self {
        Self { default, ..Self::new(key, Encoder::for_fingerprint(key), false) }
    }

    pub fn cell_hash(key: &'a Key, cell: &Bound<'py, PyAny>) -> Outcome<u64> {
        let mut walker = Self::new(key, Encoder::for_cell(key), true);
        walker.value(cell)?;
        Ok(walker.lone_hash.unwrap_or_else(|| walker.encoder.cell_hash()))
    }

    #[inline(always)]
    fn new(key: &'a Key, encoder: Encoder<'a>, is_cell: bool) -> Self {
        let entries = Vec::new();
        Self {
            encoder,
            entries,
            is_cell,
            key,
            default: None,
            lone_hash: None,
            depth: 0,
            landmark: 0,
            opened: 0,
        }
    }

    #[inline(always)]
    pub fn value(&mut self, value: &Bound<'py, PyAny>) -> Outcome {
        match leaf::plain(value) {
            Some(leaf) => {
                self.leaf(leaf);
                Ok(())
            }
            None => self.not_plain(value),
        }
    }

    #[inline(always)]
    pub(super) fn leaf(&mut self, leaf: Leaf<'_>) {
        if self.depth == 0 && self.is_cell {
            self.lone_hash = Some(leaf.cell_hash(self.key));
        } else {
            self.encoder.leaf(leaf);
        }
    }

    #[inline(never)]
    fn not_plain(&mut self, value: &Bound<'py, PyAny>) -> Outcome {
        if let Ok(dict) = value.cast_exact::<PyDict>() {
            self.dict(dict)
        } else if let Ok(list) = value.cast_exact::<PyList>() {
            self.list(value, list.iter())
        } else if let Ok(tuple) = value.cast_exact::<PyTuple>() {
            self.list(value, tuple.iter())
        } else {
            self.rare(value)
        }
    }

    /// Runs `work` inside this value.
    #[inline(always)]
    pub(super) fn inside(
        &mut self,
        value: &Bound<'py, PyAny>,
        work: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let (address, landmark) = (value.as_ptr().addr(), self.landmark);
        if address == landmark {
            return Err(Box::<Fault>::from(Cause::TooDeep).below(value, Step::Member));
        }
        if (self.depth + 1).is_power_of_two() {
            self.landmark = address;
        }
        self.deeper(value.py(), work)?;
        self.landmark = landmark;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn deeper(
        &mut self,
        py: Python<'_>,
        work: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        if self.depth == MAX_DEPTH {
            return Err(Cause::TooDeep.into());
        }
        self.opened += 1;
        if self.opened.is_multiple_of(SIGNAL_INTERVAL) {
            py.check_signals().map_err(Cause::Raised)?;
        }
        self.depth += 1;
        work(self)?;
        self.depth -= 1;
        Ok(())
    }

    fn list(
        &mut self,
        list: &Bound<'py, PyAny>,
        items: impl Iterator<Item = Bound<'py, PyAny>>,
    ) -> Outcome {
        self.inside(list, |walker| {
            walker.encoder.open_list();
            for (index, item) in items.enumerate() {
                walker.value(&item).map_err(|fault| fault.below(list, Step::Index(index)))?;
            }
            walker.encoder.close();
            Ok(())
        })
    }

    /// A loop, so that a chain of conversions takes no stack.
    #[inline(never)]
    fn rare(&mut self, value: &Bound<'py, PyAny>) -> Outcome {
        let mut value = value.clone();
        for _ in 0..MAX_DEPTH {
            value = match self.look(&value)? {
                Look::Done => return Ok(()),
                Look::Instead(other) => other,
                Look::Unknown if !self.is_cell && self.frame(&value)? => return Ok(()),
                Look::Unknown => self.by_default(&value)?,
            };
            if let Some(leaf) = leaf::plain(&value) {
                self.leaf(leaf);
                return Ok(());
            }
        }
        Err(Cause::Endless.into())
    }

    fn look(&mut self, value: &Bound<'py, PyAny>) -> Outcome<Look<'py>> {
        static FOR_CELL: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        static FOR_FINGERPRINT: PyOnceLock<Py<PyAny>> = PyOnceLock::new();

        let py = value.py();
        if let Ok(bytes) = value.cast_exact::<PyBytes>() {
            self.long_string(py, bytes.as_bytes());
            return Ok(Look::Done);
        }
        if let Ok(int) = value.cast_exact::<PyInt>() {
            return self.large_int(int).map(|()| Look::Done);
        }
        let reading_of = match self.is_cell {
            true => FOR_CELL.import(py, "widehash._kinds", "for_cell")?,
            false => FOR_FINGERPRINT.import(py, "widehash._kinds", "for_fingerprint")?,
        };
        let (name, detail): (Bound<'py, PyString>, Bound<'py, PyAny>) =
            reading_of.call1((value.get_type(),))?.extract()?;
        let read = || detail.call1((value,));
        match name.to_str()? {
            "convert" => {
                let other = read()?;
                let is_refused = other.is_instance_of::<PyNotImplemented>();
                return Ok(if is_refused { Look::Unknown } else { Look::Instead(other) });
            }
            "decimal" => self.decimal(read()?.extract()?)?,
            "list" => self.list(value, value.cast::<PyList>().map_err(PyErr::from)?.iter())?,
            "tuple" => self.list(value, value.cast::<PyTuple>().map_err(PyErr::from)?.iter())?,
            "dict" => self.dict(value.cast().map_err(PyErr::from)?)?,
            "pairs" => self.pairs(value, &read()?)?,
            "fields" => self.fields(value, &detail)?,
            "set" => self.set(value)?,
            "grid" => self.grid(&read()?)?,
            name => match TimeKind::named(name) {
                Some(kind) => self.leaf(leaf::time(kind, whole_number(&read()?))?),
                None => return Ok(Look::Unknown),
            },
        }
        Ok(Look::Done)
    }

    fn long_string(&mut self, py: Python<'_>, bytes: &[u8]) {
        let (key, leaf) = (self.key, Leaf::string(bytes));
        if self.depth == 0 && self.is_cell {
            self.lone_hash = Some(py.detach(|| leaf.cell_hash(key)));
        } else {
            let encoder = &mut self.encoder;
            py.detach(|| encoder.leaf(leaf));
        }
    }

    fn large_int(&mut self, int: &Bound<'py, PyInt>) -> Outcome {
        static DIGITS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();

        if let Ok(int) = int.extract() {
            self.leaf(Leaf::decimal(int, 0));
            return Ok(());
        }
        let digits = DIGITS.import(int.py(), "widehash._kinds", "digits")?;
        self.decimal(digits.call1((int,))?.extract()?)
    }

    fn decimal(&mut self, text: &str) -> Outcome {
        let written = Decimal::parse(text).and_then(|number| match number {
            Decimal::Other(float) => {
                self.leaf(Leaf::float(float));
                Some(())
            }
            Decimal::Finite { digits, exponent } if self.is_cell => {
                Leaf::digits(&digits, exponent).map(|leaf| self.leaf(leaf))
            }
            Decimal::Finite { digits, exponent } => self.encoder.digits(&digits, exponent),
        });
        Ok(written.ok_or_else(|| PyValueError::new_err("the number is out of range"))?)
    }

    /// Whether the value is a data frame, a Series or Arrow data.
    fn frame(&mut self, value: &Bound<'py, PyAny>) -> Outcome<bool> {
        let py = value.py();
        let frames = py.import(intern!(py, "widehash._frames"))?;
        let contents = frames.call_method1(intern!(py, "contents"), (value,))?;
        if contents.is_none() {
            return Ok(false);
        }
        let (labels, parts): (Option<Bound<'py, PyAny>>, Bound<'py, PyAny>) = contents.extract()?;
        self.inside(value, |walker| {
            match &labels {
                Some(labels) => {
                    walker.encoder.open_table();
                    walker.value(labels).map_err(|fault| fault.below(value, Step::Labels))?;
                }
                None => walker.encoder.open_list(),
            }
            for part in parts.try_iter()? {
                walker.encoder.encoded(part?.extract().map_err(PyErr::from)?);
            }
            walker.encoder.close();
            Ok(())
        })?;
        Ok(true)
    }

    fn by_default(&self, value: &Bound<'py, PyAny>) -> Outcome<Bound<'py, PyAny>> {
        if let Some(default) = self.default {
            return Ok(default.call1((value,)).map_err(Cause::Raised)?);
        }
        let advice = match self.is_cell {
            true => "which no cell can hold",
            false => "which has no fingerprint; convert it with default=",
        };
        Err(Cause::Unknown(value.get_type().name()?.to_string(), advice).into())
    }
}

/// The stable ABI takes several calls to read 128 bits.
fn whole_number(int: &Bound<'_, PyAny>) -> Option<i128> {
    int.extract::<i64>().map(i128::from).or_else(|_| int.extract()).ok()
}
