//! The hashes of the default key, behind RustCrypto's traits.

use digest::consts::{U8, U16};
use digest::{FixedOutput, FixedOutputReset, HashMarker, Output, OutputSizeUser, Reset, Update};

use super::stream::{Stream, stream, stream128};

/// [`hash64`](crate::hash64) as a RustCrypto `Digest`. **It is not a cryptographic hash.**
///
/// The output has the most significant byte first, so its hex is what `widesum` prints.
///
/// ```
/// use widehash::{Wide64, digest::Digest};
///
/// assert_eq!(Wide64::digest(b"hello")[..], widehash::hash64(b"hello").to_be_bytes());
/// ```
#[derive(Clone, Debug)]
pub struct Wide64(Stream<'static>);

/// [`hash128`](crate::hash128) as a RustCrypto `Digest`. See [`Wide64`].
///
/// ```
/// use widehash::{Wide128, digest::Digest};
///
/// let output = Wide128::new().chain_update(b"hel").chain_update(b"lo").finalize();
/// assert_eq!(output[..], widehash::hash128(b"hello").to_be_bytes());
/// ```
#[derive(Clone, Debug)]
pub struct Wide128(Stream<'static, 128>);

macro_rules! implement_digest {
    ($name:ident, $size:ty, $start:ident, $finish:ident) => {
        impl Default for $name {
            #[inline]
            fn default() -> Self {
                Self($start())
            }
        }

        impl HashMarker for $name {}

        impl OutputSizeUser for $name {
            type OutputSize = $size;
        }

        impl Update for $name {
            #[inline]
            fn update(&mut self, input: &[u8]) {
                self.0.update(input);
            }
        }

        impl FixedOutput for $name {
            #[inline]
            fn finalize_into(self, out: &mut Output<Self>) {
                *out = self.0.$finish().to_be_bytes().into();
            }
        }

        impl Reset for $name {
            #[inline]
            fn reset(&mut self) {
                self.0.reset();
            }
        }

        impl FixedOutputReset for $name {
            #[inline]
            fn finalize_into_reset(&mut self, out: &mut Output<Self>) {
                *out = self.0.$finish().to_be_bytes().into();
                self.0.reset();
            }
        }
    };
}

implement_digest!(Wide64, U8, stream, finish64);
implement_digest!(Wide128, U16, stream128, finish128);
