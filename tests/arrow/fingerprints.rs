//! What fingerprints add to cells: names, `arrow.bool8`, and tables.

use std::sync::Arc;

use arrow_array::*;
use arrow_buffer::OffsetBuffer;
use arrow_schema::{Field, Schema};
use widehash::TableFingerprint;
use widehash::arrow::{Error, add_batch, fingerprint_rows};

use crate::random::field;
use crate::{KEY, rows, strings};

fn batch(columns: &[(&str, &ArrayRef)]) -> RecordBatch {
    RecordBatch::try_from_iter(columns.iter().map(|&(name, array)| (name, array.clone()))).unwrap()
}

fn fingerprints(batch: &RecordBatch) -> Vec<u128> {
    let mut out = vec![0; batch.num_rows()];
    fingerprint_rows(&KEY, batch, &mut out).unwrap();
    out
}

fn struct_of(fields: &[(&str, &ArrayRef)]) -> ArrayRef {
    Arc::new(StructArray::from(batch(fields)))
}

fn numbers(values: &[i8]) -> ArrayRef {
    Arc::new(Int8Array::from(values.to_vec()))
}

#[test]
fn a_fields_name_counts_and_its_place_and_a_columns_name_do_not() {
    let (id, city) = (numbers(&[7]), strings(&[Some("Lima")]));
    let of = |name, fields: &[_]| fingerprints(&batch(&[(name, &struct_of(fields))]));
    let first = of("a", &[("id", &id), ("city", &city)]);
    assert_eq!(first, of("b", &[("city", &city), ("id", &id)]));
    assert_ne!(first, of("a", &[("ID", &id), ("city", &city)]));
    #[cfg(feature = "serde")]
    assert_eq!(first, [KEY.fingerprint(&serde_json::json!([{"id": 7, "city": "Lima"}])).unwrap()]);
}

#[test]
fn bool8_is_a_boolean_wherever_it_lies() {
    let marked = |array: &ArrayRef| -> Arc<Field> {
        let name = [("ARROW:extension:name".to_owned(), "arrow.bool8".to_owned())];
        Field::clone(&field("flag", array))
            .with_metadata(std::collections::HashMap::from(name))
            .into()
    };
    let plain = |array: &ArrayRef| field("flag", array);
    let in_each_place = |array: ArrayRef, of: &dyn Fn(&ArrayRef) -> Arc<Field>| {
        let coded: ArrayRef =
            Arc::new(DictionaryArray::new(Int32Array::from(vec![2, 1, 0]), array.clone()));
        let ones = OffsetBuffer::from_lengths([1; 3]);
        let lists: ArrayRef = Arc::new(ListArray::new(of(&array), ones, array.clone(), None));
        let structs: ArrayRef = Arc::new(StructArray::from(vec![(of(&array), array.clone())]));
        let schema = Schema::new([of(&array), of(&coded), plain(&lists), plain(&structs)]);
        RecordBatch::try_new(schema.into(), vec![array, coded, lists, structs]).unwrap()
    };
    let bytes = in_each_place(numbers(&[0, 1, -3]), &marked);
    let bits = in_each_place(Arc::new(BooleanArray::from(vec![false, true, true])), &plain);
    assert_eq!(fingerprints(&bytes), fingerprints(&bits));

    // For cells an extension is its storage.
    let integers = in_each_place(numbers(&[0, 1, -3]), &plain);
    assert_eq!(rows(&KEY, bytes.columns()), rows(&KEY, integers.columns()));
    assert_ne!(fingerprints(&bytes), fingerprints(&integers));
}

#[test]
fn a_table_is_its_names_and_its_rows_in_any_batches() {
    let ids: ArrayRef = Arc::new(Int32Array::from_iter_values(0..1300));
    let whole = batch(&[("id", &ids), ("again", &ids)]);
    for new in [TableFingerprint::ordered, TableFingerprint::unordered] {
        let mut expected = new(&KEY, ["id", "again"]);
        let empty = expected.clone();
        expected.add_rows(&fingerprints(&whole));
        for size in [1, 513, 1300] {
            let mut table = empty.clone();
            for first in (0..1300).step_by(size) {
                add_batch(&mut table, &whole.slice(first, size.min(1300 - first))).unwrap();
            }
            assert_eq!(table.finish(), expected.finish());
        }
    }
}

#[test]
fn a_row_may_have_no_cells() {
    let options = RecordBatchOptions::new().with_row_count(Some(2));
    let batch = RecordBatch::try_new_with_options(Schema::empty().into(), vec![], &options);
    assert_eq!(fingerprints(&batch.unwrap()), [KEY.hash128(&[37, 40]); 2]);
}

#[test]
fn errors_name_the_cause_and_change_nothing() {
    let id = numbers(&[7]);
    let twice = batch(&[("id", &id), ("pair", &struct_of(&[("a", &id), ("b", &id), ("a", &id)]))]);
    let mut out = [5];
    let error = fingerprint_rows(&KEY, &twice, &mut out).unwrap_err();
    assert_eq!(error.to_string(), r#"in column 1, a struct has two fields named "a""#);
    assert_eq!(out, [5]);
    assert_eq!(
        fingerprint_rows(&KEY, &batch(&[("id", &id)]), &mut []),
        Err(Error::OutputLength { column: 0, rows: 1, out_len: 0 })
    );

    let mut table = TableFingerprint::ordered(&KEY, ["id", "pair"]);
    let before = table.finish();
    assert_eq!(add_batch(&mut table, &twice), Err(error));
    let error = add_batch(&mut table, &batch(&[("pair", &id), ("id", &id)])).unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"the batch's columns are ["pair", "id"], which are not the table's"#
    );
    assert_eq!(table.finish(), before);
}
