//! The notation of the cell vectors, read as arrays of one row.

use std::str::{FromStr, Split};
use std::sync::Arc;

use arrow_array::types::{Decimal256Type, Float16Type, IntervalMonthDayNano};
use arrow_array::*;
use arrow_buffer::{OffsetBuffer, i256};
use arrow_schema::DataType;
use widehash::Key;

use crate::random::{entries, field};
use crate::{buckets, rows};

/// One list, of all the rows.
pub fn list_of(items: ArrayRef) -> ArrayRef {
    let offsets = OffsetBuffer::from_lengths([items.len()]);
    Arc::new(ListArray::new(field("item", &items), offsets, items, None))
}

pub fn map_of(keys: ArrayRef, values: ArrayRef) -> ArrayRef {
    let (offsets, (field, entries)) =
        (OffsetBuffer::from_lengths([keys.len()]), entries(keys, values));
    Arc::new(MapArray::new(field, offsets, entries, None, false))
}

pub fn struct_of(cells: Vec<ArrayRef>) -> ArrayRef {
    let fields = cells.iter().enumerate().map(|(place, cell)| field(place, cell)).collect();
    Arc::new(StructArray::try_new_with_length(fields, cells, None, 1).unwrap())
}

/// A row for each cell, whatever their types.
pub fn union_of(cells: Vec<ArrayRef>) -> ArrayRef {
    let ids = (0..cells.len()).map(|id| i8::try_from(id).unwrap());
    let fields = ids.clone().zip(&cells).map(|(id, cell)| (id, field(id, cell))).collect();
    let offsets = vec![0; cells.len()].into();
    Arc::new(UnionArray::try_new(fields, ids.collect(), Some(offsets), cells).unwrap())
}

/// A column for each cell of the text.
pub fn parse(text: &str) -> Vec<ArrayRef> {
    cells(&mut text.split(' '))
}

fn cells(tokens: &mut Split<'_, char>) -> Vec<ArrayRef> {
    let mut found = Vec::new();
    while let Some(token) = tokens.next().filter(|token| !"])}".contains(token)) {
        found.push(match token {
            "[" => list_of(column(cells(tokens))),
            "(" => struct_of(cells(tokens)),
            "{" => {
                let cells = cells(tokens);
                let every_other = |from| cells.iter().skip(from).step_by(2).cloned().collect();
                map_of(column(every_other(0)), column(every_other(1)))
            }
            _ => leaf(token),
        });
    }
    found
}

fn column(cells: Vec<ArrayRef>) -> ArrayRef {
    let integer = |cell: &ArrayRef| Some(cell.as_any().downcast_ref::<Int64Array>()?.value(0));
    match cells.iter().map(integer).collect::<Option<Vec<_>>>() {
        Some(integers) => Arc::new(Int64Array::from(integers)),
        None => union_of(cells),
    }
}

fn leaf(token: &str) -> ArrayRef {
    fn number<T: FromStr>(text: &str) -> T {
        text.parse().unwrap_or_else(|_| panic!("{text} is out of range"))
    }
    macro_rules! one {
        ($array:ty, $value:expr) => {
            Arc::new(<$array>::from_iter_values([$value]))
        };
    }
    let bits = |hex: &str| u64::from_str_radix(hex, 16).unwrap();
    match *token.split(':').collect::<Vec<_>>() {
        ["null"] => Arc::new(NullArray::new(1)),
        ["false" | "true"] => Arc::new(BooleanArray::from(vec![token == "true"])),
        ["int", n] if n.parse::<i64>().is_ok() => one!(Int64Array, number(n)),
        ["int", n] if n.parse::<u64>().is_ok() => one!(UInt64Array, number(n)),
        ["int", n] => leaf(&format!("decimal:{n}:0")),
        ["f16", hex] => {
            one!(
                Float16Array,
                <Float16Type as ArrowPrimitiveType>::Native::from_bits(bits(hex) as u16)
            )
        }
        ["f32", hex] => one!(Float32Array, f32::from_bits(bits(hex) as u32)),
        ["f64", hex] => one!(Float64Array, f64::from_bits(bits(hex))),
        ["decimal", n, scale] => match n.parse::<i128>() {
            Ok(n) => Arc::new(
                Decimal128Array::from(vec![n])
                    .with_data_type(DataType::Decimal128(38, number(scale))),
            ),
            Err(_) => Arc::new(
                PrimitiveArray::<Decimal256Type>::from(vec![number::<i256>(n)])
                    .with_data_type(DataType::Decimal256(76, number(scale))),
            ),
        },
        ["instant", n, "s"] => one!(TimestampSecondArray, number(n)),
        ["instant", n, "ms"] => one!(TimestampMillisecondArray, number(n)),
        ["instant", n, "us"] => one!(TimestampMicrosecondArray, number(n)),
        ["instant", n, "ns"] => one!(TimestampNanosecondArray, number(n)),
        ["time", n, "s"] => one!(Time32SecondArray, number(n)),
        ["time", n, "ms"] => one!(Time32MillisecondArray, number(n)),
        ["time", n, "us"] => one!(Time64MicrosecondArray, number(n)),
        ["time", n, "ns"] => one!(Time64NanosecondArray, number(n)),
        ["duration", n, "s"] => one!(DurationSecondArray, number(n)),
        ["duration", n, "ms"] => one!(DurationMillisecondArray, number(n)),
        ["duration", n, "us"] => one!(DurationMicrosecondArray, number(n)),
        ["duration", n, "ns"] => one!(DurationNanosecondArray, number(n)),
        ["date32", n] => one!(Date32Array, number(n)),
        ["date64", n] => one!(Date64Array, number(n)),
        ["interval", months, days, nanoseconds] => one!(
            IntervalMonthDayNanoArray,
            IntervalMonthDayNano::new(number(months), number(days), number(nanoseconds))
        ),
        _ => {
            let hex = token.strip_prefix('x').unwrap_or_else(|| panic!("no cell is {token}"));
            let bytes = (0..hex.len()).step_by(2).map(|at| bits(&hex[at..at + 2]) as u8);
            one!(BinaryArray, bytes.collect::<Vec<_>>())
        }
    }
}

#[test]
fn the_cell_vectors_hold() {
    let lines =
        include_str!("../data/cell-vectors.txt").lines().filter(|line| !line.starts_with('#'));
    assert_eq!(lines.clone().count(), 207);
    for line in lines {
        let [seed, count, hash, bucket, cells] = *line.splitn(5, ' ').collect::<Vec<_>>() else {
            panic!("too few tokens in {line}");
        };
        let (key, columns) = (Key::from_seed(seed.parse().unwrap()), parse(cells));
        assert_eq!(rows(&key, &columns), [u64::from_str_radix(hash, 16).unwrap()], "{line}");
        assert_eq!(
            buckets(&key, &columns, count.parse().unwrap())[0].to_string(),
            bucket,
            "{line}"
        );
    }
}
