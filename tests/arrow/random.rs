//! Arrays of random types, made together with their values. The fuzzer rolls the same dice.

use std::num::NonZeroU32;
use std::sync::Arc;

use arrow_array::types::*;
use arrow_array::*;
use arrow_buffer::{ArrowNativeType, NullBuffer, OffsetBuffer, ScalarBuffer, i256};
use arrow_schema::{Field, UnionFields};
use widehash::arrow::{bucket_rows, fingerprint_rows, hash_rows};

use super::model::{DURATION, INSTANT, Model, TIME, Value};

type Column = (ArrayRef, Vec<Value>);
type Nulls = Option<NullBuffer>;
type F16 = <Float16Type as ArrowPrimitiveType>::Native;

pub fn field(name: impl ToString, array: &ArrayRef) -> Arc<Field> {
    Arc::new(Field::new(name.to_string(), array.data_type().clone(), true))
}

/// A map array's entries.
pub fn entries(keys: ArrayRef, values: ArrayRef) -> (Arc<Field>, StructArray) {
    let fields = vec![
        Field::clone(&field("key", &keys)).with_nullable(false).into(),
        field("value", &values),
    ];
    let entries = StructArray::new(fields.into(), vec![keys, values], None);
    (Arc::new(Field::new("entries", entries.data_type().clone(), false)), entries)
}

pub struct Dice<'a>(pub &'a mut dyn Iterator<Item = u64>);

impl Dice<'_> {
    pub fn check_a_table(&mut self, model: &Model) {
        let (rows, width) = match self.below(16) {
            0 => (self.below(1200), 1 + self.below(3)),
            1 => (self.below(20), self.below(36) + 1),
            2..6 => (self.below(100), 2 + self.below(4)),
            _ => (self.below(150), 1),
        };
        let (arrays, values): (Vec<_>, Vec<_>) = (0..width).map(|_| self.column(rows, 3)).unzip();
        let count = NonZeroU32::new(self.word() as u32).unwrap_or(NonZeroU32::MAX);
        let (mut hashes, mut buckets) = (vec![0; rows], vec![0; rows]);
        hash_rows(&model.key, &arrays, &mut hashes).unwrap();
        bucket_rows(&model.key, &arrays, count, &mut buckets).unwrap();
        let batch = RecordBatch::try_from_iter(arrays.iter().map(|array| ("", array.clone())));
        let mut fingerprints = vec![0; rows];
        fingerprint_rows(&model.key, &batch.unwrap(), &mut fingerprints).unwrap();
        for row in 0..rows {
            let cells: Vec<&Value> = values.iter().map(|column| &column[row]).collect();
            let expected = model.row_hash(&cells);
            let types = || arrays.iter().map(|array| array.data_type()).collect::<Vec<_>>();
            assert_eq!(hashes[row], expected, "row {row} of {rows}: {cells:?} as {:?}", types());
            assert_eq!(buckets[row], model.key.bucket_of(expected, count));
            assert_eq!(fingerprints[row], model.fingerprint(&cells), "{cells:?} as {:?}", types());
        }
    }

    fn word(&mut self) -> u64 {
        self.0.next().expect("dice never run out")
    }

    fn below(&mut self, end: usize) -> usize {
        (self.word() % end as u64) as usize
    }

    fn many<T>(&mut self, count: usize, mut one: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..count).map(|_| one(self)).collect()
    }

    /// Some are over 255 bytes, so that they sort before shorter ones.
    fn name(&mut self) -> String {
        ["a", "b"][self.below(2)].repeat([0, 1, 1, 7, 39, 255][self.below(6)])
    }

    /// Of any size, and often on or beside a product of powers of 2 and 5, where forms change.
    fn integer(&mut self, bits: usize) -> i256 {
        let power =
            |base: i128, exponent: usize| i256::from_i128(base).wrapping_pow(exponent as u32);
        let size = match self.below(4) {
            0 => {
                (0..4).fold(i256::ZERO, |high, _| high << 64 | i256::from_i128(self.word().into()))
            }
            1 => power(2, [self.below(bits), 63, 64, bits - 1][self.below(4)]),
            2 => power(5, self.below(bits / 2)).wrapping_mul(power(2, self.below(8))),
            _ => i256::from_i128((self.word() >> self.below(64)).into())
                .wrapping_mul(power(10, self.below(bits / 4))),
        };
        let near = size.wrapping_add(i256::from_i128([0, 0, 0, 1, -1][self.below(5)]));
        if self.below(2) == 0 { near } else { near.wrapping_neg() }
    }

    fn int(&mut self, bits: usize) -> i128 {
        self.integer(bits).as_i128()
    }

    fn float(&mut self) -> f64 {
        match self.below(8) {
            0 => f64::from_bits(self.word()),
            1 => [0.0, -0.0, f64::NAN, -f64::NAN, f64::INFINITY, 5e-324][self.below(6)],
            2 | 3 => self.int(64) as f64 / 100.0,
            4 => self.int(80) as f64,
            _ => (self.int(64) as i64 >> self.below(64)) as f64 / f64::from(1 << self.below(22)),
        }
    }

    /// A slice of a longer array, with values of the same sort under its nulls.
    fn column(&mut self, rows: usize, depth: usize) -> Column {
        let (before, after) = (self.below(3) * self.below(12), self.below(3));
        let len = before + rows + after;
        let one_in = [0, 0, 0, 1, 2, 10, 10][self.below(7)];
        let nulls = (one_in > 0).then(|| self.many(len, |dice| dice.below(one_in) != 0).into());
        let (array, mut values) = match self.below(if depth == 0 { 4 } else { 7 }) {
            0 => self.strings(len, nulls),
            1 | 2 => self.numbers(len, nulls),
            3 => self.times(len, nulls),
            4 => self.indirect(len, nulls, depth - 1),
            5 if self.below(2) == 0 => self.indirect(len, nulls, depth - 1),
            _ => self.nested(len, nulls, depth - 1),
        };
        (0..len).filter(|&row| array.is_null(row)).for_each(|row| values[row] = Value::Null);
        (array.slice(before, rows), values[before..][..rows].to_vec())
    }

    fn strings(&mut self, len: usize, nulls: Nulls) -> Column {
        let (kind, longest) = (self.below(5), [3, 15, 20, 45, 66, 100, 300, 1200][self.below(8)]);
        let width = self.below(longest);
        let strings = self.many(len, |dice| {
            let len = if kind == 0 { width } else { dice.below(longest) };
            let word = dice.word();
            (0..len)
                .map(|at| (word.rotate_left(at as u32) as u8 ^ at as u8) % 128)
                .collect::<Vec<_>>()
        });
        let (lens, bytes) = (strings.iter().map(Vec::len), strings.concat().into());
        let array: ArrayRef = match kind {
            0 => Arc::new(
                FixedSizeBinaryArray::try_new_with_len(width as i32, bytes, nulls, len).unwrap(),
            ),
            1 => Arc::new(StringArray::new(OffsetBuffer::from_lengths(lens), bytes, nulls)),
            2 => Arc::new(LargeBinaryArray::new(OffsetBuffer::from_lengths(lens), bytes, nulls)),
            _ => {
                let (views, buffers, _) = BinaryViewArray::from_iter_values(&strings).into_parts();
                let is_null = |row| nulls.as_ref().is_some_and(|nulls| nulls.is_null(row));
                let mut any_view =
                    || u128::from(self.word()) << 64 | u128::from(self.word() >> self.below(64));
                let views = (0..len).map(|row| if is_null(row) { any_view() } else { views[row] });
                let views = views.collect();
                // SAFETY: only nulls' views have changed, and Arrow lets those be anything.
                Arc::new(unsafe { BinaryViewArray::new_unchecked(views, buffers, nulls) })
            }
        };
        (array, strings.into_iter().map(Value::String).collect())
    }

    fn primitive<T: ArrowPrimitiveType>(
        &mut self,
        (len, nulls): (usize, Nulls),
        native: impl FnMut(&mut Self) -> T::Native,
        value: impl Fn(T::Native) -> Value,
    ) -> Column {
        let natives = self.many(len, native);
        let values = natives.iter().copied().map(value).collect();
        (Arc::new(PrimitiveArray::<T>::new(natives.into(), nulls)), values)
    }

    fn decimals<T: DecimalType<Native: ToString>>(
        &mut self,
        shape: (usize, Nulls),
        native: impl FnMut(&mut Self) -> T::Native,
    ) -> Column {
        let scale =
            [2, self.below(20) as i8, self.below(20) as i8, self.word() as i8][self.below(4)];
        let (array, values) =
            self.primitive::<T>(shape, native, |v| Value::decimal(v, scale.into()));
        let array = cast::AsArray::as_primitive::<T>(&array).clone();
        (Arc::new(array.with_data_type(T::TYPE_CONSTRUCTOR(T::MAX_PRECISION, scale))), values)
    }

    fn numbers(&mut self, len: usize, nulls: Nulls) -> Column {
        macro_rules! integers {
            ($type:ty, $bits:literal) => {
                self.primitive::<$type>(
                    (len, nulls),
                    |dice| dice.int($bits) as _,
                    |v| Value::decimal(v, 0),
                )
            };
        }
        let float = |value: f32| Value::float(value.into());
        match self.below(20) {
            0 => integers!(Int8Type, 8),
            1 => integers!(Int16Type, 16),
            2 => integers!(Int32Type, 32),
            3 => integers!(Int64Type, 64),
            4 => integers!(UInt8Type, 8),
            5 => integers!(UInt16Type, 16),
            6 => integers!(UInt32Type, 32),
            7 => integers!(UInt64Type, 64),
            8 => self.primitive::<Float16Type>(
                (len, nulls),
                |dice| F16::from_bits(dice.word() as u16),
                |v| float(v.into()),
            ),
            9 => self.primitive::<Float32Type>((len, nulls), |dice| dice.float() as f32, float),
            10 | 11 => self.primitive::<Float64Type>((len, nulls), Self::float, Value::float),
            12 => self.decimals::<Decimal32Type>((len, nulls), |dice| dice.int(32) as i32),
            13 => self.decimals::<Decimal64Type>((len, nulls), |dice| dice.int(64) as i64),
            14 | 15 => self.decimals::<Decimal128Type>((len, nulls), |dice| dice.int(128)),
            16 | 17 => self.decimals::<Decimal256Type>((len, nulls), |dice| dice.integer(256)),
            18 => (Arc::new(NullArray::new(len)), vec![Value::Null; len]),
            _ => {
                let bits = self.many(len, |dice| dice.below(2) == 0);
                let values = bits.iter().copied().map(Value::Boolean).collect();
                (Arc::new(BooleanArray::new(bits.into(), nulls)), values)
            }
        }
    }

    fn times(&mut self, len: usize, nulls: Nulls) -> Column {
        let shape = (len, nulls);
        macro_rules! counts {
            ($type:ty, $class:ident, $unit:literal) => {{
                // Some are near the edge of their class.
                let edge = i128::from(i64::MAX / $unit) + 1;
                let count = |dice: &mut Self| {
                    [dice.int(64), dice.int(32), edge, -edge, edge - 1][dice.below(5)] as _
                };
                self.primitive::<$type>(shape, count, |v| {
                    Value::Nanoseconds($class, i128::from(v) * $unit)
                })
            }};
        }
        match self.below(17) {
            0 => counts!(TimestampSecondType, INSTANT, 1_000_000_000),
            1 => counts!(TimestampMillisecondType, INSTANT, 1_000_000),
            2 => counts!(TimestampMicrosecondType, INSTANT, 1_000),
            3 => counts!(TimestampNanosecondType, INSTANT, 1),
            4 => counts!(Time32SecondType, TIME, 1_000_000_000),
            5 => counts!(Time32MillisecondType, TIME, 1_000_000),
            6 => counts!(Time64MicrosecondType, TIME, 1_000),
            7 => counts!(Time64NanosecondType, TIME, 1),
            8 => counts!(DurationSecondType, DURATION, 1_000_000_000),
            9 => counts!(DurationMillisecondType, DURATION, 1_000_000),
            10 => counts!(DurationMicrosecondType, DURATION, 1_000),
            11 => counts!(DurationNanosecondType, DURATION, 1),
            12 => self.primitive::<Date32Type>(
                shape,
                |dice| dice.int(32) as _,
                |days| Value::Date(i64::from(days) * 86_400_000),
            ),
            13 => self.primitive::<Date64Type>(shape, |dice| dice.int(64) as _, Value::Date),
            14 => self.primitive::<IntervalYearMonthType>(
                shape,
                |dice| dice.int(32) as _,
                |months| Value::Interval(months, 0, 0),
            ),
            15 => self.primitive::<IntervalDayTimeType>(
                shape,
                |dice| IntervalDayTime::new(dice.int(32) as _, dice.int(32) as _),
                |v| Value::Interval(0, v.days, i64::from(v.milliseconds) * 1_000_000),
            ),
            _ => self.primitive::<IntervalMonthDayNanoType>(
                shape,
                |dice| {
                    IntervalMonthDayNano::new(
                        dice.int(32) as _,
                        dice.int(32) as _,
                        dice.int(64) as _,
                    )
                },
                |v| Value::Interval(v.months, v.days, v.nanoseconds),
            ),
        }
    }

    fn nested(&mut self, len: usize, nulls: Nulls, depth: usize) -> Column {
        let (kind, size) = (self.below(7), self.below(3));
        if kind == 0 {
            let (arrays, columns): (Vec<_>, Vec<_>) =
                (0..size).map(|_| self.column(len, depth)).unzip();
            let names: Vec<_> = (0..size).map(|place| self.name() + &place.to_string()).collect();
            let fields =
                names.iter().zip(&arrays).map(|(name, array)| field(name, array)).collect();
            let row = |row: usize| {
                let values = columns.iter().map(|values| values[row].clone());
                Value::Struct(names.iter().cloned().zip(values).collect())
            };
            let array = StructArray::try_new_with_length(fields, arrays, nulls, len).unwrap();
            return (Arc::new(array), (0..len).map(row).collect());
        }
        let sizes = self.many(len, |dice| if kind == 1 { size } else { dice.below(4) });
        let total = sizes.iter().sum();
        let (items, values) = self.column(total, depth);
        let (item, offsets) =
            (field("item", &items), OffsetBuffer::<i32>::from_lengths(sizes.clone()));
        let starts: Vec<usize> = match kind {
            2 | 3 => sizes.iter().map(|size| self.below(total - size + 1)).collect(),
            _ => offsets[..len].iter().map(|&start| start as usize).collect(),
        };
        let ranges = starts.iter().zip(&sizes).map(|(&start, size)| start..start + size);
        let array: ArrayRef = match kind {
            1 => Arc::new(
                FixedSizeListArray::try_new_with_length(item, size as i32, items, nulls, len)
                    .unwrap(),
            ),
            2 => {
                Arc::new(ListViewArray::new(item, natives(&starts), natives(&sizes), items, nulls))
            }
            3 => Arc::new(LargeListViewArray::new(
                item,
                natives(&starts),
                natives(&sizes),
                items,
                nulls,
            )),
            4 => Arc::new(ListArray::new(item, offsets, items, nulls)),
            5 => Arc::new(LargeListArray::new(
                item,
                OffsetBuffer::from_lengths(sizes.clone()),
                items,
                nulls,
            )),
            _ => {
                let (keys, names) = self.primitive::<Int16Type>(
                    (total, None),
                    |dice| dice.below(3) as i16 * 255 - 1,
                    |v| Value::decimal(v, 0),
                );
                let pairs: Vec<_> = names.into_iter().zip(values).collect();
                let (field, entries) = entries(keys, items);
                let array = MapArray::new(field, offsets, entries, nulls, false);
                return (
                    Arc::new(array),
                    ranges.map(|range| Value::Map(pairs[range].to_vec())).collect(),
                );
            }
        };
        (array, ranges.map(|range| Value::List(values[range].to_vec())).collect())
    }

    fn indirect(&mut self, len: usize, nulls: Nulls, depth: usize) -> Column {
        match self.below(16) {
            0 => self.dictionary::<Int8Type>(len, nulls, depth),
            1 => self.dictionary::<Int16Type>(len, nulls, depth),
            2 => self.dictionary::<Int32Type>(len, nulls, depth),
            3 => self.dictionary::<Int64Type>(len, nulls, depth),
            4 => self.dictionary::<UInt8Type>(len, nulls, depth),
            5 => self.dictionary::<UInt16Type>(len, nulls, depth),
            6 => self.dictionary::<UInt32Type>(len, nulls, depth),
            7 => self.dictionary::<UInt64Type>(len, nulls, depth),
            8 if len < 1 << 15 => self.runs::<Int16Type>(len, depth),
            9 | 10 => self.runs::<Int32Type>(len, depth),
            11 => self.runs::<Int64Type>(len, depth),
            _ => self.union(len, depth),
        }
    }

    fn dictionary<K: ArrowDictionaryKeyType>(
        &mut self,
        len: usize,
        nulls: Nulls,
        depth: usize,
    ) -> Column {
        let count = 1 + self.below(127);
        let (entries, values) = self.column(count, depth);
        let is_null = |row| nulls.as_ref().is_some_and(|nulls| nulls.is_null(row));
        let indices: Vec<_> =
            (0..len).map(|row| self.below(if is_null(row) { usize::MAX } else { count })).collect();
        let array =
            DictionaryArray::<K>::new(PrimitiveArray::new(natives(&indices), nulls), entries);
        (Arc::new(array), indices.iter().map(|index| values[index % count].clone()).collect())
    }

    fn runs<R: RunEndIndexType>(&mut self, len: usize, depth: usize) -> Column {
        let one_in = [1, 3, 700][self.below(3)];
        let ends: Vec<usize> =
            (1..=len).filter(|&end| end == len || self.below(one_in) == 0).collect();
        let (runs, values) = self.column(ends.len(), depth);
        let array =
            RunArray::<R>::try_new(&PrimitiveArray::new(natives(&ends), None), &runs).unwrap();
        let value = |row| values[ends.partition_point(|&end| end <= row)].clone();
        (Arc::new(array), (0..len).map(value).collect())
    }

    fn union(&mut self, len: usize, depth: usize) -> Column {
        let (ids, is_dense) = (&[5, 0, 127][..1 + self.below(3)], self.below(2) == 0);
        let count = if is_dense { 1 + self.below(9) } else { len };
        let (children, values): (Vec<_>, Vec<_>) =
            ids.iter().map(|_| self.column(count, depth)).unzip();
        let fields: UnionFields =
            ids.iter().zip(&children).map(|(&id, child)| (id, field(id, child))).collect();
        let chosen = self.many(len, |dice| dice.below(ids.len()));
        let mut offsets: Vec<_> =
            (0..len).map(|row| if is_dense { self.below(count) } else { row }).collect();
        offsets.sort();
        let type_ids = chosen.iter().map(|&child| ids[child]).collect();
        let array =
            UnionArray::try_new(fields, type_ids, is_dense.then(|| natives(&offsets)), children);
        let values = chosen.iter().zip(offsets).map(|(&child, at)| values[child][at].clone());
        (Arc::new(array.unwrap()), values.collect())
    }
}

fn natives<T: ArrowNativeType>(numbers: &[usize]) -> ScalarBuffer<T> {
    numbers.iter().copied().map(T::usize_as).collect()
}
