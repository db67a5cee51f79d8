//! Results on standard output, messages on standard error, and the exit status.

pub mod message;
pub mod progress;

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::process::{self, ExitCode};
use std::sync::Arc;

use crate::format::{Escaping, steers};
use crate::system;
use message::cause;
use progress::Progress;

/// Linux keeps a write of this size to a pipe in one piece, so that the lines of several
/// processes, as under `xargs -P`, do not mix.
const BATCH: usize = 4096;

/// What a shell reports for a command that SIGPIPE ended.
const CLOSED_PIPE_STATUS: i32 = 141;

/// Results are written in batches of whole lines, so flush before anything that may wait.
/// A result that cannot be written ends the process, and a message that cannot makes it fail.
pub struct Output {
    pending: Vec<u8>,
    results: Channel<io::Stdout>,
    messages: Channel<io::Stderr>,
    progress: Option<Arc<Progress>>,
    has_failed: bool,
}

impl Output {
    pub fn new() -> Self {
        Self {
            pending: Vec::with_capacity(BATCH),
            results: Channel::new(io::stdout()),
            messages: Channel::new(io::stderr()),
            progress: None,
            has_failed: false,
        }
    }

    /// Lines will be written above this bar.
    pub fn make_room_for(&mut self, progress: Arc<Progress>) {
        self.progress = Some(progress);
    }

    /// `elsewhere`, unless a terminal is reading.
    pub fn escaping(&self, elsewhere: Escaping) -> Escaping {
        if self.results.is_terminal { Escaping::Controls } else { elsewhere }
    }

    pub fn print(&mut self, whole_lines: &[u8]) {
        if self.pending.len() + whole_lines.len() > BATCH {
            self.flush();
        }
        self.pending.extend_from_slice(whole_lines);
    }

    pub fn flush(&mut self) {
        if self.pending.is_empty() {
            return;
        }
        let result = self.results.write(&self.pending, self.progress.as_deref());
        self.pending.clear();
        result.unwrap_or_else(|error| self.give_up(&error));
    }

    /// Writes a message, after the results that came before it.
    pub fn warn(&mut self, message: impl Display) {
        self.flush();
        // Names come quoted, but clap repeats a bad argument as it is.
        let mut text = String::new();
        for character in format!("widesum: {message}\n").chars() {
            if steers(character) && character != '\n' {
                text.extend(character.escape_default());
            } else {
                text.push(character);
            }
        }
        // If this is lost, only the exit status is left to say so.
        self.has_failed |= self.messages.write(text.as_bytes(), self.progress.as_deref()).is_err();
    }

    /// Writes a message, and makes the command fail in the end.
    pub fn error(&mut self, message: impl Display) {
        self.warn(message);
        self.fail();
    }

    pub fn fail(&mut self) {
        self.has_failed = true;
    }

    pub fn finish(mut self) -> ExitCode {
        self.flush();
        self.results.close().unwrap_or_else(|error| self.give_up(&error));
        self.has_failed |= self.messages.close().is_err();
        if self.has_failed { ExitCode::FAILURE } else { ExitCode::SUCCESS }
    }

    fn give_up(&mut self, error: &io::Error) -> ! {
        self.progress.iter().for_each(|progress| progress.end());
        if error.kind() == io::ErrorKind::BrokenPipe {
            process::exit(CLOSED_PIPE_STATUS)
        }
        self.warn(format_args!("write error: {}", cause(error)));
        process::exit(1)
    }
}

/// Standard output or standard error.
struct Channel<S> {
    stream: S,
    is_terminal: bool,
    has_written: bool,
}

impl<S: Write + IsTerminal + system::Stream> Channel<S> {
    fn new(stream: S) -> Self {
        Self { is_terminal: stream.is_terminal(), stream, has_written: false }
    }

    fn write(&mut self, bytes: &[u8], progress: Option<&Progress>) -> io::Result<()> {
        match progress.filter(|_| self.is_terminal) {
            Some(progress) => progress.suspend(|| self.write(bytes, None)),
            // Only std's streams convert text for a console.
            None if cfg!(windows) && self.is_terminal => {
                self.stream.write_all(bytes).and_then(|()| self.stream.flush())
            }
            // std's streams take a write to a bad descriptor for a success.
            None => {
                self.has_written = true;
                system::with_file(&self.stream, |mut file| file.write_all(bytes))
            }
        }
    }

    fn close(&mut self) -> io::Result<()> {
        if self.has_written { system::confirm_writes(&self.stream) } else { Ok(()) }
    }
}
