//! What to check, and within which limits.

use crate::error::Error;
use crate::tuning::Tuning;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;
use wordbmc_engine::{Engine, SolverOptions};
use wordbmc_frontends::names::printable;

/// More jobs than this are used only when asked for.
const MAX_DEFAULT_JOBS: usize = 8;

/// The settings of a [`Checker`](crate::Checker).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The engine and its switches.
    pub solver: SolverOptions,
    /// Go on after a failure until every property has its own result.
    pub all: bool,
    /// Check only these properties, each given by its name, a glob of names, its source position, `FILE:LINE` or its
    /// index. Empty means all.
    pub properties: Vec<String>,
    /// Check only this part of those properties.
    pub shard: Option<Shard>,
    /// Each is `NAME=VALUE` or `NAME=VALUE:N`, and holds an input at that value in the first N frames, or the first one.
    /// Properties are checked only after those frames.
    pub resets: Vec<String>,
    /// Also try k-induction, to a depth of one more than the bound.
    pub prove: bool,
    /// Stop each check after this long.
    pub timeout: Option<Duration>,
    /// Stop when the whole process holds this many MiB. Without it, the limit is most of the machine's memory.
    pub memory_mib: Option<u64>,
    /// Frames before this one are not checked. Every verdict then speaks only of the frames from here on.
    pub first_frame: usize,
    /// How many threads search at once. With one, a run repeats exactly. Without it there is one for a single engine,
    /// and for the portfolio one for each core, up to eight.
    pub jobs: Option<usize>,
    /// The passes to leave out, by name. `all` stands for every one.
    pub skipped_passes: Vec<String>,
    /// With no bound: run only these strategies, by name. Empty means all.
    pub strategies: Vec<String>,
    /// With no bound: go on after a failure until its frame is known to be the first.
    pub shortest: bool,
    /// Make a certificate if every property is proved.
    pub certificate: bool,
    /// With a bound and `prove`: find a path on which the deepest induction step fails.
    pub induction_trace: bool,
    /// Paths are meant to end, so that is only a warning, and not [`Status::Overconstrained`](crate::Status).
    pub allow_dead_ends: bool,
    /// A folder in which runs keep what they have found, for later ones. It is made if it is not there.
    pub cache: Option<PathBuf>,
    /// The most MiB that the entries in that folder may have together. Without it, the limit is 512.
    pub cache_mib: Option<u64>,
    /// Tells apart the checks of one model, such as the tasks of a file, so that each finds its own earlier entry.
    pub(crate) purpose: String,
    #[doc(hidden)]
    pub tuning: Tuning,
    #[doc(hidden)]
    pub bit_tuning: wordbmc_bits::Tuning,
    pub(crate) question: Question,
}

/// One of several like parts of the properties. It reads from text such as `2/8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    /// The shard with this number, from 1, of so many.
    pub fn new(number: usize, count: usize) -> Result<Shard, Error> {
        match (1..=count).contains(&number) {
            true => Ok(Shard { number, count }),
            false => Err(Error::Usage(format!("there is no shard {number} of {count}; they are numbered from 1"))),
        }
    }

    /// Its number, from 1.
    pub fn number(self) -> usize {
        self.number
    }

    /// How many shards there are.
    pub fn count(self) -> usize {
        self.count
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Shard, Error> {
        let numbers =
            text.split_once('/').and_then(|(number, count)| Some((number.parse().ok()?, count.parse().ok()?)));
        let (number, count) = numbers.ok_or_else(|| Error::Usage("a shard is written as I/N, such as 2/8".into()))?;
        Shard::new(number, count)
    }
}

/// What is asked of a model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Question {
    /// Does a safety property fail?
    #[default]
    Safety,
    /// Is each goal reached?
    Cover,
    /// Does a justice property fail?
    Liveness,
}

impl Question {
    /// What a witness puts before a property's index.
    pub fn letter(self) -> char {
        if self == Question::Liveness { 'j' } else { 'b' }
    }

    /// The kind of property that it leaves unchecked.
    pub fn unchecked_kind(self) -> &'static str {
        if self == Question::Liveness { "safety" } else { "liveness" }
    }

    /// What a witness calls the property with this index.
    pub fn claim(self, index: usize) -> String {
        format!("{}{index}", self.letter())
    }

    /// What a property is called, in a form that is safe to print.
    pub fn label(self, name: Option<&str>, index: usize) -> String {
        name.map_or_else(|| self.claim(index), printable)
    }
}

impl Options {
    /// Sets the question by its name in Python.
    #[doc(hidden)]
    pub fn ask(&mut self, question: &str) -> Result<(), Error> {
        self.question = match question {
            "safety" => Question::Safety,
            "live" => Question::Liveness,
            "cover" => Question::Cover,
            _ => return Err(Error::Usage("the question is one of safety, live and cover".into())),
        };
        Ok(())
    }

    /// Sets a tuned constant of the checker, of the solver or of the algorithms on bits.
    #[doc(hidden)]
    pub fn tune(&mut self, name: &str, value: u64) -> Result<(), String> {
        if wordbmc_engine::Tuning::NAMES.contains(&name) {
            self.solver.tuning.set(name, value)
        } else if wordbmc_bits::Tuning::NAMES.contains(&name) {
            self.bit_tuning.set(name, value)
        } else {
            self.tuning.set(name, value)
        }
    }

    pub(crate) fn allows(&self, strategy: &str) -> bool {
        self.strategies.is_empty() || self.strategies.iter().any(|name| name == strategy)
    }

    pub(crate) fn certifies(&self) -> bool {
        self.certificate || self.solver.self_check
    }

    pub(crate) fn job_count(&self) -> usize {
        self.jobs.unwrap_or_else(|| if self.solver.engine == Engine::Portfolio { default_job_count() } else { 1 })
    }

    pub(crate) fn skips(&self, pass: &str) -> bool {
        self.skipped_passes.iter().any(|name| name == pass || name == "all")
    }
}

pub(crate) fn default_job_count() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from).min(MAX_DEFAULT_JOBS)
}

/// The options of a solver that verifies the work of the others: CaDiCaL alone, whatever the user has set.
pub(crate) fn for_verifying() -> SolverOptions {
    let mut options = SolverOptions::default();
    options.engine = Engine::Bitblast;
    options
}
