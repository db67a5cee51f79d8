//! Room for words, in which no vector lies across two cache lines.

use alloc::vec::Vec;

use crate::base::layout::{CACHE_LINE, WORD};

#[derive(Default)]
pub(super) struct Aligned(Vec<u64>);

impl Aligned {
    /// They hold anything. Only a call for more words than before takes time.
    pub(super) fn words(&mut self, count: usize) -> &mut [u64] {
        self.0.resize(self.0.len().max(count + CACHE_LINE / WORD), 0);
        let skipped = self.0.as_ptr().addr().wrapping_neg() % CACHE_LINE / WORD;
        &mut self.0[skipped..][..count]
    }
}
