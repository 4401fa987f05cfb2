//! Terms on incremental CaDiCaL: the common part of the bit-blasting engine and the bit-level explainer.

use crate::circuit::{Blaster, ClauseSink, Cnf, Edge};
use crate::interrupt::{Halt, Interrupt};
use crate::lit::Lit;
use cadical_sys::{CaDiCal, Status, Terminator};
use wordbmc_terms::{Bv, Term, Terms};

struct Watchdog(Interrupt);

impl Terminator for Watchdog {
    fn terminated(&mut self) -> bool {
        self.0.is_raised()
    }
}

pub(crate) struct Cadical {
    solver: CaDiCal,
    variables: usize,
    clause: Vec<i32>,
}

fn dimacs(lit: Lit) -> i32 {
    let number = lit.var() as i32 + 1;
    if lit.is_negative() { -number } else { number }
}

impl Cadical {
    fn new(seed: u64, interrupt: Interrupt) -> Cadical {
        let mut solver = CaDiCal::new();
        solver.set("seed", (seed % 1_000_000_000) as i32);
        // Trying trivial assignments first costs a pass over the whole formula in every query.
        solver.set("lucky", 0);
        // A round of inprocessing costs a pass over all frames, so it comes twenty times less often than by default.
        solver.set("inprobeint", 2000);
        solver.set("elimint", 40_000);
        solver.connect_terminator(Watchdog(interrupt));
        solver.clause1(dimacs(Lit::TRUE));
        Cadical { solver, variables: 1, clause: Vec::new() }
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The literals that the search has propagated.
    pub fn effort(&self) -> u64 {
        self.solver.get_statistic_value("propagations") as u64
    }

    /// Whether the clauses and assumptions can hold; `None` if that takes more than `conflicts`.
    pub fn solve_within(&mut self, assumptions: &[Lit], conflicts: i32) -> Option<bool> {
        assumptions.iter().for_each(|&lit| self.solver.assume(dimacs(lit)));
        self.solver.limit("conflicts", conflicts);
        match self.solver.solve() {
            Status::SATISFIABLE => Some(true),
            Status::UNSATISFIABLE => Some(false),
            Status::UNKNOWN => None,
        }
    }

    pub fn solve(&mut self, assumptions: &[Lit]) -> Result<bool, Halt> {
        self.solve_within(assumptions, -1).ok_or(Halt::Interrupted)
    }

    pub fn is_true(&mut self, lit: Lit) -> bool {
        (self.solver.val(lit.var() as i32 + 1) > 0) != lit.is_negative()
    }

    /// Whether the last refutation used this assumption.
    pub fn failed(&mut self, lit: Lit) -> bool {
        self.solver.failed(dimacs(lit))
    }

    /// The literal's value, if the clauses alone force one.
    pub fn forced(&self, lit: Lit) -> Option<bool> {
        Some(self.solver.fixed(dimacs(lit))).filter(|&value| value != 0).map(|value| value > 0)
    }
}

impl ClauseSink for Cadical {
    fn new_variable(&mut self) -> Lit {
        self.variables += 1;
        Lit::positive(self.variables - 1)
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.clause.clear();
        self.clause.extend(clause.iter().map(|&lit| dimacs(lit)));
        self.solver.clause6(&self.clause);
    }
}

pub(crate) struct BitSolver {
    pub blaster: Blaster,
    pub cnf: Cnf,
    pub sat: Cadical,
}

impl BitSolver {
    pub fn new(seed: u64, interrupt: &Interrupt) -> BitSolver {
        let (blaster, cnf) = (Blaster::new(interrupt.clone()), Cnf::new(interrupt.clone()));
        BitSolver { blaster, cnf, sat: Cadical::new(seed, interrupt.clone()) }
    }

    /// Keeps the gates, and starts again with no clause.
    pub fn forget_clauses(&mut self, interrupt: &Interrupt) {
        (self.cnf, self.sat) = (Cnf::new(interrupt.clone()), Cadical::new(0, interrupt.clone()));
    }

    pub fn encode(&mut self, edge: Edge) -> Result<Lit, Halt> {
        self.cnf.lit(&self.blaster.graph, edge, &mut self.sat)
    }

    /// The literal of a 1-bit term, with every operator's whole circuit.
    pub fn lit(&mut self, terms: &Terms, term: Term) -> Result<Lit, Halt> {
        let edge = self.blaster.bit(terms, term, 0, &|_, _, _| false)?;
        self.encode(edge)
    }

    /// The literal of a variable's bit, if any clause reads it.
    pub fn existing(&self, variable: Term, bit: u32) -> Option<Lit> {
        self.cnf.existing(self.blaster.built(variable, bit)?)
    }

    /// A variable's value after a satisfiable query. Bits that nothing reads are 0.
    pub fn value(&mut self, terms: &Terms, variable: Term) -> Bv {
        let bits = 0..terms.width(variable);
        Bv::from_bits(bits.map(|bit| self.existing(variable, bit).is_some_and(|lit| self.sat.is_true(lit))))
    }
}
