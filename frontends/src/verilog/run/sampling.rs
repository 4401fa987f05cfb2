//! Clocks, the values that their edges see, and the values of earlier cycles.

use super::{Runner, Timing};
use crate::verilog::clocks::{PAST, Trigger};
use crate::verilog::fault::Outcome;
use crate::verilog::tree::{At, Edge, Event, Expression, Past, PastFunction};
use wordbmc_terms::{Op, Term};

impl<'a> Runner<'_, 'a> {
    pub(super) fn sampled(&mut self, expression: &'a Expression) -> Outcome<Term> {
        let outer = std::mem::replace(&mut self.is_sampling, true);
        let value = self.value(expression);
        self.is_sampling = outer;
        value
    }

    pub(super) fn sampled_truth(&mut self, expression: &'a Expression) -> Outcome<Term> {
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

    /// That of the procedure or of the enclosing formula, or else of `default clocking`.
    pub(super) fn inferred_tick(&mut self, default_clock: Option<&'a Event>) -> Outcome<Option<Term>> {
        match self.timing {
            Timing::Clocked(tick) => Ok(Some(tick)),
            _ => default_clock.map(|clock| self.tick(clock)).transpose(),
        }
    }

    /// What has no clock takes the design's, if there is just one.
    pub(super) fn tick_or_cycle(&mut self, tick: Option<Term>, subject: &str, at: At) -> Outcome<Term> {
        match tick {
            None if self.circuit.clocks.are_many => {
                self.refuse(at, format!("with --multiclock, {subject} needs a clock"))
            }
            _ => Ok(tick.unwrap_or(self.draft.bit(true))),
        }
    }

    pub(super) fn past(&mut self, past: &'a Past, at: At) -> Outcome<Term> {
        let tick = match &past.clock {
            Some(clock) => Some(self.tick(clock)?),
            None => self.inferred_tick(past.default_clock.as_ref())?,
        };
        let tick = self.tick_or_cycle(tick, "a value of an earlier cycle", at)?;
        let (gate, mut now) = (self.gate(past.gate.as_ref())?, self.sampled(&past.value)?);
        self.refuse_locals_in(&[gate, now], "a value of an earlier cycle", at)?;
        // In a named property the text is that of the formal argument.
        let own_name = past.value.as_variable().map(|variable| self.tree[variable].own_name());
        let mut operand = own_name.filter(|name| !past.text.ends_with(name)).unwrap_or(&past.text).to_string();
        if matches!(past.function, PastFunction::Rose | PastFunction::Fell) && self.draft.width(now) > 1 {
            now = self.draft.slice(now, 0, 1);
            operand += "[0]";
        }
        self.circuit.foresee(past.ticks, at)?;
        let init = self.circuit.declared_value(self.draft, now);
        let name = format!("{PAST}{}", self.tree.source(at));
        let mut before = now;
        for ticks in 1..=past.ticks {
            before = self.circuit.clocks.past(self.draft, [tick, gate, before], init, &name);
            let alias = if ticks == 1 { format!("$past({operand})") } else { format!("$past({operand}, {ticks})") };
            self.draft.aliases.push((alias, before));
        }
        Ok(match past.function {
            PastFunction::Past => before,
            PastFunction::Rose => self.draft.unless(now, before),
            PastFunction::Fell => self.draft.unless(before, now),
            PastFunction::Stable => self.draft.equal(before, now),
            PastFunction::Changed => self.draft.op(Op::Neq, &[before, now]),
        })
    }
}
