//! Printing a checksum for each file.

use std::ffi::OsString;
use std::io;

use crate::format::{Algorithm, Entry, Escaping, Layout, write_line};
use crate::hashing::{Origin, PassedOver, Request};
use crate::input::OpenList;
use crate::input::names::Names;
use crate::input::walk::walk;
use crate::job::{Job, Step};
use crate::output::Output;
use crate::output::message::file_error;

pub struct Style {
    pub algorithm: Algorithm,
    pub layout: Layout,
    /// End each line with NUL, and leave names as they are.
    pub zero: bool,
}

pub struct Sum {
    pub names: Names,
    pub recursive: bool,
    pub style: Style,
}

pub enum Severity {
    Remark,
    Failure,
}

impl Severity {
    fn of(error: &io::Error) -> Self {
        if PassedOver::is_cause_of(error) { Self::Remark } else { Self::Failure }
    }
}

impl Sum {
    fn step(&self, path: OsString, origin: io::Result<Origin>) -> Step<Self> {
        match origin {
            Ok(origin) => Step::Hash(Request { path, algorithm: self.style.algorithm, origin }, ()),
            Err(error) => Step::Note(Severity::of(&error), file_error(&path, &error)),
        }
    }
}

impl Job for Sum {
    type Claim = ();
    type Note = Severity;
    /// Room for a line.
    type State = Vec<u8>;

    fn list(&self, open: OpenList<'_>, emit: &mut dyn FnMut(Step<Self>)) {
        self.names.for_each(open, |name| match name {
            Ok(root) if self.recursive => walk(root, |path, origin| emit(self.step(path, origin))),
            Ok(name) => emit(self.step(name.into(), Ok(Origin::Named))),
            Err(message) => emit(Step::Note(Severity::Failure, message)),
        });
    }

    fn on_file(
        &self,
        Request { path, .. }: &Request,
        (): (),
        checksum: io::Result<u128>,
        line: &mut Vec<u8>,
        output: &mut Output,
    ) {
        let checksum = match checksum {
            Ok(checksum) => checksum,
            Err(error) => {
                return self.on_note(Severity::of(&error), file_error(path, &error), line, output);
            }
        };
        let Style { algorithm, layout, zero } = self.style;
        let entry = Entry { algorithm, checksum, name: path.as_encoded_bytes().into() };
        let (escaping, ending) =
            if zero { (Escaping::Nothing, 0) } else { (Escaping::LineBreaks, b'\n') };
        line.clear();
        write_line(line, &entry, layout, output.escaping(escaping));
        line.push(ending);
        output.print(line);
    }

    fn on_note(&self, severity: Severity, message: String, _: &mut Vec<u8>, output: &mut Output) {
        match severity {
            Severity::Remark => output.warn(message),
            Severity::Failure => output.error(message),
        }
    }
}
