//! Each older major of arrow-rs against 60, which `tests/arrow` holds to the spec.

#![cfg(feature = "arrow")]
#![cfg(any(feature = "arrow-57", feature = "arrow-58", feature = "arrow-59"))]

mod common;

use std::num::NonZeroU32;
use std::sync::Arc;

use widehash::Key;

const ROWS: usize = 300;
const FIXED_SIZE: &str = "Boolean; Int8; Int16; Int32; Int64; UInt8; UInt16; UInt32; UInt64; Float16; \
    Float32; Float64; Decimal32(9, 2); Decimal64(18, 5); Decimal128(38, 9); Decimal256(76, 3); Date32; \
    Date64; Time32(s); Time32(ms); Time64(µs); Time64(ns); Timestamp(s); Timestamp(ms); Timestamp(µs); \
    Timestamp(ns); Duration(s); Duration(ms); Duration(µs); Duration(ns); Interval(YearMonth); \
    Interval(DayTime); Interval(MonthDayNano); FixedSizeBinary(5)";

/// A slice's type, and its hashes, buckets and fingerprints.
type Results = (String, Vec<u64>, Vec<u32>, Vec<u128>);

/// Makes `results`, which hashes a slice of an array of every layout, with nulls.
macro_rules! major {
    ($module:ident, $array:ident, $schema:ident) => {
        mod $module {
            use widehash::arrow::$module as arrow;
            use $array::types::*;
            use $array::*;
            use $schema::{DataType, Field, UnionMode};

            use super::*;

            fn of_fixed_size(name: &str, valid: &BooleanArray) -> ArrayRef {
                let words = common::random_numbers(1).take(4 * ROWS);
                let bytes = UInt64Array::from_iter_values(words).values().inner().clone();
                let data = new_null_array(&name.parse().unwrap(), ROWS).to_data().into_builder();
                make_array(data.buffers(vec![bytes]).nulls(valid.nulls().cloned()).build().unwrap())
            }

            fn arrays() -> Vec<ArrayRef> {
                let text = |row: usize| (row % 7 != 0).then(|| "text".repeat(row % 11));
                let texts = || (0..ROWS).map(text);
                let valid = BooleanArray::from_iter(texts().map(|text| text.map(|_| true)));
                let (words, nulls) = (StringArray::from_iter(texts()), || valid.nulls().cloned());
                let (items, ids): (ArrayRef, _) =
                    (Arc::new(words.clone()), of_fixed_size("Int32", &valid));
                let field = |name| Arc::new(Field::new(name, DataType::Utf8, true));
                let numbers = |step: i32| (0..ROWS as i32).map(move |row| row / step);

                let pairs = || texts().map(|text| Some([Some(text?.len() as i8), None]));
                let lists = ListArray::from_iter_primitive::<Int8Type, _, _>(pairs());
                let large_lists = LargeListArray::from_iter_primitive::<Int8Type, _, _>(pairs());
                let (names, offsets) = ((0..ROWS).map(|_| "name"), Vec::from_iter(0..=ROWS as u32));
                let DataType::Union(fields, UnionMode::Dense) =
                    "Union(Dense, 0: (\"a\": Utf8), 1: (\"b\": Int32))".parse().unwrap()
                else {
                    unreachable!()
                };
                let union = |offsets| {
                    let type_ids = numbers(3).map(|number| (number % 2) as i8).collect();
                    UnionArray::try_new(
                        fields.clone(),
                        type_ids,
                        offsets,
                        vec![items.clone(), ids.clone()],
                    )
                };
                let ends = Int32Array::from_iter_values((1..=ROWS as i32).map(|run| run * 2));

                let others: [ArrayRef; _] = [
                    Arc::new(NullArray::new(ROWS)),
                    Arc::new(LargeBinaryArray::from_iter(texts())),
                    Arc::new(StringViewArray::from_iter(texts())),
                    Arc::new(ListViewArray::from(lists.clone())),
                    Arc::new(LargeListViewArray::from(large_lists.clone())),
                    Arc::new(lists),
                    Arc::new(large_lists),
                    Arc::new(FixedSizeListArray::from_iter_primitive::<Int8Type, _, _>(pairs(), 2)),
                    Arc::new(StructArray::new(
                        [field("word")].into(),
                        vec![items.clone()],
                        nulls(),
                    )),
                    Arc::new(MapArray::new_from_strings(names, &words, &offsets).unwrap()),
                    Arc::new(union(None).unwrap()),
                    Arc::new(union(Some(numbers(2).collect())).unwrap()),
                    Arc::new(DictionaryArray::new(
                        Int32Array::new(numbers(2).collect(), nulls()),
                        items.clone(),
                    )),
                    Arc::new(RunArray::<Int32Type>::try_new(&ends, &words).unwrap()),
                    items.clone(),
                ];
                FIXED_SIZE
                    .split("; ")
                    .map(|name| of_fixed_size(name, &valid))
                    .chain(others)
                    .collect()
            }

            pub fn results() -> Vec<Results> {
                let (key, len) = (Key::from_seed(1), ROWS - 20);
                let of_array = |array: ArrayRef| {
                    let columns = [array.slice(13, len), array.slice(5, len)];
                    let batch = RecordBatch::try_from_iter([("only", columns[0].clone())]).unwrap();
                    let mut out =
                        (array.data_type().to_string(), vec![0; len], vec![0; len], vec![0; len]);
                    arrow::hash_array(&key, &columns[0], &mut out.1).unwrap();
                    arrow::bucket_rows(&key, &columns, NonZeroU32::MAX, &mut out.2).unwrap();
                    arrow::fingerprint_rows(&key, &batch, &mut out.3).unwrap();
                    out
                };
                arrays().into_iter().map(of_array).collect()
            }
        }
    };
}

macro_rules! older_major {
    ($test:ident, $feature:literal, $module:ident, $array:ident, $schema:ident) => {
        #[cfg(feature = $feature)]
        major!($module, $array, $schema);

        #[cfg(feature = $feature)]
        #[test]
        fn $test() {
            for (old, new) in $module::results().into_iter().zip(v60::results()) {
                assert!((old.1, old.2, old.3) == (new.1, new.2, new.3), "{}", new.0);
            }
            let error = widehash::arrow::$module::Error::NoColumns;
            assert!($schema::ArrowError::from(error).to_string().ends_with("no columns to hash"));
        }
    };
}

major!(v60, arrow_array, arrow_schema);
older_major!(arrays_of_57_hash_alike, "arrow-57", v57, arrow_array_57, arrow_schema_57);
older_major!(arrays_of_58_hash_alike, "arrow-58", v58, arrow_array_58, arrow_schema_58);
older_major!(arrays_of_59_hash_alike, "arrow-59", v59, arrow_array_59, arrow_schema_59);
