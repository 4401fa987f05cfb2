//! Adds logic that watches a system. Like the rest of a model it is not rewritten.

use crate::system::System;
use wordbmc_terms::{Op, Sort, Term};

impl System {
    /// An operator on operands that are known to suit it.
    pub fn gate(&mut self, op: Op, operands: &[Term]) -> Term {
        self.terms.verbatim(op, operands).expect("the operands suit the operator")
    }

    /// `a` and not `b`.
    pub fn unless(&mut self, a: Term, b: Term) -> Term {
        let not_b = self.gate(Op::Not, &[b]);
        self.gate(Op::And, &[a, not_b])
    }

    pub fn all(&mut self, bits: impl IntoIterator<Item = Term>) -> Term {
        let one = self.terms.boolean(true);
        bits.into_iter().fold(one, |so_far, bit| self.gate(Op::And, &[so_far, bit]))
    }

    pub fn any(&mut self, bits: impl IntoIterator<Item = Term>) -> Term {
        let zero = self.terms.boolean(false);
        bits.into_iter().fold(zero, |so_far, bit| self.gate(Op::Or, &[so_far, bit]))
    }

    /// A register that starts from 0, and has no next value yet.
    pub fn add_register(&mut self, width: u32) -> Term {
        let zero = self.terms.number(width, 0);
        let register = self.add_state(&Sort::Bits(width), None);
        self.states.last_mut().expect("it has just been added").init = Some(zero);
        register
    }

    pub fn set_next(&mut self, state: Term, next: Term) {
        let position = self.state_of(state).expect("it is a state");
        self.states[position].next = Some(next);
    }

    /// Two bits: whether a signal was 1 in an earlier frame, and whether it has been up to this one.
    pub fn remember(&mut self, signal: Term) -> (Term, Term) {
        let before = self.add_register(1);
        let so_far = self.gate(Op::Or, &[before, signal]);
        self.set_next(before, so_far);
        (before, so_far)
    }
}
