//! A transition system as gates, latches and clauses, with only the bits that its properties and constraints read.

use crate::circuit::{Blaster, ClauseSink, Cnf, Edge, Gate};
use crate::interrupt::{Halt, Interrupt};
use crate::lit::Lit;
use rustc_hash::FxHashMap;
use wordbmc_terms::{Bv, Term, Terms};

/// A transition system without arrays. Every variable that is no register is an input.
pub struct Circuit<'a> {
    pub terms: &'a Terms,
    /// By variable: its initial value, if it has one, and its next value.
    pub registers: FxHashMap<Term, (Option<Bv>, Term)>,
    pub constraints: &'a [Term],
    pub bads: Vec<Term>,
}

/// A variable, and one of its bits.
pub type Bit = (Term, u32);

/// A latch that always equals another or its complement, or without another is always the constant `inverted`.
#[derive(Clone, Copy)]
pub(super) struct Twin {
    pub bit: Bit,
    pub other: Option<Bit>,
    pub inverted: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Latch {
    pub bit: Bit,
    pub now: Edge,
    pub next: Edge,
    pub init: Option<bool>,
}

/// The gates, before they have clauses.
pub(super) struct Netlist {
    pub blaster: Blaster,
    pub latches: Vec<Latch>,
    pub constraints: Vec<Edge>,
    pub bads: Vec<Edge>,
}

impl Netlist {
    /// Gates read a twin's other in its place. Each other must come before its twins.
    pub fn new(circuit: &Circuit, twins: &[Twin], budget: &Interrupt) -> Result<Netlist, Halt> {
        let mut blaster = Blaster::new(budget.clone());
        let blast = |blaster: &mut Blaster, (term, bit): Bit| blaster.bit(circuit.terms, term, bit, &|_, _, _| false);
        for twin in twins {
            let other = twin.other.map_or(Ok(Edge::FALSE), |other| blast(&mut blaster, other))?;
            let own = blast(&mut blaster, twin.bit)?;
            blaster.graph.replace(own, other.invert_if(twin.inverted));
        }
        let mut roots =
            |terms: &[Term]| terms.iter().map(|&term| blast(&mut blaster, (term, 0))).collect::<Result<Vec<_>, _>>();
        let constraints = roots(circuit.constraints)?;
        let bads = roots(&circuit.bads)?;
        let mut latches = Vec::new();
        let mut seen = 0;
        while let Some(&leaf) = blaster.leaves.get(seen) {
            seen += 1;
            if let Some((init, next)) = circuit.registers.get(&leaf.term) {
                let next = blast(&mut blaster, (*next, leaf.bit))?;
                latches.push(Latch {
                    bit: (leaf.term, leaf.bit),
                    now: leaf.edge,
                    next,
                    init: init.as_ref().map(|init| init.bit(leaf.bit)),
                });
            }
        }
        Ok(Netlist { blaster, latches, constraints, bads })
    }

    /// Every node's value in 64 runs at once, given those of the leaves.
    pub fn simulate(&self, values: &mut Vec<u64>, mut leaf: impl FnMut(usize) -> u64) {
        values.clear();
        for node in 0..self.blaster.graph.len() {
            values.push(match self.blaster.graph.gate(node) {
                Gate::Input(_) => leaf(node),
                gate => gate.simulate(|edge| value_of(values, edge)),
            });
        }
    }
}

pub(super) fn value_of(values: &[u64], edge: Edge) -> u64 {
    if edge.is_inverted() { !values[edge.node()] } else { values[edge.node()] }
}

/// The clauses of each variable, which give it its value from older ones.
pub(super) struct Definitions {
    pub clauses: Vec<Vec<Lit>>,
    /// By variable: the others in its clauses.
    pub reads: Vec<Vec<u32>>,
}

impl ClauseSink for Definitions {
    fn new_variable(&mut self) -> Lit {
        self.reads.push(Vec::new());
        Lit::positive(self.reads.len() - 1)
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        let defined = self.reads.len() - 1;
        for var in clause.iter().map(|lit| lit.var() as u32) {
            if var as usize != defined && !self.reads[defined].contains(&var) {
                self.reads[defined].push(var);
            }
        }
        self.clauses.push(clause.to_vec());
    }
}

#[derive(Clone, Copy)]
pub(super) enum Role {
    Gate,
    Input(Bit),
    Latch { bit: Bit, next: Lit, init: Option<bool> },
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
        let mut definitions = Definitions { clauses: Vec::new(), reads: vec![Vec::new()] };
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

    pub fn is_latch(&self, var: usize) -> bool {
        matches!(self.roles[var], Role::Latch { .. })
    }

    /// A latch's literal, one frame later.
    pub fn next(&self, lit: Lit) -> Lit {
        let Role::Latch { next, .. } = self.roles[lit.var()] else { unreachable!("cubes are made of latches") };
        next.negate_if(lit.is_negative())
    }

    /// Whether a literal is false in every initial state.
    pub fn excludes_start(&self, lit: Lit) -> bool {
        matches!(self.roles[lit.var()], Role::Latch { init: Some(init), .. } if init == lit.is_negative())
    }

    pub fn has_initial_state(&self, cube: &[Lit]) -> bool {
        !cube.iter().any(|&lit| self.excludes_start(lit))
    }

    /// The bit that a leaf's literal speaks of, and the value that it gives it.
    pub fn meaning(&self, lit: Lit) -> (Bit, bool) {
        let (Role::Input(bit) | Role::Latch { bit, .. }) = self.roles[lit.var()] else { unreachable!("it is a leaf") };
        (bit, !lit.is_negative())
    }
}
