//! The first bytes of a saved map, which say where everything else is.

use crate::base::layout::word_at;
use crate::parts::saved::error::LoadError;
use crate::perfect::format::{CHECKSUM, LENGTH_AT, check_frame, check_kind, check_sum};

const MAGIC: [u8; 4] = *b"whpm";
const VERSION: u8 = 1;

// Byte positions.
const CHECK_BYTES_AT: usize = 6;
const OFFSET_BYTES_AT: usize = 7;
const FUNCTION_SIZE_AT: usize = LENGTH_AT + 8;
const RECORDS_SIZE_AT: usize = 24;
const KEY_LEN_AT: usize = 32;
const VALUE_LEN_AT: usize = 40;
pub(super) const HEADER: usize = 48 + CHECKSUM;

/// In the place of a length that not all entries share.
const VARIES: u64 = u64::MAX;

/// What a saved map or set keeps of each key, to tell it from a stranger.
///
/// The rates are for strangers that nobody chose to pass: the hash is public.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum KeyCheck {
    /// The key itself. No stranger passes.
    #[default]
    Exact = 0,
    /// 8 bits of its hash. One stranger in 256 passes, as some member.
    Bits8 = 1,
    /// 16 bits of its hash. One stranger in 65,536 passes.
    Bits16 = 2,
    /// 32 bits of its hash. About one stranger in four billion passes.
    Bits32 = 4,
}

impl KeyCheck {
    /// How many bytes stand for a key that is dropped.
    #[inline(always)]
    pub(super) fn bytes(self) -> Option<usize> {
        (self != Self::Exact).then_some(self as usize)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Map = 1,
    Set = 2,
}

/// What all records have in common.
#[derive(Clone, Copy)]
pub(super) struct Form {
    pub(super) check: KeyCheck,
    /// Of what is kept of a key.
    pub(super) key_len: Option<usize>,
    pub(super) value_len: Option<usize>,
}

impl Form {
    /// If all records have one size, and so need no offsets.
    #[inline(always)]
    pub(super) fn record_size(&self) -> Option<u64> {
        Some((self.key_len? as u64).saturating_add(self.value_len? as u64))
    }
}

pub(super) struct Header {
    pub(super) form: Form,
    pub(super) offset_bytes: u8,
    pub(super) function_size: u64,
    pub(super) records_size: u64,
}

impl Header {
    pub(super) fn read(kind: Kind, bytes: &[u8]) -> Result<Self, LoadError> {
        check_frame(bytes, MAGIC, VERSION, HEADER)?;
        check_sum(&bytes[..HEADER])?;
        check_kind(bytes, kind as u8, ["map", "set"])?;
        Self::fields(kind, bytes).ok_or(LoadError::Damaged)
    }

    /// `None` if they contradict each other.
    fn fields(kind: Kind, bytes: &[u8]) -> Option<Self> {
        let checks = [KeyCheck::Exact, KeyCheck::Bits8, KeyCheck::Bits16, KeyCheck::Bits32];
        let check = checks.into_iter().find(|&check| check as u8 == bytes[CHECK_BYTES_AT])?;
        let length = |at| match word_at(bytes, at) {
            VARIES => Some(None),
            length => length.try_into().ok().map(Some),
        };
        let form = Form { check, key_len: length(KEY_LEN_AT)?, value_len: length(VALUE_LEN_AT)? };
        let offset_bytes = bytes[OFFSET_BYTES_AT];
        let is_valid = (check == KeyCheck::Exact || form.key_len == check.bytes())
            && (kind == Kind::Map || form.value_len == Some(0))
            && (offset_bytes == 0) == form.record_size().is_some()
            && offset_bytes <= 8;
        let [function_size, records_size] =
            [FUNCTION_SIZE_AT, RECORDS_SIZE_AT].map(|at| word_at(bytes, at));
        is_valid.then_some(Self { form, offset_bytes, function_size, records_size })
    }

    /// `length` is that of the whole map.
    #[cfg(feature = "alloc")]
    pub(super) fn to_bytes(&self, kind: Kind, length: u64) -> alloc::vec::Vec<u8> {
        let Form { check, key_len, value_len } = self.form;
        let [key_len, value_len] =
            [key_len, value_len].map(|len| len.map_or(VARIES, |len| len as u64));
        let mut bytes = [MAGIC, [VERSION, kind as u8, check as u8, self.offset_bytes]].concat();
        for field in [length, self.function_size, self.records_size, key_len, value_len] {
            bytes.extend(field.to_le_bytes());
        }
        bytes.extend(crate::hash::oneshot::hash64(&bytes).to_le_bytes());
        bytes
    }
}
