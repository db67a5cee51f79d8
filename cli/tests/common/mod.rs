//! Runs the built command in a directory of its own.

#![allow(dead_code, reason = "each test binary uses a part of this")]

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{fs, thread};

pub const WIDESUM: &str = env!("CARGO_BIN_EXE_widesum");

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    /// Holds the files `a` and `b`, with `alpha` and `beta` in them.
    pub fn new() -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        scratch.write("a", "alpha");
        scratch.write("b", "beta");
        scratch
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// Writes files that each hold their own name, and returns the names, in sorted order.
    /// Threads start by the 201st file of a job, if not sooner.
    pub fn write_many(&self, count: usize) -> Vec<String> {
        let name = |index| format!("many/{:03}/{index:05}", index / 100);
        (0..count).map(name).inspect(|name| self.write(name, name)).collect()
    }

    #[cfg(unix)]
    pub fn make_pipe(&self, name: &str) {
        feed(self.program("mkfifo", &[name]), b"").ok();
    }

    /// Runs a line of shell, in which `"$0"` is the command.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Run {
        feed(self.program("sh", &["-c", script, WIDESUM]), b"")
    }

    pub fn program(&self, program: &str, args: &[impl AsRef<OsStr>]) -> Command {
        let mut command = Command::new(program);
        command.args(args).current_dir(self.0.path()).env("LC_ALL", "C");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// `args` is split at spaces.
    pub fn command(&self, args: &str) -> Command {
        self.program(WIDESUM, &args.split_whitespace().collect::<Vec<_>>())
    }

    pub fn run(&self, args: &str) -> Run {
        self.pipe(args, "")
    }

    pub fn pipe(&self, args: &str, input: impl AsRef<[u8]>) -> Run {
        feed(self.command(args), input.as_ref())
    }
}

pub fn feed(mut command: Command, input: &[u8]) -> Run {
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    thread::scope(|scope| {
        // The command may rightly stop before it has read everything.
        scope.spawn(move || _ = stdin.write_all(input));
        child.wait_with_output().unwrap().into()
    })
}

pub struct Run {
    pub code: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(Output { status, stdout, stderr }: Output) -> Self {
        Self { code: status.code(), stdout, stderr: String::from_utf8(stderr).unwrap() }
    }
}

impl Run {
    /// Standard output, from a run that must have succeeded without a message.
    #[track_caller]
    pub fn ok(&self) -> String {
        assert_eq!((self.code, &*self.stderr), (Some(0), ""));
        String::from_utf8_lossy(&self.stdout).into()
    }

    /// Standard output, from a run that must have succeeded with `message` among its messages.
    #[track_caller]
    pub fn warns(&self, message: &str) -> String {
        self.ends(0, message)
    }

    /// Standard output, from a run that must have failed with `message` among its messages.
    #[track_caller]
    pub fn fails(&self, message: &str) -> String {
        self.ends(1, message)
    }

    #[track_caller]
    fn ends(&self, code: i32, message: &str) -> String {
        assert!(self.stderr.contains(message), "no {message:?} in {:?}", self.stderr);
        assert_eq!(self.code, Some(code), "{}", self.stderr);
        String::from_utf8_lossy(&self.stdout).into()
    }
}

/// The default checksum of `contents`.
pub fn hex(contents: impl AsRef<[u8]>) -> String {
    format!("{:032x}", widehash::hash128(contents.as_ref()))
}

/// The default lines for files that each hold their own name.
pub fn lines_for(names: &[impl AsRef<str>]) -> String {
    names.iter().map(AsRef::as_ref).map(|name| format!("{}  {name}\n", hex(name))).collect()
}

pub fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

pub fn utf32(text: &str, to_bytes: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().map(u32::from).flat_map(to_bytes).collect()
}

/// The text as UTF-8, UTF-16 and UTF-32, in both byte orders.
pub fn encodings(text: &str) -> [Vec<u8>; 5] {
    [
        text.into(),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        utf32(text, u32::to_le_bytes),
        utf32(text, u32::to_be_bytes),
    ]
}

/// Bytes with no period that a buffer or a part could share.
pub fn varied_bytes(len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    for (index, chunk) in bytes.chunks_mut(1000).enumerate() {
        chunk.fill((index % 251) as u8);
        chunk[0] = (index / 251) as u8;
    }
    bytes
}

/// Says why a test did nothing, past the harness's capture of `eprintln!`.
pub fn skip(reason: &str) {
    std::io::stderr().write_all(format!("SKIPPED: {reason}\n").as_bytes()).unwrap();
}

/// Names that a line-based format could get wrong.
#[cfg(unix)]
pub fn write_odd_names(scratch: &Scratch) -> Vec<&'static OsStr> {
    let names: [&[u8]; _] = [
        b"line\nfeed",
        b"return\r",
        br"back\slash\n",
        b"  leading",
        b"trailing ",
        b"*star",
        b"#hash",
        b"(x) = 00",
        b"tab\t\x1b[31m\x7f",
        "\u{feff}é😀\u{9b}\u{202e}".as_bytes(),
        // The file systems of macOS refuse such a name.
        #[cfg(not(target_vendor = "apple"))]
        b"latin\xe9\x9b",
    ];
    let names = names.map(<OsStr as std::os::unix::ffi::OsStrExt>::from_bytes);
    names.iter().for_each(|name| scratch.write(name, "alpha"));
    names.into()
}
