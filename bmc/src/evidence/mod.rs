//! What stands behind a proof, as data: it can be shared between strategies, and joined into a certificate.

mod certificate;
mod history;
mod lemmas;

pub use certificate::Certificate;
pub(crate) use lemmas::{Lemmas, Part};

use crate::design::Design;
use crate::invariant::Invariant;
use crate::options::{Options, Question};
use std::sync::Arc;
use wordbmc_bits::ic3::Lemma;

pub(crate) const LIVENESS_HAS_NO_CERTIFICATE: &str = "a proof of liveness has no certificate";

/// Why no proof under these options can have a certificate.
pub(crate) fn obstacle_to_certificates(options: &Options) -> Option<&'static str> {
    match options.question {
        Question::Liveness => Some(LIVENESS_HAS_NO_CERTIFICATE),
        _ => (options.first_frame > 0).then_some("a certificate would have to speak of the frames that were left out"),
    }
}

/// It is kept in the form in which it was found, since most runs never ask for an invariant of the model.
pub(crate) enum Evidence {
    /// An inductive invariant of a design.
    Invariant(Design, Box<Invariant>),
    /// These properties of a design follow from holding in `depth` frames, with the invariants among some lemmas.
    Induction { design: Design, properties: Vec<usize>, depth: usize, assumed: Vec<Arc<Lemmas>> },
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
            Evidence::Induction { design, properties, depth, assumed } => {
                let own = history::invariant(design, properties, *depth, assumed);
                let mut invariants = vec![design.lift_invariant(own)?];
                for evidence in assumed.iter().filter_map(|lemmas| lemmas.evidence.as_ref()) {
                    invariants.extend(evidence.invariants()?);
                }
                Ok(invariants)
            }
            Evidence::OfModel(invariant) => Ok(vec![Invariant::clone(invariant)]),
            Evidence::Lacking(cause) => Err(cause.to_string()),
        }
    }
}

/// The invariant that has one clause for each of IC3's lemmas about a design.
pub(crate) fn clauses(design: &Design, lemmas: &[Lemma]) -> Invariant {
    let mut invariant = Invariant::default();
    for lemma in lemmas {
        let mut literals = Vec::new();
        for &((word, bit), value) in &lemma.cube {
            let word = invariant.quote(&design.system.terms, word);
            let bit = invariant.terms.slice(word, bit, bit);
            literals.push(invariant.terms.signed(bit, !value));
        }
        let clause = invariant.terms.any(literals);
        invariant.parts.push(clause);
    }
    invariant
}
