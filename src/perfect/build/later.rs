//! The levels after the first, each for the keys that the one before it bumped.
//!
//! A level is kept only if it places half of its keys, which bounds the number of levels. Codes are
//! enough for that until keys that share one are in the way. Only then are any keys read again.

use alloc::vec;
use alloc::vec::Vec;

use super::error::BuildError;
use super::placement::{Bumped, Placement};
use super::plan::Plan;
use crate::perfect::code::{self, Coding};

/// Shows every key to a visitor, with its position.
pub(super) type Scan<'s, E> = dyn FnMut(&mut dyn FnMut(usize, &[u8])) -> Result<(), E> + 's;

pub(super) fn place<E: From<BuildError>>(
    plan: &Plan,
    coding: Coding,
    Bumped { unique: mut codes, shared }: Bumped,
    scan: &mut Scan<'_, E>,
) -> Result<Vec<Placement>, E> {
    if !shared.is_empty() {
        check_first_repeat(coding, &shared, scan)?;
    }
    let mut later = Later { plan, levels: Vec::new(), seed: 0 };
    // Twice, so that every level bumps them.
    codes.extend(shared.iter().chain(&shared));
    while !codes.is_empty() {
        let is_kept = later.try_level(&mut codes, false, |&code, seed| code::remix(code, seed));
        if !is_kept && !shared.is_empty() {
            let mut keys = fetch_distinct(coding, &mut codes, scan)?;
            while !keys.is_empty() {
                later.try_level(&mut keys, true, |(key, _), seed| code::rehash(key, seed));
            }
            break;
        }
    }
    Ok(later.levels)
}

struct Later<'p> {
    plan: &'p Plan,
    levels: Vec<Placement>,
    /// The last that was tried.
    seed: u32,
}

impl Later<'_> {
    /// Tries the next seed, and returns whether its level is kept.
    fn try_level<T: Sync>(
        &mut self,
        waiting: &mut Vec<T>,
        reads_key: bool,
        hash: fn(&T, u32) -> u64,
    ) -> bool {
        self.seed = self.seed.wrapping_add(1);
        let (count, seed) = (waiting.len(), self.seed);
        let shape = self.plan.later_level(count as u32, seed, reads_key);
        let placement = Placement::new(shape, count, |i| hash(&waiting[i], seed));
        let is_kept = placement.placed() >= count.div_ceil(2);
        if is_kept {
            waiting.retain(|each| placement.bumps(hash(each, seed)));
            self.levels.push(placement);
        }
        is_kept
    }
}

/// Refuses the first two keys that share a code, if they are equal. They nearly always are, and this
/// finds them with only one key in memory, however many are repeated.
fn check_first_repeat<E: From<BuildError>>(
    coding: Coding,
    shared: &[u64],
    scan: &mut Scan<'_, E>,
) -> Result<(), E> {
    let (mut seen_at, mut repeat) = (vec![u32::MAX; shared.len()], None);
    scan(&mut |position, key| {
        let (None, Ok(which)) = (&repeat, shared.binary_search(&coding.code(key))) else { return };
        match seen_at[which] {
            u32::MAX => seen_at[which] = position as u32,
            first => repeat = Some((first as usize, position, key.to_vec())),
        }
    })?;
    let Some((first, second, suspect)) = repeat else { return Ok(()) };
    let mut equal = 0;
    scan(&mut |position, key| {
        equal += u8::from([first, second].contains(&position) && key == suspect)
    })?;
    if equal == 2 { Err(BuildError::Duplicate { first, second }.into()) } else { Ok(()) }
}

/// The keys that have these codes, with their positions.
fn fetch_distinct<E: From<BuildError>>(
    coding: Coding,
    codes: &mut [u64],
    scan: &mut Scan<'_, E>,
) -> Result<Vec<(Vec<u8>, usize)>, E> {
    codes.sort_unstable();
    let mut keys = Vec::new();
    scan(&mut |position, key| {
        if codes.binary_search(&coding.code(key)).is_ok() {
            keys.push((key.to_vec(), position));
        }
    })?;
    keys.sort_unstable();
    let duplicates = keys.windows(2).filter(|pair| pair[0].0 == pair[1].0);
    match duplicates.map(|pair| (pair[1].1, pair[0].1)).min() {
        Some((second, first)) => Err(BuildError::Duplicate { first, second }.into()),
        None => Ok(keys),
    }
}
