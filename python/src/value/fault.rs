//! Errors that give the way to the part of a value that is at fault.

use std::fmt::Write;

use pyo3::exceptions::{PyTypeError, PyUnicodeError, PyValueError};
use pyo3::prelude::*;
use widehash::binding::MAX_DEPTH;

pub type Outcome<T = ()> = Result<T, Box<Fault>>;

/// From a value to one of its parts.
#[derive(Debug)]
pub enum Step {
    Index(usize),
    Item(Py<PyAny>),
    Field(Py<PyAny>),
    Key,
    Member,
    Labels,
}

#[derive(Debug)]
pub enum Cause {
    /// Its class's name, and what to do about it.
    Unknown(String, &'static str),
    TooDeep,
    Endless,
    Unreadable(PyErr),
    /// The caller's `default` raised this.
    Raised(PyErr),
}

#[derive(Debug)]
pub struct Fault {
    cause: Cause,
    /// Each step with the value that it starts from, the innermost first.
    way: Vec<(Py<PyAny>, Step)>,
}

impl From<Cause> for Box<Fault> {
    #[cold]
    fn from(cause: Cause) -> Self {
        Box::new(Fault { cause, way: Vec::new() })
    }
}

impl From<PyErr> for Box<Fault> {
    #[cold]
    fn from(error: PyErr) -> Self {
        Cause::Unreadable(error).into()
    }
}

impl Fault {
    #[cold]
    pub fn below(mut self: Box<Self>, outer: &Bound<'_, PyAny>, step: Step) -> Box<Self> {
        self.way.push((outer.clone().unbind(), step));
        self
    }

    /// `root` is the argument's name.
    #[cold]
    pub fn explain(mut self, py: Python<'_>, root: &str) -> PyErr {
        self.way.reverse();
        let place = |steps: usize| describe(py, root, &self.way[..steps]);
        let whole = || place(self.way.len());
        let error = match &self.cause {
            Cause::Unknown(class, advice) => {
                return PyTypeError::new_err(format!("{} has the type {class}, {advice}", whole()));
            }
            Cause::Endless => {
                return PyValueError::new_err(format!("{} is converted without end", whole()));
            }
            Cause::TooDeep => {
                return PyValueError::new_err(match self.first_circle() {
                    Some((outer, inner)) => {
                        format!("{} holds itself, as {}", place(outer), place(inner))
                    }
                    None => format!(
                        "{}... is nested too deeply: the limit is {MAX_DEPTH} levels",
                        place(self.way.len().min(4))
                    ),
                });
            }
            Cause::Unreadable(error) | Cause::Raised(error) => error.clone_ref(py),
        };
        let message = format!("{} cannot be hashed: {}", whole(), error.value(py));
        let explained = match (&self.cause, error.value(py)) {
            (Cause::Unreadable(_), cause) if cause.is_exact_instance_of::<PyTypeError>() => {
                PyTypeError::new_err(message)
            }
            (Cause::Unreadable(_), cause)
                if cause.is_exact_instance_of::<PyValueError>()
                    || cause.is_instance_of::<PyUnicodeError>() =>
            {
                PyValueError::new_err(message)
            }
            // The caller may be waiting to catch this very error.
            _ => return error.add_note(py, format!("at {}", whole())).err().unwrap_or(error),
        };
        explained.set_cause(py, Some(error));
        explained
    }

    /// The first two places on the way at which one object stands.
    fn first_circle(&self) -> Option<(usize, usize)> {
        self.way.iter().enumerate().find_map(|(inner, (value, _))| {
            let outer = self.way[..inner].iter().position(|(earlier, _)| earlier.is(value))?;
            Some((outer, inner))
        })
    }
}

fn describe(py: Python<'_>, root: &str, way: &[(Py<PyAny>, Step)]) -> String {
    let mut text = root.to_owned();
    for (_, step) in way {
        let _never_fails = match step {
            Step::Index(index) => write!(text, "[{index}]"),
            Step::Item(key) => write!(text, "[{:?}]", key.bind(py)),
            Step::Field(name) => write!(text, ".{}", name.bind(py)),
            Step::Key => write!(text, "<a key>"),
            Step::Member => write!(text, "<a member>"),
            Step::Labels => write!(text, "<its labels>"),
        };
    }
    text
}
