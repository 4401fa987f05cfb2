//! The lemmas, and the queries that they answer.
//!
//! A *cube* is a list of 1-bit terms over the registers. A lemma of level k says that no path is inside its cube in the
//! frames up to k, unless a goal has failed before. Every query assumes the constraints in each of its frames.

use crate::design::Design;
use crate::strategies::Context;
use crate::strategies::unrolling::Oracle;
use crate::unroll::Start;
use wordbmc_engine::Stats;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Sort, Term, Terms};

/// The solver for steps is made anew after at least so many literals in clauses that served one query.
const MIN_WASTE: usize = 1000;

pub(super) struct Lemma {
    pub cube: Vec<Term>,
    pub level: usize,
}

pub(super) struct Frames<'a> {
    pub design: Design,
    /// An extension of the design's store.
    pub store: Terms,
    /// Whether any goal fails.
    pub bad: Term,
    pub lemmas: Vec<Lemma>,
    context: &'a Context<'a>,
    /// The initial frame; that and the next; and any two frames.
    start: Oracle,
    first: Oracle,
    step: Oracle,
    /// By level: the bit that switches its lemmas on in `step`.
    switches: Vec<Term>,
    waste: usize,
    /// The counters of the solvers that were given up.
    earlier: Stats,
}

/// Two frames, in the first of which no goal fails.
fn step_from(context: &Context, design: &Design, start: Start, store: &Terms, bad: Term) -> Result<Oracle, Halt> {
    let mut oracle = Oracle::new(context, design, start, 2)?;
    let good = oracle.outside(store, &[bad], 0)?;
    oracle.paths.solver.assert(good)?;
    Ok(oracle)
}

impl<'a> Frames<'a> {
    pub fn new(context: &'a Context<'a>, design: &Design, goals: &[usize]) -> Result<Frames<'a>, Halt> {
        let mut store = design.system.terms.clone();
        let bad = store.any(goals.iter().map(|&goal| design.system.properties[goal].bad));
        Ok(Frames {
            start: Oracle::new(context, design, Start::Initial, 1)?,
            first: step_from(context, design, Start::Initial, &store, bad)?,
            step: step_from(context, design, Start::Anywhere, &store, bad)?,
            design: design.clone(),
            store,
            bad,
            lemmas: Vec::new(),
            context,
            switches: Vec::new(),
            waste: 0,
            earlier: Stats::default(),
        })
    }

    /// `None` if a path starts in the cube. Otherwise a part of it in which none does either.
    pub fn refute_start(&mut self, cube: &[Term]) -> Result<Option<Vec<Term>>, Halt> {
        self.start.refute(&self.store, &[], cube)
    }

    /// `None` if a state of this level steps into the cube from outside. Otherwise the literals that the refutation
    /// needs in the second frame.
    pub fn refute_step(&mut self, level: usize, cube: &[Term]) -> Result<Option<Vec<Term>>, Halt> {
        if level == 0 {
            return self.first.refute(&self.store, &[], cube);
        } else if self.waste > MIN_WASTE.max(self.step.paths.solver.size() / 4) {
            self.renew_solver()?;
        }
        self.waste += cube.len();
        self.switch(level);
        let terms = self.step.paths.solver.terms();
        let levels = self.switches.iter().enumerate().skip(1).rev();
        let mut given: Vec<Term> = levels.map(|(at, &switch)| terms.signed(switch, at >= level)).collect();
        given.push(self.step.outside(&self.store, cube, 0)?);
        self.step.refute(&self.store, &given, cube)
    }

    /// The store, and the oracle that has just found a step from this level.
    pub fn finder(&mut self, level: usize) -> (&mut Terms, &mut Oracle) {
        (&mut self.store, if level == 0 { &mut self.first } else { &mut self.step })
    }

    /// Adds a lemma in place of those that it implies.
    pub fn add(&mut self, lemma: Lemma) -> Result<(), Halt> {
        self.lemmas.retain(|old| old.level > lemma.level || !lemma.cube.iter().all(|part| old.cube.contains(part)));
        self.waste += lemma.cube.len();
        self.assert(&lemma)?;
        self.lemmas.push(lemma);
        Ok(())
    }

    pub fn stats(&self) -> Stats {
        let mut stats = self.earlier;
        [&self.start, &self.first, &self.step].iter().for_each(|oracle| stats.absorb(&oracle.paths.solver.stats()));
        stats
    }

    pub fn size(&self) -> usize {
        self.first.paths.solver.size() + self.step.paths.solver.size()
    }

    fn switch(&mut self, level: usize) -> Term {
        while self.switches.len() <= level {
            self.switches.push(self.step.paths.solver.terms().fresh(&Sort::Bits(1)));
        }
        self.switches[level]
    }

    fn assert(&mut self, lemma: &Lemma) -> Result<(), Halt> {
        let switch = self.switch(lemma.level);
        let outside = self.step.outside(&self.store, &lemma.cube, 0)?;
        let fact = self.step.paths.solver.terms().implies(switch, outside);
        Ok(self.step.paths.solver.assert(fact)?)
    }

    /// A satisfiable query gives a value to every gate that any query has had.
    fn renew_solver(&mut self) -> Result<(), Halt> {
        self.earlier.absorb(&self.step.paths.solver.stats());
        self.step = step_from(self.context, &self.design, Start::Anywhere, &self.store, self.bad)?;
        self.switches.clear();
        self.waste = 0;
        let lemmas = std::mem::take(&mut self.lemmas);
        lemmas.iter().try_for_each(|lemma| self.assert(lemma))?;
        self.lemmas = lemmas;
        Ok(())
    }
}
