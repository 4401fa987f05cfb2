//! Takes in the lemmas of a run on another revision of the circuit, as far as they hold on this one (after Chockler and
//! others, FMCAD 2011).

use super::vocabulary::Restated;
use super::{Ic3, Lemma};
use crate::lit::Lit;
use rustc_hash::FxHashSet;
use wordbmc_runtime::Halt;

impl Ic3 {
    /// Those that claim all frames and are inductive together hold in all. Any other that holds in frame 1 starts
    /// there, and is pushed like one of its own. Frame 0 must be cleared. Returns how many it has taken.
    pub fn adopt(&mut self, lemmas: &[Lemma]) -> Result<usize, Halt> {
        let mut seen = FxHashSet::default();
        let (mut invariants, mut others) = (Vec::new(), Vec::new());
        let mut known = 0;
        for lemma in lemmas {
            match self.vocabulary.cube(&lemma.cube) {
                Restated::Cube(cube) if self.machine.has_initial_state(&cube) => {}
                Restated::Cube(cube) if !seen.insert(cube.to_vec()) => known += 1,
                Restated::Cube(cube) if lemma.last_frame.is_none() => invariants.push(cube),
                Restated::Cube(cube) => others.push(cube),
                Restated::Empty => known += 1,
                Restated::Foreign => {}
            }
        }
        let count = invariants.len() + others.len();
        let mut broken = 0;
        others.extend(self.keep_inductive(invariants, u64::MAX)?);
        for cube in others {
            self.focus(&cube);
            let goal: Vec<Lit> = cube.iter().map(|&lit| self.machine.next(lit)).collect();
            if self.can_hold(0, &goal, &[], true)? {
                broken += 1;
            } else {
                self.frames.add(cube, 1, &mut self.solver);
            }
        }
        self.lowest_changed = 1;
        Ok(known + count - broken)
    }
}
