//! The wording that messages share.

use std::ffi::OsStr;
use std::io;

use crate::format::{Escaping, escape};
use crate::input::STANDARD_INPUT;

/// The message for a file that could not be read or written.
pub fn file_error(name: &OsStr, error: &io::Error) -> String {
    format!("{}: {}", quoted(name.as_encoded_bytes()), cause(error))
}

/// The system's words for an error, without its number.
pub fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split_once(" (os error").map_or(&*text, |(words, _)| words).to_owned()
}

/// A name as a message shows it: safe for a terminal, and in quotes unless its ends are plain to see.
pub fn quoted(name: &[u8]) -> String {
    let escaped = escape(name, Escaping::Controls);
    let text = String::from_utf8_lossy(&escaped);
    let needs_quotes = |each: char| each.is_whitespace() || matches!(each, '\\' | ':');
    if text.is_empty() || text.contains(needs_quotes) { format!("'{text}'") } else { text.into() }
}

/// What a message about one of its lines calls a list.
pub fn list_label(name: &OsStr) -> String {
    quoted(if name == STANDARD_INPUT { b"standard input" } else { name.as_encoded_bytes() })
}
