//! One report from those of a check's shards.

use super::{PropertyReport, Report, Status};
use crate::error::Error;
use wordbmc_engine::Stats;

impl Report {
    /// The report of a whole check, from one report of each of its [shards](crate::Options::shard), in any order. Its
    /// verdicts are those of a check without shards.
    pub fn merge(mut shards: Vec<Report>) -> Result<Report, Error> {
        shards.sort_by_key(|report| report.shard.map(|shard| shard.number()));
        let first = shards.first().filter(|first| is_whole(first, &shards));
        let cause = "a merge needs one report of each shard, all with the same model, question and bound";
        let mut whole = first.ok_or_else(|| Error::Usage(cause.into()))?.clone();
        whole.shard = None;
        whole.properties = shards.iter().flat_map(|shard| shard.properties.clone()).collect();
        whole.properties.sort_by_key(|property| property.index);
        whole.stats = Stats::default();
        whole.reuse = None;
        for shard in &shards {
            shard.reuse.iter().for_each(|reuse| whole.reuse.get_or_insert_default().absorb(reuse));
            whole.stats.absorb(&shard.stats);
            whole.stopped = whole.stopped.or(shard.stopped);
            whole.elapsed = whole.elapsed.max(shard.elapsed);
            whole.first_frame = whole.first_frame.max(shard.first_frame);
            whole.dead_end = whole.dead_end.or(shard.dead_end);
            whole.induction_trace = whole.induction_trace.or_else(|| shard.induction_trace.clone());
            add_new(&mut whole.warnings, &shard.warnings);
            add_new(&mut whole.unchecked, &shard.unchecked);
            add_new(&mut whole.abstracted, &shard.abstracted);
            add_new(&mut whole.notes, &shard.notes);
            if whole.conflicting_constraints.is_empty() {
                whole.conflicting_constraints = shard.conflicting_constraints.clone();
            }
        }
        let failures = whole.properties.iter().filter_map(|property| Some((property.frame?, property.index)));
        let leader = failures.min();
        if let Some(leader) = leader.filter(|_| !whole.all) {
            let others = whole.properties.iter_mut().filter(|property| property.index != leader.1);
            others.for_each(|property| end_at(property, leader, whole.first_frame, whole.bound));
        }
        let has = |result| shards.iter().any(|shard| shard.result == result);
        // In a shard with no verdict, a property may yet fail before the paths end.
        whole.conclude(leader.is_none() && has(Status::Overconstrained) && !has(Status::Unknown));
        // A shard that was stopped while it read the model does not know its properties.
        let lacks_properties =
            shards.iter().any(|shard| shard.result == Status::Unknown && shard.properties.is_empty());
        if lacks_properties && matches!(whole.result, Status::Pass | Status::Proved | Status::Reached) {
            whole.result = Status::Unknown;
        }
        Ok(whole)
    }
}

fn is_whole(first: &Report, shards: &[Report]) -> bool {
    let question = |report: &Report| (report.model.clone(), report.question, report.bound, report.all);
    let is_in_place = |(report, number): (&Report, usize)| {
        report.shard.is_some_and(|shard| (shard.number(), shard.count()) == (number, shards.len()))
    };
    shards.iter().zip(1..).all(is_in_place) && shards.iter().all(|report| question(report) == question(first))
}

fn add_new(list: &mut Vec<String>, more: &[String]) {
    let new: Vec<String> = more.iter().filter(|text| !list.contains(text)).cloned().collect();
    list.extend(new);
}

/// Leaves only what would be known of a property where the check ends at the failure of another.
fn end_at(property: &mut PropertyReport, (frame, leader): (usize, usize), first_frame: usize, bound: usize) {
    let last_needed = (frame + usize::from(property.index < leader)).checked_sub(1);
    let checked = if property.found == Status::Proved { last_needed } else { property.checked.min(last_needed) };
    property.checked = checked.filter(|&last| last >= first_frame);
    property.found = if property.checked == Some(bound) { Status::Pass } else { Status::Unknown };
    (property.frame, property.loop_start, property.shortest, property.trace) = (None, None, None, None);
    property.began = None;
    if property.found == Status::Unknown {
        (property.strategy, property.solver, property.cached) = (None, None, false);
    }
}
