//! What every layer needs, and that knows no key.

#[cfg(feature = "rayon")]
pub(crate) mod crew;
#[cfg(system_randomness)]
pub(crate) mod entropy;
pub(crate) mod field;
pub(crate) mod layout;
pub(crate) mod prefetch;
pub(crate) mod short;
pub(crate) mod splitmix;
