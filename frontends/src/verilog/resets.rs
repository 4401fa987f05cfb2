//! Asynchronous resets. One that is active in a frame has come after the last edge, so it shows in that same frame.
//!
//! The block also runs at the moment at which the reset comes. Its statements then see the registers not yet reset.

use super::change::Change;
use super::clocks::Trigger;
use super::draft::Draft;
use super::fault::Outcome;
use super::formal::Formal;
use super::link::Linker;
use super::lowering::Lowering;
use super::processes::Changes;
use super::tree::At;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use wordbmc_terms::{Sort, Term};

pub struct Reset {
    level: Term,
    /// A placeholder that is 1 in the model, and 0 at the moment at which the reset comes.
    has_acted: Term,
    /// What it writes, and when, as far as that is not constant.
    loaded: Vec<Term>,
    runs: Vec<Run>,
    at: At,
}

/// A statement as the reset runs it.
struct Run {
    formal: usize,
    has_come: Term,
    is_enabled: Term,
    holds: Term,
}

impl Lowering<'_> {
    /// The block's statements are about to be added, from the position `first_formal` on.
    pub fn add_resets(
        &mut self,
        triggers: &[Trigger],
        changes: &Changes,
        formals: &[Formal],
        first_formal: usize,
        at: At,
    ) {
        let mut resets = Changes::new();
        for trigger in triggers {
            let mut images = as_active(&mut self.draft, trigger.level);
            let mut when_active = |draft: &mut Draft, term| draft.replace(term, &mut images);
            let has_risen = self.circuit.clocks.has_risen(&mut self.draft, trigger.level, true);
            let has_come = self.draft.and(has_risen, trigger.gate);
            let (has_acted, one) = (self.draft.placeholder(&Sort::Bits(1)), self.draft.bit(true));
            self.draft.define(has_acted, one);
            let mut reset = Reset { level: trigger.level, has_acted, loaded: Vec::new(), runs: Vec::new(), at };
            for (&variable, change) in changes.iter().filter(|(variable, _)| !self.tree[**variable].is_local()) {
                let change = change.map(&mut self.draft, &mut when_active);
                let loaded: Vec<Term> = change.terms().filter(|&term| !self.draft.is_constant(term)).collect();
                // Constants stay for as long as the only reset does. Its level then does as well as its edge.
                let is_by_level = loaded.is_empty() && triggers.len() == 1 && self.draft.is_ones(trigger.gate);
                let acts = self.draft.and(has_acted, if is_by_level { trigger.level } else { has_come });
                let change = change.only_if(&mut self.draft, acts);
                resets.entry(variable).or_default().extend(&mut self.draft, &change);
                reset.loaded.extend(loaded);
            }
            for (formal, statement) in
                (first_formal..).zip(formals).filter(|(_, statement)| statement.concurrent.is_none())
            {
                let [is_enabled, holds] =
                    [statement.is_enabled, statement.holds].map(|term| when_active(&mut self.draft, term));
                if !self.draft.is_zero(is_enabled) {
                    reset.runs.push(Run { formal, has_come, is_enabled, holds });
                }
            }
            self.resets.push(reset);
        }
        for (variable, change) in resets.into_iter().filter(|(_, change)| !Change::is_empty(change)) {
            self.writes[variable.0].asynchronous.push((at, change));
        }
    }

    /// Adds to the linked statements what they see when a reset comes.
    pub fn link_resets(&mut self) -> Outcome<()> {
        let mut by_level: BTreeMap<Term, Vec<Reset>> = BTreeMap::new();
        for reset in std::mem::take(&mut self.resets) {
            by_level.entry(self.link(reset.level)?).or_default().push(reset);
        }
        let zero = self.draft.bit(false);
        for resets in by_level.into_values() {
            let mut before = Linker::with(resets.iter().map(|reset| (reset.has_acted, zero)));
            for reset in resets {
                for &term in &reset.loaded {
                    if self.link_with(&mut before, term)? != self.link(term)? {
                        return self.refuse(
                            reset.at,
                            "what this block writes in its reset depends on a register that is reset too",
                        );
                    }
                }
                reset.runs.iter().try_for_each(|run| self.link_run(run, &mut before))?;
            }
        }
        Ok(())
    }

    fn link_run(&mut self, run: &Run, before: &mut Linker) -> Outcome<()> {
        let [is_enabled, holds] = [self.link_with(before, run.is_enabled)?, self.link_with(before, run.holds)?];
        let sees_the_same = [is_enabled, holds] == [self.link(run.is_enabled)?, self.link(run.holds)?];
        let tick = self.link(self.formals[run.formal].tick.expect("its block has a clock"))?;
        if !(sees_the_same && self.draft.is_ones(tick)) {
            let has_come = self.link(run.has_come)?;
            let is_enabled = self.draft.and(has_come, is_enabled);
            self.formals[run.formal].add_run(&mut self.draft, is_enabled, holds);
        }
        Ok(())
    }
}

fn as_active(draft: &mut Draft, level: Term) -> FxHashMap<Term, Term> {
    let (signal, is_active_high) = draft.terms.strip_not(level);
    FxHashMap::from_iter([(signal, draft.bit(is_active_high))])
}
