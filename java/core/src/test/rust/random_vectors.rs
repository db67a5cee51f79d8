//! Prints seeded random vectors for the Java tests, in the form of `cell-vectors.txt`. With the
//! argument `fingerprints`, they are in that of `fingerprint-vectors.txt`.

use std::fmt::Write;
use std::num::NonZeroU32;

use widehash::Key;
use widehash::binding::{Encoder, Leaf};

struct Random(u64);

impl Random {
    fn word(&mut self) -> u64 {
        self.0 += 1;
        widehash::hash64(&self.0.to_le_bytes())
    }

    fn below(&mut self, limit: u64) -> u64 {
        self.word() % limit
    }

    /// Of up to so many bits, and often of far fewer.
    fn signed(&mut self, bits: u64) -> i128 {
        let wide = i128::from(self.word()) << 64 | i128::from(self.word());
        wide >> (127 - self.below(bits))
    }
}

/// Makes one value, as tokens and into an encoder.
struct Maker<'a, 'k> {
    random: &'a mut Random,
    tokens: &'a mut String,
    encoder: Encoder<'k>,
}

impl Maker<'_, '_> {
    fn value(&mut self, depth: u32) {
        match self.random.below(8) {
            0 if depth < 3 => {
                self.tokens.push_str(" [");
                self.encoder.open_list();
                (0..self.random.below(5)).for_each(|_| self.value(depth + 1));
                self.encoder.close();
                self.tokens.push_str(" ]");
            }
            1 if depth < 3 => {
                self.tokens.push_str(" {");
                let map = self.encoder.open_map();
                for _ in 0..self.random.below(5) {
                    self.encoder.start_entry();
                    self.value(depth + 1);
                    self.value(depth + 1);
                }
                self.encoder.close_sorted(map);
                self.tokens.push_str(" }");
            }
            _ => with_leaf(self.random, self.tokens, |leaf| self.encoder.leaf(leaf)),
        }
    }
}

fn with_leaf<T>(random: &mut Random, tokens: &mut String, take: impl FnOnce(Leaf<'_>) -> T) -> T {
    let bytes: Vec<u8>;
    let (token, leaf) = match random.below(8) {
        0 | 1 => {
            let longest = if random.below(40) == 0 { 40_000 } else { 20 << random.below(5) };
            bytes = (0..random.below(longest)).map(|_| random.word() as u8).collect();
            let mut token = String::from("x");
            bytes.iter().for_each(|byte| write!(token, "{byte:02x}").unwrap());
            (token, Leaf::string(&bytes))
        }
        2 | 3 => {
            // Powers of 2, 5 and 10 reach the edges of the classes.
            let base: i128 = [2, 5, 10][random.below(3) as usize];
            let digits = random.signed(66) * base.pow(random.below(19) as u32);
            let scale = random.below(30) as i8 - 4;
            (format!("decimal:{digits}:{scale}"), Leaf::decimal(digits, scale))
        }
        4 | 5 => {
            let value = random.signed(64) as f64 * 2f64.powi(random.below(48) as i32 - 28);
            (format!("f64:{:016x}", value.to_bits()), Leaf::float(value))
        }
        6 => {
            let nanoseconds = random.signed(84);
            (format!("instant:{nanoseconds}:ns"), Leaf::instant(nanoseconds))
        }
        _ => ("null".to_owned(), Leaf::null()),
    };
    write!(tokens, " {token}").unwrap();
    take(leaf)
}

fn row(key: &Key, random: &mut Random) -> String {
    let mut tokens = String::new();
    let most_cells = 1 << random.below(7);
    let hashes: Vec<u64> = (0..=random.below(most_cells))
        .map(|_| with_leaf(random, &mut tokens, |leaf| leaf.cell_hash(key)))
        .collect();
    let hash = match hashes[..] {
        [only] => only,
        _ => {
            let bytes: Vec<u8> = hashes.iter().flat_map(|hash| hash.to_le_bytes()).collect();
            (key.hash128(&bytes) >> 64) as u64
        }
    };
    let count =
        NonZeroU32::new(random.word() as u32 >> random.below(32)).unwrap_or(NonZeroU32::MIN);
    format!("{count} {hash:016x} {}{tokens}", key.bucket_of(hash, count))
}

fn fingerprint(key: &Key, random: &mut Random) -> String {
    let mut tokens = String::new();
    let mut maker = Maker { random, tokens: &mut tokens, encoder: Encoder::for_fingerprint(key) };
    maker.value(0);
    let fingerprint = maker.encoder.fingerprint();
    format!("value {fingerprint:032x}{tokens}")
}

fn main() {
    let of_fingerprints = std::env::args().nth(1).is_some_and(|kind| kind == "fingerprints");
    let vector = if of_fingerprints { fingerprint } else { row };
    let mut random = Random(0);
    for _ in 0..3000 {
        let seed = random.word();
        println!("{seed} {}", vector(&Key::from_seed(seed), &mut random));
    }
}
