//! The two polynomials over a table's elements.

use crate::base::field::{PRIME, add, multiply, power};
use crate::base::layout::{join, split};
use crate::key::Key;

/// How many rows are folded side by side, since each multiply waits for the last.
const SIDE_BY_SIDE: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Fold {
    r: u128,
    s: u128,
    pub(super) is_ordered: bool,
}

impl Fold {
    pub(super) fn new(key: &Key, is_ordered: bool) -> Self {
        let point =
            |places: [usize; 2]| join(places.map(|at| key.subkeys[0].offset(at))) % (1 << 126);
        Self { r: point([1, 3]), s: point([5, 7]), is_ordered }
    }

    pub(super) fn of_no_rows(self) -> u128 {
        (!self.is_ordered).into()
    }

    /// The fold of one part, and then of another with `count` rows.
    pub(super) fn merge(self, first: u128, second: u128, count: u64) -> u128 {
        if self.is_ordered {
            add(multiply(first, power(self.r, count)), second)
        } else {
            multiply(first, second)
        }
    }

    /// The fold of a table's header, which starts at 1 in either mode.
    pub(super) fn of_header(self, header: u128) -> u128 {
        self.extend(1, &[header])
    }

    /// Goes on from `fold`, over elements with these fingerprints.
    pub(super) fn extend(self, fold: u128, fingerprints: &[u128]) -> u128 {
        let (groups, rest) = fingerprints.as_chunks::<SIDE_BY_SIDE>();
        let mut folds = [self.of_no_rows(); SIDE_BY_SIDE];
        folds[SIDE_BY_SIDE - 1] = fold;
        let rest = rest.iter().map(|&fingerprint| self.term(fingerprint));
        if self.is_ordered {
            let stride = power(self.r, SIDE_BY_SIDE as u64);
            self.step(&mut folds, groups, |fold, term| add(multiply(fold, stride), term));
            folds.into_iter().chain(rest).fold(0, |fold, term| add(multiply(fold, self.r), term))
        } else {
            self.step(&mut folds, groups, |fold, term| multiply(fold, self.factor(term)));
            folds.into_iter().chain(rest.map(|term| self.factor(term))).fold(1, multiply)
        }
    }

    #[inline(always)]
    fn step(
        self,
        folds: &mut [u128; SIDE_BY_SIDE],
        groups: &[[u128; SIDE_BY_SIDE]],
        take: impl Fn(u128, u128) -> u128,
    ) {
        for group in groups {
            for (fold, &fingerprint) in folds.iter_mut().zip(group) {
                *fold = take(*fold, self.term(fingerprint));
            }
        }
    }

    #[inline(always)]
    fn term(self, fingerprint: u128) -> u128 {
        let [low, high] = split(fingerprint);
        add(low.into(), multiply(self.s, high.into()))
    }

    #[inline(always)]
    fn factor(self, term: u128) -> u128 {
        add(self.r, PRIME - term)
    }
}
