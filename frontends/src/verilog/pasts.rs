//! Gives a value one past, under however many names it is sampled.
//!
//! Otherwise an assumption about `$past` of a port would say nothing of `$past` of its net in the first frame, and
//! induction would not know the two to be equal.

use super::clocks::Sample;
use super::fault::Outcome;
use super::link::Linker;
use super::lowering::Lowering;
use rustc_hash::FxHashMap;
use wordbmc_terms::Term;

impl Lowering<'_> {
    /// This comes before the ticks are defined, and before anything else is linked.
    pub fn merge_pasts(&mut self) -> Outcome<()> {
        let samples = std::mem::take(&mut self.circuit.clocks.samples);
        if samples.len() < 2 {
            return Ok(());
        }
        let mut linker = Linker::with(self.first_of_like_ticks()?);
        let (mut by_key, mut by_result) = (FxHashMap::default(), FxHashMap::default());
        for Sample { key, register, result } in samples {
            let linked = key.map(|term| self.link_with(&mut linker, *by_result.get(&term).unwrap_or(&term)));
            let linked = linked.into_iter().collect::<Outcome<Vec<Term>>>()?;
            let first = *by_key.entry((linked, self.draft.register_mut(register).init)).or_insert(register);
            by_result.insert(result, first);
            if first != register {
                self.draft.define(register, first);
            }
        }
        Ok(())
    }

    /// For each tick, the first that has the same event.
    fn first_of_like_ticks(&mut self) -> Outcome<Vec<(Term, Term)>> {
        let mut linker = Linker::default();
        let (mut firsts, mut images) = (FxHashMap::default(), Vec::new());
        for (trigger, tick) in self.circuit.clocks.triggers.clone() {
            let event = [self.link_with(&mut linker, trigger.level)?, self.link_with(&mut linker, trigger.gate)?];
            images.push((tick, *firsts.entry(event).or_insert(tick)));
        }
        Ok(images)
    }
}
