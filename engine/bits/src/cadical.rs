//! Terms on incremental CaDiCaL: the common part of the bit-blasting engine and the bit-level explainer.

use crate::circuit::{Blaster, ClauseSink, Cnf, Edge};
use crate::lit::Lit;
use cadical_sys::{CaDiCal, Status, Terminator};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Bv, Term, Terms};

/// A round of inprocessing costs a pass over all frames, so it comes this many times less often than by default.
pub const INPROCESSING_DELAY: u64 = 20;
/// The work of one propagation, with its share of the analysis.
const PROPAGATION_WORK: u64 = 20;
/// Until there have been so many polls, the work between two is guessed: the least, and more for the variables.
const ENOUGH_POLLS: u64 = 100;
const LEAST_POLL_WORK: u64 = 100;
const VARIABLES_PER_POLL_WORK: u64 = 100;

/// CaDiCaL tells its effort only between queries. Within one, each poll counts as the mean of those before.
#[derive(Default)]
struct Polls {
    count: AtomicU64,
    work: AtomicU64,
}

struct Watchdog(Interrupt, Arc<Polls>);

impl Terminator for Watchdog {
    fn terminated(&mut self) -> bool {
        self.1.count.fetch_add(1, Relaxed);
        self.0.spend(self.1.work.load(Relaxed)).is_err()
    }
}

pub struct Cadical {
    solver: CaDiCal,
    variables: usize,
    clause: Vec<i32>,
    polls: Arc<Polls>,
}

fn dimacs(lit: Lit) -> i32 {
    let number = lit.var() as i32 + 1;
    if lit.is_negative() { -number } else { number }
}

impl Cadical {
    pub(crate) fn new(seed: u64, inprocessing_delay: u64, interrupt: Interrupt) -> Cadical {
        let mut solver = CaDiCal::new();
        // It has taken its options from variables of the environment.
        solver.configure("default");
        solver.set("seed", (seed % 1_000_000_000) as i32);
        // Trying trivial assignments first costs a pass over the whole formula in every query.
        solver.set("lucky", 0);
        // On a large formula, the default of ten decisions between polls can take a tenth of a second.
        solver.set("terminateint", 2);
        solver.set("inprobeint", 100 * inprocessing_delay as i32);
        solver.set("elimint", 2000 * inprocessing_delay as i32);
        let polls = Arc::new(Polls::default());
        solver.connect_terminator(Watchdog(interrupt, polls.clone()));
        solver.clause1(dimacs(Lit::TRUE));
        Cadical { solver, variables: 1, clause: Vec::new(), polls }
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
        let poll_work = match self.polls.count.load(Relaxed) {
            ..ENOUGH_POLLS => LEAST_POLL_WORK + self.variables as u64 / VARIABLES_PER_POLL_WORK,
            count => 1 + PROPAGATION_WORK * self.effort() / count,
        };
        self.polls.work.store(poll_work, Relaxed);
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

pub struct BitSolver {
    pub blaster: Blaster,
    pub cnf: Cnf,
    pub sat: Cadical,
}

impl BitSolver {
    /// For the small queries of explanations and checks.
    pub fn new(interrupt: &Interrupt) -> BitSolver {
        BitSolver::tuned(0, INPROCESSING_DELAY, interrupt)
    }

    pub fn tuned(seed: u64, inprocessing_delay: u64, interrupt: &Interrupt) -> BitSolver {
        let blaster = Blaster::new(interrupt.clone());
        let cnf = Cnf::new(interrupt.clone());
        BitSolver { blaster, cnf, sat: Cadical::new(seed, inprocessing_delay, interrupt.clone()) }
    }

    /// Keeps the gates, and starts again with no clause.
    pub fn forget_clauses(&mut self, interrupt: &Interrupt) {
        self.cnf = Cnf::new(interrupt.clone());
        self.sat = Cadical::new(0, INPROCESSING_DELAY, interrupt.clone());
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
