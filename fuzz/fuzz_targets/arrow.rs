//! Tables of random Arrow types against the tests' cell-by-cell model.

#![no_main]

#[path = "../../tests/arrow/model.rs"]
mod model;
#[path = "../../tests/arrow/random.rs"]
mod random;

use std::sync::LazyLock;

use model::Model;
use widehash::{Key, hash64_with_seed};

static MODEL: LazyLock<Model> = LazyLock::new(|| {
    let words = (0..).flat_map(|seed| hash64_with_seed(b"", seed).to_le_bytes());
    Model::new(&words.take(Key::ENTROPY_LEN).collect::<Vec<_>>())
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // The fuzzer's own words come first, and choose the types. A filler supplies the rest.
    let (words, rest) = data.as_chunks();
    let filler = (0..).map(|seed| hash64_with_seed(rest, seed));
    let mut rolls = words.iter().copied().map(u64::from_le_bytes).chain(filler);
    random::Dice(&mut rolls).check_a_table(&MODEL);
});
