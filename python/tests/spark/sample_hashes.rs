//! Prints the hash and the bucket of each row of `test_cluster.py`'s sample, with no Python.

use std::num::NonZeroU32;
use std::sync::Arc;

use arrow_array::types::Int32Type;
use arrow_array::{
    ArrayRef, Decimal128Array, Int64Array, ListArray, StringArray, TimestampMicrosecondArray,
};
use widehash::{Key, arrow};

const ROWS: usize = 3000;

/// `value` of each row's number, but null where that is a multiple of `gap`.
fn column<T>(gap: i64, value: impl Fn(i64) -> T) -> impl Iterator<Item = Option<T>> {
    (0..ROWS as i64).map(move |row| (row % gap != 0).then(|| value(row)))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let instants = || column(13, |row| 1_700_000_000_000_000 + row * 10_800_000_123);
    let amounts = Decimal128Array::from_iter(column(11, |row| (row * 137 - 5000).into()));
    let tags = column(17, |row| (0..row as i32 % 4).map(|tag| (tag != 1).then_some(tag)));
    let columns: [ArrayRef; 6] = [
        Arc::new(StringArray::from_iter(column(5, |row| {
            format!("é{row}").repeat(row as usize % 9)
        }))),
        Arc::new(Int64Array::from_iter(column(7, |row| (row - 1000) << 50 | 1))),
        Arc::new(amounts.with_precision_and_scale(18, 2)?),
        Arc::new(TimestampMicrosecondArray::from_iter(instants()).with_timezone_utc()),
        Arc::new(TimestampMicrosecondArray::from_iter(instants())),
        Arc::new(ListArray::from_iter_primitive::<Int32Type, _, _>(tags)),
    ];

    let (key, count) = (Key::from_seed(7), NonZeroU32::MAX);
    let (mut hashes, mut buckets) = ([0; ROWS], [0; ROWS]);
    arrow::hash_rows(&key, &columns, &mut hashes)?;
    arrow::bucket_rows(&key, &columns, count, &mut buckets)?;
    for (hash, bucket) in hashes.iter().zip(buckets) {
        println!("{hash} {bucket}");
    }
    Ok(())
}
