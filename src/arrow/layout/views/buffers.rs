//! The buffers that views point into.

use alloc::vec::Vec;

/// An array that has such buffers.
pub(in crate::arrow) trait Source: Sync {
    fn count(&self) -> usize;

    fn buffer(&self, index: usize) -> Option<&[u8]>;
}

pub(in crate::arrow) struct Buffers<'a> {
    /// Buffers from `first` on, which take no dynamic call to find.
    listed: Vec<&'a [u8]>,
    first: usize,
    source: &'a dyn Source,
}

impl<'a> Buffers<'a> {
    /// A slice keeps all its array's buffers, so no more are listed than `rows` can pay for. If
    /// that is not all, they start at the `likely` one.
    pub(in crate::arrow) fn new(
        source: &'a dyn Source,
        rows: usize,
        likely: impl FnOnce() -> usize,
    ) -> Self {
        let most = rows.div_ceil(32);
        let first = if source.count() <= most { 0 } else { likely() };
        let listed = (first..source.count()).take(most).map_while(|index| source.buffer(index));
        Self { listed: listed.collect(), first, source }
    }

    #[inline(always)]
    pub(super) fn listed(&self) -> impl Fn(usize) -> Option<&'a [u8]> {
        let (listed, first) = (self.listed.as_slice(), self.first);
        move |index| listed.get(index.wrapping_sub(first)).copied()
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> Option<&'a [u8]> {
        match self.listed()(index) {
            None => self.unlisted(index),
            listed => listed,
        }
    }

    #[cold]
    fn unlisted(&self, index: usize) -> Option<&'a [u8]> {
        self.source.buffer(index)
    }
}
