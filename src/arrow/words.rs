//! Hashes values of a fixed size. With lanes, the compiler turns the plain loops here into vectors.

use super::finalise;
use super::form::Form;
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
        let rare = lanes.with_features(
            #[inline(always)]
            || {
                let (shortcut, mut rare) = (form.shortcut(key), 0u64);
                for (place, &value) in out.iter_mut().zip(values) {
                    let (keyed, is_common) = shortcut(value);
                    *place = keyed;
                    rare |= u64::from(!is_common);
                }
                rare
            },
        );
        finalise::sums(lanes, None, 0, out);
        if rare != 0 {
            let shortcut = form.shortcut(key);
            for (place, &value) in
                out.iter_mut().zip(values).filter(|(_, value)| !shortcut(**value).1)
            {
                *place = form.leaf(value).hash(key);
            }
        }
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
