//! Refuses a design in which a value with no sure meaning can reach a statement or an output.
//!
//! Many never do: the old value of a scratch variable, or a counter that several blocks share.

use super::draft::Leaf;
use super::fault::Outcome;
use super::lowering::Lowering;
use super::tree::Direction;
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_terms::{Op, Sort, Term};

impl Lowering<'_> {
    pub fn refuse_doubts(&mut self) -> Outcome<()> {
        let seen = [self.formal_terms(|_| true), self.outputs()].concat();
        let roots = self.roots_in_any_frame(seen);
        let mut doubts = self.draft.cone(roots.iter().copied());
        doubts.retain(|&term| matches!(self.draft.leaf(term), Some(Leaf::Doubt(..))));
        if !self.can_matter(&doubts, &roots)? {
            return Ok(());
        }
        while doubts.len() > 1 {
            let later = doubts.split_off(doubts.len() / 2);
            if !self.can_matter(&doubts, &roots)? {
                doubts = later;
            }
        }
        let Some(Leaf::Doubt(at, cause)) = self.draft.leaf(doubts[0]) else { unreachable!("it is a doubt") };
        self.refuse(*at, cause)
    }

    /// Those of the top module, once they are linked.
    pub fn outputs(&self) -> Vec<Term> {
        let outputs = self.tree.ports.iter().filter(|(_, direction)| *direction != Direction::In);
        let outputs: FxHashSet<_> = outputs.map(|&(variable, _)| variable).collect();
        self.signals.iter().filter(|signal| outputs.contains(&signal.variable)).map(|signal| signal.term).collect()
    }

    /// Linked terms, with the next values of all registers that they depend on.
    pub fn roots_in_any_frame(&self, mut roots: Vec<Term>) -> Vec<Term> {
        let mut is_reached = vec![false; self.draft.terms.len()];
        let mut todo = roots.clone();
        while let Some(term) = todo.pop() {
            if !std::mem::replace(&mut is_reached[term.index()], true) {
                let values = self.draft.register(term).into_iter().flat_map(|register| [register.init, register.next]);
                roots.extend(values.clone().flatten());
                todo.extend(values.flatten().chain(self.draft.terms.args(term).iter().copied()));
            }
        }
        roots
    }

    /// Whether other values of some leaves can change one of the roots.
    pub fn can_matter(&mut self, leaves: &[Term], roots: &[Term]) -> Outcome<bool> {
        let images = leaves.iter().map(|&leaf| (leaf, self.draft.another(leaf))).collect();
        Ok(!leaves.is_empty() && self.can_differ(roots, images)?)
    }

    pub fn can_differ(&mut self, roots: &[Term], mut images: FxHashMap<Term, Term>) -> Outcome<bool> {
        let differs = self.differs(roots, &mut images);
        self.circuit.can_be_true(&self.draft, differs)
    }

    /// Whether one of the roots is changed by the images.
    pub fn differs(&mut self, roots: &[Term], images: &mut FxHashMap<Term, Term>) -> Term {
        let mut differences = Vec::new();
        for &root in roots {
            let mut pair = [root, self.draft.replace(root, images)];
            if let Sort::Array(address_width, _) = self.draft.terms.sort(root) {
                let address = self.draft.unknown(address_width);
                pair = pair.map(|memory| self.draft.op(Op::Read, &[memory, address]));
            }
            differences.push(self.draft.op(Op::Neq, &pair));
        }
        self.draft.any(differences)
    }
}
