//! Which values hash alike and which do not, stated with no model.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use arrow_array::*;
use arrow_buffer::OffsetBuffer;
use arrow_schema::DataType;
use widehash::arrow::NULL_HASH;

use crate::random::field;
use crate::vectors::parse;
use crate::{KEY, buckets, count, rows};

/// Each line is one row, stored in several ways.
const ROWS: &str = "\
    null
    x
    x00
    false
    true
    int:0 = f64:0000000000000000 = f64:8000000000000000 = f32:80000000 = decimal:0:9 = decimal:0:-9
    int:1
    int:7000 = f16:6ed6 = f32:45dac000 = decimal:700000:2 = decimal:7:-3
    int:-1 = f64:bff0000000000000 = decimal:-100000000000000000000000000000000000000000:41
    int:18446744073709551615 = decimal:184467440737095516150:1
    int:9223372036854775808 = f32:5f000000
    int:-9223372036854775808 = f32:df000000
    int:18446744073709551616 = f64:43f0000000000000
    int:18446744073709551617 = decimal:1844674407370955161700:2
    f16:3800 = f64:3fe0000000000000 = decimal:5:1 = decimal:50000000000000000000:20
    decimal:1:1 = decimal:100:3
    f64:3fb999999999999a
    f32:3dcccccd = f64:3fb99999a0000000 = decimal:100000001490116119384765625:27
    f64:7ff8000000000000 = f64:fff0000000000001 = f32:7fc12345 = f16:fe00
    f64:7ff0000000000000 = f16:7c00
    f64:fff0000000000000 = f32:ff800000
    instant:0:s
    instant:1:s = instant:1000:ms = instant:1000000:us = instant:1000000000:ns
    instant:-62135596800:s = instant:-62135596800000:ms = instant:-62135596800000000:us
    instant:253402300799:s = instant:253402300799000:ms = instant:253402300799000000:us
    date32:0
    date32:-1 = date64:-86400000
    date64:-86399999
    time:1:s = time:1000:ms = time:1000000:us = time:1000000000:ns
    duration:1:s = duration:1000:ms = duration:1000000:us = duration:1000000000:ns
    duration:9223372037:s = duration:9223372037000000:us
    interval:0:0:1000000000
    interval:0:30:0
    interval:1:0:0
    [ ]
    ( )
    { }
    x2528
    [ null ]
    [ [ ] ]
    [ null null ]
    ( null )
    [ int:1 int:2 ] = [ f16:3c00 decimal:20:1 ]
    [ int:2 int:1 ]
    [ [ int:1 ] int:2 ]
    [ [ int:1 int:2 ] ]
    ( int:1 int:2 )
    ( x6162 x63 )
    ( x61 x6263 )
    { int:1 int:2 }
    { int:1 int:2 int:1 int:2 }
    { int:1 int:2 int:3 int:4 } = { int:3 int:4 f16:3c00 int:2 }
    { int:1 int:4 int:3 int:2 }
    int:1 int:2 = f16:3c00 decimal:20:1
    int:2 int:1
    int:1 int:1
    int:2 int:2
    null int:1
    int:1 null
    x6162 x63
    x61 x6263";

#[test]
fn rows_hash_alike_exactly_when_their_values_are_equal() {
    let mut seen = HashMap::new();
    for line in ROWS.lines().map(str::trim) {
        let hashes: HashSet<u64> =
            line.split(" = ").map(|row| rows(&KEY, &parse(row))[0]).collect();
        assert_eq!(hashes.len(), 1, "{line}");
        assert_eq!(seen.insert(hashes.into_iter().next(), line), None, "{line}");
    }
}

#[track_caller]
fn assert_alike(arrays: &[ArrayRef]) {
    for array in arrays {
        assert_eq!(
            rows(&KEY, std::slice::from_ref(array)),
            rows(&KEY, &arrays[..1]),
            "{}",
            array.data_type()
        );
    }
}

#[test]
fn an_integer_column_meets_the_floats_that_a_null_turned_it_into() {
    let numbers = || (0..120i8).map(|number| (number % 7 > 0).then_some(number));
    let times = |factor: i128| numbers().map(move |number| Some(i128::from(number?) * factor));
    macro_rules! arrays {
        ($($array:ty),*) => {
            [$(Arc::new(<$array>::from_iter(numbers().map(|number| Some(number? as _)))) as ArrayRef),*]
        };
    }
    let plain = arrays!(
        Int64Array,
        Int16Array,
        Int32Array,
        UInt8Array,
        UInt64Array,
        Float32Array,
        Float64Array
    );
    let scaled = [0, 2, 18, 30].map(|scale| {
        let digits = Decimal128Array::from_iter(times(10i128.pow(scale)));
        Arc::new(digits.with_precision_and_scale(38, scale as i8).unwrap()) as ArrayRef
    });
    assert_alike(&[&plain[..], &scaled].concat());
}

#[test]
fn zones_and_the_types_of_nulls_do_not_count() {
    let instants = TimestampSecondArray::from(vec![-62_135_596_800, 0, 253_402_300_799]);
    assert_alike(
        &[None, Some("UTC"), Some("-05:00")]
            .map(|zone| Arc::new(instants.clone().with_timezone_opt(zone)) as _),
    );

    let nested = parse("( int:1 [ x ] )")[0].data_type().clone();
    for data_type in [DataType::Null, DataType::Utf8, DataType::Float64, nested] {
        assert_eq!(rows(&KEY, &[new_null_array(&data_type, 2)]), [NULL_HASH; 2], "{data_type}");
    }
}

#[test]
fn every_form_of_list_is_alike() {
    let items: ArrayRef =
        Arc::new(Int32Array::from(vec![Some(1), None, Some(8), Some(9), Some(3), Some(4)]));
    let (item, nulls) = (|| field("item", &items), || Some(vec![true, false, true].into()));
    assert_alike(&[
        Arc::new(FixedSizeListArray::new(item(), 2, items.clone(), nulls())),
        Arc::new(ListArray::new(
            item(),
            OffsetBuffer::from_lengths([2; 3]),
            items.clone(),
            nulls(),
        )),
        Arc::new(LargeListArray::new(
            item(),
            OffsetBuffer::from_lengths([2; 3]),
            items.clone(),
            nulls(),
        )),
        Arc::new(ListViewArray::new(
            item(),
            vec![0, 0, 4].into(),
            vec![2, 6, 2].into(),
            items.clone(),
            nulls(),
        )),
        Arc::new(LargeListViewArray::new(
            item(),
            vec![0, 5, 4].into(),
            vec![2, 0, 2].into(),
            items.clone(),
            nulls(),
        )),
    ]);
}

#[test]
fn stepped_integers_fill_buckets_evenly_and_one_bucket_splits_again() {
    let assert_even = |ids: Vec<i64>, parts: u32| {
        let (mean, mut members) = (ids.len() / parts as usize, vec![Vec::new(); parts as usize]);
        let column = Arc::new(Int64Array::from(ids.clone()));
        for (bucket, id) in buckets(&KEY, &[column], count(parts)).into_iter().zip(ids) {
            members[bucket as usize].push(id);
        }
        assert!(members.iter().all(|ids| ids.len().abs_diff(mean) < 5 * mean.isqrt()));
        members.swap_remove(0)
    };
    for step in [1, 1000, 1 << 32, 1 << 47] {
        let first_bucket = assert_even((0..64_000).map(|id| id * step).collect(), 8);
        assert_even(first_bucket, 16);
    }
}
