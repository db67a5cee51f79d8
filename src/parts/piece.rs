//! Parts of one input that are hashed apart, and merge to the one-shot value.

use core::fmt;
use core::ops::Range;

use super::state::State;
use crate::base::layout::{CHUNK, join};
use crate::key::Key;

/// A [`Piece`] starts at a multiple of this many bytes: 16 KiB.
pub const PIECE_ALIGNMENT: usize = CHUNK;

/// Far enough below 2^64 that no run of updates can overflow a position.
pub(super) const MAX_START: u64 = 1 << 62;

/// One range of a larger input, hashed apart from the rest: on another thread, or machine.
///
/// Neighbours [merge](Self::merge) in any grouping. [`Key::piece`] makes a 64-bit piece, and
/// [`Key::piece128`] a `Piece<'_, 128>`.
///
/// ```
/// use widehash::{Key, PIECE_ALIGNMENT};
///
/// let (key, input) = (Key::from_seed(1), vec![7; 100_000]);
/// let (front, back) = input.split_at(3 * PIECE_ALIGNMENT);
///
/// let mut whole = key.piece(0)?;
/// whole.update(front);
/// let mut rest = key.piece(front.len() as u64)?;
/// rest.update(back);
///
/// whole.merge(&rest)?;
/// assert_eq!(whole.finish64(100_000)?, key.hash64(&input));
/// # Ok::<(), widehash::PieceError>(())
/// ```
#[derive(Clone)]
pub struct Piece<'k, const BITS: usize = 64>(pub(super) State<&'k Key, BITS>);

impl Key {
    /// An empty [`Piece`] of a [`hash64`](Self::hash64), at byte `start` of the input.
    ///
    /// # Errors
    ///
    /// If `start` is not a multiple of [`PIECE_ALIGNMENT`], or is past 2^62.
    pub fn piece(&self, start: u64) -> Result<Piece<'_>, PieceError> {
        Piece::new(self, start)
    }

    /// An empty [`Piece`] of a [`hash128`](Self::hash128), at byte `start` of the input.
    ///
    /// # Errors
    ///
    /// As for [`piece`](Self::piece).
    ///
    /// ```
    /// let key = widehash::Key::from_seed(1);
    /// let mut piece = key.piece128(0)?;
    /// piece.update(b"hello");
    /// assert_eq!(piece.finish128(5)?, key.hash128(b"hello"));
    /// # Ok::<(), widehash::PieceError>(())
    /// ```
    pub fn piece128(&self, start: u64) -> Result<Piece<'_, 128>, PieceError> {
        Piece::new(self, start)
    }
}

impl<'k, const BITS: usize> Piece<'k, BITS> {
    fn new(key: &'k Key, start: u64) -> Result<Self, PieceError> {
        if !start.is_multiple_of(CHUNK as u64) {
            Err(PieceError::MisplacedSplit { start })
        } else if start > MAX_START {
            Err(PieceError::StartTooLarge { start })
        } else {
            Ok(Self(State::new(key, start)))
        }
    }

    /// Appends `input`, of any length.
    #[inline]
    pub fn update(&mut self, input: &[u8]) {
        self.0.update(input);
    }

    /// The bytes of the whole input that this piece covers.
    #[must_use]
    pub fn range(&self) -> Range<u64> {
        self.0.start..self.0.end()
    }

    /// Joins on the piece that starts where this one ends.
    ///
    /// # Errors
    ///
    /// If `next` has another key, or there is a gap or an overlap. Neither piece is changed then.
    pub fn merge(&mut self, next: &Piece<'_, BITS>) -> Result<(), PieceError> {
        let (end, next_start) = (self.0.end(), next.0.start);
        if !core::ptr::eq(self.0.key, next.0.key) && self.0.key != next.0.key {
            Err(PieceError::DifferentKeys)
        } else if next_start > end {
            Err(PieceError::Gap { end, next_start })
        } else if next_start < end {
            Err(PieceError::Overlap { end, next_start })
        } else {
            self.0.append(&next.0);
            Ok(())
        }
    }

    /// The hash64 of the whole input. Its length is asked for so that a lost last piece is noticed.
    ///
    /// # Errors
    ///
    /// Unless this piece covers exactly `0..total_len`.
    pub fn finish64(&self, total_len: u64) -> Result<u64, PieceError> {
        self.finish(total_len).map(|[low, _]| low)
    }

    fn finish(&self, total_len: u64) -> Result<[u64; 2], PieceError> {
        let Range { start, end } = self.range();
        if (start, end) == (0, total_len) {
            Ok(self.0.finish())
        } else {
            Err(PieceError::NotWhole { start, end, total_len })
        }
    }
}

impl Piece<'_, 128> {
    /// The hash128 of the whole input.
    ///
    /// # Errors
    ///
    /// Unless this piece covers exactly `0..total_len`.
    pub fn finish128(&self, total_len: u64) -> Result<u128, PieceError> {
        self.finish(total_len).map(join)
    }
}

impl<const BITS: usize> fmt::Debug for Piece<'_, BITS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Piece");
        fields.field("bits", &BITS).field("range", &self.range()).finish_non_exhaustive()
    }
}

#[cfg(feature = "std")]
impl<const BITS: usize> std::io::Write for Piece<'_, BITS> {
    fn write(&mut self, input: &[u8]) -> std::io::Result<usize> {
        self.update(input);
        Ok(input.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// Why a [`Piece`] could not be made, merged or finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PieceError {
    /// The start is not a multiple of [`PIECE_ALIGNMENT`].
    MisplacedSplit {
        /// The start asked for.
        start: u64,
    },
    /// The start is past 2^62.
    StartTooLarge {
        /// The start asked for.
        start: u64,
    },
    /// Bytes are missing between the pieces.
    Gap {
        /// Where the first piece ends.
        end: u64,
        /// Where the second starts.
        next_start: u64,
    },
    /// The second piece starts before the first one ends.
    Overlap {
        /// Where the first piece ends.
        end: u64,
        /// Where the second starts.
        next_start: u64,
    },
    /// The pieces were hashed under different keys.
    DifferentKeys,
    /// The piece does not cover exactly the whole input.
    NotWhole {
        /// Where the piece starts.
        start: u64,
        /// Where it ends.
        end: u64,
        /// The length given for the whole input.
        total_len: u64,
    },
}

impl fmt::Display for PieceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::MisplacedSplit { start } => {
                write!(f, "a piece starts at byte {start}, which is not a multiple of {CHUNK}")
            }
            Self::StartTooLarge { start } => {
                write!(f, "a piece starts at byte {start}, past the limit of 2^62")
            }
            Self::Gap { end, next_start } => {
                write!(f, "gap: a piece ends at byte {end}, and the next starts at {next_start}")
            }
            Self::Overlap { end, next_start } => {
                write!(
                    f,
                    "overlap: a piece ends at byte {end}, and the next starts at {next_start}"
                )
            }
            Self::DifferentKeys => f.write_str("the pieces were hashed under different keys"),
            Self::NotWhole { start, end, total_len } => {
                write!(f, "the piece covers bytes {start}..{end}, not the whole 0..{total_len}")
            }
        }
    }
}

impl core::error::Error for PieceError {}
