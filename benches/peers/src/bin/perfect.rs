//! Perfect hash functions beside ptr_hash, ph, sux and lexindex. Arguments pick sections: `words`,
//! `tenfold`, `paths`, `integers`, `build`, `regular`.
//!
//! Everything runs on one thread. The words are Debian's wamerican-insane, shuffled and laid end to
//! end; ten times as many come from giving each word each last digit. ptr_hash 2.1 is
//! `DefaultPtrHash` with its default parameters: for strings it hashes with gxhash, and for integers
//! with its default, one multiply. PHast and PHast+ are `Function` and `Function2` of ph 0.11, with
//! their defaults and gxhash. PHastR is that of sux 0.15, with its defaults and its own XXH3.
//! lexindex 4.5 is the function and the hash inside its `ClosedHashIndex`, called directly: that
//! type adds a sort and a second hash to find equal keys, and builds on every core. Each function
//! is built once, for its size, the peak of the heap and a rough time. Then passes that query every
//! key take turns. Builds take turns in a table of their own.

use std::hint::black_box;

use dsi_progress_logger::no_logs;
use lexindex::{Mphf, hash_key_bytes};
use mem_dbg::{MemSize, SizeFlags};
use ph::GetSize;
use ph::phast::{Function, Function2};
use ptr_hash::hash::StringHash;
use ptr_hash::{DefaultPtrHash, PtrHashParams};
use sux::func::PHastR;
use widehash::perfect::{MinimalPerfect, Perfect};
use widehash_peers::heap::Metered;
use widehash_peers::inputs::{self, Packed};
use widehash_peers::race::Race;
use widehash_peers::report::{row, table, times};

const OURS: &str = "MinimalPerfect";
const PEER: &str = "ptr_hash";
const LEXINDEX: &str = "lexindex";
const PHASTR: &str = "PHastR";
const INTEGERS: usize = 10_000_000;
/// How many keys go to one call of a batched query.
const BATCH: usize = 2048;

#[global_allocator]
static HEAP: Metered = Metered::new();

/// What one build cost, for each key.
struct Cost {
    bits: f64,
    nanoseconds: f64,
    peak_bytes: f64,
}

fn build_once<F>(keys: usize, build: impl Fn() -> F, bytes: impl Fn(&F) -> usize) -> (F, Cost) {
    let (function, used) = HEAP.measure(build);
    let cost = Cost {
        nanoseconds: used.seconds * 1e9 / keys as f64,
        peak_bytes: used.peak_bytes as f64 / keys as f64,
        bits: 8.0 * bytes(&function) as f64 / keys as f64,
    };
    (function, cost)
}

fn saved_len(function: &MinimalPerfect) -> usize {
    function.as_bytes().len()
}

fn bytes_of(keys: usize, (pilot_bits, remap_bits): (f64, f64)) -> usize {
    ((pilot_bits + remap_bits) * keys as f64 / 8.0) as usize
}

fn build_ours(keys: &[&[u8]]) -> MinimalPerfect<'static> {
    MinimalPerfect::build(keys).expect("distinct keys")
}

fn build_ours_u64(keys: &[u64]) -> MinimalPerfect<'static> {
    MinimalPerfect::build_u64(keys).expect("distinct keys")
}

fn build_peer<'k>(keys: &[&'k [u8]]) -> DefaultPtrHash<StringHash, &'k [u8]> {
    DefaultPtrHash::new(keys, PtrHashParams::default())
}

fn build_peer_u64(keys: &[u64]) -> DefaultPtrHash {
    DefaultPtrHash::new(keys, PtrHashParams::default())
}

fn build_phastr(keys: &[&[u8]]) -> PHastR<[u8]> {
    <PHastR<[u8]>>::try_par_new(keys, no_logs![]).expect("distinct keys")
}

fn build_phastr_u64(keys: &[u64]) -> PHastR<u64> {
    <PHastR<u64>>::try_par_new(keys, no_logs![]).expect("distinct keys")
}

fn build_lexindex(keys: &[&[u8]]) -> Mphf {
    let hashes = Vec::from_iter(keys.iter().map(|key| hash_key_bytes(key)));
    Mphf::build_with_threads(&hashes, 1).expect("distinct hashes")
}

/// Passes that each query all of the same keys.
struct Queries<'a, K> {
    keys: &'a [K],
    race: Race<'a>,
    rows: Vec<(&'static str, Option<&'a Cost>)>,
}

/// As a caller would write it. The query is inlined into the loop as far as its crate allows.
#[inline(never)]
fn sum_of_indices<F, K>(function: &F, keys: &[K], index: impl Fn(&F, &K) -> usize) -> usize {
    let mut sum = 0usize;
    for key in keys {
        sum = sum.wrapping_add(index(function, key));
    }
    sum
}

impl<'a, K> Queries<'a, K> {
    fn new(keys: &'a [K]) -> Self {
        Self { keys, race: Race::default(), rows: Vec::new() }
    }

    fn add(
        &mut self,
        name: &'static str,
        cost: Option<&'a Cost>,
        pass: impl Fn(&[K]) -> usize + 'a,
    ) {
        let keys = self.keys;
        self.rows.push((name, cost));
        self.race.add(name, move || pass(black_box(keys)) as u64);
    }

    fn add_single<F>(
        &mut self,
        name: &'static str,
        built: &'a (F, Cost),
        index: impl Fn(&F, &K) -> usize + Copy + 'a,
    ) {
        self.add(name, Some(&built.1), move |keys| sum_of_indices(&built.0, keys, index));
    }

    fn add_batched(&mut self, name: &'static str, batch: impl Fn(&[K], &mut [usize]) + 'a) {
        self.add(name, None, move |keys| {
            let mut indices = [0; BATCH];
            let sums = keys.chunks(BATCH).map(|keys| {
                batch(keys, &mut indices[..keys.len()]);
                indices[..keys.len()].iter().sum::<usize>()
            });
            sums.sum()
        });
    }

    fn report(mut self, heading: &str, rounds: usize) {
        let (result, n) = (self.race.run(rounds), self.keys.len());
        let columns = [
            "Function",
            "Bits a key",
            "Build, ns a key",
            "Build memory, bytes a key",
            "Query, ns",
            "Query speed over ptr_hash",
        ];
        table(&format!("{n} {heading}"), &columns);
        for (name, cost) in self.rows {
            let cell = |text: fn(&Cost) -> String| cost.map_or(String::new(), text);
            row(&[
                name.to_owned(),
                cell(|cost| format!("{:.3}", cost.bits)),
                cell(|cost| format!("{:.0}", cost.nanoseconds)),
                cell(|cost| format!("{:.1}", cost.peak_bytes)),
                format!("{:.1}", result.seconds(name) * 1e9 / n as f64),
                times(result.ratio(name, PEER)),
            ]);
        }
    }
}

fn strings(heading: &str, keys: &Packed, rounds: usize) {
    let keys = &keys.slices()[..];
    let n = keys.len();
    let build_compact = || MinimalPerfect::build_compact(keys).expect("distinct keys");
    let build_roomy = || Perfect::build(keys).expect("distinct keys");

    let ours = &build_once(n, || build_ours(keys), saved_len);
    let compact = &build_once(n, build_compact, saved_len);
    let roomy = &build_once(n, build_roomy, |each| each.as_bytes().len());
    let peer = &build_once(n, || build_peer(keys), |each| bytes_of(n, each.bits_per_element()));
    let phast = &build_once(n, || Function::from_slice_st(keys), GetSize::size_bytes);
    let plus = &build_once(n, || Function2::from_slice_st(keys), GetSize::size_bytes);
    let phastr = &build_once(n, || build_phastr(keys), |each| each.mem_size(SizeFlags::default()));
    let lex = &build_once(n, || build_lexindex(keys), Mphf::byte_len);

    let mut queries = Queries::new(keys);
    queries.add_single(OURS, ours, |each, key| each.index(key));
    queries.add_single("MinimalPerfect, compact", compact, |each, key| each.index(key));
    queries.add_single("Perfect", roomy, |each, key| each.index(key));
    queries.add_single(PEER, peer, |each, key| each.index(key));
    queries.add_single("PHast", phast, |each, key| each.get(key));
    queries.add_single("PHast+", plus, |each, key| each.get(key));
    queries.add_single(PHASTR, phastr, |each, key| each.get(*key));
    queries.add_single(LEXINDEX, lex, |each, key| each.index(hash_key_bytes(key)) as usize);
    queries.add_batched("MinimalPerfect, index_batch", |keys, out| ours.0.index_batch(keys, out));
    queries.add("ptr_hash, index_stream", None, |keys| peer.0.index_stream::<32, _>(keys).sum());
    queries.report(heading, rounds);
}

fn random_integers() -> Vec<u64> {
    inputs::random_numbers(2).take(INTEGERS).collect()
}

fn integers() {
    let (keys, n) = (&random_integers()[..], INTEGERS);
    let build_roomy = || Perfect::build_u64(keys).expect("distinct keys");
    let ours = &build_once(n, || build_ours_u64(keys), saved_len);
    let roomy = &build_once(n, build_roomy, |each| each.as_bytes().len());
    let peer = &build_once(n, || build_peer_u64(keys), |each| bytes_of(n, each.bits_per_element()));
    let phastr =
        &build_once(n, || build_phastr_u64(keys), |each| each.mem_size(SizeFlags::default()));

    let mut queries = Queries::new(keys);
    queries.add_single(OURS, ours, |each, key| each.index_u64(*key));
    queries.add_single("Perfect", roomy, |each, key| each.index_u64(*key));
    queries.add_single(PEER, peer, |each, key| each.index(key));
    queries.add_single(PHASTR, phastr, |each, key| each.get(key));
    queries.add_batched("MinimalPerfect, index_batch_u64", |keys, out| {
        ours.0.index_batch_u64(keys, out)
    });
    queries.add("ptr_hash, index_stream", None, |keys| peer.0.index_stream::<32, _>(keys).sum());
    queries.report("random integers", 11);
}

fn tenfold() -> Packed {
    let words = &inputs::words();
    Packed::new((0..10).flat_map(|digit| words.iter().map(move |word| format!("{word}{digit}"))))
}

fn builds() {
    let peers = [PEER, PHASTR, LEXINDEX];
    table(
        "The speed of building a minimal function",
        &["Keys", "Over ptr_hash", "Over PHastR", "Over lexindex"],
    );
    for (name, keys, rounds) in
        [("words", Packed::new(inputs::words()), 7), ("tenfold", tenfold(), 3)]
    {
        let (keys, mut race) = (&keys.slices()[..], Race::default());
        race.add(OURS, || build_ours(keys).index(keys[0]) as u64);
        race.add(PEER, || build_peer(keys).index(&keys[0]) as u64);
        race.add(PHASTR, || build_phastr(keys).get(keys[0]) as u64);
        race.add(LEXINDEX, || build_lexindex(keys).n());
        let result = race.run(rounds);
        let [a, b, c] = peers.map(|peer| times(result.ratio(OURS, peer)));
        row(&[name, &a, &b, &c]);
    }
    let (keys, mut race) = (&random_integers()[..], Race::default());
    race.add(OURS, || build_ours_u64(keys).index_u64(keys[0]) as u64);
    race.add(PEER, || build_peer_u64(keys).index(&keys[0]) as u64);
    race.add(PHASTR, || build_phastr_u64(keys).get(keys[0]) as u64);
    let result = race.run(3);
    let [a, b] = [PEER, PHASTR].map(|peer| times(result.ratio(OURS, peer)));
    row(&["random integers", &a, &b, ""]);
}

fn regular() {
    table(&format!("{INTEGERS} regular integers"), &["Keys", "Bits a key", "Build, ns a key"]);
    let stepped = |step: u64| (0..INTEGERS as u64).map(|number| number * step).collect();
    let sets: [(&str, &dyn Fn() -> Vec<u64>); 4] = [
        ("random", &random_integers),
        ("0, 1, 2, …", &|| stepped(1)),
        ("steps of 1,000", &|| stepped(1000)),
        ("only the top 24 bits differ", &|| stepped(1 << 40)),
    ];
    for (name, keys) in sets {
        let keys = keys();
        let (_, cost) = build_once(INTEGERS, || build_ours_u64(&keys), saved_len);
        row(&[name.to_owned(), format!("{:.3}", cost.bits), format!("{:.0}", cost.nanoseconds)]);
    }
}

fn main() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    pool.build_global().expect("the first pool");
    widehash_peers::run_sections(&[
        ("words", &|| strings("words", &Packed::new(inputs::words()), 21)),
        ("tenfold", &|| strings("keys, ten from each word", &tenfold(), 5)),
        ("paths", &|| strings("file paths", &Packed::new(inputs::paths()), 21)),
        ("integers", &integers),
        ("build", &builds),
        ("regular", &regular),
    ]);
}
