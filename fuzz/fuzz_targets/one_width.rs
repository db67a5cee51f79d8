//! Records and windows on every back end against `hash64`, and their errors against a plain check.

#![no_main]

use widehash::{Backend, ColumnError, Key};

static KEY: Key = Key::from_seed(1);

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(&[width, scale, rows, spare, wrong_by]) = data.first_chunk() else { return };
    let width = (usize::from(width) + usize::from(scale) / 4) >> (scale % 4);
    let len = usize::from(rows) * width + usize::from(spare.saturating_sub(200));
    let bytes: Vec<u8> = (0..len).map(|at| data[at % data.len()] ^ (at / 3) as u8).collect();
    let wrong_by = isize::from(wrong_by as i8 / 100);

    let records = (width > 0 && len % width == 0).then(|| bytes.chunks(width));
    check(records, wrong_by, |backend, out| backend.hash_fixed(&KEY, &bytes, width, out));
    let bytes = &bytes[..len.min(width + usize::from(rows))];
    let windows = (width > 0).then(|| bytes.windows(width));
    check(windows, wrong_by, |backend, out| backend.hash_windows(&KEY, bytes, width, out));
});

/// `rows` is `None` if the arguments are bad whatever the output's length.
fn check<'r>(
    rows: Option<impl Iterator<Item = &'r [u8]>>,
    wrong_by: isize,
    call: impl Fn(Backend, &mut [u64]) -> Result<(), ColumnError>,
) {
    let hashes: Option<Vec<u64>> = rows.map(|rows| rows.map(|row| KEY.hash64(row)).collect());
    let out_len = hashes.as_ref().map_or(1, Vec::len).saturating_add_signed(wrong_by);
    let hashes = hashes.filter(|hashes| hashes.len() == out_len);
    for backend in Backend::available() {
        let mut out = vec![0; out_len];
        assert_eq!(call(backend, &mut out).is_ok(), hashes.is_some(), "{backend}");
        assert_eq!(&out, hashes.as_ref().unwrap_or(&vec![0; out_len]), "{backend}");
    }
}
