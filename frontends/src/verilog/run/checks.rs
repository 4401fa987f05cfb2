//! `assert`, `assume` and `cover`, and their action blocks.

use super::{Runner, Timing};
use crate::verilog::fault::Outcome;
use crate::verilog::formal::Formal;
use crate::verilog::tree::{At, Check, CheckKind, Claim};
use wordbmc_terms::{Sort, Term};

impl<'a> Runner<'_, 'a> {
    pub(super) fn check(&mut self, check: &'a Check) -> Outcome<()> {
        let (is_reached, always) = (self.store.is_reached(self.draft), self.draft.bit(true));
        let mut formal = self.formal(check.kind, check.at, is_reached, always);
        (formal.label, formal.text) = (check.label.clone(), Some(check.text.clone()));
        let holds = match &check.claim {
            Claim::Immediate(condition) => {
                formal.holds = self.truth(condition)?;
                formal.holds
            }
            Claim::Concurrent(concurrent) | Claim::Matches(concurrent) => {
                let mut sampled = self.sample(concurrent, check.at)?;
                sampled.counts_each_match = matches!(check.claim, Claim::Matches(_));
                (formal.tick, formal.concurrent) = (None, Some(sampled));
                let cause = "the action block of a concurrent statement may only report, and this one does more";
                self.draft.doubt(&Sort::Bits(1), check.at, cause.into())
            }
        };
        self.record.formals.push(formal);
        self.run_action_blocks(check, holds)
    }

    fn run_action_blocks(&mut self, check: &'a Check, holds: Term) -> Outcome<()> {
        let fails = self.draft.not(holds);
        let outer = std::mem::replace(&mut self.is_in_action_block, true);
        for (condition, action) in [(holds, &check.on_pass), (fails, &check.on_failure)] {
            action.iter().try_for_each(|action| self.guarded(condition, |runner| runner.statement(action)))?;
        }
        self.is_in_action_block = outer;
        Ok(())
    }

    /// In an action block, `$error` only tells of a failure that is counted already.
    pub(super) fn fail(&mut self, at: At) {
        if !self.is_in_action_block {
            let (is_reached, never) = (self.store.is_reached(self.draft), self.draft.bit(false));
            let formal = self.formal(CheckKind::Assert, at, is_reached, never);
            self.record.formals.push(formal);
        }
    }

    fn formal(&self, kind: CheckKind, at: At, is_enabled: Term, holds: Term) -> Formal {
        Formal {
            kind,
            label: None,
            text: None,
            instance: self.paths.0.into(),
            scope: self.paths.1.into(),
            at,
            tick: if let Timing::Clocked(tick) = self.timing { Some(tick) } else { None },
            is_clocked: false,
            is_enabled,
            holds,
            concurrent: None,
        }
    }
}
