//! Random sequences and properties that the standard allows.

use super::derived::Derivation;
use super::semantics::{Evaluator, Lengths, Point};
use super::syntax::{Boolean, Connective, LOCALS, Property, Range, SIGNALS, Sequence, Strength, Suffix, Value};
use super::word::{Lasso, Letter, Word};
use fastrand::Rng;

/// A set of local variables, with a bit for each.
type Set = u8;
const ALL_LOCALS: Set = 0b11;

/// What a part of a formula may do with local variables.
#[derive(Clone, Copy)]
struct Flow {
    /// Those that surely have a value.
    assigned: Set,
    readable: Set,
    writable: Set,
}

/// The lengths that the matches of a sequence can have.
fn possible_lengths(sequence: &Sequence) -> Lengths {
    let core = Derivation { is_clocked: false, strength: Strength::Weak }.sequence(sequence);
    let lasso = Lasso { letters: vec![Letter::default()], loop_start: 0 };
    Evaluator::new(&lasso).lengths(&core, Point::new(Word::ThenTop(0), 0))
}

pub fn matches_empty(sequence: &Sequence) -> bool {
    possible_lengths(sequence) & 1 == 1
}

pub struct Generator<'a> {
    pub random: &'a mut Rng,
    pub has_locals: bool,
    /// With this, no condition is negated or constantly false, and nothing is aborted.
    pub is_plain: bool,
}

impl Generator<'_> {
    pub fn whole_property(&mut self) -> Property {
        let (flow, depth) = (self.first_flow(), self.random.usize(1..=3));
        if self.has_locals { self.suffix(depth, flow) } else { self.property(depth, flow) }
    }

    pub fn whole_sequence(&mut self) -> Sequence {
        let mut flow = self.first_flow();
        self.nonempty_sequence(3, &mut flow)
    }

    fn first_flow(&self) -> Flow {
        Flow { assigned: 0, readable: ALL_LOCALS, writable: if self.has_locals { ALL_LOCALS } else { 0 } }
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.random.usize(..count) == 0
    }

    fn member(&mut self, set: Set) -> Option<usize> {
        self.random.choice((0..LOCALS.len()).filter(|local| set >> local & 1 == 1).collect::<Vec<_>>())
    }

    fn strength(&mut self) -> Strength {
        if self.random.bool() { Strength::Weak } else { Strength::Strong }
    }

    fn range(&mut self, may_be_endless: bool) -> Range {
        let least = self.random.usize(0..=2);
        let most = least + [0, 0, 0, 1, 1, 2, 2, 4][self.random.usize(..8)];
        Range(least, (!may_be_endless || !self.one_in(4)).then_some(most))
    }

    fn boolean(&mut self, readable: Set) -> Boolean {
        match (self.random.usize(..20), self.member(readable)) {
            (0, _) => Boolean::Constant(self.is_plain || !self.one_in(4)),
            (1, _) => Boolean::And(self.boolean(readable).into(), self.boolean(readable).into()),
            (2..=4, _) => Boolean::Or(self.boolean(readable).into(), self.boolean(readable).into()),
            (5..=8, _) if !self.is_plain => Boolean::Not(self.boolean(readable).into()),
            (9..=15, Some(local)) => Boolean::IsData(local),
            _ => Boolean::Signal(self.random.usize(..SIGNALS.len())),
        }
    }

    fn condition(&mut self, flow: Flow) -> Boolean {
        self.boolean(flow.assigned & flow.readable)
    }

    /// One whose lengths pass a test.
    fn sequence_with(&mut self, depth: usize, flow: &mut Flow, is_fit: fn(Lengths) -> bool) -> Sequence {
        loop {
            let mut tried = *flow;
            let sequence = self.sequence(depth, &mut tried);
            if is_fit(possible_lengths(&sequence)) {
                *flow = tried;
                return sequence;
            }
        }
    }

    fn nonempty_sequence(&mut self, depth: usize, flow: &mut Flow) -> Sequence {
        self.sequence_with(depth, flow, |lengths| lengths > 1 && lengths & 1 == 0)
    }

    fn sequence(&mut self, depth: usize, flow: &mut Flow) -> Sequence {
        let depth = if self.one_in(3) { depth.saturating_sub(1) } else { depth };
        let plain = self.plain_sequence(depth, flow);
        let Some(local) = self.member(flow.writable).filter(|_| self.one_in(3) && !matches_empty(&plain)) else {
            return plain;
        };
        let other = self.member(flow.assigned & flow.readable).filter(|_| self.random.bool());
        flow.assigned |= 1 << local;
        Sequence::Assign(plain.into(), local, other.map_or(Value::Data, Value::OneMoreThan))
    }

    fn plain_sequence(&mut self, depth: usize, flow: &mut Flow) -> Sequence {
        let Some(depth) = depth.checked_sub(1) else { return Sequence::Boolean(self.condition(*flow)) };
        match self.random.usize(..18) {
            0..=5 => self.delay(depth, flow),
            6 => Sequence::Delay(None, self.range(true), self.sequence(depth, flow).into()),
            7 | 8 => Sequence::Repeat(self.sequence(depth, &mut { *flow }).into(), self.range(true)),
            9 => Sequence::GoTo(self.condition(*flow), self.range(true)),
            10 => Sequence::Nonconsecutive(self.condition(*flow), self.range(true)),
            11 | 12 => {
                let mut flows = [*flow; 2];
                let [left, right] = flows.each_mut().map(|flow| self.sequence(depth, flow).into());
                flow.assigned = flows[0].assigned & flows[1].assigned;
                Sequence::Or(left, right)
            }
            13..=15 => self.side_by_side(depth, flow),
            16 => {
                let right = self.sequence(depth, &mut Flow { writable: 0, ..*flow });
                Sequence::Throughout(self.condition(*flow), right.into())
            }
            _ => {
                let writable = flow.writable & self.random.u8(..);
                let mut inner = Flow { readable: flow.readable & !writable, writable, ..*flow };
                let body = self.sequence(depth, &mut inner);
                flow.assigned = inner.assigned;
                Sequence::FirstMatch(body.into())
            }
        }
    }

    fn delay(&mut self, depth: usize, flow: &mut Flow) -> Sequence {
        let left = self.sequence(depth, flow);
        Sequence::Delay(Some(left.into()), self.range(true), self.sequence(depth, flow).into())
    }

    /// Neither side uses what the other may assign.
    fn side_by_side(&mut self, depth: usize, flow: &mut Flow) -> Sequence {
        let shares = [flow.writable & self.random.u8(..), flow.writable & self.random.u8(..)];
        let shares = [shares[0], shares[1] & !shares[0]];
        let mut flows =
            [0, 1].map(|side| Flow { readable: flow.readable & !shares[1 - side], writable: shares[side], ..*flow });
        let [left, right] = flows.each_mut().map(|flow| self.sequence(depth, flow).into());
        flow.assigned = flows[0].assigned | flows[1].assigned;
        [Sequence::And, Sequence::Intersect, Sequence::Within][self.random.usize(..3)](left, right)
    }

    fn suffix(&mut self, depth: usize, mut flow: Flow) -> Property {
        let kind = if self.one_in(5) { Suffix::FollowedBy } else { Suffix::Implication };
        let overlaps = self.random.bool();
        let is_fit = if overlaps { |lengths| lengths > 1 } else { |lengths| lengths > 0 };
        let antecedent = self.sequence_with(2, &mut flow, is_fit);
        flow.writable *= Set::from(self.one_in(3));
        Property::Suffix { kind, overlaps, antecedent, consequent: self.property(depth - 1, flow).into() }
    }

    fn property(&mut self, depth: usize, flow: Flow) -> Property {
        if depth == 0 || self.one_in(6) {
            let strength = self.one_in(3).then(|| self.strength());
            let depth = [0, 0, 1, 1, 2, 2, 3][self.random.usize(..7)];
            return Property::Sequence(strength, self.nonempty_sequence(depth, &mut { flow }));
        }
        let operand = |generator: &mut Self| Box::new(generator.property(depth - 1, flow));
        match self.random.usize(..16) {
            0 | 1 => Property::Not(operand(self)),
            2..=6 => {
                let sides = [operand(self), operand(self)];
                self.binary(sides)
            }
            7 => Property::If(self.condition(flow), operand(self), self.random.bool().then(|| operand(self))),
            8 => Property::NextTime(self.strength(), self.random.usize(..3), operand(self)),
            9 | 10 => {
                let strength = self.strength();
                let is_always = self.random.bool();
                let may_be_endless = is_always == (strength == Strength::Weak);
                let range =
                    if may_be_endless && self.random.bool() { Range(0, None) } else { self.range(may_be_endless) };
                (if is_always { Property::Always } else { Property::Eventually })(strength, range, operand(self))
            }
            11 if !self.is_plain => {
                let (accepts, is_synchronous) = (self.random.bool(), self.random.bool());
                let condition = Boolean::And(self.boolean(0).into(), self.boolean(0).into());
                Property::Abort { accepts, is_synchronous, condition, body: operand(self) }
            }
            _ => self.suffix(depth, flow),
        }
    }

    fn binary(&mut self, [mut left, right]: [Box<Property>; 2]) -> Property {
        use Connective::*;
        let strength = self.strength();
        let connective = [And, Or, Implies, Iff, Until(strength), UntilWith(strength)][self.random.usize(..6)];
        // Between two plain sequences these would be read as the operators of sequences.
        if let (And | Or, Property::Sequence(own @ None, _), Property::Sequence(None, _)) =
            (connective, &mut *left, &*right)
        {
            *own = Some(strength);
        }
        Property::Binary(connective, left, right)
    }
}
