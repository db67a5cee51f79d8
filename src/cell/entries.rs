//! Sorts the entries of a map, or the members of a set, by their encodings.

use alloc::vec::Vec;

use super::leaf::TAGGED_WORD;
use crate::base::layout::PAIR;

/// An entry of up to this many bytes is moved in one piece, with whatever follows it.
const PADDING: usize = 64;

#[derive(Clone, Copy)]
struct Entry {
    /// The first bytes, which settle most comparisons. No encoding starts another, so bytes past
    /// the end only ever tell equal entries apart.
    head: u128,
    start: usize,
    end: usize,
}

/// Where the entries of all open maps and sets lie in a buffer. Each method takes the number of
/// entries that come before those of the innermost.
#[derive(Default)]
pub(super) struct Entries(Vec<Entry>);

impl Entries {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub(super) fn start(&mut self, start: usize) {
        if self.0.capacity() == 0 {
            self.0.reserve(24);
        }
        self.0.push(Entry { head: 0, start, end: start });
    }

    /// Leaves padding on `bytes`, which `arrange` takes off.
    pub(super) fn sort(&mut self, earlier: usize, bytes: &mut Vec<u8>) {
        let mut end = bytes.len();
        bytes.extend_from_slice(&[0; PADDING]);
        let entries = &mut self.0[earlier..];
        for entry in entries.iter_mut().rev() {
            let head = bytes[entry.start..].first_chunk().expect("the padding follows");
            (entry.head, entry.end, end) = (u128::from_be_bytes(*head), end, entry.start);
        }
        let whole = |entry: &Entry| &bytes[entry.start..entry.end];
        entries.sort_unstable_by(|a, b| a.head.cmp(&b.head).then_with(|| whole(a).cmp(whole(b))));
    }

    /// Among sorted entries whose keys are strings.
    pub(super) fn repeated_name<'b>(&self, earlier: usize, bytes: &'b [u8]) -> Option<&'b [u8]> {
        let name_len = |entry: &Entry| (entry.head.swap_bytes() >> 8) as usize;
        let name = |entry: &Entry| bytes.get(entry.start + TAGGED_WORD..)?.get(..name_len(entry));
        self.0[earlier..].windows(2).find_map(|pair| {
            let alike = (pair[0].head ^ pair[1].head).leading_zeros() as usize / 8;
            let may_repeat = alike >= name_len(&pair[0]).saturating_add(TAGGED_WORD).min(PAIR);
            (may_repeat && name(&pair[0]) == name(&pair[1])).then(|| name(&pair[0]))?
        })
    }

    /// Moves the bytes into their sorted order, and forgets the entries.
    pub(super) fn arrange(&mut self, earlier: usize, bytes: &mut Vec<u8>) {
        let (entries, copy_at) = (&self.0[earlier..], bytes.len());
        let end = copy_at - PADDING;
        if !entries.is_sorted_by_key(|entry| entry.start) {
            for &Entry { start, end, .. } in entries {
                let copied = bytes.len() + (end - start);
                if end - start <= PADDING {
                    bytes.extend_from_within(start..start + PADDING);
                    bytes.truncate(copied);
                } else {
                    bytes.extend_from_within(start..end);
                }
            }
            let len = bytes.len() - copy_at;
            bytes.copy_within(copy_at.., end - len);
        }
        bytes.truncate(end);
        self.0.truncate(earlier);
    }
}
