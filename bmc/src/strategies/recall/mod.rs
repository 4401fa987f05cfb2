//! Tries the paths on which properties failed in an earlier run. A solver chooses the values of new variables.

use super::unrolling::Style;
use super::{Context, Pace};
use crate::design::{Anchor, Design};
use crate::knowledge::{Finding, Known, Readings};
use crate::options::Options;
use crate::trace::{self, Frame, Path, Simulator};
use crate::unroll::Start;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Term, Value};

pub(super) fn pace(options: &Options, _: bool) -> Option<Pace> {
    let tuning = &options.tuning;
    options.cache.as_ref().map(|_| Pace::Fading { share: tuning.favourite_share, patience: tuning.recall_patience })
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    let mut failures = context.read(old_failures)?;
    if failures.is_empty() {
        return Ok(());
    }
    // A path is tried on all properties, and the longest is likely to serve most.
    failures.sort_by_key(|failure| std::cmp::Reverse(failure.path.len()));
    let design = context.design(&[])?;
    let variables = design.anchors().into_iter().map(|(variable, anchor)| (anchor, variable)).collect();
    let recall = Recall { context, design, variables };
    for failure in &failures {
        if let Some(first) = context.read(|known| failure.first_frame(known))? {
            recall.report(failure, recall.simulate(failure, first)?)?;
        }
    }
    for failure in &failures {
        if context.read(|known| failure.first_frame(known))?.is_some() {
            recall.report(failure, recall.complete(failure)?)?;
        }
    }
    Ok(())
}

struct OldFailure {
    goal: usize,
    path: Path,
    new_variables: Arc<[Term]>,
}

fn old_failures(known: Known) -> Vec<OldFailure> {
    let of = |&goal: &usize| {
        let (path, new_variables) = known.property(goal).experience.failure.clone()?;
        Some(OldFailure { goal, path, new_variables })
    };
    known.open().iter().filter_map(of).collect()
}

impl OldFailure {
    /// The first frame in which the goal may fail, unless the path can no longer be news.
    fn first_frame(&self, known: Known) -> Option<usize> {
        let property = known.property(self.goal);
        let is_shorter = property.failure.as_ref().is_none_or(|found| self.path.len() < found.len());
        let is_in_bound = self.path.len() - 1 <= known.all.bound;
        (is_shorter && is_in_bound && property.cleared < self.path.len()).then_some(property.cleared)
    }
}

struct Recall<'a> {
    context: &'a Context<'a>,
    design: Design,
    variables: FxHashMap<Anchor, Term>,
}

impl Recall<'_> {
    fn report(&self, failure: &OldFailure, path: Option<Vec<Frame>>) -> Result<(), Halt> {
        let Some(path) = path else { return Ok(()) };
        let finding = self.context.failure(&self.design, path, &[failure.goal])?;
        self.context.count_reuse(|reuse| reuse.paths += usize::from(matches!(finding, Finding::Failed(_))))?;
        self.context.report(Ok(finding), Readings::default())
    }

    /// The path up to where the goal fails on it, in a frame from `first` on. The new variables are 0.
    fn simulate(&self, failure: &OldFailure, first: usize) -> Result<Option<Vec<Frame>>, Halt> {
        let system = &*self.design.system;
        self.context.budget().spend((system.terms.len() * failure.path.len()) as u64)?;
        let mut frames = self.frames(&failure.path);
        let path: Vec<_> = frames.iter().map(|frame| trace::assignments(system, frame)).collect();
        let mut simulator = Simulator::new(system, &path, Vec::from_iter(0..system.states.len()));
        let ended = simulator.run(|simulator, frame| {
            if !system.constraints.iter().all(|&constraint| simulator.value(constraint).is_true()) {
                return Err(None);
            }
            let fails = frame >= first && simulator.value(system.properties[failure.goal].bad).is_true();
            if fails { Err(Some(frame)) } else { Ok(()) }
        });
        let Err(Some(last)) = ended else { return Ok(None) };
        frames.truncate(last + 1);
        Ok(Some(frames))
    }

    /// The path with such values for the new variables that the goal fails in its last frame.
    fn complete(&self, failure: &OldFailure) -> Result<Option<Vec<Frame>>, Halt> {
        let system = &*self.design.system;
        let is_new = |anchor: &Anchor| anchor.stem.is_some_and(|stem| failure.new_variables.contains(&stem));
        let old = self.variables.iter().filter(|(anchor, _)| !is_new(anchor));
        let mut old: Vec<Term> = old.map(|(_, &variable)| variable).collect();
        if old.len() == self.variables.len() {
            return Ok(None);
        }
        old.sort_unstable();
        let mut paths = self.context.paths(&self.design, Style::Functional, Start::Initial);
        for (number, mut frame) in self.frames(&failure.path).into_iter().enumerate() {
            for &variable in old.iter().filter(|&&variable| system.is_free(variable, number)) {
                frame.entry(variable).or_insert_with(|| Value::zero(&system.terms.sort(variable)));
            }
            paths.fix_next_frame(&frame);
            paths.extend()?;
        }
        let fails = paths.bad(failure.goal, paths.frames - 1)?;
        paths.exists(&[fails], &[])?.then(|| paths.found(paths.frames)).transpose()
    }

    /// A path of the model, in the variables of the design.
    fn frames(&self, path: &Path) -> Vec<Frame> {
        let model = &self.context.problem.model.system;
        let own = |(original, value)| Some((*self.variables.get(&Anchor::of(original))?, value));
        path.iter().map(|given| trace::values(model, given).filter_map(own).collect()).collect()
    }
}
