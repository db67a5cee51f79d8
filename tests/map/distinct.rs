//! Keys that the hasher must tell apart.

use std::collections::{BTreeSet, HashMap};
use std::hash::{BuildHasher, Hash, Hasher};

use widehash::{FixedState, RandomState};

use crate::common::random_bytes;
use crate::states;

/// Writes its bytes alone, where a slice would write its length too.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Raw<B>(B);

impl<B: AsRef<[u8]>> Hash for Raw<B> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write(self.0.as_ref());
    }
}

#[track_caller]
fn assert_all_differ<K: Hash + Ord>(keys: impl IntoIterator<Item = K>) {
    let keys: BTreeSet<K> = keys.into_iter().collect();
    for (seed, state) in states(1) {
        let hashes: BTreeSet<u64> = keys.iter().map(|key| state.hash_one(key)).collect();
        assert_eq!(hashes.len(), keys.len(), "seed {seed}");
    }
    let state = RandomState::new();
    let hashes: BTreeSet<u64> = keys.iter().map(|key| state.hash_one(key)).collect();
    assert_eq!(hashes.len(), keys.len(), "a random state");
}

/// Every array of `N` digits below `base`.
fn grid<const N: usize>(base: u8) -> impl Iterator<Item = [u8; N]> {
    let base = u32::from(base);
    (0..base.pow(N as u32))
        .map(move |number| std::array::from_fn(|i| (number / base.pow(i as u32) % base) as u8))
}

#[test]
fn every_field_of_a_tuple_counts_and_so_does_their_order() {
    let text = |digit: u8| "x".repeat(9 * usize::from(digit));
    assert_all_differ(grid(40).map(|[a, b]| (a, b)));
    assert_all_differ(grid(40).map(|[a, b]| (u64::from(a), u64::from(b))));
    assert_all_differ(grid(20).map(|[a, b]| (text(a), text(b))));
    assert_all_differ(grid(9).map(|[a, b, c]| (u64::from(a), u64::from(b), c)));
    assert_all_differ(grid(9).map(|[a, b, c]| (u128::from(a) << 100, text(b), -i32::from(c))));
    assert_all_differ(grid(3).map(|[a, b, c, d, e, f, g]| {
        (a, u16::from(b), u64::from(c), text(d), usize::from(e), u32::from(f), u128::from(g))
    }));
}

#[test]
fn the_order_of_bytes_and_integers_counts() {
    let state = FixedState::default();
    assert_ne!(state.hash_one((Raw("a"), 1u32)), state.hash_one((1u32, Raw("a"))));
    assert_ne!(state.hash_one(Raw("a")), state.hash_one((Raw("a"), 0xffu8)));
    assert_all_differ((0..=u8::MAX).flat_map(|byte| [(Raw(""), byte), (Raw("a"), byte)]));
}

#[test]
fn the_boundary_between_fields_counts() {
    for text in ["abc".to_owned(), "a".repeat(300), "\0".repeat(300)] {
        assert_all_differ((0..=text.len()).map(|at| text.split_at(at)));
        assert_all_differ((0..=text.len()).map(|at| text.as_bytes().split_at(at)));
    }
    assert_all_differ((0..40).flat_map(|a| (0..40).map(move |b| (vec![0u8; a], vec![0u32; b]))));
    assert_all_differ((0..40).map(|count| vec![""; count]));
    assert_all_differ((0..40).map(|count| vec![None::<u8>; count]));
}

#[test]
fn what_only_looks_like_framing_counts() {
    for v in [vec![], vec![7u8], vec![0xff; 40]] {
        assert_all_differ([(v.clone(), 255u8, Some(0u8)), (v, 1, None)]);
    }
    assert_all_differ([[Ok("a")], [Err("a")]]);
    assert_all_differ([(Some("a"), None), (None, Some("a"))]);
}

#[derive(Clone, Copy, Debug)]
enum Call {
    Write(&'static [u8]),
    U8(u8),
    U16(u16),
    Usize(usize),
    U128(u128),
}

/// The theorem's own terms: any two runs of calls whose joined bytes differ.
#[test]
fn any_calls_that_write_different_bytes_differ() {
    use Call::*;
    let calls = [
        Write(b""),
        Write(&[0]),
        Write(&[0xff]),
        Write(&[0; 32]),
        Write(&[0; 33]),
        U8(0),
        U8(1),
        U8(0xff),
        U16(0x100),
        Usize(0),
        Usize(1),
        Usize(32),
        U128(0),
    ];
    let state = FixedState::with_seed(3);
    let mut seen = HashMap::new();
    // The last digit stands for no call.
    for digits in grid::<4>(calls.len() as u8 + 1) {
        let (mut hasher, mut bytes) = (state.build_hasher(), Vec::new());
        let run: Vec<Call> =
            digits.iter().filter_map(|&digit| calls.get(usize::from(digit))).copied().collect();
        for &call in &run {
            match call {
                Write(input) => (hasher.write(input), bytes.extend(input)),
                U8(value) => (hasher.write_u8(value), bytes.push(value)),
                U16(value) => (hasher.write_u16(value), bytes.extend(value.to_ne_bytes())),
                Usize(value) => (hasher.write_usize(value), bytes.extend(value.to_ne_bytes())),
                U128(value) => (hasher.write_u128(value), bytes.extend(value.to_ne_bytes())),
            };
        }
        let (first_bytes, first_run) =
            seen.entry(hasher.finish()).or_insert((bytes.clone(), run.clone()));
        assert_eq!(*first_bytes, bytes, "{first_run:?} and {run:?}");
    }
}

#[test]
fn every_item_of_a_long_key_counts_and_so_does_its_place() {
    let with_one_at =
        |len: usize, at: usize| (0..len).map(|i| (u128::from(i == at),)).collect::<Vec<_>>();
    assert_all_differ((0..70).flat_map(|len| (0..=len).map(move |at| with_one_at(len, at))));
}

#[test]
fn a_length_cancels_no_input() {
    assert_all_differ((0..300).flat_map(|len| [0, 1, 0xff].map(|byte| Raw(vec![byte; len]))));
    assert_all_differ((0..40).flat_map(|len| (0..64u64).map(move |x| (Raw(vec![0; len]), x))));
}

#[test]
fn every_byte_counts_at_every_length() {
    let changed = |len: usize, at: usize| {
        let mut bytes = vec![0; len];
        bytes[at] = 1 << (at % 8);
        Raw(bytes)
    };
    assert_all_differ((1..=260).flat_map(|len| (0..len).map(move |at| changed(len, at))));
}

#[test]
fn swapped_or_complemented_words_do_not_collide() {
    for words in [2, 4, 6, 8, 16, 24] {
        let original = random_bytes(3, 8 * words);
        let mut keys = vec![Raw(original.clone())];
        for (i, j) in (0..words).flat_map(|j| (0..j).map(move |i| (i, j))) {
            let mut complemented = original.clone();
            for byte in (8 * i..8 * i + 8).chain(8 * j..8 * j + 8) {
                complemented[byte] ^= 0xff;
            }
            keys.push(Raw(complemented));
            for width in [1, 2, 4].into_iter().filter(|width| i + width <= j && j + width <= words)
            {
                let mut swapped = original.clone();
                (0..8 * width).for_each(|byte| swapped.swap(8 * i + byte, 8 * j + byte));
                keys.push(Raw(swapped));
            }
        }
        assert_all_differ(keys);
    }
}

#[test]
fn no_plain_word_erases_the_rest() {
    for word in [0, 1, u64::MAX, 1 << 63] {
        assert_all_differ((0..100u64).flat_map(|x| [(x, word, word), (word, word, x)]));
        assert_all_differ((0..100u64).flat_map(|x| [(x, word), (word, x)]));
    }
}

#[test]
fn seeds_and_inputs_do_not_cancel() {
    let mut hashes = BTreeSet::new();
    for state in (0..64).map(FixedState::with_seed) {
        hashes.extend((0..64u64).map(|x| state.hash_one(x)));
        hashes.extend([state.hash_one(()), state.hash_one(""), state.hash_one(0u8)]);
    }
    assert_eq!(hashes.len(), 64 * (64 + 3));
}
