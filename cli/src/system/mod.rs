//! What differs between Unix and Windows. All of the command's `unsafe` is here.

#![allow(unsafe_code)]

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::io;

#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;

/// The same for every name of one file.
#[derive(Clone, Copy, PartialEq)]
pub struct Identity {
    device: u64,
    number: u64,
}

/// What a name in a folder stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    File,
    Folder,
    Link,
    Special,
}

/// The error for a path that is no longer of the kind that a walk saw.
pub fn swapped() -> io::Error {
    io::Error::other("it, or a folder above it, was swapped for something else during the walk")
}
