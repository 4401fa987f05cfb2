//! When the bounded check starts again in a new solver, with another unrolling or a simpler design.
//!
//! What was shown of the earlier frames is kept, and later frames cost far more than those, so little is lost. The
//! choices rest on counters and not on time, so that a run repeats.

use crate::design::Design;
use crate::options::Options;
use crate::passes::Stage;
use crate::strategies::Context;
use crate::strategies::unrolling::{Paths, Style};
use wordbmc_engine::Stats;
use wordbmc_runtime::Halt;

const MAX_SWEEPS: u32 = 3;
/// What a variable costs in the trial of named registers, in literals propagated.
const VARIABLE_EFFORT: u64 = 10;

/// Either way the new solver unrolls functionally.
pub(super) enum Change {
    GiveUpNames,
    Sweep,
}

#[derive(Default)]
pub(super) struct Plan {
    /// Without names no wide word would be left, so the word level has nothing to save.
    shrinks_to_bits: bool,
    /// The counters before the last frame.
    before: Stats,
    cost_before: u64,
    sweeps: u32,
}

impl Plan {
    pub fn new(shrunk: &Design, options: &Options) -> Plan {
        Plan { shrinks_to_bits: shrunk.widest_data() <= options.solver.tuning.narrow_width, ..Plan::default() }
    }

    /// Called between frames.
    pub fn review(&mut self, paths: &Paths, options: &Options) -> Option<Change> {
        if paths.style == Style::Named {
            return (options.solver.escalate && !self.names_pay(paths, options)).then_some(Change::GiveUpNames);
        }
        let due = options.tuning.sweep_after * 10u64.pow(self.sweeps);
        (self.sweeps < MAX_SWEEPS && paths.solver.effort() >= due).then_some(Change::Sweep)
    }

    /// The design to start again with, if the change turns out to be worth that.
    pub fn carry_out(
        &mut self,
        change: Change,
        context: &Context,
        in_lanes: &Design,
        current: &Design,
    ) -> Result<Option<Design>, Halt> {
        let mut design = context.simplified(in_lanes, &[Stage::Shrink, Stage::Gates])?;
        let Change::Sweep = change else { return Ok(Some(design)) };
        self.sweeps += 1;
        design = context.simplified(&design, &[Stage::Relations])?;
        design = context.simplified(&design, &vec![Stage::Sweep; self.sweeps as usize])?;
        let is_smaller = design.size() as u64 * 100 <= current.size() as u64 * context.options().tuning.sweep_gain;
        Ok(is_smaller.then_some(design))
    }

    fn names_pay(&mut self, paths: &Paths, options: &Options) -> bool {
        let now = paths.solver.stats();
        let before = std::mem::replace(&mut self.before, now);
        let cost = paths.solver.effort() + VARIABLE_EFFORT * paths.solver.size() as u64;
        let last_frame = cost.saturating_sub(std::mem::replace(&mut self.cost_before, cost));
        let is_on_trial = cost <= options.tuning.named_trial || last_frame <= options.tuning.cheap_frame;
        let was_free = now.conflicts == before.conflicts && now.reused_lemmas > before.reused_lemmas;
        // Below one conflict in a hundred, the work is in the control logic.
        let is_explained = (now.equality_explanations + now.arithmetic_explanations) * 100 > now.conflicts;
        let saves_bits = !self.shrinks_to_bits && now.word_operators > now.escalated_operators;
        is_on_trial || was_free || (is_explained && saves_bits)
    }
}
