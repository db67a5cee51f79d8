//! Strings that may lie anywhere. Nothing outside a string is read.

use super::batch::{Kind, MIN_ROWS, STEP};
use super::steady::{self, Steady};
use super::survey::Survey;
use super::totals::Totals;
use super::{close, masked};
use crate::backend::Backend;
use crate::backend::lanes::{Lanes, Lens, per_lane};
use crate::backend::opaque;
use crate::column::one_by_one::{STRETCH, one_by_one};
use crate::column::order::{BATCH, needs_grouping};
use crate::column::output::Output;
use crate::key::Key;

#[inline(never)]
pub(in crate::column) fn hash_batch<const N: usize, L: Lanes<N>, S: AsRef<[u8]>, H: Output>(
    lanes: L,
    backend: Backend,
    key: &Key,
    strings: &[S],
    out: &mut [H],
) {
    let (mut totals, mut done) = (None, 0);
    while done < strings.len() {
        let (strings, out) = (&strings[done..], &mut out[done..]);
        let rows = strings.len().min(BATCH) / STEP * STEP;
        let batch = &strings[..rows];
        let sample = batch.first_chunk::<STEP>().filter(|_| L::HAS_MASKED_LOADS);
        let is_mixed = || sample.is_some_and(|sample| masked::suits::<H>(lens(sample), rows));
        let short = sample.map_or(0, count_short);
        done += if short >= STEP * 3 / 4 || short >= STEP / 2 && !is_mixed() {
            hash_short(lanes, backend, key, batch, &mut out[..rows]);
            rows
        } else if rows >= MIN_ROWS
            && let Some(pairs) = steady::pairs(batch)
        {
            Steady { backend, key, strings: batch, out: &mut out[..rows] }.hash(lanes, pairs);
            rows
        } else if is_mixed() {
            masked::hash(lanes, backend, key, strings, &mut out[..rows]);
            rows
        } else if needs_grouping(strings, rows) {
            totals.get_or_insert_with(Totals::new).hash(
                lanes,
                backend,
                key,
                batch,
                &mut out[..rows],
            );
            rows
        } else {
            // A few odd strings in the sample must not keep many batches from the lanes.
            let is_brief = strings[0].as_ref().len() <= steady::LONGEST;
            let rows = strings.len().min(if is_brief { BATCH } else { STRETCH });
            one_by_one(backend, key, &strings[..rows], &mut out[..rows]);
            rows
        };
    }
}

/// The strings' lengths, capped at 2^32 - 1.
#[inline(always)]
fn lens<S: AsRef<[u8]>>(strings: &[S]) -> impl Iterator<Item = u32> {
    strings.iter().map(|string| string.as_ref().len().try_into().unwrap_or(u32::MAX))
}

#[inline(always)]
fn count_short<S: AsRef<[u8]>>(sample: &[S; STEP]) -> usize {
    let is_short = |string: &S| Kind::of(string.as_ref().len()) == Kind::Short;
    // Or the optimiser gathers the answers in a vector, which takes twice as long.
    sample.iter().fold(0, |count, string| opaque::word(count + usize::from(is_short(string))))
}

fn hash_short<const N: usize, L: Lanes<N>, S: AsRef<[u8]>, H: Output>(
    lanes: L,
    backend: Backend,
    key: &Key,
    strings: &[S],
    out: &mut [H],
) {
    lanes.with_features(
        #[inline(always)]
        move || {
            let survey = Survey::of_short(lens(strings));
            let vectors = &strings.as_chunks::<N>().0[..out.len() / N];
            close::hashes(
                lanes,
                key,
                out,
                #[inline(always)]
                |vector, keys| {
                    let rows: [_; N] = per_lane(|lane| vectors[vector][lane].as_ref());
                    let windows = per_lane(
                        #[inline(always)]
                        |lane| lanes.padded_window(rows[lane]),
                    );
                    let lens = Lens::of(lanes, per_lane(|lane| rows[lane].len()));
                    H::per_subkey(
                        #[inline(always)]
                        |half| lanes.short_totals(windows, lens, keys[half]),
                    )
                },
            );
            survey.hash_strays(backend, key, |row| strings[row].as_ref(), out);
        },
    );
}
