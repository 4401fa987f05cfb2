//! When the provers join a bounded check. Where there is no bound they start at once.

use super::Context;
use wordbmc_engine::Halt;

impl Context<'_> {
    /// Waits until the others have done so much work in all.
    pub fn wait_for_work(&self, work: u64) -> Result<(), Halt> {
        let left = work.saturating_sub(self.worker.total_work());
        if left == 0 || self.worker.read(|known| known.is_unbounded) {
            Ok(())
        } else {
            self.worker.let_others_work(left)
        }
    }

    /// A bounded check whose frames come cheap is soon over without help.
    pub fn wait_for_dear_frames(&self) -> Result<(), Halt> {
        let tuning = &self.options().solver.tuning;
        // The first trial of a large design needs no pass, and these would ask for them.
        let size = self.design(&[])?.system.terms.len() as u64;
        self.wait_for_work(if size > tuning.large_design { size * tuning.plain_trial } else { 0 })?;
        let mut waited = 0;
        let mut before = None;
        loop {
            let (frontier, is_unbounded) = self.worker.read(|known| (known.frontier(), known.is_unbounded));
            if is_unbounded || frontier == before || waited >= tuning.ic3_after {
                return Ok(());
            }
            self.worker.let_others_work(tuning.dear_frame)?;
            waited += tuning.dear_frame;
            before = frontier;
        }
    }
}
