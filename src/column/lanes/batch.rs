//! The size of a batch of rows, and the kind of path that suits it.

use crate::base::layout::{LONG_MIN, SHORT_MAX};

/// A batch has a multiple of this many rows, which fill whole vectors on every back end.
pub(crate) const STEP: usize = 8;
/// Fewer rows do not repay the setting up.
pub(in crate::column) const MIN_ROWS: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Short,
    Medium,
    Long,
}

impl Kind {
    #[inline(always)]
    pub(crate) fn of(len: usize) -> Self {
        if len <= SHORT_MAX {
            Self::Short
        } else if len < LONG_MIN {
            Self::Medium
        } else {
            Self::Long
        }
    }

    /// The kind of the median of the first few lengths, or `Long` if a quarter are: their lanes would
    /// idle while the scalar code does most of the work.
    #[inline(always)]
    pub(crate) fn typical(lens: impl Iterator<Item = u32>) -> Self {
        let (mut sampled, mut short, mut long) = (0, 0, 0);
        for len in lens.take(STEP) {
            sampled += 1;
            short += u32::from(Self::of(len as usize) == Self::Short);
            long += u32::from(Self::of(len as usize) == Self::Long);
        }
        if 2 * short >= sampled {
            Self::Short
        } else if 4 * long >= sampled {
            Self::Long
        } else {
            Self::Medium
        }
    }
}
