//! Gives a signal any value in each frame, in the place of the one that its logic gives it.

use crate::system::System;
use wordbmc_terms::{Op, Term, TermMap};

impl System {
    /// Says why not, if the signal cannot be cut.
    pub fn cut(&mut self, name: &str, mut signal: Term) -> Result<(), String> {
        // Yosys names a wire by a node of its own, which nothing reads.
        while self.terms.op(signal) == Some(Op::Uext(0)) {
            signal = self.terms.args(signal)[0];
        }
        if self.terms.as_const(signal).is_some() {
            return Err(format!("`{name}` is a constant, and its readers cannot be told from those of others"));
        } else if let Some(position) = self.state_of(signal) {
            (self.states[position].init, self.states[position].next) = (None, None);
        } else if !self.terms.is_var(signal) {
            let free = self.add_input(&self.terms.sort(signal), Some(name.into()));
            self.wires.retain(|(known, _)| known != name);
            self.replace_everywhere(signal, free);
        }
        Ok(())
    }

    fn replace_everywhere(&mut self, old: Term, new: Term) {
        let mut images = TermMap::default();
        images.insert(old, new);
        for term in Vec::from_iter(self.terms.since(old.index() + 1)) {
            let operands = self.terms.args(term);
            if let Some(op) = self.terms.op(term).filter(|_| operands.iter().any(|&operand| images.contains(operand))) {
                let operands: Vec<Term> =
                    operands.iter().map(|&operand| *images.get(operand).unwrap_or(&operand)).collect();
                images.insert(term, self.gate(op, &operands));
            }
        }
        let replace = |term: &mut Term| *term = *images.get(*term).unwrap_or(term);
        self.roots_mut().1.into_iter().for_each(replace);
        self.states.iter_mut().filter_map(|state| state.init.as_mut()).for_each(replace);
        self.justice.iter_mut().flat_map(|justice| &mut justice.signals).for_each(replace);
        self.fairness.iter_mut().for_each(replace);
        self.wires.iter_mut().chain(&mut self.ports.outputs).map(|(_, wire)| wire).for_each(replace);
    }
}
