//! Input that arrives in order, in parts.

use core::fmt;

use super::state::State;
use crate::base::layout::join;
use crate::key::Key;

/// Hashes input that arrives in parts, to the one-shot value, wherever the splits fall.
///
/// [`Key::stream`] makes a 64-bit stream. [`Key::stream128`] makes a `Stream<'_, 128>`, which does
/// about twice the work. Either takes about 1.3 KB and never allocates.
///
/// ```
/// let key = widehash::Key::from_seed(1);
/// let mut stream = key.stream();
/// stream.update(b"hello, ");
/// stream.update(b"world");
/// assert_eq!(stream.finish64(), key.hash64(b"hello, world"));
/// ```
#[derive(Clone)]
pub struct Stream<'k, const BITS: usize = 64>(pub(crate) State<'k, BITS>);

impl Key {
    /// An empty [`Stream`] for [`hash64`](Self::hash64).
    #[inline]
    #[must_use]
    pub fn stream(&self) -> Stream<'_> {
        Stream(State::new(self, 0))
    }

    /// An empty [`Stream`] for [`hash128`](Self::hash128).
    ///
    /// ```
    /// let key = widehash::Key::from_seed(1);
    /// let mut stream = key.stream128();
    /// stream.update(b"hello");
    /// assert_eq!(stream.finish128(), key.hash128(b"hello"));
    /// ```
    #[inline]
    #[must_use]
    pub fn stream128(&self) -> Stream<'_, 128> {
        Stream(State::new(self, 0))
    }
}

impl<const BITS: usize> Stream<'_, BITS> {
    /// Appends `input`.
    #[inline]
    pub fn update(&mut self, input: &[u8]) {
        self.0.update(input);
    }

    /// The hash64 of the input so far. The stream can go on afterwards.
    #[must_use]
    pub fn finish64(&self) -> u64 {
        self.0.finish()[0]
    }

    /// How many bytes have been taken in: where to go on reading after a resume.
    #[must_use]
    pub fn position(&self) -> u64 {
        self.0.end
    }

    /// Forgets the input, and keeps the key.
    pub fn reset(&mut self) {
        self.0 = State::new(self.0.key, 0);
    }
}

impl Stream<'_, 128> {
    /// The hash128 of the input so far. The stream can go on afterwards.
    #[must_use]
    pub fn finish128(&self) -> u128 {
        join(self.0.finish())
    }
}

impl<const BITS: usize> fmt::Debug for Stream<'_, BITS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Stream");
        fields.field("bits", &BITS).field("position", &self.position()).finish_non_exhaustive()
    }
}

#[cfg(feature = "std")]
impl<const BITS: usize> std::io::Write for Stream<'_, BITS> {
    fn write(&mut self, input: &[u8]) -> std::io::Result<usize> {
        self.update(input);
        Ok(input.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
