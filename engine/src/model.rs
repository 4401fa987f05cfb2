//! The values of terms after a satisfiable query.

use crate::arrays::{Arrays, Values, assemble};
use crate::backend::Backend;
use wordbmc_terms::{Evaluator, Term, Terms, Value};

/// The values worked out so far.
#[derive(Default)]
pub(crate) struct Known {
    terms: Evaluator,
    /// For the indices and results of reads, which hold no array and are needed in the middle of an evaluation.
    cells: Evaluator,
}

impl Known {
    pub fn new(definitions: &[(Term, Term)]) -> Known {
        let mut known = Known::default();
        for &(variable, value) in definitions {
            known.terms.define(variable, value);
            known.cells.define(variable, value);
        }
        known
    }
}

pub(crate) struct Model<'a> {
    pub backend: &'a mut dyn Backend,
    pub known: &'a mut Known,
}

impl Values for Model<'_> {
    fn value(&mut self, terms: &Terms, arrays: &Arrays, term: Term) -> Value {
        let Known { terms: all, cells } = self.known;
        all.value(terms, term, |variable| free_value(terms, arrays, self.backend, cells, variable)).clone()
    }
}

/// Recurses once for each level of nested arrays.
fn free_value(terms: &Terms, arrays: &Arrays, backend: &mut dyn Backend, cells: &mut Evaluator, var: Term) -> Value {
    if !terms.is_array(var) {
        return backend.value(terms, var).into();
    }
    let read = |(index, result): (Option<Term>, Term)| {
        let index = index.map(|index| cells.value(terms, index, |v| backend.value(terms, v).into()).bits().clone());
        (index, free_value(terms, arrays, backend, cells, result))
    };
    assemble(terms, var, arrays.cells_of(var).map(read).collect())
}
