//! The forms that use all cores.

use std::sync::Arc;

use arrow_array::types::Int32Type;
use arrow_array::*;
use widehash::TableFingerprint;
use widehash::arrow::*;

use crate::{KEY, buckets, count, rows};

const ROWS: usize = 600_001;

/// Runs `check` on threads of the call's own, and then in a pool of more threads than cores.
fn both_ways(check: impl Fn() + Sync) {
    check();
    rayon::ThreadPoolBuilder::new().num_threads(5).build().unwrap().install(&check);
}

fn words() -> BinaryArray {
    (0..ROWS)
        .map(|row| (row % 9 != 0).then(|| &b"as many words as there are rows"[row % 30..]))
        .collect()
}

#[test]
fn threads_change_no_value() {
    let (numbers, words) = (Int32Array::from_iter_values(0..ROWS as i32), words());
    let ends = Int32Array::from(vec![7, 300_000, ROWS as i32]);
    let table: [ArrayRef; 5] = [
        Arc::new(BinaryViewArray::from(&words)),
        Arc::new(DictionaryArray::new(numbers.clone(), Arc::new(words.clone()))),
        Arc::new(RunArray::<Int32Type>::try_new(&ends, &words.slice(0, 3)).unwrap()),
        Arc::new(numbers),
        Arc::new(words),
    ];
    let few_and_long =
        Arc::new(BinaryArray::from_iter_values((0..3).map(|row| vec![row; 5 << 20])));
    let sliced = |len| table.iter().map(|column| column.slice(1, len)).collect();
    for columns in [table.to_vec(), sliced(0), sliced(1), sliced(110_000), vec![few_and_long]] {
        let (last, len) = (&columns[columns.len() - 1..], columns[0].len());
        let expected = (rows(&KEY, &columns), rows(&KEY, last), buckets(&KEY, &columns, count(7)));
        both_ways(|| {
            let mut out = (vec![0; len], vec![0; len], vec![0; len]);
            par_hash_rows(&KEY, &columns, &mut out.0).unwrap();
            par_hash_array(&KEY, &last[0], &mut out.1).unwrap();
            par_bucket_rows(&KEY, &columns, count(7), &mut out.2).unwrap();
            assert!(out == expected, "{len} rows");
        });
    }
}

#[test]
fn a_fault_in_the_last_share_leaves_every_share_unwritten() {
    let (offsets, values, nulls) = words().into_parts();
    let cut = values.slice_with_length(0, values.len() - 1);
    // SAFETY: the last offset is past the end. No value is taken from the array.
    let columns =
        [Arc::new(unsafe { BinaryArray::new_unchecked(offsets, cut, nulls) }) as ArrayRef];
    let error = hash_rows(&KEY, &columns, &mut vec![0; ROWS]).unwrap_err();
    both_ways(|| {
        let mut out = vec![77; ROWS];
        assert_eq!(par_hash_rows(&KEY, &columns, &mut out), Err(error.clone()));
        assert!(out == [77].repeat(ROWS));
        assert_eq!(par_hash_rows(&KEY, &[], &mut out), Err(Error::NoColumns));
    });
}

#[test]
fn threads_change_no_fingerprint() {
    let whole = RecordBatch::try_from_iter([("word", Arc::new(words()) as ArrayRef)]).unwrap();
    for batch in [0, 1, 100_001].map(|len| whole.slice(3, len)) {
        let mut expected = vec![0; batch.num_rows()];
        fingerprint_rows(&KEY, &batch, &mut expected).unwrap();
        both_ways(|| {
            let mut out = vec![0; batch.num_rows()];
            par_fingerprint_rows(&KEY, &batch, &mut out).unwrap();
            assert!(out == expected);

            for mut table in [
                TableFingerprint::ordered(&KEY, ["word"]),
                TableFingerprint::unordered(&KEY, ["word"]),
            ] {
                table.add_rows(&[7]);
                let mut in_shares = table.clone();
                table.add_rows(&expected);
                par_add_batch(&mut in_shares, &batch).unwrap();
                assert_eq!(in_shares.finish(), table.finish());
            }
        });
    }
    assert!(par_fingerprint_rows(&KEY, &whole, &mut [0]).is_err());
    assert!(par_add_batch(&mut TableFingerprint::ordered(&KEY, ["other"]), &whole).is_err());
}
