//! Reads a report off what is known.

use super::vacuity::Vacuity;
use crate::error::Error;
use crate::evidence::Certificate;
use crate::knowledge::Knowledge;
use crate::limits::Stop;
use crate::model::Model;
use crate::options::Question;
use crate::problem::Problem;
use crate::report::{Constraint, PropertyReport, Report, Status};
use crate::trace::Path;
use crate::trace::Trace;
use rustc_hash::FxHashMap;

pub(super) fn write(
    problem: &Problem,
    known: &Knowledge,
    vacuity: &Vacuity,
    stopped: Option<Stop>,
) -> Result<Report, Error> {
    let mut report =
        Report::of_run(problem.model.name(), (!known.is_unbounded).then_some(known.bound), &problem.options);
    report.engine = known.engine.unwrap_or(report.engine);
    report.stopped = stopped;
    report.notes = known.notes.clone();
    report.properties = properties(problem, known, vacuity)?;
    let has = |status| report.properties.iter().any(|property| property.found == status);
    let is_unknown = has(Status::Unknown) && !has(Status::Fail);
    report.abstracted = problem.given.abstracted.clone();
    report.warnings = problem.given.warnings.clone();
    report.dead_end = known.dead_end();
    report.warnings.extend(match report.dead_end {
        Some(0) => Some("the constraints leave no path at all, so every property passes for nothing".into()),
        Some(frame) => Some(format!(
            "the constraints leave no path that reaches frame {frame}, so from there on every property passes for nothing"
        )),
        None if !has(Status::Unknown) && known.unexplored().is_some() => {
            Some("the check stopped before it knew whether the constraints leave any path".into())
        }
        None => None,
    });
    if report.dead_end.is_some() {
        report.conflicting_constraints = known.clash.iter().flatten().map(|&at| constraint(problem, at)).collect();
    }
    let is_overconstrained = !problem.options.allow_dead_ends
        && known.failure_count() == 0
        && report.dead_end.is_some_and(|frame| report.is_clear_before(frame));
    let names: Vec<String> = report.conflicting_constraints.iter().map(Constraint::describe).collect();
    report
        .warnings
        .extend((!names.is_empty()).then(|| format!("these constraints end every path: {}", names.join(", "))));
    for (unsettled, property) in report.properties.iter().zip(known.properties.iter().filter(|it| it.is_wanted)) {
        let frame = property.failing_frame().filter(|&frame| frame <= known.bound && is_unknown);
        let name = unsettled.label();
        report.warnings.extend(frame.map(|frame| {
            format!("{name} fails in frame {frame} or before; the check stopped before it knew where first")
        }));
    }
    report.unchecked = unchecked(&problem.given, report.question);
    if !report.unchecked.is_empty() {
        let (kind, names) = (report.question.unchecked_kind(), report.unchecked.join(", "));
        report.warnings.push(format!("{kind} properties were not checked: {names}"));
    }
    report.conclude(is_overconstrained);
    if problem.options.certificate {
        match certificate(problem, known, &report) {
            Ok(certificate) => report.certificate = Some(certificate),
            Err(cause) => report.uncertified = Some(cause),
        }
    }
    report.stats = known.stats();
    Ok(report)
}

/// The properties that a pass says nothing of, each by its kind and its name.
fn unchecked(model: &Model, question: Question) -> Vec<String> {
    let system = &model.system;
    match question {
        Question::Cover => Vec::new(),
        Question::Liveness => {
            let name = |index: usize| Question::Safety.label(system.properties[index].name(), index);
            system.plain_properties().map(|index| format!("bad {}", name(index))).collect()
        }
        Question::Safety => {
            let mut names = system.liveness.clone();
            if model.is_verilog() {
                // One assumption may have several fairness signals.
                names.dedup();
            }
            names
        }
    }
}

fn constraint(problem: &Problem, index: usize) -> Constraint {
    let label = &problem.model.system.constraint_labels[index];
    Constraint { index, name: label.name().map(String::from), source: label.source.clone() }
}

pub(super) fn restate_as_unfair(report: &mut Report) {
    report.conclude(true);
    report
        .warnings
        .push("no infinite path keeps the constraints and is fair, so every property holds for nothing".into());
}

fn certificate(problem: &Problem, known: &Knowledge, report: &Report) -> Result<Certificate, String> {
    if !report.properties.iter().all(|property| matches!(property.status, Status::Proved | Status::Unreachable)) {
        Err("not every property is proved".into())
    } else if report.properties.len() < problem.model.system.properties.len() {
        Err("a certificate speaks of all the model's properties, and only some were chosen".into())
    } else {
        known.certificate().cloned().unwrap_or_else(|| Err("the run stopped before the certificate was made".into()))
    }
}

fn properties(problem: &Problem, known: &Knowledge, vacuity: &Vacuity) -> Result<Vec<PropertyReport>, Error> {
    let mut failures: FxHashMap<usize, Path> = known.final_failures().into_iter().collect();
    let is_certified = !problem.options.solver.self_check || known.certificate().is_some();
    let mut reports = Vec::new();
    for (position, property) in known.properties.iter().enumerate().filter(|(_, property)| property.is_wanted) {
        let horizon = known.horizon(position);
        let index = problem.properties[position];
        let declared = &problem.model.system.properties[index];
        let cleared = if known.is_unbounded { property.cleared } else { property.cleared.min(horizon) };
        let is_endless = known.is_unbounded && cleared == usize::MAX;
        let path = failures.remove(&position);
        let status = match path {
            Some(_) => Status::Fail,
            None if property.is_proved && known.proofs_count() && is_certified => Status::Proved,
            None if cleared > known.bound => Status::Pass,
            None => Status::Unknown,
        };
        let settled_by = property.settled_by.filter(|_| status != Status::Unknown);
        let trace = path.clone().map(|path| problem.trace(position, path)).transpose()?;
        reports.push(PropertyReport {
            question: problem.options.question,
            loop_start: trace.as_ref().and_then(Trace::loop_start),
            index,
            name: declared.name().map(String::from),
            source: declared.label.source.clone(),
            text: declared.statement.as_ref().and_then(|statement| statement.text.clone()),
            vacuous: vacuity.of(declared, known.bound),
            began: trace.as_ref().and_then(Trace::attempt_start),
            status,
            found: status,
            frame: path.as_ref().map(|path| path.len() - 1),
            checked: cleared.checked_sub(1).filter(|&last| last >= known.first_frame && !is_endless),
            strategy: settled_by.map(|credit| credit.strategy.into()),
            solver: settled_by.map(|credit| credit.solver),
            cached: property.is_cached && status != Status::Unknown,
            shortest: path.as_ref().map(|path| path.len() <= cleared + 1),
            trace,
        });
    }
    Ok(reports)
}
