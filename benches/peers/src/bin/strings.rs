//! The string hash beside its peers. Arguments pick sections: `long`, `short`, `sweep`, `own`.
//!
//! Each contender hashes the same strings in a loop, with the hash inlined as far as its crate
//! allows. The hashes are independent, so this is throughput and not latency. widehash has a random
//! key. XXH3 (twox-hash, xxhash-rust) and rapidhash v3 have their default secrets as constants, and
//! polyxor skips its final mix. "The fastest peer" leaves out gxhash, which needs build flags; its
//! `hybrid` feature needs a nightly compiler, and is off. "Offset" is from a 64-byte boundary.
//! Words and paths are 100,000 shuffled strings laid end to end.

use rapidhash::v3::{DEFAULT_RAPID_SECRETS, rapidhash_v3_inline};
use widehash::{Backend, Key};
use widehash_peers::enter;
use widehash_peers::inputs::{self, Packed, placed};
use widehash_peers::race::{Race, Times};
use widehash_peers::report::{against, row, size, table, times};

const ROUNDS: usize = 41;
const SHORT_PEERS: [&str; 4] = ["twox-hash", "xxhash-rust", "rapidhash", "polymur"];
const LONG_PEERS: [&str; 5] = ["twox-hash", "xxhash-rust", "rapidhash", "polymur", "polyxor"];

fn against_peers(strings: &[&[u8]], with_avx2: bool) -> Times {
    let key = &Key::random();
    let polymur = &polymur_hash::PolymurHash::new(1);
    let polyxor = &polyxor::PolyXor128::from_key(1);
    let mut race = Race::default();
    enter!(race, "widehash", strings, |input| key.hash64(input));
    if with_avx2 {
        for backend in Backend::available().filter(|backend| backend.name() == "avx2") {
            enter!(race, backend.name(), strings, |input| backend.hash64(key, input));
        }
    }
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

fn long(buffer: &[u8]) {
    // With AVX-512 switched on at build time, the peers are no match for an AVX2 machine's.
    let has_avx2 = Backend::active().name() == "avx512" && !cfg!(target_feature = "avx512f");
    let mut columns = vec!["Length", "Offset", "GB/s", "Over the fastest peer", "Over gxhash"];
    if has_avx2 {
        columns.extend(["AVX2 over the fastest", "AVX2 over gxhash"]);
    }
    table("Long input", &columns);
    for len in [512, 700, 1 << 10, 2 << 10, 4 << 10, 16 << 10, 64 << 10, 256 << 10] {
        for offset in [0, 1] {
            let strings = vec![placed(buffer, offset, len); (64usize << 10).div_ceil(len)];
            let result = against_peers(&strings, has_avx2);
            let speed = (len * strings.len()) as f64 / result.seconds("widehash") / 1e9;
            let mut cells = vec![size(len), offset.to_string(), format!("{speed:.0}")];
            for ours in ["widehash", "avx2"].into_iter().take(1 + usize::from(has_avx2)) {
                cells.push(against(result.against_fastest(ours, &LONG_PEERS)));
                cells.push(times(result.ratio(ours, "gxhash")));
            }
            row(&cells);
        }
    }
}

fn short(buffer: &[u8]) {
    table("Short input", &["Strings", "ns each", "Over the fastest peer", "Over gxhash"]);
    let compare = |name: &str, strings: &[&[u8]]| {
        let result = against_peers(strings, false);
        row(&[
            name.to_owned(),
            format!("{:.1}", result.seconds("widehash") / strings.len() as f64 * 1e9),
            against(result.against_fastest("widehash", &SHORT_PEERS)),
            times(result.ratio("widehash", "gxhash")),
        ]);
    };
    compare("words", &Packed::new(&inputs::words()[..100_000]).slices());
    let paths = Packed::new(inputs::paths());
    let mean = paths.values.len() / (paths.offsets.len() - 1);
    compare(&format!("paths, mean {mean} B"), &paths.slices());
    for len in [8, 16, 24, 32, 36, 48, 50, 64, 70, 80, 100, 128, 200] {
        compare(&size(len), &buffer.chunks_exact(len).take(128).collect::<Vec<_>>().repeat(8));
    }
}

fn sweep(buffer: &[u8]) {
    let peers = [&LONG_PEERS[..], &["gxhash"]].concat();
    table("Over each peer, by length", &[&["Length"], &peers[..]].concat());
    for len in [4, 8, 16, 32, 64, 128, 256, 512, 1 << 10, 4 << 10, 16 << 10, 64 << 10, 256 << 10] {
        let strings = vec![placed(buffer, 0, len); (64usize << 10).div_ceil(len).min(1024)];
        let result = against_peers(&strings, false);
        let ratios = peers.iter().map(|peer| times(result.ratio("widehash", peer)));
        row(&[size(len)].into_iter().chain(ratios).collect::<Vec<_>>());
    }
}

fn fnv1a(input: &[u8]) -> u64 {
    let step = |hash: u64, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    input.iter().fold(0xcbf2_9ce4_8422_2325, step)
}

fn own(buffer: &[u8]) {
    table("Back ends, streams and hash128", &["Work", "Against", "Speed"]);
    let key = &Key::random();
    let (page, chunk) = (&[placed(buffer, 0, 4 << 10); 16], &[placed(buffer, 0, 16 << 10); 4]);
    let large = &[placed(buffer, 0, 256 << 10)];

    let mut race = Race::default();
    enter!(race, "FNV-1a", page, |input| fnv1a(input));
    enter!(race, "one-shot", large, |input| key.hash64(input));
    enter!(race, "stream", large, |input| {
        let mut stream = key.stream();
        input.chunks(64 << 10).for_each(|part| stream.update(part));
        stream.finish64()
    });
    for backend in Backend::available() {
        enter!(race, backend.name(), page, |input| backend.hash64(key, input));
        enter!(race, &format!("{backend} 64"), chunk, |input| backend.hash64(key, input));
        enter!(race, &format!("{backend} 128"), chunk, |input| {
            let hash = backend.hash128(key, input);
            (hash ^ hash >> 64) as u64
        });
    }
    let result = race.run(ROUNDS);

    for backend in Backend::available() {
        let ratio = times(result.ratio(backend.name(), "FNV-1a"));
        row(&[&format!("4 KiB, {backend}"), "FNV-1a", &ratio]);
    }
    for backend in Backend::available() {
        let ratio = times(result.ratio(&format!("{backend} 128"), &format!("{backend} 64")));
        row(&[&format!("hash128 of 16 KiB, {backend}"), "hash64", &ratio]);
    }
    row(&["256 KiB in 64 KiB updates", "one-shot", &times(result.ratio("stream", "one-shot"))]);
}

fn main() {
    let buffer = inputs::random_bytes(1 << 20);
    widehash_peers::run_sections(&[
        ("long", &|| long(&buffer)),
        ("short", &|| short(&buffer)),
        ("sweep", &|| sweep(&buffer)),
        ("own", &|| own(&buffer)),
    ]);
}
