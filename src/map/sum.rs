//! Compresses a key's items to one pair.

use super::table::{GROUP, Table};
use super::tag::Tag;
use crate::base::field;
use crate::base::layout::{Pair, join, split};
use crate::hash::scalar::nh64;

/// What has been made of the items before the last.
#[derive(Clone, Copy)]
pub(super) struct Sum {
    count: u64,
    /// Over the items of the unfinished group.
    group: u128,
    /// Over the full groups.
    polynomial: u128,
}

impl Sum {
    pub(super) const EMPTY: Self = Self { count: 0, group: 0, polynomial: 0 };

    #[inline(always)]
    pub(super) const fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline(always)]
    pub(super) fn add(&mut self, table: &Table, [low, high]: Pair, tag: Tag) {
        let tagged = [low, high.wrapping_add(table.tag_key(tag))];
        self.group = self.group.wrapping_add(nh64(tagged, table.position_key(self.count)));
        self.count = self.count.wrapping_add(1);
        if self.count.is_multiple_of(GROUP as u64) {
            (self.polynomial, self.group) = (absorb(table, self.polynomial, self.group), 0);
        }
    }

    /// The last item needs no key: alone it cannot cancel, and any other item's term hides it.
    #[inline(always)]
    pub(super) fn total(&self, table: &Table, last: Pair) -> Pair {
        let mut total = self.group.wrapping_add(join(last));
        if self.count >= GROUP as u64 {
            let count_term = u128::from(self.count) * u128::from(table.count_key());
            total = total.wrapping_add(self.polynomial).wrapping_add(count_term);
        }
        split(total)
    }
}

/// Takes values, so that the hasher's fields can stay in registers.
#[cold]
#[inline(never)]
fn absorb(table: &Table, polynomial: u128, group: u128) -> u128 {
    field::absorb(polynomial, group, table.point())
}
