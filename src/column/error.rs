//! Why a column was refused.

use core::fmt;

/// Why a call on many strings, such as [`hash_column`](crate::Key::hash_column), refused its
/// arguments. Each string, record or window is a row. Rows count from 0, and the first faulty one is
/// named.
///
/// ```
/// let error = widehash::Key::default().hash_column(b"abc", &[0, 2, 1], &mut [0; 2]).unwrap_err();
/// assert_eq!(error.to_string(), "row 1 ends at offset 1, before its start at 2");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColumnError {
    /// There are no offsets. Even a column of no rows has one.
    NoOffsets,
    /// `out` does not have one place for each row.
    OutputLength {
        /// How many rows there are.
        rows: usize,
        /// The length of `out`.
        out_len: usize,
    },
    /// A row starts or ends at a negative offset.
    NegativeOffset {
        /// The row.
        row: usize,
        /// Its offset.
        offset: i64,
    },
    /// A row ends before it starts.
    DecreasingOffsets {
        /// The row.
        row: usize,
        /// Its first offset.
        start: i64,
        /// Its second offset.
        end: i64,
    },
    /// A row starts or ends past the end of `values`.
    OffsetPastEnd {
        /// The row.
        row: usize,
        /// Its offset.
        offset: i64,
        /// The length of `values`.
        values_len: usize,
    },
    /// The width is 0.
    ZeroWidth,
    /// The length of `values` is not a multiple of the width.
    PartialRow {
        /// The length of `values`.
        values_len: usize,
        /// The width.
        width: usize,
    },
}

impl fmt::Display for ColumnError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoOffsets => f.write_str("there are no offsets, but n rows need n + 1"),
            Self::OutputLength { rows, out_len } => {
                write!(f, "the output's length is {out_len}, but the number of rows is {rows}")
            }
            Self::NegativeOffset { row, offset } => {
                write!(f, "row {row} has the negative offset {offset}")
            }
            Self::DecreasingOffsets { row, start, end } => {
                write!(f, "row {row} ends at offset {end}, before its start at {start}")
            }
            Self::OffsetPastEnd { row, offset, values_len } => {
                write!(f, "row {row} has offset {offset}, but the values end at {values_len}")
            }
            Self::ZeroWidth => f.write_str("the width is 0, but must be at least 1"),
            Self::PartialRow { values_len, width } => {
                write!(
                    f,
                    "the values have {values_len} bytes, which is not a multiple of the width, {width}"
                )
            }
        }
    }
}

impl core::error::Error for ColumnError {}

pub(super) fn check_output<T>(rows: usize, out: &[T]) -> Result<(), ColumnError> {
    if rows == out.len() {
        Ok(())
    } else {
        Err(ColumnError::OutputLength { rows, out_len: out.len() })
    }
}
