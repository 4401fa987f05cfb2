//! An and-inverter graph that also has XOR, multiplexer and majority gates, hashed and simplified as it is built.
//!
//! Datapaths consist of those three. As single nodes they are a third of the work to build, and each keeps the
//! clauses that suit it.

use std::ops::{BitAnd, BitXor, Not};
use wordbmc_terms::Interner;

/// A node's output or its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Edge(u32);

impl Edge {
    pub const FALSE: Edge = Edge(0);
    pub const TRUE: Edge = Edge(1);
    /// Marks a bit that has not been built.
    pub const MISSING: Edge = Edge(u32::MAX);

    #[inline]
    pub fn of(node: usize) -> Edge {
        Edge((node as u32) << 1)
    }

    #[inline]
    pub fn constant(value: bool) -> Edge {
        Edge(value.into())
    }

    #[inline]
    pub fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline]
    pub fn is_inverted(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn is_constant(self) -> bool {
        self.0 < 2
    }

    #[inline]
    pub fn invert_if(self, invert: bool) -> Edge {
        Edge(self.0 ^ u32::from(invert))
    }

    fn plain(self) -> Edge {
        Edge(self.0 & !1)
    }
}

impl Not for Edge {
    type Output = Edge;

    #[inline]
    fn not(self) -> Edge {
        Edge(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    False,
    /// Inputs are numbered in the order of their making.
    Input(u32),
    And([Edge; 2]),
    Xor([Edge; 2]),
    /// Select, then, otherwise.
    Mux([Edge; 3]),
    Majority([Edge; 3]),
}

impl Gate {
    #[inline]
    pub fn fanin(&self) -> &[Edge] {
        match self {
            Gate::False | Gate::Input(_) => &[],
            Gate::And(edges) | Gate::Xor(edges) => edges,
            Gate::Mux(edges) | Gate::Majority(edges) => edges,
        }
    }

    /// The output on many assignments at once, one in each bit. An input has none of its own.
    #[inline]
    pub fn simulate<Bits>(&self, value: impl Fn(Edge) -> Bits) -> Bits
    where
        Bits: Copy + Default + BitAnd<Output = Bits> + BitXor<Output = Bits>,
    {
        let mux = |select: Bits, then: Bits, otherwise: Bits| otherwise ^ (select & (then ^ otherwise));
        match *self {
            Gate::False | Gate::Input(_) => Bits::default(),
            Gate::And([a, b]) => value(a) & value(b),
            Gate::Xor([a, b]) => value(a) ^ value(b),
            Gate::Mux([select, a, b]) => mux(value(select), value(a), value(b)),
            Gate::Majority([a, b, c]) => mux(value(a) ^ value(b), value(c), value(a)),
        }
    }
}

/// Nodes are older than the gates that read them.
pub struct Graph {
    gates: Vec<Gate>,
    /// How many gates read each node, saturating.
    readers: Vec<u8>,
    /// What new gates read in place of each node: itself, or something that it is known to equal.
    stand_in: Vec<Edge>,
    interner: Interner,
    inputs: u32,
}

impl Default for Graph {
    fn default() -> Graph {
        let gates = vec![Gate::False];
        let readers = vec![0];
        let stand_in = vec![Edge::FALSE];
        Graph { gates, readers, stand_in, interner: Interner::default(), inputs: 0 }
    }
}

impl Graph {
    #[inline]
    pub fn node_count(&self) -> usize {
        self.gates.len()
    }

    #[inline]
    pub fn gate(&self, node: usize) -> Gate {
        self.gates[node]
    }

    pub fn is_shared(&self, node: usize) -> bool {
        self.readers[node] > 1
    }

    /// Records that `edge` always equals the older `other`, for gates made from now on.
    pub fn replace(&mut self, edge: Edge, other: Edge) {
        debug_assert!(other.node() < edge.node());
        self.stand_in[edge.node()] = self.resolve(other).invert_if(edge.is_inverted());
    }

    #[inline]
    pub fn resolve(&self, edge: Edge) -> Edge {
        self.stand_in[edge.node()].invert_if(edge.is_inverted())
    }

    pub fn input(&mut self) -> Edge {
        self.inputs += 1;
        self.push(Gate::Input(self.inputs - 1))
    }

    pub fn or(&mut self, a: Edge, b: Edge) -> Edge {
        !self.and(!a, !b)
    }

    pub fn and(&mut self, a: Edge, b: Edge) -> Edge {
        let (a, b) = (self.resolve(a), self.resolve(b));
        let (a, b) = (a.min(b), a.max(b));
        if a == Edge::FALSE || a == !b {
            return Edge::FALSE;
        }
        if a == Edge::TRUE || a == b {
            return b;
        }
        // Only the newer operand can read the older one.
        match self.gates[b.node()] {
            Gate::And([p, q]) if !b.is_inverted() && (a == !p || a == !q) => return Edge::FALSE,
            Gate::And([p, q]) if !b.is_inverted() && (a == p || a == q) => return b,
            Gate::And([p, q]) if b.is_inverted() && (a == !p || a == !q) => return a,
            Gate::And([p, q]) if b.is_inverted() && (a == p || a == q) => {
                return self.plain_and(a, if a == p { !q } else { !p });
            }
            Gate::Mux([select, then, otherwise]) if select.node() == a.node() => {
                let chosen = if a == select { then } else { otherwise };
                return self.plain_and(a, chosen.invert_if(b.is_inverted()));
            }
            _ => {}
        }
        self.and_of_ands(a, b).unwrap_or_else(|| self.intern(Gate::And([a, b])))
    }

    /// An AND without a look at its operands' gates, so that simplification does not recurse down a chain.
    fn plain_and(&mut self, a: Edge, b: Edge) -> Edge {
        let (a, b) = (self.resolve(a), self.resolve(b));
        match (a.min(b), a.max(b)) {
            (a, b) if a == Edge::FALSE || a == !b => Edge::FALSE,
            (a, b) if a == Edge::TRUE || a == b => b,
            (a, b) => self.intern(Gate::And([a, b])),
        }
    }

    /// Rules for two ANDs that read one signal in opposite senses.
    fn and_of_ands(&mut self, a: Edge, b: Edge) -> Option<Edge> {
        let (Gate::And(left), Gate::And(right)) = (self.gates[a.node()], self.gates[b.node()]) else { return None };
        let (i, j) = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().find(|&(i, j)| left[i] == !right[j])?;
        Some(match (a.is_inverted(), b.is_inverted()) {
            (false, false) => Edge::FALSE,
            (false, true) => a,
            (true, false) => b,
            (true, true) => !self.mux(left[i], left[1 - i], right[1 - j]),
        })
    }

    pub fn xor(&mut self, a: Edge, b: Edge) -> Edge {
        let (a, b) = (self.resolve(a), self.resolve(b));
        let invert = a.is_inverted() != b.is_inverted();
        let (a, b) = (a.plain().min(b.plain()), a.plain().max(b.plain()));
        let result = match self.gates[b.node()] {
            _ if a == b => Edge::FALSE,
            _ if a == Edge::FALSE => b,
            Gate::Xor([p, q]) if a == p => q,
            Gate::Xor([p, q]) if a == q => p,
            _ => self.intern(Gate::Xor([a, b])),
        };
        result.invert_if(invert)
    }

    pub fn mux(&mut self, select: Edge, then: Edge, otherwise: Edge) -> Edge {
        let select = self.resolve(select);
        let then = self.resolve(then);
        let otherwise = self.resolve(otherwise);
        if select.is_constant() {
            return if select == Edge::TRUE { then } else { otherwise };
        }
        let then = self.given(select, then);
        let otherwise = self.given(!select, otherwise);
        match (then, otherwise) {
            _ if then == otherwise => then,
            _ if then == !otherwise => self.xor(select, otherwise),
            (Edge::TRUE, _) => !self.plain_and(!select, !otherwise),
            (Edge::FALSE, _) => self.plain_and(!select, otherwise),
            (_, Edge::TRUE) => !self.plain_and(select, !then),
            (_, Edge::FALSE) => self.plain_and(select, then),
            _ => {
                let (then, otherwise) = if select.is_inverted() { (otherwise, then) } else { (then, otherwise) };
                let invert = then.is_inverted();
                self.intern(Gate::Mux([select.plain(), then.plain(), otherwise.invert_if(invert)])).invert_if(invert)
            }
        }
    }

    /// What `edge` comes to where `fact` holds, looking one gate deep.
    fn given(&self, fact: Edge, edge: Edge) -> Edge {
        if edge.node() == fact.node() {
            return Edge::constant(edge == fact);
        }
        let reduced = match self.gates[edge.node()] {
            Gate::Mux([select, then, _]) if select == fact => then,
            Gate::Mux([select, _, otherwise]) if select == !fact => otherwise,
            Gate::And([p, q]) if p == !fact || q == !fact => Edge::FALSE,
            Gate::And([p, q]) if p == fact => q,
            Gate::And([p, q]) if q == fact => p,
            _ => return edge,
        };
        self.resolve(reduced).invert_if(edge.is_inverted())
    }

    pub fn majority(&mut self, a: Edge, b: Edge, c: Edge) -> Edge {
        let mut edges = [a, b, c].map(|edge| self.resolve(edge));
        edges.sort_unstable();
        match edges {
            [a, b, c] if a.node() == b.node() => [c, a][usize::from(a == b)],
            [a, b, c] if b.node() == c.node() => [a, b][usize::from(b == c)],
            [Edge::FALSE, b, c] => self.and(b, c),
            [Edge::TRUE, b, c] => self.or(b, c),
            [a, ..] => {
                let invert = a.is_inverted();
                self.intern(Gate::Majority(edges.map(|edge| edge.invert_if(invert)))).invert_if(invert)
            }
        }
    }

    fn intern(&mut self, gate: Gate) -> Edge {
        let new = self.gates.len() as u32;
        let youngest = gate.fanin().iter().map(|edge| edge.node() as u32).max();
        let found = self.interner.find_or_enter(gate, youngest, new, |node| self.gates[node as usize]);
        if found == new { self.push(gate) } else { self.stand_in[found as usize] }
    }

    fn push(&mut self, gate: Gate) -> Edge {
        for edge in gate.fanin() {
            self.readers[edge.node()] = self.readers[edge.node()].saturating_add(1);
        }
        let edge = Edge::of(self.gates.len());
        self.gates.push(gate);
        self.readers.push(0);
        self.stand_in.push(edge);
        edge
    }
}
