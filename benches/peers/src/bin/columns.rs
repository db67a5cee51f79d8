//! Whole columns beside the fastest row-at-a-time loop. Arguments pick sections: `column`, `batch`.
//!
//! Every contender reads the same 100,000 shuffled rows and stores one `u64` for each. widehash's
//! time includes its check of the offsets; the peers' loops check neither offsets nor bounds. Each
//! peer is inlined as far as its crate allows, and on x86-64 is entered twice: built with the
//! default features, and with AVX2 and BMI2. foldhash and rapidhash also enter as bare `fast`
//! hashers, with no length prefix. A ratio is against whichever of all these is fastest.

use std::cell::RefCell;
use std::hash::{BuildHasher, Hasher};
use std::hint::black_box;

use rapidhash::v3::{DEFAULT_RAPID_SECRETS, rapidhash_v3_inline, rapidhash_v3_nano_inline};
use widehash::{Backend, Key};
use widehash_peers::inputs::{self, Packed};
use widehash_peers::race::Race;
use widehash_peers::report::{against, row, table, times};

const ROUNDS: usize = 31;
const ROWS: usize = 100_000;
const OWN_LOOP: &str = "hash64";
const PEERS: [&str; 6] =
    ["foldhash", "rapidhash fast", "rapidhash v3", "rapidhash nano", "twox-hash", "xxhash-rust"];

/// Rows in one of the two layouts.
trait Rows: Copy {
    fn each(self, out: &mut [u64], hash: impl Fn(&[u8]) -> u64);
    fn at_once(self, backend: Backend, key: &Key, out: &mut [u64]);
}

impl Rows for &Packed {
    #[inline(always)]
    fn each(self, out: &mut [u64], hash: impl Fn(&[u8]) -> u64) {
        let values = self.values.as_slice();
        for (out, ends) in out.iter_mut().zip(self.offsets.windows(2)) {
            // SAFETY: `Packed::new` made the offsets from the values.
            *out = hash(unsafe { values.get_unchecked(ends[0] as usize..ends[1] as usize) });
        }
    }

    fn at_once(self, backend: Backend, key: &Key, out: &mut [u64]) {
        backend.hash_column(key, &self.values, &self.offsets, out).expect("a valid column");
    }
}

impl Rows for &[&[u8]] {
    #[inline(always)]
    fn each(self, out: &mut [u64], hash: impl Fn(&[u8]) -> u64) {
        for (out, string) in out.iter_mut().zip(self) {
            *out = hash(string);
        }
    }

    fn at_once(self, backend: Backend, key: &Key, out: &mut [u64]) {
        backend.hash_batch(key, self, out).expect("equal lengths");
    }
}

/// Runs `work` compiled for AVX2 and BMI2, if the CPU has them.
#[inline(always)]
fn with_avx2(work: impl FnOnce()) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2") {
        #[target_feature(enable = "avx2,bmi2")]
        fn run(work: impl FnOnce()) {
            work();
        }
        // SAFETY: the features were just detected.
        return unsafe { run(work) };
    }
    work();
}

#[inline(always)]
fn write_once(state: &impl BuildHasher, input: &[u8]) -> u64 {
    let mut hasher = state.build_hasher();
    hasher.write(input);
    hasher.finish()
}

fn compare(name: &str, rows: impl Rows, count: usize) {
    let key = &Key::random();
    let fold = foldhash::fast::FixedState::default();
    let rapid = rapidhash::fast::SeedableState::fixed();
    let out = &RefCell::new(vec![0; count]);
    let mut race = Race::default();

    macro_rules! enter {
        ($name:expr, |$input:ident| $hash:expr) => {
            race.add($name, || {
                black_box(rows).each(
                    &mut out.borrow_mut(),
                    #[inline(always)]
                    |$input| $hash,
                );
                black_box(out).borrow()[0]
            });
            race.add(&format!("{}, AVX2", $name), || {
                with_avx2(
                    #[inline(always)]
                    || {
                        black_box(rows).each(
                            &mut out.borrow_mut(),
                            #[inline(always)]
                            |$input| $hash,
                        )
                    },
                );
                black_box(out).borrow()[0]
            });
        };
    }
    enter!(OWN_LOOP, |input| key.hash64(input));
    enter!("foldhash", |input| write_once(&fold, input));
    enter!("rapidhash fast", |input| write_once(&rapid, input));
    enter!("rapidhash v3", |input| {
        rapidhash_v3_inline::<true, false, false>(input, &DEFAULT_RAPID_SECRETS)
    });
    enter!("rapidhash nano", |input| {
        rapidhash_v3_nano_inline::<true, false>(input, &DEFAULT_RAPID_SECRETS)
    });
    enter!("twox-hash", |input| twox_hash::XxHash3_64::oneshot(input));
    enter!("xxhash-rust", |input| xxhash_rust::xxh3::xxh3_64(input));

    // SSE2 runs the same loop as the portable back end.
    let backends = Backend::available().filter(|backend| backend.name() != "sse2");
    for backend in backends.clone() {
        race.add(backend.name(), move || {
            black_box(rows).at_once(backend, key, &mut out.borrow_mut());
            black_box(out).borrow()[0]
        });
    }
    let result = race.run(ROUNDS);

    let rebuilt = PEERS.map(|peer| format!("{peer}, AVX2"));
    let peers: Vec<&str> = PEERS.into_iter().chain(rebuilt.iter().map(String::as_str)).collect();
    for ours in backends.map(Backend::name) {
        row(&[
            name.to_owned(),
            ours.to_owned(),
            format!("{:.2}", result.seconds(ours) / count as f64 * 1e9),
            against(result.against_fastest(ours, &peers)),
            times(result.against_fastest(ours, &["rapidhash v3", "rapidhash v3, AVX2"]).0),
            times(result.ratio(ours, OWN_LOOP)),
        ]);
    }
}

/// Random UUIDs as text, of 36 bytes each.
fn uuids() -> Packed {
    let bytes = inputs::random_bytes(16 * ROWS);
    Packed::new(bytes.as_chunks().0.iter().map(|&uuid| {
        let hex = format!("{:032x}", u128::from_le_bytes(uuid));
        [&hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..]].join("-")
    }))
}

fn main() {
    let columns = [
        ("words", Packed::new(&inputs::words()[..ROWS])),
        ("paths", Packed::new(inputs::paths())),
        ("UUIDs", uuids()),
    ];
    let heads = [
        "Rows",
        "Back end",
        "ns a row",
        "Over the fastest peer",
        "Over rapidhash v3",
        "Over a loop of hash64",
    ];
    let column = || {
        table("Columns: hash_column", &heads);
        for (name, packed) in &columns {
            compare(name, packed, packed.offsets.len() - 1);
        }
    };
    let batch = || {
        table("Columns: hash_batch", &heads);
        for (name, packed) in &columns {
            let slices = packed.slices();
            compare(name, slices.as_slice(), slices.len());
        }
    };
    widehash_peers::run_sections(&[("column", &column), ("batch", &batch)]);
}
