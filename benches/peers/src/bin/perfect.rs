//! Perfect hashing beside ptr_hash, ph and lexindex, on one thread. Arguments pick sections:
//! `words`, `tenfold`, `paths`, `build`.
//!
//! The keys are Debian's wamerican-insane, shuffled and laid end to end; ten times as many come
//! from giving each word each last digit. ptr_hash is `DefaultPtrHash<StringHash>` with its default
//! parameters. PHast and PHast+ are ph's `Function` and `Function2` with theirs. All three hash
//! with gxhash. lexindex is the function and the hash inside its `ClosedHashIndex`, called directly:
//! that type adds a sort and a second hash to find equal keys, and builds on every core.
//!
//! `words`, `tenfold` and `paths` (longer keys: file paths) build each function once, for its size,
//! the peak of the heap and a rough time. Then they race passes that query every key. `build` races
//! the builds themselves.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use lexindex::{Mphf, hash_key_bytes};
use ph::GetSize;
use ph::phast::{Function, Function2};
use ptr_hash::hash::StringHash;
use ptr_hash::{DefaultPtrHash, PtrHashParams};
use widehash::perfect::{MinimalPerfect, Perfect};
use widehash_peers::inputs::{self, Packed};
use widehash_peers::race::Race;
use widehash_peers::report::{row, table, times};

const OURS: &str = "MinimalPerfect";
const PEER: &str = "ptr_hash";
const LEXINDEX: &str = "lexindex";

/// The system's allocator, with a record of the most that it has had out.
struct Metered {
    live: AtomicUsize,
    peak: AtomicUsize,
}

#[global_allocator]
static HEAP: Metered = Metered { live: AtomicUsize::new(0), peak: AtomicUsize::new(0) };

impl Metered {
    fn grow(&self, bytes: usize) {
        self.peak.fetch_max(self.live.fetch_add(bytes, Relaxed) + bytes, Relaxed);
    }
}

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Metered {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.grow(layout.size());
        // SAFETY: the caller keeps the same contract, here and below.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        self.grow(layout.size());
        // SAFETY: as above.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        self.live.fetch_sub(layout.size(), Relaxed);
        self.grow(size);
        // SAFETY: as above.
        unsafe { System.realloc(pointer, layout, size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        self.live.fetch_sub(layout.size(), Relaxed);
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// What one build cost, for each key.
struct Cost {
    bits: f64,
    nanoseconds: f64,
    peak_bytes: f64,
}

fn build_once<F>(keys: usize, build: impl Fn() -> F, bits: impl Fn(&F) -> f64) -> (F, Cost) {
    let before = HEAP.live.load(Relaxed);
    HEAP.peak.store(before, Relaxed);
    let start = Instant::now();
    let function = build();
    let cost = Cost {
        nanoseconds: start.elapsed().as_secs_f64() * 1e9 / keys as f64,
        peak_bytes: (HEAP.peak.load(Relaxed) - before) as f64 / keys as f64,
        bits: bits(&function),
    };
    (function, cost)
}

fn build_ours(keys: &[&[u8]]) -> MinimalPerfect<'static> {
    MinimalPerfect::build(keys).expect("distinct keys")
}

fn build_peer<'k>(keys: &[&'k [u8]]) -> DefaultPtrHash<StringHash, &'k [u8]> {
    DefaultPtrHash::new(keys, PtrHashParams::default())
}

fn build_lexindex(keys: &[&[u8]]) -> Mphf {
    let hashes = Vec::from_iter(keys.iter().map(|key| hash_key_bytes(key)));
    Mphf::build_with_threads(&hashes, 1).expect("distinct hashes")
}

fn compare(heading: &str, keys: &[&[u8]], rounds: usize) {
    let n = keys.len();
    let bits = |bytes: usize| 8.0 * bytes as f64 / n as f64;
    let minimal_bits = |function: &MinimalPerfect| bits(function.as_bytes().len());
    let build_compact = || MinimalPerfect::build_compact(keys).expect("distinct keys");
    let build_roomy = || Perfect::build(keys).expect("distinct keys");

    let (ours, ours_cost) = &build_once(n, || build_ours(keys), minimal_bits);
    let (compact, compact_cost) = &build_once(n, build_compact, minimal_bits);
    let (roomy, roomy_cost) = &build_once(n, build_roomy, |each| bits(each.as_bytes().len()));
    let (peer, peer_cost) = &build_once(
        n,
        || build_peer(keys),
        |each| {
            let (pilots, remap) = each.bits_per_element();
            pilots + remap
        },
    );
    let (phast, phast_cost) =
        &build_once(n, || Function::from_slice_st(keys), |each| bits(each.size_bytes()));
    let (plus, plus_cost) =
        &build_once(n, || Function2::from_slice_st(keys), |each| bits(each.size_bytes()));
    let (lex, lex_cost) = &build_once(n, || build_lexindex(keys), |each| bits(each.byte_len()));

    let (mut race, mut rows) = (Race::default(), Vec::new());
    macro_rules! one_by_one {
        ($name:expr, $cost:expr, |$key:ident| $index:expr) => {
            rows.push(($name, Some($cost)));
            race.add($name, move || {
                let mut sum = 0usize;
                for $key in black_box(keys) {
                    sum = sum.wrapping_add($index);
                }
                sum as u64
            });
        };
    }
    one_by_one!(OURS, ours_cost, |key| ours.index(key));
    one_by_one!("MinimalPerfect, compact", compact_cost, |key| compact.index(key));
    one_by_one!("Perfect", roomy_cost, |key| roomy.index(key));
    one_by_one!(PEER, peer_cost, |key| peer.index(key));
    one_by_one!("PHast", phast_cost, |key| phast.get(key));
    one_by_one!("PHast+", plus_cost, |key| plus.get(key));
    one_by_one!(LEXINDEX, lex_cost, |key| lex.index(hash_key_bytes(key)) as usize);

    let (batched, streamed) = ("MinimalPerfect, index_batch", "ptr_hash, index_stream");
    rows.extend([(batched, None), (streamed, None)]);
    race.add(batched, || {
        let mut indices = [0; 512];
        let sums = black_box(keys).chunks(indices.len()).map(|keys| {
            ours.index_batch(keys, &mut indices[..keys.len()]);
            indices[..keys.len()].iter().sum::<usize>()
        });
        sums.sum::<usize>() as u64
    });
    race.add(streamed, || peer.index_stream::<32, _>(black_box(keys)).sum::<usize>() as u64);
    let result = race.run(rounds);

    let columns = [
        "Function",
        "Bits a key",
        "Build, ns a key",
        "Build memory, bytes a key",
        "Query, ns",
        "Query speed over ptr_hash",
    ];
    table(&format!("Perfect hashing of {n} {heading}"), &columns);
    for (name, cost) in rows {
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

fn builds(words: &[&[u8]], tenfold: &[&[u8]]) {
    let name = |who: &str, keys: &[&[u8]]| format!("{who} {}", keys.len());
    let mut race = Race::default();
    for keys in [words, tenfold] {
        race.add(&name(OURS, keys), move || build_ours(keys).index(keys[0]) as u64);
        race.add(&name(PEER, keys), move || build_peer(keys).index(&keys[0]) as u64);
        race.add(&name(LEXINDEX, keys), move || build_lexindex(keys).n());
    }
    let result = race.run(3);

    table("Building a minimal perfect hash function", &["Measure", "Ratio"]);
    for peer in [PEER, LEXINDEX] {
        for keys in [words, tenfold] {
            let ratio = result.ratio(&name(OURS, keys), &name(peer, keys));
            row(&[format!("Speed over {peer}, {} keys", keys.len()), times(ratio)]);
        }
    }
    for who in [OURS, PEER, LEXINDEX] {
        let ratio = result.ratio(&name(who, words), &name(who, tenfold));
        row(&[format!("Time for ten times the keys, {who}"), format!("{ratio:.1}×")]);
    }
}

fn main() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    pool.build_global().expect("the first pool");

    let words = inputs::words();
    let tenfold = (0..10).flat_map(|digit| words.iter().map(move |word| format!("{word}{digit}")));
    let (tenfold, words) = (Packed::new(tenfold), Packed::new(&words));
    let (tenfold, words) = (tenfold.slices(), words.slices());
    widehash_peers::run_sections(&[
        ("words", &|| compare("words", &words, 21)),
        ("tenfold", &|| compare("keys, ten from each word", &tenfold, 5)),
        ("paths", &|| compare("file paths", &Packed::new(inputs::paths()).slices(), 21)),
        ("build", &|| builds(&words, &tenfold)),
    ]);
}
