//! Why columns that were read were refused. Each major turns this into its own `Error`.

use crate::column::error::ColumnError;

pub(super) enum Fault {
    NoColumns,
    InvalidOffsets { column: usize, cause: ColumnError },
}
