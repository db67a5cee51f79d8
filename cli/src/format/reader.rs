//! The lines of a check file or of a list of names, up to a limit on their length.

use std::io::{self, BufRead, BufReader, Read};

use super::text::Text;

/// In bytes of UTF-8, without the ending. The longest path on Windows fits.
const MAX_LINE: usize = 128 << 10;

pub struct LineReader<'a> {
    source: Box<dyn BufRead + 'a>,
    terminator: u8,
    line: Vec<u8>,
    line_number: u64,
    at_end: bool,
}

impl<'a> LineReader<'a> {
    /// Reads text, whatever its encoding and line endings.
    pub fn new(source: impl Read + 'a) -> Self {
        Self::ended_by(b'\n', Box::new(Text::new(source, b'\n')))
    }

    /// Reads raw bytes, where NUL ends a line.
    pub fn nul_ended(source: impl Read + 'a) -> Self {
        Self::ended_by(0, Box::new(BufReader::new(source)))
    }

    fn ended_by(terminator: u8, source: Box<dyn BufRead + 'a>) -> Self {
        Self { source, terminator, line: Vec::new(), line_number: 0, at_end: false }
    }

    /// The next line without its ending, and its number, counted from 1. An error comes with the
    /// number of its line too, and is the last thing returned.
    pub fn next_line(&mut self) -> Option<(u64, io::Result<&[u8]>)> {
        if self.at_end {
            return None;
        }
        self.line_number += 1;
        self.line.clear();
        let mut limited = self.source.by_ref().take(MAX_LINE as u64 + 1);
        let result = limited.read_until(self.terminator, &mut self.line);
        self.at_end = self.line.pop_if(|last| *last == self.terminator).is_none();
        let line = match result {
            Ok(0) => return None,
            Ok(_) if self.line.len() > MAX_LINE => Err(io::Error::other(format!(
                "the line is longer than the limit of {MAX_LINE} bytes"
            ))),
            Ok(_) => Ok(&self.line[..]),
            Err(error) => Err(error),
        };
        Some((self.line_number, line))
    }
}
