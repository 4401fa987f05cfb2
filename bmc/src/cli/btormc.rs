//! `wordbmc btormc`: the flags of btormc, and the lines of its output that other tools read.

use super::output::{Exit, note, print, warn};
use super::source;
use crate::check::Checker;
use crate::error::Error;
use crate::options::Options;
use crate::report::Status;
use std::ffi::OsString;
use std::path::PathBuf;

const USAGE: &str = "\
usage: wordbmc btormc [FLAGS] [MODEL]      without a model, reads standard input

  -kmax N             the last frame to check (20)
  -kmin N             the first frame to check (0)
  --stop-first 0|1    stop at the first failure (1)
  --trace-gen 0|1     print witnesses (1)
  --trace-gen-full    print every state in every frame
  --kind              also try k-induction
  --simple-path       accepted; induction always uses simple paths
  -v [N]              say what is being done
";

struct Flags {
    model: Option<PathBuf>,
    bound: usize,
    trace: bool,
    full_trace: bool,
    verbose: bool,
    options: Options,
}

/// `None` asks for help.
fn parse(arguments: &[OsString]) -> Result<Option<Flags>, Error> {
    let options = Options::default();
    let mut flags = Flags { model: None, bound: 20, trace: true, full_trace: false, verbose: false, options };
    let mut rest = arguments.iter().peekable();
    while let Some(argument) = rest.next() {
        let wrong =
            |cause: &str| Error::Usage(format!("`{}` {cause}; see `wordbmc btormc --help`", argument.display()));
        let Some(flag) = argument.to_str().filter(|word| word.starts_with('-') && *word != "-") else {
            if flags.model.replace(argument.into()).is_some() {
                return Err(wrong("is a second model"));
            }
            continue;
        };
        let (name, number) = match flag.split_once('=') {
            Some((name, digits)) => (name, Some(digits.parse::<usize>().map_err(|_| wrong("needs a number"))?)),
            None => {
                let number = rest.peek().and_then(|word| word.to_str()?.parse().ok());
                rest.next_if(|_| number.is_some());
                (flag, number)
            }
        };
        let on = number != Some(0);
        match name {
            "-h" | "--help" => return Ok(None),
            "-kmax" | "--bound-max" => flags.bound = number.ok_or_else(|| wrong("needs a number"))?,
            "-kmin" | "--bound-min" => flags.options.first_frame = number.ok_or_else(|| wrong("needs a number"))?,
            "--stop-first" => flags.options.all = !on,
            "--trace-gen" => flags.trace = on,
            "--trace-gen-full" => flags.full_trace = on,
            "--kind" => flags.options.prove = on,
            "--simple-path" => {}
            "-v" | "--verbosity" => flags.verbose = on,
            _ => return Err(wrong("is not a known flag")),
        }
    }
    if flags.options.prove && flags.options.first_frame > 0 {
        return Err(Error::Usage("`--kind` cannot go with `-kmin`: a proof needs every frame from 0".into()));
    }
    Ok(Some(flags))
}

pub(super) fn run(arguments: &[OsString]) -> Result<Exit, Error> {
    let Some(flags) = parse(arguments)? else {
        return print(|out| out.write_all(USAGE.as_bytes())).map(|()| Exit::Pass);
    };
    let log = |text: String| if flags.verbose { print(|out| writeln!(out, "[btor>mc] {text}")) } else { Ok(()) };
    let model = source::load(&flags.model.unwrap_or_else(|| "-".into()))?;
    let count = model.system.properties.len();
    log(format!(
        "calling BMC on {count} properties from bound {} up-to maximum bound k = {}",
        flags.options.first_frame, flags.bound
    ))?;
    if count == 0 {
        note("warning: the model has no safety property, so nothing was checked");
        return log("deleting model checker: no properties".into()).map(|()| Exit::Pass);
    }
    let (mut logged, mut written) = (flags.options.first_frame.checked_sub(1), Ok(()));
    let report = Checker::new(&model, flags.options)?.check_with_progress(flags.bound, |progress| {
        if let Some(frame) = progress.checked.filter(|_| progress.checked > logged && written.is_ok()) {
            (logged, written) = (Some(frame), log(format!("checked bad state properties at bound k = {frame}")));
        }
    })?;
    written?;
    let mut traces: Vec<_> = report.traces().collect();
    traces.sort_by_key(|trace| trace.frames());
    for trace in traces {
        let (index, frame) = (trace.properties()[0], trace.frames() - 1);
        log(format!("bad state property {index} reachable at bound k = {frame} SATISFIABLE"))?;
        print(|out| match (flags.trace, flags.full_trace) {
            (_, true) => trace.write_witness_with(|_, _| true, out),
            (true, _) => trace.write_witness(out),
            _ => writeln!(out, "sat\nb{index}"),
        })?;
    }
    for property in report.properties.iter().filter(|property| property.status == Status::Proved) {
        print(|out| writeln!(out, "unsat\nb{}", property.index))?;
    }
    warn(&report.warnings);
    // Silence means a pass here, so a check that did not end must be an error.
    if let Some(stop) = report.stopped {
        return Err(Error::Usage(format!("the check stopped early ({stop})")));
    }
    log(format!("deleting model checker: {count} bad, {} constraints", model.system.constraints.len()))?;
    Ok(Exit::Pass)
}
