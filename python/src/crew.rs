//! Shares tasks among threads that live for one call, so that there is no pool for `fork` to lose.

use std::cell::{Cell, LazyCell};
use std::collections::{BTreeMap, VecDeque};
use std::num::NonZeroUsize;
use std::panic;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::prelude::*;

/// A thread is worth starting for work that takes as long as hashing this many bytes.
const SHARE: usize = 16 << 20;
/// So many tasks wait for each helper, so that none idles while the caller works on its own.
const WAITING_A_HELPER: usize = 2;
/// How often the caller stops to see whether Ctrl-C was pressed.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(100);

/// The calling thread, and as many helpers as the work is worth.
#[derive(Debug)]
pub struct Crew {
    limit: Cell<usize>,
    /// Finding them reads files, which small input should not pay for.
    cores: LazyCell<usize>,
    work: Cell<usize>,
    last_look: Cell<Instant>,
}

impl Crew {
    pub fn new(limit: Option<NonZeroUsize>) -> Self {
        Self {
            limit: limit.map_or(usize::MAX, NonZeroUsize::get).into(),
            cores: LazyCell::new(|| thread::available_parallelism().map_or(1, NonZeroUsize::get)),
            work: 0.into(),
            last_look: Instant::now().into(),
        }
    }

    pub fn expect_work(&self, bytes: usize) {
        self.work.set(self.work.get().saturating_add(bytes));
    }

    /// How many threads the work so far is worth, with the caller.
    pub fn size(&self) -> usize {
        match self.limit.get().min(self.work.get() / SHARE) {
            0 | 1 => 1,
            many => many.min(*self.cores),
        }
    }

    pub fn check_signals(&self) -> PyResult<()> {
        if self.last_look.get().elapsed() < SIGNAL_INTERVAL {
            return Ok(());
        }
        let verdict = Python::attach(|py| py.check_signals());
        self.last_look.set(Instant::now());
        verdict
    }

    /// Does each task on some thread, with that thread's own `State`, and hands the results to
    /// `take` in the tasks' order. `next` and `take` run on the calling thread, which must be
    /// detached if the work is large: a helper may need the interpreter to free a batch.
    pub fn run<State: Default, T: Send, R: Send>(
        &self,
        mut next: impl FnMut() -> PyResult<Option<T>>,
        work: impl Fn(&mut State, T) -> PyResult<R> + Sync,
        mut take: impl FnMut(R) -> PyResult<()>,
    ) -> PyResult<()> {
        let board = Board::new();
        let (mut state, mut posted, mut taken) = (State::default(), 0, 0);
        let mut take_results = || -> PyResult<()> {
            while let Some(result) = board.result(taken) {
                take(result?)?;
                taken += 1;
            }
            self.check_signals()
        };
        thread::scope(|scope| -> PyResult<()> {
            let mut helpers = Helpers { board: &board, threads: Vec::new() };
            loop {
                let task = next()?;
                let is_over = task.is_none();
                if let Some(task) = task {
                    board.post(posted, task, !helpers.threads.is_empty());
                    posted += 1;
                }
                if !is_over && helpers.threads.len() + 1 < self.size() {
                    let builder = thread::Builder::new().name("widehash".into());
                    match builder.spawn_scoped(scope, || board.help(&work)) {
                        Ok(helper) => helpers.threads.push(helper),
                        Err(_) => self.limit.set(helpers.threads.len() + 1),
                    }
                }
                let left = if is_over { 0 } else { helpers.threads.len() * WAITING_A_HELPER };
                while let Some((number, task)) = board.task_beyond(left) {
                    board.finish(number, work(&mut state, task));
                    take_results()?;
                }
                if is_over {
                    return Ok(());
                }
                take_results()?;
            }
        })?;
        take_results()
    }
}

struct Board<T, R> {
    lists: Mutex<Lists<T, R>>,
    news: Condvar,
}

/// Tasks and results, by their numbers.
struct Lists<T, R> {
    waiting: VecDeque<(usize, T)>,
    results: BTreeMap<usize, R>,
    is_closed: bool,
}

impl<T, R> Board<T, R> {
    fn new() -> Self {
        let lists = Lists { waiting: VecDeque::new(), results: BTreeMap::new(), is_closed: false };
        Self { lists: lists.into(), news: Condvar::new() }
    }

    fn lists(&self) -> MutexGuard<'_, Lists<T, R>> {
        self.lists.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn post(&self, number: usize, task: T, has_helpers: bool) {
        self.lists().waiting.push_back((number, task));
        if has_helpers {
            self.news.notify_one();
        }
    }

    /// The oldest task, if more than `left` wait.
    fn task_beyond(&self, left: usize) -> Option<(usize, T)> {
        let mut lists = self.lists();
        if lists.waiting.len() > left { lists.waiting.pop_front() } else { None }
    }

    /// Waits for a task, or until the board is closed.
    fn task(&self) -> Option<(usize, T)> {
        let lists = self
            .news
            .wait_while(self.lists(), |lists| lists.waiting.is_empty() && !lists.is_closed);
        let mut lists = lists.unwrap_or_else(PoisonError::into_inner);
        if lists.is_closed { None } else { lists.waiting.pop_front() }
    }

    fn finish(&self, number: usize, result: R) {
        self.lists().results.insert(number, result);
    }

    fn result(&self, number: usize) -> Option<R> {
        self.lists().results.remove(&number)
    }

    fn help<State: Default>(&self, work: &impl Fn(&mut State, T) -> R) {
        let mut state = State::default();
        while let Some((number, task)) = self.task() {
            self.finish(number, work(&mut state, task));
        }
    }
}

/// However the caller leaves, its helpers finish the tasks that they hold, and are gone.
struct Helpers<'a, T, R> {
    board: &'a Board<T, R>,
    threads: Vec<thread::ScopedJoinHandle<'a, ()>>,
}

impl<T, R> Drop for Helpers<'_, T, R> {
    fn drop(&mut self) {
        if self.threads.is_empty() {
            return;
        }
        self.board.lists().is_closed = true;
        self.board.news.notify_all();
        for helper in self.threads.drain(..) {
            if let (Err(payload), false) = (helper.join(), thread::panicking()) {
                panic::resume_unwind(payload);
            }
        }
    }
}
