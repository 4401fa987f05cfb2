//! A fresh start, once most operators are escalated at a stroke.
//!
//! Circuits that come later than their readers are tied to those by clauses, so no constant is folded through them, and
//! the search decides their variables before those near the goal. That can cost ten times what encoding them anew does.

use super::Mcsat;
use super::encoding::Encoding;
use crate::sat::Core;

impl Mcsat {
    /// Forgets every clause. The facts are taken in again at the next reset.
    pub(super) fn renew(&mut self) {
        let encoding = Encoding::new(self.encoding.escalation.clone(), &self.interrupt);
        let definitions = std::mem::replace(&mut self.encoding, encoding).definitions;
        self.encoding.definitions = definitions;
        self.theory.renew(self.encoding.escalation.narrow, &self.reads);
        self.earlier_effort += self.core.effort();
        self.earlier_conflicts += self.core.conflicts;
        self.core = Core::new(&self.theory.options.tuning);
        self.product_lemmas.clear();
        self.model = None;
        self.waiting.extend(self.facts.drain(..).rev().map(|fact| fact.term));
    }
}
