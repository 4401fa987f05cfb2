//! When the provers join a bounded check. Where there is no bound they start at once, and so does a favourite.

use super::Context;
use wordbmc_runtime::Halt;

impl Context<'_> {
    fn starts_at_once(&self) -> Result<bool, Halt> {
        self.read(|known| self.is_unbounded || known.is_favourite())
    }

    /// Waits until its group has had so much work.
    pub fn wait_for_work(&self, work: u64) -> Result<(), Halt> {
        let left = work.saturating_sub(self.read(|known| known.group.work)?);
        if left == 0 || self.starts_at_once()? { Ok(()) } else { self.worker.let_others_work(left) }
    }

    /// For a large design: how long the bounded check works on it as it is. That is about what the passes would take.
    pub fn plain_trial(&self) -> Result<Option<u64>, Halt> {
        let tuning = &self.options().tuning;
        let size = self.design(&[])?.system.terms.len() as u64;
        Ok((size > tuning.large_design).then(|| size * tuning.plain_trial))
    }

    /// A bounded check whose frames come cheap is soon over without help.
    pub fn wait_for_expensive_frames(&self) -> Result<(), Halt> {
        let tuning = &self.options().tuning;
        // The first trial of a large design needs no pass, and these would ask for them.
        self.wait_for_work(self.plain_trial()?.unwrap_or(0))?;
        let mut waited = 0;
        let mut before = None;
        loop {
            let frontier = self.read(|known| known.frontier())?;
            if self.starts_at_once()? || frontier == before || waited >= tuning.ic3_after {
                return Ok(());
            }
            self.worker.let_others_work(tuning.expensive_frame)?;
            waited += tuning.expensive_frame;
            before = frontier;
        }
    }
}
