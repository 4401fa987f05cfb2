//! The narrow system as a view of one bit of each wide word.

use super::Shrinker;
use crate::invariant::Invariant;
use crate::passes::views::{Relay, View};
use wordbmc_terms::{Op, Term, Terms};

pub(super) struct OneBit<'a> {
    pub shrinker: &'a Shrinker,
    pub relays: &'a [Relay],
    pub terms: &'a Terms,
    /// A word that is too short for it shows its highest.
    pub bit: usize,
}

impl View for OneBit<'_> {
    fn copied(&self) -> Vec<Term> {
        self.relays.iter().map(|&(register, _)| register).collect()
    }

    fn image(&self, lifted: &mut Invariant, variable: Term, index: Option<Term>) -> Option<Term> {
        let Some(&wide) = self.shrinker.originals.get(&variable) else {
            return Some(lifted.quote(self.terms, variable));
        };
        let whole = lifted.quote(self.terms, wide);
        let terms = &mut lifted.terms;
        let word = if terms.is_array(whole) { terms.make(Op::Read, &[whole, index?]) } else { whole };
        let bits = self.shrinker.code(wide)?.watching(self.bit)?;
        let bits: Vec<Term> = bits.into_iter().map(|bit| terms.slice(word, bit, bit)).collect();
        bits.into_iter().reduce(|low, high| terms.concat(high, low))
    }
}
