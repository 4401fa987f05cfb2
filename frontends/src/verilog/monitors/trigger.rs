//! The *trigger* of a property: that its antecedents are met, so that something is checked.
//!
//! It follows the nonvacuous attempts of IEEE 1800, section 16.14.8. Where those depend on whether an operand holds at
//! earlier ticks, it takes every tick. So it may call an attempt triggered that is not, and never the other way round.

use super::property::{Property, Quantifier};
use super::translate::ahead;
use super::{Compiled, Compiler};
use crate::verilog::formula::{ClockId, FormulaKind, FormulaOperator, Span, Strength};
use crate::verilog::tree::FormulaId;

impl Compiler<'_> {
    /// A property that a finite path satisfies once an attempt is triggered.
    pub fn trigger(&mut self, formula: FormulaId) -> Compiled<Property> {
        let clock = self.tree[formula].clock;
        match self.tree[formula].kind {
            _ if self.is_sequence(formula) => Ok(Property::TRUE),
            FormulaKind::Not(body) | FormulaKind::Abort { body, .. } => self.trigger(body),
            FormulaKind::Initialized(ref assignments, body) => {
                let (start, body) = (self.initialization(assignments, clock), self.trigger(body)?);
                self.followed_by(start, body)
            }
            FormulaKind::Ahead(operator, span, body) => {
                let body = self.trigger(body)?;
                self.at_any_tick(clock, ahead(operator, span).1, body)
            }
            FormulaKind::If(condition, then, otherwise) => {
                let mut whole = Property::FALSE;
                for (value, branch) in [(true, then)].into_iter().chain(otherwise.map(|branch| (false, branch))) {
                    let (is_taken, branch) = (self.condition_is(value, condition, clock), self.trigger(branch)?);
                    let triggered = self.followed_by(is_taken, branch)?;
                    whole = self.properties.join(Quantifier::Any, whole, triggered);
                }
                Ok(whole)
            }
            FormulaKind::Binary(operator, left, right) => self.binary_trigger(operator, [left, right], clock),
            _ => Ok(Property::TRUE),
        }
    }

    fn binary_trigger(
        &mut self,
        operator: FormulaOperator,
        [left, right]: [FormulaId; 2],
        clock: ClockId,
    ) -> Compiled<Property> {
        let of_right = self.trigger(right)?;
        if operator.has_antecedent() {
            let sequence = self.sequence(left)?;
            let ends_there = of_right == Property::TRUE && !self.sequences.matches_empty(sequence);
            let antecedent = if ends_there { sequence } else { self.antecedent(operator, [left, right])? };
            return self.followed_by(antecedent, of_right);
        } else if operator == FormulaOperator::Implies {
            let of_left = if self.is_sequence(left) { self.property(left, Strength::Strong)? } else { Property::TRUE };
            return Ok(self.properties.join(Quantifier::All, of_left, of_right));
        }
        let of_left = self.trigger(left)?;
        let either = self.properties.join(Quantifier::Any, of_left, of_right);
        match operator {
            FormulaOperator::And | FormulaOperator::Or | FormulaOperator::Iff => Ok(either),
            _ => self.at_any_tick(clock, Span::ANY, either),
        }
    }

    fn at_any_tick(&mut self, clock: ClockId, span: Span, trigger: Property) -> Compiled<Property> {
        let ticks = self.ticks(clock, span.one_more());
        if trigger.is_constant() { Ok(trigger) } else { self.followed_by(ticks, trigger) }
    }
}
