//! No failure is believed before it has been replayed on the model as it was read.

use super::Context;
use super::completion::completed;
use crate::design::Design;
use crate::knowledge::Finding;
use crate::passes::Roots;
use crate::problem::Constraints;
use crate::trace::{self, Flaw, Frame, Simulator, states_in};
use wordbmc_frontends::{Assignments, System};
use wordbmc_runtime::Halt;

/// What a design's failing path is on the model.
pub(super) enum Replay {
    Found(Finding),
    /// It is a failure only of an abstraction, which has to be refined.
    Spurious,
}

/// Why a path shows no failure.
#[derive(Debug, thiserror::Error)]
enum Miss {
    #[error(transparent)]
    NoPath(#[from] Flaw),
    #[error("no property fails on it")]
    NothingFails,
}

impl Context<'_> {
    /// What follows from a path of an exact design, in whose last frame some of the `goals` fail.
    pub fn failure(&self, design: &Design, path: Vec<Frame>, goals: &[usize]) -> Result<Finding, Halt> {
        match self.replay(design, path, goals)? {
            Replay::Found(finding) => Ok(finding),
            Replay::Spurious => Err(Halt::Fault("a strategy that cannot refine has used an abstraction".into())),
        }
    }

    /// The same for any design. A path is spurious only if it does fail in an abstract one; all else is a fault.
    pub(super) fn replay(&self, design: &Design, path: Vec<Frame>, goals: &[usize]) -> Result<Replay, Halt> {
        let wrong = |miss: Miss| Halt::Fault(format!("the {} engine's witness is wrong: {miss}", self.engine));
        if !design.is_exact() {
            let own: Vec<Assignments> = path.iter().map(|frame| trace::assignments(&design.system, frame)).collect();
            failing(&design.system, &Roots::all(&design.system), &own, goals).map_err(wrong)?;
        }
        let model = &*self.problem.model.system;
        let mut path = design.lift_path(path);
        let mut properties = match failing(model, &self.scope.roots, &path, goals) {
            Err(Miss::NothingFails | Miss::NoPath(Flaw::BrokenConstraint { .. })) if !design.is_exact() => {
                return Ok(Replay::Spurious);
            }
            outcome => outcome.map_err(wrong)?,
        };
        let whole = || Roots::constrained(model, self.scope.roots.properties.clone());
        if self.scope.constraints == Constraints::Related && failing(model, &whole(), &path, goals).is_err() {
            let Some(whole_path) = completed(self, path)? else { return Ok(Replay::Found(Finding::Spurious)) };
            path = whole_path;
            properties = failing(model, &whole(), &path, goals).map_err(wrong)?;
        }
        Ok(Replay::Found(Finding::Failed { properties, path: path.into() }))
    }
}

/// The goals that fail in the last frame of a path. They are places among the properties of the roots.
fn failing(system: &System, roots: &Roots, path: &[Assignments], goals: &[usize]) -> Result<Vec<usize>, Miss> {
    let bad = |goal: usize| system.properties[roots.properties[goal]].bad;
    let given = path.iter().flat_map(|frame| frame.states.keys()).map(|&position| system.states[position].term);
    let cone = system.cone(goals.iter().map(|&goal| bad(goal)).chain(roots.conditions(system)).chain(given));
    let mut simulator = Simulator::new(system, path, states_in(system, &cone));
    simulator.follow_under(roots.constraints.iter().copied())?;
    let failing: Vec<usize> = goals.iter().copied().filter(|&goal| simulator.value(bad(goal)).is_true()).collect();
    if failing.is_empty() { Err(Miss::NothingFails) } else { Ok(failing) }
}
