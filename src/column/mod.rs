//! Many strings at once.

pub(crate) mod error;
#[cfg_attr(not(backend_avx2), allow(dead_code, reason = "no back end of this target has lanes"))]
pub(crate) mod lanes;
pub(crate) mod offsets;
pub(crate) mod one_by_one;
pub(crate) mod order;
pub(crate) mod output;
pub(crate) mod route;
mod strided;

use self::error::ColumnError;
use self::offsets::{Column, Position};
use self::output::Output;
use self::route::Route;
use self::strided::Strided;
use crate::backend::Backend;
use crate::key::Key;

/// The type of a column's offsets: `i32` or `i64`, as in Arrow. The trait is sealed.
pub trait Offset: Sealed {}

/// Its functions are not generic, so that the loops are compiled once, in this crate.
#[doc(hidden)]
pub trait Sealed: Position {
    const HASH64: HashColumn<Self, u64>;
    const HASH128: HashColumn<Self, u128>;
}

type HashColumn<O, H> = fn(Backend, &Key, &[u8], &[O], &mut [H]) -> Result<(), ColumnError>;

fn hash_column<O: Position, H: Output>(
    backend: Backend,
    key: &Key,
    values: &[u8],
    offsets: &[O],
    out: &mut [H],
) -> Result<(), ColumnError> {
    let rows = offsets.len().checked_sub(1).ok_or(ColumnError::NoOffsets)?;
    error::check_output(rows, out)?;
    Route { backend, key, rows: Column::new(backend, values, offsets)?, out }.run();
    Ok(())
}

macro_rules! offset {
    ($signed:ty) => {
        impl Offset for $signed {}

        impl Sealed for $signed {
            const HASH64: HashColumn<Self, u64> = offset!(@ $signed, u64);
            const HASH128: HashColumn<Self, u128> = offset!(@ $signed, u128);
        }
    };
    (@ $signed:ty, $hash:ty) => {{
        #[inline(never)]
        fn compiled(
            backend: Backend,
            key: &Key,
            values: &[u8],
            offsets: &[$signed],
            out: &mut [$hash],
        ) -> Result<(), ColumnError> {
            hash_column(backend, key, values, offsets, out)
        }
        compiled
    }};
}

offset!(i32);
offset!(i64);

impl Key {
    /// Hashes a column in Arrow's layout: `out[i]` becomes the [`hash64`](Self::hash64) of
    /// `values[offsets[i]..offsets[i + 1]]`.
    ///
    /// The offsets need not start at 0 or end at `values.len()`. Nothing is allocated.
    ///
    /// # Errors
    ///
    /// If `offsets` is not one longer than `out`, or an offset is negative, below the one before
    /// it, or past the end of `values`. After an error `out` is unchanged.
    ///
    /// ```
    /// let key = widehash::Key::from_seed(1);
    /// let mut out = [0; 3];
    /// key.hash_column(b"onethree", &[0, 3, 3, 8], &mut out)?;
    /// assert_eq!(out, [key.hash64(b"one"), key.hash64(b""), key.hash64(b"three")]);
    /// # Ok::<(), widehash::ColumnError>(())
    /// ```
    pub fn hash_column<O: Offset>(
        &self,
        values: &[u8],
        offsets: &[O],
        out: &mut [u64],
    ) -> Result<(), ColumnError> {
        Backend::active().hash_column(self, values, offsets, out)
    }

    /// Hashes strings that lie anywhere: `out[i]` becomes the [`hash64`](Self::hash64) of
    /// `strings[i]`. Nothing is allocated.
    ///
    /// # Errors
    ///
    /// If `out` and `strings` differ in length. After an error `out` is unchanged.
    ///
    /// ```
    /// let key = widehash::Key::from_seed(1);
    /// let mut out = [0; 2];
    /// key.hash_batch(&["left", "right"], &mut out)?;
    /// assert_eq!(out, [key.hash64(b"left"), key.hash64(b"right")]);
    /// # Ok::<(), widehash::ColumnError>(())
    /// ```
    pub fn hash_batch<S: AsRef<[u8]>>(
        &self,
        strings: &[S],
        out: &mut [u64],
    ) -> Result<(), ColumnError> {
        Backend::active().hash_batch(self, strings, out)
    }

    /// Hashes records of one width that lie end to end, such as ids, UUIDs and digests: `out[i]`
    /// becomes the [`hash64`](Self::hash64) of `values[i * width..][..width]`. Nothing is allocated.
    ///
    /// # Errors
    ///
    /// If `width` is 0 or does not divide `values.len()`, or `out` does not have one place for each
    /// record. After an error `out` is unchanged.
    ///
    /// ```
    /// let key = widehash::Key::from_seed(1);
    /// let ids = [7u64, 8, 9].map(u64::to_le_bytes);
    /// let mut out = [0; 3];
    /// key.hash_fixed(ids.as_flattened(), 8, &mut out)?;
    /// assert_eq!(out, ids.map(|id| key.hash64(&id)));
    /// # Ok::<(), widehash::ColumnError>(())
    /// ```
    pub fn hash_fixed(
        &self,
        values: &[u8],
        width: usize,
        out: &mut [u64],
    ) -> Result<(), ColumnError> {
        Backend::active().hash_fixed(self, values, width, out)
    }

    /// Hashes every window of `width` bytes, such as k-mers and shingles: `out[i]` becomes the
    /// [`hash64`](Self::hash64) of `data[i..][..width]`. Nothing is allocated.
    ///
    /// `out` has `data.windows(width).len()` places, so none if `data` is shorter than a window.
    /// This is no rolling hash: a wider window takes longer.
    ///
    /// # Errors
    ///
    /// If `width` is 0, or `out` does not have one place for each window. After an error `out` is
    /// unchanged.
    ///
    /// ```
    /// let key = widehash::Key::from_seed(1);
    /// let mut out = [0; 3];
    /// key.hash_windows(b"GATTACA", 5, &mut out)?;
    /// assert_eq!(out, [b"GATTA", b"ATTAC", b"TTACA"].map(|kmer| key.hash64(kmer)));
    /// # Ok::<(), widehash::ColumnError>(())
    /// ```
    pub fn hash_windows(
        &self,
        data: &[u8],
        width: usize,
        out: &mut [u64],
    ) -> Result<(), ColumnError> {
        Backend::active().hash_windows(self, data, width, out)
    }

    /// [`hash_column`](Self::hash_column), giving each row's [`hash128`](Self::hash128).
    ///
    /// # Errors
    ///
    /// As for [`hash_column`](Self::hash_column).
    ///
    /// ```
    /// let key = widehash::Key::from_seed(1);
    /// let mut out = [0; 2];
    /// key.hash128_column(b"onethree", &[0, 3, 8], &mut out)?;
    /// assert_eq!(out, [key.hash128(b"one"), key.hash128(b"three")]);
    /// # Ok::<(), widehash::ColumnError>(())
    /// ```
    pub fn hash128_column<O: Offset>(
        &self,
        values: &[u8],
        offsets: &[O],
        out: &mut [u128],
    ) -> Result<(), ColumnError> {
        Backend::active().hash128_column(self, values, offsets, out)
    }

    /// [`hash_batch`](Self::hash_batch), giving each string's [`hash128`](Self::hash128).
    ///
    /// # Errors
    ///
    /// As for [`hash_batch`](Self::hash_batch).
    ///
    /// ```
    /// let key = widehash::Key::from_seed(1);
    /// let mut out = [0; 2];
    /// key.hash128_batch(&["left", "right"], &mut out)?;
    /// assert_eq!(out, [key.hash128(b"left"), key.hash128(b"right")]);
    /// # Ok::<(), widehash::ColumnError>(())
    /// ```
    pub fn hash128_batch<S: AsRef<[u8]>>(
        &self,
        strings: &[S],
        out: &mut [u128],
    ) -> Result<(), ColumnError> {
        Backend::active().hash128_batch(self, strings, out)
    }
}

impl Backend {
    /// [`Key::hash_column`] on this back end.
    ///
    /// # Errors
    ///
    /// As for [`Key::hash_column`].
    pub fn hash_column<O: Offset>(
        self,
        key: &Key,
        values: &[u8],
        offsets: &[O],
        out: &mut [u64],
    ) -> Result<(), ColumnError> {
        O::HASH64(self, key, values, offsets, out)
    }

    /// [`Key::hash_batch`] on this back end.
    ///
    /// # Errors
    ///
    /// As for [`Key::hash_batch`].
    pub fn hash_batch<S: AsRef<[u8]>>(
        self,
        key: &Key,
        strings: &[S],
        out: &mut [u64],
    ) -> Result<(), ColumnError> {
        error::check_output(strings.len(), out)?;
        Route { backend: self, key, rows: strings, out }.run();
        Ok(())
    }

    /// [`Key::hash_fixed`] on this back end.
    ///
    /// # Errors
    ///
    /// As for [`Key::hash_fixed`].
    pub fn hash_fixed(
        self,
        key: &Key,
        values: &[u8],
        width: usize,
        out: &mut [u64],
    ) -> Result<(), ColumnError> {
        route::one_width(self, key, Strided::records(values, width, out)?, out);
        Ok(())
    }

    /// [`Key::hash_windows`] on this back end.
    ///
    /// # Errors
    ///
    /// As for [`Key::hash_windows`].
    pub fn hash_windows(
        self,
        key: &Key,
        data: &[u8],
        width: usize,
        out: &mut [u64],
    ) -> Result<(), ColumnError> {
        route::one_width(self, key, Strided::windows(data, width, out)?, out);
        Ok(())
    }

    /// [`Key::hash128_column`] on this back end.
    ///
    /// # Errors
    ///
    /// As for [`Key::hash128_column`].
    pub fn hash128_column<O: Offset>(
        self,
        key: &Key,
        values: &[u8],
        offsets: &[O],
        out: &mut [u128],
    ) -> Result<(), ColumnError> {
        O::HASH128(self, key, values, offsets, out)
    }

    /// [`Key::hash128_batch`] on this back end.
    ///
    /// # Errors
    ///
    /// As for [`Key::hash128_batch`].
    pub fn hash128_batch<S: AsRef<[u8]>>(
        self,
        key: &Key,
        strings: &[S],
        out: &mut [u128],
    ) -> Result<(), ColumnError> {
        error::check_output(strings.len(), out)?;
        Route { backend: self, key, rows: strings, out }.run();
        Ok(())
    }
}
