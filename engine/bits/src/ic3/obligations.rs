//! The cubes that lead to a failure, and must be shown absent from a frame.

use super::Ic3;
use super::frames::Cube;
use super::generalise::Effort;
use super::queries::Predecessor;
use crate::lit::Lit;
use crate::sat::FOREVER;
use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::rc::Rc;
use wordbmc_runtime::Halt;

/// How many of its successors are asked how hard an obligation is.
const SUCCESSORS: usize = 3;
/// What is left of an obligation's visits when it moves up a frame.
const VISIT_DECAY: f64 = 0.6;

pub(super) struct Obligation {
    pub cube: Cube,
    pub inputs: Vec<Lit>,
    pub successor: Option<Rc<Obligation>>,
    /// The steps to the failure.
    depth: u32,
    visits: Cell<f64>,
}

/// A chain can be far longer than the stack is deep.
impl Drop for Obligation {
    fn drop(&mut self) {
        while let Some(mut next) = self.successor.take().and_then(Rc::into_inner) {
            self.successor = next.successor.take();
        }
    }
}

impl Obligation {
    pub fn chain(&self) -> impl Iterator<Item = &Obligation> {
        std::iter::successors(Some(self), |obligation| obligation.successor.as_deref())
    }
}

/// By frame, then the deepest, then the shortest, then the newest.
type Priority = (u32, Reverse<u32>, usize, Reverse<u64>);

#[derive(Default)]
pub(super) struct Obligations {
    queue: BTreeMap<Priority, Rc<Obligation>>,
    added: u64,
}

impl Obligations {
    pub fn add(&mut self, found: Predecessor, frame: u32, successor: Option<Rc<Obligation>>) {
        let depth = successor.as_ref().map_or(0, |next| next.depth + 1);
        let cube = Cube::new(found.cube);
        self.put(Rc::new(Obligation { cube, inputs: found.inputs, successor, depth, visits: Cell::new(0.0) }), frame);
    }

    fn put(&mut self, obligation: Rc<Obligation>, frame: u32) {
        self.added += 1;
        self.queue.insert((frame, Reverse(obligation.depth), obligation.cube.len(), Reverse(self.added)), obligation);
    }

    fn take(&mut self, top: u32) -> Option<(u32, Rc<Obligation>)> {
        let first = self.queue.first_entry().filter(|first| first.key().0 <= top)?;
        Some((first.key().0, first.remove()))
    }
}

impl Ic3 {
    /// Works off the obligations up to the top frame, or returns one that holds an initial state. It leaves the rest once
    /// the total work is past a limit.
    pub(super) fn discharge(&mut self, work: u64) -> Result<Option<Rc<Obligation>>, Halt> {
        while self.solver.total_work <= work
            && let Some((frame, obligation)) = self.obligations.take(self.frames.top())
        {
            if self.machine.has_initial_state(&obligation.cube) {
                return Ok(Some(obligation));
            } else if let Some(last) = self.frames.blocking(&obligation.cube, frame) {
                self.postpone(obligation, frame, last.saturating_add(1));
                continue;
            }
            obligation.visits.set(obligation.visits.get() + 1.0);
            self.focus(&obligation.cube);
            if let Some(blocked) = self.blocked(&obligation.cube, frame, true)? {
                let next_frame = self.learn(blocked, frame, self.effort_for(&obligation))?;
                self.postpone(obligation, frame, next_frame);
            } else {
                let earlier = self.predecessor(&obligation.cube)?;
                self.obligations.add(earlier, frame - 1, Some(obligation.clone()));
                self.obligations.put(obligation, frame);
            }
        }
        Ok(None)
    }

    /// One that is absent from a frame comes back in a later one, since it still leads to a failure.
    fn postpone(&mut self, obligation: Rc<Obligation>, from: u32, to: u32) {
        if self.looks_ahead && to != FOREVER {
            obligation.visits.set(obligation.visits.get() * VISIT_DECAY.powi((to - from) as i32));
            self.obligations.put(obligation, to);
        }
    }

    /// A successor that keeps coming back has many predecessors, and needs a better lemma against them.
    fn effort_for(&self, obligation: &Obligation) -> Effort {
        let visits = obligation.chain().skip(1).take(SUCCESSORS).map(|next| next.visits.get()).fold(0.0, f64::max);
        let step = self.tuning.counterexample_visits as f64;
        match (visits / step) as u32 {
            0 => Effort::default(),
            steps @ 1..4 => Effort { counterexamples: steps + 1, states: 1 },
            _ => Effort { counterexamples: 5, states: 5 + (2.0 * (visits - 4.0 * step).sqrt()) as u32 },
        }
    }
}
