//! Text as people save it, turned into UTF-8 with one kind of line ending and no byte-order marks.

use std::io::{self, BufRead, Read};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

const READ_LEN: usize = 32 << 10;

/// Whether `bytes` begin with the byte-order mark of any encoding.
pub fn starts_with_mark(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0xef, 0xbb, 0xbf, ..] | [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, 0, 0xfe, 0xff, ..]
    )
}

#[derive(Clone, Copy)]
struct Encoding {
    /// 1 stands for UTF-8, or any other bytes: they pass unchanged.
    unit_bytes: usize,
    big_endian: bool,
}

impl Encoding {
    /// `None` if it takes more bytes to tell. Without a byte-order mark the first character is
    /// ASCII, so its zero bytes tell the same, unless zero bytes end lines.
    fn detect(start: &[u8], is_whole: bool, terminator: u8) -> Option<Self> {
        let (unit_bytes, big_endian) = match start {
            [] | [_] if !is_whole => return None,
            [0, ..] | [_, 0, ..] | [0xff, 0xfe, ..] if start.len() < 4 && !is_whole => return None,
            _ if terminator == 0 && !starts_with_mark(start) => (1, false),
            [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => (4, false),
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => (4, true),
            [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => (2, false),
            [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => (2, true),
            _ => (1, false),
        };
        Some(Self { unit_bytes, big_endian })
    }

    /// Moves the whole characters of `raw` to `utf8`, up to the first that is broken.
    fn decode(self, raw: &mut Vec<u8>, is_whole: bool, utf8: &mut Vec<u8>) -> io::Result<()> {
        if self.unit_bytes == 1 {
            utf8.append(raw);
            return Ok(());
        }
        let broken = || {
            let bits = 8 * self.unit_bytes;
            let cause =
                format!("the file begins as UTF-{bits}, but this line is not valid UTF-{bits}");
            io::Error::other(cause)
        };
        let (mut units, mut used) = (raw.chunks_exact(self.unit_bytes).map(|it| self.unit(it)), 0);
        while let Some(first) = units.next() {
            let character = match char::from_u32(first) {
                None if self.unit_bytes == 2 => {
                    let Some(second) = units.next() else { break };
                    char::decode_utf16([first as u16, second as u16]).next().and_then(Result::ok)
                }
                whole => whole,
            };
            utf8.extend(character.ok_or_else(broken)?.encode_utf8(&mut [0; 4]).as_bytes());
            used = raw.len() / self.unit_bytes - units.len();
        }
        raw.drain(..used * self.unit_bytes);
        if is_whole && !raw.is_empty() { Err(broken()) } else { Ok(()) }
    }

    fn unit(self, bytes: &[u8]) -> u32 {
        let append = |unit, &byte| unit << 8 | u32::from(byte);
        if self.big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rfold(0, append) }
    }
}

/// Gives all that comes before a fault, and then the fault. It never reads past the source's end.
pub struct Text<R> {
    source: R,
    /// Line feed, which then also stands for CR LF and CR; or NUL, which stands only for itself.
    terminator: u8,
    encoding: Option<Encoding>,
    /// The three stages: as read, as UTF-8, and with plain line endings.
    raw: Vec<u8>,
    utf8: Vec<u8>,
    text: Vec<u8>,
    consumed: usize,
    at_line_start: bool,
    after_carriage_return: bool,
    at_end: bool,
    fault: Option<io::Error>,
}

impl<R: Read> Text<R> {
    pub fn new(source: R, terminator: u8) -> Self {
        Self {
            source,
            terminator,
            encoding: None,
            raw: Vec::new(),
            utf8: Vec::new(),
            text: Vec::new(),
            consumed: 0,
            at_line_start: true,
            after_carriage_return: false,
            at_end: false,
            fault: None,
        }
    }

    /// Reads only once, since the source may be a pipe with no more to give yet.
    fn read_more(&mut self) -> io::Result<()> {
        let held = self.raw.len();
        self.raw.resize(held + READ_LEN, 0);
        let count = self.source.read(&mut self.raw[held..]);
        self.raw.truncate(held + count.as_ref().unwrap_or(&0));
        self.at_end = count? == 0;

        let detect = || Encoding::detect(&self.raw, self.at_end, self.terminator);
        self.encoding = self.encoding.or_else(detect);
        if let Some(encoding) = self.encoding {
            let decoded = encoding.decode(&mut self.raw, self.at_end, &mut self.utf8);
            self.fault = self.end_lines().and(decoded).err();
            self.at_end |= self.fault.is_some();
        }
        Ok(())
    }

    /// Moves `utf8` to `text`, but for what may be the beginning of a mark.
    fn end_lines(&mut self) -> io::Result<()> {
        let mut rest = &self.utf8[..];
        while !rest.is_empty() {
            if std::mem::take(&mut self.after_carriage_return) && rest[0] == b'\n' {
                rest = &rest[1..];
                continue;
            }
            if self.at_line_start {
                // Files that were joined have marks on later lines too.
                if let Some(after_mark) = rest.strip_prefix(BYTE_ORDER_MARK) {
                    rest = after_mark;
                    continue;
                } else if BYTE_ORDER_MARK.starts_with(rest) && !self.at_end {
                    break;
                }
            }
            let end = match self.terminator {
                0 => memchr::memchr(0, rest),
                _ => memchr::memchr3(b'\n', b'\r', 0, rest),
            };
            let (line, after) = rest.split_at(end.unwrap_or(rest.len()));
            self.text.extend_from_slice(line);
            self.at_line_start = end.is_some();
            rest = match after {
                [] => after,
                [0, ..] if self.terminator != 0 => {
                    return Err(io::Error::other(
                        "the line holds a NUL byte: the file is binary, mixes encodings, or was made with -z",
                    ));
                }
                [ending, after @ ..] => {
                    self.after_carriage_return = *ending == b'\r';
                    self.text.push(self.terminator);
                    after
                }
            };
        }
        self.utf8.drain(..self.utf8.len() - rest.len());
        Ok(())
    }
}

impl<R: Read> BufRead for Text<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.text.len() {
            self.text.clear();
            self.consumed = 0;
            while self.text.is_empty() && !self.at_end {
                self.read_more()?;
            }
            if let Some(fault) = self.fault.take_if(|_| self.text.is_empty()) {
                return Err(fault);
            }
        }
        Ok(&self.text[self.consumed..])
    }

    fn consume(&mut self, count: usize) {
        self.consumed += count;
    }
}

impl<R: Read> Read for Text<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
