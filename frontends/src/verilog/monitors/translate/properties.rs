//! The operators of properties.

use crate::verilog::formula::{AheadOperator, ClockId, FormulaKind, FormulaOperator, Span, Strength};
use crate::verilog::monitors::property::{Property, Quantifier};
use crate::verilog::monitors::sequence::Sequence;
use crate::verilog::monitors::{Compiled, Compiler};
use crate::verilog::tree::FormulaId;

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
