//! A stream or a piece as bytes.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::borrow::Borrow;

use super::envelope::Kind;
use super::error::LoadError;
use super::keyed::{self, require, take};
use crate::base::field;
use crate::base::layout::{BLOCK, CHUNK};
use crate::hash::long::Sums;
use crate::key::Key;
use crate::parts::piece::{MAX_START, Piece};
use crate::parts::state::State;
use crate::parts::stream::{OwnedStream, Stream};

/// Beyond any real input, and far enough below 2^64 that updates cannot overflow it.
const MAX_END: u64 = 1 << 63;

const fn stream_kind(bits: usize) -> Kind {
    if bits == 64 { Kind::Stream64 } else { Kind::Stream128 }
}

const fn piece_kind(bits: usize) -> Kind {
    if bits == 64 { Kind::Piece64 } else { Kind::Piece128 }
}

#[cfg(feature = "alloc")]
fn save<K: Borrow<Key>, const BITS: usize>(kind: Kind, state: &State<K, BITS>) -> Vec<u8> {
    keyed::save(kind, state.key.borrow(), |body| {
        body.extend(state.start.to_le_bytes());
        body.extend(state.end().to_le_bytes());
        for sums in &state.sums[..State::<K, BITS>::SUBKEYS] {
            body.extend(sums.polynomial.to_le_bytes());
            body.extend(sums.chunk.to_le_bytes());
        }
        body.extend(state.window.pair_before());
        body.extend(state.window.block());
    })
}

fn load<K: Borrow<Key>, const BITS: usize>(
    kind: Kind,
    key: K,
    bytes: &[u8],
) -> Result<State<K, BITS>, LoadError> {
    let body = &mut keyed::open(kind, key.borrow(), bytes)?;
    let start = u64::from_le_bytes(take(body)?);
    let end = u64::from_le_bytes(take(body)?);
    require((start..=MAX_END).contains(&end))?;
    require(start == 0 || kind == piece_kind(BITS))?;
    require(start.is_multiple_of(CHUNK as u64) && start <= MAX_START)?;
    let mut state = State::new(key, start);
    state.block_start = end - end % BLOCK as u64;

    for sums in &mut state.sums[..State::<K, BITS>::SUBKEYS] {
        let polynomial = u128::from_le_bytes(take(body)?);
        let chunk = u128::from_le_bytes(take(body)?);
        require(polynomial < field::PRIME)?;
        require(polynomial == 0 || end - start >= CHUNK as u64)?;
        require(chunk == 0 || end % CHUNK as u64 >= BLOCK as u64)?;
        *sums = Sums { polynomial, chunk };
    }
    state.window.restart(&take(body)?);
    require(body.len() as u64 == end % BLOCK as u64)?;
    state.window.push(body);
    Ok(state)
}

#[cfg(feature = "alloc")]
impl<K: Borrow<Key>, const BITS: usize> Stream<'_, BITS, K> {
    /// The unfinished stream in a portable, versioned form of at most 1,151 bytes, for
    /// [`Key::resume_stream`] or [`Key::resume_stream128`].
    ///
    /// **The bytes are as secret as the key**, and hold up to 1,039 bytes of the input.
    ///
    /// ```
    /// let key = widehash::Key::from_seed(1);
    /// let mut stream = key.stream();
    /// stream.update(b"hello, ");
    /// let saved = stream.to_bytes();
    ///
    /// let mut stream = key.resume_stream(&saved)?;
    /// stream.update(b"world");
    /// assert_eq!(stream.finish64(), key.hash64(b"hello, world"));
    /// # Ok::<(), widehash::LoadError>(())
    /// ```
    #[must_use]
    pub fn to_bytes(&self) -> Vec<u8> {
        save(stream_kind(BITS), &self.state)
    }
}

#[cfg(feature = "alloc")]
impl<const BITS: usize> Piece<'_, BITS> {
    /// The piece in a portable, versioned form, for [`Key::resume_piece`] or
    /// [`Key::resume_piece128`]. A piece that ends on a split takes 96 bytes, or 128 at 128 bits.
    ///
    /// **The bytes are as secret as the key**, and hold up to 1,039 bytes of the input.
    ///
    /// ```
    /// let key = widehash::Key::from_seed(1);
    /// let mut piece = key.piece(16_384)?;
    /// piece.update(b"hello");
    /// assert_eq!(key.resume_piece(&piece.to_bytes())?.range(), 16_384..16_389);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn to_bytes(&self) -> Vec<u8> {
        save(piece_kind(BITS), &self.0)
    }
}

impl<K: Borrow<Key>> OwnedStream<K> {
    /// Loads a saved 64-bit stream, with a key to keep.
    ///
    /// # Errors
    ///
    /// As for [`Key::resume_stream`].
    ///
    /// ```
    /// use widehash::{Key, OwnedStream};
    ///
    /// let saved = widehash::stream().to_bytes();
    /// assert_eq!(OwnedStream::resume(Key::default(), &saved)?.finish64(), widehash::hash64(b""));
    /// # Ok::<(), widehash::LoadError>(())
    /// ```
    pub fn resume(key: K, bytes: &[u8]) -> Result<Self, LoadError> {
        load(stream_kind(64), key, bytes).map(Self::of)
    }
}

impl<K: Borrow<Key>> OwnedStream<K, 128> {
    /// Loads a saved 128-bit stream, with a key to keep.
    ///
    /// # Errors
    ///
    /// As for [`Key::resume_stream`].
    pub fn resume128(key: K, bytes: &[u8]) -> Result<Self, LoadError> {
        load(stream_kind(128), key, bytes).map(Self::of)
    }
}

impl Key {
    /// Loads a saved 64-bit [`Stream`].
    ///
    /// # Errors
    ///
    /// If the bytes hold something else, are damaged, or were saved under another key.
    ///
    /// ```
    /// let key = widehash::Key::from_seed(1);
    /// let saved = key.stream().to_bytes();
    /// assert_eq!(key.resume_stream(&saved)?.finish64(), key.hash64(b""));
    /// assert!(key.resume_stream128(&saved).is_err());
    /// # Ok::<(), widehash::LoadError>(())
    /// ```
    pub fn resume_stream(&self, bytes: &[u8]) -> Result<Stream<'_>, LoadError> {
        load(stream_kind(64), self, bytes).map(Stream::of)
    }

    /// Loads a saved 128-bit [`Stream`].
    ///
    /// # Errors
    ///
    /// As for [`resume_stream`](Self::resume_stream).
    ///
    /// ```
    /// let key = widehash::Key::from_seed(1);
    /// let saved = key.stream128().to_bytes();
    /// assert_eq!(key.resume_stream128(&saved)?.finish128(), key.hash128(b""));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resume_stream128(&self, bytes: &[u8]) -> Result<Stream<'_, 128>, LoadError> {
        load(stream_kind(128), self, bytes).map(Stream::of)
    }

    /// Loads a saved 64-bit [`Piece`].
    ///
    /// # Errors
    ///
    /// As for [`resume_stream`](Self::resume_stream).
    ///
    /// ```
    /// let key = widehash::Key::from_seed(1);
    /// let saved = key.piece(16_384)?.to_bytes();
    /// assert_eq!(key.resume_piece(&saved)?.range().start, 16_384);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resume_piece(&self, bytes: &[u8]) -> Result<Piece<'_>, LoadError> {
        load(piece_kind(64), self, bytes).map(Piece)
    }

    /// Loads a saved 128-bit [`Piece`].
    ///
    /// # Errors
    ///
    /// As for [`resume_stream`](Self::resume_stream).
    ///
    /// ```
    /// let key = widehash::Key::from_seed(1);
    /// let saved = key.piece128(0)?.to_bytes();
    /// assert_eq!(key.resume_piece128(&saved)?.finish128(0)?, key.hash128(b""));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resume_piece128(&self, bytes: &[u8]) -> Result<Piece<'_, 128>, LoadError> {
        load(piece_kind(128), self, bytes).map(Piece)
    }
}
