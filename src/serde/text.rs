//! Collects what a `Display` writes: on the stack, unless it is long.

use alloc::vec::Vec;
use core::fmt;

const ON_STACK: usize = 256;

pub(super) struct Text {
    len: usize,
    short: [u8; ON_STACK],
    /// All of the text, once that is too long for `short`.
    long: Vec<u8>,
}

impl Text {
    pub(super) fn new() -> Self {
        Self { len: 0, short: [0; ON_STACK], long: Vec::new() }
    }

    pub(super) fn bytes(&self) -> &[u8] {
        self.short.get(..self.len).unwrap_or(&self.long)
    }
}

impl fmt::Write for Text {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if let Some(room) = self.short.get_mut(self.len..self.len + text.len()) {
            room.copy_from_slice(text.as_bytes());
        } else {
            self.long.extend_from_slice(self.short.get(..self.len).unwrap_or_default());
            self.long.extend_from_slice(text.as_bytes());
        }
        self.len += text.len();
        Ok(())
    }
}
