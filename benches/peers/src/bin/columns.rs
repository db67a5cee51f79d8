//! Many strings at once beside the fastest loop. Arguments pick sections: `mixed`, `fixed`,
//! `windows`, `wide`.
//!
//! Every contender reads the same 100,000 rows, and stores a hash for each. Words and paths are
//! shuffled, and a width is known only at run time. widehash's time includes its check of the
//! offsets; the loops check neither offsets nor bounds. Each peer is inlined as far as its crate
//! allows. "rapidhash and XXH3" is the fastest of rapidhash v3, twox-hash and xxhash-rust, with default
//! flags. "Any peer" adds the same built for AVX2 and BMI2, rapidhash's nano, and the bare `fast`
//! hashers of foldhash and rapidhash. For 128 bits the peers are the two crates' XXH3-128. The last
//! column shows the scalar route, which CPUs without AVX2 take.

use std::cell::{LazyCell, RefCell};
use std::hash::{BuildHasher, Hasher};
use std::hint::black_box;

use rapidhash::v3::{DEFAULT_RAPID_SECRETS, rapidhash_v3_inline, rapidhash_v3_nano_inline};
use widehash::{Backend, ColumnError, Key};
use widehash_peers::inputs::{self, Packed};
use widehash_peers::race::{Race, Times};
use widehash_peers::report::{row, table, times};

const ROUNDS: usize = 31;
const ROWS: usize = 100_000;
const OWN_LOOP: &str = "own loop";
const LASTING: [&str; 3] = ["twox-hash", "xxhash-rust", "rapidhash v3"];
const OTHERS: [&str; 3] = ["foldhash", "rapidhash fast", "rapidhash nano"];

/// Rows in one of the layouts.
trait Rows: Copy {
    fn each<H>(self, out: &mut [H], hash: impl Fn(&[u8]) -> H);
}

impl Rows for &Packed {
    #[inline(always)]
    fn each<H>(self, out: &mut [H], hash: impl Fn(&[u8]) -> H) {
        let values = self.values.as_slice();
        for (out, ends) in out.iter_mut().zip(self.offsets.windows(2)) {
            // SAFETY: `Packed::new` made the offsets from the values.
            *out = hash(unsafe { values.get_unchecked(ends[0] as usize..ends[1] as usize) });
        }
    }
}

impl Rows for &[&[u8]] {
    #[inline(always)]
    fn each<H>(self, out: &mut [H], hash: impl Fn(&[u8]) -> H) {
        for (out, string) in out.iter_mut().zip(self) {
            *out = hash(string);
        }
    }
}

/// Records or windows.
#[derive(Clone, Copy)]
struct Strided<'a> {
    bytes: &'a [u8],
    width: usize,
    stride: usize,
}

impl Rows for Strided<'_> {
    #[inline(always)]
    fn each<H>(self, out: &mut [H], hash: impl Fn(&[u8]) -> H) {
        let Self { bytes, width, stride } = self;
        assert!((out.len() - 1) * stride + width <= bytes.len());
        for (row, out) in out.iter_mut().enumerate() {
            // SAFETY: the last row has room, as asserted.
            *out = hash(unsafe { bytes.get_unchecked(row * stride..).get_unchecked(..width) });
        }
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

/// Enters a loop over `$rows` twice: with default flags, and built for AVX2.
macro_rules! enter {
    ($race:ident, $rows:ident, $out:ident, $name:expr, |$input:ident| $hash:expr) => {
        $race.add($name, || {
            black_box($rows).each(
                &mut $out.borrow_mut(),
                #[inline(always)]
                |$input| $hash,
            );
            black_box($out).borrow()[0] as u64
        });
        $race.add(&format!("{}, AVX2", $name), || {
            with_avx2(
                #[inline(always)]
                || {
                    black_box($rows).each(
                        &mut $out.borrow_mut(),
                        #[inline(always)]
                        |$input| $hash,
                    )
                },
            );
            black_box($out).borrow()[0] as u64
        });
    };
}

type AtOnce<'a, H> = &'a dyn Fn(Backend, &Key, &mut [H]) -> Result<(), ColumnError>;

/// Enters the call on the active back end and on the portable one, and runs the race.
fn run_with<'a, H>(
    mut race: Race<'a>,
    key: &'a Key,
    out: &'a RefCell<Vec<H>>,
    at_once: AtOnce<'a, H>,
) -> Times {
    let portable = Backend::available().next().expect("the portable back end");
    for (name, backend) in [("active", Backend::active()), ("portable", portable)] {
        race.add(name, move || {
            at_once(backend, key, &mut black_box(out).borrow_mut()).expect("valid arguments");
            0
        });
    }
    race.run(ROUNDS)
}

fn compare64(name: &str, rows: impl Rows, count: usize, at_once: AtOnce<'_, u64>) {
    let (key, out) = (&Key::random(), &RefCell::new(vec![0; count]));
    let fold = foldhash::fast::FixedState::default();
    let rapid = rapidhash::fast::SeedableState::fixed();
    let mut race = Race::default();
    enter!(race, rows, out, OWN_LOOP, |input| key.hash64(input));
    enter!(race, rows, out, "foldhash", |input| write_once(&fold, input));
    enter!(race, rows, out, "rapidhash fast", |input| write_once(&rapid, input));
    enter!(race, rows, out, "rapidhash v3", |input| {
        rapidhash_v3_inline::<true, false, false>(input, &DEFAULT_RAPID_SECRETS)
    });
    enter!(race, rows, out, "rapidhash nano", |input| {
        rapidhash_v3_nano_inline::<true, false>(input, &DEFAULT_RAPID_SECRETS)
    });
    enter!(race, rows, out, "twox-hash", |input| twox_hash::XxHash3_64::oneshot(input));
    enter!(race, rows, out, "xxhash-rust", |input| xxhash_rust::xxh3::xxh3_64(input));
    report(name, count, &run_with(race, key, out, at_once), &LASTING, &OTHERS);
}

fn compare128(name: &str, rows: impl Rows, count: usize, at_once: AtOnce<'_, u128>) {
    let (key, out) = (&Key::random(), &RefCell::new(vec![0; count]));
    let mut race = Race::default();
    enter!(race, rows, out, OWN_LOOP, |input| key.hash128(input));
    enter!(race, rows, out, "twox-hash", |input| twox_hash::XxHash3_128::oneshot(input));
    enter!(race, rows, out, "xxhash-rust", |input| xxhash_rust::xxh3::xxh3_128(input));
    report(name, count, &run_with(race, key, out, at_once), &LASTING[..2], &[]);
}

fn report(name: &str, count: usize, result: &Times, lasting: &[&str], others: &[&str]) {
    let peers = [lasting, others].concat();
    let rebuilt: Vec<String> = peers.iter().map(|peer| format!("{peer}, AVX2")).collect();
    let all: Vec<&str> = peers.into_iter().chain(rebuilt.iter().map(String::as_str)).collect();
    row(&[
        name.to_owned(),
        format!("{:.2}", result.seconds("active") / count as f64 * 1e9),
        times(result.against_fastest("active", lasting).0),
        times(result.against_fastest("active", &all).0),
        times(result.ratio("active", OWN_LOOP)),
        times(result.ratio("portable", OWN_LOOP)),
    ]);
}

fn start_table(heading: &str, peers: &str) {
    let over_peers = format!("Over {peers}");
    table(
        &format!("{heading}, on {}", Backend::active()),
        &[
            "Rows",
            "ns a row",
            &over_peers,
            "Over any peer",
            "Over our loop",
            "Portable, over our loop",
        ],
    );
}

/// Random UUIDs as text, of 36 bytes each.
fn uuids() -> Packed {
    let bytes = inputs::random_bytes(16 * ROWS);
    Packed::new(bytes.as_chunks().0.iter().map(|&uuid| {
        let hex = format!("{:032x}", u128::from_le_bytes(uuid));
        [&hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..]].join("-")
    }))
}

fn mixed(columns: &[(&str, Packed)]) {
    start_table("Columns and batches", "rapidhash and XXH3");
    for (name, packed) in columns {
        let slices = packed.slices();
        compare64(&format!("`hash_column`, {name}"), packed, slices.len(), &|backend, key, out| {
            backend.hash_column(key, &packed.values, &packed.offsets, out)
        });
        compare64(
            &format!("`hash_batch`, {name}"),
            &slices[..],
            slices.len(),
            &|backend, key, out| backend.hash_batch(key, &slices, out),
        );
    }
}

fn wide(columns: &[(&str, Packed)]) {
    start_table("128 bits", "XXH3-128");
    for (name, packed) in columns {
        let slices = packed.slices();
        compare128(
            &format!("`hash128_column`, {name}"),
            packed,
            slices.len(),
            &|backend, key, out| backend.hash128_column(key, &packed.values, &packed.offsets, out),
        );
        compare128(
            &format!("`hash128_batch`, {name}"),
            &slices[..],
            slices.len(),
            &|backend, key, out| backend.hash128_batch(key, &slices, out),
        );
    }
}

fn fixed() {
    start_table("`hash_fixed`", "rapidhash and XXH3");
    for width in [4, 8, 12, 16, 20, 32, 36, 64, 128] {
        let bytes = &inputs::random_bytes(ROWS * width);
        let rows = Strided { bytes, width, stride: width };
        compare64(&format!("{width} B"), rows, ROWS, &|backend, key, out| {
            backend.hash_fixed(key, bytes, width, out)
        });
    }
}

fn windows() {
    start_table("`hash_windows`", "rapidhash and XXH3");
    for width in [5, 8, 16, 21, 31, 63] {
        let bytes = &inputs::random_bytes(ROWS + width - 1);
        let rows = Strided { bytes, width, stride: 1 };
        compare64(&format!("{width} B"), rows, ROWS, &|backend, key, out| {
            backend.hash_windows(key, bytes, width, out)
        });
    }
}

fn main() {
    let columns = LazyCell::new(|| {
        [
            ("words", Packed::new(&inputs::words()[..ROWS])),
            ("paths", Packed::new(inputs::paths())),
            ("UUIDs of 36 B", uuids()),
        ]
    });
    widehash_peers::run_sections(&[
        ("fixed", &fixed),
        ("windows", &windows),
        ("mixed", &|| mixed(&*columns)),
        ("wide", &|| wide(&*columns)),
    ]);
}
