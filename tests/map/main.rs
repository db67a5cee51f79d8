//! The table hasher: what it tells apart, how it spreads keys, and how its states are seeded.

#[path = "../common/mod.rs"]
mod common;
mod distinct;
mod spread;
mod usage;

use common::random_numbers;
use widehash::FixedState;

/// The seeds that are weak in other hashers, then `random` others.
fn states(random: usize) -> impl Iterator<Item = (u64, FixedState)> {
    let plain = [0, 1, 1 << 63, u64::MAX, PI];
    let seeds = plain.into_iter().chain(random_numbers(1).take(random));
    seeds.map(|seed| (seed, FixedState::with_seed(seed)))
}

const PI: u64 = 0x243f_6a88_85a3_08d3;
