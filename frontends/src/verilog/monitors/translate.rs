//! From the operators of the source to the few that have derivatives, as Annex F of IEEE 1800 derives them.
//!
//! Clocks are rewritten as there too: a condition waits for its tick. With a tick in every frame nothing waits.

use super::property::{Property, Quantifier};
use super::sequence::Sequence;
use super::{Compiled, Compiler, Obstacle};
use crate::verilog::formula::{AheadOperator, AssignmentId, FormulaKind, FormulaOperator, Link};
use crate::verilog::formula::{ClockId, ConditionId, Repetition, Span, Strength};
use crate::verilog::tree::FormulaId;
use wordbmc_terms::Term;

/// Sequences.
impl Compiler<'_> {
    pub fn is_sequence(&self, formula: FormulaId) -> bool {
        use FormulaKind::*;
        use FormulaOperator::*;
        match self.tree[formula].kind {
            Boolean(_) | Delays(_) | Repeat(..) | FirstMatch(_) | Assigning(..) => true,
            Binary(Intersect | Throughout | Within, ..) => true,
            Binary(And | Or, left, right) => self.is_sequence(right) && self.is_sequence(left),
            Initialized(_, body) => self.is_sequence(body),
            _ => false,
        }
    }

    pub fn sequence(&mut self, formula: FormulaId) -> Compiled<Sequence> {
        let clock = self.tree[formula].clock;
        Ok(match self.tree[formula].kind {
            FormulaKind::Boolean(condition) => self.condition_is(true, condition, clock),
            FormulaKind::Delays(ref links) => self.delays(links)?,
            FormulaKind::Repeat(repetition, count, body) => self.repetition(repetition, count, body)?,
            FormulaKind::FirstMatch(body) => {
                let body = self.sequence(body)?;
                self.check_first_match(body)?;
                self.sequences.first_match(body, body)
            }
            FormulaKind::Assigning(body, ref assignments) => {
                let body = self.sequence(body)?;
                self.assigning(body, assignments)
            }
            FormulaKind::Initialized(ref assignments, body) => {
                let (start, body) = (self.initialization(assignments, clock), self.sequence(body)?);
                let choices = [self.sequences.fuse(start, body), self.sequences.empty_match_of(body)];
                self.sequences.or(choices)
            }
            FormulaKind::Binary(operator, left, right) => {
                let sides = [self.sequence(left)?, self.sequence(right)?];
                self.binary_sequence(operator, sides, clock)?
            }
            _ => unreachable!("slang takes no property in the place of a sequence"),
        })
    }

    /// Up to the next tick of a clock, at which a bit is 1.
    fn at_tick(&mut self, clock: ClockId, bit: Term) -> Sequence {
        let tick = self.sampled.ticks.of(clock);
        let test = self.sequences.test(bit);
        if self.draft.is_ones(tick) {
            return test;
        }
        let [no_tick, tick] = [self.draft.not(tick), tick].map(|bit| self.sequences.test(bit));
        let wait = self.sequences.repeat(no_tick, Span::ANY);
        let last = self.sequences.fuse(tick, test);
        self.sequences.concat(wait, last)
    }

    pub fn ticks(&mut self, clock: ClockId, count: Span) -> Sequence {
        let always = self.draft.bit(true);
        let one = self.at_tick(clock, always);
        self.sequences.repeat(one, count)
    }

    pub fn condition_is(&mut self, value: bool, condition: ConditionId, clock: ClockId) -> Sequence {
        let holds = self.sampled.condition(condition).holds;
        let bit = if value { holds } else { self.draft.not(holds) };
        self.at_tick(clock, bit)
    }

    fn delays(&mut self, links: &[Link]) -> Compiled<Sequence> {
        let (first, later) = links.split_first().expect("there is a sequence");
        let (wait, start) = (self.ticks(first.clock, first.delay), self.sequence(first.sequence)?);
        let mut so_far = self.sequences.concat(wait, start);
        for link in later {
            let next = self.sequence(link.sequence)?;
            let mut choices = Vec::new();
            if link.delay.least == 0 {
                choices.push(self.sequences.fuse(so_far, next));
            }
            if link.delay.most != Some(0) {
                let wait = self.ticks(link.clock, link.delay.one_less());
                let rest = self.sequences.concat(wait, next);
                choices.push(self.sequences.concat(so_far, rest));
            }
            so_far = self.sequences.or(choices);
        }
        Ok(so_far)
    }

    fn repetition(&mut self, repetition: Repetition, count: Span, body: FormulaId) -> Compiled<Sequence> {
        let once = self.sequence(body)?;
        if matches!(repetition, Repetition::Consecutive) {
            return Ok(self.sequences.repeat(once, count));
        }
        let FormulaKind::Boolean(condition) = self.tree[body].kind else { return Err(Obstacle::NoCondition) };
        let absent = self.condition_is(false, condition, self.tree[body].clock);
        let gap = self.sequences.repeat(absent, Span::ANY);
        let next_one = self.sequences.concat(gap, once);
        let all = self.sequences.repeat(next_one, count);
        Ok(if matches!(repetition, Repetition::GoTo) { all } else { self.sequences.concat(all, gap) })
    }

    fn assigning(&mut self, sequence: Sequence, assignments: &[AssignmentId]) -> Sequence {
        let values = assignments.iter().map(|&AssignmentId(position)| &self.sampled.assignments[position].values);
        values.fold(sequence, |so_far, values| self.sequences.assigning(so_far, values))
    }

    pub fn initialization(&mut self, assignments: &[AssignmentId], clock: ClockId) -> Sequence {
        let first_tick = self.ticks(clock, Span::exactly(1));
        self.assigning(first_tick, assignments)
    }

    fn binary_sequence(
        &mut self,
        operator: FormulaOperator,
        sides: [Sequence; 2],
        clock: ClockId,
    ) -> Compiled<Sequence> {
        let [left, right] = sides;
        if operator == FormulaOperator::Or {
            return Ok(self.sequences.or(sides));
        }
        self.check_sides(sides)?;
        let filling = match operator {
            FormulaOperator::And => return Ok(self.sequences.and(left, right)),
            FormulaOperator::Throughout => self.sequences.repeat(left, Span::ANY),
            FormulaOperator::Within => {
                let padding = self.ticks(clock, Span::ANY);
                let padded = self.sequences.concat(left, padding);
                self.sequences.concat(padding, padded)
            }
            _ => left,
        };
        Ok(self.sequences.intersect(filling, right))
    }
}

/// Properties.
impl Compiler<'_> {
    /// A sequence that is neither `strong` nor `weak` has the `default` strength.
    pub fn property(&mut self, formula: FormulaId, default: Strength) -> Compiled<Property> {
        let clock = self.tree[formula].clock;
        match self.tree[formula].kind {
            _ if self.is_sequence(formula) => self.matching(formula, default),
            FormulaKind::WithStrength(strength, body) => self.matching(body, strength),
            FormulaKind::Not(body) => self.property(body, default).map(|body| self.properties.not(body)),
            FormulaKind::Initialized(ref assignments, body) => {
                let (start, body) = (self.initialization(assignments, clock), self.property(body, default)?);
                self.at_once(start, body)
            }
            FormulaKind::Ahead(operator, span, body) => {
                let body = self.property(body, default)?;
                let (quantifier, span, strength) = ahead(operator, span);
                let ticks = self.ticks(clock, span.one_more());
                if body.is_constant() { Ok(body) } else { self.after(quantifier, ticks, body, strength) }
            }
            FormulaKind::Binary(operator, left, right) => self.binary_property(operator, [left, right], clock, default),
            FormulaKind::If(condition, then, otherwise) => {
                let mut whole = Property::TRUE;
                for (value, branch) in [(true, then)].into_iter().chain(otherwise.map(|branch| (false, branch))) {
                    let (is_taken, branch) =
                        (self.condition_is(value, condition, clock), self.property(branch, default)?);
                    let implication = self.implication(is_taken, branch)?;
                    whole = self.properties.join(Quantifier::All, whole, implication);
                }
                Ok(whole)
            }
            FormulaKind::Abort { action, is_synchronous, condition, body } => {
                let (holds, body) = (self.sampled.condition(condition).holds, self.property(body, default)?);
                let aborts = if is_synchronous { self.draft.and(self.sampled.ticks.of(clock), holds) } else { holds };
                Ok(self.properties.abort(action, aborts, body))
            }
            _ => unreachable!("it is a sequence"),
        }
    }

    pub fn after(
        &mut self,
        matches: Quantifier,
        sequence: Sequence,
        then: Property,
        strength: Strength,
    ) -> Compiled<Property> {
        Ok(if self.can_go_on(sequence)? {
            self.properties.after(matches, sequence, then, strength)
        } else {
            matches.unit()
        })
    }

    /// `|->`
    pub fn implication(&mut self, sequence: Sequence, then: Property) -> Compiled<Property> {
        self.after(Quantifier::All, sequence, then, Strength::Weak)
    }

    /// `#-#`
    pub fn followed_by(&mut self, sequence: Sequence, then: Property) -> Compiled<Property> {
        self.after(Quantifier::Any, sequence, then, Strength::Strong)
    }

    /// After a sequence that only leads up to the first tick.
    fn at_once(&mut self, start: Sequence, then: Property) -> Compiled<Property> {
        if then.is_constant() { Ok(then) } else { self.implication(start, then) }
    }

    fn matching(&mut self, formula: FormulaId, strength: Strength) -> Compiled<Property> {
        let sequence = self.sequence(formula)?;
        self.after(Quantifier::Any, sequence, Property::TRUE, strength)
    }

    /// The left side of an implication or of a followed-by, up to the frame in which the right one starts.
    pub fn antecedent(&mut self, operator: FormulaOperator, [left, right]: [FormulaId; 2]) -> Compiled<Sequence> {
        let sequence = self.sequence(left)?;
        let overlaps =
            matches!(operator, FormulaOperator::OverlappedImplication | FormulaOperator::OverlappedFollowedBy);
        let gap = if overlaps {
            Sequence::EMPTY
        } else if self.has_one_first_clock(right) {
            self.ticks(self.tree[right].clock, Span::exactly(1))
        } else {
            // Each part then waits for its own clock.
            self.sequences.test(self.draft.bit(true))
        };
        Ok(self.sequences.concat(sequence, gap))
    }

    fn has_one_first_clock(&self, formula: FormulaId) -> bool {
        use FormulaOperator::*;
        let tick = |part: FormulaId| self.sampled.ticks.of(self.tree[part].clock);
        match self.tree[formula].kind {
            FormulaKind::Binary(And | Or | Iff | Implies, left, right) => {
                tick(left) == tick(right) && self.has_one_first_clock(left) && self.has_one_first_clock(right)
            }
            FormulaKind::Not(body) | FormulaKind::Abort { body, .. } => self.has_one_first_clock(body),
            _ => true,
        }
    }

    fn binary_property(
        &mut self,
        operator: FormulaOperator,
        sides: [FormulaId; 2],
        clock: ClockId,
        default: Strength,
    ) -> Compiled<Property> {
        use FormulaOperator::*;
        let right = self.property(sides[1], default)?;
        if operator.has_antecedent() {
            let antecedent = self.antecedent(operator, sides)?;
            let is_implication = matches!(operator, OverlappedImplication | NonOverlappedImplication);
            return if is_implication {
                self.implication(antecedent, right)
            } else {
                self.followed_by(antecedent, right)
            };
        }
        let left = self.property(sides[0], default)?;
        let both = self.properties.join(Quantifier::All, left, right);
        Ok(match operator {
            Or => self.properties.join(Quantifier::Any, left, right),
            Implies => self.implies(left, right),
            Iff => {
                let [forth, back] = [self.implies(left, right), self.implies(right, left)];
                self.properties.join(Quantifier::All, forth, back)
            }
            Until => self.until(left, right, Strength::Weak, clock)?,
            SUntil => self.until(left, right, Strength::Strong, clock)?,
            UntilWith => self.until(left, both, Strength::Weak, clock)?,
            SUntilWith => self.until(left, both, Strength::Strong, clock)?,
            _ => both,
        })
    }

    fn implies(&mut self, left: Property, right: Property) -> Property {
        let not_left = self.properties.not(left);
        self.properties.join(Quantifier::Any, not_left, right)
    }

    /// Both sides are looked at only at the ticks.
    fn until(
        &mut self,
        mut hold: Property,
        mut goal: Property,
        strength: Strength,
        clock: ClockId,
    ) -> Compiled<Property> {
        let tick = self.sampled.ticks.of(clock);
        if !self.draft.is_ones(tick) {
            let tick = self.sequences.test(tick);
            (hold, goal) = (self.implication(tick, hold)?, self.followed_by(tick, goal)?);
        }
        Ok(self.properties.until(hold, goal, strength))
    }
}

impl FormulaOperator {
    /// Whether it is an implication or a followed-by.
    pub fn has_antecedent(self) -> bool {
        use FormulaOperator::*;
        matches!(
            self,
            OverlappedImplication | NonOverlappedImplication | OverlappedFollowedBy | NonOverlappedFollowedBy
        )
    }
}

/// At which of the later ticks an operand has to hold, counted from the present one, and whether those have to come.
pub fn ahead(operator: AheadOperator, given: Option<Span>) -> (Quantifier, Span, Strength) {
    let next = given.map_or(Span::exactly(1), |span| Span::exactly(span.least));
    let span = given.unwrap_or(Span::ANY);
    match operator {
        AheadOperator::NextTime => (Quantifier::All, next, Strength::Weak),
        AheadOperator::SNextTime => (Quantifier::Any, next, Strength::Strong),
        AheadOperator::Always => (Quantifier::All, span, Strength::Weak),
        AheadOperator::SAlways => (Quantifier::All, span, Strength::Strong),
        AheadOperator::Eventually => (Quantifier::Any, span, Strength::Weak),
        AheadOperator::SEventually => (Quantifier::Any, span, Strength::Strong),
    }
}
