//! The buffers that views point into.

use alloc::vec::Vec;

/// An array that has such buffers.
pub(in crate::arrow) trait Source: Sync {
    fn buffer(&self, index: usize) -> Option<&[u8]>;
}

pub(super) struct Buffers<'a> {
    /// The first buffers, which take no dynamic call to find.
    listed: Vec<&'a [u8]>,
    source: &'a dyn Source,
}

impl<'a> Buffers<'a> {
    /// A slice keeps all its array's buffers, so no more are listed than its rows can pay for.
    pub(super) fn new(source: &'a dyn Source, rows: usize) -> Self {
        Self { listed: (0..rows / 4).map_while(|index| source.buffer(index)).collect(), source }
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> Option<&'a [u8]> {
        self.listed.get(index).copied().or_else(|| self.unlisted(index))
    }

    #[cold]
    fn unlisted(&self, index: usize) -> Option<&'a [u8]> {
        self.source.buffer(index)
    }
}
