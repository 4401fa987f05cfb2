//! A query is searched first with its wide products left free, and each sketch that comes of it is examined.
//!
//! A lemma against a sketch serves one way through the control. Where those are very many, the products are seldom what
//! the answer rests on. So a search with exact products takes turns with the sketches, and the winner starts the next query.

use super::{Mcsat, Root};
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

/// How a turn of sketches ends.
enum Sketching {
    Answered(bool),
    OutOfWork,
    /// A sketch was neither refuted nor repaired.
    Stuck,
}

impl Mcsat {
    /// Whether the query whose assumptions are these roots is satisfiable. Starts at level 0.
    pub(super) fn answer(&mut self, terms: &mut Terms, roots: &[Root]) -> Result<bool, Halt> {
        let mut is_stuck = !self.theory.options.sketches_products();
        loop {
            let mut work = if is_stuck { u64::MAX } else { self.exact_work };
            if work > 0 {
                if let Some(answer) = self.search(terms, roots, Products::Exact, &mut work)? {
                    return Ok(answer);
                }
                self.reset(terms)?;
            }
            let turn = self.theory.options.tuning.sketching_work.max(2 * self.exact_work);
            match self.sketch(terms, roots, turn)? {
                Sketching::Answered(answer) => {
                    self.exact_work = 0;
                    return Ok(answer);
                }
                Sketching::OutOfWork => self.exact_work = turn,
                Sketching::Stuck => is_stuck = true,
            }
            self.reset(terms)?;
        }
    }

    /// The work counts from the first lemma, since up to there the products have made no difference.
    fn sketch(&mut self, terms: &mut Terms, roots: &[Root], mut work: u64) -> Result<Sketching, Halt> {
        let mut answer = self.search(terms, roots, Products::Free, &mut { u64::MAX })?;
        while answer == Some(true) {
            let verdict = self.examine(terms, roots, &mut work)?;
            match verdict {
                Verdict::Solved(repairs) => {
                    self.repairs = repairs;
                    break;
                }
                Verdict::Refuted(refutation) => self.learn(terms, &refutation)?,
                Verdict::Unknown => return Ok(Sketching::Stuck),
            }
            answer = self.search(terms, roots, Products::Free, &mut work)?;
        }
        Ok(answer.map_or(Sketching::OutOfWork, Sketching::Answered))
    }

    /// What the assignment that was just found comes to, with the right products. That comes off the `work`.
    fn examine(&mut self, terms: &Terms, assumptions: &[Root], work: &mut u64) -> Result<Verdict, Halt> {
        let Some(phase) = self.model.as_ref().filter(|phase| !phase.free_products.is_empty()) else {
            return Ok(Verdict::Solved(Default::default()));
        };
        let roots: Vec<Term> = self.facts.iter().chain(assumptions).map(|root| root.term).collect();
        let free = |variable| self.value_on_trail(terms, variable);
        let mut sketch = Sketch::new(terms, &self.encoding.definitions, &free);
        for &word in &phase.free_products {
            sketch.set(self.theory.words[word].original, phase.assignment.value(terms, word));
        }
        let options = &self.theory.options;
        let mut rng = fastrand::Rng::with_seed(options.seed ^ self.core.conflicts);
        let most_steps = options.tuning.polynomial_steps;
        let mut examiner =
            Examiner { sketch, roots: &roots, most_steps, rng: &mut rng, interrupt: &self.interrupt, work: 0 };
        let verdict = examiner.verdict()?;
        *work = work.saturating_sub(examiner.work);
        Ok(verdict)
    }

    /// Adds the lemma against a sketch, and offers it for shifting however long it is.
    fn learn(&mut self, terms: &mut Terms, refutation: &Refutation) -> Result<(), Halt> {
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
