//! `RandomState` beside the `fast` states of foldhash and rapidhash. Arguments pick sections:
//! `lookups`, `inserts`, `crowding`, `hashing`.
//!
//! The map is std's `HashMap`, and the peers are the `fast` states of foldhash and rapidhash.
//! Keys are sought in an order unrelated to the table's, and are too many for a branch predictor
//! to learn. String keys lie end to end in memory. Each contender has several tables, each under
//! its own seed, so that no lucky seed or address decides. Ratios are over the faster peer.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};
use std::hint::black_box;

use widehash_peers::inputs::{self, Packed};
use widehash_peers::race::{Race, Times};
use widehash_peers::report::{row, size, table, times};

const ROUNDS: usize = 31;
const TABLES: usize = 4;
const QUERIES: usize = 60_000;
const SIZES: [usize; 2] = [1000, 20_000];
const KEYS: usize = 2 * SIZES[1];

/// Races `$enter` with each state, and gives the times.
macro_rules! race_states {
    ($enter:ident($($argument:expr),*)) => {{
        let mut race = Race::default();
        race.add("widehash", $enter::<widehash::RandomState, _>($($argument),*));
        race.add("foldhash", $enter::<foldhash::fast::RandomState, _>($($argument),*));
        race.add("rapidhash", $enter::<rapidhash::fast::RandomState, _>($($argument),*));
        race.add("std", $enter::<std::hash::RandomState, _>($($argument),*));
        race.run(ROUNDS)
    }};
}

/// Calls `$compare` with the name and the keys of each kind.
macro_rules! for_each_kind {
    ($compare:ident) => {{
        let (words, paths) = (Packed::new(&inputs::words()[..KEYS]), Packed::new(inputs::paths()));
        let (words, ids) = (texts(&words), Packed::new(ids()));
        $compare("words", &words);
        $compare("paths", &texts(&paths));
        $compare("36-byte ids", &texts(&ids));
        $compare("random `u64`", &inputs::random_numbers(3).take(KEYS).collect::<Vec<_>>());
        $compare("stepped `u64`", &(0..KEYS as u64).collect::<Vec<_>>());
        $compare("`(u32, &str)`", &(0u32..).zip(words).collect::<Vec<_>>());
    }};
}

fn texts(packed: &Packed) -> Vec<&str> {
    let as_text = |bytes| str::from_utf8(bytes).expect("packed from strings");
    packed.slices().into_iter().take(KEYS).map(as_text).collect()
}

fn ids() -> impl Iterator<Item = String> {
    inputs::random_numbers(4).zip(inputs::random_numbers(5)).take(KEYS).map(|(high, low)| {
        let hex = format!("{high:016x}{low:016x}");
        [&hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..]].join("-")
    })
}

fn over_peers(result: &Times) -> String {
    times(result.against_fastest("widehash", &["foldhash", "rapidhash"]).0)
}

fn look_up<S: BuildHasher + Default, K: Hash + Eq + Copy>(
    keys: &[K],
    queries: &[K],
) -> impl FnMut() -> u64 {
    let tables: [HashMap<K, u64, S>; TABLES] =
        std::array::from_fn(|_| keys.iter().copied().zip(1..).collect());
    move || {
        let mut sum = 0;
        for (table, share) in black_box(&tables).iter().zip(queries.chunks(QUERIES / TABLES)) {
            for query in black_box(share) {
                if let Some(value) = table.get(query) {
                    sum += value;
                }
            }
        }
        sum
    }
}

/// The first half of `all` may be in the table; the second half never is.
fn compare_lookups<K: Hash + Eq + Copy>(name: &str, all: &[K]) {
    let (present, absent) = all.split_at(all.len() / 2);
    let (mut cells, mut over_std) = (vec![name.to_owned()], f64::MAX);
    for count in SIZES.map(|size| size.min(present.len())) {
        for pool in [present, absent] {
            let picks = inputs::random_numbers(2).take(QUERIES);
            let queries: Vec<K> = picks.map(|pick| pool[pick as usize % count]).collect();
            let result = race_states!(look_up(&present[..count], &queries));
            cells.push(over_peers(&result));
            over_std = over_std.min(result.ratio("widehash", "std"));
        }
    }
    cells.push(times(over_std));
    row(&cells);
}

fn lookups() {
    let cases = ["Found in 1,000", "Absent from 1,000", "Found in 20,000", "Absent from 20,000"];
    table("Map look-ups", &[&["Keys"], &cases[..], &["Least over std"]].concat());
    for_each_kind!(compare_lookups);
}

fn fill<S: BuildHasher + Default, K: Hash + Eq + Copy>(keys: &[K]) -> impl FnMut() -> u64 {
    move || {
        let mut map = HashMap::with_hasher(S::default());
        for &key in black_box(keys) {
            map.insert(key, 1u64);
        }
        map.len() as u64
    }
}

fn make_empty<S: BuildHasher + Default, K>(_: K) -> impl FnMut() -> u64 {
    || (0..1000).map(|_| black_box(&HashMap::<K, u64, S>::default()).len() as u64).sum()
}

fn compare_inserts<K: Hash + Eq + Copy>(name: &str, keys: &[K]) {
    let result = race_states!(fill(&keys[..keys.len() / 2]));
    row(&[name, &over_peers(&result), &times(result.ratio("widehash", "std"))]);
}

fn inserts() {
    table("Filling a new map with 20,000 keys", &["Keys", "Over the faster peer", "Over std"]);
    for_each_kind!(compare_inserts);

    let result = race_states!(make_empty(0u64));
    let [ours, std] = ["widehash", "std"].map(|name| result.seconds(name) * 1e6);
    println!("\nAn empty map takes {ours:.1} ns to make, and std's {std:.1} ns.");
}

/// Pairs of 1,024 stepped keys that share one of 1,024 buckets, over a random function's, at the
/// 999th of each thousand maps.
fn rare_crowding<S: BuildHasher>(step: u64, state: impl Fn(u64) -> S) -> f64 {
    const MAPS: usize = 10_000;
    let pairs_in = |state: S| {
        let (mut loads, mut pairs) = ([0u32; 1024], 0);
        for key in (0..1024).map(|i| step.wrapping_mul(i)) {
            let load = &mut loads[state.hash_one(key) as usize % 1024];
            pairs += *load;
            *load += 1;
        }
        pairs
    };
    let mut pairs: Vec<u32> =
        inputs::random_numbers(6).take(MAPS).map(state).map(pairs_in).collect();
    pairs.sort_unstable();
    f64::from(pairs[MAPS - MAPS / 1000]) / (1023.0 / 2.0)
}

fn crowding() {
    println!(
        "\nThe next table puts 1,024 stepped `u64` in 1,024 buckets, and counts the pairs that \
         share one.\nA random function averages 1, and less is better. Each of foldhash's maps has a \
         shared seed of its own,\nas in separate runs."
    );
    table("Crowding in the worst map of a thousand", &["Step", "widehash", "foldhash"]);
    for (name, step) in [("1", 1), ("1,000", 1000), ("2^32", 1 << 32), ("2^54", 1 << 54)] {
        let ours = rare_crowding(step, |_| widehash::RandomState::new());
        let theirs = rare_crowding(step, |random| {
            let shared = Box::leak(Box::new(foldhash::SharedSeed::from_u64(random)));
            foldhash::fast::SeedableRandomState::with_seed(random.rotate_left(32), shared)
        });
        row(&[name, &format!("{ours:.2}"), &format!("{theirs:.2}")]);
    }
}

fn hash_all<S: BuildHasher + Default, K: Hash>(keys: &[K]) -> impl FnMut() -> u64 {
    let state = S::default();
    move || black_box(keys).iter().fold(0, |sum, key| sum ^ state.hash_one(key))
}

fn hashing() {
    table("Map hashers alone, on strings of one length", &["Length", "Over the faster peer"]);
    let text: String = inputs::words().into_iter().filter(|word| word.is_ascii()).collect();
    for len in [8, 24, 50, 100, 200, 256, 1 << 10, 4 << 10] {
        let count = (16usize << 10).div_ceil(len);
        let keys: Vec<&str> = (0..count).map(|i| &text[i * len..][..len]).collect();
        row(&[size(len), over_peers(&race_states!(hash_all(&keys)))]);
    }
}

fn main() {
    widehash_peers::run_sections(&[
        ("lookups", &lookups),
        ("inserts", &inserts),
        ("crowding", &crowding),
        ("hashing", &hashing),
    ]);
}
