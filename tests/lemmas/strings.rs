//! The lemmas of docs/proof/hash.md.

use crate::{Family, all, nh, pair_family, word, wrap};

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
