//! The names that the user gave, as arguments or in lists.

use std::ffi::{OsStr, OsString};

use crate::format::LineReader;
use crate::input::{OpenList, STANDARD_INPUT};
use crate::output::message::{cause, file_error, list_label, quoted};
use crate::system::path_from_bytes;

#[derive(Clone, Copy)]
pub enum ListFormat {
    /// Text, read as a check file is.
    Lines,
    NulEnded,
}

pub struct Names {
    pub arguments: Vec<OsString>,
    pub lists: Vec<OsString>,
    pub format: ListFormat,
}

impl Names {
    /// Visits the arguments, and then each name of a list as soon as it has been read.
    pub fn for_each(&self, open: OpenList<'_>, mut visit: impl FnMut(Result<&OsStr, String>)) {
        self.arguments.iter().for_each(|name| visit(Ok(name)));
        for list in &self.lists {
            match open(list) {
                Ok(file) => match self.format {
                    ListFormat::Lines => read(list, LineReader::new(file), &mut visit),
                    ListFormat::NulEnded => read(list, LineReader::nul_ended(file), &mut visit),
                },
                Err(error) => visit(Err(file_error(list, &error))),
            }
        }
    }
}

fn read(list: &OsStr, mut lines: LineReader<'_>, visit: &mut impl FnMut(Result<&OsStr, String>)) {
    while let Some((number, line)) = lines.next_line() {
        let name = match line {
            Ok([]) => continue,
            Ok(name) if list == STANDARD_INPUT && name == STANDARD_INPUT.as_bytes() => {
                Err("'-' is standard input, which holds the list".to_owned())
            }
            Ok(name) => path_from_bytes(name).map_err(|_| format!("{} is not UTF-8", quoted(name))),
            Err(error) => Err(cause(&error)),
        };
        visit(name.map_err(|cause| format!("{}: {number}: {cause}", list_label(list))));
    }
}
