//! k-induction on one design, with a depth and a base case of its own, and for a given amount of work at a time.

use crate::design::Design;
use crate::knowledge::{Finding, Known};
use crate::strategies::Context;
use crate::strategies::bounded::{Bounded, Task};
use crate::strategies::induction::{Induction, Step};
use crate::strategies::unrolling::Style;
use crate::unroll::Start;
use wordbmc_engine::Stats;
use wordbmc_runtime::{Halt, Interrupt};

pub(super) struct Prover<'a> {
    context: &'a Context<'a>,
    base: Bounded<'a>,
    induction: Induction<'a>,
    depth: usize,
    budget: Interrupt,
}

#[derive(Clone)]
enum Next {
    Base(Task),
    Step(Step),
}

impl Next {
    fn pick(known: Known, depth: usize) -> Option<Next> {
        let step = || Step::at_depth(known, depth).map(Next::Step);
        known.frontier().and_then(|_| step().or_else(|| Task::pick(known).map(Next::Base)))
    }

    fn is_outdated(&self, known: Known) -> bool {
        match self {
            Next::Base(task) => task.is_outdated(known),
            Next::Step(_) => known.frontier().is_none(),
        }
    }
}

impl<'a> Prover<'a> {
    pub fn new(context: &'a Context<'a>, design: &Design) -> Prover<'a> {
        let budget = context.budget().for_attempts();
        let [base, step] = [Start::Initial, Start::Anywhere]
            .map(|start| context.paths_within(design, Style::Functional, start, &budget));
        Prover { context, base: Bounded::on(context, base), induction: Induction::on(context, step), depth: 0, budget }
    }

    pub fn work_for(&mut self, work: u64) -> Result<(), Halt> {
        self.budget.clone().attempt(work, || self.work()).map(drop)
    }

    /// Ends only when it halts.
    fn work(&mut self) -> Result<(), Halt> {
        while !self.budget.is_used_up() {
            let depth = self.depth;
            match self.context.task(|known| Next::pick(known, depth), Next::is_outdated)? {
                Next::Base(task) => self.base.work_on(&task)?,
                Next::Step(step) => self.take(&step)?,
            }
        }
        self.context.wait_for(|_| Some(()))
    }

    fn take(&mut self, step: &Step) -> Result<(), Halt> {
        let outcome =
            self.induction.inductive(step).map(|(properties, evidence)| Finding::Proved { properties, evidence });
        if outcome.is_ok() {
            self.depth = Step::depth_after(self.depth + 1);
        }
        self.context.report(outcome, self.induction.paths.readings(Stats::default()))
    }
}
