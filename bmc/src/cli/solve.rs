//! `wordbmc solve`.

use super::limits::Limits;
use super::output::{Exit, note, stdout_error};
use super::{args, source, summary};
use crate::error::Error;
use crate::script::{Outcome, Session};
use std::io;
use std::path::Path;
use std::time::Duration;
use wordbmc_engine::SolverOptions;
use wordbmc_frontends::input;
use wordbmc_runtime::Interrupt;

pub(super) fn run(args: &args::Solve) -> Result<Exit, Error> {
    let limits = Limits::start(args.solving.timeout, args.solving.memory)?;
    let path = args.file.clone();
    let options = args.solving.options().solver;
    let verbose = args.solving.verbose;
    let stop = Interrupt::new();
    let flag = stop.clone();
    let outcome =
        limits.run(Duration::from_millis(500), || stop.raise(), move || answer(&path, &options, &flag, verbose))?;
    Ok(match outcome.unwrap_or(Ok(Outcome::Stopped))? {
        Outcome::Answered => Exit::Pass,
        Outcome::Stopped => Exit::Stopped,
        Outcome::BadCommand => Exit::BadInput,
        Outcome::InternalError => Exit::Internal,
    })
}

fn answer(path: &Path, options: &SolverOptions, stop: &Interrupt, verbose: bool) -> Result<Outcome, Error> {
    let mut session = Session::new(options, stop);
    let mut out = io::stdout();
    // A pipe is answered command by command.
    let outcome = if source::is_stdin(path) {
        session.run(input::unpack_stream(io::stdin().lock()), &mut out)
    } else {
        let bytes = source::read(path)?;
        session.run(&*input::unpack(&bytes).map_err(|error| Error::input(&source::name(path), error))?, &mut out)
    };
    if verbose {
        note(summary::statistics(&session.stats()));
    }
    // The process is about to end, and freeing a large solver takes long.
    std::mem::forget(session);
    outcome.map_err(|error| stdout_error(&error))
}
