//! One entry: what is kept of its key, and then its value.
//!
//! If neither has a fixed length, the key's length comes first, seven bits to a byte.

use super::header::Form;
use crate::base::layout::SHORT_MAX;
use crate::base::short::short_total;
use crate::base::splitmix::mix;
use crate::hash::oneshot::hash64;

const MORE: u8 = 0x80;
const MAX_LENGTH_BYTES: usize = 9;

/// The first few of these stand for a key that is dropped. They must not come from its code, which
/// regular keys share too often. The hash of a long key is its code, and so is mixed.
#[inline(always)]
fn check_bytes(key: &[u8]) -> [u8; 8] {
    mix(hash64(key)).to_le_bytes()
}

impl Form {
    /// What is kept of the key, and the value. `None` if the record is damaged.
    #[inline(always)]
    pub(super) fn split<'r>(&self, record: &'r [u8]) -> Option<(&'r [u8], &'r [u8])> {
        match (self.key_len, self.value_len, record) {
            (Some(key_len), ..) => record.split_at_checked(key_len),
            (None, Some(value_len), _) => {
                record.split_at_checked(record.len().checked_sub(value_len)?)
            }
            (None, None, &[key_len @ ..MORE, ref rest @ ..]) => {
                rest.split_at_checked(key_len.into())
            }
            (None, None, _) => split_at_long_key(record),
        }
    }

    /// The value in `record`, if that is the record of `key`.
    #[inline(always)]
    pub(super) fn value_of<'r>(&self, record: &'r [u8], key: &[u8]) -> Option<&'r [u8]> {
        let (kept, value) = self.split(record)?;
        let is_member = match self.check.bytes() {
            Some(count) => match (count, check_bytes(key)) {
                (1, check) => kept == &check[..1],
                (2, check) => kept == &check[..2],
                (_, check) => kept == &check[..4],
            },
            None if kept.len() != key.len() => false,
            // `memcmp` would branch on the length. The key's is known first, so it is used for both.
            None if key.len() <= SHORT_MAX => {
                let ([a, b], [c, d]) = (short_total(&kept[..key.len()]), short_total(key));
                (a ^ c) | (b ^ d) == 0
            }
            None => kept == key,
        };
        is_member.then_some(value)
    }

    /// Passes on the parts of an entry's record.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(super) fn encode(&self, key: &[u8], value: &[u8], mut out: impl FnMut(&[u8])) {
        if self.key_len.is_none() && self.value_len.is_none() {
            let mut rest = key.len();
            while rest >= MORE.into() {
                out(&[rest as u8 | MORE]);
                rest >>= 7;
            }
            out(&[rest as u8]);
        }
        match self.check.bytes() {
            Some(count) => out(&check_bytes(key)[..count]),
            None => out(key),
        }
        out(value);
    }
}

#[inline(never)]
fn split_at_long_key(record: &[u8]) -> Option<(&[u8], &[u8])> {
    let last = record.iter().take(MAX_LENGTH_BYTES).position(|&byte| byte < MORE)?;
    let (length, rest) = record.split_at(last + 1);
    let key_len = length.iter().rfold(0, |high, &byte| high << 7 | u64::from(byte & !MORE));
    rest.split_at_checked(key_len.try_into().ok()?)
}
