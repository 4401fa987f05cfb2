//! The judge of small designs: it visits every reachable state with every input.

use crate::machine::{Machine, State};
use crate::netlist::Netlist;
use rustc_hash::FxHashSet;

/// What a judge knows about a design.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Truth {
    /// Each property's first failing frame. It may lie past the bound.
    pub failures: Vec<Option<usize>>,
    /// Nothing is known of failures after this frame.
    pub last_judged: usize,
    /// The first frame within the bound that no path reaches.
    pub dead_end: Option<usize>,
}

pub fn judge(net: &Netlist, bound: usize) -> Truth {
    judge_from(net, 0, bound)
}

/// Failures before the first frame, and during the reset, do not count.
pub fn judge_from(net: &Netlist, first_frame: usize, bound: usize) -> Truth {
    let net = net.without_arrays();
    let first_frame = first_frame.max(net.reset_frames());
    let mut machine = Machine::new(&net, net.bads.clone());
    let mut truth = Truth { failures: vec![None; net.bads.len()], last_judged: usize::MAX, dead_end: None };
    let mut states = FxHashSet::<State>::from_iter([None]);
    let mut checked = FxHashSet::default();
    for frame in 0.. {
        let mut following = FxHashSet::default();
        let mut bads = 0;
        for state in states {
            let is_news = frame < first_frame || checked.insert(state);
            for step in machine.steps(state, frame).filter(|_| is_news || frame <= bound) {
                bads |= step.signals;
                following.insert(Some(step.to));
            }
        }
        for (index, failure) in truth.failures.iter_mut().enumerate() {
            *failure = failure.or((bads >> index & 1 == 1 && frame >= first_frame).then_some(frame));
        }
        if following.is_empty() {
            truth.dead_end = (frame <= bound).then_some(frame);
            break;
        }
        let can_end_in_time = frame < bound && !net.constraints.is_empty();
        if !can_end_in_time && !truth.failures.contains(&None) {
            break;
        }
        states = following;
    }
    truth
}
