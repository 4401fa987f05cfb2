//! The strategies. Each takes designs and tasks from its [`Context`], counts its work on that context's budget, and
//! reports findings. It knows no other strategy and no thread.

mod bounded;
mod cases;
mod certifier;
mod clash;
mod cycles;
mod dead_ends;
mod ic3;
mod induction;
mod jumps;
mod k_liveness;
mod paths;
mod recall;
mod simulation;
mod word_ic3;

// What they share.
mod completion;
mod context;
mod guesses;
mod lessons;
mod replay;
mod unrolling;
mod waiting;

pub(crate) use context::Context;

use crate::knowledge::{EVEN, Knowledge, Pace};
use crate::options::Options;
use Replicas::{Always, Never, WithNoBound};
use Role::{Checks, Hunts, Proves, Recalls, Serves};
use wordbmc_engine::Engine;
use wordbmc_runtime::Halt;

const MCSAT: &[Engine] = &[Engine::Mcsat];
const CADICAL: &[Engine] = &[Engine::Bitblast];
const BOTH: &[Engine] = &[Engine::Mcsat, Engine::Bitblast];
const CADICAL_FIRST: &[Engine] = &[Engine::Bitblast, Engine::Mcsat];

/// The first gets the first turn.
#[rustfmt::skip]
pub(crate) const STRATEGIES: &[Strategy] = &[
    Strategy { name: "recall", engines: &[], role: Recalls, replicas: Never, pace: recall::pace, run: recall::run },
    Strategy { name: "bounded", engines: BOTH, role: Checks, replicas: Always, pace: bounded::pace, run: bounded::run },
    Strategy { name: "induction", engines: CADICAL_FIRST, role: Checks, replicas: Never, pace: induction::pace, run: induction::run },
    Strategy { name: "ic3", engines: MCSAT, role: Proves, replicas: Always, pace: ic3::pace, run: ic3::run },
    Strategy { name: "word-ic3", engines: MCSAT, role: Proves, replicas: Never, pace: word_ic3::pace, run: word_ic3::run },
    Strategy { name: "cases", engines: MCSAT, role: Proves, replicas: Never, pace: cases::pace, run: cases::run },
    Strategy { name: "k-liveness", engines: MCSAT, role: Proves, replicas: Never, pace: k_liveness::pace, run: k_liveness::run },
    Strategy { name: "cycles", engines: MCSAT, role: Proves, replicas: Never, pace: cycles::pace, run: cycles::run },
    Strategy { name: "simulation", engines: MCSAT, role: Hunts, replicas: WithNoBound, pace: simulation::pace, run: simulation::run },
    Strategy { name: "jumps", engines: CADICAL, role: Hunts, replicas: WithNoBound, pace: jumps::pace, run: jumps::run },
    Strategy { name: "paths", engines: BOTH, role: Serves(paths::wanted_for), replicas: Never, pace: paths::pace, run: paths::run },
    Strategy { name: "dead-ends", engines: &[], role: Serves(dead_ends::wanted_for), replicas: Never, pace: dead_ends::pace, run: dead_ends::run },
    Strategy { name: "clash", engines: &[], role: Serves(clash::wanted_for), replicas: Never, pace: clash::pace, run: clash::run },
    Strategy { name: "certifier", engines: &[], role: Serves(certifier::wanted_for), replicas: Never, pace: certifier::pace, run: certifier::run },
];

/// What a run would lack without a strategy. The memory limit ends those first that it can do without.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    /// The verdicts under a bound. These open a group.
    Checks,
    /// Verdicts where there is no bound.
    Proves,
    /// Only speed, since others find the same failures in the end.
    Hunts,
    /// The same, from the cache.
    Recalls,
    /// What a report needs beside the verdicts. It starts once this gives the positions of the properties to work on.
    Serves(fn(&Knowledge) -> Option<Vec<usize>>),
}

impl Role {
    /// Whether it looks for verdicts by itself.
    pub fn searches(self) -> bool {
        matches!(self, Checks | Proves | Hunts)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Replicas {
    Never,
    WithNoBound,
    Always,
}

pub(crate) struct Strategy {
    pub name: &'static str,
    /// It gets one worker for each of these that `--engine` allows. One that has none gets a single worker.
    pub engines: &'static [Engine],
    pub role: Role,
    /// When it gets further workers where there are jobs to spare.
    pub replicas: Replicas,
    /// Its part of the turns, given whether there is no bound. Without one it does not run.
    pub pace: fn(&Options, bool) -> Option<Pace>,
    /// Runs until it has nothing more to give, or its context halts.
    pub run: fn(&Context) -> Result<(), Halt>,
}

/// All that `--strategy` takes.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    STRATEGIES.iter().filter(|strategy| strategy.role.searches()).map(|strategy| strategy.name)
}
