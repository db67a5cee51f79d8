//! The rows that an array's own validity bits make null.

use super::bits::Bits;
use super::marks::{self, MARKED};

#[derive(Clone, Copy)]
pub(super) struct Nulls<'a> {
    /// The validity bits, unless all are set.
    valid: Option<Bits<'a>>,
    all: bool,
}

impl<'a> Nulls<'a> {
    pub(super) const NONE: Self = Self { valid: None, all: false };

    /// `count` of the `rows` bits are clear.
    pub(super) fn new(valid: Bits<'a>, count: usize, rows: usize) -> Self {
        if count == 0 { Self::NONE } else { Self { valid: Some(valid), all: count == rows } }
    }

    pub(super) fn any(self) -> bool {
        self.valid.is_some()
    }

    pub(super) fn all(self) -> bool {
        self.all
    }

    #[inline(always)]
    pub(super) fn has(self, row: usize) -> bool {
        self.valid.is_some_and(|valid| !valid.get(row))
    }

    /// `out` has a place for each row from `first` on. Sets those of the nulls.
    pub(super) fn overwrite<T: Copy>(self, first: usize, out: &mut [T], value: T) {
        let Some(valid) = self.valid else { return };
        for (first, out) in (first..).step_by(MARKED).zip(out.chunks_mut(MARKED)) {
            let missing = !valid.word(first) & u64::MAX >> (MARKED - out.len());
            marks::each(&[missing], |row| out[row] = value);
        }
    }
}
