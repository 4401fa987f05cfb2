//! The literals of pure atoms, and the atoms that lemmas have brought in.
//!
//! The search must respect a lemma's atoms even where the problem does not read them, or it would meet the same
//! conflict again. So each is watched by the last of its words, whose order is fixed.

use super::escalation::Origin;
use super::words::Words;
use crate::sat::Core;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::rc::Rc;
use wordbmc_bits::Lit;
use wordbmc_terms::{Term, Terms};

/// The operators that a constraint stems from, or the first few of them.
pub(super) type Blame = SmallVec<[Origin; 4]>;

pub(super) struct Watched {
    pub atom: Term,
    pub lit: Lit,
    pub support: Rc<[Term]>,
    pub blame: Blame,
}

#[derive(Default)]
pub(super) struct Atoms {
    lits: FxHashMap<Term, Lit>,
    /// By variable: the atom, for the variables that only lemmas have.
    invented: FxHashMap<usize, Term>,
    watched: FxHashSet<Term>,
    by_last_word: FxHashMap<Term, Vec<Watched>>,
}

impl Atoms {
    /// Offers `lit` as the literal of a pure 1-bit term, and returns the one that it has.
    pub fn register(&mut self, terms: &Terms, term: Term, lit: Lit) -> Lit {
        if let Some(value) = terms.as_const(term) {
            return Lit::TRUE.negate_if(value.is_zero());
        }
        let (atom, positive) = terms.strip_not(term);
        self.lits.entry(atom).or_insert(lit.negate_if(!positive)).negate_if(!positive)
    }

    /// The literal of a pure 1-bit term in a lemma, and whether it was not watched before.
    pub fn watch(
        &mut self,
        terms: &Terms,
        words: &mut Words,
        core: &mut Core,
        term: Term,
        blame: &Blame,
    ) -> (Lit, bool) {
        let (atom, positive) = terms.strip_not(term);
        let support = words.support(terms, atom);
        let Some(&last) = support.last() else { return (Lit::TRUE.negate_if(terms.is_zero(term)), false) };
        let lit = *self.lits.entry(atom).or_insert_with(|| {
            let lit = core.add_variable(false);
            self.invented.insert(lit.var(), atom);
            lit
        });
        let is_new = self.watched.insert(atom);
        if is_new {
            self.by_last_word.entry(last).or_default().push(Watched { atom, lit, support, blame: blame.clone() });
        }
        (lit.negate_if(!positive), is_new)
    }

    pub fn watched_by(&self, word: Term) -> &[Watched] {
        self.by_last_word.get(&word).map_or(&[], Vec::as_slice)
    }

    pub fn has_invented(&self) -> bool {
        !self.invented.is_empty()
    }

    /// The atom of a variable that only lemmas have.
    pub fn invented(&self, lit: Lit) -> Option<Term> {
        self.invented.get(&lit.var()).copied()
    }
}
