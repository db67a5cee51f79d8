//! The bytes that are timed: a file, or a made-up sample.

use std::ffi::OsStr;
use std::io::Read;

use crate::input;
use crate::lines::column::{Column, split_lines};
use crate::output::message::{file_error, quoted};

/// These limits keep any file to a few seconds, and memory under 64 MiB.
const MAX_BYTES: usize = 16 << 20;
const MAX_LINES: usize = 1_000_000;

const SAMPLE_WORDS: u64 = 50_000;

pub struct Subject {
    /// `None` for the sample.
    pub name: Option<String>,
    /// Never empty.
    pub bytes: Vec<u8>,
    pub lines: Column,
    pub has_more_bytes: bool,
    pub has_more_lines: bool,
}

impl Subject {
    pub fn read(name: &OsStr) -> Result<Self, String> {
        let mut bytes = Vec::with_capacity(MAX_BYTES + 1);
        input::open(name)
            .and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| file_error(name, &error))?;
        let name = quoted(name.as_encoded_bytes());
        if bytes.is_empty() {
            return Err(format!("{name}: the file is empty, so there is nothing to time"));
        }
        Ok(Self::new(Some(name), bytes))
    }

    /// Random words of 2 to 16 letters, one on each line.
    pub fn sample() -> Self {
        let mut bytes = Vec::new();
        for index in 0..SAMPLE_WORDS {
            let random = widehash::hash128(&index.to_le_bytes());
            let len = 2 + random as usize % 8 + (random >> 64) as usize % 8;
            bytes.extend(random.to_be_bytes()[..len].iter().map(|byte| b'a' + byte % 26));
            bytes.push(b'\n');
        }
        Self::new(None, bytes)
    }

    fn new(name: Option<String>, mut bytes: Vec<u8>) -> Self {
        let has_more_bytes = bytes.len() > MAX_BYTES;
        bytes.truncate(MAX_BYTES);
        let mut lines = Column::new();
        let has_more_lines = {
            let mut all_lines = split_lines(&bytes, b'\n');
            all_lines.by_ref().take(MAX_LINES).for_each(|line| lines.push(line));
            all_lines.next().is_some()
        };
        Self { name, bytes, lines, has_more_bytes, has_more_lines }
    }

    /// The first `len` bytes, starting over as often as it takes.
    pub fn repeated(&self, len: usize) -> Vec<u8> {
        self.bytes.iter().copied().cycle().take(len).collect()
    }
}
