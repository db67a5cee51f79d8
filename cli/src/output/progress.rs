//! A progress bar on standard error, for a job that takes long.

use std::ffi::OsStr;
use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{HumanBytes, HumanCount, HumanDuration, ProgressBar, ProgressStyle};

use crate::hashing::threads;
use crate::output::message::quoted;

const DELAY: Duration = Duration::from_millis(500);
const BETWEEN_DRAWINGS: Duration = Duration::from_millis(100);

/// Opening a file takes about as long as reading this many bytes.
const WORK_FOR_EACH_FILE: u64 = 16 << 10;

/// With less done, the time has gone on waiting, perhaps for someone who is typing.
const MIN_WORK: u64 = 128 << 10;

const BAR_WIDTH: usize = 16;

#[derive(Clone, Copy, Default)]
pub struct Amount {
    pub files: u64,
    pub bytes: u64,
}

impl Amount {
    fn work(self) -> u64 {
        self.bytes.saturating_add(self.files * WORK_FOR_EACH_FILE)
    }
}

/// Finds the size of the whole job, if that can be known.
type Survey = Box<dyn FnOnce() -> Option<Amount> + Send>;

pub struct Progress {
    /// `None` if no bar is to be shown.
    started: Option<Instant>,
    files: AtomicU64,
    bytes: AtomicU64,
    total: Arc<OnceLock<Amount>>,
    screen: Mutex<Screen>,
}

struct Screen {
    bar: Option<ProgressBar>,
    /// After the start.
    next_drawing: Duration,
    /// Begins on a thread of its own at the first drawing, so a job with no bar pays nothing.
    survey: Option<Survey>,
}

impl Progress {
    pub fn new(wanted: bool, survey: Survey) -> Self {
        Self {
            started: (wanted && io::stderr().is_terminal()).then(Instant::now),
            files: AtomicU64::new(0),
            bytes: AtomicU64::new(0),
            total: Arc::default(),
            screen: Mutex::new(Screen { bar: None, next_drawing: DELAY, survey: Some(survey) }),
        }
    }

    pub fn count_file(&self) {
        if self.started.is_some() {
            self.files.fetch_add(1, Relaxed);
        }
    }

    pub fn advance(&self, bytes: usize, name: &OsStr) {
        let Some(started) = self.started else { return };
        let bytes = self.bytes.fetch_add(bytes as u64, Relaxed) + bytes as u64;
        let (done, elapsed) =
            (Amount { files: self.files.load(Relaxed), bytes }, started.elapsed());
        let Ok(mut screen) = self.screen.try_lock() else { return };
        if elapsed < screen.next_drawing || done.work() < MIN_WORK {
            return;
        }
        screen.next_drawing = elapsed + BETWEEN_DRAWINGS;
        if let Some(survey) = screen.survey.take() {
            let total = Arc::clone(&self.total);
            // Without it, the bar only lacks its total.
            let _ = threads::builder().spawn(move || survey().map(|amount| total.set(amount)));
        }
        let text = describe(done, self.total.get().copied(), elapsed);
        let bar = screen.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{wide_msg}").expect("the template is valid");
            ProgressBar::no_length().with_style(style)
        });
        bar.set_message(format!("{text}  {}", quoted(name.as_encoded_bytes())));
    }

    /// Takes the bar away while `write` runs.
    pub fn suspend<R>(&self, write: impl FnOnce() -> R) -> R {
        match &self.screen.lock().unwrap().bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    /// Takes the bar away until more has been done.
    pub fn clear(&self) {
        self.screen.lock().unwrap().bar.take().inspect(|bar| bar.finish_and_clear());
    }

    /// Takes the bar away for good.
    pub fn end(&self) {
        self.screen.lock().unwrap().next_drawing = Duration::MAX;
        self.clear();
    }
}

fn describe(done: Amount, total: Option<Amount>, elapsed: Duration) -> String {
    let (files, bytes) = (HumanCount(done.files), HumanBytes(done.bytes));
    let Some(total) = total else {
        let files = if done.files > 0 { format!("{files} files, ") } else { String::new() };
        return format!("{files}{bytes} in {}", HumanDuration(elapsed));
    };
    // Files may have grown since they were counted.
    let share = (done.work() as f64 / total.work() as f64).min(1.0);
    let bar = "=".repeat((share * BAR_WIDTH as f64) as usize);
    let left = Duration::from_secs((elapsed.as_secs_f64() * (1.0 - share) / share) as u64);
    let files = match total.files {
        ..=1 => String::new(),
        all => format!("{files} of {} files, ", HumanCount(all)),
    };
    let (all_bytes, left) = (HumanBytes(total.bytes), HumanDuration(left));
    format!("[{bar:BAR_WIDTH$}] {files}{bytes} of {all_bytes}, {left:#} left")
}
