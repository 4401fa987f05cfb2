//! A frame as a step of a global clock: each clock of the design is a signal like any other, whose edges are found.

use super::clocks::Trigger;
use super::draft::Draft;
use super::fault::Outcome;
use super::link::Linker;
use super::lowering::Lowering;
use rustc_hash::FxHashMap;
use wordbmc_terms::{Op, Term};

impl Lowering<'_> {
    pub fn define_edges(&mut self) -> Outcome<()> {
        let triggers = std::mem::take(&mut self.circuit.clocks.triggers);
        // No tick is defined yet, so these are linked only as far as the ticks that they depend on.
        let mut linker = Linker::default();
        let mut levels = Vec::new();
        for (trigger, _) in &triggers {
            levels.push(self.link_with(&mut linker, trigger.level)?);
        }
        let mut opened = FxHashMap::default();
        for ((Trigger { gate, at, .. }, tick), level) in triggers.into_iter().zip(levels) {
            let level = *opened.entry(level).or_insert_with(|| without_closed_latches(&mut self.draft, level));
            let clocks = &mut self.circuit.clocks;
            let parts = [clocks.has_risen(&mut self.draft, level, false), clocks.delayed(&mut self.draft, gate)];
            let happens = self.draft.all(parts);
            self.draft.define(tick, happens);
            self.circuit.step(&self.draft, at)?;
        }
        Ok(())
    }
}

/// In `clk & enable`, the latch of a clock gate is closed whenever it counts. So its input, which may well come from a
/// register on the gated clock, closes no loop.
fn without_closed_latches(draft: &mut Draft, level: Term) -> Term {
    let (inner, is_positive) = draft.terms.strip_not(level);
    let Some(op @ (Op::And | Op::Or)) = draft.terms.op(inner) else { return level };
    let [mut a, mut b, _] = draft.terms.operands(inner);
    b = where_it_counts(draft, b, a, op);
    a = where_it_counts(draft, a, b, op);
    let gate = draft.op(op, &[a, b]);
    if is_positive { gate } else { draft.not(gate) }
}

/// An operand of a gate, given that the other one lets it through.
fn where_it_counts(draft: &mut Draft, operand: Term, other: Term, gate: Op) -> Term {
    let (signal, is_positive) = draft.terms.strip_not(other);
    let value = draft.bit((gate == Op::And) == is_positive);
    draft.replace(operand, &mut FxHashMap::from_iter([(signal, value)]))
}
