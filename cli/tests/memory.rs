//! No input takes the command past 64 MiB.
//!
//! A child's peak counts its parent's at the time of the fork, so these tests hold no large data.

#![cfg(target_os = "linux")]

mod common;

use std::fs::File;
use std::io::{self, Read};
use std::process::Stdio;

use common::Scratch;

const LIMIT: u64 = 64 << 20;
const INPUT_LEN: u64 = 80 << 20;

/// Runs the command on `input`, and then checks the peak of every child so far.
#[track_caller]
fn stays_under_the_limit(scratch: &Scratch, args: &str, mut input: impl Read) {
    let mut child = scratch.command(args).stdout(Stdio::null()).spawn().unwrap();
    io::copy(&mut input, child.stdin.as_mut().unwrap()).unwrap();
    assert!(child.wait().unwrap().success(), "{args}");
    // SAFETY: `rusage` is plain integers, and the pointer is to one that lives through the call.
    let usage = unsafe {
        let mut usage = std::mem::zeroed();
        assert_eq!(libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage), 0);
        usage
    };
    let peak = u64::try_from(usage.ru_maxrss).unwrap() * 1024;
    assert!((1..LIMIT).contains(&peak), "{peak} bytes, with {args:?} or a test beside it");
}

#[test]
fn a_large_file_on_many_threads() {
    let scratch = Scratch::new();
    File::create(scratch.path("f")).unwrap().set_len(2 * INPUT_LEN).unwrap();
    stays_under_the_limit(&scratch, "--threads 1000 f", io::empty());
}

#[test]
fn a_long_pipe() {
    stays_under_the_limit(&Scratch::new(), "", io::repeat(b'x').take(INPUT_LEN));
}

#[test]
fn one_long_line() {
    stays_under_the_limit(&Scratch::new(), "--lines", io::repeat(b'x').take(INPUT_LEN));
}

#[test]
fn more_lines_than_their_hashes_could_be_kept_for() {
    stays_under_the_limit(&Scratch::new(), "--lines", io::repeat(b'\n').take(INPUT_LEN / 17));
}

#[test]
fn more_names_than_could_be_kept() {
    let (scratch, name) = (Scratch::new(), "./".repeat(1000) + "a");
    let line = format!("{}  {name}\n", common::hex("alpha"));
    for (args, line) in [("-c --threads 64", line), ("--files-from -", name + "\n")] {
        let count = INPUT_LEN as usize / line.len();
        stays_under_the_limit(&scratch, args, Repeated { line: line.as_bytes(), count, at: 0 });
    }
}

/// One line, many times over.
struct Repeated<'a> {
    line: &'a [u8],
    count: usize,
    at: usize,
}

impl Read for Repeated<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.at == self.count * self.line.len() {
            return Ok(0);
        }
        (&self.line[self.at % self.line.len()..]).read(buffer).inspect(|len| self.at += len)
    }
}
