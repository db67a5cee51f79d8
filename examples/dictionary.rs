//! Builds a saved map from a tab-separated file, and answers from the mapped file.
//!
//! ```text
//! cargo run --release --features perfect --example dictionary -- build TABLE SAVED
//! cargo run --release --features perfect --example dictionary -- get SAVED KEY...
//! ```
//!
//! Each line of `TABLE` is a key, a tab and a value. It may be larger than memory.

use std::error::Error;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::ExitCode;

use memmap2::Mmap;
use widehash::perfect::{BuildError, KeyCheck, PassError, SavedMap};

fn entry(mut line: Vec<u8>, number: u64) -> io::Result<(Vec<u8>, Vec<u8>)> {
    line.pop_if(|&mut last| last == b'\r');
    let tab = line.iter().position(|&byte| byte == b'\t');
    let tab = tab.ok_or_else(|| io::Error::other(format!("line {number} has no tab")))?;
    let value = line.split_off(tab + 1);
    line.pop();
    Ok((line, value))
}

fn build(table: &Path, saved: &Path) -> Result<ExitCode, Box<dyn Error>> {
    if fs::canonicalize(table).is_ok_and(|table| fs::canonicalize(saved).ok() == Some(table)) {
        return Err(format!("{}: the map would replace its own table", saved.display()).into());
    }
    let start_pass = || {
        let lines = BufReader::new(File::open(table)?).split(b'\n');
        Ok(lines.zip(1..).map(|(line, number)| entry(line?, number)))
    };
    SavedMap::build_file(saved, KeyCheck::Exact, start_pass).map_err(|error| match error {
        PassError::Keys(BuildError::Duplicate { first, second }) => {
            format!("{}: lines {} and {} have the same key", table.display(), first + 1, second + 1)
        }
        PassError::Write(error) => format!("{}: {error}", saved.display()),
        other => format!("{}: {other}", table.display()),
    })?;
    Ok(ExitCode::SUCCESS)
}

/// Fails if a key is missing.
fn get(saved: &Path, keys: &[OsString]) -> Result<ExitCode, Box<dyn Error>> {
    let about = |error: &dyn Error| format!("{}: {error}", saved.display());
    // SAFETY: nothing may write to the file while it is mapped. A build does not: it puts a new file
    // under the name.
    let bytes = File::open(saved).and_then(|file| unsafe { Mmap::map(&file) });
    let bytes = bytes.map_err(|error| about(&error))?;
    let map = SavedMap::from_bytes(&bytes).map_err(|error| about(&error))?;

    let mut status = ExitCode::SUCCESS;
    for key in keys {
        if let Some(value) = map.get(key.as_encoded_bytes()) {
            io::stdout().write_all(&[value, b"\n"].concat())?;
        } else {
            eprintln!("dictionary: {}: no such key", key.display());
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let outcome = match &arguments[..] {
        [command, table, saved] if command == "build" => build(table.as_ref(), saved.as_ref()),
        [command, saved, keys @ ..] if command == "get" => get(saved.as_ref(), keys),
        _ => {
            eprintln!("usage: dictionary build TABLE SAVED\n       dictionary get SAVED KEY...");
            return ExitCode::from(2);
        }
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("dictionary: {error}");
        ExitCode::FAILURE
    })
}
