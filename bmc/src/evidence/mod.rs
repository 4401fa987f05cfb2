//! What stands behind a proof, as data: it can be shared between strategies, and joined into a certificate.

mod certificate;
mod history;
mod lemmas;

pub use certificate::Certificate;
pub(crate) use history::Induction;
pub(crate) use lemmas::{Lemmas, Part};

use crate::design::Design;
use crate::invariant::Invariant;
use wordbmc_bits::ic3::Lemma;
use wordbmc_terms::Terms;

pub(crate) const LIVENESS_HAS_NO_CERTIFICATE: &str = "a proof of liveness has no certificate";

/// It is kept in the form in which it was found, since most runs never ask for an invariant of the model.
pub(crate) enum Evidence {
    /// An inductive invariant of a design.
    Invariant(Design, Box<Invariant>),
    Induction(Induction),
    /// An inductive invariant of the model.
    OfModel(Box<Invariant>),
    /// Why there is none.
    Lacking(&'static str),
}

impl Evidence {
    /// Invariants of the model, or why there are none. They are inductive together with those of earlier proofs.
    pub fn invariants(&self) -> Result<Vec<Invariant>, String> {
        match self {
            Evidence::Invariant(design, invariant) => Ok(vec![design.lift_invariant(Invariant::clone(invariant))?]),
            Evidence::Induction(proof) => {
                let mut invariants = vec![proof.design.lift_invariant(history::invariant(proof)?)?];
                for evidence in proof.assumed.iter().filter_map(|lemmas| lemmas.evidence.as_ref()) {
                    invariants.extend(evidence.invariants()?);
                }
                Ok(invariants)
            }
            Evidence::OfModel(invariant) => Ok(vec![Invariant::clone(invariant)]),
            Evidence::Lacking(cause) => Err(cause.to_string()),
        }
    }
}

/// The invariant that has one clause for each of IC3's lemmas, whose terms are in this store.
pub(crate) fn clauses(store: &Terms, lemmas: &[Lemma]) -> Invariant {
    let mut invariant = Invariant::default();
    for lemma in lemmas {
        let mut literals = Vec::new();
        for &(term, value) in &lemma.cube {
            let bit = invariant.quote(store, term);
            literals.push(invariant.terms.signed(bit, !value));
        }
        let clause = invariant.terms.any(literals);
        invariant.parts.push(clause);
    }
    invariant
}
