//! A range of an input, hashed as far as it can be: the inside of a stream and of a piece.

use core::borrow::Borrow;

use super::window::Window;
use crate::backend::Backend;
use crate::base::field;
use crate::base::layout::{BLOCK, CHUNK, LONG_MIN, ROW};
use crate::hash::long::{self, Sums};
use crate::hash::scalar;
use crate::key::Key;

/// `K` holds the key, or refers to it. `BITS` is 64 or 128.
#[derive(Clone)]
pub(super) struct State<K, const BITS: usize> {
    pub(super) key: K,
    backend: Backend,
    /// A multiple of `CHUNK`.
    pub(super) start: u64,
    /// Where the window's block starts: a multiple of `BLOCK`.
    pub(super) block_start: u64,
    /// The first `SUBKEYS` are in use.
    pub(super) sums: [Sums; 2],
    pub(super) window: Window,
}

impl<K: Borrow<Key>, const BITS: usize> State<K, BITS> {
    pub(super) const SUBKEYS: usize = BITS / 64;

    #[inline(always)]
    pub(super) fn new(key: K, start: u64) -> Self {
        let (backend, sums) = (Backend::active(), [Sums::ZERO; 2]);
        Self { key, backend, start, block_start: start, sums, window: Window::new() }
    }

    /// Forgets the input.
    #[inline]
    pub(super) fn reset(&mut self) {
        (self.block_start, self.sums) = (self.start, [Sums::ZERO; 2]);
        self.window.restart(&[0; _]);
    }

    #[inline]
    pub(super) fn end(&self) -> u64 {
        self.block_start + self.window.len() as u64
    }

    #[inline(always)]
    pub(super) fn update(&mut self, input: &[u8]) {
        if input.len() < self.window.room() {
            self.window.push(input);
        } else {
            self.update_past_block(input);
        }
    }

    #[inline(never)]
    fn update_past_block(&mut self, input: &[u8]) {
        let (row_end, input) = input.split_at(self.window.len().wrapping_neg() % ROW);
        self.window.push(row_end);
        let held = self.window.block();
        let (rows, rest) = input.split_at(input.len() - (held.len() + input.len()) % BLOCK);

        let (key, sums) = (self.key.borrow(), &mut self.sums[..Self::SUBKEYS]);
        long::absorb_part(self.backend, key, sums, self.block_start, held.as_chunks().0, rows);
        self.block_start += (held.len() + rows.len()) as u64;

        let last_pair = *rows.last_chunk().or(held.last_chunk()).expect("a block was filled");
        self.window.restart(&last_pair);
        self.window.push(rest);
    }

    /// Joins on the range that starts where this one ends, under the same key.
    pub(super) fn append(&mut self, next: &State<&Key, BITS>) {
        let chunks = (next.block_start - next.start) / CHUNK as u64;
        for i in 0..Self::SUBKEYS {
            let shift = field::power(next.key.subkeys[i].point(), chunks);
            let earlier = field::multiply(self.sums[i].polynomial, shift);
            let polynomial = field::add(earlier, next.sums[i].polynomial);
            self.sums[i] = Sums { polynomial, ..next.sums[i] };
        }
        if next.block_start > next.start {
            self.block_start = next.block_start;
            self.window.restart(&next.window.pair_before());
        }
        self.window.push(next.window.block());
    }

    /// The first `SUBKEYS` halves of the hash, for a range that starts at zero.
    #[inline(always)]
    pub(super) fn finish(&self) -> [u64; 2] {
        let (key, block) = (self.key.borrow(), self.window.block());
        if self.block_start > 0 || block.len() >= LONG_MIN {
            return self.finish_long();
        }
        let half = |i| if i < Self::SUBKEYS { scalar::hash(&key.subkeys[i], block) } else { 0 };
        [half(0), half(1)]
    }

    #[inline(never)]
    fn finish_long(&self) -> [u64; 2] {
        let (key, mut sums, mut halves) = (self.key.borrow(), self.sums, [0; 2]);
        let sums = &mut sums[..Self::SUBKEYS];
        long::absorb_part(self.backend, key, sums, self.block_start, &[], self.window.block());
        for i in 0..Self::SUBKEYS {
            halves[i] = sums[i].finish(&key.subkeys[i], self.window.last_row(), self.end());
        }
        halves
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::layout::join;
    use crate::reference;

    /// The public API streams on the active back end only, so the others are tried here.
    #[test]
    fn a_state_moves_between_any_two_back_ends() {
        let key = Key::from_seed(3);
        let input: [u8; 2 * CHUNK + 777] =
            core::array::from_fn(|i| crate::base::splitmix::mix(i as u64) as u8);
        let expected = reference::hash128(&key, &input);
        for first in Backend::available() {
            for second in Backend::available() {
                let (mut narrow, mut wide) =
                    (State::<_, 64>::new(&key, 0), State::<_, 128>::new(&key, 0));
                let (head, rest) = input.split_at(CHUNK + BLOCK + 5);
                for (backend, part) in [(first, head), (second, rest)] {
                    (narrow.backend, wide.backend) = (backend, backend);
                    narrow.update(part);
                    wide.update(part);
                }
                assert_eq!(narrow.finish()[0], expected as u64, "{first} then {second}");
                assert_eq!(join(wide.finish()), expected, "{first} then {second}");
            }
        }
    }
}
