//! The saved form of a perfect hash function: what docs/guide/perfect.md says, and what is refused.

#![cfg(all(feature = "perfect", feature = "alloc"))]

mod common;

use widehash::perfect::{MinimalPerfect, Perfect};
use widehash::{Key, LoadError, hash64, hash64_with_seed};

/// Of many lengths, on both sides of each length at which the hash changes.
fn keys(count: usize) -> Vec<String> {
    (0..count)
        .map(|i| format!("{}{i}", "-".repeat(if i % 4 == 0 { i % 300 } else { i % 7 })))
        .collect()
}

/// The `bits`-bit number at `index` in the packed array that starts `bytes`.
fn packed(bytes: &[u8], bits: usize, index: usize) -> usize {
    let bit = |at: usize| usize::from(bytes[at / 8] >> (at % 8) & 1);
    (0..bits).map(|place| bit(index * bits + place) << place).sum()
}

/// A reader that follows the docs, on public hash values alone.
struct Reader {
    code_key: Key,
}

impl Reader {
    const C: u64 = 0xd6e8_feb8_6659_fd93;
    const C_INVERSE: u64 = 0xcfee_444d_8b59_a89b;

    fn new() -> Self {
        let mut words: [u8; Key::ENTROPY_LEN] =
            *Key::default().to_bytes()[8..].first_chunk().unwrap();
        words.copy_within(8 * 144..8 * 145, 8 * 145);
        words[8 * 146..8 * 147].fill(0);
        Self { code_key: Key::from_entropy(&words) }
    }

    fn hash(&self, key: &[u8], level: u8, seed: u64) -> u64 {
        let fold = |word: u64| word ^ word >> 32;
        let code = match key.len() {
            ..256 => fold(fold(self.code_key.hash64(key)).wrapping_mul(Self::C_INVERSE)),
            _ => hash64(key),
        };
        match (level, seed) {
            (0, _) => code,
            (_, 0) => fold(fold(code).wrapping_mul(Self::C)),
            _ => hash64_with_seed(key, seed),
        }
    }

    fn index(&self, bytes: &[u8], key: &[u8]) -> usize {
        let (kind, levels, step_bits) = (bytes[5], bytes[6], usize::from(bytes[7]));
        let (mut rest, mut total_slots, mut found) = (&bytes[20..], 0, None);
        for level in 0..levels {
            let [seed, buckets, slots] = [0, 1, 2].map(|field| packed(rest, 32, field));
            let [spacing, pilot_bits, slice_bits] = [12, 13, 14].map(|at| usize::from(rest[at]));
            let hash = self.hash(key, level, seed as u64);
            let bucket = ((u128::from(hash) * buckets as u128) >> 64) as usize;
            let pilot = packed(&rest[15..], pilot_bits, bucket);
            let scattered = (hash as u32).wrapping_mul(2 * (pilot as u32 / 256) + 1);
            let offset =
                scattered.rotate_right(4 * (pilot as u32 % 8)) as usize % (1 << slice_bits);
            let slot = bucket * spacing + offset + pilot % 256;
            if pilot != 0 && slot < slots {
                found.get_or_insert(total_slots + slot);
            }
            total_slots += slots;
            rest = &rest[15 + (buckets * pilot_bits).div_ceil(8)..];
        }
        let n = packed(&bytes[16..], 32, 0);
        match found {
            Some(slot) if kind == 1 && slot >= n => {
                let steps = &rest[4 * (total_slots - n).div_ceil(16)..];
                packed(rest, 32, (slot - n) / 16) + packed(steps, step_bits, slot - n)
            }
            _ => found.unwrap_or(0),
        }
    }
}

#[test]
fn the_documented_reader_gives_the_same_indices() {
    let (reader, all) = (Reader::new(), keys(4000));
    for count in [0, 1, 40, 3000] {
        let minimal = MinimalPerfect::build(&all[..count]).unwrap();
        let compact = MinimalPerfect::build_compact(&all[..count]).unwrap();
        let roomy = Perfect::build(&all[..count]).unwrap();
        for key in all.iter().map(String::as_bytes) {
            assert_eq!(reader.index(minimal.as_bytes(), key), minimal.index(key));
            assert_eq!(reader.index(compact.as_bytes(), key), compact.index(key));
            assert_eq!(reader.index(roomy.as_bytes(), key), roomy.index(key));
        }
    }
}

#[test]
fn a_loaded_function_borrows_its_bytes_at_any_alignment() {
    let built = MinimalPerfect::build(&keys(100)).unwrap();
    for padding in 0..8 {
        let padded = [&vec![0; padding], built.as_bytes()].concat();
        let loaded = MinimalPerfect::from_bytes(&padded[padding..]).unwrap();
        assert!(std::ptr::eq(loaded.as_bytes(), &padded[padding..]));
        let owned = loaded.into_owned();
        drop(padded);
        assert_eq!((owned.index(b"0"), &owned), (built.index(b"0"), &built));
    }
}

#[test]
fn every_truncation_and_flipped_bit_is_refused() {
    let mut bytes = MinimalPerfect::build(&keys(1200)).unwrap().to_bytes();
    for len in 0..bytes.len() {
        assert!(MinimalPerfect::from_bytes(&bytes[..len]).is_err(), "cut to {len}");
    }
    for bit in 0..8 * bytes.len() {
        bytes[bit / 8] ^= 1 << (bit % 8);
        assert!(MinimalPerfect::from_bytes(&bytes).is_err(), "bit {bit}");
        bytes[bit / 8] ^= 1 << (bit % 8);
    }
}

#[test]
fn errors_name_the_cause() {
    let bytes = MinimalPerfect::build(&keys(10)).unwrap().to_bytes();
    let error = |bytes: &[u8]| MinimalPerfect::from_bytes(bytes).unwrap_err();
    let edited = |at: usize, value| [&bytes[..at], &[value], &bytes[at + 1..]].concat();
    let expected = bytes.len();

    assert_eq!(error(&Key::default().to_bytes()), LoadError::Unrecognised);
    assert_eq!(error(&edited(4, 2)), LoadError::UnknownVersion { version: 2 });
    assert_eq!(error(&edited(16, 11)), LoadError::Damaged);
    assert_eq!(error(&bytes[..30]), LoadError::WrongLength { expected, found: 30 });
    let longer = [&bytes[..], b"\n"].concat();
    assert_eq!(error(&longer), LoadError::WrongLength { expected, found: expected + 1 });
    assert_eq!(
        Perfect::from_bytes(&bytes).unwrap_err().to_string(),
        "expected a saved non-minimal perfect hash function, \
         but found a saved minimal perfect hash function",
    );
}

/// Anyone can put the checksum right, so the loader must not lean on it.
#[cfg(unix)]
#[test]
fn forged_bytes_are_refused_or_answer_in_range() {
    let (keys, mut fenced) = (keys(1200), common::fenced::Fenced::new(4096));
    let queries = &keys[..100];
    let (mut loaded, mut refused) = (0, 0);
    let mut try_forgery = |covered: &[u8]| {
        let mut bytes = covered.to_vec();
        bytes[8..16].copy_from_slice(&(covered.len() as u64 + 8).to_le_bytes());
        bytes.extend(hash64(&bytes).to_le_bytes());
        let (bytes, mut indices) = (fenced.before_fence(&bytes), [0; 100]);
        let range = if let Ok(function) = MinimalPerfect::from_bytes(bytes) {
            function.index_batch(queries, &mut indices);
            function.len()
        } else if let Ok(function) = Perfect::from_bytes(bytes) {
            function.index_batch(queries, &mut indices);
            function.range()
        } else {
            return refused += 1;
        };
        assert!(range <= 64 * bytes.len());
        assert!(indices.iter().all(|&index| index < range.max(1)));
        loaded += 1;
    };

    for count in [0, 30, 1200] {
        let minimal = MinimalPerfect::build(&keys[..count]).unwrap().to_bytes();
        for mut covered in [minimal, Perfect::build(&keys[..count]).unwrap().to_bytes()] {
            covered.truncate(covered.len() - 8);
            for at in 16..covered.len() {
                try_forgery(&covered[..at]);
            }
            for at in 0..covered.len() {
                let original = covered[at];
                for value in [0, 1, 0xff, original.wrapping_add(1), original.wrapping_sub(1)] {
                    covered[at] = value;
                    try_forgery(&covered);
                }
                covered[at] = original;
            }
        }
    }
    assert!(loaded > 1000 && refused > 1000, "{loaded} loaded and {refused} were refused");
}
