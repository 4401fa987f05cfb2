//! `wordbmc ric3`: the arguments, the result line and the exit codes of rIC3.

use super::aiger_answer::{self, Request};
use super::output::{Exit, print, warn};
use super::{sby, source};
use crate::check::Checker;
use crate::error::Error;
use crate::model::Model;
use crate::options::{Options, Question};
use crate::report::Status;
use crate::trace::{Detail, Trace};
use std::path::PathBuf;
use wordbmc_frontends::Format;

#[derive(clap::Args)]
pub(super) struct Flags {
    /// AIGER or BTOR2
    model: PathBuf,
    /// Accepted, with no effect: all strategies run
    #[arg(short, long, value_parser = ["bmc", "ic3", "kind", "portfolio"], default_value = "portfolio")]
    engine: String,
    /// Check frames 0 to N only
    #[arg(long, visible_alias = "bmc-max-k", value_name = "N")]
    end: Option<usize>,
    /// Do not check the frames before N
    #[arg(long, value_name = "N", default_value_t = 0)]
    start: usize,
    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    rseed: u64,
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
    let model = source::load(&flags.model)?;
    let mut options =
        Options { allow_dead_ends: flags.allow_dead_ends, first_frame: flags.start, ..Options::default() };
    options.solver.seed = flags.rseed;
    if model.format == Format::Aiger && flags.witness {
        // This is the call of SymbiYosys's engine `aiger`, which wants a witness alone and exit code 0.
        let questions = &[Question::Safety];
        let request = Request { bound: flags.end, questions, options, shows_witnesses: true, shows_frames: false };
        return request.answer_on(&model).map(|()| Exit::Pass);
    }
    let (exit, trace) = check(&model, flags.end, options)?;
    let word = match exit {
        Exit::Satisfiable => "SAT",
        Exit::Unsatisfiable => "UNSAT",
        _ => "UNKNOWN",
    };
    print(|out| {
        writeln!(out, "RESULT: {word}")?;
        if model.format == Format::Btor2 {
            // SymbiYosys's engine `btor` looks for the word alone.
            writeln!(out, "{word}")?;
        }
        let Some(trace) = trace.filter(|_| flags.witness) else { return Ok(()) };
        let mut witness = trace.witness(Detail::Needed);
        sby::keep_within_memories(&flags.model, &mut witness);
        model.format.write_witness(&model.system, &witness, out)
    })?;
    Ok(exit)
}

fn check(model: &Model, bound: Option<usize>, options: Options) -> Result<(Exit, Option<Trace>), Error> {
    if model.system.properties.is_empty() {
        warn(&["the model has no safety property, so nothing was checked".into()]);
        let is_safe = model.system.justice.is_empty();
        return Ok((if is_safe { Exit::Unsatisfiable } else { Exit::Undecided }, None));
    }
    let report = Checker::new(model, options)?.run(bound, |_| {})?;
    warn(&report.warnings);
    if let Some(trace) = report.traces().next() {
        return Ok((Exit::Satisfiable, Some(trace.clone())));
    }
    aiger_answer::require_verdicts(std::slice::from_ref(&report))?;
    Ok((if report.result == Status::Proved { Exit::Unsatisfiable } else { Exit::Undecided }, None))
}
