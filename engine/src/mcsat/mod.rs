//! The MCSAT engine: a CDCL solver whose trail also holds words.
//!
//! Control is decided first, at the speed of a SAT solver, with wide comparisons as plain variables. Only a complete
//! Boolean assignment is extended with words, and only with those that it makes relevant.

mod atoms;
pub(crate) mod audit;
mod congruence;
mod encoding;
mod escalation;
mod phase;
mod products;
mod relevance;
mod reuse;
mod search;
mod shortcut;
mod theory;
mod words;

use crate::backend::Backend;
use crate::options::{SolverOptions, Stats};
use crate::sat::{Core, Premises};
use audit::Shadow;
use encoding::Encoding;
use escalation::Escalation;
use phase::Phase;
use products::Products;
use reuse::{Reuse, Target, Tier};
use rustc_hash::FxHashMap;
use search::Search;
use theory::Theory;
use wordbmc_bits::Lit;
use wordbmc_bits::circuit::Edge;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Bv, Term, Terms};

/// A fact or an assumption, with the highest step that it speaks of.
#[derive(Clone, Copy)]
struct Root {
    term: Term,
    edge: Edge,
    step: u32,
}

pub(crate) struct Mcsat {
    core: Core,
    encoding: Encoding,
    theory: Theory,
    /// Present if clauses are shifted.
    reuse: Option<Reuse>,
    facts: Vec<Root>,
    /// The clauses against sketches.
    product_lemmas: Vec<Vec<Edge>>,
    /// The work that a query gets with exact products, before they are left free.
    exact_work: u64,
    /// The words of the last satisfiable query, and the variables that got other values in repairing those.
    model: Option<Phase>,
    repairs: FxHashMap<Term, Bv>,
    /// Those of the last query, and all that its last search assumed.
    assumptions: Vec<Lit>,
    searched: Vec<Lit>,
    interrupt: Interrupt,
}

impl Mcsat {
    /// Clauses are shifted only if the options allow it and the caller has promised `recurring` facts.
    pub fn new(options: &SolverOptions, recurring: bool, interrupt: &Interrupt) -> Mcsat {
        let mut encoding = Encoding::new(Escalation::new(options, recurring), interrupt);
        let reuse = (recurring && options.reuse)
            .then(|| Reuse::new(&options.tuning, options.self_check.then(|| Shadow::new(interrupt))));
        encoding.blaster.journal = reuse.as_ref().map(|_| Vec::new());
        let theory = Theory::new(options, encoding.escalation.narrow, recurring, interrupt);
        Mcsat {
            core: Core::new(&options.tuning),
            encoding,
            theory,
            reuse,
            facts: Vec::new(),
            exact_work: 0,
            product_lemmas: Vec::new(),
            model: None,
            repairs: FxHashMap::default(),
            assumptions: Vec::new(),
            searched: Vec::new(),
            interrupt: interrupt.clone(),
        }
    }

    /// Returns to level 0 and finishes whatever an interruption left undone there.
    fn reset(&mut self, terms: &Terms) -> Result<(), Halt> {
        self.model = None;
        self.repairs.clear();
        self.core.backtrack(0);
        self.propagate();
        if self.reuse.is_none() {
            self.encoding.adopt_fixed(&self.core);
        }
        self.encoding.settle(terms, &mut self.core)
    }

    fn propagate(&mut self) {
        self.core.refuted |= self.core.propagate().is_some();
    }

    fn shadow(&mut self, fact: Term) {
        if let Some(shadow) = self.reuse.as_mut().and_then(|reuse| reuse.shadow.as_mut()) {
            shadow.pending.push(fact);
        }
    }

    fn is_refuted(&self, assumptions: &[Lit]) -> bool {
        self.core.refuted || assumptions.iter().any(|&lit| self.core.trail.is_false(lit))
    }

    /// Starts at level 0, on the query whose assumptions are these roots. Gives no answer once it has had `work`.
    fn search(
        &mut self,
        terms: &mut Terms,
        roots: &[Root],
        products: Products,
        work: &mut u64,
    ) -> Result<Option<bool>, Halt> {
        let Mcsat { core, encoding, theory, reuse, facts, interrupt, .. } = self;
        let switch = encoding.take_products(products, terms, core)?;
        let lits: Vec<Lit> = self.assumptions.iter().copied().chain(switch).collect();
        let mut search = Search::new(core, encoding, theory, reuse.as_mut(), [facts, roots], &lits);
        if products == Products::Free {
            search.product_lemmas = &self.product_lemmas;
        }
        let answer = search.run(terms, interrupt, work)?;
        self.model = search.phase;
        self.searched = lits;
        Ok(answer)
    }

    fn value_on_trail(&self, terms: &Terms, variable: Term) -> Bv {
        if let Some(value) = self.model.as_ref().and_then(|phase| phase.assignment.get(variable)) {
            return value.clone();
        }
        let lit = |bit| self.encoding.existing(variable, bit);
        Bv::from_bits((0..terms.width(variable)).map(|bit| lit(bit).is_some_and(|lit| self.core.trail.is_true(lit))))
    }

    /// Shifts stored clauses until the query is refuted or none is left.
    fn shift(&mut self, terms: &mut Terms, assumptions: &[Lit]) -> Result<(), Halt> {
        for tier in [Tier::Units, Tier::Longer] {
            self.propagate();
            let refuted = self.is_refuted(assumptions);
            let core = &mut self.core;
            let encoding = &mut self.encoding;
            let theory = &mut self.theory;
            if let Some(reuse) = self.reuse.as_mut().filter(|_| !refuted) {
                if tier == Tier::Longer {
                    theory.prepare(terms, encoding, core)?;
                }
                reuse.shift(tier, &mut Target { terms, core, encoding, theory })?;
            }
        }
        Ok(())
    }
}

impl Backend for Mcsat {
    fn assert(&mut self, terms: &mut Terms, fact: Term, premises: Premises) -> Result<(), Halt> {
        self.reset(terms)?;
        let (edge, lit) = self.encoding.literal(terms, &mut self.core, fact)?;
        if self.core.trail.is_true(lit) && self.core.trail.premises(lit).is_pinned() {
            // It was derived from the initial state, but what follows from it now need not depend on that.
            self.core.trail.set_premises(lit, premises);
        }
        self.core.add(&[lit], premises, false);
        self.facts.push(Root { term: fact, edge, step: terms.step(fact) });
        self.shadow(fact);
        Ok(())
    }

    fn define(&mut self, terms: &mut Terms, variable: Term, value: Term, premises: Premises) -> Option<Term> {
        // A shifted lemma can speak of a read before any fact does.
        let has_bits = (0..terms.width(variable)).any(|bit| self.encoding.blaster.built(variable, bit).is_some());
        if has_bits || self.theory.words.contains(variable) {
            return Some(terms.eq(variable, value));
        }
        self.encoding.definitions.insert(variable, (value, premises));
        if self.reuse.as_ref().is_some_and(|reuse| reuse.shadow.is_some()) {
            let equation = terms.eq(variable, value);
            self.shadow(equation);
        }
        None
    }

    fn note_read(&mut self, array: Term, index: Term, result: Term) {
        if let Some(reuse) = &mut self.reuse {
            reuse.note_read(array, index, result);
        }
        self.theory.congruence.iter_mut().for_each(|congruence| congruence.note_read(array, index, result));
    }

    fn solve(&mut self, terms: &mut Terms, assumptions: &[Term]) -> Result<bool, Halt> {
        self.reset(terms)?;
        let (mut roots, mut lits) = (Vec::new(), Vec::new());
        for &term in assumptions {
            let (edge, lit) = self.encoding.literal(terms, &mut self.core, term)?;
            roots.push(Root { term, edge, step: terms.step(term) });
            lits.push(lit);
        }
        self.shift(terms, &lits)?;
        self.theory.begin_query();
        self.assumptions = lits;
        self.answer(terms, &roots)
    }

    fn needed_assumptions(&self) -> Option<Vec<bool>> {
        let mut needed = self.core.needed_assumptions(&self.searched)?;
        needed.sort_unstable();
        Some(self.assumptions.iter().map(|lit| needed.binary_search(lit).is_ok()).collect())
    }

    fn forgive(&mut self) {
        self.encoding.escalation.forgive();
    }

    fn value(&mut self, terms: &Terms, variable: Term) -> Bv {
        self.repairs.get(&variable).cloned().unwrap_or_else(|| self.value_on_trail(terms, variable))
    }

    fn advance(&mut self, step: u32, retired: Premises) {
        if let Some(reuse) = &mut self.reuse {
            // A circuit is paid for again in each step, so it has to be cheaper than the words were within one.
            if reuse.step < step {
                self.encoding.escalation.forgive();
            }
            (reuse.step, reuse.retired) = (step, retired);
        }
    }

    fn shiftable_lemmas(&mut self, terms: &mut Terms) -> Vec<Vec<Term>> {
        let Mcsat { core, encoding, theory, reuse, .. } = self;
        reuse.as_mut().map_or(Vec::new(), |reuse| reuse.lemmas(&mut Target { terms, core, encoding, theory }))
    }

    fn stats(&self) -> Stats {
        Stats {
            conflicts: self.core.conflicts,
            reused_lemmas: self.reuse.as_ref().map_or(0, |reuse| reuse.shifted),
            escalated_operators: self.encoding.escalation.escalated,
            word_operators: self.encoding.escalation.word_operators(),
            ..self.theory.stats
        }
    }

    fn effort(&self) -> u64 {
        self.core.effort()
    }

    fn size(&self) -> usize {
        self.core.trail.variables() + self.encoding.blaster.graph.node_count() / 4
    }
}
