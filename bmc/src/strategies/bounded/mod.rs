//! The bounded check on one engine.

use super::job::Job;
use super::ledger::{Finding, Holds, Search};
use super::plan::Plan;
use crate::design::Design;
use crate::error::Error;
use crate::paths::{Halt, Paths};
use crate::trace::Simulator;
use crate::unroll::{Start, Style, step_of};
use wordbmc_engine::{Engine, Interrupt, Stats};

pub(super) struct Bounded<'a> {
    pub paths: Paths<'a>,
    job: &'a Job,
    engine: Engine,
    plan: Plan,
    /// The counters of the solvers that were given up.
    earlier: Stats,
}

impl<'a> Bounded<'a> {
    pub fn new(job: &'a Job, engine: Engine, stop: &Interrupt) -> Bounded<'a> {
        let (design, style) = match job.style(engine) {
            Style::Named => (job.reduced(), Style::Named),
            Style::Functional => (job.design(), Style::Functional),
        };
        let paths = job.paths(design, engine, style, Start::Initial, stop);
        Bounded { paths, job, engine, plan: Plan::default(), earlier: Stats::default() }
    }

    pub fn stats(&self) -> Stats {
        let mut stats = self.paths.solver.stats();
        stats.absorb(&self.earlier);
        stats
    }

    fn start_again(&self, design: &'a Design) -> Paths<'a> {
        self.job.paths(design, self.engine, Style::Functional, Start::Initial, &self.paths.solver.interrupt())
    }

    pub fn answer(&mut self, search: &Search) -> Result<Finding, Halt> {
        match *search {
            Search::Frame { frame, ref goals, ref holds } => {
                if frame >= self.paths.frames
                    && let Some(design) = self.plan.review(self.job, &self.paths)
                {
                    (self.earlier, self.paths) = (self.stats(), self.start_again(design));
                }
                let retired = self.catch_up(frame + 1, holds)?;
                let goal = self.paths.any_bad(goals, frame);
                if self.paths.exists(&[goal], &retired)? { self.replay(goals) } else { Ok(Finding::Cleared { frame }) }
            }
            Search::Path { frames, ref holds } => {
                let retired = self.catch_up(frames, holds)?;
                let dead_end = if self.paths.exists(&[], &retired)? { None } else { self.find_dead_end(frames)? };
                Ok(Finding::Paths { frames, dead_end })
            }
        }
    }

    /// Unrolls to this many frames, and keeps what any engine has shown of those before the last. Returns the
    /// properties that have stopped holding.
    fn catch_up(&mut self, frames: usize, holds: &Holds) -> Result<Vec<usize>, Halt> {
        while self.paths.frames < frames {
            self.paths.extend()?;
            let newest = self.paths.frames - 1;
            for slot in (0..holds.len()).filter(|&slot| newest > self.job.options.first_frame && holds[slot] >= newest)
            {
                let bad = self.paths.bad(slot, newest - 1);
                let good = self.paths.solver.terms().not(bad);
                self.paths.solver.assert_recurring(good, step_of(newest), Some(slot));
            }
        }
        Ok((0..holds.len()).filter(|&slot| holds[slot] < self.paths.frames - 1).collect())
    }

    /// Runs the path that was found on the model as it was read, and sees which goals it fails.
    fn replay(&mut self, goals: &[usize]) -> Result<Finding, Halt> {
        let (path, system) = (self.paths.assignments()?, &*self.job.model.system);
        let refused =
            |cause| Halt::Fault(Error::Internal(format!("the {} engine's witness is wrong: {cause}", self.engine)));
        let mut simulator = Simulator::new(system, &path, &self.job.design().state_origins);
        simulator.follow().map_err(refused)?;
        let fails = |&slot: &usize| simulator.value(system.properties[self.job.properties[slot]].bad).is_true();
        let slots: Vec<usize> = goals.iter().copied().filter(fails).collect();
        if slots.is_empty() {
            return Err(refused("no property fails on it".into()));
        }
        Ok(Finding::Failed { slots, path: path.into() })
    }

    /// The first of these frames that no path reaches. Constraints cannot be taken back, so it needs a new solver.
    fn find_dead_end(&self, frames: usize) -> Result<Option<usize>, Halt> {
        let mut paths = self.start_again(self.paths.design);
        for frame in 0..frames {
            paths.extend()?;
            if !paths.exists(&[], &[])? {
                return Ok(Some(frame));
            }
        }
        Ok(None)
    }
}
