//! Verifying the files that check files list.

mod list;
mod report;
mod spelling;
mod unlisted;

use std::ffi::{OsStr, OsString};
use std::io;

use crate::format::Wanted;
use crate::input::OpenList;
use crate::input::exclude::Glob;
use crate::input::names::Names;
use crate::job::{Job, Step};
use crate::output::Output;
use report::{Report, Tally};
use unlisted::Listed;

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
    /// The folders in which every file must be listed.
    pub complete_folders: Vec<OsString>,
}

pub struct Check {
    /// Of the check files.
    pub names: Names,
    pub rules: Rules,
    pub excluded: Vec<Glob>,
}

/// What the line with this number says of a file or a folder.
pub struct Claim {
    number: u64,
    checksum: u128,
    is_tree: bool,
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
    /// No check file has the file of this name.
    Unlisted(Vec<u8>),
    EndOfSearch,
}

impl Job for Check {
    type Claim = Claim;
    type Note = Note;
    type State = Tally;

    fn list(&self, open: OpenList<'_>, emit: &mut dyn FnMut(Step<Self>)) {
        let folders = &self.rules.complete_folders;
        let mut listed = (!folders.is_empty()).then(Listed::default);
        self.names.for_each(open, |name| {
            let read = |name| list::read(name, self, listed.as_mut(), open, emit);
            if let Err(message) = name.and_then(read) {
                listed.iter_mut().for_each(|listed| listed.is_partial = true);
                emit(Step::Note(Note::Failure, message));
            }
        });
        if let Some(listed) = listed {
            folders.iter().for_each(|folder| listed.search(folder, &self.excluded, emit));
            emit(Step::Note(Note::EndOfSearch, String::new()));
        }
    }

    fn on_checksum(
        &self,
        path: &OsStr,
        claim: Claim,
        checksum: io::Result<u128>,
        tally: &mut Tally,
        output: &mut Output,
    ) {
        let name = path.as_encoded_bytes();
        Report { rules: &self.rules, tally, output }.file(name, &claim, checksum);
    }

    fn on_note(&self, note: Note, message: String, tally: &mut Tally, output: &mut Output) {
        Report { rules: &self.rules, tally, output }.note(note, message);
    }
}
