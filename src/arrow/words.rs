//! Hashes values of a fixed size. With lanes, the compiler turns the plain loops here into vectors.

use super::cells::TILE;
use super::finalise;
use super::form::Form;
use super::marks::{self, MARKED};
use crate::backend::Backend;
use crate::backend::lanes::{LaneJob, Lanes};
use crate::key::Key;

/// Hashes a tile.
pub(super) fn hash<T: Copy, F: Form<T>>(key: &Key, form: F, values: &[T], out: &mut [u64]) {
    let job = Words { key, form, values, out };
    if const { F::HAS_SHORTCUT } { Backend::active().run_in_lanes(job) } else { job.one_by_one() }
}

struct Words<'a, T, F> {
    key: &'a Key,
    form: F,
    values: &'a [T],
    out: &'a mut [u64],
}

impl<T: Copy, F: Form<T>> LaneJob for Words<'_, T, F> {
    type Output = ();

    fn in_lanes<const N: usize, L: Lanes<N>>(self, lanes: L) {
        let Self { key, form, values, out } = self;
        if let Some((class, words)) = form.as_words(values) {
            return finalise::sums(lanes, Some(words), class.key(key), out);
        }
        let mut rare = [0; TILE / MARKED];
        lanes.with_features(
            #[inline(always)]
            || form.reduce(lanes, |class| class.key(key), values, out, &mut rare),
        );
        finalise::sums(lanes, None, 0, out);
        marks::each(&rare, |row| out[row] = form.leaf(values[row]).hash(key));
    }

    fn one_by_one(self) {
        for (hash, &value) in self.out.iter_mut().zip(self.values) {
            *hash = self.form.leaf(value).hash(self.key);
        }
    }
}

/// Sets each of `parts` to the `part_of` its hash.
pub(super) fn assign(hashes: &[u64], parts: &mut [u32], part_of: impl Fn(u64) -> u32) {
    struct Assign<F>(F);

    impl<F: FnOnce()> LaneJob for Assign<F> {
        type Output = ();

        fn in_lanes<const N: usize, L: Lanes<N>>(self, lanes: L) {
            lanes.with_features(self.0);
        }

        fn one_by_one(self) {
            self.0();
        }
    }

    Backend::active().run_in_lanes(Assign(
        #[inline(always)]
        move || parts.iter_mut().zip(hashes).for_each(|(part, &hash)| *part = part_of(hash)),
    ));
}

#[cfg(test)]
mod tests {
    use alloc::vec;
    use alloc::vec::Vec;

    use super::*;
    use crate::arrow::decimal::Decimal;
    use crate::arrow::form::{Count, Float, Scaled, Unsigned};
    use crate::backend::stand_in::Way;
    use crate::base::splitmix::mix;
    use crate::cell::leaf::Tag;

    /// Each power of two with its neighbours, and numbers of every size that end in some zeros.
    fn integers() -> impl Iterator<Item = i64> {
        let edges = (0..64).flat_map(|bit| [-1, 0, 1].map(|by| (1i64 << bit).wrapping_add(by)));
        let round = (0..1000).map(|index| {
            let power = 10i64.pow(index as u32 % 8);
            (mix(index) >> (mix(!index) % 64)) as i64 / power * power
        });
        edges.chain(round).flat_map(|value| [value, value.wrapping_neg()])
    }

    fn check<T: Copy + core::fmt::Debug>(form: impl Form<T>, value: impl Fn(i64) -> T) {
        let (key, values) = (&Key::from_seed(3), integers().map(value).collect::<Vec<_>>());
        for (way, rows) in Way::all().flat_map(|way| [(way, TILE), (way, 16), (way, 77)]) {
            for values in values.chunks(rows) {
                let mut out = vec![0; values.len()];
                way.run(Words { key, form, values, out: &mut out });
                for (&value, hash) in values.iter().zip(out) {
                    assert_eq!(hash, form.leaf(value).hash(key), "{way:?}: {value:?}");
                }
            }
        }
    }

    #[test]
    fn every_width_of_lanes_hashes_numbers_as_scalar_code_does() {
        check(Count(Tag::INTEGER), |value| value);
        check(Count(Tag::INTEGER), |value| value as i8);
        check(Unsigned, |value| value as u64);
        check(Scaled(Tag::DATE, 86_400_000), |value| value as i32);
        check(Scaled(Tag::INSTANT, 1000), |value| value);
        check(Float, |value| f32::from_bits(value as u32));
        for divisor in [0.0, 1.0, 100.0, f64::from(1 << 18), f64::from(1 << 19)] {
            check(Float, |value| value as f64 / divisor);
        }
        check(Decimal::<0>(0), |value| value);
        check(Decimal::<2>(2), |value| value as i32);
        for scale in 1..=2 {
            check(Decimal::<2>(scale), |value| bytemuck::cast::<i128, [i64; 2]>(value.into()));
            check(Decimal::<2>(scale), |value| [value, value % 2]);
        }
        for scale in 3..=6 {
            check(Decimal::<6>(scale), |value| value);
        }
    }
}
