//! The derived forms and the rewriting of clocks, as Annex F of IEEE 1800 gives them.

use super::generate::matches_empty;
use super::semantics::{Claim, Core};
use super::syntax::{Boolean, Connective, Property, Range, Sequence, Strength, Suffix};
use std::rc::Rc;

#[derive(Clone, Copy)]
pub struct Derivation {
    /// If not, every letter is a tick.
    pub is_clocked: bool,
    /// That of a sequence which names none.
    pub strength: Strength,
}

fn concat(first: Rc<Core>, second: Rc<Core>) -> Rc<Core> {
    Core::Concat(first, second).into()
}

fn either(left: Rc<Core>, right: Rc<Core>) -> Rc<Core> {
    Core::Or(left, right).into()
}

fn repeat(body: &Rc<Core>, Range(least, most): Range) -> Rc<Core> {
    let exactly = |count| (0..count).fold(Rc::new(Core::Empty), |so_far, _| concat(so_far, body.clone()));
    match most {
        Some(most) => (least + 1..=most).fold(exactly(least), |so_far, count| either(so_far, exactly(count))),
        None if least == 0 => either(exactly(0), Core::Plus(body.clone()).into()),
        None => concat(exactly(least - 1), Core::Plus(body.clone()).into()),
    }
}

const ANY: Range = Range(0, None);

fn negated(boolean: &Boolean) -> Boolean {
    Boolean::Not(boolean.clone().into())
}

fn not(claim: Rc<Claim>) -> Rc<Claim> {
    Claim::Not(claim).into()
}

pub fn and(left: Rc<Claim>, right: Rc<Claim>) -> Rc<Claim> {
    Claim::And(left, right).into()
}

fn or(left: Rc<Claim>, right: Rc<Claim>) -> Rc<Claim> {
    Claim::Or(left, right).into()
}

fn followed_by(sequence: Rc<Core>, then: Rc<Claim>) -> Rc<Claim> {
    not(Claim::Implication(sequence, not(then)).into())
}

/// A condition on the first letter, whether that is a tick or not.
fn at_once(boolean: Boolean) -> Rc<Claim> {
    Claim::Weak(Core::Boolean(boolean).into()).into()
}

impl Derivation {
    fn boolean(self, boolean: &Boolean) -> Rc<Core> {
        if !self.is_clocked {
            return Core::Boolean(boolean.clone()).into();
        }
        let wait = repeat(&Core::Boolean(negated(&Boolean::Tick)).into(), ANY);
        concat(wait, Core::Boolean(Boolean::And(Boolean::Tick.into(), boolean.clone().into())).into())
    }

    fn ticks(self, count: Range) -> Rc<Core> {
        repeat(&self.boolean(&Boolean::Constant(true)), count)
    }

    pub fn sequence(self, sequence: &Sequence) -> Rc<Core> {
        match sequence {
            Sequence::Boolean(boolean) => self.boolean(boolean),
            Sequence::Delay(None, range, right) => concat(self.ticks(*range), self.sequence(right)),
            Sequence::Delay(Some(left), range, right) => self.delay(self.sequence(left), *range, self.sequence(right)),
            Sequence::Repeat(body, range) => repeat(&self.sequence(body), *range),
            Sequence::GoTo(boolean, range) => repeat(&concat(self.gap(boolean), self.boolean(boolean)), *range),
            Sequence::Nonconsecutive(boolean, range) => {
                concat(self.sequence(&Sequence::GoTo(boolean.clone(), *range)), self.gap(boolean))
            }
            Sequence::Or(left, right) => either(self.sequence(left), self.sequence(right)),
            Sequence::And(left, right) => {
                let (left, right) = (self.sequence(left), self.sequence(right));
                let ends_first = |short, long| Core::Intersect(concat(short, self.ticks(ANY)), long).into();
                either(ends_first(left.clone(), right.clone()), ends_first(right, left))
            }
            Sequence::Intersect(left, right) => Core::Intersect(self.sequence(left), self.sequence(right)).into(),
            Sequence::Within(left, right) => {
                let padded = concat(concat(self.ticks(ANY), self.sequence(left)), self.ticks(ANY));
                Core::Intersect(padded, self.sequence(right)).into()
            }
            Sequence::Throughout(boolean, right) => {
                Core::Intersect(repeat(&self.boolean(boolean), ANY), self.sequence(right)).into()
            }
            Sequence::FirstMatch(body) => Core::FirstMatch(self.sequence(body)).into(),
            Sequence::Assign(body, local, value) => {
                Core::Fuse(self.sequence(body), Core::Assign(*local, *value).into()).into()
            }
        }
    }

    fn gap(self, boolean: &Boolean) -> Rc<Core> {
        repeat(&self.boolean(&negated(boolean)), ANY)
    }

    fn delay(self, left: Rc<Core>, range: Range, right: Rc<Core>) -> Rc<Core> {
        match range {
            Range(0, Some(0)) => Core::Fuse(left, right).into(),
            Range(0, most) => either(
                self.delay(left.clone(), Range(0, Some(0)), right.clone()),
                self.delay(left, Range(1, most), right),
            ),
            Range(least, most) => concat(concat(left, self.ticks(Range(least - 1, most.map(|most| most - 1)))), right),
        }
    }

    fn antecedent(self, sequence: &Sequence, overlaps: bool) -> Rc<Core> {
        let gap = usize::from(!overlaps);
        concat(self.sequence(sequence), self.ticks(Range(gap, Some(gap))))
    }

    pub fn property(self, property: &Property) -> Rc<Claim> {
        match property {
            Property::Sequence(strength, sequence) => match strength.unwrap_or(self.strength) {
                Strength::Weak => Claim::Weak(self.sequence(sequence)).into(),
                Strength::Strong => Claim::Strong(self.sequence(sequence)).into(),
            },
            Property::Not(body) => not(self.property(body)),
            Property::Binary(connective, left, right) => {
                self.binary(*connective, self.property(left), self.property(right))
            }
            Property::Suffix { kind, overlaps, antecedent, consequent } => {
                let (antecedent, consequent) = (self.antecedent(antecedent, *overlaps), self.property(consequent));
                match kind {
                    Suffix::Implication => Claim::Implication(antecedent, consequent).into(),
                    Suffix::FollowedBy => followed_by(antecedent, consequent),
                }
            }
            Property::If(condition, then, otherwise) => {
                let then = Claim::Implication(self.boolean(condition), self.property(then)).into();
                let Some(otherwise) = otherwise else { return then };
                and(then, or(Claim::Weak(self.boolean(condition)).into(), self.property(otherwise)))
            }
            Property::NextTime(Strength::Weak, ticks, body) => self.next_time(*ticks, self.property(body)),
            Property::NextTime(Strength::Strong, ticks, body) => not(self.next_time(*ticks, not(self.property(body)))),
            Property::Always(Strength::Weak, range, body) => self.always(*range, self.property(body)),
            Property::Always(Strength::Strong, range, body) => not(self.eventually(*range, not(self.property(body)))),
            Property::Eventually(Strength::Weak, range, body) => self.eventually(*range, self.property(body)),
            Property::Eventually(Strength::Strong, range, body) => not(self.always(*range, not(self.property(body)))),
            Property::Abort { accepts, is_synchronous, condition, body } => {
                let on_tick = Boolean::And(Boolean::Tick.into(), condition.clone().into());
                let accept =
                    |body| Rc::new(Claim::AcceptOn(if *is_synchronous { on_tick } else { condition.clone() }, body));
                if *accepts { accept(self.property(body)) } else { not(accept(not(self.property(body)))) }
            }
        }
    }

    fn binary(self, connective: Connective, left: Rc<Claim>, right: Rc<Claim>) -> Rc<Claim> {
        match connective {
            Connective::And => and(left, right),
            Connective::Or => or(left, right),
            Connective::Implies => or(not(left), right),
            Connective::Iff => and(or(not(left.clone()), right.clone()), or(not(right), left)),
            Connective::Until(Strength::Weak) => self.until(left, right),
            Connective::Until(Strength::Strong) => {
                and(self.until(left, right.clone()), not(self.always(ANY, not(right))))
            }
            Connective::UntilWith(strength) => self.binary(Connective::Until(strength), left.clone(), and(left, right)),
        }
    }

    fn until(self, hold: Rc<Claim>, goal: Rc<Claim>) -> Rc<Claim> {
        if !self.is_clocked {
            return Claim::Until(hold, goal).into();
        }
        Claim::Until(not(and(at_once(Boolean::Tick), not(hold))), and(at_once(Boolean::Tick), goal)).into()
    }

    fn next_time(self, ticks: usize, body: Rc<Claim>) -> Rc<Claim> {
        if ticks == 0 {
            return Claim::Implication(self.ticks(Range(1, Some(1))), body).into();
        }
        let later = self.next_time(ticks - 1, body);
        if !self.is_clocked {
            return Claim::NextTime(later).into();
        }
        let at_tick =
            |claim| Rc::new(Claim::Until(at_once(negated(&Boolean::Tick)), and(at_once(Boolean::Tick), claim)));
        at_tick(Claim::NextTime(at_tick(later)).into())
    }

    fn always(self, Range(least, most): Range, body: Rc<Claim>) -> Rc<Claim> {
        match most {
            Some(most) => {
                (least..=most).map(|ticks| self.next_time(ticks, body.clone())).reduce(and).expect("it is not empty")
            }
            None => {
                self.next_time(least, self.until(body, Claim::Weak(self.boolean(&Boolean::Constant(false))).into()))
            }
        }
    }

    fn eventually(self, Range(least, most): Range, body: Rc<Claim>) -> Rc<Claim> {
        let most = most.expect("the weak form has an end");
        (least..=most).map(|ticks| self.next_time(ticks, body.clone())).reduce(or).expect("it is not empty")
    }

    /// That an attempt meets its antecedents, as the manual defines it. `None` if it has none.
    pub fn trigger(self, property: &Property) -> Option<Rc<Claim>> {
        let after = |sequence, body| followed_by(sequence, self.trigger(body).unwrap_or(Claim::Trivial.into()));
        let at_any_tick =
            |Range(least, most), claim| followed_by(self.ticks(Range(least + 1, most.map(|most| most + 1))), claim);
        match property {
            Property::Sequence(..) => None,
            Property::Not(body) | Property::Abort { body, .. } => self.trigger(body),
            Property::Suffix { overlaps, antecedent, consequent, .. } => {
                let ends_there = self.trigger(consequent).is_none() && !matches_empty(antecedent);
                Some(after(self.antecedent(antecedent, *overlaps || ends_there), consequent))
            }
            Property::If(condition, then, otherwise) => {
                let otherwise = otherwise.iter().map(|otherwise| after(self.boolean(&negated(condition)), otherwise));
                otherwise.chain([after(self.boolean(condition), then)]).reduce(or)
            }
            Property::NextTime(_, ticks, body) => Some(at_any_tick(Range(*ticks, Some(*ticks)), self.trigger(body)?)),
            Property::Always(_, range, body) | Property::Eventually(_, range, body) => {
                Some(at_any_tick(*range, self.trigger(body)?))
            }
            Property::Binary(Connective::Implies, left, right) => {
                let is_sequence = matches!(**left, Property::Sequence(None, _));
                let of_left = is_sequence.then(|| Derivation { strength: Strength::Strong, ..self }.property(left));
                of_left.into_iter().chain(self.trigger(right)).reduce(and)
            }
            Property::Binary(connective, left, right) => {
                let any = or(self.trigger(left)?, self.trigger(right)?);
                Some(if matches!(connective, Connective::Until(_) | Connective::UntilWith(_)) {
                    at_any_tick(ANY, any)
                } else {
                    any
                })
            }
        }
    }
}
