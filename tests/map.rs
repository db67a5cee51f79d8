//! The table hasher: what it tells apart, how it spreads keys, and how its states are seeded.

mod common;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, Hash, Hasher};
use std::thread;

use common::{random_bytes, random_numbers};
use widehash::{FixedState, MapHasher, RandomState};

/// The seeds that are weak in other hashers, then `random` others.
fn states(random: usize) -> impl Iterator<Item = (u64, FixedState)> {
    let plain = [0, 1, 1 << 63, u64::MAX, PI];
    let seeds = plain.into_iter().chain(random_numbers(1).take(random));
    seeds.map(|seed| (seed, FixedState::with_seed(seed)))
}

const PI: u64 = 0x243f_6a88_85a3_08d3;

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
fn no_memorable_seed_is_weak() {
    let constants = [
        PI,
        0x1319_8a2e_0370_7344,
        0xa409_3822_299f_31d0,
        0x3243_f6a8_885a_308d,
        3_141_592_653_589_793_238,
        0x9e37_79b9_7f4a_7c15,
        0xbf58_476d_1ce4_e5b9,
        0x94d0_49bb_1331_11eb,
        0xd6e8_feb8_6659_fd93,
        0xb7e1_5162_8aed_2a6a,
        0x6a09_e667_f3bc_c908,
        0xcbf2_9ce4_8422_2325,
        0x517c_c1b7_2722_0a95,
        0xdead_beef_dead_beef,
        0x0123_4567_89ab_cdef,
        0x5555_5555_5555_5555,
        0,
        42,
    ];
    let seeds = constants.into_iter().chain((0..64).map(|bit| 1 << bit));
    for seed in seeds.flat_map(|seed: u64| [seed, !seed, seed.wrapping_neg()]) {
        let state = FixedState::with_seed(seed);
        let kinds: [&dyn Fn(u64) -> u64; 6] = [
            &|i| state.hash_one(i),
            &|i| state.hash_one(i << 54),
            &|i| state.hash_one((0u64, i << 54)),
            &|i| state.hash_one((i << 54, 0u64)),
            &|i| state.hash_one((0u64, i)),
            &|i| state.hash_one(format!("{i:x}")),
        ];
        for (kind, hash) in kinds.into_iter().enumerate() {
            let crowding = crowding(KEYS, (0..KEYS as u64).map(hash));
            assert!(crowding < 1.4, "seed {seed:#x}, kind {kind}: {crowding:.2}");
        }
    }
}

/// The close alone is nearly linear, and would fail this.
#[test]
fn the_worst_map_in_a_thousand_spreads_stepped_keys() {
    for step in [1, 1000, 1 << 32, 1 << 54] {
        for seed in 0..1000 {
            let state = FixedState::with_seed(seed);
            let crowding = crowding(KEYS, (0..KEYS as u64).map(|i| state.hash_one(i * step)));
            assert!(crowding < 2.0, "step {step}, seed {seed}: {crowding:.2}");
        }
    }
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

const KEYS: usize = 1024;

/// Pairs of keys that share one of `buckets` buckets, over what a random function would give.
fn crowding(buckets: usize, indices: impl Iterator<Item = u64>) -> f64 {
    let (mut loads, mut keys, mut pairs) = (vec![0; buckets], 0, 0);
    for index in indices {
        let load = &mut loads[index as usize % buckets];
        pairs += *load;
        *load += 1;
        keys += 1;
    }
    f64::from(pairs) / (f64::from(keys * (keys - 1) / 2) / buckets as f64)
}

/// Tries the bits that a table reads: the low ones, and the top seven of 64 or of 32.
#[track_caller]
fn assert_spread<K: Hash>(what: &str, key: impl Fn(u64) -> K) {
    let keys: Vec<K> = (0..KEYS as u64).map(key).collect();
    for (seed, state) in states(12) {
        let hashes: Vec<u64> = keys.iter().map(|key| state.hash_one(key)).collect();
        for (shift, buckets) in [(0, KEYS), (57, 128), (25, 128)] {
            let crowding = crowding(buckets, hashes.iter().map(|hash| hash >> shift));
            assert!(crowding < 1.3, "{what}, seed {seed}, bits from {shift}: {crowding:.2}");
        }
    }
}

#[test]
fn stepped_keys_spread() {
    for step in [3, 10, 24, 1000, 4097, 832_040, 1_000_000_007, (1 << 32) + 1, u64::MAX] {
        assert_spread(&format!("step {step}"), |i| i.wrapping_mul(step));
    }
    assert_spread("u16", |i| i as u16);
    assert_spread("points", |i| (i as u32 % 32, i as u32 / 32));
    assert_spread("equal fields", |i| (i, i));
    assert_spread("floats", |i| (i as f64).to_bits());
    assert_spread("a last byte", |i| (i / 256, 0u64, i as u8));
    for width in [4, 7, 8, 16, 17, 40, 100, 200] {
        assert_spread("padded numbers", |i| format!("{i:0width$}"));
        assert_spread("leading numbers", |i| format!("{i:<width$}"));
    }
}

#[test]
fn keys_that_differ_only_in_high_bits_spread() {
    for shift in 0..=54 {
        assert_spread(&format!("u64 << {shift}"), |i| i << shift);
        assert_spread(&format!("u128 << 64 + {shift}"), |i| u128::from(i) << (64 + shift));
    }
    assert_spread("u32", |i| (i as u32) << 22);
}

/// A copy is quadratic when the keys that come first out of one table crowd the next, smaller one.
fn crowding_of_a_copy<K: Hash + Eq, S: BuildHasher>(keys: &[K], from: S, to: S) -> f64 {
    let mut source = HashSet::with_hasher(from);
    source.extend(keys);
    let buckets = source.capacity().next_power_of_two();
    crowding(buckets, source.iter().take(KEYS).map(|key| to.hash_one(key)))
}

#[test]
fn another_seed_reshuffles_the_buckets() {
    fn check<K: Hash + Eq>(key: impl Fn(u64) -> K) {
        let keys: Vec<K> = (0..7 * KEYS as u64).map(key).collect();
        let between = |from, to| {
            crowding_of_a_copy(&keys, FixedState::with_seed(from), FixedState::with_seed(to))
        };
        assert!(between(5, 5) > 4.0, "one seed for both must show the fault");
        for (from, to) in [(0, 1), (1, 2), (0, 1 << 63), (0, u64::MAX)] {
            assert!(between(from, to) < 2.0, "from seed {from} to {to}");
        }
        assert!(crowding_of_a_copy(&keys, RandomState::new(), RandomState::new()) < 2.5);
    }
    check(|i| i);
    check(|i| i << 40);
    check(|i| format!("key {i}"));
}

#[test]
fn each_map_on_each_thread_has_its_own_seed() {
    let seeds = || (0..100).map(|_| RandomState::default().hash_one(0u64)).collect::<Vec<_>>();
    // Threads that run one after another get the same stack and thread-local addresses.
    let mut all: Vec<u64> = (0..8).flat_map(|_| thread::spawn(seeds).join().unwrap()).collect();
    let together: Vec<_> = (0..8).map(|_| thread::spawn(seeds)).collect();
    all.extend(together.into_iter().flat_map(|thread| thread.join().unwrap()));
    assert_eq!(all.into_iter().collect::<BTreeSet<_>>().len(), 1600);
}

#[test]
fn states_are_small_and_show_no_seed() {
    assert!(size_of::<RandomState>() <= 16 && size_of::<FixedState>() <= 16);
    assert_eq!(format!("{:?}", RandomState::new()), "RandomState { .. }");
    assert_eq!(format!("{:?}", FixedState::with_seed(1)), "FixedState { .. }");
    assert_eq!(format!("{:?}", MapHasher::default()), "MapHasher { .. }");
}

#[test]
fn a_clone_keeps_the_seed_and_a_finish_changes_nothing() {
    let state = RandomState::new();
    let mut hasher = state.clone().build_hasher();
    "left".hash(&mut hasher);
    assert_eq!(hasher.finish(), state.hash_one("left"));
    let mut copy = hasher.clone();
    7u32.hash(&mut copy);
    assert_eq!(copy.finish(), state.hash_one(("left", 7u32)));
    assert_eq!(MapHasher::default().finish(), FixedState::with_seed(0).hash_one(()));
}

#[cfg(unix)]
#[test]
fn reads_nothing_outside_the_input() {
    let (state, bytes) = (FixedState::default(), random_bytes(4, 400));
    let mut memory = common::fenced::Fenced::new(bytes.len());
    for input in (0..bytes.len()).map(|len| &bytes[..len]) {
        assert_eq!(state.hash_one(memory.before_fence(input)), state.hash_one(input));
        assert_eq!(state.hash_one(memory.after_fence(0, input)), state.hash_one(input));
    }
}

#[test]
fn serves_std_hashbrown_and_indexmap() {
    macro_rules! try_with {
        ($($map:ty),*) => {$(
            let map: $map = (0..1000).map(|i| (i.to_string(), i)).collect();
            for i in 0..2000 {
                assert_eq!(map.get(i.to_string().as_str()), (i < 1000).then_some(&i));
            }
        )*};
    }
    try_with!(
        HashMap<String, u32, RandomState>,
        HashMap<String, u32, FixedState>,
        hashbrown::HashMap<String, u32, RandomState>,
        indexmap::IndexMap<String, u32, RandomState>
    );
}

#[cfg(feature = "std")]
#[test]
fn the_aliases_have_the_usual_constructors() {
    use widehash::{HashMap, HashMapExt, HashSet, HashSetExt};

    let (mut map, mut set) = (HashMap::new(), HashSet::new());
    map.insert("a", 1);
    set.insert("a");
    assert_eq!(map, HashMap::from_iter([("a", 1)]));
    assert_eq!(set, HashSet::from_iter(["a"]));
    assert!(HashMap::<u8, u8>::with_capacity(50).capacity() >= 50);
    assert!(HashSet::<u8>::with_capacity(50).capacity() >= 50);
}
