//! Strings that may lie anywhere. Nothing outside a string is read.

use super::batch::{Kind, STEP};
use super::close;
use super::survey::Survey;
use super::totals::Totals;
use crate::backend::Backend;
use crate::backend::lanes::{Lanes, Lens, per_lane};
use crate::column::one_by_one::{STRETCH, one_by_one};
use crate::column::order::{BATCH, needs_grouping};
use crate::key::Key;

pub(in crate::column) fn hash_batch<const N: usize, L: Lanes<N>, S: AsRef<[u8]>>(
    lanes: L,
    backend: Backend,
    key: &Key,
    strings: &[S],
    out: &mut [u64],
) {
    let (mut totals, mut done) = (None, 0);
    while done < strings.len() {
        let (strings, out) = (&strings[done..], &mut out[done..]);
        let rows = strings.len().min(BATCH) / STEP * STEP;
        done += match Kind::typical(lens(strings)) {
            Kind::Short if L::HAS_MASKED_LOADS && rows > 0 => {
                hash_short(lanes, backend, key, &strings[..rows], &mut out[..rows]);
                rows
            }
            _ if needs_grouping(strings, rows) => {
                let totals = totals.get_or_insert_with(Totals::new);
                totals.hash(backend, key, &strings[..rows], &mut out[..rows]);
                rows
            }
            _ => {
                let rows = strings.len().min(STRETCH);
                one_by_one(backend, key, &strings[..rows], &mut out[..rows]);
                rows
            }
        };
    }
}

/// The strings' lengths, capped at 2^32 - 1.
#[inline(always)]
fn lens<S: AsRef<[u8]>>(strings: &[S]) -> impl Iterator<Item = u32> {
    strings.iter().map(|string| string.as_ref().len().try_into().unwrap_or(u32::MAX))
}

#[inline(always)]
fn lens_in_lanes<const N: usize, L: Lanes<N>>(lanes: L, rows: [&[u8]; N]) -> Lens<L::Vector, N> {
    let vector = lanes.load_words(&per_lane(|lane| rows[lane].len() as u64));
    Lens { vector, scalars: per_lane(|lane| rows[lane].len()) }
}

fn hash_short<const N: usize, L: Lanes<N>, S: AsRef<[u8]>>(
    lanes: L,
    backend: Backend,
    key: &Key,
    strings: &[S],
    out: &mut [u64],
) {
    lanes.with_features(
        #[inline(always)]
        move || {
            let survey = Survey::of_short(lens(strings));
            let vectors = &strings.as_chunks::<N>().0[..out.len() / N];
            close::each(
                lanes,
                &key.subkeys[0],
                out,
                #[inline(always)]
                |vector, keys| {
                    let rows = per_lane(|lane| vectors[vector][lane].as_ref());
                    let windows = per_lane(
                        #[inline(always)]
                        |lane| lanes.padded_window(rows[lane]),
                    );
                    lanes.short_totals(windows, lens_in_lanes(lanes, rows), keys)
                },
            );
            survey.hash_strays(backend, key, |row| strings[row].as_ref(), out);
        },
    );
}
