//! The operating system's randomness.

/// Panics if there is none: a fixed fallback would void every bound in silence.
pub(crate) fn bytes<const N: usize>() -> [u8; N] {
    let mut bytes = [0; N];
    if let Err(error) = getrandom::fill(&mut bytes) {
        panic!("widehash: the system gave no randomness: {error}");
    }
    bytes
}
