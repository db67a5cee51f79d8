//! Input that arrives in order, in parts.

use core::borrow::Borrow;
use core::fmt;
use core::marker::PhantomData;

use super::state::State;
use crate::base::layout::join;
use crate::key::{DEFAULT_KEY, Key};

/// Hashes input that arrives in parts, to the one-shot value, wherever the splits fall.
///
/// [`Key::stream`] makes a 64-bit stream. [`Key::stream128`] makes a `Stream<'_, 128>`, which does
/// about twice the work. Either takes about 1.3 KB and never allocates. These borrow their key;
/// an [`OwnedStream`] keeps it, and [`stream`] needs none.
///
/// ```
/// let key = widehash::Key::from_seed(1);
/// let mut stream = key.stream();
/// stream.update(b"hello, ");
/// stream.update(b"world");
/// assert_eq!(stream.finish64(), key.hash64(b"hello, world"));
/// ```
#[derive(Clone)]
pub struct Stream<'k, const BITS: usize = 64, K = &'k Key> {
    pub(super) state: State<K, BITS>,
    key_lifetime: PhantomData<&'k Key>,
}

/// A [`Stream`] that keeps its key, so that it can live in a struct or move to a thread.
///
/// `K` is a `Key`, or anything that lends one, such as an `Arc<Key>`.
///
/// ```
/// use std::sync::Arc;
/// use widehash::{Key, OwnedStream};
///
/// let key = Arc::new(Key::from_seed(1));
/// let mut stream = OwnedStream::new(Arc::clone(&key));
/// let worker = std::thread::spawn(move || {
///     stream.update(b"hello");
///     stream.finish64()
/// });
/// assert_eq!(worker.join().unwrap(), key.hash64(b"hello"));
/// ```
pub type OwnedStream<K, const BITS: usize = 64> = Stream<'static, BITS, K>;

/// An empty [`Stream`] for [`hash64`](crate::hash64), under the default key.
///
/// ```
/// let mut stream = widehash::stream();
/// stream.update(b"hello");
/// assert_eq!(stream.finish64(), widehash::hash64(b"hello"));
/// ```
#[inline]
#[must_use]
pub fn stream() -> Stream<'static> {
    DEFAULT_KEY.stream()
}

/// An empty [`Stream`] for [`hash128`](crate::hash128), under the default key.
///
/// ```
/// assert_eq!(widehash::stream128().finish128(), widehash::hash128(b""));
/// ```
#[inline]
#[must_use]
pub fn stream128() -> Stream<'static, 128> {
    DEFAULT_KEY.stream128()
}

impl<K: Borrow<Key>> OwnedStream<K> {
    /// An empty [`OwnedStream`] for [`Key::hash64`].
    #[inline]
    #[must_use]
    pub fn new(key: K) -> Self {
        Self::of(State::new(key, 0))
    }
}

impl<K: Borrow<Key>> OwnedStream<K, 128> {
    /// An empty [`OwnedStream`] for [`Key::hash128`].
    ///
    /// ```
    /// let stream = widehash::OwnedStream::new128(widehash::Key::from_seed(1));
    /// assert_eq!(stream.finish128(), widehash::hash128_with_seed(b"", 1));
    /// ```
    #[inline]
    #[must_use]
    pub fn new128(key: K) -> Self {
        Self::of(State::new(key, 0))
    }
}

impl Key {
    /// An empty [`Stream`] for [`hash64`](Self::hash64).
    #[inline]
    #[must_use]
    pub fn stream(&self) -> Stream<'_> {
        Stream::of(State::new(self, 0))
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
        Stream::of(State::new(self, 0))
    }
}

impl<K: Borrow<Key>, const BITS: usize> Stream<'_, BITS, K> {
    #[inline(always)]
    pub(super) fn of(state: State<K, BITS>) -> Self {
        Self { state, key_lifetime: PhantomData }
    }

    /// Appends `input`.
    #[inline]
    pub fn update(&mut self, input: &[u8]) {
        self.state.update(input);
    }

    /// Appends all that `reader` has, up to its end, and returns how many bytes that was.
    ///
    /// It brings its own buffer, of up to 128 KiB, so a `File` needs no `BufReader`.
    ///
    /// # Errors
    ///
    /// The reader's, except for `Interrupted`, after which it reads again. All that was read before
    /// the error is in the stream: see [`position`](Self::position).
    ///
    /// ```
    /// let mut stream = widehash::stream();
    /// stream.update_reader(std::fs::File::open("Cargo.toml")?)?;
    /// assert_eq!(stream.finish64(), widehash::hash64(&std::fs::read("Cargo.toml")?));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[cfg(feature = "std")]
    pub fn update_reader(&mut self, mut reader: impl std::io::Read) -> std::io::Result<u64> {
        self.state.update_reader(&mut reader)
    }

    /// The hash64 of the input so far. The stream can go on afterwards.
    #[inline]
    #[must_use]
    pub fn finish64(&self) -> u64 {
        self.state.finish()[0]
    }

    /// How many bytes have been taken in: where to go on reading after a resume.
    #[must_use]
    pub fn position(&self) -> u64 {
        self.state.end()
    }

    /// Forgets the input, and keeps the key.
    pub fn reset(&mut self) {
        self.state.reset();
    }
}

impl<K: Borrow<Key>> Stream<'_, 128, K> {
    /// The hash128 of the input so far. The stream can go on afterwards.
    #[inline]
    #[must_use]
    pub fn finish128(&self) -> u128 {
        join(self.state.finish())
    }
}

impl<K: Borrow<Key>, const BITS: usize> fmt::Debug for Stream<'_, BITS, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Stream");
        fields.field("bits", &BITS).field("position", &self.position()).finish_non_exhaustive()
    }
}

#[cfg(feature = "std")]
impl<K: Borrow<Key>, const BITS: usize> std::io::Write for Stream<'_, BITS, K> {
    fn write(&mut self, input: &[u8]) -> std::io::Result<usize> {
        self.update(input);
        Ok(input.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
