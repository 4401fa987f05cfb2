//! The paths of a design, frame by frame, in one incremental solver.

mod assumed;
mod oracle;
mod style;
mod walk;

pub(crate) use assumed::verify_lemmas;
pub(crate) use oracle::Oracle;
pub(crate) use style::Style;
pub(crate) use walk::finds_path;

use crate::design::{Anchors, Design};
use crate::knowledge::{Readings, SolverKind};
use crate::trace::Frame;
use crate::tuning::Tuning;
use crate::unroll::{Definition, Start, Unroller, step_of};
use assumed::Assumed;
use wordbmc_engine::{Answer, Engine, Solver, SolverOptions, Stats};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Term, Value};

/// A solver counts as at least this large, since a query may have to encode its goals first.
const LEAST_SIZE: usize = 1000;
/// Each query costs a pass over all that is assumed, so more goals than this are asked several at a time.
const MAX_QUERIES: usize = 1000;

/// How many of so many goals go into one query, where they are not all asked together.
pub(crate) fn goals_per_query(goals: usize) -> usize {
    goals.div_ceil(MAX_QUERIES).max(1)
}

pub(crate) struct Paths {
    pub design: Design,
    pub solver: Solver,
    pub style: Style,
    /// How many frames have their constraints.
    pub frames: usize,
    kind: SolverKind,
    assumed: Assumed,
    unroller: Unroller,
}

impl Paths {
    pub fn new(design: Design, style: Style, start: Start, options: &SolverOptions, budget: &Interrupt) -> Paths {
        let budget = &budget.for_attempts();
        let solver = Solver::with_interrupt(options, budget.clone(), style == Style::Named);
        let unroller = Unroller::new(design.system.clone(), start, budget);
        let terms = &design.system.terms;
        let has_words = || terms.since(0).any(|term| terms.width(term) > options.narrow_width());
        let kind = if options.engine == Engine::Mcsat && has_words() { SolverKind::Mcsat } else { SolverKind::Bits };
        Paths { design, solver, style, frames: 0, kind, assumed: Assumed::default(), unroller }
    }

    /// With the counters of the solvers that were given up `earlier`.
    pub fn readings(&self, mut earlier: Stats) -> Readings {
        earlier.absorb(&self.solver.stats());
        Readings { stats: earlier, size: self.solver.size(), solver: self.kind }
    }

    /// Gives variables their values in the frame that is added next.
    pub fn fix_next_frame(&mut self, values: &Frame) {
        for (&variable, value) in values {
            let constant = self.solver.terms().literal(value);
            self.unroller.fix(variable, self.frames, constant);
        }
    }

    /// Adds a frame. If it is interrupted it adds nothing.
    pub fn extend(&mut self) -> Result<(), Halt> {
        self.solver.interrupt().spend(100)?;
        let frame = self.frames;
        let terms = self.solver.terms();
        let definitions = if self.style == Style::Named { self.unroller.name_frame(terms, frame)? } else { Vec::new() };
        let constraints = self.design.system.constraints.iter().map(|&term| self.unroller.at(terms, term, frame));
        let constraints = constraints.collect::<Result<Vec<Term>, Halt>>()?;
        for Definition { variable, value, step } in definitions {
            self.solver.define(variable, value, step);
        }
        constraints.iter().for_each(|&fact| self.solver.assert_recurring(fact, step_of(frame), None));
        if self.style == Style::Functional && self.unroller.start == Start::Initial {
            self.unroller.fold_fixed(self.solver.terms(), &constraints, frame);
        }
        self.frames += 1;
        Ok(())
    }

    pub fn at(&mut self, term: Term, frame: usize) -> Result<Term, Halt> {
        self.unroller.at(self.solver.terms(), term, frame)
    }

    /// Those of the solver's variables. One that all frames share counts as that of the first.
    pub fn anchors(&self) -> Anchors {
        let mut anchors = Anchors::default();
        for (variable, anchor) in self.design.anchors() {
            for frame in (0..self.frames).rev() {
                anchors.extend(self.unroller.existing(variable, frame).map(|copy| (copy, anchor.in_frame(frame))));
            }
        }
        anchors
    }

    pub fn bad(&mut self, property: usize, frame: usize) -> Result<Term, Halt> {
        self.at(self.design.system.properties[property].bad, frame)
    }

    /// Whether any of these properties is bad in a frame.
    pub fn any_bad(&mut self, properties: &[usize], frame: usize) -> Result<Term, Halt> {
        let bads = properties.iter().map(|&property| self.bad(property, frame)).collect::<Result<Vec<_>, _>>()?;
        Ok(self.solver.terms().any(bads))
    }

    /// Whether some path satisfies the assumptions. The `retired` families of facts lack their last member.
    pub fn exists(&mut self, assumptions: &[Term], retired: &[usize]) -> Result<bool, Halt> {
        self.solver.advance(step_of(self.frames.saturating_sub(1)), retired.iter().copied());
        match self.solver.check(assumptions)? {
            Answer::Sat => Ok(true),
            Answer::Unsat => Ok(false),
            _ => Err(Halt::Interrupted),
        }
    }

    /// The same for a query about several goals, unless it takes long. One such query is quick where a goal fails. Where
    /// none does it can be many times slower than one for each goal, as the search wanders between them.
    pub fn exists_soon(
        &mut self,
        assumptions: &[Term],
        retired: &[usize],
        tuning: &Tuning,
    ) -> Result<Option<bool>, Halt> {
        let work = tuning.joint_query_work * (self.solver.size() + LEAST_SIZE) as u64;
        self.solver.interrupt().attempt(work, || self.exists(assumptions, retired))
    }

    /// The first of so many frames that no path reaches.
    pub fn dead_end(mut self, frames: usize) -> Result<Option<usize>, Halt> {
        for frame in self.frames..frames {
            self.extend()?;
            if !self.exists(&[], &[])? {
                return Ok(Some(frame));
            }
        }
        Ok(None)
    }

    pub fn value(&mut self, term: Term, frame: usize) -> Result<Value, Halt> {
        let copy = self.at(term, frame)?;
        Ok(self.solver.value(copy)?)
    }

    /// The free values in the first frames of the path that was found.
    pub fn found(&mut self, frames: usize) -> Result<Vec<Frame>, Halt> {
        let system = self.design.system.clone();
        let free_in = |frame: usize| {
            let states = system.states.iter().filter(|state| state.is_free_in(frame)).map(|state| state.term);
            system.inputs.iter().map(|input| input.term).chain(states).collect::<Vec<_>>()
        };
        (0..frames).map(|frame| self.values(free_in(frame), frame)).collect()
    }

    /// The values in a frame of those variables that anything has read.
    pub fn values(&mut self, variables: impl IntoIterator<Item = Term>, frame: usize) -> Result<Frame, Halt> {
        let copies = variables.into_iter().filter_map(|term| Some((term, self.unroller.existing(term, frame)?)));
        copies.map(|(term, copy)| Ok((term, self.solver.value(copy)?))).collect()
    }
}
