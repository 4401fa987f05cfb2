//! What each explainer's grammar makes of a constraint. Worked out once for each atom.

use super::normalise::{LinearAtom, linear_atom};
use super::slicing::{Equations, equations};
use super::substitute::solve;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use wordbmc_terms::{Term, Terms};

/// An atom, seen as a statement about one of its words.
pub(crate) struct Form {
    /// The atom holds exactly when the word equals this.
    pub solution: Option<Term>,
    /// The atom in the grammar of §3.
    pub equations: Option<Equations>,
    /// The atom in the grammar of §4.
    pub linear: Option<LinearAtom>,
}

/// An atom or a negated atom that must hold.
#[derive(Clone)]
pub(crate) struct Constraint {
    pub term: Term,
    pub positive: bool,
    pub form: Rc<Form>,
}

impl Constraint {
    /// The term that the constraint makes its word equal to.
    pub fn definition(&self) -> Option<Term> {
        self.form.solution.filter(|_| self.positive)
    }

    /// The constraint's equations between slices, and whether all hold or one fails.
    pub fn sliced(&self) -> Option<(&Equations, bool)> {
        self.form.equations.as_ref().map(|equations| (equations, equations.hold == self.positive))
    }
}

#[derive(Default)]
pub(crate) struct Forms(FxHashMap<(Term, Term), Rc<Form>>);

impl Forms {
    pub fn constraint(&mut self, terms: &mut Terms, term: Term, word: Term) -> Constraint {
        let (atom, positive) = terms.strip_not(term);
        let form = self.0.entry((atom, word)).or_insert_with(|| {
            let solution = solve(terms, atom, word);
            let equations = equations(terms, atom, word);
            Rc::new(Form { solution, equations, linear: linear_atom(terms, atom, word) })
        });
        Constraint { term, positive, form: form.clone() }
    }
}
