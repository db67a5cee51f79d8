//! Verifying the files that check files list.

mod list;
mod report;
mod spelling;

use std::io;

use crate::format::Wanted;
use crate::hashing::Request;
use crate::input::OpenList;
use crate::input::names::Names;
use crate::job::{Job, Step};
use crate::output::Output;
use report::{Report, Tally};

/// Each level prints all that the one before it does.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Verbosity {
    Status,
    Quiet,
    Normal,
    Warn,
}

pub struct Rules {
    pub wanted: Wanted,
    pub verbosity: Verbosity,
    pub strict: bool,
    pub ignore_missing: bool,
}

pub struct Check {
    /// Of the check files.
    pub names: Names,
    pub rules: Rules,
}

/// What the line with this number says of a file.
pub struct Claim {
    number: u64,
    checksum: u128,
}

pub enum Note {
    /// The message is the check file's name.
    Start,
    Malformed,
    /// The line fits two algorithms.
    Ambiguous,
    /// Blanks were dropped from the end of the next name.
    Trimmed,
    /// The next name is not spelled as in the check file.
    Respelled,
    /// The name fits two files, or is one that no file here can have.
    NoOneFile {
        number: u64,
        name: Vec<u8>,
        kind: io::ErrorKind,
    },
    /// The check file could not be read to its end.
    Failure,
    End,
}

impl Job for Check {
    type Claim = Claim;
    type Note = Note;
    type State = Tally;

    fn list(&self, open: OpenList<'_>, emit: &mut dyn FnMut(Step<Self>)) {
        self.names.for_each(open, |name| {
            if let Err(message) = name.and_then(|name| list::read(name, &self.rules, open, emit)) {
                emit(Step::Note(Note::Failure, message));
            }
        });
    }

    fn on_file(
        &self,
        request: &Request,
        claim: Claim,
        checksum: io::Result<u128>,
        tally: &mut Tally,
        output: &mut Output,
    ) {
        let name = request.path.as_encoded_bytes();
        Report { rules: &self.rules, tally, output }.file(name, &claim, checksum);
    }

    fn on_note(&self, note: Note, message: String, tally: &mut Tally, output: &mut Output) {
        Report { rules: &self.rules, tally, output }.note(note, message);
    }
}
