//! The rows that an array's own validity bits make null.

use arrow_array::Array;
use arrow_buffer::NullBuffer;

#[derive(Clone, Copy)]
pub(super) struct Nulls<'a>(Option<&'a NullBuffer>);

impl<'a> Nulls<'a> {
    pub(super) fn of(array: &'a dyn Array) -> Self {
        Self(array.nulls().filter(|nulls| nulls.null_count() > 0))
    }

    pub(super) fn any(self) -> bool {
        self.0.is_some()
    }

    pub(super) fn all(self) -> bool {
        self.0.is_some_and(|nulls| nulls.null_count() == nulls.len())
    }

    #[inline(always)]
    pub(super) fn has(self, row: usize) -> bool {
        self.0.is_some_and(|nulls| nulls.is_null(row))
    }

    /// `out` has a place for each row from `first` on. Sets those of the nulls.
    pub(super) fn overwrite<T: Copy>(self, first: usize, out: &mut [T], value: T) {
        let Some(nulls) = self.0 else { return };
        // Read by hand: arrow-rs's word-wide bitmap operations are wrong on big-endian CPUs.
        for (at, out) in (nulls.offset() + first..).step_by(64).zip(out.chunks_mut(64)) {
            let rest = &nulls.validity()[at / 8..];
            let bytes = rest.first_chunk().copied().unwrap_or_else(|| {
                core::array::from_fn(|index| rest.get(index).copied().unwrap_or(0))
            });
            let valid = (u128::from_le_bytes(bytes) >> (at % 8)) as u64;
            let mut missing = !valid & u64::MAX >> (64 - out.len());
            while missing != 0 {
                out[missing.trailing_zeros() as usize] = value;
                missing &= missing - 1;
            }
        }
    }
}
