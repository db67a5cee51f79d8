//! Lines, laid end to end without their endings, as `hash_column` takes them.

pub struct Column {
    pub values: Vec<u8>,
    /// One more than there are rows.
    pub offsets: Vec<i32>,
}

impl Column {
    pub fn new() -> Self {
        Self { values: Vec::new(), offsets: vec![0] }
    }

    pub fn push(&mut self, row: &[u8]) {
        self.values.extend_from_slice(row);
        self.offsets.push(self.values.len().try_into().expect("callers hold a few MiB at most"));
    }

    pub fn clear(&mut self) {
        self.values.clear();
        self.offsets.truncate(1);
    }

    pub fn row_count(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.offsets.windows(2).map(|ends| &self.values[ends[0] as usize..ends[1] as usize])
    }
}

/// The lines of `text` without their endings, which are `terminator` or CR LF. The last line needs
/// no ending.
pub fn split_lines(mut text: &[u8], terminator: u8) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let Some(end) = memchr::memchr(terminator, text) else {
            return Some(std::mem::take(&mut text)).filter(|last| !last.is_empty());
        };
        let line = &text[..end];
        text = &text[end + 1..];
        Some(if terminator == b'\n' { line.strip_suffix(b"\r").unwrap_or(line) } else { line })
    })
}
