//! What differs between Unix and Windows. All of the command's `unsafe` is here.

#![allow(unsafe_code)]

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod wildcards;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use {wildcards::expand_wildcards, windows::*};

/// The same for every name of one file.
#[derive(Clone, Copy, PartialEq)]
pub struct Identity {
    device: u64,
    number: u64,
}
