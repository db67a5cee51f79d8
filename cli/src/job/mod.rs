//! Many files, hashed on all cores and reported in order.
//!
//! The main thread lists the files, workers hash them, and a reporter prints. Listing and hashing
//! can both block for any time, so neither happens on the reporter while it holds a finished line.

mod queue;
mod reporter;
mod step;
mod survey;

use std::ffi::OsStr;
use std::io;
use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use widehash::Key;

use crate::hashing::FileHasher;
use crate::hashing::threads::{self, ThreadCount};
use crate::input::request::Request;
use crate::input::{self, OpenList};
use crate::output::Output;
use crate::output::progress::Progress;
use queue::Queue;
use reporter::Reporter;
pub use step::{Step, Tree};

/// Starting threads would slow a short job, so the main thread works alone up to either limit.
const FILES_ALONE: u64 = 200;
const TIME_ALONE: Duration = Duration::from_millis(2);

pub trait Job: Sized + Send + Sync + 'static {
    /// What is known of a file or a folder before it is read.
    type Claim: Send;
    type Note: Send;
    /// What the reporter keeps between steps.
    type State: Default + Send;

    /// May be called a second time, to size the progress bar.
    fn list(&self, open: OpenList<'_>, emit: &mut dyn FnMut(Step<Self>));

    fn on_checksum(
        &self,
        path: &OsStr,
        claim: Self::Claim,
        checksum: io::Result<u128>,
        state: &mut Self::State,
        output: &mut Output,
    );

    fn on_note(
        &self,
        note: Self::Note,
        message: String,
        state: &mut Self::State,
        output: &mut Output,
    );
}

/// A step, with its checksum if a worker has found that.
type Prepared<J> = (Step<J>, Option<io::Result<u128>>);

pub struct Settings<'a> {
    pub key: &'a Key,
    /// `None` for one on each core.
    pub threads: Option<NonZeroUsize>,
    pub show_progress: bool,
    /// Whether a link, or whatever else a walk passes over, gets a message.
    pub names_passed_over: bool,
}

pub fn run<J: Job>(job: J, settings: &Settings<'_>, output: &mut Output) {
    let job = Arc::new(job);
    let surveyed = Arc::clone(&job);
    let survey = Box::new(move || survey::size(&*surveyed));
    let progress = Arc::new(Progress::new(settings.show_progress, survey));
    output.make_room_for(Arc::clone(&progress));

    let (count, queue) = (ThreadCount::new(settings.threads), Queue::new());
    let new_hasher = || FileHasher::new(settings.key, &count, &progress);
    let reporter = Mutex::new(Reporter {
        job: &*job,
        key: settings.key,
        hasher: new_hasher(),
        state: J::State::default(),
        tree: None,
        names_passed_over: settings.names_passed_over,
        output,
    });
    let work = || hash_ahead(&queue, new_hasher());
    let report = || reporter.lock().unwrap().report_all(&queue);

    thread::scope(|scope| {
        let start_worker = || threads::builder().spawn_scoped(scope, work).is_ok();
        let start_reporter = || threads::builder().spawn_scoped(scope, report).is_ok();
        let (start, mut files, mut workers, mut has_threads) = (Instant::now(), 0_u64, 0, false);
        job.list(&input::open, &mut |step| {
            let is_standard_input = step.request().is_some_and(Request::is_standard_input);
            if step.request().is_some() {
                files += 1;
                let is_long = || files > FILES_ALONE || files > 1 && start.elapsed() > TIME_ALONE;
                // One more worker for each file. If the system refuses one, the others do its share.
                if (workers == 0 && is_long() || has_threads) && workers < count.workers() {
                    let has_started = start_worker();
                    has_threads = has_threads || has_started && start_reporter();
                    workers += 1;
                }
            }
            if has_threads {
                queue.push(step.heap_bytes(), step.is_from_walk(), step);
                if is_standard_input {
                    // The next list may come from there too.
                    queue.wait_until_empty();
                }
            } else {
                let mut reporter = reporter.lock().unwrap();
                reporter.report((step, None));
                progress.clear();
                reporter.output.flush();
            }
        });
        queue.close();
    });
    progress.end();
}

fn hash_ahead<J: Job>(queue: &Queue<Step<J>, Prepared<J>>, mut hasher: FileHasher<'_>) {
    queue.work(|step| {
        let checksum = step.request().and_then(|request| hasher.hash_ahead(request));
        let is_urgent = step.request().is_some() && checksum.is_none();
        ((step, checksum), is_urgent)
    });
}
