//! The value of an expression.

use super::Runner;
use crate::verilog::draft::{Digit, Leaf, Origin};
use crate::verilog::fault::Outcome;
use crate::verilog::tree::{Expression, ExpressionKind, Matching};
use crate::verilog::usage::word_of_array;
use wordbmc_terms::{Bv, Sort, Term};

impl<'a> Runner<'_, 'a> {
    pub fn value(&mut self, expression: &'a Expression) -> Outcome<Term> {
        if let ExpressionKind::Unsupported(construct) = &expression.kind {
            return self.refuse(expression.at, format!("{construct} is not supported"));
        }
        let width = self.width_of(expression)?;
        self.bits(expression, 0, width)
    }

    pub fn truth(&mut self, expression: &'a Expression) -> Outcome<Term> {
        let value = self.value(expression)?;
        Ok(self.draft.truth(value))
    }

    /// Some bits of the value. Of a variable only those are read.
    pub(super) fn bits(&mut self, expression: &'a Expression, low: u32, width: u32) -> Outcome<Term> {
        let of_memory = word_of_array(self.tree, expression).filter(|(array, _)| self.circuit.usage.is_memory(*array));
        let bits = match (&expression.kind, of_memory) {
            (_, Some((memory, selects))) => {
                let word = self.read_memory(expression, memory, &selects)?;
                self.draft.slice(word, low, width)
            }
            (&ExpressionKind::Variable(variable), _) => self.read_bits(variable, low, width, expression.at)?,
            (ExpressionKind::Field(whole, from), _) => self.bits(whole, from + low, width)?,
            (ExpressionKind::Select(select), _) => self.selected_bits(expression, select, low, width)?,
            _ => {
                let whole = self.computed(expression)?;
                self.draft.slice(whole, low, width)
            }
        };
        self.draft.claim(Origin { at: expression.at, data_type: Some(expression.data_type) });
        Ok(bits)
    }

    fn computed(&mut self, expression: &'a Expression) -> Outcome<Term> {
        use ExpressionKind::*;
        let width = self.width_of(expression)?;
        Ok(match &expression.kind {
            Variable(_) | Field(..) | Select(_) | Unsupported(_) => self.value(expression)?,
            &Constant(constant) => self.constant(&self.tree[constant]),
            &Unary(operator, ref operand) => self.unary(operator, operand, width)?,
            &Binary(operator, ref left, ref right) => self.binary(operator, left, right)?,
            Conditional(condition, then, otherwise) => self.conditional(condition, then, otherwise)?,
            Concatenation(parts) => {
                let mut parts = parts.iter().map(|part| self.value(part)).collect::<Outcome<Vec<Term>>>()?;
                parts.reverse();
                self.draft.concat(&parts)
            }
            &Repeat(count, ref part) => self.repeat(count, part)?,
            &Resize(ref operand, is_signed) => {
                let operand = self.value(operand)?;
                self.draft.resize(operand, width, is_signed)
            }
            Inside(subject, members) => {
                let value = self.value(subject)?;
                self.matches_any(value, self.is_signed(subject), members, Matching::Inside)?
            }
            Assign(assignment) => self.assign(assignment)?.expect("its width has been checked"),
            Target => self.old_value(self.assigned.expect("it stands in an assignment"))?,
            &Increment { ref target, is_up, gives_old } => self.increment(target, is_up, gives_old)?,
            Call(call) => self.call(call, expression.at)?.expect("a call with a type has a result"),
            Sampled(operand) => self.sampled(operand)?,
            Captured(operand) => self.captured(operand)?,
            Triggered(sequence) => self.end_point(sequence, expression.at)?,
            Past(past) => self.past(past, expression.at)?,
            &Free { is_constant } => self.free(expression, width, is_constant),
            IsFirstFrame => self.circuit.clocks.is_first_frame,
            GlobalClock => return self.refuse(expression.at, "`$global_clock` can stand only as an event"),
            &Reverse(slice, ref operand) => {
                let operand = self.value(operand)?;
                let slices = (0..width).step_by(slice as usize).rev();
                let parts: Vec<Term> =
                    slices.map(|low| self.draft.slice(operand, low, slice.min(width - low))).collect();
                self.draft.concat(&parts)
            }
        })
    }

    /// From digits with the highest first. Each run of `x` or `z` has a value of its own.
    pub(super) fn constant(&mut self, digits: &str) -> Term {
        let unknown = |digit: u8| [(b'x', Digit::X), (b'z', Digit::Z)].into_iter().find(|known| known.0 == digit);
        let runs = digits.as_bytes().chunk_by(|&a, &b| unknown(a) == unknown(b));
        let term = |run: &[u8]| match unknown(run[0]) {
            Some((_, digit)) => self.draft.add_leaf(&Sort::Bits(run.len() as u32), Leaf::Unknown(digit)),
            None => self.draft.terms.word(Bv::from_bits(run.iter().rev().map(|&digit| digit == b'1'))),
        };
        let parts: Vec<Term> = runs.rev().map(term).collect();
        self.draft.concat(&parts)
    }

    fn conditional(&mut self, test: &'a Expression, then: &'a Expression, otherwise: &'a Expression) -> Outcome<Term> {
        let condition = self.truth(test)?;
        if self.draft.is_constant(condition) {
            return self.value(if self.draft.is_ones(condition) { then } else { otherwise });
        }
        let opposite = self.draft.not(condition);
        let then = self.guarded(condition, |runner| runner.value(then))?;
        let otherwise = self.guarded(opposite, |runner| runner.value(otherwise))?;
        Ok(self.draft.ite(condition, then, otherwise))
    }

    fn repeat(&mut self, count: u32, part: &'a Expression) -> Outcome<Term> {
        let first_new = self.draft.terms.len();
        let once = self.value(part)?;
        let is_unknown = |term: &Term| matches!(self.draft.leaf(*term), Some(Leaf::Unknown(_)));
        let unknowns: Vec<Term> = self.draft.terms.since(first_new).filter(is_unknown).collect();
        if unknowns.is_empty() && self.draft.width(once) == 1 {
            return Ok(self.draft.resize(once, count, true));
        }
        let mut copies = vec![once; count as usize];
        if !unknowns.is_empty() {
            for copy in &mut copies[1..] {
                self.circuit.step(self.draft, part.at)?;
                let mut images = unknowns.iter().map(|&unknown| (unknown, self.draft.another(unknown))).collect();
                *copy = self.draft.replace(once, &mut images);
            }
        }
        Ok(self.draft.concat(&copies))
    }

    fn free(&mut self, expression: &Expression, width: u32, is_constant: bool) -> Term {
        let source = self.tree.source(expression.at);
        match is_constant {
            true => self.draft.free_constant(&Sort::Bits(width), format!("$anyconst@{source}")),
            false => self.draft.add_leaf(&Sort::Bits(width), Leaf::Input(format!("$anyseq@{source}"))),
        }
    }
}
