//! What IC3 has learnt about the registers, for the strategies that unroll.

use super::Evidence;
use crate::design::Design;
use crate::invariant::Invariant;
use rustc_hash::FxHashMap;
use wordbmc_terms::Term;

/// A lemma, and the last frame in which it holds unless it holds in all.
pub(crate) type Part = (Term, Option<usize>);

pub(crate) struct Lemmas {
    /// They speak of this design's variables.
    pub base: Design,
    pub invariant: Invariant,
    /// By part: the last frame in which it holds. Those that have none, or come after these, hold in all.
    pub last_frames: Vec<Option<usize>>,
    /// Why those hold, if there are any and a certificate is wanted.
    pub evidence: Option<Evidence>,
}

impl Lemmas {
    /// Those that can be said of a design, and the design's variable for each of the invariant's.
    pub fn about(&self, design: &Design) -> (Vec<Part>, FxHashMap<Term, Term>) {
        let in_design = design.variables_from(&self.base);
        let names = self.invariant.names().filter_map(|(own, name)| Some((own, *in_design.get(&name)?)));
        let variables: FxHashMap<Term, Term> = names.collect();
        let can_be_said =
            |part: &Term| self.invariant.terms.variables_of(*part).iter().all(|v| variables.contains_key(v));
        let last_frames = self.last_frames.iter().copied().chain(std::iter::repeat(None));
        let parts = self.invariant.parts.iter().copied().zip(last_frames).filter(|(part, _)| can_be_said(part));
        (parts.collect(), variables)
    }
}
