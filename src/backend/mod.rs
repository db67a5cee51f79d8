//! The instruction sets. All code that names one is in this folder.

mod choice;
pub(crate) mod kernel;
#[cfg_attr(not(backend_avx2), allow(dead_code, reason = "no back end of this target has lanes"))]
pub(crate) mod lanes;
mod list;
pub(crate) mod opaque;
#[cfg(test)]
#[allow(dead_code, reason = "not every feature has a test that uses it")]
pub(crate) mod stand_in;
pub(crate) mod vector;
#[cfg(backend_avx2)]
mod width;
#[cfg(backend_sse2)]
mod x86;

#[cfg(backend_avx2)]
mod avx2;
#[cfg(backend_avx512)]
mod avx512;
#[cfg(backend_neon)]
mod neon;
mod portable;
#[cfg(backend_simd128)]
mod simd128;
#[cfg(backend_sse2)]
mod sse2;

use core::fmt;

use self::lanes::LaneJob;
use self::list::Token;
use self::vector::Job;

/// An instruction set that this CPU has. All back ends give the same values.
///
/// The crate picks the fastest by itself; this type is for tests, benchmarks and diagnostics.
///
/// ```
/// use widehash::{Backend, Key};
///
/// let (key, input) = (Key::from_seed(7), [0xab; 4000]);
/// for backend in Backend::available() {
///     assert_eq!(backend.hash64(&key, &input), key.hash64(&input), "{}", backend.name());
/// }
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Backend(Token);

impl Backend {
    /// Every back end that this build can run on this CPU, from `portable` to the fastest.
    ///
    /// Without the `std` feature the CPU is not asked, and only the compiler's target features
    /// count.
    pub fn available() -> impl Iterator<Item = Self> + Clone {
        Token::available().map(Self)
    }

    /// The back end that the crate uses: the last of [`available`](Self::available).
    #[inline]
    #[must_use]
    pub fn active() -> Self {
        Self(choice::known().unwrap_or_else(choice::make))
    }

    /// The active back end, if that takes no call to find out.
    #[inline(always)]
    pub(crate) fn known() -> Option<Self> {
        choice::known().map(Self)
    }

    /// One of `portable`, `sse2`, `avx2`, `avx512`, `neon` and `simd128`.
    #[must_use]
    pub const fn name(self) -> &'static str {
        self.0.name()
    }

    #[inline(always)]
    pub(crate) fn run<I, J: Job<I>>(self, job: J, input: I) -> J::Output {
        self.0.run(job, input)
    }

    #[inline(always)]
    pub(crate) fn run_in_lanes<J: LaneJob>(self, job: J) -> J::Output {
        self.0.run_in_lanes(job)
    }

    /// Whether this back end has instructions that a caller's own loop, built with default flags,
    /// could not use.
    #[inline(always)]
    pub(crate) fn exceeds_baseline(self) -> bool {
        self.0.exceeds_baseline()
    }
}

impl fmt::Debug for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Backend").field(&self.name()).finish()
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
