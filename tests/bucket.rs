//! Buckets: their range, and how evenly they split. The values are in `vectors.rs`.

mod common;

use std::num::NonZeroU32;

use common::{check, random_numbers};
use widehash::{Key, reference};

fn count(count: u32) -> NonZeroU32 {
    NonZeroU32::new(count).unwrap()
}

/// How many standard deviations the loads' chi-square lies from a random function's.
fn unevenness(count: u32, buckets: impl Iterator<Item = u32>) -> f64 {
    let mut loads = vec![0.0; count as usize];
    buckets.for_each(|bucket| loads[bucket as usize] += 1.0);
    let mean = loads.iter().sum::<f64>() / f64::from(count);
    let chi_square: f64 = loads.iter().map(|load| (load - mean) * (load - mean) / mean).sum();
    let freedom = f64::from(count - 1);
    (chi_square - freedom) / (2.0 * freedom).sqrt()
}

#[test]
fn any_hash_gets_the_reference_bucket_below_the_count() {
    fn property(seed: u64, hash: u64, count: NonZeroU32, shift: u8) {
        let key = Key::from_seed(seed);
        let count = NonZeroU32::new(count.get() >> (shift % 32)).unwrap_or(NonZeroU32::MIN);
        assert_eq!(key.bucket_of(hash, count), reference::bucket_of(&key, hash, count));
        assert!(key.bucket_of(hash, count) < count.get());
    }
    check(2000, property as fn(_, _, _, _));
}

#[test]
fn one_bucket_spreads_evenly_when_split_by_another_count_or_key() {
    let (key, other_key) = (Key::from_seed(1), Key::from_seed(2));
    let counts = [2, 3, 4, 8, 12, 16, 17, 32, 64];
    for first in counts {
        let ids = (0u64..).map(u64::to_le_bytes);
        let part: Vec<_> = ids.filter(|id| key.bucket(id, count(first)) == 1).take(4000).collect();
        let split = |key: &Key, n| unevenness(n, part.iter().map(|id| key.bucket(id, count(n))));
        for second in counts.into_iter().chain([200, 256]).filter(|&second| second != first) {
            assert!(split(&key, second) < 7.0, "{first}, then {second}");
        }
        assert!(split(&other_key, first) < 7.0, "{first} under two keys");
        assert!(split(&key, first) > 1000.0, "one count and key twice must show the fault");
    }
}

#[test]
fn a_third_split_is_even_too() {
    let key = Key::from_seed(5);
    for [first, second, third] in [[4, 8, 16], [15, 16, 17], [2, 3, 4], [6, 12, 18]] {
        let picked = |&hash: &u64| [first, second].map(|n| key.bucket_of(hash, count(n))) == [1, 1];
        let part = random_numbers(5).filter(picked).take(2000);
        let buckets = part.map(|hash| key.bucket_of(hash, count(third)));
        assert!(unevenness(third, buckets) < 7.0, "{first}, {second}, then {third}");
    }
}

#[test]
fn stepped_ids_spread_evenly() {
    for key in random_numbers(3).take(8).map(Key::from_seed) {
        for shift in [0, 16, 32, 50] {
            let buckets = (0..8000u64).map(|i| key.bucket(&(i << shift).to_le_bytes(), count(100)));
            assert!(unevenness(100, buckets) < 5.0, "steps of 2^{shift}");
        }
    }
}

#[test]
fn a_bucket_depends_on_the_high_subkey_through_three_words() {
    let entropy: [u8; Key::ENTROPY_LEN] =
        common::random_bytes(4, Key::ENTROPY_LEN).try_into().unwrap();
    let bucket = |entropy: &_| Key::from_entropy(entropy).bucket(b"input", NonZeroU32::MAX);
    let words_read: Vec<usize> = (244..488)
        .filter(|word| {
            let mut changed = entropy;
            changed[8 * word + 4] ^= 1;
            bucket(&changed) != bucket(&entropy)
        })
        .collect();
    assert_eq!(words_read, [244 + 148, 244 + 149, 244 + 150]);
}
