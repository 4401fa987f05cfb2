//! The public solver: scopes, assumptions and arrays on top of an engine.

mod checker;
mod error;

pub use error::SolverError;

use crate::arrays::{Arrays, Values};
use crate::backend::Backend;
use crate::bitblast::Bitblast;
use crate::mcsat::Mcsat;
use crate::model::{Known, Model};
use crate::options::{Engine, SolverOptions, Stats};
use crate::race::Race;
use crate::sat::Premises;
use std::collections::VecDeque;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Sort, Term, Terms, Value};

/// The outcome of a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// The assertions and assumptions can hold together; [`Solver::value`] says how.
    Sat,
    /// They cannot.
    Unsat,
    /// The query was interrupted.
    Unknown,
}

/// An incremental solver for bit-vectors and arrays.
///
/// ```
/// use wordbmc_engine::{Answer, Bv, Op, Solver, SolverOptions, Sort};
///
/// let mut solver = Solver::new(SolverOptions::default());
/// let terms = solver.terms();
/// let x = terms.variable(&Sort::Bits(1024))?;
/// let next = terms.apply(Op::Inc, &[x])?;
/// let wraps = terms.apply(Op::Ult, &[next, x])?;
/// solver.assert(wraps)?;
/// assert_eq!(solver.check(&[])?, Answer::Sat);
/// assert_eq!(solver.value(x)?, Bv::ones(1024).into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Solver {
    terms: Terms,
    backend: Box<dyn Backend>,
    arrays: Arrays,
    /// Facts that the engine has not taken yet.
    queue: VecDeque<(Term, Premises)>,
    facts: Vec<Term>,
    definitions: Vec<(Term, Term)>,
    /// For each open scope, the bit that switches its assertions on.
    scopes: Vec<Term>,
    /// Present after a satisfiable query, until the assertions change.
    known: Option<Known>,
    interrupt: Interrupt,
    self_check: bool,
}

impl Solver {
    /// A solver without assertions.
    pub fn new(options: SolverOptions) -> Solver {
        Solver::with_interrupt(&options, Interrupt::new(), false)
    }

    /// If `recurring`, the caller promises: a fact or definition that it gives with a step, it gives again for every
    /// later step with each variable's step raised alike, until it retires the fact's family.
    #[doc(hidden)]
    pub fn with_interrupt(options: &SolverOptions, interrupt: Interrupt, recurring: bool) -> Solver {
        let mut arrays = Arrays::new(&options.tuning);
        arrays.named.is_on = recurring;
        Solver {
            terms: Terms::new(),
            backend: backend(options, &interrupt, recurring),
            arrays,
            queue: VecDeque::new(),
            facts: Vec::new(),
            definitions: Vec::new(),
            scopes: Vec::new(),
            known: None,
            interrupt,
            self_check: options.self_check,
        }
    }

    /// The store in which this solver's terms are made.
    pub fn terms(&mut self) -> &mut Terms {
        &mut self.terms
    }

    /// The flag that stops this solver's queries.
    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    /// Makes a 1-bit term hold until the current scope is closed.
    pub fn assert(&mut self, fact: Term) -> Result<(), SolverError> {
        self.check_condition(fact)?;
        let guarded = self.scopes.last().map_or(fact, |&scope| self.terms.implies(scope, fact));
        self.enqueue(guarded, Premises::PINNED);
        Ok(())
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.known = None;
        self.scopes.push(self.terms.fresh(&Sort::Bits(1)));
    }

    /// Closes a scope, and takes back its assertions. What was learnt without them is kept.
    pub fn pop(&mut self) -> Result<(), SolverError> {
        let scope = self.scopes.pop().ok_or_else(|| SolverError::Usage("there is no scope to close".into()))?;
        let off = self.terms.not(scope);
        self.enqueue(off, Premises::PINNED);
        Ok(())
    }

    /// Whether the assertions can hold together with these 1-bit terms.
    pub fn check(&mut self, assumptions: &[Term]) -> Result<Answer, SolverError> {
        assumptions.iter().try_for_each(|&assumption| self.check_condition(assumption))?;
        let outcome = self.solve(&[&self.scopes[..], assumptions].concat());
        self.known.take_if(|_| !matches!(outcome, Ok(true)));
        match outcome {
            Ok(true) => Ok(Answer::Sat),
            Ok(false) => Ok(Answer::Unsat),
            Err(Halt::Interrupted) => Ok(Answer::Unknown),
            Err(Halt::Fault(cause)) => Err(SolverError::Internal(cause)),
        }
    }

    /// The value of any term, after a query has answered [`Answer::Sat`].
    pub fn value(&mut self, term: Term) -> Result<Value, SolverError> {
        self.terms.check_handle(term)?;
        let no_model = || SolverError::Usage("there are values only right after a satisfiable check".into());
        let known = self.known.as_mut().ok_or_else(no_model)?;
        Ok(Model { backend: &mut *self.backend, known }.value(&self.terms, &self.arrays, term))
    }

    /// The clauses that the MCSAT engine would shift to later steps, each as 1-bit terms.
    #[doc(hidden)]
    pub fn shiftable_lemmas(&mut self) -> Vec<Vec<Term>> {
        self.backend.shiftable_lemmas(&mut self.terms)
    }

    /// What the MCSAT engine has done.
    pub fn stats(&self) -> Stats {
        self.backend.stats()
    }
}

fn backend(options: &SolverOptions, interrupt: &Interrupt, recurring: bool) -> Box<dyn Backend> {
    match options.engine {
        Engine::Mcsat => Box::new(Mcsat::new(options, recurring, interrupt)),
        Engine::Bitblast => Box::new(Bitblast::new(options, interrupt)),
        Engine::Portfolio => {
            Box::new(Race::new(options, interrupt.clone(), |options, stop| backend(options, stop, false)))
        }
    }
}

impl Solver {
    fn check_condition(&self, term: Term) -> Result<(), SolverError> {
        self.terms.check_handle(term)?;
        match self.terms.sort(term) {
            Sort::Bits(1) => Ok(()),
            sort => Err(SolverError::Usage(format!("a condition must have 1 bit, but this one is {sort}"))),
        }
    }

    /// The term without arrays. The engine learns of the reads that it brings in.
    fn lower(&mut self, term: Term) -> Term {
        let lowered = self.arrays.lower(&mut self.terms, term);
        for (read, value, premises) in std::mem::take(&mut self.arrays.named.new_definitions) {
            self.define_word(read, value, premises);
        }
        self.arrays.new_reads.drain(..).for_each(|[array, index, result]| self.backend.note_read(array, index, result));
        lowered
    }

    fn define_word(&mut self, variable: Term, value: Term, premises: Premises) {
        self.definitions.push((variable, value));
        if let Some(equation) = self.backend.define(&mut self.terms, variable, value, premises) {
            self.queue.push_back((equation, premises));
        }
    }

    fn enqueue(&mut self, fact: Term, premises: Premises) {
        self.known = None;
        self.facts.push(fact);
        let lowered = self.lower(fact);
        self.queue.extend(self.terms.conjuncts(lowered).into_iter().map(|part| (part, premises)));
    }

    fn solve(&mut self, assumptions: &[Term]) -> Result<bool, Halt> {
        let lowered: Vec<Term> = assumptions.iter().map(|&term| self.lower(term)).collect();
        loop {
            self.interrupt.spend(1)?;
            self.queue.extend(self.arrays.lemmas.drain(..).map(|lemma| (lemma, Premises::PINNED)));
            while let Some(&(fact, premises)) = self.queue.front() {
                self.backend.assert(&mut self.terms, fact, premises)?;
                self.queue.pop_front();
            }
            let assumed: Vec<Term> = self.arrays.assumptions().chain(lowered.iter().copied()).collect();
            if !self.backend.solve(&mut self.terms, &assumed)? {
                return Ok(false);
            }
            let mut model =
                Model { backend: &mut *self.backend, known: self.known.insert(Known::new(&self.definitions)) };
            let holds = |&term: &Term| model.value(&self.terms, &self.arrays, term).is_true();
            if !(self.arrays.is_used() || self.self_check) || assumptions.iter().chain(&self.facts).all(holds) {
                return Ok(true);
            }
            self.arrays.refine(&mut self.terms, &mut model);
            if self.arrays.lemmas.is_empty() {
                return Err(Halt::Fault("an assignment does not satisfy the query".into()));
            }
        }
    }
}
