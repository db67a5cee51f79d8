//! Estimates how alike two files are, from their shingles: their windows of a few bytes.
//!
//! The likeness is Jaccard's: the shingles in both files, over those in either. A file's *sketch* is
//! its smallest hashes. Those are a random sample of its shingles, and the same sample in every file,
//! so a sketch can be stored and compared later.
//!
//!     cargo run --release --example shingles LICENSE-MIT LICENSE-APACHE

use std::collections::BTreeSet;
use std::error::Error;
use std::{env, fs};

use widehash::{ColumnError, Key};

const WIDTH: usize = 8;
/// The estimate's standard error is at most 1 / (2 √`SKETCH_LEN`), which is 1.6 in a hundred.
const SKETCH_LEN: usize = 1024;
/// Shingles for one call: their hashes stay in the first-level cache.
const TILE: usize = 2048;

fn sketch(key: &Key, data: &[u8]) -> Result<BTreeSet<u64>, ColumnError> {
    let (mut smallest, mut limit) = (BTreeSet::new(), u64::MAX);
    let (mut hashes, count) = ([0; TILE], data.windows(WIDTH).len());
    for first in (0..count).step_by(TILE) {
        let hashes = &mut hashes[..TILE.min(count - first)];
        key.hash_windows(&data[first..][..hashes.len() + WIDTH - 1], WIDTH, hashes)?;
        for &hash in &*hashes {
            if hash <= limit && smallest.insert(hash) && smallest.len() > SKETCH_LEN {
                limit = smallest.pop_last().unwrap_or(limit);
            }
        }
    }
    Ok(smallest)
}

fn main() -> Result<(), Box<dyn Error>> {
    let names: Vec<_> = env::args_os().skip(1).collect();
    let [first, second] = &names[..] else { return Err("usage: shingles FILE FILE".into()) };
    let key = Key::default();
    let [first, second] = [first, second].map(|name| {
        let data = fs::read(name).map_err(|error| format!("{}: {error}", name.display()))?;
        Ok::<_, Box<dyn Error>>(sketch(&key, &data)?)
    });
    let (first, second) = (first?, second?);

    let sample: Vec<_> = first.union(&second).take(SKETCH_LEN).collect();
    if sample.is_empty() {
        return Err(format!("both files are shorter than a shingle of {WIDTH} bytes").into());
    }
    let shared = sample.iter().filter(|hash| first.contains(hash) && second.contains(hash)).count();
    let percent = 100.0 * shared as f64 / sample.len() as f64;
    println!("{percent:.1}% alike: {shared} of {} sampled shingles are in both", sample.len());
    Ok(())
}
