//! Each thread keeps the key of a recent seed, since most callers repeat one.

use core::cell::{Cell, UnsafeCell};
use core::mem::MaybeUninit;
use core::sync::atomic::Ordering::{Relaxed, SeqCst};
use core::sync::atomic::{AtomicBool, compiler_fence};

use super::expand::expand;
use crate::key::{DEFAULT_KEY, Key};

/// How many words the misses expand before a whole key is kept. At 16 keys' worth, a caller whose
/// seeds never repeat loses a sixteenth.
const PATIENCE: usize = 16 * Key::ENTROPY_LEN / 8;

struct LastKey {
    busy: AtomicBool,
    seed: Cell<u64>,
    /// The default key, or the one in `room`.
    key: Cell<*const Key>,
    words_expanded: Cell<usize>,
    /// Aligned by hand: some systems' loaders align a thread's variables to 16 bytes at most.
    room: UnsafeCell<MaybeUninit<[u8; size_of::<Key>() + align_of::<Key>()]>>,
}

std::thread_local! {
    static LAST: LastKey = const {
        LastKey {
            busy: AtomicBool::new(false),
            seed: Cell::new(0),
            key: Cell::new(&raw const DEFAULT_KEY),
            words_expanded: Cell::new(0),
            room: UnsafeCell::new(MaybeUninit::uninit()),
        }
    };
}

/// Runs `work` under the key of `seed`, if this thread has it. If not, the caller is to expand about
/// `words` words.
#[inline(always)]
pub(super) fn with<T>(seed: u64, words: usize, work: impl FnOnce(&Key) -> T) -> Option<T> {
    let last = LAST.try_with(core::ptr::from_ref).ok()?;
    // SAFETY: a thread's variable that is alive stays so until this call, on that thread, returns.
    let last = unsafe { &*last };
    // A first look, so that a miss need not lock.
    if last.seed.get() != seed {
        last.words_expanded.set(last.words_expanded.get() + words);
        if last.words_expanded.get() > PATIENCE {
            last.keep(seed);
        }
        return None;
    }
    last.locked(
        #[inline(always)]
        // SAFETY: `key` always points at a key, and under the lock nothing else changes it.
        || (last.seed.get() == seed).then(|| work(unsafe { &*last.key.get() })),
    )?
}

impl LastKey {
    /// Does nothing in a signal handler that has interrupted another call.
    #[inline(always)]
    fn locked<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        if self.busy.load(Relaxed) {
            return None;
        }
        self.busy.store(true, Relaxed);
        compiler_fence(SeqCst);
        let result = work();
        compiler_fence(SeqCst);
        self.busy.store(false, Relaxed);
        Some(result)
    }

    #[cold]
    #[inline(never)]
    fn keep(&self, seed: u64) {
        self.words_expanded.set(0);
        self.locked(|| {
            let room = self.room.get().cast::<Key>();
            let key = room.map_addr(|address| address.next_multiple_of(align_of::<Key>()));
            // SAFETY: `key` is aligned and inside `room`, and the lock keeps out every reader.
            unsafe { key.write(Key { subkeys: expand(seed, usize::MAX) }) };
            self.key.set(key);
            self.seed.set(seed);
        });
    }
}
