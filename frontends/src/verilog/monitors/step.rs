//! What a property asks of one frame, and which obligations it leaves for the next: its derivative.

use super::guard::Guard;
use super::moves::{Move, Thread, Values};
use super::property::{Form, Property, Quantifier};
use super::{Compiled, Compiler};
use crate::verilog::formula::Action;
use wordbmc_terms::Term;

#[derive(Clone, PartialEq)]
pub enum Step {
    Broken,
    Done,
    /// Done, but no reason to give up the choices beside it.
    Matched,
    /// This has to hold from the next frame on, with these new values of local variables.
    Leave(Property, Values),
    /// Where the guard does not hold, this is what its quantifier gives for none: `Any` breaks, and `All` is done.
    Guarded(Quantifier, Guard, Box<Step>),
    Join(Quantifier, Vec<Step>),
}

impl Step {
    fn unit(quantifier: Quantifier) -> Step {
        if quantifier == Quantifier::Any { Step::Broken } else { Step::Done }
    }

    fn guarded(quantifier: Quantifier, guard: Guard, step: Step) -> Step {
        let is_needless = guard.is_always_true() || step == Step::unit(quantifier);
        if is_needless { step } else { Step::Guarded(quantifier, guard, Box::new(step)) }
    }

    fn join(quantifier: Quantifier, given: impl IntoIterator<Item = Step>) -> Step {
        let mut steps = Vec::new();
        for step in given {
            match step {
                _ if step == Step::unit(quantifier.dual()) => return step,
                _ if step == Step::unit(quantifier) => {}
                Step::Join(inner, parts) if inner == quantifier => steps.extend(parts),
                _ => steps.push(step),
            }
        }
        match steps.len() {
            0 => Step::unit(quantifier),
            1 => steps.remove(0),
            _ => Step::Join(quantifier, steps),
        }
    }

    /// It and all its parts.
    pub fn parts(&self) -> impl Iterator<Item = &Step> {
        let mut todo = vec![self];
        std::iter::from_fn(move || {
            let step = todo.pop()?;
            match step {
                Step::Guarded(.., inner) => todo.push(inner),
                Step::Join(_, steps) => todo.extend(steps),
                Step::Broken | Step::Done | Step::Matched | Step::Leave(..) => {}
            }
            Some(step)
        })
    }

    /// The obligations that it may leave.
    pub fn targets(&self) -> impl Iterator<Item = Property> {
        self.parts().filter_map(|part| if let &Step::Leave(target, _) = part { Some(target) } else { None })
    }

    /// Whether some frame lets it hold, and leave only obligations that are `allowed`.
    pub fn can_hold_with(&self, allowed: &impl Fn(Property) -> bool) -> bool {
        match self {
            Step::Broken => false,
            Step::Done | Step::Matched | Step::Guarded(Quantifier::All, ..) => true,
            &Step::Leave(target, _) => allowed(target),
            Step::Guarded(Quantifier::Any, _, inner) => inner.can_hold_with(allowed),
            Step::Join(Quantifier::Any, steps) => steps.iter().any(|step| step.can_hold_with(allowed)),
            Step::Join(Quantifier::All, steps) => steps.iter().all(|step| step.can_hold_with(allowed)),
        }
    }
}

impl Compiler<'_> {
    pub fn step(&mut self, property: Property, thread: &Thread) -> Compiled<Step> {
        self.spend(1)?;
        Ok(match self.properties.form(property) {
            Form::False => Step::Broken,
            Form::True => Step::Done,
            Form::Matched => Step::Matched,
            Form::Join(join, left, right) => Step::join(join, [self.step(left, thread)?, self.step(right, thread)?]),
            Form::After { matches, sequence, then, strength } => {
                let mut steps = Vec::new();
                for Move { thread: moved, rest } in self.moves(sequence, thread)? {
                    let mut ways = Vec::new();
                    if self.sequences.matches_empty(rest) {
                        ways.push(self.step(then, &moved)?);
                    }
                    if self.can_go_on(rest)? {
                        let later = self.properties.after(matches, rest, then, strength);
                        ways.push(self.leave(later, &moved));
                    }
                    steps.push(Step::guarded(matches, moved.guard.since(&thread.guard), Step::join(matches, ways)));
                }
                Step::join(matches, steps)
            }
            Form::Until { join, hold, goal, .. } => {
                let goes_on = Step::join(join.dual(), [self.step(hold, thread)?, self.leave(property, thread)]);
                Step::join(join, [self.step(goal, thread)?, goes_on])
            }
            Form::Abort(action, condition, body) => self.abort_step(action, condition, body, thread)?,
        })
    }

    fn abort_step(&mut self, action: Action, condition: Term, body: Property, thread: &Thread) -> Compiled<Step> {
        let quantifier = if action == Action::Accept { Quantifier::All } else { Quantifier::Any };
        let is_absent = self.draft.not(condition);
        let Some(going_on) = self.passing(thread, is_absent) else { return Ok(Step::unit(quantifier)) };
        self.aborts.push((action, condition));
        let step = self.step(body, &going_on);
        self.aborts.pop();
        Ok(Step::guarded(quantifier, going_on.guard.since(&thread.guard), step?))
    }

    /// An obligation stays within the aborts that enclose it.
    fn leave(&mut self, mut obligation: Property, thread: &Thread) -> Step {
        for &(action, condition) in self.aborts.iter().rev() {
            obligation = self.properties.abort(action, condition, obligation);
        }
        Step::Leave(obligation, thread.values.clone())
    }
}
