//! How evenly keys fall into a table's buckets.

use std::collections::HashSet;
use std::hash::{BuildHasher, Hash};

use widehash::{FixedState, RandomState};

use crate::{PI, states};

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
