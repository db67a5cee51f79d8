//! widesum's check-file format: names round-trip, and how a file was saved or arrives does not
//! matter.

#![no_main]

#[allow(dead_code, unused_imports, reason = "the command uses more of the module")]
#[path = "../../cli/src/format/mod.rs"]
mod format;

use std::io::{self, Read};

use format::{Algorithm, Entry, Escaping, Layout, LineReader, Wanted, parse_line, write_line};

/// Escaping lengthens a name, and a line has a limit.
const MAX_NAME: usize = 4096;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let lines = read_lines(bytes);
    for step in [1, 2 + bytes.len() % 7] {
        assert_eq!(read_lines(Pipe { rest: Some(bytes), step }), lines, "{step} bytes at a time");
    }
    for line in lines.iter().flatten() {
        for wanted in [Wanted::Any, Wanted::Keyed, Wanted::Only(Algorithm::Crc32c)] {
            if let Ok(Some(entry)) = parse_line(line, wanted) {
                assert_round_trips(&entry);
            }
        }
    }
    if bytes.is_empty() {
        return;
    }
    let algorithm = Algorithm::ALL[bytes.len() % Algorithm::ALL.len()];
    let checksum = widehash::hash128(bytes) >> (128 - 4 * algorithm.hex_digits());
    for is_tree in [false, true] {
        assert_round_trips(&Entry { algorithm, checksum, name: bytes.into(), is_tree });
    }

    if let Some(text) = str::from_utf8(bytes).ok().filter(|text| !text.contains('\0')) {
        for saved in other_ways_to_save(text) {
            assert_eq!(read_lines(&saved[..]), lines, "saved as {saved:x?}");
        }
    }
});

/// Gives a few bytes at a time, and must not be read again after its end.
struct Pipe<'a> {
    rest: Option<&'a [u8]>,
    step: usize,
}

impl Read for Pipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let rest = self.rest.expect("a read after the end");
        let count = rest.take(self.step as u64).read(buffer)?;
        self.rest = (count > 0).then(|| &rest[count..]);
        Ok(count)
    }
}

/// `None` stands for a line that was refused.
fn read_lines(source: impl Read) -> Vec<Option<Vec<u8>>> {
    let (mut reader, mut lines) = (LineReader::new(source), Vec::new());
    while let Some((number, line)) = reader.next_line() {
        lines.push(line.ok().map(<[u8]>::to_vec));
        assert_eq!(number, lines.len() as u64);
    }
    lines
}

fn assert_round_trips(entry: &Entry<'_>) {
    if entry.name.len() > MAX_NAME {
        return;
    }
    for layout in [Layout::Text, Layout::Binary, Layout::Tagged] {
        for escaping in [Escaping::LineBreaks, Escaping::Controls] {
            let mut written = Vec::new();
            write_line(&mut written, entry, layout, escaping);
            if escaping == Escaping::Controls {
                assert!(!str::from_utf8(&written).unwrap().contains(char::is_control));
            } else if entry.name.contains(&0) {
                // No file has such a name.
                continue;
            }
            let [Some(line)] = &read_lines(&written[..])[..] else {
                panic!("{written:x?} is not a line")
            };
            assert_eq!(parse_line(line, Wanted::Only(entry.algorithm)), Ok(Some(entry.clone())));
        }
    }
}

fn other_ways_to_save(text: &str) -> Vec<Vec<u8>> {
    let with_line_feeds = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut texts = ["\n", "\r\n", "\r"].map(|end| with_line_feeds.replace('\n', end)).to_vec();
    texts.push(format!("\u{feff}{text}"));

    let mut ways = Vec::new();
    for text in texts {
        // Without a mark, a wide encoding is known by an ASCII start.
        if text.starts_with(|first: char| first.is_ascii() || first == '\u{feff}') {
            ways.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            ways.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            ways.push(text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect());
            ways.push(text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect());
        }
        ways.push(text.into_bytes());
    }
    ways
}
