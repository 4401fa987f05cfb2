//! No failure is believed before it has been replayed on the model as it was read.

use super::Context;
use super::completion::completed;
use crate::design::Design;
use crate::knowledge::{Finding, Known};
use crate::passes::Roots;
use crate::problem::Constraints;
use crate::trace::{self, Flaw, Frame, Path, Simulator, states_in};
use std::convert::Infallible;
use std::ops::Range;
use wordbmc_frontends::{Assignments, System};
use wordbmc_runtime::Halt;

/// What a design's failing path is on the model.
enum Replay {
    /// The places of the goals that fail in its last frame, and the path.
    Real(Vec<usize>, Vec<Assignments>),
    /// It is a failure only of an abstraction, which has to be refined.
    Spurious,
    /// It was not seen to keep the constraints that the group lacks.
    Incomplete,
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
    /// What follows from a path in whose last frame some of the `goals` fail, for these and all other open properties.
    /// `None` if the path is spurious.
    pub(super) fn failure_unless_spurious(
        &self,
        design: &Design,
        path: Vec<Frame>,
        goals: &[usize],
    ) -> Result<Option<Finding>, Halt> {
        Ok(match self.replay(design, path, goals)? {
            Replay::Real(places, path) => Some(Finding::Failed(self.with_others(places, path, goals))),
            Replay::Incomplete => Some(Finding::Incomplete),
            Replay::Spurious => None,
        })
    }

    /// The same for an exact design.
    pub fn failure(&self, design: &Design, path: Vec<Frame>, goals: &[usize]) -> Result<Finding, Halt> {
        self.failure_unless_spurious(design, path, goals)?.ok_or_else(unrefined)
    }

    /// The same for the goals alone.
    pub fn failure_of(&self, design: &Design, path: Vec<Frame>, goals: &[usize]) -> Result<Finding, Halt> {
        match self.replay(design, path, goals)? {
            Replay::Real(places, path) => Ok(Finding::Failed(vec![(places, path.into())])),
            Replay::Incomplete => Ok(Finding::Incomplete),
            Replay::Spurious => Err(unrefined()),
        }
    }

    /// Tries a path on each open property, in the frames in which that has not been tried or cleared.
    fn with_others(&self, failing: Vec<usize>, path: Vec<Assignments>, goals: &[usize]) -> Vec<(Vec<usize>, Path)> {
        let untried = |known: Known, place: usize| {
            let end = path.len() - usize::from(goals.binary_search(&place).is_ok());
            (place, known.property(place).cleared..end.min(known.horizon(place)))
        };
        let open = |known: Known| known.open().iter().map(|&place| untried(known, place)).collect();
        let mut open: Vec<(usize, Range<usize>)> =
            self.worker.read(|known| known.seen_by(self.worker.number()).map(open)).unwrap_or_default();
        open.retain(|(_, frames)| !frames.is_empty());

        let model = &*self.problem.model.system;
        let bad = |place: usize| model.properties[self.scope.roots.properties[place]].bad;
        let states = states_in(model, &model.cone(open.iter().map(|&(place, _)| bad(place))));
        let mut failures = Vec::new();
        let Ok(()) = Simulator::new(model, &path, states).run::<Infallible>(|simulator, frame| {
            let fails = |(place, frames): &mut (usize, Range<usize>)| {
                frames.contains(&frame) && simulator.value(bad(*place)).is_true()
            };
            let places: Vec<usize> = open.extract_if(.., fails).map(|(place, _)| place).collect();
            failures.extend((!places.is_empty()).then(|| (places, path[..=frame].into())));
            Ok(())
        });
        failures.push((failing, path.into()));
        failures
    }

    /// A path is spurious only if it does fail in an abstract one; all else is a fault.
    fn replay(&self, design: &Design, path: Vec<Frame>, goals: &[usize]) -> Result<Replay, Halt> {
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
            let Some(whole_path) = completed(self, path)? else { return Ok(Replay::Incomplete) };
            path = whole_path;
            properties = failing(model, &whole(), &path, goals).map_err(wrong)?;
        }
        Ok(Replay::Real(properties, path))
    }
}

fn unrefined() -> Halt {
    Halt::Fault("a strategy that cannot refine has used an abstraction".into())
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
