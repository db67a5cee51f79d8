//! Seeded random data, dictionary words and file paths.

use std::fs;
use std::path::PathBuf;

const DICTIONARY: &str = "/usr/share/dict/american-english-insane";

/// The same numbers in every run.
pub fn random_numbers(seed: u64) -> impl Iterator<Item = u64> {
    (0u64..).map(move |i| xxhash_rust::xxh3::xxh3_64_with_seed(&i.to_le_bytes(), seed))
}

pub fn random_bytes(len: usize) -> Vec<u8> {
    random_numbers(0).flat_map(u64::to_le_bytes).take(len).collect()
}

/// `len` bytes that start `offset` bytes past a 64-byte boundary.
pub fn placed(buffer: &[u8], offset: usize, len: usize) -> &[u8] {
    &buffer[buffer.as_ptr().align_offset(64) + offset..][..len]
}

pub fn shuffled<T>(mut items: Vec<T>) -> Vec<T> {
    for (last, random) in (1..items.len()).rev().zip(random_numbers(1)) {
        items.swap(last, (random % (last as u64 + 1)) as usize);
    }
    items
}

/// Debian's wamerican-insane, shuffled.
pub fn words() -> Vec<String> {
    let text = fs::read_to_string(DICTIONARY)
        .unwrap_or_else(|error| panic!("{DICTIONARY}: {error}; install wamerican-insane"));
    shuffled(text.lines().map(str::to_owned).collect())
}

/// A shuffled sample of the paths under /usr: too many for a branch predictor to learn.
pub fn paths() -> Vec<String> {
    let (mut paths, mut pending) = (Vec::new(), vec![PathBuf::from("/usr")]);
    while let Some(directory) = pending.pop() {
        for entry in fs::read_dir(directory).into_iter().flatten().flatten() {
            paths.push(entry.path().to_string_lossy().into_owned());
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                pending.push(entry.path());
            }
        }
    }
    paths.sort();
    let mut paths = shuffled(paths);
    paths.truncate(100_000);
    paths
}

/// Strings laid end to end, so that a pass over them measures hashing and not cache misses.
pub struct Packed {
    pub values: Vec<u8>,
    /// One more than there are strings, as in Arrow.
    pub offsets: Vec<i32>,
}

impl Packed {
    pub fn new(strings: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let (mut values, mut offsets) = (Vec::new(), vec![0]);
        for string in strings {
            values.extend_from_slice(string.as_ref());
            offsets.push(values.len().try_into().expect("under 2 GiB"));
        }
        Self { values, offsets }
    }

    pub fn slices(&self) -> Vec<&[u8]> {
        self.offsets
            .windows(2)
            .map(|ends| &self.values[ends[0] as usize..ends[1] as usize])
            .collect()
    }
}
