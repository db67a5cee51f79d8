//! The calls other than a keyed `hash64`. Arguments pick sections: `one-shot`, `streams`, `buckets`.
//!
//! Each call races the same call of XXH3, and the ratio is over the faster of xxhash-rust and
//! twox-hash. "One seed" is the same for every call, but hidden from the compiler.

use std::hint::black_box;
use std::num::NonZeroU32;

use twox_hash::{XxHash3_64, XxHash3_128};
use widehash::Key;
use widehash_peers::enter;
use widehash_peers::inputs::{self, Packed};
use widehash_peers::race::Race;
use widehash_peers::report::{row, size, table, times};
use xxhash_rust::xxh3;

const ROUNDS: usize = 41;

fn over_xxh3(race: &mut Race<'_>) -> String {
    times(race.run(ROUNDS).against_fastest("widehash", &["xxhash-rust", "twox-hash"]).0)
}

fn both_halves(hash: u128) -> u64 {
    (hash ^ hash >> 64) as u64
}

fn wide(strings: &[&[u8]]) -> String {
    let (key, mut race) = (&Key::random(), Race::default());
    enter!(race, "widehash", strings, |input| both_halves(key.hash128(input)));
    enter!(race, "xxhash-rust", strings, |input| both_halves(xxh3::xxh3_128(input)));
    enter!(race, "twox-hash", strings, |input| both_halves(XxHash3_128::oneshot(input)));
    over_xxh3(&mut race)
}

/// Each call's seed is `step` more than the last one's.
fn seeded(strings: &[&[u8]], step: u64) -> String {
    let mut seed = 7u64;
    let mut next = move || {
        seed = seed.wrapping_add(step);
        seed
    };
    let mut race = Race::default();
    enter!(race, "widehash", strings, |input| widehash::hash64_with_seed(input, next()));
    enter!(race, "xxhash-rust", strings, |input| xxh3::xxh3_64_with_seed(input, next()));
    enter!(race, "twox-hash", strings, |input| XxHash3_64::oneshot_with_seed(next(), input));
    over_xxh3(&mut race)
}

fn one_shot(buffer: &[u8]) {
    let columns = ["Input", "`hash128`", "`hash64_with_seed`, one seed", "A new seed each call"];
    table("128 bits and seeds", &columns);
    let compare = |name: &str, strings: &[&[u8]]| {
        let [one, new] = [0, 1].map(|step| seeded(strings, black_box(step)));
        row(&[name, &wide(strings), &one, &new]);
    };
    compare("words", &Packed::new(&inputs::words()[..100_000]).slices());
    compare("paths", &Packed::new(inputs::paths()).slices());
    for len in [256, 1 << 10, 16 << 10] {
        compare(&size(len), &vec![inputs::placed(buffer, 0, len); (64 << 10) / len]);
    }
}

/// Makes a stream for each string, and feeds it the parts that `$parts` cuts.
macro_rules! race_streams {
    ($strings:expr, |$input:ident| $parts:expr) => {{
        let mut race = Race::default();
        race_streams!(
            race,
            "widehash",
            widehash::stream(),
            update,
            finish64,
            $strings,
            $input,
            $parts
        );
        race_streams!(
            race,
            "xxhash-rust",
            xxh3::Xxh3Default::new(),
            update,
            digest,
            $strings,
            $input,
            $parts
        );
        race_streams!(
            race,
            "twox-hash",
            XxHash3_64::new(),
            write,
            finish,
            $strings,
            $input,
            $parts
        );
        over_xxh3(&mut race)
    }};
    ($race:ident, $name:expr, $new:expr, $update:ident, $finish:ident, $strings:expr, $input:ident, $parts:expr) => {
        enter!($race, $name, $strings, |$input| {
            let mut stream = $new;
            for part in $parts {
                stream.$update(part);
            }
            stream.$finish()
        })
    };
}

fn streams(buffer: &[u8]) {
    use std::hash::Hasher;

    table("Streams", &["Work", "Speed"]);
    let words = Packed::new(inputs::words()[..100_000].chunks(2).map(<[_]>::concat));
    let pairs = &words.slices()[..];
    let halves = race_streams!(pairs, |input| <[_; 2]>::from(input.split_at(input.len() / 2)));
    row(&["A new stream, two short updates, finish", &halves]);
    let whole = &[inputs::placed(buffer, 0, 256 << 10)];
    for len in [8, 100, 1500, 64 << 10] {
        let speed = race_streams!(whole, |input| input.chunks(black_box(len)));
        row(&[format!("256 KiB in updates of {}", size(len)), speed]);
    }
}

fn buckets() {
    let (key, words) = (&Key::random(), Packed::new(&inputs::words()[..100_000]));
    let (words, count) = (&words.slices()[..], black_box(NonZeroU32::new(100).unwrap()));
    let mut race = Race::default();
    enter!(race, "bucket", words, |input| key.bucket(input, count).into());
    enter!(race, "hash64", words, |input| key.hash64(input));
    let time = times(race.run(ROUNDS).ratio("hash64", "bucket"));
    println!("\n### Buckets\n\nOn words, `bucket` takes {time} the time of `hash64`.");
}

fn main() {
    let buffer = inputs::random_bytes(1 << 20);
    widehash_peers::run_sections(&[
        ("one-shot", &|| one_shot(&buffer)),
        ("streams", &|| streams(&buffer)),
        ("buckets", &buckets),
    ]);
}
