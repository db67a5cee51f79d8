//! Times contenders in turns, so that the machine's drift hits them all alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// One turn repeats the work for about this long.
const TURN: Duration = Duration::from_micros(400);

type Work<'a> = Box<dyn FnMut() -> u64 + 'a>;

/// Contenders that do the same work.
#[derive(Default)]
pub struct Race<'a> {
    names: Vec<String>,
    works: Vec<Work<'a>>,
}

impl<'a> Race<'a> {
    /// `work` returns a value that depends on all of it, so that none can be optimised away. It
    /// should take a microsecond or more, since each call is indirect.
    pub fn add(&mut self, name: &str, work: impl FnMut() -> u64 + 'a) -> &mut Self {
        self.names.push(name.to_owned());
        self.works.push(Box::new(work));
        self
    }

    pub fn run(&mut self, rounds: usize) -> Times {
        let repeats: Vec<u32> = self.works.iter_mut().map(repeats_per_turn).collect();
        let count = self.works.len();
        let mut seconds = vec![Vec::new(); count];
        for round in 0..rounds {
            for turn in 0..count {
                let who = (round + turn) % count;
                // Short work gets its caches and vector units back before the clock starts.
                time(&mut self.works[who], repeats[who] / 4);
                let elapsed = time(&mut self.works[who], repeats[who]);
                seconds[who].push(elapsed.as_secs_f64() / f64::from(repeats[who]));
            }
        }
        Times { names: self.names.clone(), seconds }
    }
}

/// Enters a loop over `strings`, with the hash inlined into it as far as its crate allows.
#[macro_export]
macro_rules! enter {
    ($race:expr, $name:expr, $strings:expr, |$input:ident| $hash:expr) => {
        $race.add($name, move || {
            let mut sum = 0u64;
            for &$input in std::hint::black_box($strings) {
                sum = sum.wrapping_add($hash);
            }
            sum
        })
    };
}

fn time(work: &mut Work<'_>, repeats: u32) -> Duration {
    let start = Instant::now();
    for _ in 0..repeats {
        black_box(work());
    }
    start.elapsed()
}

fn repeats_per_turn(work: &mut Work<'_>) -> u32 {
    let mut repeats = 1;
    while time(work, repeats) < TURN {
        repeats *= 2;
    }
    repeats
}

/// Each contender's seconds for one call of its work, round by round.
pub struct Times {
    names: Vec<String>,
    seconds: Vec<Vec<f64>>,
}

impl Times {
    fn of(&self, name: &str) -> &[f64] {
        let index = self.names.iter().position(|each| each == name);
        &self.seconds[index.unwrap_or_else(|| panic!("no contender is named {name}"))]
    }

    /// The median over the rounds.
    pub fn seconds(&self, name: &str) -> f64 {
        median(self.of(name).to_vec())
    }

    /// The speed of `ours` over that of `peer`: the median of the ratios within a round.
    pub fn ratio(&self, ours: &str, peer: &str) -> f64 {
        median(self.of(ours).iter().zip(self.of(peer)).map(|(ours, peer)| peer / ours).collect())
    }

    /// The lowest `ratio` over `peers`, and the peer that gives it.
    pub fn against_fastest<'p>(&self, ours: &str, peers: &[&'p str]) -> (f64, &'p str) {
        let ratios = peers.iter().map(|&peer| (self.ratio(ours, peer), peer));
        ratios.min_by(|a, b| a.0.total_cmp(&b.0)).expect("at least one peer")
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
