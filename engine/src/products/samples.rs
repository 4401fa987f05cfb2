//! Values to try a claim on. Random words show most faults, and words of long runs those of a rare carry.

use fastrand::Rng;
use wordbmc_terms::{Bv, Evaluator, Term, Terms};

/// Of each so many samples, the first is random throughout.
const PERIOD: usize = 2;
const MAX_RUNS: usize = 4;

/// Variables that were not drawn are 0.
pub(super) struct Sample(Evaluator);

impl Sample {
    pub fn draw(store: &Terms, variables: &[Term], number: usize, rng: &mut Rng) -> Sample {
        let mut values = Evaluator::default();
        for &variable in variables {
            let width = store.width(variable);
            let is_random = number.is_multiple_of(PERIOD) || rng.u8(..4) == 0;
            values.set(variable, if is_random { Bv::random(width, rng) } else { runs(width, rng) }.into());
        }
        Sample(values)
    }

    pub fn value(&mut self, store: &Terms, term: Term) -> Bv {
        self.0.value(store, term, |variable| Bv::zero(store.width(variable)).into()).bits().clone()
    }
}

/// A word of a few runs of like bits.
fn runs(width: u32, rng: &mut Rng) -> Bv {
    let start = if rng.bool() { Bv::ones(width) } else { Bv::zero(width) };
    (0..rng.usize(..MAX_RUNS)).fold(start, |word, _| word.xor(&Bv::ones(width).lshr(rng.u32(..width))))
}
