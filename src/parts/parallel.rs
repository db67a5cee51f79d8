//! One large slice on all cores.

use rayon::prelude::*;

use super::state::State;
use crate::base::layout::{CHUNK, join};
use crate::key::Key;

/// Large enough that waking a thread costs less than the hashing it takes over.
const SHARE: usize = 32 * CHUNK;

impl Key {
    /// Equals [`hash64`](Self::hash64), computed on rayon's current thread pool. Input of up to
    /// 512 KiB stays on the calling thread.
    ///
    /// As with any rayon call, a pool's thread may run other jobs while it waits here. So do not call
    /// this while you hold a lock, or fill a lazy static, that those jobs need.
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
    let shares = input.par_chunks(SHARE).enumerate().map(|(index, share)| {
        let mut state = State::<_, BITS>::new(key, (index * SHARE) as u64);
        state.update(share);
        state
    });
    let whole = shares.reduce_with(|mut front, back| {
        front.append(&back);
        front
    });
    whole.map(|state| state.finish())
}
