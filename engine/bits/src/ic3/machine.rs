//! A netlist as clauses, and what each of their variables stands for.

use crate::circuit::{Cnf, Edge};
use crate::lit::Lit;
use crate::netlist::{Bit, Latch, Netlist};
use crate::sat::{Definitions, Solver};
use crate::tuning::Tuning;
use rustc_hash::FxHashMap;
use wordbmc_runtime::{Halt, Interrupt};

#[derive(Clone, Copy)]
pub(super) enum Role {
    Gate,
    Input(Bit),
    Latch {
        bit: Bit,
        next: Lit,
        init: Option<bool>,
    },
    /// A gate that cubes may have. Without an initial value it may still have only one.
    Signal {
        next: Lit,
        init: Option<bool>,
    },
}

pub(super) struct Machine {
    pub cnf: Cnf,
    pub definitions: Definitions,
    /// By variable.
    pub roles: Vec<Role>,
    pub constraints: Vec<Lit>,
    pub bads: Vec<Lit>,
}

impl Machine {
    /// It has what the constraints, the properties and the `extra` edges read, in any frame.
    pub fn new(netlist: &Netlist, extra: &[Edge], budget: &Interrupt) -> Result<Machine, Halt> {
        let graph = &netlist.blaster.graph;
        let mut cnf = Cnf::new(budget.clone());
        let mut definitions = Definitions::default();
        let mut encode = |edges: &[Edge]| {
            edges.iter().map(|&edge| cnf.lit(graph, edge, &mut definitions)).collect::<Result<Vec<_>, _>>()
        };
        let constraints = encode(&netlist.constraints)?;
        let bads = encode(&netlist.bads)?;
        encode(extra)?;
        let latches: FxHashMap<Edge, &Latch> = netlist.latches.iter().map(|latch| (latch.now, latch)).collect();
        let mut leaves = Vec::new();
        while let Some(&input) = cnf.new_inputs.get(leaves.len()) {
            let leaf = netlist.blaster.leaves[input as usize];
            let role = match latches.get(&leaf.edge) {
                Some(latch) => Role::Latch {
                    bit: latch.bit,
                    next: cnf.lit(graph, latch.next, &mut definitions)?,
                    init: latch.init,
                },
                None => Role::Input((leaf.term, leaf.bit)),
            };
            leaves.push((cnf.lit(graph, leaf.edge, &mut definitions)?, role));
        }
        let mut roles = vec![Role::Gate; definitions.reads.len()];
        leaves.into_iter().for_each(|(lit, role)| roles[lit.var()] = role);
        Ok(Machine { cnf, definitions, roles, constraints, bads })
    }

    /// A solver in which the gates and these facts hold.
    pub fn solver(&self, facts: &[Lit], tuning: &Tuning, budget: &Interrupt) -> Solver {
        let is_latch = |var: usize| matches!(self.roles[var], Role::Latch { .. });
        Solver::new(&self.definitions, is_latch, facts, tuning, budget)
    }

    /// Whether cubes may have a variable.
    pub fn is_of_state(&self, var: usize) -> bool {
        matches!(self.roles[var], Role::Latch { .. } | Role::Signal { .. })
    }

    /// A cube's literal, one frame later.
    pub fn next(&self, lit: Lit) -> Lit {
        let (Role::Latch { next, .. } | Role::Signal { next, .. }) = self.roles[lit.var()] else {
            unreachable!("it is of the state")
        };
        next.negate_if(lit.is_negative())
    }

    /// Whether a literal is false in every initial state.
    pub fn excludes_start(&self, lit: Lit) -> bool {
        match self.roles[lit.var()] {
            Role::Latch { init, .. } | Role::Signal { init, .. } => init == Some(lit.is_negative()),
            Role::Gate | Role::Input(_) => false,
        }
    }

    /// It may be wrong about a cube with an [open signal](Self::is_open_signal), but only by saying that it has.
    pub fn has_initial_state(&self, cube: &[Lit]) -> bool {
        !cube.iter().any(|&lit| self.excludes_start(lit))
    }

    pub fn is_open_signal(&self, lit: Lit) -> bool {
        matches!(self.roles[lit.var()], Role::Signal { init: None, .. })
    }

    /// The bit that a leaf's literal speaks of, and the value that it gives it.
    pub fn meaning(&self, lit: Lit) -> Option<(Bit, bool)> {
        let (Role::Input(bit) | Role::Latch { bit, .. }) = self.roles[lit.var()] else { return None };
        Some((bit, !lit.is_negative()))
    }
}
