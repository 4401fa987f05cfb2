//! `wordbmc check`, `prove`, `live` and `cover`.

use super::limits::Limits;
use super::output::{self, Exit, Output, note, print, warn};
use super::progress::Display;
use super::source::Input;
use super::{args, source, summary, traces};
use crate::check::{Checker, News};
use crate::error::Error;
use crate::options::{Options, Question};
use crate::report::{Report, Status};
use crate::trace::Trace;
use std::path::PathBuf;
use wordbmc_frontends::names::printable;

pub(super) fn bounded(args: &args::Check) -> Result<Exit, Error> {
    let options =
        Options { prove: args.prove, induction_trace: args.induction_vcd.is_some(), ..args.run.solving.options() };
    run(&args.run, &args.run.query.source, Some(args.bound.last_frame), options, &args.induction_vcd)
}

pub(super) fn unbounded(args: &args::Prove) -> Result<Exit, Error> {
    let options = Options { shortest: args.shortest, strategies: args.strategy.clone(), ..args.run.solving.options() };
    run(&args.run, &args.run.query.source, None, options, &None)
}

pub(super) fn either(args: &args::Either, question: Question) -> Result<Exit, Error> {
    let options = Options { question, strategies: args.strategy.clone(), ..args.run.solving.options() };
    run(&args.run, &args.run.query.source, args.bound, options, &None)
}

pub(super) fn run(
    args: &args::Run,
    input: &dyn Input,
    bound: Option<usize>,
    options: Options,
    step: &Option<PathBuf>,
) -> Result<Exit, Error> {
    let limits = Limits::start(args.solving.timeout, args.solving.memory)?;
    let inputs = input.files();
    let outputs = output::prepare(
        [&args.reports.json, &args.reports.junit, &args.witness, &args.vcd, &args.certificate, step],
        &inputs,
    );
    args.traces.iter().try_for_each(|folder| traces::prepare_folder(folder))?;
    let outputs = outputs?;
    let report = check(args, input, bound, options, &limits)?;
    let [json, junit, witness, vcd, certificate, step] = &outputs;

    // One output that fails does not cost the others.
    let mut written = Vec::new();
    written.extend(json.iter().map(|json| json.write_text(&limits, report.to_json())));
    written.extend(junit.iter().map(|junit| junit.write_text(&limits, report.to_junit())));
    if let Some((file, made)) = certificate.as_ref().zip(report.certificate.as_ref()) {
        written.push(file.write_certificate(&limits, made));
    }
    if let Some(earliest) = report.traces().min_by_key(|trace| trace.frames()) {
        written.extend(witness.iter().map(|file| write_witnesses(file, &report, &limits)));
        written.extend(vcd.iter().map(|file| write_waveform(file, earliest, &limits)));
    } else if !args.search.quiet {
        witness.iter().chain(vcd).for_each(|file| note(format_args!("no failure, so {} was not written", file.name())));
    }
    written.extend(args.traces.iter().map(|folder| traces::write_each(&report, folder, &inputs, &limits)));
    match (step, &report.induction_trace) {
        (Some(file), Some(trace)) => written.push(write_waveform(file, trace, &limits)),
        (Some(file), None) if !args.search.quiet => {
            note(format_args!("no failed step, so {} was not written", file.name()))
        }
        _ => {}
    }
    report.uncertified.iter().for_each(|cause| note(format_args!("no certificate was written: {cause}")));
    if !args.search.quiet {
        let explained = report.clone();
        let tables = limits.finish(move || summary::tables(&explained))?.unwrap_or_default();
        let text = summary::render(&report, &tables, limits.began.elapsed());
        match outputs.iter().flatten().any(Output::is_stdout) {
            true => note(text.trim_end()),
            false => written.push(print(|out| out.write_all(text.as_bytes()))),
        }
    }
    if args.solving.verbose {
        note(summary::statistics(&report.stats));
    }
    summary::cache_notes(&report).for_each(note);
    warn(&report.warnings);
    written.into_iter().collect::<Result<(), Error>>()?;
    Ok(match report.result {
        Status::Fail | Status::Unreached | Status::Unreachable => Exit::Fail,
        Status::Overconstrained => Exit::Overconstrained,
        _ if report.stopped.is_some() => Exit::Stopped,
        Status::Pass | Status::Proved | Status::Reached => Exit::Pass,
        Status::Unknown => Exit::Stopped,
    })
}

fn write_witnesses(file: &Output, report: &Report, limits: &Limits) -> Result<(), Error> {
    let traces: Vec<Trace> = report.traces().cloned().collect();
    file.write_within(limits, move |out| traces.iter().try_for_each(|trace| trace.write_witness(out))).map(drop)
}

fn write_waveform(file: &Output, trace: &Trace, limits: &Limits) -> Result<(), Error> {
    let trace = trace.clone();
    file.write_within(limits, move |out| trace.write_vcd(out)).map(drop)
}

fn check(
    args: &args::Run,
    input: &dyn Input,
    bound: Option<usize>,
    options: Options,
    limits: &Limits,
) -> Result<Report, Error> {
    let mut options = Options {
        properties: args.query.property.clone(),
        certificate: args.certificate.is_some(),
        ..args.start.options(args.search.options(options))
    };
    let model = match input.load_within(limits)? {
        Ok(model) => model,
        Err(stop) => return Ok(Report::unread(&source::name(input.first()), bound, &options, stop)),
    };
    options.timeout = limits.time_left();
    let mut checker = Checker::with_interrupt(&model, options, limits.signal.clone())?;
    let mut display = Display::new(args.search.quiet, args.solving.verbose);
    let report = checker.run(bound, |news| match news {
        News::Progress(progress) => display.show(bound, progress),
        News::Note(text) if args.solving.verbose => note(format_args!("pass {}", printable(&text))),
        _ => {}
    });
    if args.solving.verbose {
        note(format_args!("slowest stop of a worker: {} ms", checker.slowest_stop().as_millis()));
    }
    report
}
