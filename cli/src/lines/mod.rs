//! `--lines`: a wide64 hash for each line of the input.

pub mod column;

use std::ffi::OsStr;
use std::io::{self, Read};

use widehash::{Key, Stream};

use crate::format::{Text, starts_with_mark};
use crate::input::{self, read_some};
use crate::output::Output;
use crate::output::message::{cause, file_error, quoted};
use column::{Column, split_lines};

/// A line that fills the buffer goes through a stream instead of the column.
const BUFFER_LEN: usize = 64 << 10;

#[derive(Clone, Copy)]
pub struct LineStyle {
    /// Ends lines of both input and output.
    pub terminator: u8,
    pub decode: bool,
}

pub struct LineHasher<'k> {
    key: &'k Key,
    terminator: u8,
    decode: bool,
    buffer: Vec<u8>,
    column: Column,
    hashes: Vec<u64>,
    /// Of the current input.
    lines_done: u64,
}

impl<'k> LineHasher<'k> {
    pub fn new(key: &'k Key, LineStyle { terminator, decode }: LineStyle) -> Self {
        let (buffer, column) = (vec![0; BUFFER_LEN], Column::new());
        Self { key, terminator, decode, buffer, column, hashes: Vec::new(), lines_done: 0 }
    }

    pub fn print(&mut self, name: &OsStr, output: &mut Output) -> Result<(), String> {
        let file = input::open(name).map_err(|error| file_error(name, &error))?;
        let label = quoted(name.as_encoded_bytes());
        self.lines_done = 0;
        if self.decode {
            let result = self.print_all(Text::new(file, self.terminator), &label, output);
            result.map_err(|error| format!("{label}: {}: {}", self.lines_done + 1, cause(&error)))
        } else {
            self.print_all(file, &label, output).map_err(|error| file_error(name, &error))
        }
    }

    fn print_all(
        &mut self,
        mut source: impl Read,
        label: &str,
        output: &mut Output,
    ) -> io::Result<()> {
        // The input's first bytes, until they are known to be a mark or not.
        let mut start = (!self.decode).then(Vec::new);
        // The unfinished line is what `front` has taken in, then the `held` bytes of the buffer.
        let (mut front, mut held) = (self.key.stream(), 0);
        loop {
            let count = read_some(&mut source, &mut self.buffer[held..])?;
            if count == 0 {
                self.print_lines(&mut front, held, output);
                return Ok(());
            }
            let filled = held + count;
            if let Some(bytes) = &mut start {
                bytes.extend(self.buffer[held..filled].iter().take(4));
                if start.take_if(|bytes| starts_with_mark(bytes)).is_some() {
                    output.warn(format_args!(
                        "{label}: it starts with a byte-order mark, and is hashed as raw bytes; \
                         to hash the lines of its text, add --decode"
                    ));
                }
                start.take_if(|bytes| bytes.len() >= 4);
            }
            let done = match memchr::memrchr(self.terminator, &self.buffer[held..filled]) {
                Some(last) => {
                    self.print_lines(&mut front, held + last + 1, output);
                    held + last + 1
                }
                None if filled == BUFFER_LEN => {
                    // The last byte stays: it may be the CR of a CR LF.
                    front.update(&self.buffer[..filled - 1]);
                    filled - 1
                }
                None => 0,
            };
            self.buffer.copy_within(done..filled, 0);
            held = filled - done;
        }
    }

    /// Prints the hash of each line in the first `len` bytes. `front` holds how the first began.
    fn print_lines(&mut self, front: &mut Stream<'_>, len: usize, output: &mut Output) {
        let mut lines = split_lines(&self.buffer[..len], self.terminator);
        if front.position() > 0 {
            front.update(lines.next().unwrap_or_default());
            output.print(&hex_line(front.finish64(), self.terminator));
            front.reset();
            self.lines_done += 1;
        }
        self.column.clear();
        lines.for_each(|line| self.column.push(line));
        self.hashes.resize(self.column.row_count(), 0);
        self.key
            .hash_column(&self.column.values, &self.column.offsets, &mut self.hashes)
            .expect("a column's offsets fit its values");
        for &hash in &self.hashes {
            output.print(&hex_line(hash, self.terminator));
        }
        self.lines_done += self.hashes.len() as u64;
        // The next read may wait, and the rest of the pipeline should not.
        output.flush();
    }
}

/// `format!` would take several times as long as the hash.
fn hex_line(hash: u64, terminator: u8) -> [u8; 17] {
    let mut line = [terminator; 17];
    line[..8].copy_from_slice(&hex_digits((hash >> 32) as u32));
    line[8..16].copy_from_slice(&hex_digits(hash as u32));
    line
}

/// Spreads the eight digits over the bytes of a word, and turns them all to ASCII at once.
fn hex_digits(value: u32) -> [u8; 8] {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let mut digits = u64::from(value);
    digits = (digits | digits << 16) & 0x0000_ffff_0000_ffff;
    digits = (digits | digits << 8) & 0x00ff_00ff_00ff_00ff;
    digits = (digits | digits << 4) & 0x0f0f_0f0f_0f0f_0f0f;
    let is_letter = (digits + 6 * EACH) >> 4 & EACH;
    (digits + u64::from(b'0') * EACH + u64::from(b'a' - b'0' - 10) * is_letter).to_be_bytes()
}
