//! The lemmas of docs/proof/map.md.

use crate::{Family, all, nh, pair_family, word, wrap};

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
