//! The bounded check: one frame at a time, in one incremental solver. What any strategy has cleared is taken as given.

mod plan;
mod task;

use super::Context;
use crate::design::Design;
use crate::knowledge::Finding;
use crate::passes::Stage;
use crate::unroll::{Paths, Start, Style, step_of};
use plan::Plan;
use task::{Question, Task};
use wordbmc_engine::{Halt, Stats};

struct Bounded<'a> {
    context: &'a Context<'a>,
    paths: Paths,
    /// The counters of the solvers that were given up.
    earlier: Stats,
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    let in_lanes = context.design_in_lanes(Stage::Words)?;
    let (design, style) = context.first_unrolling(&in_lanes)?;
    let design = if style == Style::Named { context.simplified(&design, &[Stage::Relations])? } else { design };
    let mut bounded =
        Bounded { context, paths: context.paths(&design, style, Start::Initial), earlier: Stats::default() };
    let mut plan = Plan::default();
    loop {
        let task = context.task(Task::pick, Task::is_outdated)?;
        if let Question::Frame { frame, .. } = task.question
            && frame >= bounded.paths.frames
            && let Some(change) = plan.review(&bounded.paths, &context.options().solver)
        {
            plan.carry_out(change, context, &in_lanes, &bounded.paths.design)?
                .inspect(|design| bounded.start_again(design));
            continue;
        }
        let outcome = bounded.answer(&task);
        context.report(outcome, bounded.stats(), bounded.paths.solver.size())?;
    }
}

impl Bounded<'_> {
    fn stats(&self) -> Stats {
        let mut stats = self.paths.solver.stats();
        stats.absorb(&self.earlier);
        stats
    }

    fn start_again(&mut self, design: &Design) {
        self.earlier = self.stats();
        self.paths = self.context.paths(design, Style::Functional, Start::Initial);
    }

    fn answer(&mut self, task: &Task) -> Result<Finding, Halt> {
        match task.question {
            Question::Frame { frame, ref goals } => {
                let retired = self.catch_up(frame + 1, &task.cleared)?;
                let goal = self.paths.any_bad(goals, frame)?;
                if !self.paths.exists(&[goal], &retired)? {
                    return Ok(Finding::Cleared { properties: goals.clone(), frames: frame + 1 });
                }
                let path = self.paths.found()?;
                self.context.failure(&self.paths.design, path, goals)
            }
            Question::AnyPath { frames } if self.paths.design.system.constraints.is_empty() => {
                Ok(Finding::Explored { frames, dead_end: None })
            }
            Question::AnyPath { frames } => {
                let retired = self.catch_up(frames, &task.cleared)?;
                let dead_end = if self.paths.exists(&[], &retired)? { None } else { self.find_dead_end(frames)? };
                Ok(Finding::Explored { frames, dead_end })
            }
        }
    }

    /// Unrolls to this many frames, with what is `cleared` of those before the last. Returns the properties that are
    /// not cleared so far.
    fn catch_up(&mut self, frames: usize, cleared: &[usize]) -> Result<Vec<usize>, Halt> {
        // Constraints cannot be taken back, and those of later frames would hide a failure.
        if self.paths.frames > frames {
            self.start_again(&self.paths.design.clone());
        }
        while self.paths.frames < frames {
            let newest = self.paths.frames;
            let has_checked_before = newest > self.context.options().first_frame;
            let holding = (0..cleared.len()).filter(|&at| has_checked_before && cleared[at] >= newest);
            let bads = holding.map(|at| Ok((at, self.paths.bad(at, newest - 1)?))).collect::<Result<Vec<_>, Halt>>()?;
            self.paths.extend()?;
            for (property, bad) in bads {
                let good = self.paths.solver.terms().not(bad);
                self.paths.solver.assert_recurring(good, step_of(newest), Some(property));
            }
        }
        Ok((0..cleared.len()).filter(|&property| cleared[property] < frames - 1).collect())
    }

    /// The first of these frames that no path reaches.
    fn find_dead_end(&self, frames: usize) -> Result<Option<usize>, Halt> {
        let mut paths = self.context.paths(&self.paths.design, Style::Functional, Start::Initial);
        for frame in 0..frames {
            paths.extend()?;
            if !paths.exists(&[], &[])? {
                return Ok(Some(frame));
            }
        }
        Ok(None)
    }
}
