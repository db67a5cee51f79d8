//! `hash_fixed` and `hash_windows` against `hash64`, on every back end, and what they refuse.

mod common;

use common::{random_bytes, random_numbers};
use widehash::{Backend, ColumnError, Key};

static KEY: Key = Key::from_seed(5);

type Call = fn(Backend, &Key, &[u8], usize, &mut [u64]) -> Result<(), ColumnError>;

#[track_caller]
fn check<'r>(
    call: Call,
    key: &Key,
    bytes: &[u8],
    width: usize,
    rows: impl Iterator<Item = &'r [u8]>,
) {
    let expected: Vec<u64> = rows.map(|row| key.hash64(row)).collect();
    for backend in Backend::available() {
        let mut out = vec![0; expected.len()];
        call(backend, key, bytes, width, &mut out).unwrap();
        let wrong = (0..out.len()).find(|&row| out[row] != expected[row]);
        assert_eq!(wrong, None, "{backend}: {} rows of {width} bytes", out.len());
    }
}

/// Checks `rows` records and as many windows, each cut from `bytes` and then moved by `place`.
fn check_both(
    key: &Key,
    bytes: &[u8],
    width: usize,
    rows: usize,
    mut place: impl FnMut(&[u8], &dyn Fn(&[u8])),
) {
    place(&bytes[..rows * width], &|values| {
        check(Backend::hash_fixed, key, values, width, values.chunks(width))
    });
    place(&bytes[..rows + width - 1], &|data| {
        check(Backend::hash_windows, key, data, width, data.windows(width))
    });
}

fn in_place(bytes: &[u8], check: &dyn Fn(&[u8])) {
    check(bytes);
}

/// Widths that between them take every path.
const WIDTHS: [usize; 16] = [1, 3, 4, 7, 8, 9, 15, 16, 17, 32, 33, 49, 65, 100, 255, 256];

#[test]
fn every_width() {
    let bytes = random_bytes(1, 300 * 1100);
    for width in (1..=270).chain([1100]) {
        check_both(&KEY, &bytes, width, 299, in_place);
    }
}

#[test]
fn every_number_of_rows() {
    let bytes = random_bytes(2, 256 * 1100);
    for rows in (0..=100).chain(250..=290).chain([511, 512, 513, 1100]) {
        for width in WIDTHS {
            check_both(&KEY, &bytes, width, rows, in_place);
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
    let bytes = edges(99, 248 * 200);
    for seed in 0..20 {
        let key = Key::from_entropy(&edges(seed, Key::ENTROPY_LEN).try_into().unwrap());
        for width in [4, 8, 16, 24, 32, 48, 64, 248] {
            check_both(&key, &bytes, width, 200, in_place);
        }
    }
}

#[cfg(unix)]
#[test]
fn nothing_is_read_past_either_end() {
    let (mut fenced, bytes) = (common::fenced::Fenced::new(1 << 17), random_bytes(3, 1 << 17));
    for width in (1..=34).chain([48, 49, 64, 65, 255]) {
        for rows in (0..=80).chain(256..=272) {
            check_both(&KEY, &bytes, width, rows, |bytes, check| {
                check(fenced.before_fence(bytes));
                check(fenced.after_fence(0, bytes));
            });
        }
    }
}

#[test]
fn data_shorter_than_a_window_has_no_windows() {
    for width in [4, 5, 300, usize::MAX] {
        assert_eq!(KEY.hash_windows(b"abc", width, &mut []), Ok(()));
        assert_eq!(KEY.hash_fixed(b"", width, &mut []), Ok(()));
    }
}

#[test]
fn errors_name_the_numbers_and_leave_the_output() {
    let (fixed, windows): (Call, Call) = (Backend::hash_fixed, Backend::hash_windows);
    for (call, width, out_len, message) in [
        (fixed, 0, 2, "the width is 0, but must be at least 1"),
        (windows, 0, 7, "the width is 0, but must be at least 1"),
        (fixed, 4, 1, "the values have 6 bytes, which is not a multiple of the width, 4"),
        (fixed, 7, 0, "the values have 6 bytes, which is not a multiple of the width, 7"),
        (fixed, 3, 3, "the output's length is 3, but the number of rows is 2"),
        (fixed, 3, 1, "the output's length is 1, but the number of rows is 2"),
        (windows, 3, 6, "the output's length is 6, but the number of rows is 4"),
        (windows, 3, 3, "the output's length is 3, but the number of rows is 4"),
        (windows, 7, 1, "the output's length is 1, but the number of rows is 0"),
    ] {
        for backend in Backend::available() {
            let mut out = vec![77; out_len];
            let error = call(backend, &KEY, b"abcdef", width, &mut out).unwrap_err();
            assert_eq!((&*error.to_string(), out), (message, vec![77; out_len]));
        }
    }
}
