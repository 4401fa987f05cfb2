//! Turns a blocked cube into a short lemma, by dropping one literal after another.
//!
//! Where a drop fails, the state that refutes it is a *counterexample to generalisation*. It may be unreachable itself,
//! and blocking it first lets the drop through (Hassan, Bradley and Somenzi, 2013). That costs many queries, so the
//! effort grows with how often an obligation has come back.

use super::Ic3;
use super::frames::Cube;
use super::queries::Blocked;
use crate::lit::Lit;
use crate::sat::FOREVER;
use wordbmc_runtime::Halt;

const ACTIVITY_DECAY: f64 = 0.99;

#[derive(Clone, Copy, Default)]
pub(super) struct Effort {
    /// How many counterexamples in a row are blocked for one drop.
    pub counterexamples: u32,
    /// How many states may be looked at to block one of them.
    pub states: u32,
}

impl Ic3 {
    /// Adds a lemma against a cube that is blocked in a frame, and returns the last frame that it holds in.
    pub(super) fn learn(&mut self, blocked: Blocked, frame: u32, effort: Effort) -> Result<u32, Halt> {
        let mut lemma = self.minimise(blocked, frame, effort)?;
        self.focus(&lemma.cube);
        while lemma.frame < self.frames.top() {
            let Some(further) = self.blocked(&lemma.cube, lemma.frame + 1, true)? else { break };
            lemma = further;
        }
        self.activity_step /= ACTIVITY_DECAY;
        lemma.cube.iter().for_each(|lit| self.activity[lit.var()] += self.activity_step);
        if self.activity_step > 1e100 {
            self.activity.iter_mut().chain([&mut self.activity_step]).for_each(|activity| *activity *= 1e-100);
        }
        self.lowest_changed = self.lowest_changed.min(lemma.frame);
        self.frames.add(Cube::new(lemma.cube), lemma.frame, &mut self.solver);
        Ok(if lemma.frame == FOREVER { FOREVER } else { lemma.frame + 1 })
    }

    fn minimise(&mut self, mut best: Blocked, frame: u32, effort: Effort) -> Result<Blocked, Halt> {
        self.sort_by_activity(&mut best.cube);
        best.cube.reverse();
        // A lemma of the frame before that covers the cube may well hold here too, so its literals are tried last.
        let whole = Cube::new(best.cube.clone());
        if let Some(parent) = self.frames.finite[frame as usize - 1].iter().find(|lemma| lemma.cube.covers(&whole)) {
            best.cube.sort_by_key(|lit| parent.cube.contains(lit));
        }
        self.focus(&best.cube);
        let mut needed = Vec::new();
        while let Some(&lit) = best.cube.iter().find(|lit| !needed.contains(*lit)) {
            let shorter = best.cube.iter().copied().filter(|&other| other != lit).collect();
            match self.descend(shorter, frame, &needed, effort, &best.cube)? {
                Some(better) => {
                    best = better;
                    self.focus(&best.cube);
                }
                None => needed.push(lit),
            }
        }
        Ok(best)
    }

    /// Looks for a blocked part of a cube that has all the `needed` literals. It leaves the focus on `whole`.
    fn descend(
        &mut self,
        mut cube: Vec<Lit>,
        frame: u32,
        needed: &[Lit],
        effort: Effort,
        whole: &[Lit],
    ) -> Result<Option<Blocked>, Halt> {
        let mut counterexamples = 0;
        while !self.machine.has_initial_state(&cube) {
            if let Some(blocked) = self.blocked(&cube, frame, false)? {
                return Ok(Some(blocked));
            }
            // Any blocked part must hold the state that entered the cube.
            let (shared, broken): (Vec<Lit>, Vec<Lit>) =
                cube.iter().partition(|&&lit| self.solver.value(lit) == Some(true));
            if counterexamples < effort.counterexamples && frame > 1 {
                let state = self.predecessor(&cube)?.cube;
                let is_gone = self.block_nearby(state, frame - 1, &mut { effort.states })?;
                self.focus(whole);
                if is_gone {
                    counterexamples += 1;
                    continue;
                }
            }
            if broken.iter().any(|lit| needed.contains(lit)) {
                break;
            }
            counterexamples = 0;
            cube = shared;
        }
        Ok(None)
    }

    /// Tries to block a cube, and its predecessors too while there are `states` left.
    fn block_nearby(&mut self, cube: Vec<Lit>, frame: u32, states: &mut u32) -> Result<bool, Halt> {
        if frame == 0 || *states == 0 || self.machine.has_initial_state(&cube) {
            return Ok(false);
        }
        *states -= 1;
        loop {
            self.focus(&cube);
            if let Some(blocked) = self.blocked(&cube, frame, true)? {
                return self.learn(blocked, frame, Effort::default()).map(|_| true);
            } else if *states == 0 {
                return Ok(false);
            }
            let earlier = self.predecessor(&cube)?.cube;
            if !self.block_nearby(earlier, frame - 1, states)? {
                return Ok(false);
            }
        }
    }
}
