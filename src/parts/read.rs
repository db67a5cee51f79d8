//! Feeds a state from a file, or any other reader.

use core::borrow::Borrow;
use std::io::{self, ErrorKind, Read};

use super::state::State;
use crate::base::layout::CACHE_LINE;
use crate::key::Key;

/// Small enough for the stack, so that a small file costs no allocation.
const FIRST_BUFFER: usize = 8 << 10;
/// Large enough to hide the system calls, and small enough for the second-level cache.
const BUFFER: usize = 128 << 10;

impl<K: Borrow<Key>, const BITS: usize> State<K, BITS> {
    /// Takes in all that `reader` has, and returns how many bytes that was.
    pub(super) fn update_reader(&mut self, reader: &mut dyn Read) -> io::Result<u64> {
        let before = self.end();
        let (mut first, mut allocation) = ([0; FIRST_BUFFER], None);
        let mut buffer = &mut first[..];
        loop {
            let len = match reader.read(buffer) {
                Ok(0) => return Ok(self.end() - before),
                Ok(len) => len,
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(error),
            };
            self.update(&buffer[..len]);
            if len == buffer.len() && len < BUFFER {
                let large = allocation.insert(std::vec![0; BUFFER + CACHE_LINE]);
                let skip = large.as_ptr().addr().wrapping_neg() % CACHE_LINE;
                buffer = &mut large[skip..][..BUFFER];
            }
        }
    }
}
