//! Maps each type of serde's data model to the steps of a walk.

use core::fmt::{Display, Write};

use serde_core::ser::{self, Error, Serialize, Serializer};

use super::error::ValueError;
use super::text::Text;
use super::walk::{Items, Outcome, Promise, Shape, Value};
use super::{json, set};
use crate::cell::leaf::{Leaf, Tag};
use crate::cell::number;

macro_rules! leaves {
    ($($method:ident($type:ty) => $leaf:expr,)*) => {$(
        #[inline]
        fn $method(self, value: $type) -> Outcome {
            self.leaf($leaf(value.into()))
        }
    )*};
}

impl<'e, 'k, const NAMED: bool> Serializer for Value<'e, 'k, NAMED> {
    type Ok = Option<u64>;
    type Error = ValueError;
    type SerializeSeq = Items<'e, 'k, NAMED>;
    type SerializeTuple = Items<'e, 'k, NAMED>;
    type SerializeTupleStruct = Items<'e, 'k, NAMED>;
    type SerializeTupleVariant = Items<'e, 'k, NAMED>;
    type SerializeStruct = Items<'e, 'k, NAMED>;
    type SerializeStructVariant = Items<'e, 'k, NAMED>;
    type SerializeMap = Entries<'e, 'k, NAMED>;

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
        let long = |_| number::long_decimal(value, 0, 0);
        self.leaf(u64::try_from(value).map_or_else(long, number::unsigned))
    }

    #[inline]
    fn serialize_char(self, value: char) -> Outcome {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    #[inline(always)]
    fn serialize_str(self, value: &str) -> Outcome {
        if NAMED && self.promise == Promise::JsonNumber {
            return self.json_number(value);
        }
        self.leaf(Leaf::String(value.as_bytes()))
    }

    fn collect_str<T: Display + ?Sized>(self, value: &T) -> Outcome {
        let mut text = Text::new();
        write!(text, "{value}").map_err(ValueError::custom)?;
        self.serialize_bytes(text.bytes())
    }

    #[inline]
    fn serialize_none(self) -> Outcome {
        self.null()
    }

    #[inline]
    fn serialize_unit(self) -> Outcome {
        self.null()
    }

    #[inline]
    fn serialize_unit_struct(self, _: &str) -> Outcome {
        self.null()
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome {
        value.serialize(Self { somes: self.somes + 1, ..self }.inside()?)
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &str, value: &T) -> Outcome {
        let promise = if NAMED && name == set::NAME { Promise::Set } else { self.promise };
        value.serialize(Self { promise, ..self }.inside()?)
    }

    #[inline]
    fn serialize_unit_variant(self, _: &str, _: u32, name: &str) -> Outcome {
        self.serialize_bytes(name.as_bytes())
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        name: &str,
        value: &T,
    ) -> Outcome {
        let mut data = self.enter_variant(name)?;
        data.next(Promise::Nothing, value)?;
        data.encoder.close();
        Ok(None)
    }

    #[inline]
    fn serialize_seq(self, _: Option<usize>) -> Outcome<Self::SerializeSeq> {
        self.sequence(Tag::LIST)
    }

    #[inline]
    fn serialize_tuple(self, _: usize) -> Outcome<Self::SerializeTuple> {
        self.sequence(Tag::STRUCT)
    }

    #[inline]
    fn serialize_tuple_struct(self, _: &str, _: usize) -> Outcome<Self::SerializeTupleStruct> {
        Ok(self.enter()?.open(Tag::STRUCT))
    }

    #[inline(always)]
    fn serialize_struct(self, name: &str, _: usize) -> Outcome<Self::SerializeStruct> {
        if NAMED && name == json::NUMBER {
            self.check_promise()?;
            return Ok(Items { inner: self, shape: Shape::JsonNumber { fields: 0 } });
        }
        Ok(self.enter()?.open_fields())
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        name: &str,
        _: usize,
    ) -> Outcome<Self::SerializeTupleVariant> {
        Ok(self.enter_variant(name)?.open(Tag::STRUCT))
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        name: &str,
        _: usize,
    ) -> Outcome<Self::SerializeStructVariant> {
        Ok(self.enter_variant(name)?.open_fields())
    }

    fn serialize_map(self, _: Option<usize>) -> Outcome<Self::SerializeMap> {
        Ok(Entries { items: self.enter()?.open_sorted(Tag::MAP), lacks_value: false })
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        true
    }
}

/// Implements the traits for lists and structs. Those of variants close one more value.
macro_rules! items {
    ($($trait:ident::$method:ident($($name:ident)?): $take:ident, $close:ident, $is_variant:literal;)*) => {$(
        impl<const NAMED: bool> ser::$trait for Items<'_, '_, NAMED> {
            type Ok = Option<u64>;
            type Error = ValueError;

            #[inline(always)]
            fn $method<T: Serialize + ?Sized>(&mut self, $($name: &str,)? value: &T) -> Outcome<()> {
                self.$take($($name,)? value)
            }

            $(#[inline]
            fn skip_field(&mut self, $name: &str) -> Outcome<()> {
                if NAMED { Ok(()) } else { self.field($name, &()) }
            })?

            #[inline]
            fn end(mut self) -> Outcome {
                self.$close()?;
                if $is_variant {
                    self.inner.encoder.close();
                }
                Ok(None)
            }
        }
    )*};
}

items! {
    SerializeSeq::serialize_element(): item, close_items, false;
    SerializeTuple::serialize_element(): item, close_items, false;
    SerializeTupleStruct::serialize_field(): item, close_items, false;
    SerializeTupleVariant::serialize_field(): item, close_items, true;
    SerializeStruct::serialize_field(name): field, close_fields, false;
    SerializeStructVariant::serialize_field(name): field, close_fields, true;
}

/// Takes the keys and values of an open map.
pub(super) struct Entries<'e, 'k, const NAMED: bool> {
    items: Items<'e, 'k, NAMED>,
    lacks_value: bool,
}

impl<const NAMED: bool> Entries<'_, '_, NAMED> {
    /// Keys and values out of turn would let different maps share an encoding.
    #[inline]
    fn take_turn(&mut self, is_value: bool) -> Outcome<()> {
        if is_value != self.lacks_value {
            return Err(ValueError::custom("a map's keys and values do not alternate"));
        }
        self.lacks_value = !is_value;
        Ok(())
    }
}

impl<const NAMED: bool> ser::SerializeMap for Entries<'_, '_, NAMED> {
    type Ok = Option<u64>;
    type Error = ValueError;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Outcome<()> {
        self.take_turn(false)?;
        self.items.item(key)
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
        self.take_turn(true)?;
        self.items.inner.next(Promise::Nothing, value)
    }

    fn end(mut self) -> Outcome {
        self.take_turn(false)?;
        self.items.close_items().map(|()| None)
    }
}
