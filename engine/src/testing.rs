//! What the unit tests share: terms from text, and every assignment to a few small words.

use crate::assignment::Assignment;
use wordbmc_terms::{Bv, Term, Terms};

pub(crate) use wordbmc_terms::testing::Reader;

/// Every assignment to these words.
pub(crate) fn assignments(terms: &Terms, words: &[Term]) -> Vec<Assignment> {
    let assignment = |mut bits: u64| {
        let mut assignment = Assignment::default();
        for &word in words {
            assignment.set(word, Bv::new(terms.width(word), bits));
            bits >>= terms.width(word);
        }
        assignment
    };
    (0..1 << words.iter().map(|&word| terms.width(word)).sum::<u32>()).map(assignment).collect()
}
