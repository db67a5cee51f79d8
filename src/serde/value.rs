//! Maps serde's data model to a cell.

use core::fmt::{Display, Write};

use serde_core::ser::{self, Error, Serialize, Serializer};

use super::error::ValueError;
use super::text::Text;
use crate::cell::hasher::{CellHasher, OpenMap};
use crate::cell::leaf::{Leaf, Tag};
use crate::cell::{MAX_DEPTH, number};
use crate::key::Key;

type Outcome<T = ()> = Result<T, ValueError>;

/// The hash of a value that `depth` levels lie around.
#[inline]
pub(super) fn hash(key: &Key, depth: usize, value: &(impl Serialize + ?Sized)) -> Outcome<u64> {
    let mut hasher = CellHasher::new(key);
    value.serialize(Value { hasher: &mut hasher, depth })?;
    hasher.hash().ok_or_else(|| ValueError::custom("it went on after an error"))
}

#[inline]
pub(super) fn one_deeper(depth: usize) -> Outcome<usize> {
    if depth < MAX_DEPTH { Ok(depth + 1) } else { Err(ValueError::TooDeep) }
}

/// Takes one value.
struct Value<'h, 'k> {
    hasher: &'h mut CellHasher<'k>,
    depth: usize,
}

impl<'h, 'k> Value<'h, 'k> {
    #[inline]
    fn leaf(self, leaf: Leaf<'_>) -> Outcome {
        self.hasher.leaf(leaf);
        Ok(())
    }

    #[inline]
    fn inside(self) -> Outcome<Self> {
        Ok(Self { depth: one_deeper(self.depth)?, ..self })
    }

    #[inline]
    fn next(&mut self, value: &(impl Serialize + ?Sized)) -> Outcome {
        value.serialize(Value { hasher: self.hasher, depth: self.depth })
    }

    #[inline]
    fn open(self, tag: Tag) -> Outcome<Items<'h, 'k>> {
        let items = self.inside()?;
        items.hasher.open(tag);
        Ok(Items(items))
    }

    /// Opens a struct whose first field is the variant's name.
    #[inline]
    fn open_variant(self, name: &str) -> Outcome<Items<'h, 'k>> {
        let mut items = self.open(Tag::STRUCT)?;
        items.0.next(name)?;
        Ok(items)
    }

    #[inline]
    fn open_variant_and_fields(self, name: &str) -> Outcome<Items<'h, 'k>> {
        let items = self.open_variant(name)?;
        items.0.hasher.open(Tag::STRUCT);
        Ok(items)
    }
}

macro_rules! leaves {
    ($($method:ident($type:ty) => $leaf:expr,)*) => {$(
        #[inline]
        fn $method(self, value: $type) -> Outcome {
            self.leaf($leaf(value.into()))
        }
    )*};
}

impl<'h, 'k> Serializer for Value<'h, 'k> {
    type Ok = ();
    type Error = ValueError;
    type SerializeSeq = Items<'h, 'k>;
    type SerializeTuple = Items<'h, 'k>;
    type SerializeTupleStruct = Items<'h, 'k>;
    type SerializeTupleVariant = Items<'h, 'k>;
    type SerializeStruct = Items<'h, 'k>;
    type SerializeStructVariant = Items<'h, 'k>;
    type SerializeMap = Entries<'h, 'k>;

    leaves! {
        serialize_bool(bool) => Leaf::boolean,
        serialize_i8(i8) => number::signed,
        serialize_i16(i16) => number::signed,
        serialize_i32(i32) => number::signed,
        serialize_i64(i64) => number::signed,
        serialize_u8(u8) => number::signed,
        serialize_u16(u16) => number::signed,
        serialize_u32(u32) => number::signed,
        serialize_u64(u64) => number::unsigned,
        serialize_f32(f32) => number::float,
        serialize_f64(f64) => number::float,
        serialize_bytes(&[u8]) => Leaf::String,
    }

    fn serialize_i128(self, value: i128) -> Outcome {
        self.leaf(number::decimal(value, 0))
    }

    fn serialize_u128(self, value: u128) -> Outcome {
        self.leaf(
            u64::try_from(value)
                .map_or_else(|_| number::long_decimal(value, 0, 0), number::unsigned),
        )
    }

    #[inline]
    fn serialize_char(self, value: char) -> Outcome {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    fn serialize_str(self, value: &str) -> Outcome {
        self.serialize_bytes(value.as_bytes())
    }

    fn collect_str<T: Display + ?Sized>(self, value: &T) -> Outcome {
        let mut text = Text::new();
        write!(text, "{value}").map_err(ValueError::custom)?;
        self.serialize_bytes(text.bytes())
    }

    #[inline]
    fn serialize_none(self) -> Outcome {
        self.leaf(Leaf::Null)
    }

    #[inline]
    fn serialize_unit(self) -> Outcome {
        self.leaf(Leaf::Null)
    }

    #[inline]
    fn serialize_unit_struct(self, _: &str) -> Outcome {
        self.leaf(Leaf::Null)
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome {
        value.serialize(self.inside()?)
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Outcome {
        value.serialize(self.inside()?)
    }

    #[inline]
    fn serialize_unit_variant(self, _: &str, _: u32, name: &str) -> Outcome {
        self.serialize_str(name)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        name: &str,
        value: &T,
    ) -> Outcome {
        let Items(mut items) = self.open_variant(name)?;
        items.next(value)?;
        items.hasher.close();
        Ok(())
    }

    #[inline]
    fn serialize_seq(self, _: Option<usize>) -> Outcome<Items<'h, 'k>> {
        self.open(Tag::LIST)
    }

    #[inline]
    fn serialize_tuple(self, _: usize) -> Outcome<Items<'h, 'k>> {
        self.open(Tag::STRUCT)
    }

    #[inline]
    fn serialize_tuple_struct(self, _: &str, _: usize) -> Outcome<Items<'h, 'k>> {
        self.open(Tag::STRUCT)
    }

    #[inline]
    fn serialize_struct(self, _: &str, _: usize) -> Outcome<Items<'h, 'k>> {
        self.open(Tag::STRUCT)
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        name: &str,
        _: usize,
    ) -> Outcome<Items<'h, 'k>> {
        self.open_variant_and_fields(name)
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        name: &str,
        _: usize,
    ) -> Outcome<Items<'h, 'k>> {
        self.open_variant_and_fields(name)
    }

    fn serialize_map(self, _: Option<usize>) -> Outcome<Entries<'h, 'k>> {
        let entries = self.inside()?;
        Ok(Entries { map: entries.hasher.open_map(), entries, lacks_value: false })
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        true
    }
}

/// Takes the values of an open list or struct.
struct Items<'h, 'k>(Value<'h, 'k>);

/// Implements the traits for lists and structs. `$open` is how many of them `end` closes.
macro_rules! items {
    ($($trait:ident::$method:ident($($name:ty)?) $(and $skip:ident)?, closes $open:literal;)*) => {$(
        impl ser::$trait for Items<'_, '_> {
            type Ok = ();
            type Error = ValueError;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, $(_: $name,)? value: &T) -> Outcome {
                self.0.next(value)
            }

            $(#[inline]
            fn $skip(&mut self, _: &str) -> Outcome {
                self.0.next(&())
            })?

            #[inline]
            fn end(self) -> Outcome {
                (0..$open).for_each(|_| self.0.hasher.close());
                Ok(())
            }
        }
    )*};
}

items! {
    SerializeSeq::serialize_element(), closes 1;
    SerializeTuple::serialize_element(), closes 1;
    SerializeTupleStruct::serialize_field(), closes 1;
    SerializeTupleVariant::serialize_field(), closes 2;
    SerializeStruct::serialize_field(&str) and skip_field, closes 1;
    SerializeStructVariant::serialize_field(&str) and skip_field, closes 2;
}

/// Takes the keys and values of an open map.
struct Entries<'h, 'k> {
    entries: Value<'h, 'k>,
    map: OpenMap,
    lacks_value: bool,
}

impl Entries<'_, '_> {
    /// Keys and values out of turn would let different maps share an encoding.
    fn take_turn(&mut self, is_value: bool) -> Outcome {
        if is_value != self.lacks_value {
            return Err(ValueError::custom("a map's keys and values do not alternate"));
        }
        self.lacks_value = !is_value;
        Ok(())
    }
}

impl ser::SerializeMap for Entries<'_, '_> {
    type Ok = ();
    type Error = ValueError;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Outcome {
        self.take_turn(false)?;
        self.entries.hasher.start_entry();
        self.entries.next(key)
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome {
        self.take_turn(true)?;
        self.entries.next(value)
    }

    fn end(mut self) -> Outcome {
        self.take_turn(false)?;
        self.entries.hasher.close_map(self.map);
        Ok(())
    }
}
