//! The baseline engine: everything goes to CaDiCaL. Wide multipliers and dividers stay free words until an
//! assignment gets one of them wrong.

use crate::backend::Backend;
use crate::options::{SolverOptions, Stats};
use crate::sat::Premises;
use rustc_hash::FxHashSet;
use wordbmc_bits::Lit;
use wordbmc_bits::cadical::BitSolver;
use wordbmc_bits::circuit::{ClauseSink, Gate, Leaf};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Bv, Evaluator, Term, Terms};

pub(crate) struct Bitblast {
    bits: BitSolver,
    /// Bits of abstracted operators that clauses read.
    abstracted: Vec<Leaf>,
    abstraction: Abstraction,
    /// By assumption: whether the last refutation needs it.
    needed: Vec<bool>,
}

/// Which operators stay free words.
struct Abstraction {
    min_width: u32,
    /// The origins of operators whose circuits proved necessary, and so are built at once at every step.
    needed: FxHashSet<u32>,
}

impl Abstraction {
    fn covers(&self, terms: &Terms, term: Term) -> bool {
        terms.op(term).is_some_and(|op| op.is_quadratic())
            && terms.width(term) >= self.min_width
            && terms.as_const(terms.args(term)[1]).is_none()
            && !self.needed.contains(&terms.origin(term))
    }
}

impl Bitblast {
    pub fn new(options: &SolverOptions, interrupt: &Interrupt) -> Bitblast {
        let bits = BitSolver::tuned(options.seed, options.tuning.inprocessing_delay, interrupt);
        let abstraction = Abstraction { min_width: options.tuning.abstract_width as u32, needed: FxHashSet::default() };
        Bitblast { bits, abstracted: Vec::new(), abstraction, needed: Vec::new() }
    }

    fn encode(&mut self, terms: &Terms, term: Term) -> Result<Lit, Halt> {
        let edge = self.bits.blaster.bit(terms, term, 0, &|terms, term, _| self.abstraction.covers(terms, term))?;
        self.bits.encode(edge)
    }

    /// Lets later gates use the constants that a fact forces near its root, such as a reset in the first frame.
    fn adopt_forced(&mut self, fact: Lit) {
        let mut todo = Vec::from_iter(self.bits.cnf.edge_of(fact));
        while let Some(edge) = todo.pop() {
            let graph = &mut self.bits.blaster.graph;
            if graph.resolve(edge).is_constant() {
                continue;
            }
            match self.bits.cnf.existing(edge).map(|lit| self.bits.sat.forced(lit)) {
                Some(None) => continue,
                Some(Some(value)) => graph.replace(edge, wordbmc_bits::circuit::Edge::constant(value)),
                None => {}
            }
            if let gate @ (Gate::And(_) | Gate::Xor(_) | Gate::Mux(_)) = graph.gate(edge.node()) {
                todo.extend(gate.fanin());
            }
        }
    }

    /// Builds the circuits of the operators that are needed.
    fn open_needed(&mut self, terms: &Terms) -> Result<(), Halt> {
        let mut next = 0;
        loop {
            let leaves = self.bits.cnf.new_inputs.drain(..).map(|input| self.bits.blaster.leaves[input as usize]);
            self.abstracted.extend(leaves.filter(|leaf| !terms.is_var(leaf.term)));
            let Some(&leaf) = self.abstracted.get(next) else { return Ok(()) };
            if self.abstraction.covers(terms, leaf.term) {
                next += 1;
                continue;
            }
            let real = self.bits.blaster.open(terms, leaf, &|terms, term, _| self.abstraction.covers(terms, term))?;
            let real = self.bits.encode(real)?;
            let stand_in = self.bits.encode(leaf.edge)?;
            self.bits.sat.add_clause(&[real, !stand_in]);
            self.bits.sat.add_clause(&[!real, stand_in]);
            self.abstracted.swap_remove(next);
        }
    }

    /// Marks the operators that the assignment gets wrong, and says whether there are any.
    fn find_needed(&mut self, terms: &Terms) -> bool {
        let mut evaluator = Evaluator::default();
        let before = self.abstraction.needed.len();
        for leaf in &self.abstracted {
            let right =
                evaluator.value(terms, leaf.term, |var| self.bits.value(terms, var).into()).bits().bit(leaf.bit);
            if self.bits.cnf.existing(leaf.edge).is_some_and(|lit| self.bits.sat.is_true(lit) != right) {
                self.abstraction.needed.insert(terms.origin(leaf.term));
            }
        }
        self.abstraction.needed.len() > before
    }
}

impl Backend for Bitblast {
    fn assert(&mut self, terms: &mut Terms, fact: Term, _: Premises) -> Result<(), Halt> {
        let lit = self.encode(terms, fact)?;
        self.bits.sat.add_clause(&[lit]);
        self.adopt_forced(lit);
        Ok(())
    }

    fn solve(&mut self, terms: &mut Terms, assumptions: &[Term]) -> Result<bool, Halt> {
        let lits = assumptions.iter().map(|&term| self.encode(terms, term)).collect::<Result<Vec<_>, _>>()?;
        if lits.contains(&!Lit::TRUE) {
            self.needed = lits.iter().map(|&lit| lit == !Lit::TRUE).collect();
            return Ok(false);
        }
        loop {
            self.open_needed(terms)?;
            if !self.bits.sat.solve(&lits)? {
                self.needed = lits.iter().map(|&lit| self.bits.sat.failed(lit)).collect();
                return Ok(false);
            }
            if !self.find_needed(terms) {
                return Ok(true);
            }
        }
    }

    fn needed_assumptions(&self) -> Option<Vec<bool>> {
        Some(self.needed.clone())
    }

    fn value(&mut self, terms: &Terms, variable: Term) -> Bv {
        self.bits.value(terms, variable)
    }

    fn stats(&self) -> Stats {
        Stats::default()
    }

    fn effort(&self) -> u64 {
        self.bits.sat.effort()
    }

    fn size(&self) -> usize {
        // CaDiCaL keeps about twice as much for a variable as the MCSAT engine's core does.
        2 * self.bits.sat.variables() + self.bits.blaster.graph.node_count() / 4
    }
}
