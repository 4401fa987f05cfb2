//! The operators of sequences.

use crate::verilog::formula::{
    AssignmentId, ClockId, ConditionId, FormulaKind, FormulaOperator, Link, Repetition, Span,
};
use crate::verilog::monitors::sequence::Sequence;
use crate::verilog::monitors::{Compiled, Compiler, Obstacle};
use crate::verilog::tree::FormulaId;
use wordbmc_terms::Term;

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
