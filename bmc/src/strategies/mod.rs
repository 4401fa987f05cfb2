//! The strategies. Each takes designs and tasks from its [`Context`], counts its work on that context's budget, and
//! reports findings. It knows no other strategy and no thread.

mod bounded;
mod certifier;
mod context;
mod ic3;
mod induction;
mod paths;
mod word_ic3;

pub(crate) use context::{Context, Problem};

use crate::options::Options;
use wordbmc_engine::{Engine, Halt};

const BOTH: &[Engine] = &[Engine::Mcsat, Engine::Bitblast];

/// The first gets the first turn.
pub(crate) const STRATEGIES: &[Strategy] = &[
    Strategy { name: "bounded", engines: BOTH, share: bounded::share, run: bounded::run },
    Strategy { name: "induction", engines: BOTH, share: induction::share, run: induction::run },
    Strategy { name: "ic3", engines: &[Engine::Mcsat], share: ic3::share, run: ic3::run },
    Strategy { name: word_ic3::NAME, engines: &[Engine::Mcsat], share: word_ic3::share, run: word_ic3::run },
    Strategy { name: "paths", engines: &[], share: paths::share, run: paths::run },
    Strategy { name: "certifier", engines: &[], share: certifier::share, run: certifier::run },
];

/// The turns of a strategy that asks for no more and no less than others.
const EVEN: u64 = 100;

pub(crate) struct Strategy {
    pub name: &'static str,
    /// It gets one worker for each of these that `--engine` allows. One that has none settles no property, gets a
    /// single worker whatever the engine, and cannot be chosen by name.
    pub engines: &'static [Engine],
    /// Its part of the turns, given whether there is no bound. With 0 it does not run.
    pub share: fn(&Options, bool) -> u64,
    /// Runs until it has nothing more to give, or its context halts.
    pub run: fn(&Context) -> Result<(), Halt>,
}

/// All that `--strategy` takes.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    STRATEGIES.iter().filter(|strategy| !strategy.engines.is_empty()).map(|strategy| strategy.name)
}
