//! Reads a report off what is known.

use crate::error::Error;
use crate::knowledge::{Knowledge, Path};
use crate::report::{PropertyReport, Report, Status, Stop};
use crate::strategies::Problem;
use rustc_hash::FxHashMap;

pub(super) fn write(problem: &Problem, known: &Knowledge, stopped: Option<Stop>) -> Result<Report, Error> {
    let engine = known.engine.unwrap_or(problem.options.solver.engine);
    let mut report = Report::unknown(problem.model.name(), known.bound, engine, stopped);
    report.first_frame = known.first_frame;
    report.notes = known.notes.clone();
    report.properties = properties(problem, known)?;
    let has = |status| report.properties.iter().any(|property| property.status == status);
    let worst = [Status::Fail, Status::Unknown, Status::Pass].into_iter().find(|&status| has(status));
    report.result = worst.unwrap_or(Status::Proved);
    report.dead_end = known.dead_end.filter(|&frame| frame <= known.bound);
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
    report.unchecked = problem.model.system.liveness.clone();
    if !report.unchecked.is_empty() {
        report.warnings.push(format!("liveness properties were not checked: {}", report.unchecked.join(", ")));
    }
    known.counters.iter().for_each(|counters| report.stats.absorb(&counters.stats));
    Ok(report)
}

fn properties(problem: &Problem, known: &Knowledge) -> Result<Vec<PropertyReport>, Error> {
    let mut failures: FxHashMap<usize, Path> = known.final_failures().into_iter().collect();
    // Whether a proof came before a failure that ends the check is a matter of timing.
    let proofs_count = known.leading_failure().is_none();
    let mut reports = Vec::new();
    for (position, (property, horizon)) in known.properties.iter().zip(known.horizons()).enumerate() {
        let index = problem.properties[position];
        let declared = &problem.model.system.properties[index];
        let cleared = property.cleared.min(horizon);
        let path = failures.remove(&position);
        let status = match path {
            Some(_) => Status::Fail,
            None if property.induction.is_some() && proofs_count => Status::Proved,
            None if cleared > known.bound => Status::Pass,
            None => Status::Unknown,
        };
        reports.push(PropertyReport {
            index,
            name: declared.name().map(String::from),
            source: declared.source.clone(),
            status,
            frame: path.as_ref().map(|path| path.len() - 1),
            checked: cleared.checked_sub(1).filter(|&last| last >= known.first_frame),
            trace: path.map(|path| problem.trace(position, path)).transpose()?,
        });
    }
    Ok(reports)
}
