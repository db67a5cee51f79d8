//! From the lines of a check file to the files that they mean.

use std::ffi::OsStr;
use std::fmt::Display;
use std::io;

use super::spelling::{Spellings, exists, has_other_spellings};
use super::unlisted::Listed;
use super::{Check, Claim, Note, Rules};
use crate::format::{Entry, LineError, LineReader, parse_line};
use crate::input::exclude::Glob;
use crate::input::request::{Origin, Request, identity};
use crate::input::{OpenList, STANDARD_INPUT};
use crate::job::{Step, Tree};
use crate::output::message::{cause, file_error, list_label, quoted};
use crate::system::{Identity, path_from_bytes};

/// An error means that the check file could not be read to its end.
pub fn read(
    name: &OsStr,
    Check { rules, excluded, .. }: &Check,
    mut listed: Option<&mut Listed>,
    open: OpenList<'_>,
    emit: &mut dyn FnMut(Step<Check>),
) -> Result<(), String> {
    let file = open(name).map_err(|error| file_error(name, &error))?;
    let check_file = identity(&file);
    listed.iter_mut().for_each(|listed| listed.add_check_file(check_file));
    let mut lines = LineReader::new(file);
    let label = list_label(name);
    emit(Step::Note(Note::Start, label.clone()));
    let is_standard_input = name == STANDARD_INPUT;
    let spellings = Spellings::default();
    let mut list = List {
        label,
        is_standard_input,
        check_file,
        number: 0,
        rules,
        excluded,
        spellings,
        listed,
        emit,
    };
    while let Some((number, line)) = lines.next_line() {
        list.number = number;
        list.line(line.map_err(|error| format!("{}: {number}: {}", list.label, cause(&error)))?);
    }
    emit(Step::Note(Note::End, String::new()));
    Ok(())
}

struct List<'a> {
    label: String,
    is_standard_input: bool,
    check_file: Option<Identity>,
    /// Of the current line.
    number: u64,
    rules: &'a Rules,
    excluded: &'a [Glob],
    spellings: Spellings,
    /// `None` unless unlisted files are to be found.
    listed: Option<&'a mut Listed>,
    emit: &'a mut dyn FnMut(Step<Check>),
}

impl List<'_> {
    fn line(&mut self, line: &[u8]) {
        match parse_line(line, self.rules.wanted) {
            Ok(None) => {}
            Ok(Some(entry))
                if self.is_standard_input && *entry.name == *STANDARD_INPUT.as_bytes() =>
            {
                self.malformed("'-' is standard input, which holds the check file");
            }
            Ok(Some(entry)) => self.entry(line, &entry),
            Err(error @ LineError::Ambiguous(..)) => {
                self.listed.iter_mut().for_each(|listed| listed.is_partial = true);
                self.note(Note::Ambiguous, error);
            }
            Err(error) => self.malformed(error),
        }
    }

    /// A name is changed only if the file system leaves no other reading, and never in silence.
    fn entry(&mut self, line: &[u8], entry: &Entry<'_>) {
        let exact = &*entry.name;
        let ends_in_blanks = exact.trim_ascii_end().len() < exact.len();
        if self.rules.strict || !(ends_in_blanks || has_other_spellings(exact)) || exists(exact) {
            return self.request(exact, entry);
        }
        let (mut listed, mut fits) = (exact, self.spellings.find(exact));

        // Copying and pasting adds blanks to the ends of lines, but a name may end in blanks too.
        let trimmed = (fits.is_empty() && ends_in_blanks)
            .then(|| parse_line(line.trim_ascii_end(), self.rules.wanted).ok().flatten());
        if let Some(Entry { name, .. }) = trimmed.as_ref().and_then(Option::as_ref) {
            fits = if exists(name) { vec![name.to_vec()] } else { self.spellings.find(name) };
            if !fits.is_empty() {
                let exact = quoted(exact);
                let message = format!("no file is named {exact}; ignoring the blanks at its end");
                self.note(Note::Trimmed, message);
                listed = name;
            }
        }

        match &fits[..] {
            [] => self.request(exact, entry),
            [only] => {
                if only != listed {
                    let (listed, only) = (quoted(listed), quoted(only));
                    let message = format_args!(
                        "no file is named {listed}; checking {only}, another spelling of it"
                    );
                    self.note(Note::Respelled, message);
                }
                self.request(only, entry);
            }
            [first, second, ..] => {
                // The two may look the same, unless their bytes are shown.
                let (first, second) = (first.escape_ascii(), second.escape_ascii());
                let message =
                    format!("no file has this spelling, and two fit: '{first}' and '{second}'");
                self.no_one_file(exact, &io::Error::other(message));
            }
        }
    }

    fn request(&mut self, name: &[u8], &Entry { algorithm, checksum, is_tree, .. }: &Entry<'_>) {
        let claim = Claim { number: self.number, checksum, is_tree };
        match path_from_bytes(name) {
            Ok(path) if is_tree => {
                self.listed.iter_mut().for_each(|listed| listed.add_tree(path));
                let (excluded, check_file) = (self.excluded, self.check_file);
                Tree { path: path.into(), algorithm, excluded, check_file }.list(claim, self.emit);
            }
            Ok(path) => {
                if let Some(listed) = self.listed.as_mut().filter(|_| path != STANDARD_INPUT) {
                    listed.add_file(path);
                }
                let request = Request { path: path.into(), algorithm, origin: Origin::Named };
                (self.emit)(Step::Hash(request, claim));
            }
            Err(error) => self.no_one_file(name, &error),
        }
    }

    fn no_one_file(&mut self, name: &[u8], error: &io::Error) {
        let note = Note::NoOneFile { number: self.number, name: name.into(), kind: error.kind() };
        (self.emit)(Step::Note(note, cause(error)));
    }

    fn malformed(&mut self, cause: impl Display) {
        self.note(Note::Malformed, format_args!("improperly formatted checksum line: {cause}"));
    }

    fn note(&mut self, note: Note, message: impl Display) {
        (self.emit)(Step::Note(note, format!("{}: {}: {message}", self.label, self.number)));
    }
}
