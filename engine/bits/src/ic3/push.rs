//! Carries lemmas to later frames, and finds those that hold in all.

use super::Ic3;
use super::frames::{Cube, Lemma};
use crate::lit::Lit;
use crate::sat::FOREVER;
use wordbmc_runtime::Halt;

/// The frame in which candidates for an invariant are tried. No real frame comes near it.
const TRIAL: u32 = FOREVER - 1;

impl Ic3 {
    /// Pushes each lemma as far as it holds. Returns a frame that is left with none of its own: the lemmas after it
    /// are inductive.
    pub(super) fn push(&mut self) -> Result<Option<u32>, Halt> {
        let top = self.frames.top();
        for frame in std::mem::replace(&mut self.lowest_changed, top).max(1)..top {
            let mut lemmas = self.frames.finite[frame as usize].clone();
            lemmas.sort_by_key(|lemma| lemma.cube.len());
            for Lemma { cube, handle } in lemmas {
                let Some(position) = self.frames.finite[frame as usize].iter().position(|lemma| lemma.handle == handle)
                else {
                    continue;
                };
                self.focus(&cube);
                let Some(further) = self.blocked(&cube, frame + 1, true)? else { continue };
                if further.cube.len() < cube.len() || further.frame == FOREVER {
                    self.frames.add(Cube::new(further.cube), further.frame, &mut self.solver);
                } else {
                    self.solver.move_lemma(handle, further.frame);
                    let lemma = self.frames.finite[frame as usize].swap_remove(position);
                    self.frames.finite[further.frame as usize].push(lemma);
                }
            }
            if self.frames.finite[frame as usize].is_empty() {
                return Ok(Some(frame));
            }
        }
        Ok((1..top).find(|&frame| self.frames.finite[frame as usize].is_empty()))
    }

    /// Adds to all frames the largest set of these cubes whose absence is inductive. None may hold an initial state. It
    /// gives up after so much work. Returns those that a step has entered.
    pub(super) fn keep_inductive(&mut self, cubes: Vec<Cube>, work: u64) -> Result<Vec<Cube>, Halt> {
        let mut candidates: Vec<Lemma> =
            cubes.into_iter().map(|cube| Lemma { handle: self.solver.forbid(&cube, TRIAL), cube }).collect();
        let limit = self.solver.total_work.saturating_add(work);
        let mut entered = Vec::new();
        let mut passed = 0;
        while passed < candidates.len() && self.solver.total_work < limit {
            let cube = candidates[passed].cube.clone();
            self.focus(&cube);
            let goal: Vec<Lit> = cube.iter().map(|&lit| self.machine.next(lit)).collect();
            passed += 1;
            if self.can_hold(TRIAL, &goal, &[], true)? {
                let is_entered = |lemma: &mut Lemma| {
                    lemma.cube.iter().all(|&lit| self.solver.value(self.machine.next(lit)) == Some(true))
                };
                // The others that passed may have leant on these, so they go to the back.
                candidates.rotate_left(std::mem::take(&mut passed));
                let broken: Vec<Lemma> = candidates.extract_if(.., is_entered).collect();
                broken.iter().for_each(|lemma| self.solver.remove_lemma(lemma.handle));
                entered.extend(broken.into_iter().map(|lemma| lemma.cube));
                self.solver.forget(TRIAL);
            }
        }
        let are_inductive = passed == candidates.len();
        self.solver.forget(TRIAL);
        for Lemma { cube, handle } in candidates {
            self.solver.remove_lemma(handle);
            if are_inductive {
                self.frames.add(cube, FOREVER, &mut self.solver);
            }
        }
        Ok(entered)
    }
}
