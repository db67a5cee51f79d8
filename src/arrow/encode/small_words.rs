//! The classes and words of a tile of decimals, found in lanes.

use super::slots::SLOTS;
use crate::arrow::form::Form;
use crate::arrow::marks::MARKED;
use crate::backend::Backend;
use crate::backend::lanes::{LaneJob, Lanes};
use crate::cell::leaf::{Leaf, Tag};

const WORD_BITS: u32 = 56;

/// Each is a signed word of `WORD_BITS`, plus its class above those.
pub(in crate::arrow) struct SmallWords([u64; SLOTS]);

impl SmallWords {
    /// Gives nothing without lanes, or if a value is rare.
    #[inline(always)]
    pub(in crate::arrow) fn of<T: Copy>(form: impl Form<T>, values: &[T]) -> Option<Self> {
        let mut sums = [0; SLOTS];
        let job = Reduce { form, values, out: &mut sums[..values.len()] };
        Backend::active().run_in_lanes(job).then_some(Self(sums))
    }

    #[inline(always)]
    pub(in crate::arrow) fn leaf(&self, place: usize) -> Leaf<'static> {
        let sum = self.0[place];
        let word = ((sum << (64 - WORD_BITS)) as i64 >> (64 - WORD_BITS)) as u64;
        Leaf::Word(Tag((sum.wrapping_sub(word) >> WORD_BITS) as u8), word)
    }
}

struct Reduce<'a, T, F> {
    form: F,
    values: &'a [T],
    out: &'a mut [u64],
}

impl<T: Copy, F: Form<T>> LaneJob for Reduce<'_, T, F> {
    type Output = bool;

    fn in_lanes<const N: usize, L: Lanes<N>>(self, lanes: L) -> bool {
        let (Self { form, values, out }, mut rare) = (self, [0; SLOTS / MARKED]);
        lanes.with_features(
            #[inline(always)]
            || form.reduce(lanes, |class| u64::from(class.0) << WORD_BITS, values, out, &mut rare),
        );
        rare.iter().all(|&marks| marks == 0)
    }

    fn one_by_one(self) -> bool {
        false
    }
}
