//! The workers of the bounded check hand each other their short clauses, so the one that loses a frame has helped too.

use super::Bounded;
use std::sync::Arc;
use wordbmc_engine::{Halt, Term};

/// Naming the clauses takes at most one part in so many of the work.
const SEARCH_PER_NAMING: u64 = 20;

impl Bounded<'_> {
    /// Whether some path reaches the goal. The search rests now and then for an exchange.
    pub(super) fn search(&mut self, goal: Term, retired: &[usize]) -> Result<bool, Halt> {
        let Some(timer) = self.exchange_timer.clone() else { return self.paths.exists(&[goal], retired) };
        let mut interval = self.context.options().solver.tuning.exchange_work;
        loop {
            timer.allow(self.until_exchange);
            let outcome = self.paths.exists(&[goal], retired);
            self.until_exchange = timer.allow(u64::MAX);
            if self.until_exchange > 0 || !matches!(outcome, Err(Halt::Interrupted)) {
                return outcome;
            }
            // A step on words is lost when it is interrupted, so the intervals have to outgrow every step.
            interval = (interval + interval.div_ceil(2)).max(SEARCH_PER_NAMING * self.paths.naming_work());
            self.until_exchange = interval;
            self.exchange()?;
        }
    }

    fn exchange(&mut self) -> Result<(), Halt> {
        let own = self.context.worker.number();
        self.context.budget().spend(self.paths.naming_work())?;
        if let Some(clauses) = self.paths.learnt_clauses() {
            if self.context.options().solver.self_check {
                clauses.verify(self.context.budget())?;
            }
            self.context.worker.publish(|known| known.clauses.push((own, Arc::new(clauses))));
        }
        let unread = self.context.worker.read(|known| known.clauses[self.adopted..].to_vec());
        self.adopted += unread.len();
        unread.iter().filter(|(author, _)| *author != own).for_each(|(_, clauses)| self.paths.adopt(clauses));
        Ok(())
    }
}
