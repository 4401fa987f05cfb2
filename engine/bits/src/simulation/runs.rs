//! One bit for each of the runs. The compiler keeps these in vector registers.

use crate::circuit::{Edge, Gate, Graph};
use std::ops::{BitAnd, BitOr, BitXor, Not};

const WORDS: usize = 4;
/// How many runs there are at once.
pub(super) const RUNS: usize = 64 * WORDS;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(32))]
pub(super) struct Runs([u64; WORDS]);

impl Runs {
    pub const NONE: Runs = Runs([0; WORDS]);
    pub const ALL: Runs = Runs([!0; WORDS]);

    pub fn all_if(value: bool) -> Runs {
        Runs([u64::from(value).wrapping_neg(); WORDS])
    }

    pub fn random(rng: &mut fastrand::Rng) -> Runs {
        Runs(std::array::from_fn(|_| rng.u64(..)))
    }

    pub fn get(&self, run: usize) -> bool {
        self.0[run / 64] >> (run % 64) & 1 == 1
    }

    pub fn set(&mut self, run: usize, value: bool) {
        self.0[run / 64] = self.0[run / 64] & !(1 << (run % 64)) | u64::from(value) << (run % 64);
    }

    pub fn count(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The first run that has a 1, going round from `start`.
    pub fn first_from(self, start: usize) -> Option<usize> {
        let runs = if self == Runs::NONE { 0..0 } else { start..start + RUNS };
        runs.map(|run| run % RUNS).find(|&run| self.get(run))
    }

    /// The same bits in other places. Each amount below [`RUNS`] takes a bit to another.
    pub fn rotated(self, amount: usize) -> Runs {
        Runs(std::array::from_fn(|word| self.0[(word + amount / 64) % WORDS].rotate_left(amount as u32)))
    }

    /// Gives each run the bit of its parent.
    pub fn gathered(self, parents: &[usize]) -> Runs {
        if self == Runs::NONE || self == Runs::ALL {
            return self;
        }
        let gather = |runs: &[usize]| runs.iter().rfold(0, |word, &parent| 2 * word + u64::from(self.get(parent)));
        Runs(std::array::from_fn(|word| gather(&parents[64 * word..][..64])))
    }

    /// A multiplexer for each run.
    pub fn select(self, then: Runs, otherwise: Runs) -> Runs {
        otherwise ^ (self & (then ^ otherwise))
    }
}

macro_rules! bitwise {
    ($($name:ident::$method:ident),*) => {$(
        impl $name for Runs {
            type Output = Runs;

            fn $method(self, other: Runs) -> Runs {
                Runs(std::array::from_fn(|word| self.0[word].$method(other.0[word])))
            }
        }
    )*};
}

bitwise!(BitAnd::bitand, BitOr::bitor, BitXor::bitxor);

impl Not for Runs {
    type Output = Runs;

    fn not(self) -> Runs {
        self ^ Runs::ALL
    }
}

/// By node: its value in each run.
pub(super) struct Signals(pub Vec<Runs>);

impl Signals {
    #[inline]
    pub fn of(&self, edge: Edge) -> Runs {
        self.0[edge.node()] ^ Runs::all_if(edge.is_inverted())
    }

    pub fn all_of(&self, edges: &[Edge]) -> Runs {
        edges.iter().fold(Runs::ALL, |runs, &edge| runs & self.of(edge))
    }

    /// Computes the gates from the inputs.
    pub fn evaluate(&mut self, graph: &Graph) {
        for node in 0..graph.node_count() {
            self.0[node] = match graph.gate(node) {
                Gate::False | Gate::Input(_) => continue,
                gate => gate.simulate(|edge| self.of(edge)),
            };
        }
    }
}
