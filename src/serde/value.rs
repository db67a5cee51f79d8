//! Maps serde's data model to a value: a cell, or with `NAMED` the value of a fingerprint.

use alloc::string::String;
use core::fmt::{Display, Write};

use serde_core::ser::{self, Error, Serialize, Serializer};

use super::error::ValueError;
use super::text::Text;
use super::{json, set};
use crate::cell::encoder::{Encoder, Model, Sorted};
use crate::cell::leaf::{Leaf, Sink, Tag};
use crate::cell::{MAX_DEPTH, number};
use crate::key::Key;

/// A value that was taken whole gives its hash if it is a cell that needs no encoding.
type Outcome<T = Option<u64>> = Result<T, ValueError>;

/// The hash of a cell that `depth` levels lie around.
#[inline]
pub(super) fn hash(key: &Key, depth: u8, value: &(impl Serialize + ?Sized)) -> Outcome<u64> {
    let mut encoder = Encoder::new(key, Model::Cell, 0);
    match value.serialize(Value::<false>::new(&mut encoder, depth))? {
        Some(hash) => Ok(hash),
        None => check_whole(&encoder).map(|()| encoder.cell_hash()),
    }
}

#[inline]
pub(super) fn fingerprint(key: &Key, value: &(impl Serialize + ?Sized)) -> Outcome<u128> {
    /// The most that common allocators serve from a thread's own cache.
    const ROOM: usize = 1024;

    let mut encoder = Encoder::new(key, Model::Fingerprint, ROOM);
    value.serialize(Value::<true>::new(&mut encoder, 0))?;
    check_whole(&encoder).map(|()| encoder.fingerprint())
}

#[inline]
fn check_whole(encoder: &Encoder<'_>) -> Outcome<()> {
    if encoder.is_whole() { Ok(()) } else { Err(ValueError::custom("it went on after an error")) }
}

#[inline]
pub(super) fn one_deeper(depth: u8) -> Outcome<u8> {
    if usize::from(depth) < MAX_DEPTH { Ok(depth + 1) } else { Err(ValueError::TooDeep) }
}

/// What a wrapper has said of the value inside it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Promise {
    Nothing,
    Set,
    JsonNumber,
}

impl Promise {
    #[cold]
    fn broken(self) -> ValueError {
        ValueError::custom(match self {
            Self::Set => "a `Set` must hold a sequence",
            _ => "a number of serde_json must be one string, which a 64-bit float can hold",
        })
    }
}

/// Takes one value.
struct Value<'e, 'k, const NAMED: bool> {
    encoder: &'e mut Encoder<'k>,
    depth: u8,
    /// How many `Some`s lie right around the value.
    somes: u8,
    promise: Promise,
}

impl<'e, 'k, const NAMED: bool> Value<'e, 'k, NAMED> {
    #[inline]
    fn new(encoder: &'e mut Encoder<'k>, depth: u8) -> Self {
        Self { encoder, depth, somes: 0, promise: Promise::Nothing }
    }

    #[inline(always)]
    fn check_promise(&self) -> Outcome<()> {
        if NAMED && self.promise != Promise::Nothing { Err(self.promise.broken()) } else { Ok(()) }
    }

    #[inline(always)]
    fn leaf(self, leaf: Leaf<'_>) -> Outcome {
        self.check_promise()?;
        if !NAMED && self.encoder.is_at_top() {
            return Ok(Some(leaf.hash(self.encoder.key())));
        }
        self.encoder.leaf(leaf);
        Ok(None)
    }

    #[inline]
    fn null(self) -> Outcome {
        if NAMED {
            (0..self.somes).for_each(|_| self.encoder.tag(Tag::MARK));
        }
        self.keeping(Promise::Set).leaf(Leaf::Null)
    }

    #[inline(never)]
    fn json_number(self, text: &str) -> Outcome {
        let number = json::number(text).ok_or_else(|| self.promise.broken())?;
        self.keeping(Promise::JsonNumber).leaf(number)
    }

    /// The value is one that keeps this promise, if it was made.
    #[inline(always)]
    fn keeping(self, promise: Promise) -> Self {
        if self.promise == promise { Self { promise: Promise::Nothing, ..self } } else { self }
    }

    #[inline]
    fn inside(self) -> Outcome<Self> {
        Ok(Self { depth: one_deeper(self.depth)?, ..self })
    }

    #[inline]
    fn next(&mut self, promise: Promise, value: &(impl Serialize + ?Sized)) -> Outcome<()> {
        let next = Value::<NAMED> { promise, ..Value::new(self.encoder, self.depth) };
        let outcome = value.serialize(next);
        if NAMED && outcome.is_err() {
            self.encoder.spoil();
        }
        outcome.map(drop)
    }

    /// Goes a level deeper, into a value that holds others.
    #[inline]
    fn enter(self) -> Outcome<Self> {
        self.check_promise()?;
        self.inside()
    }

    /// Opens what holds a variant's name, and then its data.
    #[inline]
    fn enter_variant(self, name: &str) -> Outcome<Self> {
        let data = self.enter()?;
        data.encoder.open(if NAMED { Tag::MAP } else { Tag::STRUCT });
        data.encoder.leaf(Leaf::String(name.as_bytes()));
        Ok(data)
    }

    #[inline]
    fn sequence(self, tag: Tag) -> Outcome<Items<'e, 'k, NAMED>> {
        let is_set = NAMED && self.promise == Promise::Set;
        let inner = self.keeping(Promise::Set).enter()?;
        Ok(if is_set { inner.open_sorted(Tag::SET) } else { inner.open(tag) })
    }

    #[inline]
    fn open(self, tag: Tag) -> Items<'e, 'k, NAMED> {
        self.encoder.open(if NAMED { Tag::LIST } else { tag });
        Items { inner: self, shape: Shape::InOrder }
    }

    #[inline]
    fn open_sorted(self, tag: Tag) -> Items<'e, 'k, NAMED> {
        Items { shape: Shape::Sorted(self.encoder.open_sorted(tag)), inner: self }
    }

    #[inline]
    fn open_fields(self) -> Items<'e, 'k, NAMED> {
        if NAMED { self.open_sorted(Tag::MAP) } else { self.open(Tag::STRUCT) }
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

#[derive(Clone, Copy)]
enum Shape {
    InOrder,
    Sorted(Sorted),
    JsonNumber { fields: usize },
}

/// Takes the values of an open list, set or struct.
struct Items<'e, 'k, const NAMED: bool> {
    inner: Value<'e, 'k, NAMED>,
    shape: Shape,
}

impl<const NAMED: bool> Items<'_, '_, NAMED> {
    #[inline(always)]
    fn item(&mut self, value: &(impl Serialize + ?Sized)) -> Outcome<()> {
        if let Shape::Sorted(_) = self.shape {
            self.inner.encoder.start_entry();
        }
        self.inner.next(Promise::Nothing, value)
    }

    #[inline(always)]
    fn field(&mut self, name: &str, value: &(impl Serialize + ?Sized)) -> Outcome<()> {
        match &mut self.shape {
            Shape::JsonNumber { fields } if NAMED => {
                *fields += 1;
                return self.inner.next(Promise::JsonNumber, value);
            }
            _ if NAMED => {
                self.inner.encoder.start_entry();
                self.inner.encoder.leaf(Leaf::String(name.as_bytes()));
            }
            _ => {}
        }
        self.inner.next(Promise::Nothing, value)
    }

    #[inline]
    fn close_items(&mut self) -> Outcome<()> {
        match self.shape {
            Shape::Sorted(sorted) => self.inner.encoder.close_sorted(sorted),
            _ => self.inner.encoder.close(),
        }
        Ok(())
    }

    #[inline]
    fn close_fields(&mut self) -> Outcome<()> {
        match self.shape {
            Shape::InOrder => self.close_items(),
            Shape::Sorted(sorted) => self.inner.encoder.close_fields(sorted).map_err(|name| {
                ValueError::RepeatedField { name: String::from_utf8_lossy(&name).into() }
            }),
            Shape::JsonNumber { fields: 1 } => Ok(()),
            Shape::JsonNumber { .. } => Err(Promise::JsonNumber.broken()),
        }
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
struct Entries<'e, 'k, const NAMED: bool> {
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
