//! Columns and batches on every back end against `hash128`, and their errors against a plain check.

#![no_main]

use widehash::{Backend, Key, Offset};

static KEY: Key = Key::from_seed(1);

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[start, spare, mask, damage, place, shift], steps)) = data.split_first_chunk()
    else {
        return;
    };
    // Each two bytes give a run of rows of one length, so that short inputs fill whole batches.
    let mut offsets = vec![i64::from(start)];
    for &[len, run] in steps.as_chunks().0.iter().take(200) {
        let len = i64::from(len & mask) + if run >= 0xf0 { 256 } else { 0 };
        for _ in 0..=run % 16 {
            offsets.push(offsets[offsets.len() - 1] + len);
        }
    }
    let len = offsets[offsets.len() - 1] as usize + usize::from(spare);
    let values: Vec<u8> = (0..len).map(|at| data[at % data.len()] ^ (at / 3) as u8).collect();

    let place = usize::from(place) % offsets.len();
    offsets[place] = offsets[place].wrapping_add(i64::from(damage as i8) << (shift % 64));
    check(&values, &offsets);
    check(&values, &offsets.iter().map(|&offset| offset as i32).collect::<Vec<_>>());
});

fn check<O: Offset>(values: &[u8], offsets: &[O]) {
    let between = |start: O, end: O| {
        values.get(usize::try_from(start.into()).ok()?..usize::try_from(end.into()).ok()?)
    };
    let rows: Option<Vec<&[u8]>> = between(offsets[0], offsets[0])
        .and_then(|_| offsets.windows(2).map(|ends| between(ends[0], ends[1])).collect());
    let count = offsets.len() - 1;
    let wide = match &rows {
        Some(rows) => rows.iter().map(|row| KEY.hash128(row)).collect(),
        None => vec![0; count],
    };
    let expected = (wide.iter().map(|&hash| hash as u64).collect::<Vec<_>>(), wide);
    for backend in Backend::available() {
        let mut out = (vec![0; count], vec![0; count]);
        let result = backend.hash_column(&KEY, values, offsets, &mut out.0);
        assert_eq!(backend.hash128_column(&KEY, values, offsets, &mut out.1), result);
        assert_eq!((result.is_ok(), &out), (rows.is_some(), &expected), "{backend}");
        if let Some(rows) = &rows {
            let mut out = (vec![0; count], vec![0; count]);
            backend.hash_batch(&KEY, rows, &mut out.0).expect("equal lengths");
            backend.hash128_batch(&KEY, rows, &mut out.1).expect("equal lengths");
            assert_eq!(out, expected, "{backend}");
        }
    }
}
