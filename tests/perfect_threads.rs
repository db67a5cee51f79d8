//! What the feature `rayon` may and may not change in a program that builds perfect functions.

#![cfg(all(feature = "perfect", feature = "rayon"))]

use std::collections::HashSet;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Barrier, LazyLock, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};
use widehash::perfect::MinimalPerfect;

const KEYS: u32 = 100_000;

fn pool(threads: usize) -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
}

/// Runs `test` alone, since builds share their threads, and fails if it hangs.
fn run_alone(test: fn()) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    let (running, ended) = mpsc::channel::<()>();
    let runner = thread::spawn(move || {
        let _running = running;
        test();
    });
    let outcome = ended.recv_timeout(Duration::from_secs(300));
    assert_eq!(outcome, Err(RecvTimeoutError::Disconnected), "the test hangs");
    runner.join().unwrap();
}

/// A key that tells its number whenever a build reads it.
struct Watched<'w>([u8; 4], &'w (dyn Fn(u32) + Sync));

impl AsRef<[u8]> for Watched<'_> {
    fn as_ref(&self) -> &[u8] {
        self.1(u32::from_le_bytes(self.0));
        &self.0
    }
}

fn build(keys: u32, on_read: impl Fn(u32) + Sync) -> MinimalPerfect<'static> {
    let keys = Vec::from_iter((0..keys).map(|number| Watched(number.to_le_bytes(), &on_read)));
    MinimalPerfect::build(&keys).unwrap()
}

/// A worker that waits on its pool takes up other jobs, and these wait for that worker's build.
#[test]
fn a_worker_builds_a_lazy_static_that_its_pool_reads() {
    static POOL: LazyLock<ThreadPool> = LazyLock::new(|| pool(2));
    static FUNCTION: LazyLock<MinimalPerfect> = LazyLock::new(|| {
        build(KEYS, |number| {
            if number == 0 {
                (0..2).for_each(|_| POOL.spawn(|| _ = FUNCTION.len()));
            }
        })
    });
    run_alone(|| assert_eq!(POOL.install(|| FUNCTION.len()), KEYS as usize));
}

/// No other test here may start the global pool.
#[test]
fn a_build_neither_starts_nor_needs_the_global_pool() {
    static ALL_BUSY: Barrier = Barrier::new(3);
    static FUNCTION: LazyLock<MinimalPerfect> = LazyLock::new(|| {
        rayon::spawn_broadcast(|_| {
            ALL_BUSY.wait();
            LazyLock::force(&FUNCTION);
        });
        ALL_BUSY.wait();
        build(KEYS, |_| ())
    });
    run_alone(|| {
        let first = build(KEYS, |_| ());
        ThreadPoolBuilder::new().num_threads(2).build_global().unwrap();
        assert_eq!(FUNCTION.as_bytes(), first.as_bytes());
    });
}

#[test]
fn a_build_takes_as_many_threads_as_its_pool_has() {
    run_alone(|| {
        for threads in [1, 3] {
            // Each thread waits at its first key, until all have come.
            let (seen, all_came) = (Mutex::new(HashSet::new()), Barrier::new(threads));
            let on_read = |_| {
                let mut seen = seen.lock().unwrap();
                if seen.len() < threads && seen.insert(thread::current().id()) {
                    drop(seen);
                    all_came.wait();
                } else if threads == 1 {
                    assert!(seen.contains(&thread::current().id()));
                }
            };
            pool(threads).install(|| build(KEYS, on_read));
            assert_eq!(seen.into_inner().unwrap().len(), threads);
        }
    });
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    run_alone(|| {
        let [one, five] = [1, 5].map(|threads| pool(threads).install(|| build(540_000, |_| ())));
        assert_eq!(one.as_bytes(), five.as_bytes());
    });
}

#[test]
fn a_panic_in_any_share_reaches_the_caller() {
    run_alone(|| {
        for bad in [0, KEYS / 2, KEYS - 1] {
            let on_read = |number| assert!(number != bad, "a bad key");
            let outcome = pool(3).install(|| std::panic::catch_unwind(|| build(KEYS, on_read)));
            assert_eq!(outcome.unwrap_err().downcast_ref(), Some(&"a bad key"));
        }
    });
}
