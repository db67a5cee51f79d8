//! A reader that follows docs/spec/perfect.md, on public hash values alone.

use widehash::{Key, hash64, hash64_with_seed};

const C: u64 = 0xd6e8_feb8_6659_fd93;
const C_INVERSE: u64 = 0xcfee_444d_8b59_a89b;
const G: u64 = 0x9e37_79b9_7f4a_7c15;

/// The `bits`-bit number at `index` in the packed array that starts `bytes`.
pub fn packed(bytes: &[u8], bits: u64, index: u64) -> u64 {
    let bit = |at: u64| u64::from(bytes[(at / 8) as usize] >> (at % 8) & 1);
    (0..bits).map(|place| bit(index * bits + place) << place).sum()
}

fn after(bytes: &[u8], count: u64, bits: u64) -> &[u8] {
    &bytes[(count * bits).div_ceil(8) as usize..]
}

fn fold(word: u64) -> u64 {
    word ^ word >> 32
}

pub fn mix(z: u64) -> u64 {
    let z = (z ^ z >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ z >> 31
}

pub struct Reader {
    code_key: Key,
}

impl Reader {
    pub fn new() -> Self {
        let mut words: [u8; Key::ENTROPY_LEN] =
            *Key::default().to_bytes()[8..].first_chunk().unwrap();
        words.copy_within(8 * 144..8 * 145, 8 * 145);
        words[8 * 146..8 * 147].fill(0);
        Self { code_key: Key::from_entropy(&words) }
    }

    fn byte_code(&self, key: &[u8]) -> u64 {
        match key.len() {
            ..256 => fold(fold(self.code_key.hash64(key)).wrapping_mul(C_INVERSE)),
            _ => hash64(key),
        }
    }

    fn code(&self, bytes: &[u8], key: &[u8]) -> u64 {
        if (bytes[4], bytes[7], key.len()) == (2, 1, 8) {
            let product = u128::from(packed(key, 64, 0)) * u128::from(C);
            ((product >> 64) as u64 ^ product as u64).wrapping_mul(C)
        } else {
            self.byte_code(key)
        }
    }

    pub fn index(&self, bytes: &[u8], key: &[u8]) -> usize {
        let (version, kind, levels, code) = (bytes[4], bytes[5], bytes[6], self.code(bytes, key));
        let mut rest = &bytes[20 + if version == 2 { 15 * usize::from(levels) } else { 0 }..];
        let (mut total, mut found) = (0, None);
        for level in 0..usize::from(levels) {
            let mut record = &bytes[20 + 15 * level..];
            if version == 1 {
                (record, rest) = rest.split_at(15);
            }
            let [seed, buckets, slots] = [0, 1, 2].map(|field| packed(record, 32, field));
            let [varies, pilot_bits, slice_bits] = [12, 13, 14].map(|at| u64::from(record[at]));
            let h = match (level, version, seed, varies) {
                (0, ..) => code,
                (_, 1, 0, _) => fold(fold(code).wrapping_mul(C)),
                (_, 2, _, 0) => mix(code.wrapping_add(seed.wrapping_mul(G))),
                _ => hash64_with_seed(key, seed),
            };
            let bucket = ((u128::from(h) * u128::from(buckets)) >> 64) as u64;
            let (pilot, slice) = (packed(rest, pilot_bits, bucket), 1 << slice_bits);
            let ror = |x: u64| u64::from((x as u32).rotate_right(4 * pilot as u32));
            let slot = if version == 1 {
                bucket * varies + ror(h.wrapping_mul(2 * (pilot >> 8) + 1)) % slice + pilot % 256
            } else {
                let spacing = (slots.saturating_sub(slice / 2) << 32) / buckets;
                let scattered = h ^ h.wrapping_mul(pilot >> 8).wrapping_mul(C) >> 32;
                let phase = (ror(scattered) + (pilot << 24)) % (1 << 32);
                ((bucket * spacing) >> 32) + ((phase * slice) >> 32)
            };
            if pilot != 0 && slot < slots {
                found.get_or_insert(total + slot);
            }
            total += slots;
            rest = after(rest, buckets, pilot_bits);
        }

        let n = packed(&bytes[16..], 32, 0);
        let index = match found {
            Some(s) if kind == 1 && s >= n && version == 1 => {
                let steps = after(rest, (total - n).div_ceil(16), 32);
                packed(rest, 32, (s - n) / 16) + packed(steps, bytes[7].into(), s - n)
            }
            Some(s) if kind == 1 && s >= n => entry(rest, n, total - n, s - n),
            _ => found.unwrap_or(0),
        };
        index as usize
    }
}

fn entry(samples: &[u8], n: u64, m: u64, i: u64) -> u64 {
    let low_bits = u64::from((n / m).max(1).ilog2());
    let lows = after(samples, m.div_ceil(32), 32);
    let marks = after(lows, m, low_bits);
    assert_eq!(after(marks, m + (n >> low_bits) + 64, 1).len(), 8, "only the checksum follows");
    let from = packed(samples, 32, i / 32) + i / 32 * 32;
    let place = (from..).filter(|&place| packed(marks, 1, place) == 1).nth(i as usize % 32);
    (place.unwrap() - i) << low_bits | packed(lows, low_bits, i)
}
