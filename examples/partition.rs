//! Splits a record batch among three workers, so that orders with one customer and city stay
//! together.
//!
//!     cargo run --features arrow --example partition

use std::num::NonZeroU32;
use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::types::{Int32Type, UInt32Type};
use arrow_array::{ArrayRef, DictionaryArray, Int64Array, RecordBatch, UInt32Array};
use arrow_schema::ArrowError;
use widehash::Key;

const WORKERS: NonZeroU32 = NonZeroU32::new(3).unwrap();

fn main() -> Result<(), ArrowError> {
    let customers = [17, 42, 17, 5, 230, 42, 17, 230];
    let (lima, oslo) = (Some("Lima"), Some("Oslo"));
    let cities = [lima, oslo, lima, None, oslo, oslo, oslo, None];
    let batch = RecordBatch::try_from_iter([
        ("order", Arc::new(UInt32Array::from_iter_values(1001..=1008)) as ArrayRef),
        ("customer", Arc::new(Int64Array::from_iter_values(customers))),
        ("city", Arc::new(DictionaryArray::<Int32Type>::from_iter(cities))),
    ])?;

    // Every machine that sends rows must use the same key, columns and number of buckets.
    let key = Key::from_seed(2024);
    let mut buckets = vec![0; batch.num_rows()];
    widehash::arrow::bucket_rows(&key, &batch.columns()[1..], WORKERS, &mut buckets)?;

    // With arrow-select, `take_record_batch` turns each list of rows into a batch of its own.
    let mut rows_by_worker = vec![Vec::new(); WORKERS.get() as usize];
    for (row, &bucket) in buckets.iter().enumerate() {
        rows_by_worker[bucket as usize].push(row);
    }

    let orders = batch["order"].as_primitive::<UInt32Type>();
    for (worker, rows) in rows_by_worker.into_iter().enumerate() {
        println!("worker {worker}");
        for row in rows {
            let city = cities[row].unwrap_or("null");
            println!("  order {}: customer {}, {city}", orders.value(row), customers[row]);
        }
    }
    Ok(())
}
