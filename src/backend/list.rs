//! The list of back ends, and dispatch over it.

use super::lanes::{LaneJob, MayHaveLanes};
use super::vector::{Job, Simd};

/// Stamps out everything that names each back end. The module's name is the back end's.
macro_rules! backends {
    ($($cfg:ident: $module:ident::$token:ident,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub(crate) enum Token {
            $(#[cfg($cfg)] $token(super::$module::$token),)*
        }

        const DETECTORS: &[fn() -> Option<Token>] =
            &[$(#[cfg($cfg)] || super::$module::$token::detect().map(Token::$token),)*];

        impl Token {
            pub(super) fn available() -> impl Iterator<Item = Self> + Clone {
                DETECTORS.iter().filter_map(|detect| detect())
            }

            pub(super) const fn name(self) -> &'static str {
                match self {
                    $(#[cfg($cfg)] Self::$token(_) => stringify!($module),)*
                }
            }

            #[inline(always)]
            pub(super) fn exceeds_baseline(self) -> bool {
                match self {
                    $(#[cfg($cfg)] Self::$token(_) => super::$module::$token::EXCEEDS_BASELINE,)*
                }
            }

            #[inline(always)]
            pub(super) fn run<I, J: Job<I>>(self, job: J, input: I) -> J::Output {
                match self {
                    $(#[cfg($cfg)] Self::$token(simd) => simd.run(job, input),)*
                }
            }

            #[inline(always)]
            pub(super) fn run_in_lanes<J: LaneJob>(self, job: J) -> J::Output {
                match self {
                    $(#[cfg($cfg)] Self::$token(simd) => simd.run_in_lanes(job),)*
                }
            }
        }
    };
}

// From the slowest to the fastest.
backends! {
    backend_portable: portable::Portable,
    backend_simd128: simd128::Simd128,
    backend_neon: neon::Neon,
    backend_sse2: sse2::Sse2,
    backend_avx2: avx2::Avx2,
    backend_avx512: avx512::Avx512,
}
