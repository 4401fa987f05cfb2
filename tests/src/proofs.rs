//! `prove` on one small design, under each strategy, against exhaustive search.

use crate::differential::{Tally, replay, small_scale};
use crate::exhaustive::Truth;
use crate::netlist::Netlist;
use fastrand::Rng;
use std::time::Duration;
use wordbmc::{Certificate, Checker, Model, Options, Report, Status};

fn compare(report: &Report, options: &Options, truth: &Truth) -> Result<(), String> {
    let any_fails = truth.failures.iter().any(Option::is_some);
    // A run that is stopped while it narrows a failure down reports the one that it has, and says so.
    let must_be_first = options.shortest && report.stopped.is_none();
    for property in &report.properties {
        let real = truth.failures[property.index];
        let is_right = match property.status {
            Status::Fail if must_be_first || property.shortest == Some(true) => property.frame == real,
            Status::Fail => real.is_some() && property.frame >= real,
            Status::Proved => real.is_none(),
            Status::Unknown => report.stopped.is_some() || (any_fails && !options.all && report.result == Status::Fail),
            _ => false,
        };
        if !is_right || real.is_some_and(|frame| property.checked >= Some(frame)) {
            return Err(format!("`prove` says {property:?}, but it first fails in {real:?}"));
        }
    }
    Ok(())
}

pub fn examine(net: &Netlist, truth: &Truth, rng: &mut Rng, tally: &mut Tally) -> Result<(), String> {
    let model = Model::from_bytes("case", net.to_btor2().as_bytes()).map_err(|error| error.to_string())?;
    let hunter = rng.choice(["simulation", "jumps"]);
    for strategy in [Some("ic3"), Some("word-ic3"), rng.choice([Some("induction"), None]).unwrap(), hunter] {
        let mut options = Options::default();
        options.strategies.extend(strategy.map(String::from));
        options.all = rng.bool();
        options.shortest = rng.u8(..4) == 0;
        options.certificate = true;
        options.jobs = rng.choice([1, 1, 2, 8]);
        options.solver.self_check = rng.bool();
        options.solver.seed = rng.u64(..);
        if rng.bool() {
            options.solver.tuning = small_scale(rng);
        }
        // Induction may need a depth of as many states as there are, and IC3 on words as many atoms.
        // The hunters prove nothing, so on a safe design they never end.
        let may_be_slow = strategy.is_some_and(|name| name != "ic3");
        let patience = if strategy == hunter { 5 } else { 200 };
        options.timeout = Some(Duration::from_millis(if may_be_slow { patience } else { 60_000 }));
        let blame = |cause: String| format!("{cause}; {options:?}");
        let report = Checker::new(&model, options.clone()).and_then(|mut checker| checker.prove());
        let report = report.map_err(|error| blame(error.to_string()))?;
        compare(&report, &options, truth).map_err(blame)?;
        if report.stopped.is_some() && !may_be_slow {
            return Err(blame("the check does not end".into()));
        }
        for trace in report.properties.iter().filter_map(|property| property.trace.as_ref()) {
            replay(&model, trace).map_err(blame)?;
            tally.hunted_failures += u64::from(strategy == hunter && !options.shortest);
        }
        if let Some(certificate) = &report.certificate {
            Certificate::verify(&model, "it", certificate.text().as_bytes())
                .map_err(|error| blame(error.to_string()))?;
            tally.certificates += 1;
        }
        tally.uncertified +=
            u64::from(report.result == Status::Proved && report.certificate.is_none() && report.stopped.is_none());
    }
    Ok(())
}
