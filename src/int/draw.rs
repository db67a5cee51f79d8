//! Random parameters. What a seed draws is frozen, since users store the buckets that follow.

use crate::base::layout::join;
use crate::base::splitmix::{advance, mix};

/// A source of uniform words.
pub(super) enum Draw {
    Seeded(u64),
    #[cfg(system_randomness)]
    System,
}

impl Draw {
    /// SplitMix64, started away from where `Key::from_seed` starts it for the same seed.
    pub(super) fn seeded(seed: u64) -> Self {
        Self::Seeded(mix(!seed))
    }

    pub(super) fn word(&mut self) -> u64 {
        match self {
            Self::Seeded(state) => {
                *state = advance(*state, 1);
                mix(*state)
            }
            #[cfg(system_randomness)]
            Self::System => u64::from_le_bytes(crate::base::entropy::bytes()),
        }
    }

    /// Exactly uniform over the numbers below `bound` that `admits`, of which there must be one.
    pub(super) fn below(&mut self, bound: u128, admits: impl Fn(u128) -> bool) -> u128 {
        let mask = bound.next_power_of_two() - 1;
        loop {
            let candidate = join([self.word(), self.word()]) & mask;
            if candidate < bound && admits(candidate) {
                return candidate;
            }
        }
    }
}
