//! The flags that choose the engine, its switches and its limits.

use crate::options::Options;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::time::Duration;
use wordbmc_engine::{Engine, Explain};

#[derive(Args)]
#[command(next_help_heading = None)]
pub(super) struct Solving {
    /// The solver to use: MCSAT, CaDiCaL on the bit-blasted query, or both at once
    #[arg(long, default_value_t, value_parser = PossibleValuesParser::new(Engine::NAMES).try_map(|s| s.parse::<Engine>()))]
    engine: Engine,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub timeout: Option<Duration>,
    /// Stop at this much memory
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u64).range(1..))]
    pub memory: Option<u64>,
    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print what the engines do, on standard error
    #[arg(short, long)]
    pub verbose: bool,
    /// Which explainers may run
    #[arg(long, default_value_t, help_heading = "Engine switches")]
    #[arg(value_parser = PossibleValuesParser::new(Explain::NAMES).try_map(|s| s.parse::<Explain>()))]
    explain: Explain,
    /// Do not propagate the values of words
    #[arg(long, help_heading = "Engine switches")]
    no_propagate: bool,
    /// Carry no lemma from one frame to another
    #[arg(long, help_heading = "Engine switches")]
    no_reuse: bool,
    /// Never hand an operator to the Boolean core
    #[arg(long, help_heading = "Engine switches")]
    no_escalate: bool,
    /// Start every word in the Boolean core, and leave `word-ic3` out
    #[arg(long, help_heading = "Engine switches")]
    bits_only: bool,
    /// Verify each explanation, shifted lemma and model independently
    #[arg(long, help_heading = "Engine switches")]
    self_check: bool,
    /// Set a tuned constant (repeatable)
    #[arg(long, value_name = "NAME=VALUE", value_parser = constant, hide = true)]
    tune: Vec<(String, u64)>,
}

impl Solving {
    pub fn options(&self) -> Options {
        let mut options = Options { memory_mib: self.memory, ..Options::default() };
        options.solver.engine = self.engine;
        options.solver.explain = self.explain;
        options.solver.seed = self.seed;
        options.solver.propagate = !self.no_propagate;
        options.solver.reuse = !self.no_reuse;
        options.solver.escalate = !self.no_escalate;
        options.solver.bits_only = self.bits_only;
        options.solver.self_check = self.self_check;
        self.tune.iter().for_each(|(name, value)| options.tune(name, *value).expect("it was tried when read"));
        options
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds >= 0.0).ok_or("expected seconds, such as 2.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn constant(text: &str) -> Result<(String, u64), String> {
    let (name, digits) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    let value = digits.parse().map_err(|_| "expected a number after `=`")?;
    Options::default().tune(name, value).map(|()| (name.into(), value))
}
