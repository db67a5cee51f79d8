//! One large slice on all cores.

use rayon::prelude::*;

use super::state::State;
use crate::base::crew;
use crate::base::layout::{CHUNK, join};
use crate::key::Key;

/// Large enough that waking a thread costs less than the hashing it takes over.
const SHARE: usize = 32 * CHUNK;
/// The same, for starting a thread.
const BYTES_A_THREAD: usize = 4 * SHARE;
/// About how many shares each started thread takes: enough that a slow one delays the end little.
const TURNS: usize = 32;

impl Key {
    /// Equals [`hash64`](Self::hash64), computed on all cores.
    ///
    /// On a thread of a rayon pool, input of over 512 KiB is shared out to that pool. As with any
    /// rayon call, the thread may run other jobs while it waits here, so do not hold a lock, or fill
    /// a lazy static, that those jobs need.
    ///
    /// Anywhere else the call starts threads of its own: one for each 2 MiB, up to
    /// `RAYON_NUM_THREADS` or the number of cores. So it works after `fork`, and where no thread can
    /// start. To use the global pool, call it inside `rayon::scope`.
    ///
    /// ```
    /// let (key, input) = (widehash::Key::from_seed(1), vec![7; 3 << 20]);
    /// assert_eq!(key.par_hash64(&input), key.hash64(&input));
    /// ```
    #[must_use]
    pub fn par_hash64(&self, input: &[u8]) -> u64 {
        in_shares::<64>(self, input).map_or_else(|| self.hash64(input), |[low, _]| low)
    }

    /// Equals [`hash128`](Self::hash128), computed as [`par_hash64`](Self::par_hash64) is.
    ///
    /// ```
    /// let (key, input) = (widehash::Key::from_seed(1), vec![7; 3 << 20]);
    /// assert_eq!(key.par_hash128(&input), key.hash128(&input));
    /// ```
    #[must_use]
    pub fn par_hash128(&self, input: &[u8]) -> u128 {
        in_shares::<128>(self, input).map_or_else(|| self.hash128(input), join)
    }
}

/// `None` if the input is too small to share out.
fn in_shares<const BITS: usize>(key: &Key, input: &[u8]) -> Option<[u64; 2]> {
    if input.len() <= SHARE {
        return None;
    }
    let hash = |(index, share): (usize, &[u8]), share_len: usize| {
        let mut state = State::<_, BITS>::new(key, (index * share_len) as u64);
        state.update(share);
        state
    };
    let append = |mut front: State<_, BITS>, back| {
        front.append(&back);
        front
    };
    let whole = if rayon::current_thread_index().is_some() {
        input.par_chunks(SHARE).enumerate().map(|share| hash(share, SHARE)).reduce_with(append)
    } else if input.len() >= 2 * BYTES_A_THREAD {
        let threads = crew::usual_size().min(input.len() / BYTES_A_THREAD);
        let len = (input.len() / (threads * TURNS)).next_multiple_of(SHARE);
        let states = crew::map(threads, input.chunks(len).enumerate(), &|share| hash(share, len));
        states.into_iter().reduce(append)
    } else {
        None
    };
    whole.map(|state| state.finish())
}
