//! Solves equations for a word and substitutes. Rewriting then cancels sums, merges equal products and folds constants.

use crate::assignment::MAX_ATOM_SIZE;
use crate::explain::solve;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use wordbmc_terms::{Bv, Linear, Op, Term, Terms};

/// A constraint, and the set of positions of the given ones that it follows from.
pub(super) type Derived = (Term, u128);

#[derive(Default)]
pub(super) struct Elimination {
    pub rest: Vec<Derived>,
    /// Each word that is gone, and what it equals. That may read words that went later.
    pub solutions: Vec<(Term, Term)>,
    /// The nodes visited.
    pub steps: u64,
}

impl Elimination {
    pub fn of(terms: &mut Terms, constraints: &[Term]) -> Elimination {
        let rest = constraints.iter().enumerate().map(|(position, &term)| (term, 1 << position)).collect();
        let mut elimination = Elimination { rest, ..Elimination::default() };
        for (word, value, origins) in fixed_words(terms, &elimination.rest) {
            let constant = terms.word(value);
            elimination.replace(terms, word, constant, origins);
        }
        while elimination.contradiction(terms).is_none() {
            let solvable = |&(term, origins): &Derived| Some((solution(terms, term)?, origins));
            let Some(((word, image), origins)) = elimination.rest.iter().find_map(solvable) else { break };
            elimination.replace(terms, word, image, origins);
        }
        elimination
    }

    pub fn contradiction(&self, terms: &Terms) -> Option<u128> {
        self.rest.iter().find(|&&(term, _)| terms.is_zero(term)).map(|&(_, origins)| origins)
    }

    /// A constraint that grows too large is dropped.
    fn replace(&mut self, terms: &mut Terms, word: Term, image: Term, because: u128) {
        self.solutions.push((word, image));
        let mut done = FxHashMap::from_iter([(word, image)]);
        for (term, origins) in std::mem::take(&mut self.rest) {
            self.steps += 1;
            if !terms.mentions(term, word) {
                self.rest.push((term, origins));
                continue;
            }
            self.steps += 2 * u64::from(terms.size(term));
            let replaced = terms.substitute(term, &mut done, |_, other| other);
            if terms.size(replaced) <= MAX_ATOM_SIZE && !terms.is_ones(replaced) {
                self.rest.extend(terms.conjuncts(replaced).into_iter().map(|part| (part, origins | because)));
            }
        }
    }
}

/// The words of which every bit is given, with their values.
fn fixed_words(terms: &Terms, constraints: &[Derived]) -> Vec<(Term, Bv, u128)> {
    let mut given = BTreeMap::<Term, (BTreeMap<u32, bool>, u128)>::new();
    for &(term, origins) in constraints {
        let (atom, value) = terms.strip_not(term);
        let (word, bit, _) = terms.as_slice(atom);
        if terms.is_var(word) {
            let (bits, because) = given.entry(word).or_default();
            bits.insert(bit, value);
            *because |= origins;
        }
    }
    given.retain(|&word, (bits, _)| bits.len() as u32 == terms.width(word));
    given.into_iter().map(|(word, (bits, because))| (word, Bv::from_bits(bits.into_values()), because)).collect()
}

/// The newest word that an equation has with the coefficient 1 or -1. Any other has a huge inverse.
fn solution(terms: &mut Terms, equation: Term) -> Option<(Term, Term)> {
    let [a, b, _] = terms.as_op(equation, Op::Eq)?;
    let difference = Linear::of(terms, a).minus(&Linear::of(terms, b));
    let units = difference.monomials().iter().rev().filter(|(_, factor)| factor.is_one() || factor.is_ones());
    let words: Vec<Term> = units.map(|&(word, _)| word).filter(|&word| terms.is_var(word)).collect();
    words.into_iter().find_map(|word| Some((word, solve(terms, equation, word)?)))
}
