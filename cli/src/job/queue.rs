//! A queue of bounded size whose items are worked on in any order, and delivered in their own.
//!
//! Waking a thread costs about as much as hashing a small file, so threads are woken for batches.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard};
use std::time::Duration;
use std::vec::Drain;

/// In bytes, of the items that have been pushed and not yet delivered.
const MAX_LOAD: usize = 2 << 20;
/// What an item counts for, apart from what it holds on the heap.
const ITEM_LOAD: usize = 256;

/// An idle worker is woken for this many items that can wait, or for any after `MAX_DELAY`.
const WAKING_BATCH: usize = 64;

/// Results are delivered when there are this many,
const BATCH: usize = 1024;
/// and none that is next in order waits longer than this.
const MAX_DELAY: Duration = Duration::from_millis(10);

pub struct Queue<I, R> {
    state: Mutex<State<I, R>>,
    has_room: Condvar,
    has_items: Condvar,
    has_results: Condvar,
}

/// Items and results each come with their load.
struct State<I, R> {
    waiting: VecDeque<(usize, I)>,
    /// A place for each item that a worker has taken.
    results: VecDeque<Option<(usize, R)>>,
    /// How many places have been taken off the front of `results`.
    delivered: usize,
    load: usize,
    /// Counts results towards the next batch.
    urgency: usize,
    idle_workers: usize,
    /// The load that the pushing thread is waiting for.
    awaited_load: Option<usize>,
    deliverer_sleeps: bool,
    is_closed: bool,
}

impl<I, R> State<I, R> {
    fn should_deliver(&self) -> bool {
        match self.results.front() {
            Some(next) => next.is_some() && (self.urgency >= BATCH || self.waiting.is_empty()),
            None => self.is_closed && self.waiting.is_empty(),
        }
    }
}

impl<I, R> Queue<I, R> {
    pub fn new() -> Self {
        let state = Mutex::new(State {
            waiting: VecDeque::new(),
            results: VecDeque::new(),
            delivered: 0,
            load: 0,
            urgency: 0,
            idle_workers: 0,
            awaited_load: None,
            deliverer_sleeps: false,
            is_closed: false,
        });
        let [has_room, has_items, has_results] = [const { Condvar::new() }; 3];
        Self { state, has_room, has_items, has_results }
    }

    fn lock(&self) -> MutexGuard<'_, State<I, R>> {
        self.state.lock().expect("a panic ends the process")
    }

    /// Only one thread may push. An item `can_wait` if more are likely to follow at once.
    pub fn push(&self, heap_bytes: usize, can_wait: bool, item: I) {
        let mut state = self.lock();
        state.load += heap_bytes + ITEM_LOAD;
        state.waiting.push_back((heap_bytes + ITEM_LOAD, item));
        let is_full = state.load > MAX_LOAD;
        let is_due = !can_wait || is_full || state.waiting.len() >= WAKING_BATCH;
        let wakes_worker = is_due && state.idle_workers > 0;
        state.idle_workers -= usize::from(wakes_worker);
        drop(state);
        if wakes_worker {
            self.has_items.notify_one();
        }
        if is_full {
            self.wait_for_load(MAX_LOAD / 2);
        }
    }

    pub fn wait_until_empty(&self) {
        self.wait_for_load(0);
    }

    fn wait_for_load(&self, load: usize) {
        let mut state = self.lock();
        state.awaited_load = Some(load);
        self.has_room.wait_while(state, |state| state.load > load).unwrap().awaited_load = None;
    }

    pub fn close(&self) {
        self.lock().is_closed = true;
        self.has_items.notify_all();
        self.has_results.notify_one();
    }

    /// Takes items until the queue is closed and has none. `process` also says whether its result
    /// is urgent, and so should not wait for a batch to fill.
    pub fn work(&self, mut process: impl FnMut(I) -> (R, bool)) {
        let mut state = self.lock();
        loop {
            let Some((load, item)) = state.waiting.pop_front() else {
                if state.is_closed {
                    return;
                }
                state.idle_workers += 1;
                state = self.has_items.wait(state).unwrap();
                continue;
            };
            let place = state.delivered.wrapping_add(state.results.len());
            state.results.push_back(None);
            drop(state);

            let (result, is_urgent) = process(item);

            state = self.lock();
            let index = place.wrapping_sub(state.delivered);
            state.results[index] = Some((load, result));
            state.urgency += if is_urgent { BATCH } else { 1 };
            if state.deliverer_sleeps && state.should_deliver() {
                state.deliverer_sleeps = false;
                drop(state);
                self.has_results.notify_one();
                state = self.lock();
            }
        }
    }

    /// Hands over all results, in order, until the queue is closed and has none.
    pub fn deliver(&self, mut receive: impl FnMut(Drain<'_, R>)) {
        let (mut batch, mut state) = (Vec::new(), self.lock());
        loop {
            if !state.should_deliver() {
                state.deliverer_sleeps = true;
                let wait;
                (state, wait) = self.has_results.wait_timeout(state, MAX_DELAY).unwrap();
                state.deliverer_sleeps = false;
                if wait.timed_out() && state.idle_workers > 0 && !state.waiting.is_empty() {
                    state.idle_workers = 0;
                    self.has_items.notify_all();
                }
            }
            if state.is_closed && state.load == 0 {
                return;
            }
            let ready = state.results.iter().take_while(|place| place.is_some()).count();
            let mut freed = 0;
            for (load, result) in state.results.drain(..ready).flatten() {
                freed += load;
                batch.push(result);
            }
            state.delivered = state.delivered.wrapping_add(ready);
            state.urgency = 0;
            drop(state);

            receive(batch.drain(..));

            state = self.lock();
            state.load -= freed;
            if state.awaited_load.is_some_and(|load| state.load <= load) {
                self.has_room.notify_one();
            }
        }
    }
}
