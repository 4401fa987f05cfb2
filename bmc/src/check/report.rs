//! Reads a report off the board.

use super::board::{Role, State};
use super::job::Job;
use super::ledger::{Place, Standing};
use crate::error::Error;
use crate::report::{PropertyReport, Report, Status, Stop};
use crate::trace::Trace;
use wordbmc_engine::{Engine, Stats};

pub(super) fn report(job: &Job, state: &State, bound: usize, stopped: Option<Stop>) -> Result<Report, Error> {
    let (ledger, system) = (&state.ledger, &*job.model.system);
    let mut report =
        Report::unknown(job.model.name(), bound, state.engine.unwrap_or(job.options.solver.engine), stopped);
    let proofs_count = ledger.proof_depth().is_some();
    for ((standing, holds), &index) in ledger.standings.iter().zip(ledger.holds()).zip(&job.properties) {
        let (status, path) = match standing {
            Standing::Failed(path) if holds <= bound => (Status::Fail, Some(path.clone())),
            Standing::Proved(_) if proofs_count => (Status::Proved, None),
            _ if holds > bound => (Status::Pass, None),
            _ => (Status::Unknown, None),
        };
        report.properties.push(PropertyReport {
            index,
            name: system.properties[index].name().map(String::from),
            source: system.properties[index].source.clone(),
            status,
            frame: path.as_ref().map(|path| path.len() - 1),
            checked: holds.checked_sub(1).filter(|&last| last >= job.options.first_frame).map(|last| last.min(bound)),
            trace: path.map(|path| Trace::found(&job.model, index, path)).transpose()?,
        });
    }
    let has = |status| report.properties.iter().any(|property| property.status == status);
    report.result =
        [Status::Fail, Status::Unknown, Status::Pass].into_iter().find(|&s| has(s)).unwrap_or(Status::Proved);
    report.first_frame = job.options.first_frame;
    report.dead_end = ledger.dead_end.filter(|&frame| frame <= bound);
    report.stats = stats(state);
    report.unchecked = system.liveness.clone();
    report.warnings.extend(match ledger.dead_end {
        Some(0) => Some("the constraints leave no path at all, so every property passes for nothing".into()),
        Some(frame) if frame <= bound => Some(format!(
            "the constraints leave no path that reaches frame {frame}, so from there on every property passes for nothing"
        )),
        _ if !has(Status::Unknown) && ledger.unexplored(bound).is_some() => {
            Some("the check stopped before it knew whether the constraints leave any path".into())
        }
        _ => None,
    });
    if !report.unchecked.is_empty() {
        report.warnings.push(format!("liveness properties were not checked: {}", report.unchecked.join(", ")));
    }
    Ok(report)
}

/// The MCSAT engine's counters as they stood when the verdicts were settled, however far a thread ran ahead.
fn stats(state: &State) -> Stats {
    let mut total = Stats::default();
    for seat in state.seats.iter().filter(|seat| seat.engine == Engine::Mcsat) {
        let last = match seat.role {
            Role::Search => Some(state.ledger.last_needed().unwrap_or(Place { frame: usize::MAX, is_last: true })),
            Role::Induction => state.ledger.proof_depth().map(|frame| Place { frame, is_last: true }),
        };
        let counted = seat.stats.iter().rev().find(|(place, _)| Some(*place) <= last);
        counted.into_iter().for_each(|(_, stats)| total.absorb(stats));
    }
    total
}
