//! Finding and opening the inputs, where `-` is standard input.

pub mod exclude;
pub mod names;
pub mod request;
pub mod walk;

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read};

use crate::system;

pub const STANDARD_INPUT: &str = "-";

/// Standard input comes as a `File` too, so that a redirected file is read as fast as a named one.
pub fn open(name: &OsStr) -> io::Result<File> {
    if name == STANDARD_INPUT { system::duplicate(io::stdin()) } else { File::open(name) }
}

/// Stands in for [`open`] where a list is read.
pub type OpenList<'a> = &'a dyn Fn(&OsStr) -> io::Result<File>;

/// One read, tried again if a signal interrupts it. Zero means the end of the input.
pub fn read_some(source: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match source.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// Room for one read: small enough to stay in a core's cache between the copy and the hash.
pub struct Buffer {
    storage: Vec<u8>,
    /// Where a page begins. Both the copy and the hash are faster from there.
    start: usize,
}

impl Buffer {
    pub const LEN: usize = 128 << 10;
    const PAGE: usize = 4096;

    pub fn new() -> Self {
        let storage = vec![0; Self::LEN + Self::PAGE];
        Self { start: storage.as_ptr().addr().wrapping_neg() % Self::PAGE, storage }
    }

    /// The next `LEN` bytes, or fewer at the end of the input.
    ///
    /// `expected` is what a regular file has left by its reported size. A read that had room for
    /// more and stops just there has found the end, which saves the read that would return 0.
    pub fn fill(&mut self, source: &mut impl Read, expected: Option<u64>) -> io::Result<&[u8]> {
        let room = &mut self.storage[self.start..][..Self::LEN];
        let mut filled = 0;
        while filled < room.len() {
            match read_some(source, &mut room[filled..])? {
                0 => break,
                count => filled += count,
            }
            if expected == Some(filled as u64) {
                break;
            }
        }
        Ok(&room[..filled])
    }
}
