//! A source of keys that is read from its start more than once.

use std::io;

use super::error::{BuildError, PassError};
use crate::base::splitmix::mix;
use crate::perfect::code::Coding;
use crate::perfect::format::MAX_KEYS;

pub(in crate::perfect) trait Source {
    const CODING: Coding = Coding::Bytes;

    /// Shows each key and its value to `visit`, until one of the two fails.
    fn read(&mut self, visit: impl Visit) -> Result<(), PassError>;
}

pub(in crate::perfect) trait Visit:
    FnMut(&[u8], &[u8]) -> Result<(), PassError>
{
}

impl<F: FnMut(&[u8], &[u8]) -> Result<(), PassError>> Visit for F {}

// Each holds a function that starts a pass.
pub(in crate::perfect) struct Keys<F>(pub(in crate::perfect) F);
pub(in crate::perfect) struct Integers<F>(pub(in crate::perfect) F);
pub(in crate::perfect) struct Entries<F>(pub(in crate::perfect) F);

#[inline]
fn for_each<T>(
    pass: io::Result<impl IntoIterator<Item = io::Result<T>>>,
    mut visit: impl FnMut(T) -> Result<(), PassError>,
) -> Result<(), PassError> {
    let mut items = pass.map_err(PassError::Read)?.into_iter();
    items.try_for_each(|item| visit(item.map_err(PassError::Read)?))
}

impl<F, I, K> Source for Keys<F>
where
    F: FnMut() -> io::Result<I>,
    I: IntoIterator<Item = io::Result<K>>,
    K: AsRef<[u8]>,
{
    fn read(&mut self, mut visit: impl Visit) -> Result<(), PassError> {
        for_each(self.0(), |key| visit(key.as_ref(), &[]))
    }
}

impl<F, I> Source for Integers<F>
where
    F: FnMut() -> io::Result<I>,
    I: IntoIterator<Item = io::Result<u64>>,
{
    const CODING: Coding = Coding::Integers;

    fn read(&mut self, mut visit: impl Visit) -> Result<(), PassError> {
        for_each(self.0(), |key| visit(&key.to_le_bytes(), &[]))
    }
}

impl<F, I, K, V> Source for Entries<F>
where
    F: FnMut() -> io::Result<I>,
    I: IntoIterator<Item = io::Result<(K, V)>>,
    K: AsRef<[u8]>,
    V: AsRef<[u8]>,
{
    fn read(&mut self, mut visit: impl Visit) -> Result<(), PassError> {
        for_each(self.0(), |(key, value)| visit(key.as_ref(), value.as_ref()))
    }
}

/// Refuses a pass that has other keys than the first had.
pub(in crate::perfect) struct Passes<S> {
    source: S,
    first: Option<Tally>,
}

/// The same for the same keys in any order.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Tally {
    count: usize,
    sum: u64,
}

impl<S: Source> Passes<S> {
    pub(in crate::perfect) fn new(source: S) -> Self {
        Self { source, first: None }
    }

    /// Shows `visit` each key, with its value and its code.
    pub(in crate::perfect) fn run(
        &mut self,
        mut visit: impl FnMut(&[u8], &[u8], u64) -> Result<(), PassError>,
    ) -> Result<(), PassError> {
        let (mut tally, first) = (Tally::default(), self.first);
        self.source.read(|key: &[u8], value: &[u8]| {
            let code = S::CODING.code(key);
            tally = Tally { count: tally.count + 1, sum: tally.sum.wrapping_add(mix(code)) };
            match first {
                Some(first) if tally.count > first.count => Err(PassError::Changed),
                _ if tally.count > MAX_KEYS => {
                    Err(BuildError::TooManyKeys { count: tally.count }.into())
                }
                _ => visit(key, value, code),
            }
        })?;
        if *self.first.get_or_insert(tally) == tally { Ok(()) } else { Err(PassError::Changed) }
    }
}
