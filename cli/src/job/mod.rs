//! Many files, hashed on all cores and reported in order.
//!
//! The main thread lists the files, workers hash them, and a reporter prints. Listing and hashing
//! can both block for any time, so neither happens on the reporter while it holds a finished line.

mod queue;
mod survey;

use std::io;
use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use widehash::Key;

use crate::hashing::threads::{self, ThreadCount};
use crate::hashing::{FileHasher, Request};
use crate::input::{self, OpenList};
use crate::output::Output;
use crate::output::progress::Progress;
use queue::Queue;

/// Starting threads would slow a short job, so the main thread works alone up to either limit.
const FILES_ALONE: u64 = 200;
const TIME_ALONE: Duration = Duration::from_millis(2);

pub trait Job: Sized + Send + Sync + 'static {
    /// What is known of a file before it is read.
    type Claim: Send;
    type Note: Send;
    /// What the reporter keeps between steps.
    type State: Default + Send;

    /// May be called a second time, to size the progress bar.
    fn list(&self, open: OpenList<'_>, emit: &mut dyn FnMut(Step<Self>));

    fn on_file(
        &self,
        request: &Request,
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

pub enum Step<J: Job> {
    Hash(Request, J::Claim),
    Note(J::Note, String),
}

impl<J: Job> Step<J> {
    fn request(&self) -> Option<&Request> {
        match self {
            Self::Hash(request, _) => Some(request),
            Self::Note(..) => None,
        }
    }

    fn heap_bytes(&self) -> usize {
        match self {
            Self::Hash(request, _) => request.path.len(),
            Self::Note(_, message) => message.len(),
        }
    }
}

/// A step, with its checksum if a worker has found that.
type Prepared<J> = (Step<J>, Option<io::Result<u128>>);

pub struct Settings<'a> {
    pub key: &'a Key,
    /// `None` for one on each core.
    pub threads: Option<NonZeroUsize>,
    pub show_progress: bool,
}

pub fn run<J: Job>(job: J, settings: &Settings<'_>, output: &mut Output) {
    let job = Arc::new(job);
    let surveyed = Arc::clone(&job);
    let survey = Box::new(move || survey::size(&*surveyed));
    let progress = Arc::new(Progress::new(settings.show_progress, survey));
    output.make_room_for(Arc::clone(&progress));

    let (count, queue) = (ThreadCount::new(settings.threads), Queue::new());
    let new_hasher = || FileHasher::new(settings.key, &count, &progress);
    let state = J::State::default();
    let reporter = Mutex::new(Reporter { job: &*job, hasher: new_hasher(), state, output });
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
                if (workers == 0 && is_long() || has_threads) && workers < count.get() {
                    let has_started = start_worker();
                    has_threads = has_threads || has_started && start_reporter();
                    workers += 1;
                }
            }
            if has_threads {
                queue.push(step.heap_bytes(), step);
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

struct Reporter<'a, J: Job> {
    job: &'a J,
    hasher: FileHasher<'a>,
    state: J::State,
    output: &'a mut Output,
}

impl<J: Job> Reporter<'_, J> {
    fn report_all(&mut self, queue: &Queue<Step<J>, Prepared<J>>) {
        queue.deliver(|batch| {
            batch.for_each(|prepared| self.report(prepared));
            self.output.flush();
        });
    }

    fn report(&mut self, (step, checksum): Prepared<J>) {
        match step {
            Step::Hash(request, claim) => {
                let checksum = checksum.unwrap_or_else(|| {
                    self.output.flush();
                    self.hasher.hash_in_turn(&request)
                });
                self.job.on_file(&request, claim, checksum, &mut self.state, self.output);
            }
            Step::Note(note, message) => {
                self.job.on_note(note, message, &mut self.state, self.output);
            }
        }
    }
}
