//! Many scripts name each term by an equation with a new constant. Putting the term in the constant's place lets
//! rewriting and hashing see through the name.

use rustc_hash::FxHashMap;
use wordbmc_terms::{Op, Term, Terms};

/// Every term that the solver has been asked about, and what stands for it. So a constant that is not here is unread.
#[derive(Default)]
pub(super) struct Definitions(FxHashMap<Term, Term>);

impl Definitions {
    /// The term without defined constants.
    pub fn resolve(&mut self, terms: &mut Terms, term: Term) -> Term {
        terms.substitute(term, &mut self.0, |_, constant| constant)
    }

    /// Takes a fact that is never popped, and returns the parts of it that are no definitions.
    pub fn absorb(&mut self, terms: &mut Terms, fact: Term) -> Vec<Term> {
        let mut rest = terms.conjuncts(fact);
        rest.retain(|&part| !self.define(terms, part));
        rest.into_iter().map(|part| self.resolve(terms, part)).collect()
    }

    fn define(&mut self, terms: &mut Terms, fact: Term) -> bool {
        let (inner, positive) = terms.strip_not(fact);
        let (a, b, inverted) = match (terms.op(inner), terms.operands(inner)) {
            (Some(Op::Eq), [a, b, _]) if positive => (a, b, false),
            (Some(Op::Xor), [a, b, _]) => (a, b, positive),
            _ => (inner, terms.boolean(positive), false),
        };
        let is_unread = |&(name, _): &(Term, Term)| terms.is_var(name) && !self.0.contains_key(&name);
        let Some((name, value)) = [(b, a), (a, b)].into_iter().find(is_unread) else { return false };
        let value = self.resolve(terms, value);
        let is_circular = self.0.contains_key(&name);
        if !is_circular {
            self.0.insert(name, if inverted { terms.not(value) } else { value });
        }
        !is_circular
    }
}
