//! Many frames in one query, each time in a new solver that simplifies its clauses early and often.
//!
//! Most of the bounded check's time goes into the last frames before a failure, which have to be refuted. A few frames
//! past it there are many failing paths, and one of them is often found sooner.

use super::{Context, EVEN, Pace};
use crate::knowledge::{Finding, Known};
use crate::options::{Options, Question};
use crate::passes::Stage;
use crate::strategies::unrolling::{Paths, Style};
use crate::unroll::Start;
use std::ops::Range;
use wordbmc_engine::Stats;
use wordbmc_runtime::Halt;
use wordbmc_terms::Term;

/// Under a bound the frames before a failure have to be cleared anyway, and one solver for all does that sooner. So
/// it is with lassos.
pub(super) fn pace(options: &Options, is_unbounded: bool) -> Option<Pace> {
    let is_left_out = options.question == Question::Liveness && options.strategies.is_empty();
    (is_unbounded && options.allows("jumps") && !is_left_out)
        .then_some(Pace::Fading { share: EVEN, patience: options.tuning.jump_patience })
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    let in_lanes = context.design_in_lanes(Stage::Words)?;
    let design = context.simplified(&in_lanes, &[Stage::Shrink, Stage::Gates, Stage::Relations])?;
    let stride = context.options().tuning.jump_stride as usize;
    // No later query can undo what a solver simplifies.
    let mut options = context.options().clone();
    options.solver.tuning.inprocessing_delay = 1;
    let context = &Context { options, ..*context };
    loop {
        let jump = context.task(|known| Jump::pick(known, stride), Jump::is_outdated)?;
        let mut paths = context.paths(&design, Style::Functional, Start::Initial);
        let outcome = jump.answer(context, &mut paths);
        context.report(outcome, paths.readings(Stats::default()))?;
    }
}

/// Is one of the goals bad in one of these frames? All are cleared in the frames before.
#[derive(Clone)]
struct Jump {
    frames: Range<usize>,
    goals: Vec<usize>,
}

impl Jump {
    fn pick(known: Known, stride: usize) -> Option<Jump> {
        let start = known.frontier()?;
        let goals = known.open().to_vec();
        // No goal is asked past its horizon, where it may be known to fail.
        let horizon = goals.iter().map(|&goal| known.horizon(goal)).min()?;
        // It ends at a multiple of the stride, so what it asks depends little on how far the others have come.
        let end = start.saturating_add(1 + start / 3).checked_next_multiple_of(stride).unwrap_or(horizon);
        Some(Jump { frames: start..end.min(horizon), goals })
    }

    fn is_outdated(&self, known: Known) -> bool {
        known.frontier().is_none_or(|frame| frame >= self.frames.end)
    }

    fn answer(&self, context: &Context, paths: &mut Paths) -> Result<Finding, Halt> {
        (0..=self.frames.start).try_for_each(|_| paths.extend())?;
        let failures = self.failures(paths)?;
        let any_failure = paths.solver.terms().any(failures.iter().copied());
        paths.solver.assert(any_failure)?;
        if !paths.exists(&[], &[])? {
            return Ok(Finding::Cleared { properties: self.goals.clone(), frames: self.frames.end });
        }
        for (frame, failure) in self.frames.clone().zip(failures) {
            if paths.solver.value(failure)?.is_true() {
                let path = paths.found(frame + 1)?;
                return context.failure(&paths.design, path, &self.goals);
            }
        }
        Err(Halt::Fault("no frame of a jump's path fails".into()))
    }

    /// By frame: whether a goal is bad there. A failure needs the constraints only up to its own frame.
    fn failures(&self, paths: &mut Paths) -> Result<Vec<Term>, Halt> {
        let system = paths.design.system.clone();
        let mut is_reached = paths.solver.terms().boolean(true);
        let mut failures = Vec::new();
        for frame in self.frames.clone() {
            for &constraint in &system.constraints {
                let holds = paths.at(constraint, frame)?;
                is_reached = paths.solver.terms().and(is_reached, holds);
            }
            let bad = paths.any_bad(&self.goals, frame)?;
            failures.push(paths.solver.terms().and(is_reached, bad));
        }
        Ok(failures)
    }
}
