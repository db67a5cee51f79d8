//! One line of a check file, written and parsed.

use std::borrow::Cow;
use std::fmt;

use super::algorithm::Algorithm;
use super::escape::{Escaping, escape, unescape};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry<'a> {
    pub algorithm: Algorithm,
    pub checksum: u128,
    pub name: Cow<'a, [u8]>,
    /// The name is a folder's, and the checksum is of all below it.
    pub is_tree: bool,
}

/// Ends the tag of a folder's line.
const TREE_MARK: &[u8] = b"-TREE";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// `checksum  name`
    Text,
    /// `checksum *name`
    Binary,
    /// `TAG (name) = checksum`
    Tagged,
}

/// Appends the line for `entry`, without an ending. A folder's line is always tagged.
pub fn write_line(line: &mut Vec<u8>, entry: &Entry<'_>, layout: Layout, escaping: Escaping) {
    let name = escape(&entry.name, escaping);
    if matches!(name, Cow::Owned(_)) {
        line.push(b'\\');
    }
    let digits = entry.checksum.to_be_bytes().map(|byte| [byte >> 4, byte & 15].map(hex_digit));
    let hex = &digits.as_flattened()[32 - entry.algorithm.hex_digits()..];
    let parts: &[&[u8]] = match if entry.is_tree { Layout::Tagged } else { layout } {
        Layout::Text => &[hex, b"  ", &name],
        Layout::Binary => &[hex, b" *", &name],
        Layout::Tagged => {
            line.extend(entry.algorithm.name().bytes().map(|byte| byte.to_ascii_uppercase()));
            &[if entry.is_tree { TREE_MARK } else { b"" }, b" (", &name, b") = ", hex]
        }
    };
    parts.iter().for_each(|part| line.extend_from_slice(part));
}

fn hex_digit(value: u8) -> u8 {
    b"0123456789abcdef"[usize::from(value)]
}

/// What the command line says about the algorithm.
#[derive(Clone, Copy, Debug)]
pub enum Wanted {
    Any,
    /// A key was given, so a line without a tag is no CRC.
    Keyed,
    Only(Algorithm),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LineError {
    /// The line is well formed, but fits both algorithms.
    Ambiguous(Algorithm, Algorithm),
    NoChecksum,
    NoName,
    BadEscape,
    UnknownTag(String),
    UnknownLength(usize),
    WrongLength {
        digits: usize,
        algorithm: Algorithm,
    },
    OtherAlgorithm {
        tagged: Algorithm,
        wanted: Algorithm,
    },
}

/// Parses a line that has lost its ending. A blank line or a comment gives `None`.
pub fn parse_line(line: &[u8], wanted: Wanted) -> Result<Option<Entry<'_>>, LineError> {
    let line = line.trim_ascii_start();
    if line.is_empty() || line.starts_with(b"#") {
        return Ok(None);
    }
    let (is_escaped, line) = line.strip_prefix(b"\\").map_or((false, line), |rest| (true, rest));

    let is_in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || b"-_".contains(byte);
    let (word, rest) = line.split_at(line.iter().take_while(is_in_word).count());
    let (front, end) = word.split_at(word.len().saturating_sub(TREE_MARK.len()));
    let is_tree = end.eq_ignore_ascii_case(TREE_MARK);
    let (tag, hex, name) = if is_hex(word) {
        (None, word, untagged_name(rest)?)
    } else {
        let (name, hex) = tagged_name_and_hex(rest).ok_or(LineError::NoChecksum)?;
        let unknown = || LineError::UnknownTag(String::from_utf8_lossy(word).into());
        (Some(Algorithm::named(if is_tree { front } else { word }).ok_or_else(unknown)?), hex, name)
    };
    if name.is_empty() {
        return Err(LineError::NoName);
    }
    let name =
        if is_escaped { unescape(name).ok_or(LineError::BadEscape)?.into() } else { name.into() };
    let algorithm = identify(tag, hex.len(), wanted)?;
    let digits = hex.iter().filter_map(|&digit| char::from(digit).to_digit(16));
    let checksum = digits.fold(0, |checksum, digit| checksum << 4 | u128::from(digit));
    Ok(Some(Entry { algorithm, checksum, name, is_tree }))
}

fn is_hex(word: &[u8]) -> bool {
    !word.is_empty() && word.iter().all(u8::is_ascii_hexdigit)
}

fn untagged_name(after_checksum: &[u8]) -> Result<&[u8], LineError> {
    match after_checksum {
        [] => Err(LineError::NoName),
        [b' ' | b'\t', b' ' | b'*', name @ ..] | [b' ' | b'\t', name @ ..] => Ok(name),
        _ => Err(LineError::NoChecksum),
    }
}

/// Splits at the last `=`, since the name may hold any other.
fn tagged_name_and_hex(after_tag: &[u8]) -> Option<(&[u8], &[u8])> {
    let equals = after_tag.iter().rposition(|&byte| byte == b'=')?;
    let name = after_tag[..equals].trim_ascii().strip_prefix(b"(")?.strip_suffix(b")")?;
    let hex = after_tag[equals + 1..].trim_ascii();
    is_hex(hex).then_some((name, hex))
}

fn identify(tag: Option<Algorithm>, digits: usize, wanted: Wanted) -> Result<Algorithm, LineError> {
    use Algorithm::{Crc32, Crc32c, Crc64, Wide64, Wide128};

    // Spelled out, so that a new algorithm cannot change what an old file means.
    let algorithm = match (tag, wanted, digits) {
        (Some(tagged), Wanted::Only(wanted), _) if tagged != wanted => {
            return Err(LineError::OtherAlgorithm { tagged, wanted });
        }
        (Some(algorithm), ..) | (None, Wanted::Only(algorithm), _) => algorithm,
        (None, _, 32) => Wide128,
        (None, Wanted::Keyed, 16) => Wide64,
        (None, _, 16) => return Err(LineError::Ambiguous(Wide64, Crc64)),
        (None, _, 8) => return Err(LineError::Ambiguous(Crc32, Crc32c)),
        (None, ..) => return Err(LineError::UnknownLength(digits)),
    };
    if digits == algorithm.hex_digits() {
        Ok(algorithm)
    } else {
        Err(LineError::WrongLength { digits, algorithm })
    }
}

impl fmt::Display for LineError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ambiguous(first, second) => {
                let (digits, first, second) = (first.hex_digits(), first.name(), second.name());
                write!(f, "{digits} hex digits may be {first} or {second}; say which with -a")
            }
            Self::NoChecksum => f.write_str("expected 'CHECKSUM  NAME' or 'TAG (NAME) = CHECKSUM'"),
            Self::NoName => f.write_str("the file name is missing"),
            Self::BadEscape => {
                f.write_str(r"the name has an escape other than \\, \n, \r and \xNN")
            }
            Self::UnknownTag(tag) => write!(f, "'{tag}' is not an algorithm of widesum"),
            Self::UnknownLength(digits) => {
                write!(f, "no algorithm of widesum has {digits} hex digits")
            }
            Self::WrongLength { digits, algorithm } => {
                let (name, expected) = (algorithm.name(), algorithm.hex_digits());
                write!(f, "{name} has {expected} hex digits, not {digits}")
            }
            Self::OtherAlgorithm { tagged, wanted } => {
                write!(f, "the line is tagged {}, but -a asks for {}", tagged.name(), wanted.name())
            }
        }
    }
}
