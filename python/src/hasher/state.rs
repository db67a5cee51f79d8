//! The input that a hasher has taken so far.

use std::sync::Arc;

use widehash::{Key, LoadError, OwnedStream};

use crate::argument::Seed;
use crate::oneshot::{seeded64, seeded128};

/// Input of up to this length waits whole, since a stream takes longer to make than it does to copy.
const LONGEST_KEPT: usize = 4096;
/// Up to this length it waits in the object itself.
const SHORT: usize = 256;

/// The size of a digest, in bytes.
#[derive(Clone, Copy, Debug)]
pub enum Width {
    Of64 = 8,
    Of128 = 16,
}

impl Width {
    pub fn name(self) -> &'static str {
        match self {
            Self::Of64 => "wide64",
            Self::Of128 => "wide128",
        }
    }
}

#[derive(Clone, Debug)]
pub enum Origin {
    Seed(Seed),
    Key(Arc<Key>),
}

#[derive(Clone, Debug)]
enum Stream {
    Of64(OwnedStream<Arc<Key>>),
    Of128(OwnedStream<Arc<Key>, 128>),
}

#[derive(Clone, Debug)]
pub struct State {
    width: Width,
    origin: Origin,
    /// Until there is a stream, the input has `len` bytes, in whichever of these two they fit.
    short: [u8; SHORT],
    longer: Vec<u8>,
    len: usize,
    stream: Option<Box<Stream>>,
}

impl State {
    #[inline(always)]
    pub fn new(width: Width, origin: Origin) -> Self {
        Self { width, origin, short: [0; SHORT], longer: Vec::new(), len: 0, stream: None }
    }

    pub fn resume(width: Width, key: Arc<Key>, saved: &[u8]) -> Result<Self, LoadError> {
        let stream = match width {
            Width::Of64 => Stream::Of64(OwnedStream::resume(key.clone(), saved)?),
            Width::Of128 => Stream::Of128(OwnedStream::resume128(key.clone(), saved)?),
        };
        Ok(Self { stream: Some(Box::new(stream)), ..Self::new(width, Origin::Key(key)) })
    }

    /// What [`Self::resume`] takes.
    pub fn save(&mut self) -> (Arc<Key>, Vec<u8>) {
        let saved = match self.stream() {
            Stream::Of64(stream) => stream.to_bytes(),
            Stream::Of128(stream) => stream.to_bytes(),
        };
        (self.key(), saved)
    }

    #[inline(always)]
    pub fn update(&mut self, bytes: &[u8]) {
        let end = self.len + bytes.len();
        if self.stream.is_some() || end > LONGEST_KEPT {
            return self.stream().update(bytes);
        }
        if end <= SHORT {
            self.short[self.len..end].copy_from_slice(bytes);
        } else {
            self.longer.reserve(end - self.longer.len());
            self.longer.extend_from_slice(self.short.get(..self.len).unwrap_or_default());
            self.longer.extend_from_slice(bytes);
        }
        self.len = end;
    }

    #[inline(always)]
    fn kept(&self) -> &[u8] {
        self.short.get(..self.len).unwrap_or(&self.longer)
    }

    #[inline(always)]
    pub fn finish(&self) -> u128 {
        let kept = self.kept();
        match (self.stream.as_deref(), &self.origin, self.width) {
            (Some(Stream::Of64(stream)), ..) => stream.finish64().into(),
            (Some(Stream::Of128(stream)), ..) => stream.finish128(),
            (None, Origin::Seed(seed), Width::Of64) => seeded64(kept, *seed).into(),
            (None, Origin::Seed(seed), Width::Of128) => seeded128(kept, *seed),
            (None, Origin::Key(key), Width::Of64) => key.hash64(kept).into(),
            (None, Origin::Key(key), Width::Of128) => key.hash128(kept),
        }
    }

    fn key(&self) -> Arc<Key> {
        match &self.origin {
            Origin::Seed(seed) => seed.key(),
            Origin::Key(key) => key.clone(),
        }
    }

    #[inline(always)]
    fn stream(&mut self) -> &mut Stream {
        let stream = self.stream.take().unwrap_or_else(|| self.start_stream());
        self.stream.insert(stream)
    }

    #[inline(never)]
    fn start_stream(&mut self) -> Box<Stream> {
        let mut stream = match self.width {
            Width::Of64 => Box::new(Stream::Of64(OwnedStream::new(self.key()))),
            Width::Of128 => Box::new(Stream::Of128(OwnedStream::new128(self.key()))),
        };
        stream.update(self.kept());
        (self.longer, self.len) = (Vec::new(), 0);
        stream
    }
}

impl Stream {
    fn update(&mut self, bytes: &[u8]) {
        match self {
            Self::Of64(stream) => stream.update(bytes),
            Self::Of128(stream) => stream.update(bytes),
        }
    }
}
