//! The search for one bucket's pilot.
//!
//! A pilot's variant and rotation fix the *pattern* of the bucket's keys, and the rest of it turns
//! that pattern round the slice, in 32 steps. So one run of the bitmap for each key tests them all.

use alloc::vec::Vec;
use core::array;

use super::taken::{RUN_BITS, Taken};
use crate::perfect::format::BUMPED;
use crate::perfect::v2::level::{ROTATIONS, offset, phase, scatter};

/// Chance never makes a bucket this large, and equal hashes could make one of any size.
const MAX_BUCKET: usize = 64;
const LANES: usize = ROTATIONS as usize;
/// The bits of a phase that a turn leaves alone.
const STILL_BITS: u32 = u32::BITS - RUN_BITS;

/// A pilot under its cost, so that the least candidate is the cheapest.
type Candidate = u64;
const NO_FIT: Candidate = Candidate::MAX;

const COST_BITS: u32 = 10;
/// By the top bits of a phase. Low slots are cheap, and the lowest much the cheapest, since later
/// buckets cannot reach them. Integers keep the choice the same everywhere.
static COSTS: [u16; 1 << COST_BITS] = {
    let (mut costs, mut sum, mut place) = ([0; 1 << COST_BITS], 0u64, 0);
    while place < costs.len() {
        costs[place] = (sum >> 16) as u16;
        let distance = place as u64 + 240;
        sum += (1 << 42) / (distance * (distance << 16).isqrt());
        place += 1;
    }
    costs
};

pub(super) struct Search {
    pub(super) taken: Taken,
    variants: u32,
    /// Patterns in which two of the bucket's own keys meet, as their unturned pilots.
    ruled_out: Vec<u32>,
}

impl Search {
    pub(super) fn new(pilot_bits: u8, taken: Taken) -> Self {
        Self { taken, variants: 1 << (pilot_bits - 8), ruled_out: Vec::new() }
    }

    /// Takes slots for the bucket whose slice is at `start`, and returns its pilot.
    #[inline(always)]
    pub(super) fn place(&mut self, slice_bits: u32, start: u32, hashes: &[u64]) -> u32 {
        if hashes.len() > MAX_BUCKET {
            return BUMPED;
        }
        self.ruled_out.clear();
        let mut scattered = [0; MAX_BUCKET];
        let scattered = &mut scattered[..hashes.len()];
        loop {
            let mut best = NO_FIT;
            for variant in 0..self.variants {
                for (scattered, &hash) in scattered.iter_mut().zip(hashes) {
                    *scattered = scatter(hash, variant);
                }
                best = best.min(self.cheapest(slice_bits, start, variant, scattered));
            }
            if best == NO_FIT {
                return BUMPED;
            }
            let pilot = best as u32;
            if self.flip(slice_bits, start, hashes, pilot) {
                return pilot;
            }
            self.flip(slice_bits, start, hashes, pilot);
            if (1..hashes.len()).any(|i| hashes[..i].contains(&hashes[i])) {
                return BUMPED;
            }
            self.ruled_out.push(pilot & !0xff | (pilot % ROTATIONS));
        }
    }

    #[inline(always)]
    fn cheapest(&self, slice_bits: u32, start: u32, variant: u32, scattered: &[u32]) -> Candidate {
        // For each rotation, a bit for each turn: whether a key's slot is taken, and whether a key
        // has just wrapped round to the start of the slice.
        let (mut blocked, mut wraps) = ([0u32; LANES], [1u32; LANES]);
        blocked[0] = u32::from(variant << 8 == BUMPED);
        for &pilot in self.ruled_out.iter().filter(|&pilot| pilot >> 8 == variant) {
            blocked[pilot as usize % LANES] = u32::MAX;
        }
        for &scattered in scattered {
            for lane in 0..LANES {
                let phase = phase(scattered, lane as u32);
                let lowest = start + offset(phase % (1 << STILL_BITS), slice_bits);
                let turns = phase >> STILL_BITS;
                blocked[lane] |= self.taken.run(slice_bits, lowest).rotate_right(turns);
                wraps[lane] |= 1u32.rotate_right(turns);
            }
        }

        // Between two wraps the cost only rises, so only the first free turn after each is tried.
        let worth_trying: [u32; LANES] = array::from_fn(|lane| {
            let (blocked, wraps) = (blocked[lane], wraps[lane]);
            (blocked.wrapping_add(wraps & blocked) | wraps) & !blocked
        });
        let mut best = NO_FIT;
        for (first_lane, &[even, odd]) in (0..).step_by(2).zip(worth_trying.as_chunks().0) {
            let mut pending = u64::from(even) | u64::from(odd) << u32::BITS;
            while pending != 0 {
                let bit = pending.trailing_zeros();
                pending &= pending - 1;
                let pilot =
                    variant << 8 | (bit % u32::BITS * ROTATIONS + first_lane + bit / u32::BITS);
                let cost = |&each| COSTS[(phase(each, pilot) >> (u32::BITS - COST_BITS)) as usize];
                let total: u64 = scattered.iter().map(cost).map(u64::from).sum();
                best = best.min(total << 32 | u64::from(pilot));
            }
        }
        best
    }

    /// Flips the slot of each key, and returns whether every one was free until then.
    #[inline(always)]
    fn flip(&mut self, slice_bits: u32, start: u32, hashes: &[u64], pilot: u32) -> bool {
        hashes.iter().fold(true, |all_free, &hash| {
            let slot = start + offset(phase(scatter(hash, pilot >> 8), pilot), slice_bits);
            all_free & self.taken.flip(slice_bits, slot)
        })
    }
}
