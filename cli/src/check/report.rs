//! The results of one check file, and whether it passed.

use std::borrow::Cow;
use std::io;

use super::spelling::exists;
use super::{Claim, Note, Rules, Verbosity};
use crate::format::{Escaping, escape};
use crate::output::Output;
use crate::output::message::{cause, quoted};

#[derive(Default)]
pub struct Tally {
    /// The check file's name, for messages.
    label: String,
    matched: u64,
    mismatched: u64,
    unreadable: u64,
    ignored: u64,
    ambiguous: u64,
    malformed: u64,
    respelled: u64,
    has_mismatched_tree: bool,
    /// Counted after the last check file.
    unlisted: u64,
    /// Kept back in case no line turns out to be usable.
    first_malformed: Option<String>,
}

pub struct Report<'a> {
    pub rules: &'a Rules,
    pub tally: &'a mut Tally,
    pub output: &'a mut Output,
}

impl Report<'_> {
    pub fn note(mut self, note: Note, message: String) {
        let shows_all = self.rules.verbosity == Verbosity::Warn;
        match note {
            Note::Start => *self.tally = Tally { label: message, ..Tally::default() },
            Note::Malformed => {
                self.tally.malformed += 1;
                if shows_all {
                    self.output.warn(message);
                } else {
                    self.tally.first_malformed.get_or_insert(message);
                }
            }
            Note::Ambiguous => {
                self.tally.ambiguous += 1;
                self.output.warn(message);
            }
            Note::Trimmed => self.output.warn(message),
            Note::Respelled => {
                self.tally.respelled += 1;
                // A list from another system has one on every line, which would bury the failures.
                if shows_all || self.tally.respelled == 1 {
                    self.output.warn(message);
                }
            }
            Note::NoOneFile { number, name, kind } => {
                self.unreadable(number, &name, &io::Error::new(kind, message));
            }
            Note::Failure => self.output.error(message),
            Note::End => {
                if !self.conclude() {
                    self.output.fail();
                }
            }
            Note::Unlisted(name) => {
                self.tally.unlisted += 1;
                self.result(&name, "FAILED not listed", Verbosity::Quiet);
                self.output.fail();
            }
            Note::EndOfSearch if self.rules.verbosity > Verbosity::Status => {
                warn_of(self.output, (self.tally.unlisted, "file is", "files are", "not listed"));
            }
            Note::EndOfSearch => {}
        }
    }

    pub fn file(mut self, name: &[u8], claim: &Claim, checksum: io::Result<u128>) {
        match checksum {
            Ok(checksum) if checksum == claim.checksum => {
                self.tally.matched += 1;
                self.result(name, "OK", Verbosity::Normal);
            }
            Ok(_) => {
                self.tally.mismatched += 1;
                self.tally.has_mismatched_tree |= claim.is_tree;
                self.result(name, "FAILED", Verbosity::Quiet);
            }
            Err(error) => self.unreadable(claim.number, name, &error),
        }
    }

    fn unreadable(&mut self, number: u64, name: &[u8], error: &io::Error) {
        // A whole path from Windows, taken as one name, is often too long for one.
        let is_missing = error.kind() == io::ErrorKind::NotFound
            || cfg!(unix)
                && error.kind() == io::ErrorKind::InvalidFilename
                && name.contains(&b'\\');
        let doubt = if is_missing { doubt_about(name) } else { None };
        if is_missing && self.rules.ignore_missing {
            self.tally.ignored += 1;
        } else {
            self.tally.unreadable += 1;
            self.output.warn(format_args!("{}: {}", quoted(name), cause(error)));
            self.result(name, "FAILED open or read", Verbosity::Quiet);
        }
        if let Some(doubt) = doubt {
            self.output.warn(format_args!("{}: {number}: {doubt}", self.tally.label));
        }
    }

    fn result(&mut self, name: &[u8], verdict: &str, shown_from: Verbosity) {
        if self.rules.verbosity < shown_from {
            return;
        }
        // Unlike a checksum line, a result of sha256sum is escaped only for a line feed.
        let escaping = if name.contains(&b'\n') { Escaping::LineBreaks } else { Escaping::Nothing };
        let name = escape(name, self.output.escaping(escaping));
        let mark: &[u8] = if matches!(name, Cow::Owned(_)) { b"\\" } else { b"" };
        self.output.print(&[mark, &name, b": ", verdict.as_bytes(), b"\n"].concat());
    }

    fn conclude(&mut self) -> bool {
        let Self { rules, output, tally } = self;
        let label = &tally.label;
        let failed = tally.mismatched + tally.unreadable + tally.ambiguous;
        if tally.matched + tally.ignored + failed == 0 {
            tally.first_malformed.iter().for_each(|message| output.warn(message));
            output.warn(format_args!("{label}: no properly formatted checksum lines found"));
            return false;
        }
        if rules.verbosity > Verbosity::Status {
            for counted in [
                (tally.malformed, "line is", "lines are", "improperly formatted"),
                (tally.ambiguous, "line is", "lines are", "ambiguous"),
                (tally.respelled, "name was", "names were", "found under another spelling"),
                (tally.unreadable, "listed file", "listed files", "could not be read"),
                (tally.mismatched, "computed checksum", "computed checksums", "did NOT match"),
            ] {
                warn_of(output, counted);
            }
            if tally.has_mismatched_tree {
                output.warn(format_args!(
                    "{label}: a folder matches only with the --exclude that its checksum was made with"
                ));
            }
            if rules.ignore_missing && tally.matched == 0 {
                output.warn(format_args!("{label}: no file was verified"));
            }
            if tally.matched == 0 && tally.mismatched > 1 {
                output.warn(format_args!(
                    "{label}: nothing matched; it may need another key, or come from another tool"
                ));
            }
        }
        tally.matched > 0 && failed == 0 && !(rules.strict && tally.malformed > 0)
    }
}

fn warn_of(output: &mut Output, (count, one, many, what): (u64, &str, &str, &str)) {
    if count > 0 {
        let subject = if count == 1 { one } else { many };
        output.warn(format_args!("WARNING: {count} {subject} {what}"));
    }
}

/// Why a name that no file has may not be the one that was meant.
fn doubt_about(name: &[u8]) -> Option<String> {
    let trimmed = name.trim_ascii();
    if trimmed != name && exists(trimmed) {
        let trimmed = quoted(trimmed);
        Some(format!("blanks around a name are part of it; remove them to check {trimmed}"))
    } else if str::from_utf8(name).is_err() {
        Some("the name is not UTF-8; if the check file is in a code page, convert it".to_owned())
    } else {
        None
    }
}
