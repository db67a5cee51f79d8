//! Takes a struct or a tuple as a row, whose cells are its fields.

use serde_core::ser::{self, Impossible, Serialize, Serializer};

use super::error::ValueError;
use super::{value, walk};
use crate::key::Key;
use crate::parts::stream::Stream;

type Outcome<T = ()> = Result<T, ValueError>;
type Refused = Impossible<(), ValueError>;

#[inline]
pub(super) fn hash(key: &Key, record: &(impl Serialize + ?Sized)) -> Outcome<u64> {
    // Made apart from the row, into which it would be copied.
    let cell_bytes = &mut key.stream128();
    let mut row = Row { key, depth: 0, cell_bytes, last_cell: None };
    record.serialize(&mut row)?;
    let last_cell = row.last_cell.ok_or(ValueError::NoFields)?;
    let is_lone = row.cell_bytes.position() == size_of_val(&last_cell) as u64;
    Ok(if is_lone { last_cell } else { (row.cell_bytes.finish128() >> 64) as u64 })
}

struct Row<'s, 'k> {
    key: &'k Key,
    /// How many newtypes lie around the record.
    depth: u8,
    cell_bytes: &'s mut Stream<'k, 128>,
    last_cell: Option<u64>,
}

impl Row<'_, '_> {
    #[inline]
    fn push(&mut self, cell: &(impl Serialize + ?Sized)) -> Outcome {
        let hash = value::hash(self.key, self.depth, cell)?;
        self.cell_bytes.update(&hash.to_le_bytes());
        self.last_cell = Some(hash);
        Ok(())
    }
}

macro_rules! refuse {
    ($($found:literal: $($method:ident$(<$generic:ident>)?($($argument:ty),*) $(-> $ok:ty)?),+;)*) => {$($(
        fn $method$(<$generic: Serialize + ?Sized>)?(self, $(_: $argument),*) -> Outcome$(<$ok>)? {
            Err(ValueError::NotARecord { found: $found })
        }
    )+)*};
}

impl Serializer for &mut Row<'_, '_> {
    type Ok = ();
    type Error = ValueError;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeStruct = Self;
    type SerializeSeq = Refused;
    type SerializeTupleVariant = Refused;
    type SerializeStructVariant = Refused;
    type SerializeMap = Refused;

    refuse! {
        "a boolean": serialize_bool(bool);
        "a number":
            serialize_i8(i8), serialize_i16(i16), serialize_i32(i32), serialize_i64(i64),
            serialize_u8(u8), serialize_u16(u16), serialize_u32(u32), serialize_u64(u64),
            serialize_i128(i128), serialize_u128(u128), serialize_f32(f32), serialize_f64(f64);
        "a string": serialize_char(char), serialize_str(&str), serialize_bytes(&[u8]);
        "an option": serialize_none(), serialize_some<T>(&T);
        "a unit": serialize_unit(), serialize_unit_struct(&str);
        "a sequence": serialize_seq(Option<usize>) -> Refused;
        "a map, or a struct with a flattened field": serialize_map(Option<usize>) -> Refused;
        "an enum":
            serialize_unit_variant(&str, u32, &str),
            serialize_newtype_variant<T>(&str, u32, &str, &T),
            serialize_tuple_variant(&str, u32, &str, usize) -> Refused,
            serialize_struct_variant(&str, u32, &str, usize) -> Refused;
    }

    fn collect_str<T: core::fmt::Display + ?Sized>(self, _: &T) -> Outcome {
        self.serialize_str("")
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, inner: &T) -> Outcome {
        self.depth = walk::one_deeper(self.depth)?;
        match inner.serialize(&mut *self) {
            Err(ValueError::NotARecord { .. }) => self.push(inner),
            outcome => outcome,
        }
    }

    #[inline]
    fn serialize_tuple(self, _: usize) -> Outcome<Self> {
        Ok(self)
    }

    #[inline]
    fn serialize_tuple_struct(self, _: &str, _: usize) -> Outcome<Self> {
        Ok(self)
    }

    #[inline]
    fn serialize_struct(self, _: &str, _: usize) -> Outcome<Self> {
        Ok(self)
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        true
    }
}

macro_rules! fields {
    ($($trait:ident::$method:ident($($name:ty)?) $(and $skip:ident)?;)*) => {$(
        impl ser::$trait for &mut Row<'_, '_> {
            type Ok = ();
            type Error = ValueError;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, $(_: $name,)? value: &T) -> Outcome {
                self.push(value)
            }

            $(#[inline]
            fn $skip(&mut self, _: &str) -> Outcome {
                self.push(&())
            })?

            #[inline]
            fn end(self) -> Outcome {
                Ok(())
            }
        }
    )*};
}

fields! {
    SerializeTuple::serialize_element();
    SerializeTupleStruct::serialize_field();
    SerializeStruct::serialize_field(&str) and skip_field;
}
