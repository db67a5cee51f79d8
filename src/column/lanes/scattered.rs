//! Strings that may lie anywhere. Nothing outside a string is read.

use super::batch::{BATCH, Kind, STEP};
use super::close;
use super::medium::{self, Rows};
use super::survey::Survey;
use crate::backend::Backend;
use crate::backend::lanes::{Lanes, Lens, per_lane};
use crate::base::layout::{PAIR, bytes_at};
use crate::column::one_by_one::one_by_one;
use crate::key::Key;

pub(in crate::column) fn hash_batch<const N: usize, L: Lanes<N>, S: AsRef<[u8]>>(
    lanes: L,
    backend: Backend,
    key: &Key,
    strings: &[S],
    out: &mut [u64],
) {
    let scalar = |strings: &[S], out: &mut [u64]| {
        one_by_one(backend, key, strings.iter().map(S::as_ref), out)
    };
    let in_steps = strings.len() / STEP * STEP;
    for (strings, out) in strings[..in_steps].chunks(BATCH).zip(out[..in_steps].chunks_mut(BATCH)) {
        match Kind::typical(lens(strings)) {
            Kind::Short => hash_short(lanes, backend, key, strings, out),
            Kind::Medium if suits_medium_path(strings) => {
                hash_medium(lanes, backend, key, strings, out)
            }
            _ => scalar(strings, out),
        }
    }
    scalar(&strings[in_steps..], &mut out[in_steps..]);
}

/// Each window costs a test of its bounds here, so lanes win only with few strays and few windows.
fn suits_medium_path<S: AsRef<[u8]>>(strings: &[S]) -> bool {
    let is_suited = |len: &u32| (17..=128).contains(len);
    lens(strings).take(STEP).filter(is_suited).count() >= STEP * 3 / 4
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

fn hash_medium<const N: usize, L: Lanes<N>, S: AsRef<[u8]>>(
    lanes: L,
    backend: Backend,
    key: &Key,
    strings: &[S],
    out: &mut [u64],
) {
    lanes.with_features(
        #[inline(always)]
        move || {
            let (survey, subkey) = (Survey::of_medium(lens(strings)), &key.subkeys[0]);
            let vectors = &strings.as_chunks::<N>().0[..out.len() / N];
            close::each(
                lanes,
                subkey,
                out,
                #[inline(always)]
                |vector, keys| {
                    let rows = per_lane(|lane| at_least_a_window(vectors[vector][lane].as_ref()));
                    let lens = lens_in_lanes(lanes, rows);
                    let last = |lane: usize| rows[lane].len() - PAIR;
                    let rows = Rows {
                        lens: Some(lens.vector),
                        pairs: survey.most_rounds::<N>(vector),
                        // A lane whose row has ended reads its last window again.
                        windows: |at| per_lane(|lane| bytes_at(rows[lane], at.min(last(lane)))),
                        last_windows: per_lane(|lane| bytes_at(rows[lane], last(lane))),
                    };
                    medium::totals(lanes, subkey, rows, lanes.offset_keys(lens, keys))
                },
            );
            survey.hash_strays(backend, key, |row| strings[row].as_ref(), out);
        },
    );
}

/// A stray too short to be read in windows gets a stand-in.
#[inline(always)]
fn at_least_a_window(row: &[u8]) -> &[u8] {
    if row.len() < PAIR { &[0; PAIR] } else { row }
}
