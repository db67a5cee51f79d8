//! Builds a function level by level, each for the keys that the one before it bumped.

pub(super) mod error;
mod groups;
mod later;
#[cfg(feature = "std")]
pub(super) mod passes;
mod pilot;
mod placement;
pub(super) mod plan;
mod taken;
mod threads;

use alloc::vec::Vec;
use core::mem;

use self::error::BuildError;
use self::later::Scan;
use self::placement::Placement;
use self::plan::Plan;
use super::code::{self, Coding};
use super::format::{Kind, MAX_KEYS};
use super::function::Function;
use super::v2;

pub(super) fn build<K: AsRef<[u8]> + Sync>(
    plan: &Plan,
    keys: &[K],
) -> Result<Function<'static>, BuildError> {
    let shape = plan.first_level(counted(keys.len())?);
    let first = Placement::new(shape, keys.len(), |position| code::of(keys[position].as_ref()));
    finish(plan, Coding::Bytes, keys.len(), first, &mut |visit| {
        keys.iter().enumerate().for_each(|(position, key)| visit(position, key.as_ref()));
        Ok(())
    })
}

pub(super) fn build_u64(plan: &Plan, keys: &[u64]) -> Result<Function<'static>, BuildError> {
    let shape = plan.first_level(counted(keys.len())?);
    let first = Placement::new(shape, keys.len(), |position| code::of_integer(keys[position]));
    finish(plan, Coding::Integers, keys.len(), first, &mut |visit| {
        keys.iter().enumerate().for_each(|(position, key)| visit(position, &key.to_le_bytes()));
        Ok(())
    })
}

/// The first pass also shows each key and value to `survey`.
#[cfg(feature = "std")]
pub(super) fn build_in_passes<S: passes::Source>(
    plan: &Plan,
    passes: &mut passes::Passes<S>,
    mut survey: impl FnMut(&[u8], &[u8]),
) -> Result<Function<'static>, error::PassError> {
    const MIN_CHUNK: usize = 1 << 15;
    // Each is a small part of those before it, so that little room is ever spare.
    let (mut chunks, mut chunk, mut count) = (Vec::new(), Vec::new(), 0);
    passes.run(|key, value, code| {
        if chunk.len() == chunk.capacity() {
            let next = Vec::with_capacity(MIN_CHUNK.max(count / 64));
            chunks.push(mem::replace(&mut chunk, next));
        }
        chunk.push(code);
        count += 1;
        survey(key, value);
        Ok(())
    })?;
    chunks.push(chunk);

    let first = Placement::of_chunks(plan.first_level(count as u32), chunks);
    finish(plan, S::CODING, count, first, &mut |visit| {
        let mut position = 0;
        passes.run(|key, _, _| {
            visit(position, key);
            position += 1;
            Ok(())
        })
    })
}

fn counted(count: usize) -> Result<u32, BuildError> {
    if count > MAX_KEYS { Err(BuildError::TooManyKeys { count }) } else { Ok(count as u32) }
}

fn finish<E: From<BuildError>>(
    plan: &Plan,
    coding: Coding,
    keys: usize,
    mut first: Placement,
    scan: &mut Scan<'_, E>,
) -> Result<Function<'static>, E> {
    let later = later::place(plan, coding, mem::take(&mut first.bumped), scan)?;
    let remap = (plan.kind == Kind::Minimal).then(|| remap_entries(&first.free_slots, &later));
    let levels = [&first].into_iter().chain(&later).map(|each| (each.record, &each.pilots[..]));
    let bytes = v2::write(keys, coding, &Vec::from_iter(levels), remap.as_deref());
    Ok(Function::load(plan.kind, bytes).expect("a new function is well formed"))
}

/// Hands out the first level's free slots in order. An unused slot repeats its neighbour's entry.
fn remap_entries(free_slots: &[u32], later: &[Placement]) -> Vec<u32> {
    let mut entry = free_slots.first().copied().unwrap_or(0);
    let mut free_slots = free_slots.iter().copied();
    let entries = later.iter().flat_map(Placement::occupancy).map(|is_used| {
        if is_used {
            entry = free_slots.next().unwrap_or(entry);
        }
        entry
    });
    entries.collect()
}
