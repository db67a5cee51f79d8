//! The kinds of work that are timed.

use widehash::{Backend, Key};

use super::subject::Subject;
use crate::lines::column::Column;

/// Rows for one call, as a query engine would pass them.
const BATCH: usize = 8192;

/// A usual width for shingles.
const WINDOW: usize = 8;
/// Each byte costs a whole hash, so only this many are taken.
const MOST_WINDOWS: usize = 1 << 20;

/// The sweep cuts its strings from this many bytes.
pub const SWEEP_BYTES: usize = 256 << 10;
const SWEEP_LENGTHS: [usize; 11] =
    [4, 16, 32, 64, 128, 256, 512, 1 << 10, 4 << 10, 16 << 10, SWEEP_BYTES];
/// Shorter strings are cut from this many bytes, which the first-level cache holds.
const SWEEP_WINDOW: usize = 16 << 10;

/// How much one pass hashes.
#[derive(Clone, Copy)]
pub struct Size {
    pub strings: usize,
    pub bytes: usize,
}

/// A pass returns the sum of its hashes, so that none is optimised away and any wrong one shows.
pub struct Workload<'a> {
    pub name: String,
    pub size: Size,
    /// What every back end's pass must return.
    pub expected: u128,
    pub pass: Box<dyn Fn(Backend) -> u128 + 'a>,
    pub fnv_pass: Box<dyn Fn() -> u128 + 'a>,
}

impl<'a> Workload<'a> {
    /// `hash64`, called on each string in turn.
    fn one_at_a_time<I: Iterator<Item = &'a [u8]>>(
        name: &str,
        key: &'a Key,
        strings: impl Fn() -> I + Copy + 'a,
    ) -> Self {
        Self {
            name: name.to_owned(),
            size: Size { strings: strings().count(), bytes: strings().map(<[u8]>::len).sum() },
            expected: sum(strings().map(|string| key.hash64(string))),
            pass: Box::new(move |backend| sum(strings().map(|string| backend.hash64(key, string)))),
            fnv_pass: Box::new(move || sum(strings().map(fnv1a))),
        }
    }
}

pub fn on_subject<'a>(key: &'a Key, subject: &'a Subject) -> Vec<Workload<'a>> {
    let Subject { bytes, lines, .. } = subject;
    let whole = |name| Workload::one_at_a_time(name, key, || std::iter::once(&bytes[..]));
    let by_line = |name| Workload::one_at_a_time(name, key, || lines.rows());
    vec![
        whole("whole, hash64"),
        Workload {
            expected: key.hash128(bytes),
            pass: Box::new(|backend| backend.hash128(key, bytes)),
            ..whole("whole, hash128")
        },
        by_line("line by line"),
        Workload {
            pass: Box::new(|backend| sum_of_column(backend, key, lines)),
            ..by_line("lines as a column")
        },
        windows(key, &bytes[..bytes.len().min(MOST_WINDOWS)]),
    ]
}

fn windows<'a>(key: &'a Key, bytes: &'a [u8]) -> Workload<'a> {
    let width = WINDOW.min(bytes.len());
    let count = bytes.windows(width).len();
    let pass = move |backend: Backend| {
        sum_in_batches(count, |first, hashes| {
            let data = &bytes[first..first + hashes.len() + width - 1];
            backend.hash_windows(key, data, width, hashes).expect("a place for each window");
        })
    };
    Workload {
        size: Size { strings: count, bytes: bytes.len() },
        pass: Box::new(pass),
        ..Workload::one_at_a_time(&format!("windows of {width} B"), key, move || {
            bytes.windows(width)
        })
    }
}

fn sum_of_column(backend: Backend, key: &Key, column: &Column) -> u128 {
    sum_in_batches(column.row_count(), |first, hashes| {
        let offsets = &column.offsets[first..=first + hashes.len()];
        backend
            .hash_column(key, &column.values, offsets, hashes)
            .expect("a column's offsets fit its values");
    })
}

/// `fill` makes the hashes of the rows from an index on.
fn sum_in_batches(rows: usize, fill: impl Fn(usize, &mut [u64])) -> u128 {
    let mut hashes = vec![0; BATCH.min(rows)];
    sum((0..rows).step_by(BATCH).map(|first| {
        let hashes = &mut hashes[..BATCH.min(rows - first)];
        fill(first, hashes);
        sum(hashes.iter().copied()) as u64
    }))
}

pub fn by_length<'a>(key: &'a Key, bytes: &'a [u8]) -> Vec<Workload<'a>> {
    let of_length = |len: usize| {
        let name = if len < 1024 { format!("{len} B") } else { format!("{} KiB", len >> 10) };
        let window = &bytes[..len.max(SWEEP_WINDOW)];
        Workload::one_at_a_time(&name, key, move || window.chunks_exact(len))
    };
    SWEEP_LENGTHS.map(of_length).into()
}

fn sum(hashes: impl Iterator<Item = u64>) -> u128 {
    hashes.fold(0, u64::wrapping_add).into()
}

/// The 64-bit FNV-1a, a byte at a time.
fn fnv1a(bytes: &[u8]) -> u64 {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, step)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_baseline_is_fnv1a() {
        assert_eq!(super::fnv1a(b"a"), 0xaf63_dc4c_8601_ec8c);
        assert_eq!(super::fnv1a(b"foobar"), 0x8594_4171_f739_67e8);
    }
}
