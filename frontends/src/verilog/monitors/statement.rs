//! What `assert`, `assume` and `cover` each make of a property.
//!
//! A monitor finds where a *goal* holds. That of `cover` is its property, and that of the others is its negation.

use super::all_attempts::AllAttempts;
use super::automaton::Automaton;
use super::counters::Counting;
use super::locals::{LocalRegisters, Needs};
use super::property::{Property, Quantifier};
use super::run::{Earlier, Run};
use super::threads::Attempts;
use super::{Compiled, Compiler, Monitor, Obstacle, add_chooser, add_register};
use crate::verilog::formula::{Action, Span, Strength};
use crate::verilog::tree::CheckKind;
use wordbmc_terms::Term;

/// A property of each attempt, with all that its monitors are built from.
pub struct Goal {
    property: Property,
    automaton: Automaton,
    needs: Needs,
}

impl Goal {
    /// Whether an attempt can outlast its first frame.
    pub fn lasts(&self) -> bool {
        self.automaton.obligations().next().is_some()
    }

    fn has_locals(&self) -> bool {
        self.needs.values().any(|needed| !needed.is_empty())
    }
}

/// With free inputs, a monitor finds its goal only for some of their values.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FreeInputs {
    Allowed,
    Forbidden,
}

/// The goals of one statement.
pub struct Goals {
    pub main: Goal,
    /// For an assertion: that its antecedents are met.
    pub trigger: Option<Goal>,
}

impl Compiler<'_> {
    pub fn goals(&mut self) -> Compiled<Goals> {
        let formula = self.sampled.formula;
        let main = if self.kind != CheckKind::Cover {
            let claim = self.property(formula, Strength::Weak)?;
            self.properties.not(claim)
        } else if self.sampled.counts_each_match {
            let sequence = self.sequence(formula)?;
            self.followed_by(sequence, Property::MATCHED)?
        } else {
            let [claim, trigger] = [self.property(formula, Strength::Strong)?, self.trigger(formula)?];
            self.properties.join(Quantifier::All, claim, trigger)
        };
        let main = self.goal_of_attempt(main)?;
        if self.kind != CheckKind::Assert {
            return Ok(Goals { main, trigger: None });
        }
        let trigger = self.trigger(formula)?;
        Ok(Goals { main, trigger: Some(self.goal_of_attempt(trigger)?) })
    }

    /// An attempt is queued, waits for its clock, and counts only as long as it is not disabled.
    fn goal_of_attempt(&mut self, body: Property) -> Compiled<Goal> {
        let queued = self.sequences.test(self.sampled.queueing);
        let queued = self.sequences.assigning(queued, &self.sampled.captured.values);
        let first_tick = self.ticks(self.tree[self.sampled.formula].clock, Span::exactly(1));
        let start = self.sequences.fuse(queued, first_tick);
        let started = self.followed_by(start, body)?;
        let property = self.properties.abort(Action::Reject, self.sampled.disable, started);
        self.goal(property)
    }

    fn goal(&mut self, property: Property) -> Compiled<Goal> {
        self.renew_work();
        let automaton = self.automaton(property)?;
        Ok(Goal { property, needs: self.needs(&automaton)?, automaton })
    }

    /// An attempt begins wherever `begins` is 1.
    pub fn monitor(&mut self, goals: &Goals, begins: Term) -> Compiled<Monitor> {
        let goal = &goals.main;
        let is_endless = goal.automaton.can_hold_for_ever();
        let is_only_endless = is_endless && !goal.automaton.can_finish();
        let mut monitor = Monitor::default();
        match self.kind {
            CheckKind::Cover if is_only_endless => return Err(Obstacle::EndlessGoal),
            CheckKind::Cover => monitor.event = Some(self.is_reached(goal, begins)?),
            CheckKind::Assert => {
                monitor.event = (!is_only_endless).then(|| self.is_reached(goal, begins)).transpose()?;
                monitor.recurring = if is_endless { self.holds_for_ever(goal, begins)? } else { Vec::new() };
                monitor.trigger = goals.trigger.as_ref().map(|goal| self.is_reached(goal, begins)).transpose()?;
            }
            CheckKind::Assume => {
                monitor = self.assumption(goal, begins)?;
                monitor.event = monitor.event.filter(|_| !is_only_endless);
            }
        }
        Ok(monitor)
    }

    /// Whether a match of the sequence ends, from whichever frame.
    pub fn end_point(&mut self) -> Compiled<Term> {
        let goal = self.goals()?.main;
        let obstacle = if self.sampled.locals.is_empty() { Obstacle::TooLarge } else { Obstacle::EndPointWithLocals };
        let always = self.draft.bit(true);
        self.on_all_attempts(&goal, always, FreeInputs::Forbidden).ok_or(obstacle)
    }

    fn on_all_attempts(&mut self, goal: &Goal, begins: Term, inputs: FreeInputs) -> Option<Term> {
        let all_attempts = if goal.has_locals() { None } else { AllAttempts::of(&goal.automaton) }?;
        let counting = Counting {
            shortest_chain: self.shortest_chain,
            may_repeat: self.kind != CheckKind::Cover,
            may_choose: inputs == FreeInputs::Allowed,
        };
        Some(all_attempts.build(self.draft, begins, counting))
    }

    fn run<'g>(&mut self, goal: &'g Goal, attempts: Attempts, begins: Term, earlier: Earlier) -> Compiled<Run<'g>> {
        self.renew_work();
        let copied = self.copied_locals(&goal.automaton, &goal.needs, attempts)?;
        let locals = LocalRegisters::new(self.draft, &self.sampled.locals, &goal.needs, &copied);
        Ok(Run::new(self.draft, &goal.automaton, locals, begins, earlier))
    }

    /// Whether the frames so far show that the goal holds for an attempt. If all attempts cannot be followed, a free
    /// input chooses one. It may choose again at any time, so that induction needs no knowledge of a distant past.
    fn is_reached(&mut self, goal: &Goal, begins: Term) -> Compiled<Term> {
        if let Some(is_reached) = self.on_all_attempts(goal, begins, FreeInputs::Allowed) {
            return Ok(is_reached);
        }
        let chooser = add_chooser(self.draft);
        let is_chosen = self.draft.and(begins, chooser);
        Ok(self.run(goal, Attempts::One, is_chosen, Earlier::Dropped)?.finishes(self.draft))
    }

    /// Signals that can all be 1 again and again if the goal holds for an attempt, which a free input chooses. The first
    /// is 1 from that attempt's first frame on.
    fn holds_for_ever(&mut self, goal: &Goal, begins: Term) -> Compiled<Vec<Term>> {
        let chooser = add_chooser(self.draft);
        let is_offered = self.draft.and(begins, chooser);
        let (has_begun, is_under_way) = self.remember(is_offered);
        let is_chosen = self.draft.unless(is_offered, has_begun);
        let run = self.run(goal, Attempts::One, is_chosen, Earlier::Kept)?;
        let (_, has_broken) = self.remember(run.is_broken);
        let is_alive = self.draft.unless(is_under_way, has_broken);
        Ok([vec![is_alive], run.progress(self.draft)].concat())
    }

    /// An assumption speaks of all attempts. So where the goal needs a choice, a run of the opposite takes its place.
    fn assumption(&mut self, goal: &Goal, begins: Term) -> Compiled<Monitor> {
        let exact = self.on_all_attempts(goal, begins, FreeInputs::Forbidden);
        let mut monitor = Monitor { event: exact, ..Monitor::default() };
        let is_endless = goal.automaton.can_hold_for_ever();
        if exact.is_some() && !is_endless {
            return Ok(monitor);
        }
        let claim = self.properties.not(goal.property);
        let claim = self.goal(claim)?;
        let run = self.run(&claim, Attempts::All, begins, Earlier::Kept)?;
        monitor.event = exact.or(Some(run.is_broken));
        monitor.recurring = run.progress(self.draft);
        if is_endless && !self.draft.is_zero(run.is_broken) {
            let (_, has_broken) = self.remember(run.is_broken);
            monitor.recurring.push(self.draft.not(has_broken));
        }
        Ok(monitor)
    }

    /// Two bits: whether a bit was 1 in an earlier frame, and whether it has been up to this one.
    fn remember(&mut self, bit: Term) -> (Term, Term) {
        let before = add_register(self.draft);
        let so_far = self.draft.or(before, bit);
        self.draft.register_mut(before).next = Some(so_far);
        (before, so_far)
    }
}
