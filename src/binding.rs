//! What the Python package needs beyond the API. None of it is promised to last.

#![allow(missing_docs, missing_debug_implementations)]

use crate::cell::digits::Digits;
use crate::cell::encoder::{self, Model};
use crate::cell::leaf::{self, Sink, Tag};
use crate::cell::number;
use crate::fingerprint::table::TableFingerprint;
use crate::key::Key;

pub const MAX_DEPTH: usize = crate::cell::MAX_DEPTH;

/// A value that holds no others.
#[derive(Clone, Copy)]
pub struct Leaf<'a>(leaf::Leaf<'a>);

macro_rules! leaves {
    ($($name:ident($($argument:ident: $type:ty),*) = $leaf:expr;)*) => {$(
        #[inline]
        pub fn $name($($argument: $type),*) -> Self {
            Self($leaf)
        }
    )*};
}

impl<'a> Leaf<'a> {
    leaves! {
        null() = leaf::Leaf::Null;
        string(bytes: &'a [u8]) = leaf::Leaf::String(bytes);
        boolean(value: bool) = leaf::Leaf::boolean(value);
        signed(value: i64) = number::signed(value);
        unsigned(value: u64) = number::unsigned(value);
        float(value: f64) = number::float(value);
        decimal(digits: i128, scale: i8) = number::decimal(digits, scale);
        date(milliseconds: i64) = leaf::Leaf::Word(Tag::DATE, milliseconds as u64);
        instant(nanoseconds: i128) = leaf::Leaf::nanoseconds(Tag::INSTANT, nanoseconds);
        time(nanoseconds: i128) = leaf::Leaf::nanoseconds(Tag::TIME, nanoseconds);
        duration(nanoseconds: i128) = leaf::Leaf::nanoseconds(Tag::DURATION, nanoseconds);
        interval(months: i32, days: i32, nanoseconds: i64) =
            leaf::Leaf::interval(months, days, nanoseconds);
    }

    /// As [`Encoder::digits`], for a number that needs no long form.
    pub fn digits(text: &str, exponent: i128) -> Option<Self> {
        Digits::new(text, exponent)?.leaf().map(Self)
    }

    #[inline]
    pub fn cell_hash(self, key: &Key) -> u64 {
        self.0.hash(key)
    }
}

/// An open map or set.
pub struct Sorted(encoder::Sorted);

/// Takes one value, part by part. The caller closes what it opens, and limits the depth.
pub struct Encoder<'k>(pub(crate) encoder::Encoder<'k>);

impl<'k> Encoder<'k> {
    const ROOM: usize = 1024;

    #[inline]
    pub fn for_fingerprint(key: &'k Key) -> Self {
        Self(encoder::Encoder::new(key, Model::Fingerprint, Self::ROOM))
    }

    /// For a list, a struct or a map. Any other cell has [`Leaf::cell_hash`].
    #[inline]
    pub fn for_cell(key: &'k Key) -> Self {
        Self(encoder::Encoder::new(key, Model::Cell, Self::ROOM))
    }

    #[inline]
    pub fn fingerprint(&mut self) -> u128 {
        self.0.fingerprint()
    }

    #[inline]
    pub fn cell_hash(&mut self) -> u64 {
        self.0.cell_hash()
    }

    #[inline(always)]
    pub fn leaf(&mut self, leaf: Leaf<'_>) {
        self.0.leaf(leaf.0);
    }

    /// The number `text` · 10^`exponent`, of any size. Gives nothing unless `text` is digits, maybe
    /// after a minus sign, and the exponent fits.
    #[must_use]
    pub fn digits(&mut self, text: &str, exponent: i128) -> Option<()> {
        Digits::new(text, exponent).map(|digits| digits.encode(&mut self.0))
    }

    /// Bytes that are the encodings of whole values already.
    pub fn encoded(&mut self, bytes: &[u8]) {
        self.0.write(bytes);
    }

    #[inline]
    pub fn open_list(&mut self) {
        self.0.open(Tag::LIST);
    }

    /// Only cells have structs.
    #[inline]
    pub fn open_struct(&mut self) {
        self.0.open(Tag::STRUCT);
    }

    /// The list of labels follows, and then the rows.
    #[inline]
    pub fn open_table(&mut self) {
        self.0.open(Tag::TABLE);
    }

    #[inline]
    pub fn close(&mut self) {
        self.0.close();
    }

    #[inline]
    pub fn open_map(&mut self) -> Sorted {
        Sorted(self.0.open_sorted(Tag::MAP))
    }

    /// The entries follow in the order of their keys' encodings, and [`Self::close`] ends them.
    #[inline]
    pub fn open_map_in_order(&mut self) {
        self.0.open(Tag::MAP);
    }

    #[inline]
    pub fn open_set(&mut self) -> Sorted {
        Sorted(self.0.open_sorted(Tag::SET))
    }

    /// A key and a value follow, or a member.
    #[inline]
    pub fn start_entry(&mut self) {
        self.0.start_entry();
    }

    #[inline]
    pub fn close_sorted(&mut self, sorted: Sorted) {
        self.0.close_sorted(sorted.0);
    }
}

/// Strings are in the order of their encodings if they are sorted by this, and then by their bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StringRank(u128);

impl StringRank {
    #[inline]
    pub fn of(bytes: &[u8]) -> Self {
        let head = match bytes.first_chunk() {
            Some(head) => u64::from_be_bytes(*head),
            None => bytes.iter().fold(0, |head, &byte| head << 8 | u64::from(byte)),
        };
        Self(u128::from((bytes.len() as u64).swap_bytes()) << 64 | u128::from(head))
    }
}

/// The hash of a row, from those of its cells as little-endian bytes. It needs at least one.
#[inline]
pub fn row_hash(key: &Key, cells: &[[u8; 8]]) -> Option<u64> {
    match cells {
        [] => None,
        [lone] => Some(u64::from_le_bytes(*lone)),
        _ => Some((key.hash128(cells.as_flattened()) >> 64) as u64),
    }
}

/// A table whose labels are any values. `header` is the fingerprint of it with no rows.
pub fn table_with_header(key: &Key, header: u128, is_ordered: bool) -> TableFingerprint {
    TableFingerprint::with_header(key, header, is_ordered)
}
