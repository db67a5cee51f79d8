//! The string hash beside its peers. Arguments pick sections: `short`, `long`, `sweep`, `backends`.
//!
//! Each contender hashes the same strings in a loop, inlined as far as its crate allows, so this is
//! throughput and not latency. widehash has a random key. "The fastest portable peer" is among XXH3
//! (twox-hash, xxhash-rust), rapidhash v3, polymur and polyxor; the first two have their secrets as
//! constants, and polyxor skips its final mix. lanehash and gxhash use AES, and promise no bound.
//! lanehash picks its instructions at run time; gxhash needs build flags. Words and paths are 100,000
//! shuffled strings laid end to end. Long input is timed on and off a 64-byte boundary, and the lower
//! ratio stands.

use rapidhash::v3::{DEFAULT_RAPID_SECRETS, rapidhash_v3_inline};
use widehash::{Backend, Key};
use widehash_peers::enter;
use widehash_peers::inputs::{self, Packed, placed};
use widehash_peers::race::{Race, Times};
use widehash_peers::report::{row, size, table, times};

const ROUNDS: usize = 41;
const SHORT_PEERS: [&str; 4] = ["twox-hash", "xxhash-rust", "rapidhash", "polymur"];
const LONG_PEERS: [&str; 5] = ["twox-hash", "xxhash-rust", "rapidhash", "polymur", "polyxor"];
const AES_PEERS: [&str; 2] = ["lanehash", "gxhash"];
const RATIOS: [&str; 3] = ["Over the fastest portable peer", "Over lanehash", "Over gxhash"];

fn against_peers(strings: &[&[u8]]) -> Times {
    let key = &Key::random();
    let polymur = &polymur_hash::PolymurHash::new(1);
    let polyxor = &polyxor::PolyXor128::from_key(1);
    let mut race = Race::default();
    enter!(race, "widehash", strings, |input| key.hash64(input));
    enter!(race, "twox-hash", strings, |input| twox_hash::XxHash3_64::oneshot(input));
    enter!(race, "xxhash-rust", strings, |input| xxhash_rust::xxh3::xxh3_64(input));
    enter!(race, "rapidhash", strings, |input| {
        rapidhash_v3_inline::<true, false, false>(input, &DEFAULT_RAPID_SECRETS)
    });
    enter!(race, "polymur", strings, |input| polymur.hash(input));
    enter!(race, "polyxor", strings, |input| {
        let mut hasher = polyxor.hasher();
        hasher.update(input);
        hasher.finalize_raw() as u64
    });
    enter!(race, "gxhash", strings, |input| gxhash::gxhash64(input, 1));
    enter!(race, "lanehash", strings, |input| lanehash::hash64(input, 1));
    race.run(ROUNDS)
}

fn ratios(result: &Times, portable_peers: &[&str]) -> [f64; 3] {
    let [lanehash, gxhash] = AES_PEERS.map(|peer| result.ratio("widehash", peer));
    [result.against_fastest("widehash", portable_peers).0, lanehash, gxhash]
}

fn long(buffer: &[u8]) {
    table(
        &format!("Long input, on {}", Backend::active()),
        &[&["Length", "GB/s"], &RATIOS[..]].concat(),
    );
    for len in [256, 512, 1 << 10, 4 << 10, 16 << 10, 256 << 10] {
        let count = (64usize << 10).div_ceil(len);
        let results = [0, 1].map(|offset| against_peers(&vec![placed(buffer, offset, len); count]));
        let speed = (len * count) as f64 / results[0].seconds("widehash") / 1e9;
        let [on, off] = results.map(|result| ratios(&result, &LONG_PEERS));
        let lower = on.into_iter().zip(off).map(|(on, off)| times(on.min(off)));
        row(&[size(len), format!("{speed:.0}")].into_iter().chain(lower).collect::<Vec<_>>());
    }
}

fn short(buffer: &[u8]) {
    table("Short input", &[&["Strings", "ns each"], &RATIOS[..]].concat());
    let compare = |name: &str, strings: &[&[u8]]| {
        let result = against_peers(strings);
        let each = format!("{:.1}", result.seconds("widehash") / strings.len() as f64 * 1e9);
        let ratios = ratios(&result, &SHORT_PEERS).map(times);
        row(&[name.to_owned(), each].into_iter().chain(ratios).collect::<Vec<_>>());
    };
    compare("words", &Packed::new(&inputs::words()[..100_000]).slices());
    let paths = Packed::new(inputs::paths());
    let mean = paths.values.len() / (paths.offsets.len() - 1);
    compare(&format!("paths, mean {mean} B"), &paths.slices());
    for len in [4, 8, 16, 32, 36, 64, 128, 200] {
        let strings = buffer.chunks_exact(len).take(128).collect::<Vec<_>>().repeat(8);
        compare(&format!("all of {}", size(len)), &strings);
    }
}

fn sweep(buffer: &[u8]) {
    let peers = [&LONG_PEERS[..], &AES_PEERS].concat();
    table("Over each peer, by length", &[&["Length"], &peers[..]].concat());
    for len in [4, 8, 16, 32, 64, 128, 256, 512, 1 << 10, 4 << 10, 16 << 10, 64 << 10, 256 << 10] {
        let strings = vec![placed(buffer, 0, len); (64usize << 10).div_ceil(len).min(1024)];
        let result = against_peers(&strings);
        let ratios = peers.iter().map(|peer| times(result.ratio("widehash", peer)));
        row(&[size(len)].into_iter().chain(ratios).collect::<Vec<_>>());
    }
}

fn backends(buffer: &[u8]) {
    table("Back ends", &["Back end", "16 KiB, over the active one"]);
    let (key, chunk) = (&Key::random(), &[placed(buffer, 0, 16 << 10); 4]);
    let mut race = Race::default();
    for backend in Backend::available() {
        enter!(race, backend.name(), chunk, |input| backend.hash64(key, input));
    }
    let result = race.run(ROUNDS);
    for backend in Backend::available() {
        row(&[backend.name(), &times(result.ratio(backend.name(), Backend::active().name()))]);
    }
}

fn main() {
    let buffer = inputs::random_bytes(1 << 20);
    widehash_peers::run_sections(&[
        ("short", &|| short(&buffer)),
        ("long", &|| long(&buffer)),
        ("sweep", &|| sweep(&buffer)),
        ("backends", &|| backends(&buffer)),
    ]);
}
