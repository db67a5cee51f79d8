//! The check-file format, as docs/spec/check-files.md states it.
//!
//! This module uses nothing else in the package, so that the fuzz target can include it.

mod algorithm;
mod escape;
mod line;
mod reader;
mod text;

pub use algorithm::Algorithm;
pub use escape::{Escaping, escape, steers};
pub use line::{Entry, Layout, LineError, Wanted, parse_line, write_line};
pub use reader::LineReader;
pub use text::{Text, starts_with_mark};
