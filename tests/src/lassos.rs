//! The judge of liveness: it searches for a fair cycle through each reachable state.

use crate::machine::{Machine, State, Step};
use crate::netlist::Netlist;
use rustc_hash::FxHashSet;

/// The search takes time by the square of this.
const MAX_STATES: usize = 200;

/// By justice property, the last frame of its shortest lasso. `None` if the design has too many states.
pub fn judge(net: &Netlist) -> Option<Vec<Option<usize>>> {
    let net = net.without_arrays();
    let mut last_frames = Vec::new();
    for signals in &net.justice {
        let watched = [&signals[..], &net.fairness].concat();
        let all_signals = (1 << watched.len()) - 1;
        let mut machine = Machine::new(&net, watched);
        let mut best = usize::MAX;
        for (state, frame) in earliest_visits(&mut machine, net.reset_frames())? {
            let steps: Vec<Step> = machine.steps(state, frame).collect();
            // The start stands for several states.
            for home in FxHashSet::from_iter(steps.iter().map(|step| step.from)) {
                let leaving = steps.iter().filter(|step| step.from == home).map(|step| (step.to, step.signals));
                best = arrival(&mut machine, leaving.collect(), (home, all_signals), frame..best).unwrap_or(best);
            }
        }
        last_frames.push((best < usize::MAX).then_some(best));
    }
    Some(last_frames)
}

/// Each state that comes after the reset, with the first frame in which it does.
fn earliest_visits(machine: &mut Machine, reset_frames: usize) -> Option<Vec<(State, usize)>> {
    let mut visits = Vec::new();
    let mut seen = FxHashSet::default();
    let mut states = FxHashSet::from_iter([None]);
    for frame in 0.. {
        if frame >= reset_frames {
            states.retain(|&state| seen.insert(state));
            visits.extend(states.iter().map(|&state| (state, frame)));
        }
        if states.is_empty() || visits.len() > MAX_STATES {
            break;
        }
        for state in std::mem::take(&mut states) {
            states.extend(machine.steps(state, frame).map(|step| Some(step.to)));
        }
    }
    (visits.len() <= MAX_STATES).then_some(visits)
}

/// A state, and the signals that have been 1 on the way there.
type Place = (u64, u64);

/// The first of the frames after which a path is at the goal, if it is at one of the places after the first of them.
fn arrival(
    machine: &mut Machine,
    mut places: Vec<Place>,
    goal: Place,
    frames: std::ops::Range<usize>,
) -> Option<usize> {
    let mut seen = FxHashSet::default();
    for frame in frames {
        places.retain(|&place| seen.insert(place));
        if places.is_empty() || seen.contains(&goal) {
            return seen.contains(&goal).then_some(frame);
        }
        for (state, signals) in std::mem::take(&mut places) {
            places.extend(machine.steps(Some(state), frame + 1).map(|step| (step.to, signals | step.signals)));
        }
    }
    None
}
