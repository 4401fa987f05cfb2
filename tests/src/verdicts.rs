//! What a report may say, given the truth.

use crate::exhaustive::{self, Truth};
use crate::lassos;
use crate::netlist::Netlist;
use wordbmc::{Certificate, Checker, Model, Options, PropertyReport, Report, Status, Trace};

/// A goal is reached where a property would fail.
pub fn as_safety(status: Status) -> Status {
    match status {
        Status::Reached => Status::Fail,
        Status::Unreached => Status::Pass,
        Status::Unreachable => Status::Proved,
        other => other,
    }
}

/// A property's index, status, frame, and how far it is checked.
type Verdict = (usize, Status, Option<usize>, Option<usize>);

/// What two runs must agree in. With no bound, how far a property is checked depends on who was faster.
pub fn comparable(report: &Report) -> (Status, Vec<Verdict>) {
    let has_bound = report.bound < usize::MAX;
    let verdicts = report.properties.iter().map(|p| (p.index, p.status, p.frame, p.checked.filter(|_| has_bound)));
    (report.result, verdicts.collect())
}

pub fn compare(report: &Report, options: &Options, truth: &Truth) -> Result<(), String> {
    for property in &report.properties {
        let real = truth.failures[property.index];
        let is_right = match report.bound {
            _ if report.result == Status::Overconstrained => {
                property.status == Status::Overconstrained && real.is_none_or(|frame| frame > report.bound)
            }
            usize::MAX => is_right_with_no_bound(property, report, options, truth),
            _ => is_right_under_bound(property, report, options, truth),
        };
        if !is_right || real.is_some_and(|frame| property.checked >= Some(frame)) {
            let PropertyReport { index, status, frame, checked, strategy, .. } = property;
            let claim = format!("{status} by {strategy:?} (frame {frame:?}, checked {checked:?})");
            return Err(format!("under the bound {}, {index} is {claim}, but first fails in {real:?}", report.bound));
        }
    }
    Ok(())
}

fn is_right_under_bound(property: &PropertyReport, report: &Report, options: &Options, truth: &Truth) -> bool {
    let within = |index: usize| truth.failures[index].filter(|&frame| frame <= report.bound);
    let first = report.properties.iter().filter_map(|other| Some((within(other.index)?, other.index))).min();
    let counts = options.all || first.is_none_or(|(_, index)| index == property.index);
    match as_safety(property.status) {
        Status::Fail => property.frame == within(property.index) && (counts || report.stopped.is_some()),
        Status::Pass => within(property.index).is_none(),
        Status::Proved => truth.failures[property.index].is_none() && options.prove,
        _ => report.stopped.is_some() || !counts,
    }
}

fn is_right_with_no_bound(property: &PropertyReport, report: &Report, options: &Options, truth: &Truth) -> bool {
    let real = truth.failures[property.index];
    // A run that is stopped while it narrows a failure down reports the one that it has, and says so.
    let must_be_first = (options.shortest && report.stopped.is_none()) || property.shortest == Some(true);
    match as_safety(property.status) {
        Status::Fail if real.is_none() => property.frame > Some(truth.last_judged),
        Status::Fail if must_be_first => property.frame == real,
        Status::Fail => property.frame >= real,
        Status::Proved => real.is_none(),
        Status::Unknown => report.stopped.is_some() || (!options.all && report.result == Status::Fail),
        _ => false,
    }
}

/// The warning that no path goes on must be there where it matters, be true, and name a minimal set of constraints.
pub fn compare_dead_end(report: &Report, options: &Options, net: &Netlist, truth: &Truth) -> Result<(), String> {
    let warning = report.warnings.iter().find(|warning| warning.starts_with("the constraints leave no path"));
    let has_failure = report.properties.iter().any(|property| property.frame.is_some());
    let is_unfair = report.warnings.iter().any(|warning| warning.starts_with("no infinite path"));
    let is_due = (warning.is_some() || is_unfair) && !has_failure && !options.allow_dead_ends;
    let may_yet_fail = report.result == Status::Unknown && report.stopped.is_some();
    if !may_yet_fail && is_due != (report.result == Status::Overconstrained) {
        return Err(format!("the result is {} with the warnings {:?}", report.result, report.warnings));
    }
    let Some(warning) = warning else {
        let has = |status| report.properties.iter().any(|property| as_safety(property.status) == status);
        let passes = (has(Status::Pass) || has(Status::Proved)) && (options.all || !has(Status::Fail));
        let is_due = passes && report.stopped.is_none();
        let missed = truth.dead_end.filter(|&frame| is_due && frame <= report.bound);
        return missed.map_or(Ok(()), |frame| Err(format!("no warning says that paths end at {frame}")));
    };
    let frame = warning.split([' ', ',']).find_map(|word| word.parse().ok()).unwrap_or(0);
    if truth.last_judged < usize::MAX {
        let is_right = truth.dead_end == Some(frame).filter(|&frame| frame <= truth.last_judged);
        return if is_right { Ok(()) } else { Err(format!("{warning}, but they end at {:?}", truth.dead_end)) };
    }
    let dead_end_under = |indices: &[usize]| {
        let constraints = indices.iter().filter_map(|&index| net.constraints.get(index).copied()).collect();
        let reset = net.reset.filter(|_| indices.contains(&net.constraints.len()));
        exhaustive::judge(&Netlist { constraints, reset, ..net.clone() }, frame).dead_end
    };
    let clash = Vec::from_iter(report.conflicting_constraints.iter().map(|constraint| constraint.index));
    let is_needed = |at: usize| dead_end_under(&[&clash[..at], &clash[at + 1..]].concat()).is_none();
    let is_minimal = clash.is_empty() || (dead_end_under(&clash).is_some() && (0..clash.len()).all(is_needed));
    let is_first = dead_end_under(&Vec::from_iter(0..=net.constraints.len())) == Some(frame);
    if is_first && is_minimal { Ok(()) } else { Err(format!("it is wrong that {:?}", report.warnings)) }
}

/// Liveness must hold for nothing exactly where no loop is fair.
pub fn compare_fair_loop(report: &Report, options: &Options, net: &Netlist) -> Result<(), String> {
    let is_said_unfair = report.warnings.iter().any(|warning| warning.starts_with("no infinite path"));
    let holds = matches!(report.result, Status::Pass | Status::Proved) && report.stopped.is_none();
    if !is_said_unfair && (!holds || report.properties.is_empty() || options.allow_dead_ends) {
        return Ok(());
    }
    match lassos::judge(&Netlist { justice: vec![Vec::new()], ..net.clone() }).as_deref() {
        Some([lasso]) if lasso.is_some() == is_said_unfair => {
            Err(format!("the result is {}, and the first fair loop closes in {lasso:?}", report.result))
        }
        _ => Ok(()),
    }
}

/// Each witness must replay, and the certificate must be valid.
pub fn verify_evidence(model: &Model, options: &Options, report: &Report) -> Result<(), String> {
    for trace in report.properties.iter().filter_map(|property| property.trace.as_ref()) {
        let mut witness = Vec::new();
        trace.write_witness(&mut witness).unwrap();
        let replayed = Trace::replay(model, "the witness", &witness).map_err(|error| error.to_string())?;
        if replayed[0].frames() != trace.frames() {
            return Err("a witness has other frames than its trace".into());
        }
    }
    if let Some(cause) = report.uncertified.as_ref().filter(|cause| cause.starts_with("AIGER has no")) {
        return Err(format!("a certificate could not be written: {cause}"));
    }
    let verify = |made: &Certificate| {
        Certificate::verify(&model.as_checked(options)?, "the certificate", made.text().as_bytes())
    };
    report.certificate.iter().try_for_each(verify).map_err(|error| error.to_string())
}

/// One bounded check of a design, with all of the above.
pub fn check(net: &Netlist, bound: usize, options: &Options) -> Result<Report, String> {
    let model = Model::from_bytes("case", net.to_btor2().as_bytes()).map_err(|error| error.to_string())?;
    let report = Checker::new(&model, options.clone()).and_then(|mut checker| checker.check(bound));
    let report = report.map_err(|error| error.to_string())?;
    let truth = exhaustive::judge(net, bound);
    compare(&report, options, &truth)?;
    compare_dead_end(&report, options, net, &truth)?;
    verify_evidence(&model, options, &report).map(|()| report)
}
