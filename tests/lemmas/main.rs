//! The proofs' lemmas at small word sizes, over every key. Each bound is also shown to break
//! without the part that it rests on.

mod map;
mod strings;

/// The numbers below 2^bits.
fn all(bits: u32) -> std::ops::Range<u64> {
    0..1 << bits
}

fn wrap(value: u64, bits: u32) -> u64 {
    value & ((1 << bits) - 1)
}

/// Word `index` of a number made of `w`-bit words.
fn word(words: u64, index: u32, w: u32) -> u64 {
    wrap(words >> (index * w), w)
}

/// A keyed function of `input_bits` bits to `output_bits` bits.
struct Family<F> {
    key_bits: u32,
    input_bits: u32,
    output_bits: u32,
    hash: F,
}

impl<F: Fn(u64, u64) -> u64> Family<F> {
    /// For each pair of different inputs, how many keys give each difference of the outputs.
    fn for_each_pair(&self, mut visit: impl FnMut(u64, u64, &[u64])) {
        let outputs: Vec<Vec<u64>> = all(self.input_bits)
            .map(|input| all(self.key_bits).map(|key| (self.hash)(key, input)).collect())
            .collect();
        for x in all(self.input_bits) {
            for y in 0..x {
                let mut counts = vec![0; 1 << self.output_bits];
                for (a, b) in outputs[x as usize].iter().zip(&outputs[y as usize]) {
                    counts[wrap(a.wrapping_sub(*b), self.output_bits) as usize] += 1;
                }
                visit(x, y, &counts);
            }
        }
    }

    /// The highest chance that two different inputs give a chosen difference, in units of 2^-w.
    fn worst_chance(&self, w: u32) -> f64 {
        let mut worst = 0;
        self.for_each_pair(|_, _, counts| worst = worst.max(*counts.iter().max().unwrap()));
        (worst << w) as f64 / (1u64 << self.key_bits) as f64
    }
}

fn nh(key: u64, pair: u64, w: u32) -> u64 {
    let factor = |index| wrap(word(pair, index, w) + word(key, index, w), w);
    factor(0) * factor(1)
}

fn pair_family(w: u32, with_low_product: bool) -> Family<impl Fn(u64, u64) -> u64> {
    let hash = move |key: u64, pair| {
        let low = if with_low_product { nh(key >> (2 * w), pair, w) } else { 0 };
        wrap((nh(key, pair, w) >> w) + low, w)
    };
    let key_bits = if with_low_product { 4 * w } else { 2 * w };
    Family { key_bits, input_bits: 2 * w, output_bits: w, hash }
}
