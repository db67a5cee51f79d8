//! Columns and tables, which come and go by Arrow's PyCapsule interface.
//!
//! A `source` gives batches, which `tasks` cuts into pieces for the threads. Each thread reads its
//! piece through a `window`, and hands it to the crate.

mod batch;
mod check;
mod cost;
mod error;
mod export;
mod foreign;
mod hash;
mod plain;
mod rows;
mod schema;
mod source;
mod tasks;
mod types;
mod window;

pub use error::silence_panics;
pub use export::ArrowArray;
pub use hash::{hash_column, hash_table};
pub use plain::plain_array;
