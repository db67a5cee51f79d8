//! Builds from a source that is read in passes. Arguments pick sections: `functions`, `maps`.
//!
//! The keys are like `user-000123456789@example.com`, and a map's values have 8 bytes. Each pass
//! makes them anew, so none is stored. Memory is the peak of the heap. A map's time includes writing
//! it to the temporary folder and waiting for the disk. Each build runs once, on one thread.

use std::{env, fs, io, process};

use widehash::perfect::{KeyCheck, MinimalPerfect, SavedMap};
use widehash_peers::heap::{Metered, Used};
use widehash_peers::report::{row, table};

#[global_allocator]
static HEAP: Metered = Metered::new();

fn key(mut number: usize) -> [u8; 29] {
    let mut key = *b"user-000000000000@example.com";
    for digit in key[5..17].iter_mut().rev() {
        (*digit, number) = (b'0' + (number % 10) as u8, number / 10);
    }
    key
}

fn start_table(heading: &str) {
    table(
        heading,
        &["Keys", "Seconds", "ns a key", "Peak memory, MB", "bytes a key", "Result, bits a key"],
    );
}

fn report(keys: usize, used: &Used, saved_len: u64) {
    row(&[
        format!("{} million", keys / 1_000_000),
        format!("{:.1}", used.seconds),
        format!("{:.0}", used.seconds * 1e9 / keys as f64),
        format!("{:.0}", used.peak_bytes as f64 / 1e6),
        format!("{:.2}", used.peak_bytes as f64 / keys as f64),
        format!("{:.3}", 8.0 * saved_len as f64 / keys as f64),
    ]);
}

fn functions() {
    start_table("A function from a source that is read in passes");
    for keys in [20_000_000, 200_000_000] {
        let pass = || io::Result::Ok((0..keys).map(|number| Ok(key(number))));
        let (function, used) = HEAP.measure(|| MinimalPerfect::build_in_passes(pass));
        let function = function.expect("distinct keys");
        let mut seen = vec![0u64; keys.div_ceil(64)];
        for index in (0..keys).map(|number| function.index(&key(number))) {
            seen[index / 64] |= 1 << (index % 64);
        }
        assert_eq!(seen.iter().map(|word| word.count_ones() as usize).sum::<usize>(), keys);
        report(keys, &used, function.as_bytes().len() as u64);
    }
}

fn maps() {
    start_table("A saved map from a source that is read in passes");
    let path = env::temp_dir().join(format!("widehash-passes-{}.whpm", process::id()));
    for keys in [2_000_000, 20_000_000] {
        let entry = |number| Ok((key(number), (number as u64).to_le_bytes()));
        let pass = || Ok((0..keys).map(entry));
        let (built, used) = HEAP.measure(|| SavedMap::build_file(&path, KeyCheck::Exact, pass));
        built.expect("room on the disk");
        report(keys, &used, fs::metadata(&path).expect("the new map").len());
        fs::remove_file(&path).expect("the new map");
    }
}

fn main() {
    widehash_peers::run_sections(&[("functions", &functions), ("maps", &maps)]);
}
