//! What is refused, and how.

use std::sync::Arc;

use arrow_array::types::Int8Type;
use arrow_array::{ArrayRef, BinaryArray, DictionaryArray, StructArray};
use arrow_schema::ArrowError;
use widehash::arrow::{Error, bucket_rows, hash_rows, partition_rows};

use crate::vectors::{list_of, map_of, struct_of, union_of};
use crate::{KEY, count, rows, strings};

#[track_caller]
fn refusal(columns: &[ArrayRef], out_len: usize) -> String {
    let (mut hashes, mut parts) = (vec![77; out_len], vec![77; out_len]);
    let error = hash_rows(&KEY, columns, &mut hashes).unwrap_err();
    assert_eq!(partition_rows(&KEY, columns, count(4), &mut parts), Err(error.clone()));
    assert_eq!(bucket_rows(&KEY, columns, count(4), &mut parts), Err(error.clone()));
    assert_eq!((hashes, parts), (vec![77; out_len], vec![77; out_len]), "the output is unchanged");
    error.to_string()
}

#[test]
fn errors_name_the_column_and_the_cause() {
    let good = strings(&[Some("a"), Some("b")]);
    assert_eq!(refusal(&[], 2), "there are no columns to hash");
    assert_eq!(
        refusal(&[good.slice(0, 2)], 3),
        "the output's length is 3, but that of column 0 is 2"
    );
    assert_eq!(
        refusal(&[good.clone(), good.slice(0, 1)], 2),
        "the output's length is 2, but that of column 1 is 1"
    );
    assert!(
        ArrowError::from(Error::NoColumns).to_string().ends_with("there are no columns to hash")
    );
}

#[test]
fn an_unvalidated_array_with_bad_offsets_is_refused() {
    let (offsets, values, _) = BinaryArray::from_vec(vec![b"ab", b"cd"]).into_parts();
    // SAFETY: the last offset is past the end, as a faulty producer's might be. No value is taken
    // from the array, which would read there.
    let array =
        unsafe { BinaryArray::new_unchecked(offsets, values.slice_with_length(0, 3), None) };
    let array: ArrayRef = Arc::new(array);
    let coded = Arc::new(DictionaryArray::<Int8Type>::new(vec![0, 1].into(), array.clone()));
    for bad in [array, coded] {
        assert_eq!(
            refusal(&[strings(&[None; 2]), bad], 2),
            "in column 1, row 1 has offset 4, but the values end at 3"
        );
    }
}

#[test]
fn types_nest_128_levels_and_no_more() {
    let leaf = strings(&[Some("a")]);
    let levels: [fn(ArrayRef) -> ArrayRef; 5] = [
        list_of,
        |inner| struct_of(vec![inner]),
        |inner| map_of(strings(&[Some("key")]), inner),
        |inner| union_of(vec![inner]),
        |inner| Arc::new(DictionaryArray::<Int8Type>::new(vec![0].into(), inner)),
    ];
    let mut hashes = Vec::new();
    for level in levels {
        // arrow-rs needs more than a test's stack to build these. The hashing gets no more.
        let nested = |inner: ArrayRef, depth| {
            let builder = std::thread::Builder::new().stack_size(32 << 20);
            let built = builder.spawn(move || (0..depth).fold(inner, |inner, _| level(inner)));
            built.unwrap().join().unwrap()
        };
        hashes.push(rows(&KEY, &[nested(leaf.clone(), 128)]));
        let no_fields = Arc::new(StructArray::new_empty_fields(1, None));
        for too_deep in [nested(leaf.clone(), 129), nested(no_fields, 128)] {
            assert_eq!(
                refusal(&[leaf.clone(), too_deep], 1),
                "the type of column 1 nests more than 128 levels deep"
            );
        }
    }
    let is_the_leaf = |hash: &Vec<u64>| *hash == [KEY.hash64(b"a")];
    assert!(hashes.iter().map(is_the_leaf).eq([false, false, false, true, true]));
}
