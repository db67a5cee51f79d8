//! Threads that live for one call.
//!
//! Waiting on a pool can hang. After `fork` the child has the pool but none of its threads. And the
//! caller may hold a lock, such as a `LazyLock`'s, for which the pool's jobs wait: then no worker may
//! be free, and a caller that is itself a worker would take up such a job.

use alloc::vec::Vec;
use core::num::NonZero;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::{env, iter, panic, thread};

/// The results of `work` on each of `shares`, in order. At most `threads` threads take the shares by
/// turns, the caller among them. Each takes some tens of microseconds to start.
pub(crate) fn map<Share, T: Send>(
    threads: usize,
    shares: impl ExactSizeIterator<Item = Share> + Send,
    work: &(dyn Fn(Share) -> T + Sync),
) -> Vec<T> {
    let helpers = threads.min(shares.len()).saturating_sub(1);
    let shares = Mutex::new(shares.enumerate());
    let left = || shares.lock().unwrap_or_else(PoisonError::into_inner);
    let take_turns = || {
        let turns = iter::from_fn(|| left().next());
        Vec::from_iter(turns.map(|(index, share)| (index, work(share))))
    };

    let mut results = thread::scope(|scope| {
        let hire = || {
            let seat = Seat::take(threads - 1).filter(|_| left().len() > 1)?;
            let help = move || {
                let _seat = seat;
                take_turns()
            };
            // If the system refuses a thread, the others do its work.
            thread::Builder::new().name("widehash".into()).spawn_scoped(scope, help).ok()
        };
        let crew = Vec::from_iter(iter::from_fn(hire).take(helpers));
        let mut results = take_turns();
        for member in crew {
            results.extend(member.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
        }
        results
    });
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// The size of the caller's pool, or else rayon's default. To ask for the size of the global pool
/// would start it, and the program's own `build_global` would then fail.
pub(crate) fn usual_size() -> usize {
    if rayon::current_thread_index().is_some() {
        return rayon::current_num_threads();
    }
    let chosen = env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    chosen.map_or_else(cores, NonZero::get)
}

/// Asked once, since Linux answers from several files.
fn cores() -> usize {
    static CORES: AtomicUsize = AtomicUsize::new(0);
    if CORES.load(Relaxed) == 0 {
        CORES.store(thread::available_parallelism().map_or(1, NonZero::get), Relaxed);
    }
    CORES.load(Relaxed)
}

/// The right to run one more thread. All calls count together, so that a call on each of a
/// pool's n workers does not make n² threads.
struct Seat(());

static SEATS_TAKEN: AtomicUsize = AtomicUsize::new(0);

impl Seat {
    fn take(seats: usize) -> Option<Self> {
        let (taken_before, seat) = (SEATS_TAKEN.fetch_add(1, Relaxed), Self(()));
        (taken_before < seats).then_some(seat)
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        SEATS_TAKEN.fetch_sub(1, Relaxed);
    }
}
