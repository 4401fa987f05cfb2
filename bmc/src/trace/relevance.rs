//! What a failure depends on: a walk backwards through one path, from the property to the free values.
//!
//! A multiplexer depends only on the side that it took, and an AND that gave 0 only on one operand that was 0. So
//! whatever the walk does not reach may change freely, and the failure stays.

use super::cursor::Cursor;
use super::demand::Demand;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use wordbmc_frontends::{Assignments, System};
use wordbmc_terms::{Bv, Op, Sort, Term, Value};

#[derive(Default)]
pub(crate) struct Relevance {
    /// By frame: what is needed of each variable, and of each term that was asked to be kept.
    pub frames: Vec<FxHashMap<Term, Demand>>,
    /// By sort: the fill of a constant array that is needed whole.
    pub fills: FxHashMap<Sort, Value>,
    /// The sorts of the arrays that were found equal although their fills differ.
    pub hidden_fills: FxHashSet<Sort>,
}

impl Relevance {
    /// What decides `bad` in the last frame and the `constraints` in every frame.
    pub fn of(
        system: &System,
        path: &[Assignments],
        bad: Term,
        constraints: &[Term],
        mut keep: impl FnMut(Term, usize) -> bool,
    ) -> Relevance {
        let mut walk = Walk::new(system, Cursor::new(system, path, constraints.iter().copied().chain([bad])));
        let mut roots = vec![(bad, Demand::Bits(true.into()))];
        for frame in (0..path.len()).rev() {
            roots.extend(constraints.iter().map(|&constraint| (constraint, Demand::Bits(true.into()))));
            let mut demands = walk.frame(frame, roots);
            demands.retain(|&term, _| keep(term, frame) || system.terms.is_var(term));
            let next_of = |term| system.state_of(term).and_then(|at| system.states[at].next);
            roots = demands.iter().filter_map(|(&term, demand)| Some((next_of(term)?, demand.clone()))).collect();
            walk.found.frames.push(demands);
        }
        walk.found.frames.reverse();
        walk.found
    }
}

struct Walk<'a> {
    system: &'a System,
    cursor: Cursor<'a>,
    frame: usize,
    found: Relevance,
    demands: FxHashMap<Term, Demand>,
    /// The terms whose demand has grown. The youngest goes first, so most are visited once.
    todo: BTreeSet<Term>,
    /// By term: whether a memory can reach it, in this frame or from an earlier one.
    reads_memory: Vec<bool>,
}

fn readers_of_memory(system: &System) -> Vec<bool> {
    /// Rounds through the registers. This only guides a choice, so it need not be complete.
    const ROUNDS: usize = 4;
    let terms = &system.terms;
    let mut reads: Vec<bool> = terms.since(0).map(|term| terms.has_array(term)).collect();
    for _ in 0..ROUNDS {
        for state in &system.states {
            reads[state.term.index()] |= state.next.is_some_and(|next| reads[next.index()]);
        }
        for term in terms.since(0) {
            reads[term.index()] |= terms.args(term).iter().any(|arg| reads[arg.index()]);
        }
    }
    reads
}

impl<'a> Walk<'a> {
    fn new(system: &'a System, cursor: Cursor<'a>) -> Walk<'a> {
        let (found, demands, todo) = Default::default();
        Walk { system, cursor, frame: 0, found, demands, todo, reads_memory: readers_of_memory(system) }
    }

    fn frame(&mut self, frame: usize, roots: Vec<(Term, Demand)>) -> FxHashMap<Term, Demand> {
        self.frame = frame;
        roots.into_iter().for_each(|(term, demand)| self.need(term, demand));
        while let Some(term) = self.todo.pop_last() {
            let demand = self.demands[&term].clone();
            let init = || self.system.state_of(term).and_then(|at| self.system.states[at].init);
            match (self.system.terms.op(term), demand) {
                (None, demand) => init().filter(|_| frame == 0).into_iter().for_each(|t| self.need(t, demand.clone())),
                (Some(op @ (Op::Ite | Op::Read | Op::Write | Op::Fill(_))), demand) => self.moved(op, term, demand),
                (Some(op), Demand::Bits(mask)) => self.computed(op, term, mask),
                (Some(_), _) => unreachable!("no other operator gives an array"),
            }
        }
        std::mem::take(&mut self.demands)
    }

    fn need(&mut self, term: Term, demand: Demand) {
        let grew = match self.demands.get_mut(&term) {
            _ if demand.is_empty() => false,
            Some(known) => known.merge(demand),
            None => self.demands.insert(term, demand).is_none(),
        };
        if grew {
            self.todo.insert(term);
        }
    }

    fn need_bits(&mut self, term: Term, mask: Bv) {
        self.need(term, Demand::Bits(mask));
    }

    fn need_all(&mut self, term: Term) {
        self.need(term, Demand::all(&self.system.terms.sort(term)));
    }

    /// A word that steers, and so is needed whole.
    fn steering(&mut self, term: Term) -> Bv {
        self.need_all(term);
        self.bits(term)
    }

    fn bits(&mut self, term: Term) -> Bv {
        self.cursor.value(term, self.frame).bits().clone()
    }

    /// The operators that hand a value on as it is.
    fn moved(&mut self, op: Op, term: Term, demand: Demand) {
        let [first, second, third] = self.system.terms.operands(term);
        match (op, demand) {
            (Op::Ite, demand) => {
                let taken = if self.steering(first).is_zero() { third } else { second };
                self.need(taken, demand);
            }
            (Op::Read, demand) => {
                let index = self.steering(second);
                self.need(first, Demand::cell(index, demand));
            }
            (Op::Write, Demand::Cells(mut cells)) => {
                let index = self.steering(second);
                cells.remove(&index).into_iter().for_each(|written| self.need(third, written));
                self.need(first, Demand::Cells(cells));
            }
            (Op::Write, _) => [first, second, third].into_iter().for_each(|operand| self.need_all(operand)),
            (_, Demand::Cells(cells)) => cells.into_values().for_each(|cell| self.need(first, cell)),
            _ => {
                self.found.fills.insert(self.system.terms.sort(term), self.cursor.value(first, self.frame).clone());
                self.need_all(first);
            }
        }
    }

    fn computed(&mut self, op: Op, term: Term, mask: Bv) {
        let terms = &self.system.terms;
        let [first, second, _] = terms.operands(term);
        let width = terms.width(first);
        match op {
            Op::Not | Op::Xor | Op::Xnor => terms.args(term).iter().for_each(|&arg| self.need_bits(arg, mask.clone())),
            Op::And | Op::Nand => self.gate([(first, false), (second, false)], &mask),
            Op::Or | Op::Nor => self.gate([(first, true), (second, true)], &mask),
            Op::Implies => self.gate([(first, false), (second, true)], &mask),
            Op::Redor | Op::Redand => {
                let deciding = if op == Op::Redor { self.bits(first) } else { self.bits(first).not() };
                match deciding.is_zero() {
                    true => self.need_all(first),
                    false => self.need_bits(first, Bv::power_of_two(width, deciding.trailing_zeros())),
                }
            }
            Op::Slice(_, low) => self.need_bits(first, mask.resize(width).shl(low)),
            Op::Uext(_) => self.need_bits(first, mask.resize(width)),
            Op::Sext(_) => {
                let sign = Bv::new(width, (mask.significant_bits() > width).into()).shl(width - 1);
                self.need_bits(first, mask.resize(width).or(&sign));
            }
            Op::Concat => {
                self.need_bits(first, mask.lshr(terms.width(second)).resize(width));
                self.need_bits(second, mask.resize(terms.width(second)));
            }
            Op::Sll | Op::Srl => {
                let distance = self.steering(second).distance();
                self.need_bits(first, if op == Op::Sll { mask.lshr(distance) } else { mask.shl(distance) });
            }
            Op::Add | Op::Sub | Op::Mul | Op::Neg | Op::Inc | Op::Dec => {
                let from_below = Bv::ones(mask.significant_bits()).resize(width);
                terms.args(term).iter().for_each(|&arg| self.need_bits(arg, from_below.clone()));
            }
            Op::Eq | Op::Neq => self.equality(first, second),
            _ => terms.args(term).iter().for_each(|&arg| self.need_all(arg)),
        }
    }

    /// A bitwise gate. Each operand comes with the value at which it alone decides a bit of the result.
    fn gate(&mut self, mut operands: [(Term, bool); 2], mask: &Bv) {
        // Where both decide, the one is taken that adds less.
        operands.sort_by_key(|(term, _)| {
            let is_known = self.demands.contains_key(term) || self.system.terms.as_const(*term).is_some();
            (!is_known, self.reads_memory[term.index()])
        });
        let [first, second] = operands.map(|(term, value)| if value { self.bits(term) } else { self.bits(term).not() });
        self.need_bits(operands[0].0, mask.and(&first.or(&second.not())));
        self.need_bits(operands[1].0, mask.and(&first.not()));
    }

    fn equality(&mut self, left: Term, right: Term) {
        let a = self.cursor.value(left, self.frame).clone();
        let b = self.cursor.value(right, self.frame).clone();
        let sort = self.system.terms.sort(left);
        let demand = if a == b { Demand::all(&sort) } else { Demand::difference(&a, &b) };
        if demand == Demand::AllCells && a.array().fill() != b.array().fill() {
            self.found.hidden_fills.insert(sort);
        }
        self.need(left, demand.clone());
        self.need(right, demand);
    }
}
