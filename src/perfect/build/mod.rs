//! Builds a function level by level, each for the keys that the one before it bumped.

pub(super) mod error;
mod groups;
mod pilot;
mod placement;
pub(super) mod plan;
mod taken;
mod threads;

use alloc::vec::Vec;

use self::error::BuildError;
use self::placement::Placement;
use self::plan::Plan;
use super::code;
use super::format::{Kind, MAX_KEYS, Writer};
use super::function::Function;

pub(super) fn build<K: AsRef<[u8]> + Sync>(
    plan: &Plan,
    keys: &[K],
) -> Result<Function<'static>, BuildError> {
    if keys.len() > MAX_KEYS {
        return Err(BuildError::TooManyKeys { count: keys.len() });
    }
    let hash_of = |position: usize| code::of(keys[position].as_ref());
    let first = Placement::new(plan.first_level(keys.len() as u32), keys.len(), hash_of);
    let is_bumped = first.bump_test();
    // Hashing again costs less than carrying each key's position through the sort.
    let bumped = threads::map_ranges(keys.len(), |range| {
        let bumped = range.filter(|&position| is_bumped(hash_of(position)));
        bumped.map(|position| position as u32).collect::<Vec<_>>()
    });
    let later = later_levels(plan, bumped.concat(), &|position| keys[position as usize].as_ref())?;
    Ok(assemble(plan.kind, keys.len() as u32, &first, &later))
}

type KeyAt<'k> = dyn Fn(u32) -> &'k [u8] + Sync + 'k;

/// Places the keys at the `waiting` positions.
///
/// Keys that share a hash are bumped together and meet a new seed, so a few of them spoil no
/// level. A level is kept only if it places half of its keys, which bounds the number of levels.
/// Equal keys are never placed, so they end up as the reason that a level fails.
fn later_levels(
    plan: &Plan,
    mut waiting: Vec<u32>,
    key_at: &KeyAt<'_>,
) -> Result<Vec<Placement>, BuildError> {
    let (mut levels, mut seed, mut known_distinct) = (Vec::new(), 0u32, false);
    while !waiting.is_empty() {
        let hash_of = |position| {
            let key = key_at(position);
            code::rehash(key, code::of(key), seed)
        };
        let shape = plan.later_level(waiting.len() as u32, seed);
        let placement = Placement::new(shape, waiting.len(), |i| hash_of(waiting[i]));
        let placed = placement.level.slots as usize - placement.free_slots.len();
        if placed >= waiting.len().div_ceil(2) {
            let is_bumped = placement.bump_test();
            waiting.retain(|&position| is_bumped(hash_of(position)));
            levels.push(placement);
        } else if !known_distinct {
            check_distinct(&mut waiting, key_at)?;
            known_distinct = true;
        }
        seed = seed.wrapping_add(1);
    }
    Ok(levels)
}

fn check_distinct(positions: &mut [u32], key_at: &KeyAt<'_>) -> Result<(), BuildError> {
    positions.sort_unstable_by_key(|&position| (key_at(position), position));
    let duplicates = positions.windows(2).filter(|pair| key_at(pair[0]) == key_at(pair[1]));
    match duplicates.min_by_key(|pair| pair[1]) {
        Some(pair) => {
            Err(BuildError::Duplicate { first: pair[0] as usize, second: pair[1] as usize })
        }
        None => Ok(()),
    }
}

fn assemble(kind: Kind, keys: u32, first: &Placement, later: &[Placement]) -> Function<'static> {
    let mut writer = Writer::new(kind, keys);
    for placement in [first].into_iter().chain(later) {
        writer.add_level(&placement.level, &placement.pilots);
    }
    if kind == Kind::Minimal {
        writer.add_remap(&remap_entries(&first.free_slots, later));
    }
    Function::load(kind, writer.finish()).expect("a new function is well formed")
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
