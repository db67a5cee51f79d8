//! Threads that a build starts for itself.
//!
//! Any crate in a program can turn the feature `rayon` on, so a build must never wait on a pool.
//! Its caller may hold a lock, such as a `LazyLock`'s, for which the pool's jobs wait. Then no
//! worker may be free, and a caller that is itself a worker would take up such a job.

use alloc::vec::Vec;
use core::num::NonZero;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{env, iter, panic, thread};

/// The results of `work` on each of `0..count`, in order.
pub(super) fn map<T: Send>(count: usize, work: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let take_turns = || {
        let turns = iter::repeat_with(|| next.fetch_add(1, Relaxed));
        Vec::from_iter(turns.take_while(|&index| index < count).map(|index| (index, work(index))))
    };
    let seats = wanted_threads() - 1;

    let mut results = thread::scope(|scope| {
        let hire = || {
            let seat = Seat::take(seats).filter(|_| next.load(Relaxed) + 1 < count)?;
            let help = move || {
                let _seat = seat;
                take_turns()
            };
            // If the system refuses a thread, the others do its work.
            thread::Builder::new().name("widehash-build".into()).spawn_scoped(scope, help).ok()
        };
        let crew = Vec::from_iter(iter::from_fn(hire).take(count - 1));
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
fn wanted_threads() -> usize {
    if rayon::current_thread_index().is_some() {
        return rayon::current_num_threads();
    }
    let chosen = env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    chosen.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get)
}

/// The right to run one more thread. All builds count together, so that a build on each of a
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
