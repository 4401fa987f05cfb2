//! Merges gates that have the same truth table over the same few signals, however each is written.
//!
//! Each gate is seen as a function of at most four signals behind it. It takes one walk and no solver, so unlike
//! sweeping it can run on every design.

use super::{SameVariables, Setting, Simplified};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use wordbmc_frontends::System;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Op, Term, TermMap, Terms};

const MAX_LEAVES: usize = 4;
/// The truth table of each leaf itself.
const LEAF_TABLES: [u16; MAX_LEAVES] = [0xaaaa, 0xcccc, 0xf0f0, 0xff00];

type Leaves = SmallVec<[Term; MAX_LEAVES]>;

/// A gate as a function of rising leaves. Bit r of the table is its value where leaf i is bit i of r.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Cut {
    leaves: Leaves,
    table: u16,
}

impl Cut {
    fn leaf(term: Term) -> Cut {
        Cut { leaves: smallvec![term], table: LEAF_TABLES[0] }
    }

    /// Its table over other leaves. One of its own that is not among them counts as 0.
    fn table_over(&self, leaves: &[Term]) -> u16 {
        let column = |leaf| leaves.iter().position(|other| other == leaf).map_or(0, |at| LEAF_TABLES[at]);
        let mut rows: [u16; 16] = std::array::from_fn(|row| if self.table >> row & 1 == 1 { !0 } else { 0 });
        for (at, column) in self.leaves.iter().map(column).enumerate().rev() {
            for row in 0..1 << at {
                rows[row] = (rows[row] & !column) | (rows[row + (1 << at)] & column);
            }
        }
        rows[0]
    }

    fn depends_on(&self, at: usize) -> bool {
        (self.table ^ (self.table >> (1 << at))) & !LEAF_TABLES[at] != 0
    }

    /// The cut of a gate, given those of its operands, unless it has too many leaves.
    fn of_gate(op: Op, operands: &[Cut]) -> Option<Cut> {
        let mut leaves: SmallVec<[Term; 12]> = operands.iter().flat_map(|cut| cut.leaves.iter().copied()).collect();
        leaves.sort_unstable();
        leaves.dedup();
        if leaves.len() > MAX_LEAVES {
            return None;
        }
        let table = |at: usize| operands[at].table_over(&leaves);
        let table = match op {
            Op::Not => !table(0),
            Op::And => table(0) & table(1),
            Op::Or => table(0) | table(1),
            Op::Xor => table(0) ^ table(1),
            _ => (table(0) & table(1)) | (!table(0) & table(2)),
        };
        let full = Cut { leaves: leaves[..].into(), table };
        let leaves: Leaves = (0..leaves.len()).filter(|&at| full.depends_on(at)).map(|at| leaves[at]).collect();
        Some(Cut { table: full.table_over(&leaves), leaves })
    }
}

#[derive(Default)]
struct Merger {
    cuts: FxHashMap<Term, Cut>,
    /// By cut whose first row is 0: the first gate that has it.
    firsts: FxHashMap<Cut, (Term, bool)>,
}

impl Merger {
    /// The oldest term that has this gate's truth table.
    fn representative(&mut self, terms: &mut Terms, gate: Term) -> Term {
        let is_gate = |op: &Op| matches!(op, Op::Not | Op::And | Op::Or | Op::Xor | Op::Ite) && terms.width(gate) == 1;
        let Some(op) = terms.op(gate).filter(is_gate) else { return gate };
        let cut_of = |operand: &Term| self.cuts.get(operand).cloned().unwrap_or_else(|| Cut::leaf(*operand));
        let deep: SmallVec<[Cut; 3]> = terms.args(gate).iter().map(cut_of).collect();
        let shallow = || terms.args(gate).iter().map(|&operand| Cut::leaf(operand)).collect::<SmallVec<[Cut; 3]>>();
        let Some(cut) = Cut::of_gate(op, &deep).or_else(|| Cut::of_gate(op, &shallow())) else { return gate };
        let is_inverted = cut.table & 1 == 1;
        let normal = Cut { leaves: cut.leaves.clone(), table: if is_inverted { !cut.table } else { cut.table } };
        let (first, first_is_inverted) = match cut.leaves[..] {
            [] => (terms.boolean(false), false),
            [leaf] => (leaf, false),
            _ => *self.firsts.entry(normal).or_insert((gate, is_inverted)),
        };
        let equal = terms.signed(first, is_inverted == first_is_inverted);
        self.cuts.entry(equal).or_insert(cut);
        equal
    }
}

/// The two operands of a bit that is an AND, or by De Morgan's law equals one.
fn as_and(terms: &Terms, (term, positive): (Term, bool)) -> Option<[(Term, bool); 2]> {
    let [a, b, _] = terms.as_op(term, if positive { Op::And } else { Op::Or })?;
    Some([a, b].map(|operand| terms.strip_not(operand)).map(|(inner, is_plain)| (inner, is_plain == positive)))
}

/// One operator for three gates that make a multiplexer or an XOR, which is how AIGER has to write those. Unrolling then
/// leaves out the branch that a constant select does not take.
fn as_multiplexer(terms: &mut Terms, gate: Term) -> Option<Term> {
    let is_and = terms.op(gate) == Some(Op::And);
    let sides = as_and(terms, (gate, is_and)).filter(|_| terms.width(gate) == 1)?;
    let [left, right] = sides.map(|(side, positive)| as_and(terms, (side, !positive)));
    let (left, right) = (left?, right?);
    let are_opposite = |&(i, j): &(usize, usize)| left[i].0 == right[j].0 && left[i].1 != right[j].1;
    let (i, j) = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().find(are_opposite)?;
    let branches = if left[i].1 { [left[1 - i], right[1 - j]] } else { [right[1 - j], left[1 - i]] };
    let select = left[i].0;
    let [then, otherwise] = branches.map(|(branch, positive)| terms.signed(branch, positive != is_and));
    let is_xor = branches[0].0 == branches[1].0 && then != otherwise;
    Some(if is_xor { terms.make(Op::Xor, &[select, otherwise]) } else { terms.ite(select, then, otherwise) })
}

pub(super) fn run(given: &System, setting: &Setting) -> Result<Option<Simplified>, Halt> {
    let mut system = given.clone();
    let terms = &mut system.terms;
    let mut merger = Merger::default();
    let mut images = TermMap::<Term>::default();
    let mut merged = 0;
    for term in terms.since(0) {
        setting.budget.spend(20)?;
        let rebuilt = terms.rebuild(term, |operand| images[operand]);
        let whole = as_multiplexer(terms, rebuilt).unwrap_or(rebuilt);
        images.insert(term, merger.representative(terms, whole));
        merged += usize::from(images[term] != rebuilt);
    }
    system.replace_roots(&images);
    let found = format!("{merged} gates equal simpler or older ones");
    Ok((merged > 0).then(|| Simplified { system, way_back: Box::new(SameVariables(Vec::new())), found }))
}

#[cfg(test)]
mod tests {
    use wordbmc_terms::{Bv, Evaluator, Op, Sort, Terms};

    #[test]
    fn three_gates_in_every_spelling_equal_their_multiplexer() {
        let mut recovered = 0;
        for spelling in 0..1 << 11 {
            let choice = |bit: u32| spelling >> bit & 1 == 1;
            let mut terms = Terms::new();
            let inputs @ [a, select, b] = [(); 3].map(|()| terms.fresh(&Sort::Bits(1)));
            let mut gate = |first: u32, operands: [_; 2]| {
                let operands = [0, 1].map(|at| terms.signed(operands[at as usize], choice(first + at)));
                terms.make(if choice(first + 2) { Op::And } else { Op::Or }, &operands)
            };
            let left = gate(0, [select, a]);
            let right = gate(3, [select, if choice(9) { a } else { b }]);
            let whole = gate(6, if choice(10) { [left, right] } else { [right, left] });
            let Some(multiplexer) = super::as_multiplexer(&mut terms, whole) else { continue };
            recovered += 1;
            for row in 0..8 {
                let mut values = Evaluator::default();
                inputs.iter().zip(0..).for_each(|(&input, at)| values.set(input, Bv::new(1, row >> at & 1).into()));
                let mut value = |term| values.value(&terms, term, |_| unreachable!()).is_true();
                assert_eq!(value(whole), value(multiplexer), "spelling {spelling}, row {row}");
            }
        }
        // An eighth of the spellings choose by `select`. In 64 more, `a` does the choosing.
        assert_eq!(recovered, 256 + 64);
    }
}
