//! Where a walk over a value stands. The value is a cell, or with `NAMED` that of a fingerprint.

use alloc::string::String;

use serde_core::ser::{Error, Serialize};

use super::error::ValueError;
use super::json;
use crate::cell::MAX_DEPTH;
use crate::cell::encoder::{Encoder, Sorted};
use crate::cell::leaf::{Leaf, Sink, Tag};

/// A value that was taken whole gives its hash if it is a cell that needs no encoding.
pub(super) type Outcome<T = Option<u64>> = Result<T, ValueError>;

#[inline]
pub(super) fn one_deeper(depth: u8) -> Outcome<u8> {
    if usize::from(depth) < MAX_DEPTH { Ok(depth + 1) } else { Err(ValueError::TooDeep) }
}

/// What a wrapper has said of the value inside it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Promise {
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
pub(super) struct Value<'e, 'k, const NAMED: bool> {
    pub(super) encoder: &'e mut Encoder<'k>,
    pub(super) depth: u8,
    /// How many `Some`s lie right around the value.
    pub(super) somes: u8,
    pub(super) promise: Promise,
}

impl<'e, 'k, const NAMED: bool> Value<'e, 'k, NAMED> {
    #[inline]
    pub(super) fn new(encoder: &'e mut Encoder<'k>, depth: u8) -> Self {
        Self { encoder, depth, somes: 0, promise: Promise::Nothing }
    }

    #[inline(always)]
    pub(super) fn check_promise(&self) -> Outcome<()> {
        if NAMED && self.promise != Promise::Nothing { Err(self.promise.broken()) } else { Ok(()) }
    }

    #[inline(always)]
    pub(super) fn leaf(self, leaf: Leaf<'_>) -> Outcome {
        self.check_promise()?;
        if NAMED {
            self.encoder.leaf(leaf);
        } else if self.encoder.is_at_top() {
            return Ok(Some(leaf.hash(self.encoder.key())));
        } else {
            self.encoder.stream_leaf(leaf);
        }
        Ok(None)
    }

    #[inline]
    pub(super) fn null(self) -> Outcome {
        if NAMED {
            (0..self.somes).for_each(|_| self.encoder.tag(Tag::MARK));
        }
        self.keeping(Promise::Set).leaf(Leaf::Null)
    }

    #[inline(never)]
    pub(super) fn json_number(self, text: &str) -> Outcome {
        let number = json::number(text).ok_or_else(|| self.promise.broken())?;
        self.keeping(Promise::JsonNumber).leaf(number)
    }

    /// The value is one that keeps this promise, if it was made.
    #[inline(always)]
    fn keeping(self, promise: Promise) -> Self {
        if self.promise == promise { Self { promise: Promise::Nothing, ..self } } else { self }
    }

    #[inline]
    pub(super) fn inside(self) -> Outcome<Self> {
        Ok(Self { depth: one_deeper(self.depth)?, ..self })
    }

    #[inline]
    pub(super) fn next(
        &mut self,
        promise: Promise,
        value: &(impl Serialize + ?Sized),
    ) -> Outcome<()> {
        let next = Value::<NAMED> { promise, ..Value::new(self.encoder, self.depth) };
        let outcome = value.serialize(next);
        if NAMED && outcome.is_err() {
            self.encoder.spoil();
        }
        outcome.map(drop)
    }

    /// Goes a level deeper, into a value that holds others.
    #[inline]
    pub(super) fn enter(self) -> Outcome<Self> {
        self.check_promise()?;
        self.inside()
    }

    /// Opens what holds a variant's name, and then its data.
    #[inline]
    pub(super) fn enter_variant(self, name: &str) -> Outcome<Self> {
        let data = self.enter()?;
        data.encoder.open(if NAMED { Tag::MAP } else { Tag::STRUCT });
        data.encoder.leaf(Leaf::String(name.as_bytes()));
        Ok(data)
    }

    #[inline]
    pub(super) fn sequence(self, tag: Tag) -> Outcome<Items<'e, 'k, NAMED>> {
        let is_set = NAMED && self.promise == Promise::Set;
        let inner = self.keeping(Promise::Set).enter()?;
        Ok(if is_set { inner.open_sorted(Tag::SET) } else { inner.open(tag) })
    }

    #[inline]
    pub(super) fn open(self, tag: Tag) -> Items<'e, 'k, NAMED> {
        self.encoder.open(if NAMED { Tag::LIST } else { tag });
        Items { inner: self, shape: Shape::InOrder }
    }

    #[inline]
    pub(super) fn open_sorted(self, tag: Tag) -> Items<'e, 'k, NAMED> {
        Items { shape: Shape::Sorted(self.encoder.open_sorted(tag)), inner: self }
    }

    #[inline]
    pub(super) fn open_fields(self) -> Items<'e, 'k, NAMED> {
        if NAMED { self.open_sorted(Tag::MAP) } else { self.open(Tag::STRUCT) }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Shape {
    InOrder,
    Sorted(Sorted),
    JsonNumber { fields: usize },
}

/// Takes the values of an open list, set or struct.
pub(super) struct Items<'e, 'k, const NAMED: bool> {
    pub(super) inner: Value<'e, 'k, NAMED>,
    pub(super) shape: Shape,
}

impl<const NAMED: bool> Items<'_, '_, NAMED> {
    #[inline(always)]
    pub(super) fn item(&mut self, value: &(impl Serialize + ?Sized)) -> Outcome<()> {
        if let Shape::Sorted(_) = self.shape {
            self.inner.encoder.start_entry();
        }
        self.inner.next(Promise::Nothing, value)
    }

    #[inline(always)]
    pub(super) fn field(&mut self, name: &str, value: &(impl Serialize + ?Sized)) -> Outcome<()> {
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
    pub(super) fn close_items(&mut self) -> Outcome<()> {
        match self.shape {
            Shape::Sorted(sorted) => self.inner.encoder.close_sorted(sorted),
            _ => self.inner.encoder.close(),
        }
        Ok(())
    }

    #[inline]
    pub(super) fn close_fields(&mut self) -> Outcome<()> {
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
