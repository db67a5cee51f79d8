//! Finds the layout of an array whose values have a fixed size.

use alloc::boxed::Box;

use super::arrow_array::Array;
use super::arrow_array::cast::AsArray;
use super::arrow_array::types::*;
use super::arrow_schema::{DataType, IntervalUnit, TimeUnit};
use crate::arrow::bits::Bits;
use crate::arrow::cells::Layout;
use crate::arrow::form::{Count, Float, Scaled, Unsigned};
use crate::arrow::layout::primitive::{AllNull, Booleans, decimals, of, times};
use crate::cell::leaf::{Leaf, Tag};
use crate::cell::number;

const MILLISECONDS_A_DAY: i32 = 86_400_000;

pub(super) fn layout_of(array: &dyn Array) -> Option<Box<dyn Layout + '_>> {
    use TimeUnit::{Microsecond, Millisecond, Nanosecond, Second};

    fn values<T: ArrowPrimitiveType>(array: &dyn Array) -> Option<&[T::Native]> {
        Some(array.as_primitive_opt::<T>()?.values())
    }

    Some(match *array.data_type() {
        DataType::Null => Box::new(AllNull),
        DataType::Boolean => {
            let bits = array.as_boolean_opt()?.values();
            Box::new(Booleans(Bits { bytes: bits.values(), offset: bits.offset() }))
        }

        DataType::Int8 => of(values::<Int8Type>(array)?, Count(Tag::INTEGER)),
        DataType::Int16 => of(values::<Int16Type>(array)?, Count(Tag::INTEGER)),
        DataType::Int32 => of(values::<Int32Type>(array)?, Count(Tag::INTEGER)),
        DataType::Int64 => of(values::<Int64Type>(array)?, Count(Tag::INTEGER)),
        DataType::UInt8 => of(values::<UInt8Type>(array)?, Count(Tag::INTEGER)),
        DataType::UInt16 => of(values::<UInt16Type>(array)?, Count(Tag::INTEGER)),
        DataType::UInt32 => of(values::<UInt32Type>(array)?, Count(Tag::INTEGER)),
        DataType::UInt64 => of(values::<UInt64Type>(array)?, Unsigned),
        DataType::Float16 => of(values::<Float16Type>(array)?, |v| number::float(f64::from(v))),
        DataType::Float32 => of(values::<Float32Type>(array)?, Float),
        DataType::Float64 => of(values::<Float64Type>(array)?, Float),

        DataType::Decimal32(_, scale) => decimals(values::<Decimal32Type>(array)?, scale),
        DataType::Decimal64(_, scale) => decimals(values::<Decimal64Type>(array)?, scale),
        DataType::Decimal128(_, scale) => {
            decimals::<[i64; 2]>(bytemuck::cast_slice(values::<Decimal128Type>(array)?), scale)
        }
        DataType::Decimal256(_, scale) => of(
            values::<Decimal256Type>(array)?,
            move |v: <Decimal256Type as ArrowPrimitiveType>::Native| {
                let (low, high) = v.to_parts();
                v.to_i128().map_or_else(
                    || number::long_decimal(low, high, scale),
                    |v| number::decimal(v, scale),
                )
            },
        ),

        DataType::Date32 => of(values::<Date32Type>(array)?, Scaled(Tag::DATE, MILLISECONDS_A_DAY)),
        DataType::Date64 => of(values::<Date64Type>(array)?, Count(Tag::DATE)),
        DataType::Timestamp(unit, _) => {
            let counts = match unit {
                Second => values::<TimestampSecondType>(array),
                Millisecond => values::<TimestampMillisecondType>(array),
                Microsecond => values::<TimestampMicrosecondType>(array),
                Nanosecond => values::<TimestampNanosecondType>(array),
            };
            times(counts?, Tag::INSTANT, nanoseconds_in(unit))
        }
        DataType::Duration(unit) => {
            let counts = match unit {
                Second => values::<DurationSecondType>(array),
                Millisecond => values::<DurationMillisecondType>(array),
                Microsecond => values::<DurationMicrosecondType>(array),
                Nanosecond => values::<DurationNanosecondType>(array),
            };
            times(counts?, Tag::DURATION, nanoseconds_in(unit))
        }
        DataType::Time32(unit) => {
            let counts =
                values::<Time32SecondType>(array).or(values::<Time32MillisecondType>(array));
            of(counts?, Scaled(Tag::TIME, nanoseconds_in(unit)))
        }
        DataType::Time64(unit) => {
            let counts =
                values::<Time64MicrosecondType>(array).or(values::<Time64NanosecondType>(array));
            times(counts?, Tag::TIME, nanoseconds_in(unit))
        }

        DataType::Interval(IntervalUnit::YearMonth) => {
            of(values::<IntervalYearMonthType>(array)?, |months| Leaf::interval(months, 0, 0))
        }
        DataType::Interval(IntervalUnit::DayTime) => {
            of(values::<IntervalDayTimeType>(array)?, |v: IntervalDayTime| {
                let unit = i64::from(nanoseconds_in(Millisecond));
                Leaf::interval(0, v.days, i64::from(v.milliseconds) * unit)
            })
        }
        DataType::Interval(IntervalUnit::MonthDayNano) => {
            of(values::<IntervalMonthDayNanoType>(array)?, |v: IntervalMonthDayNano| {
                Leaf::interval(v.months, v.days, v.nanoseconds)
            })
        }
        _ => return None,
    })
}

fn nanoseconds_in(unit: TimeUnit) -> i32 {
    match unit {
        TimeUnit::Second => 1_000_000_000,
        TimeUnit::Millisecond => 1_000_000,
        TimeUnit::Microsecond => 1_000,
        TimeUnit::Nanosecond => 1,
    }
}
