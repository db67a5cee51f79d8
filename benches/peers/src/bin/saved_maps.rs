//! Saved maps beside fst and a hash table. Arguments pick sections: `lookups`, `strangers`.
//!
//! The keys are Debian's wamerican-insane, each with an 8-byte value: a random number. Look-ups come
//! in another shuffled order than the entries did, from a copy of the keys, and each reads its
//! value. A stranger is a word with `#` after it. fst 0.4 is `fst::Map`, built from the sorted
//! words. The hash table is the standard `HashMap<&[u8], u64>` with foldhash, already built; its
//! size counts the keys that it borrows. All are in memory, on one thread.

use std::collections::HashMap;
use std::hint::black_box;

use foldhash::fast::RandomState;
use widehash::perfect::{KeyCheck, SavedMap, SavedSet};
use widehash_peers::heap::Metered;
use widehash_peers::inputs::{self, Packed};
use widehash_peers::race::Race;
use widehash_peers::report::{row, table, times};

const FST: &str = "fst";
const TABLE: &str = "HashMap";
const OURS: &str = "SavedMap";
const BATCHED: &str = "SavedMap, get_batch";
const CHECKED: &str = "SavedMap, 16 check bits";

#[global_allocator]
static HEAP: Metered = Metered::new();

fn number(value: Option<&[u8]>) -> u64 {
    value.map_or(0, |value| u64::from_le_bytes(value.try_into().expect("eight bytes")))
}

fn build_fst(keys: &[&[u8]], values: impl Iterator<Item = u64>) -> fst::Map<Vec<u8>> {
    let mut entries = Vec::from_iter(keys.iter().zip(values));
    entries.sort_unstable();
    fst::Map::from_iter(entries).expect("distinct keys")
}

fn lookups() {
    let words = inputs::words();
    let members = Packed::new(inputs::shuffled(words.clone()));
    let strangers = Packed::new(words.iter().map(|word| format!("{word}#")));
    let (packed, n) = (Packed::new(words), members.offsets.len() - 1);
    let keys = &packed.slices()[..];

    let values = || inputs::random_numbers(3);
    let entries = || keys.iter().copied().zip(values());
    let build = |check| {
        let entries = entries().map(|(key, value)| (key, value.to_le_bytes()));
        SavedMap::build_with(check, entries).expect("distinct keys")
    };
    let (ours, ours_used) = &HEAP.measure(|| build(KeyCheck::Exact));
    let (checked, checked_used) = &HEAP.measure(|| build(KeyCheck::Bits16));
    let (fst, fst_used) = &HEAP.measure(|| build_fst(keys, values()));
    let (hashed, hashed_used) = &HEAP.measure(|| {
        let mut table = HashMap::with_capacity_and_hasher(n, RandomState::default());
        table.extend(entries());
        table
    });

    let [members, strangers] = [members, strangers].map(|queries| {
        let (queries, mut race) = (&queries.slices()[..], Race::default());
        widehash_peers::enter!(race, OURS, queries, |key| number(ours.get(key)));
        widehash_peers::enter!(race, CHECKED, queries, |key| number(checked.get(key)));
        widehash_peers::enter!(race, FST, queries, |key| fst.get(key).unwrap_or(0));
        widehash_peers::enter!(race, TABLE, queries, |key| hashed.get(key).copied().unwrap_or(0));
        race.add(BATCHED, || {
            let (mut values, mut sum) = ([None; 256], 0u64);
            for keys in black_box(queries).chunks(values.len()) {
                let values = &mut values[..keys.len()];
                ours.get_batch(keys, values);
                sum = values.iter().fold(sum, |sum, &value| sum.wrapping_add(number(value)));
            }
            sum
        });
        race.run(7)
    });

    let columns = [
        "Map",
        "Bytes a key",
        "Build, ns a key",
        "Look-up, ns",
        "Over fst",
        "Over HashMap",
        "A stranger, ns",
    ];
    table(&format!("{n} words with values"), &columns);
    let each = |bytes: usize| bytes as f64 / n as f64;
    for (name, built) in [
        (OURS, Some((ours.as_bytes().len(), ours_used))),
        (BATCHED, None),
        (CHECKED, Some((checked.as_bytes().len(), checked_used))),
        (FST, Some((fst.as_fst().size(), fst_used))),
        (TABLE, Some((hashed_used.peak_bytes + packed.values.len(), hashed_used))),
    ] {
        row(&[
            name.to_owned(),
            built.map_or(String::new(), |(size, _)| format!("{:.2}", each(size))),
            built
                .map_or(String::new(), |(_, used)| format!("{:.0}", used.seconds * 1e9 / n as f64)),
            format!("{:.1}", members.seconds(name) * 1e9 / n as f64),
            times(members.ratio(name, FST)),
            times(members.ratio(name, TABLE)),
            format!("{:.1}", strangers.seconds(name) * 1e9 / n as f64),
        ]);
    }

    let data = packed.values.len() + 8 * n;
    let mut sorted = keys.to_vec();
    sorted.sort_unstable();
    println!(
        "\nThe keys and values are {:.2} bytes a key, and `SavedMap` takes {:.2} more. fst does best when values rise with\n\
         the keys: with each word's rank as its value, it takes {:.2} bytes a key in all.",
        each(data),
        each(ours.as_bytes().len() - data),
        each(build_fst(&sorted, 0..).as_fst().size()),
    );
}

fn strangers() {
    const TRIES: u64 = 100_000_000;
    let words = inputs::words();
    let heading = format!("Sets of the words without their keys, and {TRIES} strangers");
    table(&heading, &["Check bits", "Bits a key", "Strangers that pass", "Expected"]);
    for (bits, check) in [(8, KeyCheck::Bits8), (16, KeyCheck::Bits16), (32, KeyCheck::Bits32)] {
        let set = SavedSet::build_with(check, &words).expect("distinct keys");
        // Each ends with zero bytes, as no word does.
        let passed = (0..TRIES).filter(|number| set.contains(&number.to_le_bytes())).count();
        let size = 8.0 * set.as_bytes().len() as f64 / set.len() as f64;
        let expected = TRIES as f64 / 2f64.powi(bits);
        row(&[
            bits.to_string(),
            format!("{size:.2}"),
            passed.to_string(),
            format!("{expected:.2}"),
        ]);
    }
}

fn main() {
    widehash_peers::run_sections(&[("lookups", &lookups), ("strangers", &strangers)]);
}
