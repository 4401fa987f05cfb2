//! Grows a table from sampled states until no step leads out of it. It is then the strongest invariant that its pool can
//! state. A step that does lead out gives the next state, so this works where random runs get nowhere.
//!
//! The constraints of a frame are assumed only for the step from it. So the invariant rests on none of its own frame,
//! and registers can be merged in those too.

use super::pool::{Kind, Pool};
use super::table::{Key, Table};
use crate::design::Design;
use crate::strategies::Context;
use crate::strategies::guesses::{self, samples};
use crate::strategies::unrolling::{Oracle, Paths, Style};
use crate::trace::Frame;
use crate::unroll::Start;
use fastrand::Rng;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Op, Term};

/// A random run from a new state ends after so many states in a row that were in the table.
const PATIENCE: usize = 3;
/// A solver would list the values of words that start free one at a time, so random ones come first.
const STARTS_PER_SPLIT: usize = 20;

/// It can go on after an interruption.
pub(super) struct Search<'a> {
    pub design: Design,
    pub table: Table,
    context: &'a Context<'a>,
    /// The sampled states that the table has not seen yet.
    samples: Vec<Frame>,
    has_start: bool,
    /// The solver for steps, and the registers that are constant or equal in its first frame.
    step: Option<(Oracle, Vec<(Term, Term)>)>,
    /// Whether that solver may give circuits to words. Neither way is always quick, so a slow query tries the other.
    escalates: bool,
    /// The work that makes a query slow.
    slow_query: u64,
    rng: Rng,
    budget: Interrupt,
}

impl<'a> Search<'a> {
    pub fn new(context: &'a Context<'a>, design: &Design, kind: Kind) -> Result<Search<'a>, Halt> {
        let budget = context.budget().for_attempts();
        let mut rng = Rng::with_seed(context.options().solver.seed);
        let mut store = design.system.terms.clone();
        let mut samples = samples::simulate(&design.system, &mut rng, &budget)?;
        let relations =
            if kind == Kind::Signals { guesses::relations(&mut store, &samples, &budget)? } else { Vec::new() };
        let pool = Pool::new(kind, &design.system, &mut store, &relations);
        samples.extend(samples::starts(&design.system, STARTS_PER_SPLIT * pool.splits.len(), &mut rng));
        let table = Table::new(store, pool);
        let terms = &design.system.terms;
        // Integer arithmetic takes a division in its stride, and its circuit is among the hardest.
        let escalates = !terms.since(0).any(|term| matches!(terms.op(term), Some(Op::Udiv | Op::Urem)));
        let slow_query = context.options().tuning.slow_cases_query;
        Ok(Search {
            design: design.clone(),
            table,
            context,
            samples,
            has_start: false,
            step: None,
            escalates,
            slow_query,
            rng,
            budget,
        })
    }

    /// Has the table take these states in first. One that is never reached only makes the invariant weaker.
    pub fn start_from(&mut self, states: Vec<Frame>) {
        self.samples.extend(states.into_iter().rev());
    }

    /// The invariant, unless it takes more than this work.
    pub fn work_for(&mut self, work: u64) -> Result<Option<Term>, Halt> {
        self.budget.clone().attempt(work, || self.finish())
    }

    fn finish(&mut self) -> Result<Term, Halt> {
        while let Some(sample) = self.samples.pop() {
            self.table.add(sample, &self.budget)?;
        }
        if !self.has_start {
            let mut start = self.oracle(Start::Initial);
            while let Some(state) = outsider(&mut self.table, &mut start, &[], 0, &self.budget)? {
                self.grow(state)?;
            }
            self.has_start = true;
        }
        while let Some(key) = self.table.unchecked.first().cloned() {
            match self.budget.clone().attempt(self.slow_query, || self.way_out_of(&key))? {
                Some(Some(state)) => self.grow(state)?,
                Some(None) => drop(self.table.unchecked.remove(&key)),
                None => {
                    self.step = None;
                    self.escalates = !self.escalates;
                    self.slow_query += self.slow_query / 2;
                }
            }
        }
        self.table.holds(&self.budget)
    }

    fn oracle(&self, start: Start) -> Oracle {
        let mut options = self.context.solver_options(&self.design);
        options.escalate &= self.escalates || start == Start::Initial;
        Oracle::on(Paths::new(self.design.clone(), Style::Functional, start, &options, &self.budget))
    }

    /// A state outside the table that a step from one case leads to.
    ///
    /// Registers that are constant or equal in the case are one term in a solver of its own, so the logic that they make
    /// constant or equal is folded before any search. Cases that are nothing but keys are many and easy, and share one.
    fn way_out_of(&mut self, key: &Key) -> Result<Option<Frame>, Halt> {
        let mut statement = self.table.statement(key, &self.budget)?.clone();
        if self.table.pool().signals.is_empty() {
            statement.facts = statement.parts(&mut self.table.store);
            statement.images.clear();
        }
        if self.step.as_ref().is_none_or(|(_, images)| *images != statement.images) {
            let mut step = self.oracle(Start::Anywhere);
            step.start_with(&self.table.store, &statement.images)?;
            step.paths.extend()?;
            self.step = Some((step, statement.images));
        }
        let (step, _) = self.step.as_mut().expect("it has just been made");
        let given = step.all_at(&self.table.store, &statement.facts, 0)?;
        outsider(&mut self.table, step, &given, 1, &self.budget)
    }

    /// Takes in a state that is outside the table, and a short random run from there.
    fn grow(&mut self, state: Frame) -> Result<(), Halt> {
        if !self.table.add(state.clone(), &self.budget)? {
            return Err(Halt::Fault("a state outside an invariant by cases is in one of them".into()));
        }
        let mut run = samples::Run::new(&self.design.system, Some(state), &mut self.rng);
        let mut known_in_a_row = 0;
        while known_in_a_row < PATIENCE
            && let Some([_, next]) = run.step(&self.budget)?
        {
            known_in_a_row = if self.table.add(next, &self.budget)? { 0 } else { known_in_a_row + 1 };
        }
        Ok(())
    }
}

/// A state outside the table that a frame can have, under some of the solver's terms.
fn outsider(
    table: &mut Table,
    oracle: &mut Oracle,
    given: &[Term],
    frame: usize,
    budget: &Interrupt,
) -> Result<Option<Frame>, Halt> {
    let holds = table.holds(budget)?;
    let outside = oracle.outside(&table.store, &[holds], frame)?;
    oracle.paths.solver.forgive();
    if !oracle.paths.exists(&[given, &[outside]].concat(), &[])? {
        return Ok(None);
    }
    let system = oracle.paths.design.system.clone();
    let registers = system.states.iter().filter(|state| state.next.is_some()).map(|state| state.term);
    oracle.state(registers, frame).map(Some)
}
