//! `assert`, `assume` and `cover`, and the values of earlier cycles that they speak of.

use super::{Runner, Timing};
use crate::verilog::clocks::Trigger;
use crate::verilog::fault::Outcome;
use crate::verilog::formal::Formal;
use crate::verilog::tree::{At, Check, CheckKind, Edge, Event, Expression, Past, PastFunction};
use wordbmc_terms::{Op, Term};

impl<'a> Runner<'_, 'a> {
    pub(super) fn check(&mut self, check: &'a Check) -> Outcome<()> {
        let own_timing = self.timing;
        let mut is_enabled = self.store.is_reached(self.draft);
        let holds = match &check.concurrent {
            None => self.truth(&check.condition)?,
            Some(concurrent) => {
                if let Some(clock) = &concurrent.clock {
                    self.timing = Timing::Clocked(self.tick(clock)?);
                }
                if let Some(disable) = &concurrent.disable {
                    let is_disabled = self.sampled_truth(disable)?;
                    is_enabled = self.draft.unless(is_enabled, is_disabled);
                }
                self.sampled_truth(&check.condition)?
            }
        };
        let formal = self.formal(check.kind, check.at, is_enabled, holds);
        self.record.formals.push(Formal {
            label: check.label.clone(),
            is_concurrent: check.concurrent.is_some(),
            is_eventual: check.concurrent.as_ref().is_some_and(|concurrent| concurrent.is_eventual),
            ..formal
        });
        self.timing = own_timing;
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
            is_concurrent: false,
            is_eventual: false,
            label: None,
            instance: self.paths.0.into(),
            scope: self.paths.1.into(),
            at,
            tick: if let Timing::Clocked(tick) = self.timing { Some(tick) } else { None },
            is_enabled,
            holds,
        }
    }

    pub(super) fn sampled(&mut self, expression: &'a Expression) -> Outcome<Term> {
        let outer = std::mem::replace(&mut self.is_sampling, true);
        let value = self.value(expression);
        self.is_sampling = outer;
        value
    }

    fn sampled_truth(&mut self, expression: &'a Expression) -> Outcome<Term> {
        let value = self.sampled(expression)?;
        Ok(self.draft.truth(value))
    }

    pub fn trigger(&mut self, event: &'a Event) -> Outcome<Trigger> {
        let at = event.signal.at;
        let signal = self.sampled(&event.signal)?;
        let bit = self.draft.slice(signal, 0, 1);
        let level = match event.edge {
            Edge::Rising => bit,
            Edge::Falling => self.draft.not(bit),
            Edge::Any => return self.refuse(at, "a clock needs `posedge` or `negedge`"),
        };
        Ok(Trigger { level, gate: self.gate(event.gate.as_ref())?, at })
    }

    fn gate(&mut self, gate: Option<&'a Expression>) -> Outcome<Term> {
        let always = self.draft.bit(true);
        gate.map_or(Ok(always), |gate| self.sampled_truth(gate))
    }

    /// Whether an event happens.
    pub fn tick(&mut self, event: &'a Event) -> Outcome<Term> {
        if !event.is_global(self.tree) {
            let trigger = self.trigger(event)?;
            return Ok(self.circuit.clocks.tick(self.draft, trigger));
        } else if event.gate.is_some() {
            return self.refuse(event.signal.at, "`iff` on the global clock is not supported");
        }
        Ok(self.circuit.clocks.global_tick(self.draft, event.signal.at))
    }

    pub(super) fn past(&mut self, past: &'a Past, at: At) -> Outcome<Term> {
        let tick = match (&past.clock, self.timing) {
            (Some(clock), _) => self.tick(clock)?,
            (None, Timing::Clocked(tick)) => tick,
            _ if self.circuit.clocks.are_many => {
                return self.refuse(at, "with --multiclock, a value of an earlier cycle needs a clock");
            }
            _ => self.draft.bit(true),
        };
        let (gate, mut now) = (self.gate(past.gate.as_ref())?, self.sampled(&past.value)?);
        if matches!(past.function, PastFunction::Rose | PastFunction::Fell) {
            now = self.draft.slice(now, 0, 1);
        }
        self.circuit.foresee(past.ticks, at)?;
        let init = self.circuit.declared_value(self.draft, now);
        let name = format!("$past@{}", self.tree.source(at));
        let older = |value, _| self.circuit.clocks.past(self.draft, [tick, gate, value], init, &name);
        let before = (0..past.ticks).fold(now, older);
        Ok(match past.function {
            PastFunction::Past => before,
            PastFunction::Rose => self.draft.unless(now, before),
            PastFunction::Fell => self.draft.unless(before, now),
            PastFunction::Stable => self.draft.equal(before, now),
            PastFunction::Changed => self.draft.op(Op::Neq, &[before, now]),
        })
    }
}
