//! `wordbmc hwmcc`: the call of the Hardware Model Checking Competition.

use super::limits::Limits;
use super::output::{self, Exit, note, print, warn};
use super::source;
use crate::check::Checker;
use crate::error::Error;
use crate::model::Model;
use crate::options::{Options, Question};
use crate::report::Status;
use std::path::PathBuf;
use wordbmc_frontends::Format;
use wordbmc_runtime::NEVER;

#[derive(clap::Args)]
pub(super) struct Files {
    /// AIGER or BTOR2
    model: PathBuf,
    /// Where the witness of a failure goes
    witness: PathBuf,
    /// Where the certificate of a proof goes; FILE.aig gets binary AIGER
    certificate: Option<PathBuf>,
}

pub(super) fn run(files: &Files) -> Result<Exit, Error> {
    let places = [&Some(files.witness.clone()), &files.certificate];
    let [witness, certificate] = output::prepare(places, std::slice::from_ref(&files.model))?;
    let model = source::load(&files.model)?;
    let limits = Limits::start(None, None)?;
    let options = options(&model, certificate.is_some());
    let needs_certificate = options.certificate && model.format == Format::Aiger;
    let report = Checker::with_interrupt(&model, options, limits.signal.clone())?.prove()?;
    warn(&report.warnings);
    if let Some((file, trace)) = witness.zip(report.traces().next()) {
        file.write(|out| trace.write_witness(out))?;
        return answer("sat", Exit::Pass);
    } else if report.result != Status::Proved {
        return answer("unknown", Exit::Stopped);
    }
    if let Some((file, made)) = certificate.zip(report.certificate.as_ref()) {
        file.write_certificate(&limits, made)?;
    }
    report.uncertified.iter().for_each(|cause| note(format_args!("no certificate was written: {cause}")));
    // On bits the competition takes a proof without its certificate for a wrong answer.
    match needs_certificate && report.certificate.is_none() {
        true => answer("unknown", Exit::Stopped),
        false => answer("unsat", Exit::Pass),
    }
}

fn options(model: &Model, has_place_for_certificate: bool) -> Options {
    let is_liveness = model.system.properties.is_empty() && !model.system.justice.is_empty();
    let mut options = Options {
        question: if is_liveness { Question::Liveness } else { Question::Safety },
        certificate: has_place_for_certificate && !is_liveness,
        allow_dead_ends: true,
        jobs: std::thread::available_parallelism().ok().map(usize::from),
        ..Options::default()
    };
    if model.format == Format::Aiger {
        options.tuning.second_proof_work = NEVER;
    }
    options
}

fn answer(word: &str, exit: Exit) -> Result<Exit, Error> {
    print(|out| writeln!(out, "{word}")).map(|()| exit)
}
