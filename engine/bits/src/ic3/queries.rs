//! The two questions of IC3: whether a cube can be entered, and from which states.

use super::Ic3;
use super::machine::Role;
use crate::lit::Lit;
use crate::sat::{FOREVER, Query};
use wordbmc_runtime::Halt;

/// How often a predecessor is lifted again, in another order, while it still shrinks.
const LIFTS: usize = 3;

/// A part of a cube that no step enters from outside it, and the last frame that it is thereby absent from.
pub(super) struct Blocked {
    pub cube: Vec<Lit>,
    pub frame: u32,
}

/// With these inputs, every state in the cube keeps the constraints and makes the step.
pub(super) struct Predecessor {
    pub cube: Vec<Lit>,
    pub inputs: Vec<Lit>,
}

impl Ic3 {
    pub(super) fn focus(&mut self, cube: &[Lit]) {
        self.solver.focus(cube.iter().flat_map(|&lit| [lit, self.machine.next(lit)]));
    }

    /// Puts the literals first that most lemmas have had.
    pub(super) fn sort_by_activity(&self, cube: &mut [Lit]) {
        cube.sort_by(|a, b| self.activity[b.var()].total_cmp(&self.activity[a.var()]));
    }

    /// Whether these literals can hold in a state of a frame that is not in the cube `excluded`.
    pub(super) fn can_hold(
        &mut self,
        frame: u32,
        goal: &[Lit],
        excluded: &[Lit],
        is_exact: bool,
    ) -> Result<bool, Halt> {
        if frame > 0 {
            return self.solver.solve(&Query { frame, assumptions: goal, excluded, is_exact });
        }
        let either = self.solver.cone().flat_map(|var| [Lit::positive(var), !Lit::positive(var)]);
        let mut assumptions: Vec<Lit> = either.filter(|&lit| self.machine.excludes_start(!lit)).collect();
        assumptions.extend(goal);
        let answer = self.solver.solve(&Query { frame: FOREVER, assumptions: &assumptions, excluded, is_exact: false });
        self.solver.core_frame = 0;
        answer
    }

    /// Whether no state of the frame before, outside a cube, has a step into it. The cube must have the focus, and no
    /// initial state.
    pub(super) fn blocked(&mut self, cube: &[Lit], frame: u32, is_exact: bool) -> Result<Option<Blocked>, Halt> {
        let mut lits = cube.to_vec();
        self.sort_by_activity(&mut lits);
        let goal: Vec<Lit> = lits.iter().map(|&lit| self.machine.next(lit)).collect();
        if self.can_hold(frame - 1, &goal, cube, is_exact)? {
            return Ok(None);
        }
        self.solver.core.sort_unstable();
        let is_needed = |lit: Lit| self.solver.core.binary_search(&self.machine.next(lit)).is_ok();
        let has_initial_state = !cube.iter().any(|&lit| is_needed(lit) && self.machine.excludes_start(lit));
        let anchor = lits.into_iter().find(|&lit| has_initial_state && self.machine.excludes_start(lit));
        let cube = cube.iter().copied().filter(|&lit| is_needed(lit) || anchor == Some(lit)).collect();
        let frame = if self.solver.core_frame == FOREVER {
            FOREVER
        } else {
            (self.solver.core_frame + 1).min(self.frames.top())
        };
        Ok(Some(Blocked { cube, frame }))
    }

    /// After a query that had a solution: the states like its own from which a step leads into a cube.
    pub(super) fn predecessor(&mut self, cube: &[Lit]) -> Result<Predecessor, Halt> {
        self.lift(cube.iter().map(|&lit| self.machine.next(lit)).collect())
    }

    /// The same for the states in which these literals hold.
    pub(super) fn lift(&mut self, mut goal: Vec<Lit>) -> Result<Predecessor, Halt> {
        goal.extend(&self.constraints);
        self.lifter.focus(goal.iter().copied());
        let mut found = Predecessor { cube: Vec::new(), inputs: Vec::new() };
        let mut signals = Vec::new();
        for var in self.lifter.cone() {
            let lit = Lit::positive(var).negate_if(self.solver.value(Lit::positive(var)) != Some(true));
            let is_hidden = self.localisation.as_ref().is_some_and(|localisation| localisation.hides(var));
            match self.machine.roles[var] {
                Role::Gate => {}
                Role::Signal { .. } if is_hidden => {}
                Role::Latch { .. } if is_hidden => found.inputs.push(lit),
                Role::Input(_) => found.inputs.push(lit),
                Role::Latch { .. } => found.cube.push(lit),
                Role::Signal { .. } => signals.push(lit),
            }
        }
        self.sort_by_activity(&mut found.cube);
        // A signal that comes after what it reads is implied by that, and so is in no core.
        signals.sort_unstable_by(|a, b| b.cmp(a));
        let cube = self.needed_part([signals, found.cube.clone()].concat(), &found.inputs, &goal)?;
        let may_be_no_start = cube.iter().any(|&lit| self.machine.is_open_signal(lit));
        found.cube = match may_be_no_start && self.machine.has_initial_state(&cube) {
            true => self.needed_part(found.cube, &found.inputs, &goal)?,
            false => cube,
        };
        Ok(found)
    }

    /// The part of a state that makes a goal hold with these inputs.
    fn needed_part(&mut self, mut state: Vec<Lit>, inputs: &[Lit], goal: &[Lit]) -> Result<Vec<Lit>, Halt> {
        for _ in 0..LIFTS {
            let assumptions = &[inputs, &state].concat();
            if self.lifter.solve(&Query { frame: FOREVER, assumptions, excluded: goal, is_exact: false })? {
                return Err(Halt::Fault("a predecessor does not make its step".into()));
            }
            self.lifter.core.sort_unstable();
            let before = state.len();
            state.retain(|lit| self.lifter.core.binary_search(lit).is_ok());
            if state.len() == before {
                break;
            }
            state.reverse();
        }
        Ok(state)
    }
}
