//! Fingerprints of Rust values and of tables, against the vectors and the spec's rules.

#![cfg(feature = "serde")]

mod tables;
mod values;
mod vectors;

use serde::Serialize;
use widehash::Key;

static KEY: Key = Key::from_seed(4);

fn fingerprint(value: &(impl Serialize + ?Sized)) -> u128 {
    KEY.fingerprint(value).unwrap()
}
