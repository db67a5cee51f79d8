//! Builds a map in a file, from entries that are never all in memory.
//!
//! Records come in the source's order and must leave in that of their indices. To write each at its
//! place would cost a system call. So they are dealt into *windows* of neighbouring indices, which
//! wait in a second file, and then each window is put in order in memory.

use alloc::vec::Vec;
use core::ops::Range;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::Path;

use super::header::{Form, KeyCheck, Kind};
use super::write::{Layout, Sizes, Survey};
use crate::parts::stream::stream;
use crate::perfect::build::passes::{Passes, Source};
use crate::perfect::build::{build_in_passes, error::PassError, plan::Plan};
use crate::perfect::file::Draft;

/// A window's records leave memory about this many bytes at a time.
const BURST: usize = 1 << 16;
const MIN_WINDOW: u64 = 1 << 23;
/// In the second file, each record follows its index.
const INDEX: usize = 4;

pub(super) fn to_file(
    kind: Kind,
    check: KeyCheck,
    path: &Path,
    source: impl Source,
) -> Result<(), PassError> {
    // First, so that a bad path costs no pass.
    let draft = Draft::beside(path).map_err(PassError::Write)?;
    let (mut passes, mut survey, mut total) = (Passes::new(source), Survey::new(check), 0);
    let function = build_in_passes(&Plan::MINIMAL, &mut passes, |key, value| {
        survey.add(key, value);
        total += (INDEX + check.bytes().unwrap_or(key.len())) as u64 + value.len() as u64;
    })?;

    let (form, count) = (survey.form(), function.keys);
    let mut windows = Windows::new(path, count, total).map_err(PassError::Write)?;
    let mut sizes = Sizes::new(form, count);
    passes.run(|key, value, code| {
        let fits = |fixed: Option<usize>, len| fixed.is_none_or(|fixed| fixed == len);
        if !fits(form.key_len, check.bytes().unwrap_or(key.len()))
            || !fits(form.value_len, value.len())
        {
            return Err(PassError::Changed);
        }
        let index = function.index_by_code(key, code);
        sizes.set(index, windows.add(&form, index, key, value).map_err(PassError::Write)?);
        Ok(())
    })?;
    let layout = sizes.into_layout();

    let (mut file, mut checksum) = (BufWriter::with_capacity(BURST, &draft.file), stream());
    let mut out = |part: &[u8]| {
        checksum.update(part);
        file.write_all(part).map_err(PassError::Write)
    };
    out(&layout.header(kind, &function).0)?;
    out(function.bytes())?;
    windows.write_in_order(&layout, &mut out)?;
    layout.write_offsets(&mut out)?;
    let ended = file.write_all(&checksum.finish64().to_le_bytes()).and_then(|()| file.flush());
    drop(file);
    ended.and_then(|()| draft.rename(path)).map_err(PassError::Write)
}

struct Windows {
    count: usize,
    /// A window has 2^this indices.
    index_bits: u32,
    windows: Vec<Window>,
    spill: Draft,
    spilled: u64,
}

#[derive(Clone, Default)]
struct Window {
    /// In the second file.
    bursts: Vec<Range<u64>>,
    latest: Vec<u8>,
}

impl Windows {
    /// For `count` records of about `total` bytes.
    fn new(beside: &Path, count: usize, total: u64) -> io::Result<Self> {
        // With this size, one window takes as much memory as the latest records of all.
        let size = (total.isqrt() * BURST.isqrt() as u64).max(MIN_WINDOW);
        let index_bits = (count as u64 / total.div_ceil(size).max(1)).max(1).ilog2();
        let windows = alloc::vec![Window::default(); count.div_ceil(1 << index_bits)];
        Ok(Self { count, index_bits, windows, spill: Draft::beside(beside)?, spilled: 0 })
    }

    /// Returns the size of the record.
    #[inline]
    fn add(&mut self, form: &Form, index: usize, key: &[u8], value: &[u8]) -> io::Result<usize> {
        let Window { bursts, latest } = &mut self.windows[index >> self.index_bits];
        latest.extend((index as u32).to_le_bytes());
        let start = latest.len();
        form.encode(key, value, |part| latest.extend_from_slice(part));
        let size = latest.len() - start;
        if latest.len() >= BURST {
            self.spill.file.write_all(latest)?;
            let end = self.spilled + latest.len() as u64;
            bursts.push(self.spilled..end);
            self.spilled = end;
            latest.clear();
            latest.shrink_to(2 * BURST);
        }
        Ok(size)
    }

    fn write_in_order(
        mut self,
        layout: &Layout,
        out: &mut dyn FnMut(&[u8]) -> Result<(), PassError>,
    ) -> Result<(), PassError> {
        let (mut burst, mut ordered) = (Vec::new(), Vec::new());
        for (number, Window { bursts, latest }) in self.windows.into_iter().enumerate() {
            let first = number << self.index_bits;
            let indices = first..first + (self.count - first).min(1 << self.index_bits);
            let size = layout.start(indices.end) - layout.start(first);
            ordered.resize(size.try_into().unwrap_or(usize::MAX), 0);
            for range in bursts {
                burst.resize((range.end - range.start) as usize, 0);
                let file = &mut self.spill.file;
                let read = file
                    .seek(SeekFrom::Start(range.start))
                    .and_then(|_| file.read_exact(&mut burst));
                read.map_err(PassError::Write)?;
                deal(&burst, layout, &indices, &mut ordered).ok_or(PassError::Changed)?;
            }
            deal(&latest, layout, &indices, &mut ordered).ok_or(PassError::Changed)?;
            out(&ordered)?;
        }
        Ok(())
    }
}

/// Copies each record to its place in the window. `None` if they are not those of the layout.
fn deal(
    mut burst: &[u8],
    layout: &Layout,
    indices: &Range<usize>,
    ordered: &mut [u8],
) -> Option<()> {
    let origin = layout.start(indices.start);
    while let Some((&index, rest)) = burst.split_first_chunk::<INDEX>() {
        let index =
            Some(u32::from_le_bytes(index) as usize).filter(|index| indices.contains(index))?;
        let [start, end] = [index, index + 1].map(|index| (layout.start(index) - origin) as usize);
        let (record, rest) = rest.split_at_checked(end - start)?;
        ordered[start..end].copy_from_slice(record);
        burst = rest;
    }
    Some(())
}
