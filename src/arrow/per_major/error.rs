//! Why arrays were refused.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::arrow_schema::{ArrowError, DataType};
use crate::arrow::fault::Fault;
use crate::cell::MAX_DEPTH;
use crate::column::error::ColumnError;

/// Why arrays could not be hashed. Columns count from 0, and a lone array is column 0.
///
/// It converts to an [`ArrowError`], so `?` works in functions that return one.
///
#[doc = example!()]
/// let numbers = arrow_array::Int32Array::from(vec![7, 8]);
/// let error = arrow::hash_array(&Default::default(), &numbers, &mut [0]).unwrap_err();
/// assert_eq!(error.to_string(), "the output's length is 1, but that of column 0 is 2");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The list of columns is empty.
    NoColumns,
    /// A column, or a part of it, is not the array that arrow-rs has for its type.
    UnsupportedType {
        /// The column.
        column: usize,
        /// Its type.
        data_type: DataType,
    },
    /// A column's type nests more than 128 levels deep.
    TooDeep {
        /// The column.
        column: usize,
    },
    /// `out` does not have one place for each row of a column.
    OutputLength {
        /// The column.
        column: usize,
        /// Its length.
        rows: usize,
        /// The length of `out`.
        out_len: usize,
    },
    /// A column's offsets break Arrow's rules, as only those of an unvalidated array can.
    InvalidOffsets {
        /// The column.
        column: usize,
        /// What is wrong with them.
        cause: ColumnError,
    },
    /// A column has a struct with two fields of one name, so it has no fingerprint.
    RepeatedField {
        /// The column.
        column: usize,
        /// That name.
        name: String,
    },
    /// A batch's columns do not have the names of the table that it was added to.
    OtherNames {
        /// The names in the batch.
        names: Vec<String>,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoColumns => f.write_str("there are no columns to hash"),
            Self::UnsupportedType { column, data_type } => write!(
                f,
                "column {column} has the type {data_type}, but is not arrow-rs's own array of that type"
            ),
            Self::TooDeep { column } => {
                write!(f, "the type of column {column} nests more than {MAX_DEPTH} levels deep")
            }
            Self::OutputLength { column, rows, out_len } => {
                write!(f, "the output's length is {out_len}, but that of column {column} is {rows}")
            }
            Self::InvalidOffsets { column, cause } => write!(f, "in column {column}, {cause}"),
            Self::RepeatedField { column, name } => {
                write!(f, "in column {column}, a struct has two fields named {name:?}")
            }
            Self::OtherNames { names } => {
                write!(f, "the batch's columns are {names:?}, which are not the table's")
            }
        }
    }
}

impl core::error::Error for Error {}

#[doc(hidden)]
impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::NoColumns => Self::NoColumns,
            Fault::InvalidOffsets { column, cause } => Self::InvalidOffsets { column, cause },
        }
    }
}

impl From<Error> for ArrowError {
    fn from(error: Error) -> Self {
        Self::from_external_error(error.into())
    }
}
