//! A query is searched first with its wide products left free, and each sketch that comes of it is examined. Only if one
//! is neither refuted nor repaired is the query searched again with exact products.

use super::Mcsat;
use crate::products::{Examiner, Refutation, Sketch, Verdict};
use crate::sat::Premises;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Term, Terms};

/// How the search takes wide products.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Products {
    Free,
    Exact,
}

impl Mcsat {
    /// What the assignment that was just found comes to, with the right products.
    pub(super) fn examine(&mut self, terms: &Terms, assumptions: &[Term]) -> Result<Verdict, Halt> {
        let Some(phase) = self.model.as_ref().filter(|phase| !phase.free_products.is_empty()) else {
            return Ok(Verdict::Solved(Default::default()));
        };
        let roots: Vec<Term> = self.facts.iter().map(|fact| fact.term).chain(assumptions.iter().copied()).collect();
        let free = |variable| self.value_on_trail(terms, variable);
        let mut sketch = Sketch::new(terms, &self.encoding.definitions, &free);
        for &word in &phase.free_products {
            sketch.set(self.theory.words[word].original, phase.assignment.value(terms, word));
        }
        let options = &self.theory.options;
        let mut rng = fastrand::Rng::with_seed(options.seed ^ self.core.conflicts);
        let most_steps = options.tuning.polynomial_steps;
        Examiner { sketch, roots: &roots, most_steps, rng: &mut rng, interrupt: &self.interrupt }.verdict()
    }

    /// Adds the lemma against a sketch, and offers it for shifting however long it is.
    pub(super) fn learn(&mut self, terms: &mut Terms, refutation: &Refutation) -> Result<(), Halt> {
        self.reset(terms)?;
        let clashing = refutation.clashing(terms);
        let mut premises = Premises::NONE;
        let mut equations = Vec::new();
        for variable in refutation.defined() {
            let (value, behind) = self.encoding.definitions[variable];
            premises = premises.join(behind);
            equations.extend(self.theory.options.self_check.then(|| terms.eq(*variable, value)));
        }
        if self.theory.options.self_check {
            super::audit::valid(terms, &[&clashing[..], &equations].concat(), &[], &self.interrupt)?;
        }
        let mut edges = Vec::new();
        let mut lits = Vec::new();
        for term in clashing {
            let (edge, lit) = self.encoding.literal(terms, &mut self.core, term)?;
            edges.push(!edge);
            lits.push(!lit);
        }
        self.core.add(&lits, premises, false);
        self.reuse.iter_mut().for_each(|reuse| reuse.keep(&lits, premises));
        self.product_lemmas.push(edges);
        self.theory.stats.arithmetic_explanations += 1;
        Ok(())
    }
}
