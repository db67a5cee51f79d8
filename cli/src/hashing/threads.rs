//! How many threads to use, and starting them.

use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::thread::{self, Builder};

use crate::system;

/// Each thread has a buffer, so this bounds memory. Far fewer threads fill the memory bus.
const MAX_THREADS: usize = 64;

const STACK_LEN: usize = 256 << 10;

/// Found only when needed, since asking the system takes longer than hashing a small file.
pub struct ThreadCount {
    /// `None` for one on each core.
    wanted: Option<NonZeroUsize>,
    count: OnceLock<usize>,
}

impl ThreadCount {
    pub fn new(wanted: Option<NonZeroUsize>) -> Self {
        Self { wanted, count: OnceLock::new() }
    }

    pub fn get(&self) -> usize {
        self.workers().max(1)
    }

    /// 0 if there are too few descriptors to list and to hash at the same time.
    pub fn workers(&self) -> usize {
        *self.count.get_or_init(|| {
            let wanted = self.wanted.or_else(|| thread::available_parallelism().ok());
            system::room_for_threads(wanted.map_or(1, usize::from).min(MAX_THREADS))
        })
    }
}

/// The system may refuse the thread, and every caller must do without.
pub fn builder() -> Builder {
    Builder::new().stack_size(STACK_LEN)
}
