//! `wordbmc ric3`: those arguments of rIC3 that SymbiYosys uses.

use super::aiger_answer::Request;
use super::output::Exit;
use crate::error::Error;
use crate::options::{Options, Question};
use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct Flags {
    /// AIGER
    model: PathBuf,
    /// Accepted, with no effect: all strategies run
    #[arg(short, long, value_parser = ["bmc", "ic3", "kind", "portfolio"], default_value = "portfolio")]
    engine: String,
    /// Check frames 0 to N only
    #[arg(long, visible_alias = "bmc-max-k", value_name = "N")]
    end: Option<usize>,
    /// Print the witness of a failure
    #[arg(long)]
    witness: bool,
    /// Constraints that end every path are no error
    #[arg(long)]
    allow_dead_ends: bool,
    /// Accepted, with no effect
    #[arg(short, value_name = "LEVEL")]
    verbosity: Option<u32>,
}

pub(super) fn run(flags: &Flags) -> Result<Exit, Error> {
    let request = Request {
        bound: flags.end,
        questions: &[Question::Safety],
        options: Options { allow_dead_ends: flags.allow_dead_ends, ..Options::default() },
        shows_witnesses: flags.witness,
        shows_frames: false,
    };
    request.answer(&flags.model).map(|()| Exit::Pass)
}
