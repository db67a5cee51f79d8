//! The two `BuildHasher`s.

use core::fmt;
use core::hash::BuildHasher;

use super::hasher::MapHasher;
use super::seed;
use crate::base::splitmix::mix;

/// Seeds a [`MapHasher`] differently for each map, on every thread. It takes 16 bytes.
///
/// It serves any table that takes a `BuildHasher`: std's, hashbrown's, indexmap's. It has no proven
/// bound, and is not for keys that an attacker chooses: see [`MapHasher`].
///
/// ```
/// use widehash::RandomState;
///
/// let mut legs = hashbrown::HashMap::with_hasher(RandomState::new());
/// legs.insert("ant", 6);
/// assert_eq!(legs["ant"], 6);
/// ```
///
/// # Where the seed comes from
///
/// | Build | Seed | Differs between runs |
/// |---|---|---|
/// | `std` on Unix, Windows or WASI | 64 bits from the system once a thread, plus a count | Yes |
/// | Any other, with address randomisation | A count, and a stack and a static address | As far as the addresses do |
/// | Bare wasm, microcontrollers | The same, but the addresses are fixed | **No** |
///
/// A chip without atomic read-modify-write, such as a Cortex-M0, can repeat a count if it is
/// interrupted while it takes one. If you have a source of randomness that the crate does not know,
/// give it to [`FixedState::with_seed`].
#[derive(Clone)]
pub struct RandomState(FixedState);

impl RandomState {
    /// A state with a new seed.
    ///
    /// # Panics
    ///
    /// If the seed is to come from the system, and the system gives no randomness.
    #[inline]
    #[must_use]
    pub fn new() -> Self {
        Self(FixedState::with_seed(seed::next()))
    }
}

impl Default for RandomState {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl BuildHasher for RandomState {
    type Hasher = MapHasher;

    #[inline(always)]
    fn build_hasher(&self) -> MapHasher {
        self.0.build_hasher()
    }
}

impl fmt::Debug for RandomState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RandomState").finish_non_exhaustive()
    }
}

/// Seeds a [`MapHasher`] the same way in every run of one build. The default seed is 0.
///
/// Give maps different seeds if you fill one by iterating over another: under one seed the keys
/// arrive in bucket order, and the copy can take quadratic time. [`RandomState`] sees to that.
///
/// ```
/// use std::{collections::HashMap, sync::Mutex};
/// use widehash::FixedState;
///
/// static LEGS: Mutex<HashMap<&str, u32, FixedState>> =
///     Mutex::new(HashMap::with_hasher(FixedState::with_seed(7)));
///
/// LEGS.lock().unwrap().insert("crab", 10);
/// assert_eq!(LEGS.lock().unwrap()["crab"], 10);
/// ```
#[derive(Clone)]
pub struct FixedState {
    start: u64,
    key: u64,
}

impl FixedState {
    /// The state for `seed`. Any seed will do, and neighbouring seeds give unrelated states.
    #[inline]
    #[must_use]
    pub const fn with_seed(seed: u64) -> Self {
        // The constants, digits of pi, keep plain seeds away from zero, which `mix` leaves alone.
        let start = mix(seed ^ 0x243f_6a88_85a3_08d3);
        Self { start, key: mix(start ^ 0x1319_8a2e_0370_7344) | 1 }
    }
}

impl Default for FixedState {
    #[inline]
    fn default() -> Self {
        Self::with_seed(0)
    }
}

impl BuildHasher for FixedState {
    type Hasher = MapHasher;

    #[inline(always)]
    fn build_hasher(&self) -> MapHasher {
        MapHasher::new(self.start, self.key)
    }
}

impl fmt::Debug for FixedState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FixedState").finish_non_exhaustive()
    }
}

/// The hasher of `FixedState::default()`.
impl Default for MapHasher {
    #[inline]
    fn default() -> Self {
        FixedState::default().build_hasher()
    }
}
