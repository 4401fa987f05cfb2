//! The strategies. Each takes designs and tasks from its [`Context`], counts its work on that context's budget, and
//! reports findings. It knows no other strategy and no thread.

mod bounded;
mod context;
mod induction;

pub(crate) use context::{Context, Problem};

use crate::options::Options;
use wordbmc_engine::{Engine, Halt};

const BOTH: &[Engine] = &[Engine::Mcsat, Engine::Bitblast];

/// The first gets the first turn.
pub(crate) const STRATEGIES: &[Strategy] = &[
    Strategy { name: "bounded", engines: BOTH, is_wanted: |_| true, run: bounded::run },
    Strategy { name: "induction", engines: BOTH, is_wanted: |options| options.prove, run: induction::run },
];

pub(crate) struct Strategy {
    pub name: &'static str,
    /// It gets one worker for each of these that `--engine` allows.
    pub engines: &'static [Engine],
    pub is_wanted: fn(&Options) -> bool,
    /// Runs until it has nothing more to give, or its context halts.
    pub run: fn(&Context) -> Result<(), Halt>,
}
