//! Sorts the entries of a map, or the members of a set, by their encodings.

use alloc::vec::Vec;

use super::leaf::{TAGGED_WORD, Tag};
use crate::base::layout::WORD;

/// An entry of up to this many bytes is moved in one piece, with whatever follows it.
const PADDING: usize = 64;
/// Up to this many entries are sorted on the stack.
const FEW: usize = 16;

/// Where the entries of all open maps and sets start in a buffer.
#[derive(Default)]
pub(super) struct Entries(Vec<usize>);

impl Entries {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub(super) fn start(&mut self, start: usize) {
        if self.0.capacity() == 0 {
            self.0 = Vec::with_capacity(2 * FEW);
        }
        self.0.push(start);
    }

    /// Sorts the entries after the first `earlier`, which end `bytes`, and forgets them. If their
    /// keys `are_names`, gives one that is there twice.
    pub(super) fn sort(
        &mut self,
        earlier: usize,
        bytes: &mut Vec<u8>,
        are_names: bool,
    ) -> Option<Vec<u8>> {
        let (count, end) = (self.0.len() - earlier, bytes.len());
        let mut twice = None;
        if count > 1 {
            self.0.push(end);
            let bounds = &self.0[earlier..];
            bytes.extend_from_slice(&[0; PADDING]);
            if let Some(order) = order_of_few_names(bytes, bounds) {
                arrange(bytes, bounds, order[..count].iter().map(|&word| word as usize % FEW));
            } else {
                let order = order_of_any(bytes, bounds);
                let order = order.iter().map(|&(_, entry)| entry);
                if are_names {
                    twice = repeated_name(bytes, order.clone().map(|entry| bounds[entry]));
                }
                arrange(bytes, bounds, order);
            }
            bytes.truncate(end);
        }
        self.0.truncate(earlier);
        twice
    }
}

/// An entry's first bytes, which settle most comparisons. No encoding starts another, so bytes past
/// its end only ever tell equal entries apart.
#[inline(always)]
fn head(bytes: &[u8], start: usize) -> u128 {
    u128::from_be_bytes(*bytes[start..].first_chunk().expect("the padding follows"))
}

/// The order of a few entries, if their keys are short strings that a word can tell apart. It holds
/// a length, nearly seven bytes, and the entry's number.
#[inline(always)]
fn order_of_few_names(bytes: &[u8], bounds: &[usize]) -> Option<[u64; FEW]> {
    const SHORT_STRING: u128 = (Tag::STRING.0 as u128) << 120;
    const LENGTH_AND_TEXT: u128 = 0xff << 112 | ((1 << 56) - 1);
    const NUMBER: u64 = FEW as u64 - 1;

    let (mut words, starts) = ([0; FEW], &bounds[..bounds.len() - 1]);
    let (sorted, mut stray_bits) = (words.get_mut(..starts.len())?, 0);
    for (entry, &start) in starts.iter().enumerate() {
        let head = head(bytes, start);
        let len = (head >> 112) as u8;
        let past_the_name = (u64::MAX >> 8) >> (8 * len.min(7));
        stray_bits |= (head & !LENGTH_AND_TEXT) ^ SHORT_STRING;
        let word = u64::from(len) << 56 | head as u64 & !(past_the_name | NUMBER) | entry as u64;

        let mut place = entry;
        while place > 0 && sorted[place - 1] > word {
            sorted[place] = sorted[place - 1];
            place -= 1;
        }
        sorted[place] = word;
    }
    let all_differ = sorted.windows(2).all(|pair| pair[0] ^ pair[1] > NUMBER);
    (stray_bits == 0 && all_differ).then_some(words)
}

fn order_of_any(bytes: &[u8], bounds: &[usize]) -> Vec<(u128, usize)> {
    let whole = |entry: usize| &bytes[bounds[entry]..bounds[entry + 1]];
    let entries = (0..bounds.len() - 1).map(|entry| (head(bytes, bounds[entry]), entry));
    let mut order: Vec<_> = entries.collect();
    order.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| whole(a.1).cmp(whole(b.1))));
    order
}

/// `starts` are those of sorted entries whose keys are strings.
fn repeated_name(bytes: &[u8], starts: impl Iterator<Item = usize> + Clone) -> Option<Vec<u8>> {
    let names = starts.filter_map(|start| {
        let len = u64::from_le_bytes(*bytes[start + 1..].first_chunk::<WORD>()?);
        bytes[start + TAGGED_WORD..].get(..len as usize)
    });
    names.clone().zip(names.skip(1)).find(|(a, b)| a == b).map(|(name, _)| name.to_vec())
}

/// Copies the entries past the padding in their new order, and then back.
#[inline(always)]
fn arrange(bytes: &mut Vec<u8>, bounds: &[usize], order: impl Iterator<Item = usize>) {
    let (first, copy_at) = (bounds[0], bytes.len());
    bytes.resize(2 * copy_at - first, 0);
    let (old, new) = bytes.split_at_mut(copy_at);
    let mut at = 0;
    for entry in order {
        let (start, len) = (bounds[entry], bounds[entry + 1] - bounds[entry]);
        if len <= PADDING {
            new[at..at + PADDING].copy_from_slice(&old[start..start + PADDING]);
        } else {
            new[at..at + len].copy_from_slice(&old[start..start + len]);
        }
        at += len;
    }
    old[first..first + at].copy_from_slice(&new[..at]);
}
