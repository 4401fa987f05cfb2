//! Orders of events that threads bring about only rarely.

use super::{DesignSlot, Finding, GroupId, Knowledge, Need, Pace, Readings, Record};
use crate::evidence::Evidence;
use crate::options::Options;
use crate::passes::{Roots, Stage};
use crate::problem::{Constraints, Scope};
use wordbmc_engine::Engine;

fn add_group(known: &mut Knowledge, positions: Vec<usize>, paces: &[Pace]) -> GroupId {
    let roots = Roots { properties: positions.clone(), constraints: Vec::new() };
    let id = known.add_group(Scope { positions, roots, constraints: Constraints::All });
    for &pace in paces {
        known.workers.insert(known.workers.len(), Record::new(id, "test", Engine::Mcsat, Need::Helps, pace));
    }
    id
}

fn without_groups(is_wanted: &[bool]) -> Knowledge {
    let mut known = Knowledge::new(is_wanted, false, &Options::default());
    known.set_bound(Some(100));
    known
}

/// A check of two properties in one group, with a worker for each pace.
pub(super) fn check_to_frame_100(paces: &[Pace]) -> Knowledge {
    let mut known = without_groups(&[true; 2]);
    add_group(&mut known, vec![0, 1], paces);
    known
}

fn tell(known: &mut Knowledge, worker: usize, finding: Finding) {
    known.take_report(worker, Some(finding), Readings::default()).unwrap();
}

/// What such a check knows after these findings.
fn after(findings: impl IntoIterator<Item = Finding>) -> Knowledge {
    let mut known = check_to_frame_100(&[Pace::Racing]);
    findings.into_iter().for_each(|finding| tell(&mut known, 0, finding));
    known
}

fn open(known: &Knowledge, worker: usize) -> &[usize] {
    known.seen_by(worker).unwrap().open()
}

fn fails(property: usize, frame: usize) -> Finding {
    Finding::Failed(vec![(vec![property], vec![Default::default(); frame + 1].into())])
}

pub(super) fn cleared(frames: usize) -> Finding {
    Finding::Cleared { properties: vec![0, 1], frames }
}

#[test]
fn a_late_finding_takes_nothing_back() {
    let known = after([cleared(4), cleared(2), fails(0, 7), fails(0, 5), fails(0, 6)]);
    assert_eq!((known.frontier(), known.leading_failure(), known.unsettled()), (Some(4), Some((5, 0)), 1));
}

#[test]
fn findings_that_contradict_each_other_are_an_error() {
    assert!(after([fails(0, 3)]).take_report(0, Some(cleared(4)), Readings::default()).is_err());
    assert!(after([cleared(4)]).take_report(0, Some(fails(0, 3)), Readings::default()).is_err());
}

#[test]
fn a_failure_waits_for_the_frames_before_it() {
    assert!(after([cleared(2), fails(0, 3)]).final_failures().is_empty());
    assert_eq!(after([fails(0, 3), cleared(3)]).final_failures().len(), 1);
}

#[test]
fn a_lower_property_may_still_fail_in_the_same_frame() {
    assert_eq!(open(&after([cleared(3), fails(1, 3)]), 0), [0]);
    assert!(open(&after([cleared(3), fails(0, 3)]), 0).is_empty());
}

#[test]
fn a_failure_waits_for_the_other_groups_too() {
    let mut known = without_groups(&[true; 4]);
    add_group(&mut known, vec![0, 3], &[Pace::Racing]);
    add_group(&mut known, vec![1, 2], &[Pace::Racing]);
    [cleared(5), fails(0, 5)].into_iter().for_each(|finding| tell(&mut known, 1, finding));
    tell(&mut known, 0, cleared(5));
    assert_eq!((open(&known, 0), known.final_failures().len()), (&[0][..], 1));
    tell(&mut known, 0, fails(0, 5));
    assert_eq!((known.leading_failure(), known.frontier()), (Some((5, 0)), None));
}

#[test]
fn the_failure_of_another_shard_ends_nothing() {
    let mut known = without_groups(&[false, true]);
    add_group(&mut known, vec![0, 1], &[Pace::Racing]);
    tell(&mut known, 0, fails(0, 3));
    assert_eq!((known.leading_failure(), open(&known, 0)), (None, &[1][..]));
}

#[test]
fn nobody_waits_for_the_design_or_the_goals_of_a_worker_that_is_gone() {
    let mut known = without_groups(&[true; 4]);
    let id = add_group(&mut known, vec![0, 1, 2, 3], &[Pace::Racing; 2]);
    known.group_mut(id).products.designs.insert(vec![Stage::Sweep], DesignSlot::Claimed(1));
    let own_goals = |known: &Knowledge| known.seen_by(0).unwrap().own_share(open(known, 0));
    assert_eq!(own_goals(&known), [0, 1]);
    known.forget_worker(1);
    assert_eq!((own_goals(&known), known.group(id).products.designs.len()), (vec![0, 1, 2, 3], 0));
}

#[test]
fn a_proof_that_comes_by_luck_counts_once_there_has_been_no_bound() {
    let mut known = after([Finding::Proved { properties: vec![1], evidence: Evidence::Lacking("it is a test") }]);
    assert_eq!(known.proved(), [0; 0]);
    for bound in [None, Some(100)] {
        known.set_bound(bound);
        assert_eq!(known.proved(), [1]);
    }
}
