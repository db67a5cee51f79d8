//! Arrow arrays of every type against the spec.

#![cfg(feature = "arrow")]

#[path = "../common/mod.rs"]
mod common;
mod cost;
mod equality;
mod errors;
mod fingerprints;
mod model;
mod nested;
#[cfg(feature = "rayon")]
mod parallel;
mod random;
mod strings;
mod vectors;

use std::num::NonZeroU32;
use std::sync::Arc;

use arrow_array::{ArrayRef, StringArray};
use widehash::Key;
use widehash::arrow::{bucket_rows, hash_rows, partition_rows};

static KEY: Key = Key::from_seed(4);

fn count(count: u32) -> NonZeroU32 {
    NonZeroU32::new(count).unwrap()
}

fn strings(cells: &[Option<&str>]) -> ArrayRef {
    Arc::new(StringArray::from(cells.to_vec()))
}

fn rows(key: &Key, columns: &[ArrayRef]) -> Vec<u64> {
    let mut out = vec![0; columns[0].len()];
    hash_rows(key, columns, &mut out).unwrap();
    out
}

fn partitions(key: &Key, columns: &[ArrayRef], count: NonZeroU32) -> Vec<u32> {
    let mut out = vec![0; columns[0].len()];
    partition_rows(key, columns, count, &mut out).unwrap();
    out
}

fn buckets(key: &Key, columns: &[ArrayRef], count: NonZeroU32) -> Vec<u32> {
    let mut out = vec![0; columns[0].len()];
    bucket_rows(key, columns, count, &mut out).unwrap();
    out
}

#[test]
fn random_tables_agree_with_the_model() {
    let model = model::Model::new(&common::random_bytes(1, Key::ENTROPY_LEN));
    // CI emulates the other architectures, which have no lanes to cover.
    let tables = if cfg!(target_arch = "x86_64") { 1500 } else { 200 };
    for seed in 0..tables {
        random::Dice(&mut common::random_numbers(seed)).check_a_table(&model);
    }
}
