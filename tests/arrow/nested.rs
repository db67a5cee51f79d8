//! Nested cells and rows on both sides of the length at which they stop going column by column.

use std::sync::Arc;

use arrow_array::types::Int32Type;
use arrow_array::*;
use widehash::Key;
use widehash::arrow::fingerprint_rows;

use crate::common::random_bytes;
use crate::model::{Model, Value};
use crate::random::field;
use crate::rows;

#[test]
fn rows_of_any_mix_of_lengths_agree_with_the_model() {
    const ROWS: usize = 5000;
    let model = Model::new(&random_bytes(1, Key::ENTROPY_LEN));
    let mixes: [fn(usize) -> usize; 4] = [
        |row| row % 150,
        |row| if row % 97 == 0 { 3000 } else { row % 5 },
        |row| if row < 600 { 1000 + row } else { 3 },
        |row| row / 4,
    ];
    for len_of in mixes {
        let bytes = |row: usize| random_bytes(row as u64, len_of(row));
        let numbers = |row: usize| (0..len_of(row) as i32 / 32).map(Some);
        let lists = (0..ROWS).map(|row| (row % 11 > 0).then(|| numbers(row)));
        let children: [(_, ArrayRef); 3] = [
            ("plain", Arc::new(BinaryArray::from_iter_values((0..ROWS).map(bytes)))),
            ("list", Arc::new(ListArray::from_iter_primitive::<Int32Type, _, _>(lists))),
            ("view", Arc::new(BinaryViewArray::from_iter_values((0..ROWS).map(bytes)))),
        ];
        let children = children.map(|(name, array)| (field(name, &array), array));
        let structs: ArrayRef = Arc::new(StructArray::from(children.to_vec()));

        let hashes = rows(&model.key, std::slice::from_ref(&structs));
        let mut fingerprints = vec![0; ROWS];
        let batch = RecordBatch::try_from_iter([("only", structs)]).unwrap();
        fingerprint_rows(&model.key, &batch, &mut fingerprints).unwrap();
        for row in (0..ROWS).filter(|row| row % 97 < 8) {
            let items = numbers(row).flatten().map(|number| Value::decimal(number, 0));
            let value = Value::Struct(vec![
                ("plain".into(), Value::String(bytes(row))),
                (
                    "list".into(),
                    if row % 11 > 0 { Value::List(items.collect()) } else { Value::Null },
                ),
                ("view".into(), Value::String(bytes(row))),
            ]);
            assert_eq!(hashes[row], model.row_hash(&[&value]), "{row}");
            assert_eq!(fingerprints[row], model.fingerprint(&[&value]), "{row}");
        }
    }
}

/// Small decimals are reduced in lanes, unless their tile has a large one.
#[test]
fn tiles_of_small_decimals_agree_with_the_model() {
    let model = Model::new(&random_bytes(1, Key::ENTROPY_LEN));
    let digits = |row: i128| match row {
        500 => 1 << 51,
        _ if row % 50 == 0 => [(1 << 51) - 1, -1 << 51][row as usize / 50 % 2],
        _ => (row - 300) * 10i128.pow(row as u32 % 8),
    };
    for scale in 0..8 {
        let array =
            Decimal128Array::from_iter((0..1000).map(|row| (row != 7).then(|| digits(row))));
        let array: ArrayRef = Arc::new(array.with_precision_and_scale(38, scale).unwrap());
        let mut found = [0; 1000];
        let batch = RecordBatch::try_from_iter([("price", array)]).unwrap();
        fingerprint_rows(&model.key, &batch, &mut found).unwrap();
        for (row, found) in (0..).zip(found) {
            let value =
                if row == 7 { Value::Null } else { Value::decimal(digits(row), scale.into()) };
            assert_eq!(found, model.fingerprint(&[&value]), "{value:?}");
        }
    }
}
