//! Statements as SymbiYosys times them.
//!
//! There, one in a clocked block counts a step after the values that it sees, unless it has been made *early*. With many
//! clocks that is our own rule too, and an early statement counts in every step.

use super::formal::Formal;
use super::lowering::Lowering;
use super::tree::CheckKind;
use wordbmc_terms::Term;

/// How a design is read for a task.
#[derive(Clone, Debug, Default)]
pub struct TaskRules {
    /// By file: the directives that stand before it. No other macro is defined.
    pub preludes: Vec<String>,
    pub assertions: Shift,
    pub assumptions: Shift,
    pub goals: Shift,
}

/// What a script has done to all statements of one kind.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shift {
    pub is_early: bool,
    pub is_removed: bool,
    /// They do not see the values of so many of the first steps.
    pub skipped: usize,
}

impl TaskRules {
    fn of(&self, kind: CheckKind) -> Shift {
        match kind {
            CheckKind::Assert => self.assertions,
            CheckKind::Assume => self.assumptions,
            CheckKind::Cover => self.goals,
        }
    }
}

impl Lowering<'_> {
    /// With many clocks, an early statement loses its own.
    pub fn make_early(&self, formal: &mut Formal) {
        let is_early = self.sources.task.as_ref().is_some_and(|rules| rules.of(formal.kind).is_early);
        if is_early && self.sources.is_multiclock && formal.concurrent.is_none() {
            formal.tick = None;
        }
    }

    /// Moves the event of each monitor to the step in which it counts.
    pub fn time_as_in_task(&mut self) {
        let Some(rules) = &self.sources.task else { return };
        for position in 0..self.formals.len() {
            let Formal { kind, is_clocked, .. } = self.formals[position];
            let shift = rules.of(kind);
            let monitor = &self.monitors[position];
            let timed = [monitor.event, monitor.trigger].map(|bit| bit.filter(|_| !shift.is_removed));
            let [event, trigger] = timed.map(|bit| bit.map(|bit| self.shifted(bit, shift, is_clocked)));
            (self.monitors[position].event, self.monitors[position].trigger) = (event, trigger);
        }
    }

    fn shifted(&mut self, mut bit: Term, shift: Shift, is_clocked: bool) -> Term {
        let is_late_already = is_clocked && self.sources.is_multiclock;
        if shift.skipped > 0 {
            let always = self.draft.bit(true);
            let has_begun = (0..shift.skipped + usize::from(is_late_already)).fold(always, |bit, _| self.later(bit));
            bit = self.draft.and(bit, has_begun);
        }
        if is_clocked && !is_late_already && !shift.is_early { self.later(bit) } else { bit }
    }

    fn later(&mut self, bit: Term) -> Term {
        let zero = self.draft.bit(false);
        if bit == zero { zero } else { self.circuit.clocks.previous(&mut self.draft, bit, zero) }
    }
}
