//! Columns and batches against `hash64` and `hash128`, on every back end, and what they refuse.

mod common;

#[cfg(unix)]
use std::cell::Cell;

use common::{random_bytes, random_numbers};
use widehash::{Backend, ColumnError, Key, Offset};

static KEY: Key = Key::from_seed(4);

/// Offsets for rows of these lengths, from `start` on.
fn offsets_of(start: usize, lens: &[usize]) -> Vec<i64> {
    let mut offsets = vec![start as i64];
    for &len in lens {
        offsets.push(offsets[offsets.len() - 1] + len as i64);
    }
    offsets
}

fn narrow(offsets: &[i64]) -> Vec<i32> {
    offsets.iter().map(|&offset| offset.try_into().unwrap()).collect()
}

#[track_caller]
fn assert_hashes<H: Copy + Default + PartialEq>(
    rows: &[&[u8]],
    expected: &[H],
    way: &str,
    hash: impl FnOnce(&mut [H]) -> Result<(), ColumnError>,
) {
    let mut out = vec![H::default(); rows.len()];
    hash(&mut out).unwrap();
    if let Some(row) = (0..rows.len()).find(|&row| out[row] != expected[row]) {
        panic!("{way}: row {row} of {}, with {} bytes, is wrong", rows.len(), rows[row].len());
    }
}

fn check_rows(key: &Key, rows: &[&[u8]]) -> (Vec<u64>, Vec<u128>) {
    let (expected, wide): (Vec<_>, Vec<_>) =
        rows.iter().map(|row| (key.hash64(row), key.hash128(row))).unzip();
    for backend in Backend::available() {
        assert_hashes(rows, &expected, backend.name(), |out| backend.hash_batch(key, rows, out));
        assert_hashes(rows, &wide, &format!("{backend}, 128 bits"), |out| {
            backend.hash128_batch(key, rows, out)
        });
    }
    (expected, wide)
}

fn check_column(key: &Key, values: &[u8], offsets: &[i64]) {
    let rows: Vec<&[u8]> =
        offsets.windows(2).map(|ends| &values[ends[0] as usize..ends[1] as usize]).collect();
    let ((expected, wide), narrow) = (check_rows(key, &rows), narrow(offsets));
    for backend in Backend::available() {
        assert_hashes(&rows, &expected, &format!("{backend}, i64"), |out| {
            backend.hash_column(key, values, offsets, out)
        });
        assert_hashes(&rows, &expected, &format!("{backend}, i32"), |out| {
            backend.hash_column(key, values, &narrow, out)
        });
        assert_hashes(&rows, &wide, &format!("{backend}, i64, 128 bits"), |out| {
            backend.hash128_column(key, values, offsets, out)
        });
        assert_hashes(&rows, &wide, &format!("{backend}, i32, 128 bits"), |out| {
            backend.hash128_column(key, values, &narrow, out)
        });
    }
}

fn check_lens(lens: &[usize]) {
    check_column(&KEY, &random_bytes(lens.len() as u64, lens.iter().sum()), &offsets_of(0, lens));
}

fn random_lens(seed: u64, rows: usize, (shortest, longest): (usize, usize)) -> Vec<usize> {
    let choices = (longest - shortest + 1) as u64;
    random_numbers(seed).take(rows).map(|random| shortest + (random % choices) as usize).collect()
}

/// Ranges of lengths that between them take every path, with and without strays.
const RANGES: [(usize, usize); 10] = [
    (0, 0),
    (0, 3),
    (0, 16),
    (0, 24),
    (24, 24),
    (36, 36),
    (64, 64),
    (17, 255),
    (0, 60),
    (200, 320),
];

#[test]
fn rows_of_one_length() {
    for len in 0..=260 {
        check_lens(&[len; 75]);
    }
}

#[test]
fn every_number_of_rows() {
    for rows in (0..=72).chain(250..=266).chain([511, 512, 513, 1000]) {
        for range in RANGES {
            check_lens(&random_lens(rows as u64, rows, range));
        }
    }
}

#[test]
fn a_long_column_whose_rows_change_their_kind() {
    let parts =
        [(4100, (0, 16)), (700, (0, 300)), (300, (36, 36)), (4200, (17, 100)), (333, (0, 20))];
    let lens = parts.map(|(rows, range)| random_lens(9, rows, range));
    for first in 0..lens.len() {
        check_lens(&lens[first..].concat());
    }
}

#[test]
fn every_length_in_every_lane_among_other_rows() {
    for usual in [0, 9, 20, 36, 60, 128, 255] {
        // One row in nine is odd, so it moves through the lanes.
        let lens: Vec<usize> = (0..=300)
            .flat_map(|len| [len; 8])
            .flat_map(|len| [usual; 8].into_iter().chain([len]))
            .collect();
        check_lens(&lens);
    }
}

#[test]
fn lengths_that_look_short_or_medium_when_truncated() {
    for usual in [5, 40, 100] {
        for odd in [256, 256 + 5, 256 + 40, 4096 + 17, 65_536 + 5, 65_536 + 40] {
            let mut lens = [usual; 100];
            lens[20] = odd;
            check_lens(&lens);
        }
    }
}

#[test]
fn unequal_rows_with_the_span_of_equal_ones() {
    for width in [8, 36] {
        for row in 1..63 {
            let mut lens = [width; 64];
            (lens[row], lens[row + 1]) = (width - 1, width + 1);
            check_lens(&lens);
        }
    }
}

#[test]
fn words_that_make_every_carry() {
    const EDGES: [u64; 7] = [0, 1, 0xffff_ffff, 1 << 32, 1 << 63, !0xffff_ffff, !0];
    let edges = |seed, len| -> Vec<u8> {
        let words = random_numbers(seed).map(|random| EDGES[(random % 7) as usize]);
        words.flat_map(u64::to_le_bytes).take(len).collect()
    };
    let entropies = (0..6).map(|seed| edges(seed, Key::ENTROPY_LEN));
    for entropy in entropies.chain([0, 0xff].map(|byte| vec![byte; Key::ENTROPY_LEN])) {
        let key = Key::from_entropy(&entropy.try_into().unwrap());
        for range in [(1, 2), (3, 3), (3, 8), (31, 31)] {
            let lens: Vec<usize> =
                random_lens(1, 300, range).iter().map(|words| 8 * words).collect();
            let len = lens.iter().sum();
            for values in [edges(9, len), vec![0xff; len], vec![0; len]] {
                check_column(&key, &values, &offsets_of(0, &lens));
            }
        }
    }
}

#[test]
fn a_slice_of_a_column() {
    for range in RANGES {
        let lens = random_lens(2, 200, range);
        let (values, offsets) =
            (random_bytes(3, 5 + lens.iter().sum::<usize>()), offsets_of(5, &lens));
        for (first, last) in [(0, 100), (1, 200), (37, 141), (200, 200)] {
            check_column(&KEY, &values, &offsets[first..=last]);
        }
    }
}

#[test]
fn a_batch_of_any_string_type() {
    let strings: Vec<String> = (0..100).map(|number| "ab".repeat(number % 13)).collect();
    let expected: Vec<u64> = strings.iter().map(|string| KEY.hash64(string.as_bytes())).collect();
    let mut out = vec![0; 100];
    KEY.hash_batch(&strings, &mut out).unwrap();
    assert_eq!(out, expected);

    KEY.hash_batch(&[[7; 20]; 100], &mut out).unwrap();
    assert_eq!(out, [KEY.hash64(&[7; 20]); 100]);
}

#[cfg(unix)]
mod beside_unreadable_pages {
    use super::common::fenced::Fenced;
    use super::*;

    #[test]
    fn no_column_is_read_past_either_end() {
        let mut fenced = Fenced::new(1 << 16);
        for range in RANGES.into_iter().chain([
            (5, 5),
            (8, 8),
            (13, 13),
            (16, 16),
            (17, 17),
            (17, 20),
            (255, 255),
        ]) {
            for rows in 32..=64 {
                let mut lens = random_lens(rows as u64, rows, range);
                // Early rows that end too soon for a window, and a late one that sets the reach.
                if rows % 3 == 0 {
                    (lens[0], lens[1], lens[rows * 2 / 3]) = (0, rows % 16, 255);
                }
                let (values, offsets) = (random_bytes(5, lens.iter().sum()), offsets_of(0, &lens));
                check_column(&KEY, fenced.before_fence(&values), &offsets);
                check_column(&KEY, fenced.after_fence(0, &values), &offsets);
            }
        }
    }

    #[test]
    fn the_longest_row_does_not_pull_its_neighbours_past_the_end() {
        let mut fenced = Fenced::new(1 << 12);
        for spare in 200..=250 {
            let mut lens = [17; 32];
            lens[30] = 255;
            let values = random_bytes(6, lens.iter().sum::<usize>() + spare);
            check_column(&KEY, fenced.before_fence(&values), &offsets_of(0, &lens));
        }
    }

    #[test]
    fn no_string_of_a_batch_is_read_past_either_end() {
        let (mut fenced, bytes) = (Fenced::new(1 << 12), random_bytes(7, 300));
        for len in 0..=bytes.len() {
            for usual in [[9, 9], [36, 36], [20, 70], [128, 128]] {
                for at_end in [false, true] {
                    let mut rows: [_; 32] = std::array::from_fn(|row| &bytes[..usual[row % 2]]);
                    rows[len % 32] = if at_end {
                        fenced.before_fence(&bytes[..len])
                    } else {
                        fenced.after_fence(0, &bytes[..len])
                    };
                    check_rows(&KEY, &rows);
                }
            }
        }
    }

    #[test]
    fn a_string_that_changes_its_length_harms_no_other() {
        struct Fickle<'a>([&'a [u8]; 2], Cell<usize>);

        impl AsRef<[u8]> for Fickle<'_> {
            fn as_ref(&self) -> &[u8] {
                self.0[self.1.replace(self.1.get() + 1) % 2]
            }
        }

        let (mut fenced, bytes) = (Fenced::new(1 << 12), random_bytes(8, 200));
        let tiny = fenced.before_fence(b"x");
        for backend in Backend::available() {
            for (usual, turn) in [(9, 0), (9, 1), (40, 0), (40, 1), (99, 0), (99, 1)] {
                let mut strings: Vec<_> =
                    (0..32).map(|_| Fickle([&bytes[..usual]; 2], Cell::new(0))).collect();
                strings[31] = Fickle([tiny, &bytes], Cell::new(turn));
                let mut out = [0; 32];
                backend.hash_batch(&KEY, &strings, &mut out).unwrap();
                assert_eq!(out[..31], [KEY.hash64(&bytes[..usual]); 31], "{backend}");
            }
        }
    }
}

#[track_caller]
fn refusal<O: Offset>(values: &[u8], offsets: &[O], out_len: usize) -> ColumnError {
    let mut out = vec![77; out_len];
    let error = KEY.hash_column(values, offsets, &mut out).unwrap_err();
    for backend in Backend::available() {
        assert_eq!(backend.hash_column(&KEY, values, offsets, &mut out), Err(error.clone()));
    }
    assert_eq!(out, vec![77; out_len], "an error leaves the output unchanged");
    let mut wide = vec![77; out_len];
    assert_eq!(KEY.hash128_column(values, offsets, &mut wide), Err(error.clone()));
    assert_eq!(wide, vec![77; out_len]);
    error
}

#[test]
fn a_bad_offset_is_found_in_any_row() {
    let (values, good) = ([0; 700], offsets_of(0, &[10; 70]));
    for index in 0..good.len() {
        let row = index.saturating_sub(1);
        let mut faults = vec![
            (-1, ColumnError::NegativeOffset { row, offset: -1 }),
            (701, ColumnError::OffsetPastEnd { row, offset: 701, values_len: 700 }),
        ];
        if index > 1 {
            let start = good[row];
            faults.push((start - 1, ColumnError::DecreasingOffsets { row, start, end: start - 1 }));
        }
        for (offset, error) in faults {
            let mut offsets = good.clone();
            offsets[index] = offset;
            assert_eq!(refusal(&values, &offsets, 70), error);
            assert_eq!(refusal(&values, &narrow(&offsets), 70), error);
        }
    }
}

#[test]
fn extreme_offsets_do_not_wrap() {
    for offset in [1 << 32, (1 << 32) + 2, i64::MAX] {
        let error = ColumnError::OffsetPastEnd { row: 0, offset, values_len: 3 };
        assert_eq!(refusal(b"abc", &[0, offset], 1), error);
        assert_eq!(refusal(b"abc", &[0, offset, 3], 2), error);
        assert_eq!(refusal(b"abc", &[offset], 0), error);
    }
    let error = ColumnError::NegativeOffset { row: 0, offset: i64::MIN };
    assert_eq!(refusal(b"abc", &[i64::MIN, 0], 1), error);
    let error = ColumnError::NegativeOffset { row: 1, offset: i32::MIN.into() };
    assert_eq!(refusal(b"abc", &[0, 1, i32::MIN, 3], 3), error);
}

#[test]
fn errors_name_the_row_or_the_lengths() {
    for (offsets, out_len, message) in [
        (&[][..], 0, "there are no offsets, but n rows need n + 1"),
        (&[0, 1, 2], 3, "the output's length is 3, but the number of rows is 2"),
        (&[0, 1, 2], 1, "the output's length is 1, but the number of rows is 2"),
        (&[0, 1, -2], 2, "row 1 has the negative offset -2"),
        (&[0, 2, 1], 2, "row 1 ends at offset 1, before its start at 2"),
        (&[0, 1, 4], 2, "row 1 has offset 4, but the values end at 3"),
    ] {
        assert_eq!(refusal::<i32>(b"abc", offsets, out_len).to_string(), message);
    }
    let mut out = [77; 3];
    let error = ColumnError::OutputLength { rows: 2, out_len: 3 };
    assert_eq!((KEY.hash_batch(&["a", "b"], &mut out), out), (Err(error.clone()), [77; 3]));
    let mut out = [77; 3];
    assert_eq!((KEY.hash128_batch(&["a", "b"], &mut out), out), (Err(error), [77; 3]));
}
