//! The other families. Arguments pick sections: `int`, `slice`, `crc`, `secure`.
//!
//! Every row is a loop over independent inputs, so it gives throughput and not latency. "std" is
//! std's `RandomState`. Parameters are hidden from the compiler.
//! The plain loop beside `hash_slice` is what a caller would write with `hash`.

use std::cell::RefCell;
use std::hash::{BuildHasher, Hash, RandomState};
use std::hint::black_box;

use crc_fast::CrcAlgorithm::{Crc32Iscsi, Crc32IsoHdlc, Crc64Xz};
use widehash::int::{Linear, Multiplicative, MultiplyShift, Universal};
use widehash::secure::{DigestState, SecureState};
use widehash::{Backend, crc};
use widehash_peers::inputs::{self, Packed};
use widehash_peers::race::Race;
use widehash_peers::report::{row, size, table, times};

const ROUNDS: usize = 41;

fn sum_over<T>(items: &[T], hash: impl Fn(&T) -> u64) -> impl FnMut() -> u64 {
    move || black_box(items).iter().fold(0, |sum, item| sum ^ hash(item))
}

fn nanoseconds(seconds: f64, count: usize) -> String {
    format!("{:.2}", seconds / count as f64 * 1e9)
}

fn integers() {
    table("Integer families", &["Family", "ns a key"]);
    let keys: Vec<u64> = inputs::random_numbers(1).take(1024).collect();
    let modulus = black_box(u64::MAX - 58);
    let linear = Linear::random(modulus).unwrap();
    let method = Multiplicative::random(modulus, black_box(1000)).unwrap();
    let shift = MultiplyShift::random(64, black_box(10)).unwrap();
    let universal = Universal::random(black_box(1000)).unwrap();

    let mut race = Race::default();
    race.add("Linear", sum_over(&keys, move |&key| linear.hash(key)));
    race.add("Multiplicative", sum_over(&keys, move |&key| method.hash(key)));
    race.add("MultiplyShift", sum_over(&keys, move |&key| shift.hash(key)));
    race.add("Universal", sum_over(&keys, move |&key| universal.hash(key)));
    let result = race.run(ROUNDS);
    for name in ["Linear", "Multiplicative", "MultiplyShift", "Universal"] {
        row(&[name, &nanoseconds(result.seconds(name), keys.len())]);
    }
}

fn in_slices(
    keys: &[u64],
    out: &RefCell<Vec<u64>>,
    len: usize,
    work: impl Fn(&[u64], &mut [u64]),
) -> impl FnMut() -> u64 {
    move || {
        let mut out = out.borrow_mut();
        for (keys, out) in black_box(keys).chunks(len).zip(black_box(&mut out).chunks_mut(len)) {
            work(keys, out);
        }
        out[0]
    }
}

fn slices() {
    table("Multiply-shift of a slice", &["Back end", "Keys", "ns a key", "Over the plain loop"]);
    let shift = black_box(MultiplyShift::random(64, 20).unwrap());
    for len in [16, 1000, 1 << 22] {
        // Short slices are cut from 8 KB of keys. Both write to one buffer, since alignment matters.
        let count = 1000usize.next_multiple_of(len);
        let keys: &[u64] = &Vec::from_iter(inputs::random_numbers(1).take(count));
        let out = &RefCell::new(vec![0; count]);
        let mut race = Race::default();
        race.add(
            "slice",
            in_slices(keys, out, len, |keys, out| shift.hash_slice(keys, out).unwrap()),
        );
        race.add(
            "loop",
            in_slices(keys, out, len, |keys, out| {
                out.iter_mut().zip(keys).for_each(|(hash, &key)| *hash = shift.hash(key));
            }),
        );
        let result = race.run(ROUNDS);
        let each = nanoseconds(result.seconds("slice"), count);
        let ratio = times(result.ratio("slice", "loop"));
        row(&[Backend::active().name(), &len.to_string(), &each, &ratio]);
    }
}

fn crcs() {
    table("CRCs", &["CRC", "Length", "GB/s", "Over crc-fast", "Over hash64"]);
    let buffer = inputs::random_bytes(64 << 10);
    macro_rules! compare {
        ($name:ident, $algorithm:ident) => {
            for len in [64, 64 << 10] {
                let parts: Vec<&[u8]> = buffer.chunks(len).collect();
                let mut race = Race::default();
                race.add("ours", sum_over(&parts, |part| crc::$name(part).into()));
                race.add("peer", sum_over(&parts, |part| crc_fast::checksum($algorithm, part)));
                race.add("hash64", sum_over(&parts, |part| widehash::hash64(part)));
                let result = race.run(ROUNDS);
                let speed = format!("{:.0}", buffer.len() as f64 / result.seconds("ours") / 1e9);
                let [peer, core] = ["peer", "hash64"].map(|peer| times(result.ratio("ours", peer)));
                row(&[stringify!($name), &size(len), &speed, &peer, &core]);
            }
        };
    }
    compare!(crc32, Crc32IsoHdlc);
    compare!(crc32c, Crc32Iscsi);
    compare!(crc64, Crc64Xz);
}

fn compare_secure<K: Hash>(name: &str, keys: &[K]) {
    fn under<S: BuildHasher + Default, K: Hash>(keys: &[K]) -> impl FnMut() -> u64 {
        let state = S::default();
        sum_over(keys, move |key| state.hash_one(key))
    }
    let mut race = Race::default();
    race.add("std", under::<RandomState, K>(keys));
    race.add("secure", under::<SecureState, K>(keys));
    race.add("sha1", under::<DigestState<sha1::Sha1>, K>(keys));
    race.add("sha256", under::<DigestState<sha2::Sha256>, K>(keys));
    let result = race.run(ROUNDS);
    let mut cells = vec![name.to_owned(), nanoseconds(result.seconds("secure"), keys.len())];
    cells.extend(["secure", "sha1", "sha256"].map(|ours| times(result.ratio(ours, "std"))));
    row(&cells);
}

fn secure() {
    table(
        "Hashers for chosen keys",
        &[
            "Keys",
            "SecureState, ns each",
            "SecureState over std",
            "SHA-1 state over std",
            "SHA-256 state over std",
        ],
    );
    let words = inputs::words();
    for (name, strings) in [("words", &words), ("paths", &inputs::paths())] {
        let packed = Packed::new(strings.iter().take(50_000));
        let strings = packed.slices().into_iter().map(|bytes| str::from_utf8(bytes).unwrap());
        compare_secure(name, &Vec::from_iter(strings));
    }
    compare_secure("u64", &Vec::from_iter(inputs::random_numbers(1).take(1024)));
    let text: String = words.into_iter().filter(|word| word.is_ascii()).collect();
    for len in [256, 4 << 10] {
        compare_secure(
            &size(len),
            &Vec::from_iter((0..4).map(|i| &text[i * len..][..len])).repeat(16),
        );
    }
}

fn main() {
    let sections: [(&str, &dyn Fn()); 4] =
        [("int", &integers), ("slice", &slices), ("crc", &crcs), ("secure", &secure)];
    widehash_peers::run_sections(&sections);
}
