//! When the bounded check starts again in a new solver, with another unrolling or a simpler design.
//!
//! What was shown of the earlier frames is kept, and later frames cost far more than those, so little is lost. The
//! choices rest on counters and not on time, so that a run repeats.

use super::job::{Job, SWEEP_EFFORTS};
use crate::design::Design;
use crate::paths::Paths;
use crate::unroll::Style;
use wordbmc_engine::Stats;

/// Named registers get this much effort, with each variable counted as ten, before they have to show a gain.
const NAMED_TRIAL: u64 = 200_000;
/// They also stay while a frame costs no more than this, since there is then little to win.
const CHEAP_FRAME: u64 = 25_000;

#[derive(Default)]
pub(super) struct Plan {
    /// The counters before the last frame.
    before: Stats,
    cost_before: u64,
    sweeps: usize,
}

impl Plan {
    /// Called between frames. Gives the design to unroll functionally from now on, if that is a change.
    pub fn review<'a>(&mut self, job: &'a Job, paths: &Paths<'a>) -> Option<&'a Design> {
        let now = paths.solver.stats();
        let effort = if job.options.solver.miniature { pretended(paths.frames) } else { paths.solver.effort() };
        let before = std::mem::replace(&mut self.before, now);
        if paths.style == Style::Named {
            let was_free = now.conflicts == before.conflicts && now.reused_lemmas > before.reused_lemmas;
            // Below one conflict in a hundred, the work is in the control logic.
            let explained = (now.equality_explanations + now.arithmetic_explanations) * 100 > now.conflicts;
            let pays = was_free || (explained && now.word_operators > now.escalated_operators);
            let cost = effort + 10 * paths.solver.size() as u64;
            let last_frame = cost.saturating_sub(std::mem::replace(&mut self.cost_before, cost));
            let has_had_its_chance = cost > NAMED_TRIAL && last_frame > CHEAP_FRAME;
            return (job.options.solver.escalate && has_had_its_chance && !pays).then_some(paths.design);
        }
        SWEEP_EFFORTS.get(self.sweeps).filter(|&&due| effort >= due)?;
        self.sweeps += 1;
        let swept = job.swept(self.sweeps - 1);
        (swept.size() * 10 <= paths.design.size() * 9 || job.options.solver.miniature).then_some(swept)
    }
}

/// An effort that ends the trial of named registers after four frames, and calls for a sweep after five.
fn pretended(frames: usize) -> u64 {
    SWEEP_EFFORTS[0] / 100u64.pow(5usize.saturating_sub(frames) as u32)
}
