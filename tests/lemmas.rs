//! The lemmas of docs/proof.md and docs/proof-map.md at small word sizes, over every key and every
//! pair of inputs. Each bound is also shown to break without the part that it rests on.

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

fn nh_family(w: u32, output_bits: u32) -> Family<impl Fn(u64, u64) -> u64> {
    let hash = move |key, pair| nh(key, pair, w);
    Family { key_bits: 2 * w, input_bits: 2 * w, output_bits, hash }
}

#[test]
fn lemma_1_nh() {
    for w in 2..=4 {
        assert_eq!(nh_family(w, 2 * w).worst_chance(w), 1.0, "w = {w}");
    }
}

#[test]
fn lemma_2_a_lone_product_takes_no_value_often() {
    for w in 2..=6 {
        let mut counts = vec![0; 1 << (2 * w)];
        all(2 * w).for_each(|key| counts[nh(key, 0, w) as usize] += 1);
        assert_eq!(counts.into_iter().max(), Some((2 << w) - 1), "w = {w}");
    }
}

/// The highest chance that two blocks have equal sums, in units of 2^-2w. `weights[i]` is what
/// (S1, S2) gains from row i's NH, and a row is one pair of `w`-bit words.
///
/// Rows have independent keys, so the distribution of the sums' difference is the convolution of
/// the rows'. `differing_rows` lists the sets of rows that may differ.
fn worst_block_chance(w: u32, weights: &[[u64; 2]], differing_rows: &[Vec<usize>]) -> f64 {
    let mut distributions = std::collections::BTreeSet::new();
    nh_family(w, 2 * w).for_each_pair(|_, _, counts| {
        let negated = all(2 * w).map(|d| counts[wrap(d.wrapping_neg(), 2 * w) as usize]).collect();
        distributions.extend([counts.to_vec(), negated]);
    });

    let mut worst: f64 = 0.0;
    for rows in differing_rows {
        // One joint distribution over (S1, S2) for each choice of what the rows so far hold.
        let mut joints = vec![vec![0u64; 1 << (4 * w)]];
        joints[0][0] = 1;
        for &row in rows {
            let choices =
                joints.iter().flat_map(|joint| distributions.iter().map(move |d| (joint, d)));
            joints = choices
                .map(|(joint, row_counts)| convolve(joint, row_counts, weights[row], 2 * w))
                .collect();
        }
        let keys = (1u64 << (2 * w * rows.len() as u32)) as f64;
        let collisions = joints.iter().map(|joint| joint[0]).max().unwrap();
        worst = worst.max((collisions << (2 * w)) as f64 / keys);
    }
    worst
}

fn convolve(joint: &[u64], row_counts: &[u64], weights: [u64; 2], bits: u32) -> Vec<u64> {
    let mut result = vec![0; joint.len()];
    for (sums, &count) in (0..).zip(joint).filter(|(_, count)| **count > 0) {
        for (difference, &row_count) in (0..).zip(row_counts) {
            let sum = |index: u32| {
                wrap(word(sums, index, bits) + weights[index as usize] * difference, bits)
            };
            result[(sum(1) << bits | sum(0)) as usize] += count * row_count;
        }
    }
    result
}

/// The eight data rows, then the parity row.
const WEIGHTS: [[u64; 2]; 9] =
    [[1, 8], [1, 7], [1, 6], [1, 5], [1, 4], [1, 3], [1, 2], [1, 1], [0, 1]];

fn any_two_of(rows: usize) -> Vec<Vec<usize>> {
    (0..rows).flat_map(|i| (0..i).map(move |j| vec![j, i])).collect()
}

#[test]
fn lemma_3_blocks() {
    let mut differing_rows = any_two_of(9);
    differing_rows.extend([vec![0, 4, 8], vec![0, 2, 4]]);
    let worst = worst_block_chance(2, &WEIGHTS, &differing_rows);
    assert!(worst <= 4.0, "{worst}");
    // The worst pair of rows, at a size where the bound is far from certainty.
    let worst = worst_block_chance(3, &WEIGHTS, &[vec![0, 4]]);
    assert!(worst <= 4.0, "{worst}");
}

/// Without the parity row, two blocks can differ in one row alone.
#[test]
fn lemma_3_fails_without_the_parity_row() {
    let worst = worst_block_chance(3, &WEIGHTS[..8], &[vec![0]]);
    assert!(worst > 4.0, "{worst}");
}

#[test]
fn lemma_3_every_determinant_has_at_most_two_factors_of_two() {
    let twos = any_two_of(9).into_iter().map(|rows| {
        let ([a, b], [c, d]) = (WEIGHTS[rows[0]], WEIGHTS[rows[1]]);
        (a * d).abs_diff(b * c).trailing_zeros()
    });
    assert_eq!(twos.max(), Some(2));
}

#[test]
fn lemma_4_the_mask_costs_a_factor_of_four() {
    for w in 3..=4 {
        let worst = nh_family(w, 2 * w - 2).worst_chance(w);
        assert!(worst > 1.0 && worst <= 4.0, "w = {w}: {worst}");
    }
}

/// Two chunks, with 2^5 − 1 for the prime, 4-bit coefficients and point, and a sum mod 2^6.
#[test]
fn lemma_5_the_polynomial() {
    let worst_roots = |coefficient_bits| {
        let hash = move |point, chunks| {
            let step = |p, index| (p + word(chunks, index, coefficient_bits)) * point % 31;
            (0..2).fold(0, step)
        };
        Family { key_bits: 4, input_bits: 2 * coefficient_bits, output_bits: 6, hash }
            .worst_chance(4)
    };
    assert_eq!(worst_roots(4), 2.0);
    // Unmasked, two different chunk sums can be equal in the field.
    assert_eq!(worst_roots(5), 16.0);
}

fn pair_family(w: u32, with_low_product: bool) -> Family<impl Fn(u64, u64) -> u64> {
    let hash = move |key: u64, pair| {
        let low = if with_low_product { nh(key >> (2 * w), pair, w) } else { 0 };
        wrap((nh(key, pair, w) >> w) + low, w)
    };
    let key_bits = if with_low_product { 4 * w } else { 2 * w };
    Family { key_bits, input_bits: 2 * w, output_bits: w, hash }
}

#[test]
fn lemma_6_pair() {
    let worst = pair_family(3, true).worst_chance(3);
    assert!(worst <= 4.0, "{worst}");

    // Larger words, one input against all: Pair's chances depend only on the inputs' difference.
    for w in 4..=5 {
        let Family { key_bits, hash, .. } = pair_family(w, true);
        let against_zero: Vec<u64> = all(key_bits).map(|key| hash(key, 0)).collect();
        // Past 4 bits, only differences with many factors of two, where the bound is tightest.
        let step = 1 << (3 * (w - 4));
        let differences =
            all(2 * w).filter(|&d| d > 0 && (word(d, 0, w) | word(d, 1, w)).is_multiple_of(step));
        for difference in differences {
            let mut counts = vec![0u64; 1 << w];
            for (key, base) in (0..).zip(&against_zero) {
                counts[wrap(hash(key, difference).wrapping_sub(*base), w) as usize] += 1;
            }
            let worst = counts.into_iter().max().unwrap();
            assert!(worst << w <= 4 << key_bits, "w = {w}, difference {difference}");
        }
    }
}

/// The low product is what supplies Pair's linear terms.
#[test]
fn lemma_6_fails_without_the_linear_terms() {
    let worst = pair_family(4, false).worst_chance(4);
    assert!(worst > 4.0, "{worst}");
}

/// Lengths with different offset keys: the second input's high word is shifted by a uniform word.
#[test]
fn lemma_8_different_offsets() {
    let w = 3;
    let Family { key_bits, hash, .. } = pair_family(w, true);
    for total in all(2 * w) {
        let shifted = |offset: u64| wrap(total + (offset << w), 2 * w);
        let keys = all(key_bits).flat_map(|key| all(w).map(move |offset| (key, offset)));
        let collisions = keys.filter(|&(key, offset)| hash(key, 0) == hash(key, shifted(offset)));
        assert!(collisions.count() <= 5 << key_bits, "total {total}");
    }
}

/// Words of `2w` bits, as two halves. Every pair of values of u is equally common.
#[test]
fn lemma_9_buckets() {
    let w = 2;
    let u = |key: u64, g: u64, with_c: bool| {
        let [a, b, c] = [0, 1, 2].map(|index| word(key, index, 2 * w));
        word((word(g, 0, w) + a) * (word(g, 1, w) + b) + c * u64::from(with_c), 1, w)
    };
    let is_uniform = |with_c| {
        all(2 * w).flat_map(|x| (0..x).map(move |y| (x, y))).all(|(x, y)| {
            let mut counts = vec![0; 1 << (2 * w)];
            for key in all(6 * w) {
                counts[(u(key, x, with_c) << w | u(key, y, with_c)) as usize] += 1;
            }
            counts.iter().all(|&count| count == counts[0])
        })
    };
    assert!(is_uniform(true));
    assert!(!is_uniform(false));

    for count in 1..1 << w {
        let hash = |key, g| (u(key, g, true) * count) >> w;
        let family = Family { key_bits: 6 * w, input_bits: 2 * w, output_bits: w, hash };
        family.for_each_pair(|_, _, counts| {
            let chance = counts[0] as f64 / f64::from(1 << (6 * w));
            assert!(chance <= 1.0 / count as f64 + 1.0 / f64::from(1 << w), "{count} buckets");
        });
    }
}

/// Items are a tag, of two, and a total. A group is two items, and the prime is 2^5 − 1.
#[test]
fn lemma_11_sequences() {
    const W: u32 = 3;
    type Items<'a> = &'a [(u32, u64)];
    // The key: two position keys, a tag key, the count key and a point of 4 bits. The other tag's
    // key is left at zero, which the position keys hide.
    let total = |key: u64, items: Items<'_>| {
        let (&(_, last), earlier) = items.split_last().unwrap();
        let (mut polynomial, mut group) = (0, 0);
        for (&(tag, total), position) in earlier.iter().zip([0, 1].into_iter().cycle()) {
            let tagged = total + ((u64::from(tag) * word(key, 4, W)) << W);
            group += nh(key >> (2 * W * position), tagged, W);
            if position == 1 {
                (polynomial, group) = ((polynomial + wrap(group, 4)) * (key >> (6 * W)) % 31, 0);
            }
        }
        let count = if earlier.len() >= 2 { earlier.len() as u64 } else { 0 };
        wrap(group + last + polynomial + count * word(key, 5, W), 2 * W)
    };
    // In units of 2^-w, with one word of the key perhaps left at zero.
    let chance = |x: Items<'_>, y: Items<'_>, without: Option<u32>| {
        let mask = without.map_or(!0, |index| !(7 << (index * W)));
        let keys = all(6 * W + 4).map(|key| key & mask);
        keys.filter(|&key| total(key, x) == total(key, y)).count() as f64
            / f64::from(1 << (5 * W + 4))
    };
    let (zero, one, tagged) = ((0, 0), (0, 1), (1, 0));
    let cases: [(&str, Items<'_>, Items<'_>, f64); 7] = [
        ("a longer partial group", &[zero, zero], &[zero], 2.0),
        ("a full group against none", &[zero, zero, zero], &[zero], 1.0),
        ("counts past a group", &[zero, zero, zero, zero], &[zero, zero, zero], 1.0),
        ("the last item", &[zero, zero, zero], &[zero, zero, one], 0.0),
        ("a tag in a partial group", &[tagged, zero], &[zero, zero], 1.0 + 1.0),
        ("a partial group, and the last item", &[one, zero], &[zero, one], 1.0),
        // The mask, and one root among 16 points.
        ("the order in a full group", &[one, zero, zero], &[zero, one, zero], 4.0 + 0.5),
    ];
    for (name, x, y, bound) in cases {
        assert!(chance(x, y, None) <= bound, "{name}: {}", chance(x, y, None));
    }
    assert!(chance(cases[2].1, cases[2].2, Some(5)) > 1.0, "without the count key");
    assert_eq!(chance(cases[4].1, cases[4].2, Some(4)), 8.0, "without the tag key");
}

/// The close of a lone word, whose key is s0, s1 and k.
fn lone_word(key: u64, x: u64, w: u32, with_high_product: bool) -> u64 {
    let high = if with_high_product { (x * word(key, 0, w)) >> w } else { 0 };
    wrap(high + (x + word(key, 2, w)) * (word(key, 1, w) | 1), w)
}

#[test]
fn lemma_12_a_lone_word() {
    let worst = |w, with_high_product| {
        let hash = move |key, x| lone_word(key, x, w, with_high_product);
        Family { key_bits: 2 * w, input_bits: w, output_bits: w, hash }.worst_chance(w)
    };
    for w in 3..=6 {
        assert!(worst(w, true) <= 4.0, "w = {w}");
        assert!(worst(w, false) > 4.0, "w = {w}");
    }
}

fn scramble(close: u64, w: u32) -> u64 {
    let square = wrap(close * (2 * close + 1), w);
    wrap(square << (w / 2) | square >> (w - w / 2), w)
}

#[test]
fn lemma_13_the_last_step_is_a_bijection() {
    for w in 1..=12 {
        let values: std::collections::BTreeSet<u64> = all(w).map(|h| scramble(h, w)).collect();
        assert_eq!(values.len(), 1 << w);
    }
}

/// The map hasher's theorem, on every set of bits.
#[test]
fn lemma_12_and_lemma_6_bound_any_bits() {
    /// The highest chance that two hashes agree on some b bits, in units of 2^-b.
    fn worst_agreement(
        w: u32,
        key_bits: u32,
        inputs: &[u64],
        close: impl Fn(u64, u64) -> u64,
    ) -> f64 {
        let mut worst: f64 = 0.0;
        for (&x, &y) in
            inputs.iter().flat_map(|x| inputs.iter().map(move |y| (x, y))).filter(|(x, y)| x < y)
        {
            let mut counts = vec![0u64; 1 << w];
            for key in all(key_bits) {
                counts[(scramble(close(key, x), w) ^ scramble(close(key, y), w)) as usize] += 1;
            }
            for bits in all(w) {
                let agreeing: u64 =
                    all(w).filter(|xor| xor & bits == 0).map(|xor| counts[xor as usize]).sum();
                worst =
                    worst.max((agreeing << bits.count_ones()) as f64 / (1u64 << key_bits) as f64);
            }
        }
        worst
    }
    let words: Vec<u64> = all(5).collect();
    assert!(worst_agreement(5, 15, &words, |key, x| lone_word(key, x, 5, true)) <= 4.0);
    assert!(worst_agreement(5, 15, &words, |key, x| lone_word(key, x, 5, false)) > 4.0);

    let pair = pair_family(4, true).hash;
    let close = |key, total| wrap(pair(key, total) + word(key, 4, 4), 4);
    assert!(worst_agreement(4, 20, &[0, 0x08, 0x80, 0x8f, 0xff], close) <= 4.0);
}

/// The step inside lemma 6, and the way down to fewer bits.
#[test]
fn multiply_shift() {
    let worst_collisions = |w: u32, bits: u32, odd: u64| {
        let hash = move |key: u64, x: u64| wrap((2 * key + odd) * x, w) >> (w - bits);
        let mut worst = 0;
        let family = Family { key_bits: w - 1, input_bits: w, output_bits: bits, hash };
        family.for_each_pair(|_, _, counts| worst = worst.max(counts[0]));
        (worst << bits) as f64 / f64::from(1 << (w - 1))
    };
    for bits in 2..=6 {
        assert!(worst_collisions(7, bits, 1) <= 2.0, "{bits} bits");
        assert!(worst_collisions(7, bits, 0) > 2.0, "an even multiplier, {bits} bits");
    }
}
