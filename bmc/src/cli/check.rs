//! `wordbmc check`.

use super::limits::Limits;
use super::output::{self, Exit, Output, note, print, warn};
use super::progress::Display;
use super::{args, source, summary};
use crate::check::{Checker, News};
use crate::error::Error;
use crate::options::Options;
use crate::report::{Report, Status};
use std::time::Duration;
use wordbmc_frontends::names::printable;

pub(super) fn run(args: &args::Check) -> Result<Exit, Error> {
    let limits = Limits::start(args.solving.timeout, args.solving.memory)?;
    let outputs = output::prepare([&args.json, &args.junit, &args.witness, &args.vcd], &[&args.query.model])?;
    let report = check(args, &limits)?;
    let [json, junit, witness, vcd] = &outputs;

    // One output that fails does not cost the others.
    let mut written = Vec::new();
    written.extend(json.iter().map(|json| json.write(|out| out.write_all(report.to_json().as_bytes()))));
    written.extend(junit.iter().map(|junit| junit.write(|out| out.write_all(report.to_junit().as_bytes()))));
    if let Some(earliest) = report.traces().min_by_key(|trace| trace.frames()) {
        let all = |out: &mut dyn std::io::Write| report.traces().try_for_each(|trace| trace.write_witness(out));
        written.extend(witness.iter().map(|witness| witness.write(all)));
        written.extend(vcd.iter().map(|vcd| vcd.write(|out| earliest.write_vcd(out))));
    } else if !args.quiet {
        witness.iter().chain(vcd).for_each(|file| note(format_args!("no failure, so {} was not written", file.name())));
    }
    if !args.quiet {
        let text = summary::render(&report, limits.began.elapsed());
        match outputs.iter().flatten().any(Output::is_stdout) {
            true => note(text.trim_end()),
            false => written.push(print(|out| out.write_all(text.as_bytes()))),
        }
    }
    if args.solving.verbose {
        note(summary::statistics(&report.stats));
    }
    warn(&report.warnings);
    written.into_iter().collect::<Result<(), Error>>()?;
    Ok(match report.result {
        Status::Fail => Exit::Fail,
        _ if report.stopped.is_some() => Exit::Stopped,
        Status::Pass | Status::Proved => Exit::Pass,
        Status::Unknown => Exit::Stopped,
    })
}

fn check(args: &args::Check, limits: &Limits) -> Result<Report, Error> {
    let (path, bound, solver) = (args.query.model.clone(), args.query.bound, args.solving.options());
    let model = match limits.run(Duration::from_millis(200), || {}, move || source::load(&path))? {
        Ok(model) => model?,
        Err(stop) => {
            let unread = Report::unknown(&source::name(&args.query.model), bound, solver.engine, Some(stop));
            return Ok(Report { first_frame: args.from, ..unread });
        }
    };
    let options = Options {
        solver,
        all: args.all,
        properties: args.query.property.clone(),
        prove: args.prove,
        timeout: limits.time_left(),
        memory_mib: args.solving.memory,
        first_frame: args.from,
        jobs: args.jobs,
        skipped_passes: args.no_pass.clone(),
    };
    let mut checker = Checker::with_interrupt(&model, options, limits.signal.clone())?;
    let mut display = Display::new(args.quiet, args.solving.verbose);
    let report = checker.check_with_news(bound, |news| match news {
        News::Progress(progress) => display.show(bound, progress),
        News::Note(text) if args.solving.verbose => note(format_args!("pass {}", printable(&text))),
        _ => {}
    });
    if args.solving.verbose {
        note(format_args!("slowest stop of a worker: {} ms", checker.slowest_stop().as_millis()));
    }
    report
}
