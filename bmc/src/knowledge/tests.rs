//! Orders of events that threads bring about only rarely.

use super::{Counters, Finding, Knowledge, Need, Pace};
use crate::options::Options;
use crate::passes::Stage;
use std::sync::Arc;
use wordbmc_engine::Engine;

/// A check of two properties, with a worker for each pace.
pub(super) fn check_to_frame_100(paces: &[Pace]) -> Knowledge {
    let mut known = Knowledge::new(2, false, &Options::default());
    known.set_bound(Some(100));
    known.counters = paces.iter().map(|&pace| Counters::new("test", Engine::Mcsat, Need::Helps, pace)).collect();
    known
}

/// What such a check knows after these findings.
fn after(findings: impl IntoIterator<Item = Finding>) -> Knowledge {
    let mut known = check_to_frame_100(&[Pace::Racing]);
    findings.into_iter().for_each(|finding| known.take_report(0, Some(finding)).unwrap());
    known
}

fn fails(property: usize, frame: usize) -> Finding {
    Finding::Failed { properties: vec![property], path: vec![Default::default(); frame + 1].into() }
}

pub(super) fn cleared(frames: usize) -> Finding {
    Finding::Cleared { properties: vec![0, 1], frames }
}

#[test]
fn a_late_finding_takes_nothing_back() {
    let known = after([cleared(4), cleared(2), fails(0, 7), fails(0, 5), fails(0, 6)]);
    assert_eq!((known.frontier(), known.leading_failure()), (Some(4), Some((5, 0))));
}

#[test]
fn a_failure_waits_for_the_frames_before_it() {
    assert!(after([cleared(2), fails(0, 3)]).final_failures().is_empty());
    assert_eq!(after([fails(0, 3), cleared(3)]).final_failures().len(), 1);
}

#[test]
fn a_lower_property_may_still_fail_in_the_same_frame() {
    assert_eq!(after([cleared(3), fails(1, 3)]).open(), [0]);
    assert!(after([cleared(3), fails(0, 3)]).open().is_empty());
}

#[test]
fn new_workers_do_not_wait_for_a_design_that_an_old_one_was_making() {
    let mut known = after([]);
    known.designs.insert(vec![Stage::Sweep], None);
    assert!(known.handed_over().designs.is_empty());
}

#[test]
fn a_proof_that_comes_by_luck_counts_once_there_has_been_no_bound() {
    let mut known = after([Finding::Proved {
        properties: vec![1],
        evidence: Arc::new(crate::evidence::Evidence::Lacking("it is a test")),
    }]);
    assert_eq!(known.proved(), [0; 0]);
    for bound in [None, Some(100)] {
        known.set_bound(bound);
        assert_eq!(known.proved(), [1]);
    }
}
