//! Calls of tasks and functions, and their automatic variables.

use super::Runner;
use super::statements::Exit;
use crate::verilog::STACK_BYTES;
use crate::verilog::fault::Outcome;
use crate::verilog::tree::{At, Call, Expression, RoutineId, VariableId};
use wordbmc_terms::Term;

/// The most calls inside one another.
const MAX_DEPTH: usize = 256;
/// Enough for the most deeply nested body. A call that finds less goes on in a new stack.
const BODY_STACK_BYTES: usize = 32 << 20;

/// The innermost call.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    routine: Option<RoutineId>,
    pub depth: usize,
    /// The targets before this one are the caller's.
    pub first_target: usize,
}

impl<'a> Runner<'_, 'a> {
    pub(super) fn call(&mut self, call: &'a Call, at: At) -> Outcome<Option<Term>> {
        (0..=self.frame.depth).try_for_each(|_| self.circuit.step(self.draft, at))?;
        let (routine, caller) = (&self.tree[call.routine], self.frame);
        if caller.depth == MAX_DEPTH {
            return self.refuse(at, format!("calls nest deeper than the limit of {MAX_DEPTH}"));
        }
        let arguments = call.inputs.iter().map(|(_, given)| self.value(given)).collect::<Outcome<Vec<Term>>>()?;
        self.frame = Frame { routine: Some(call.routine), depth: caller.depth + 1, first_target: self.targets.len() };
        routine.result.into_iter().try_for_each(|result| self.declare(result, None))?;
        for (&(formal, _), argument) in call.inputs.iter().zip(arguments) {
            self.set(self.slot(formal), argument);
        }
        let run_body = || self.within(Exit::Named(routine.name), |runner| runner.statement(&routine.body));
        stacker::maybe_grow(BODY_STACK_BYTES, STACK_BYTES, run_body)?;
        let result = routine.result.map(|result| self.read_variable(result, at)).transpose()?;
        let outputs = call.outputs.iter().map(|&(formal, _)| self.read_variable(formal, at));
        let outputs = outputs.collect::<Outcome<Vec<Term>>>()?;
        self.store.end_call(self.frame.depth);
        self.frame = caller;
        for ((formal, copy), output) in call.outputs.iter().zip(outputs) {
            self.set(self.slot(*formal), output);
            self.evaluate(copy)?;
        }
        Ok(result)
    }

    pub(super) fn read_variable(&mut self, variable: VariableId, at: At) -> Outcome<Term> {
        let width = self.circuit.word_width(variable)?;
        self.read_bits(variable, 0, width, at)
    }

    pub(super) fn declare(&mut self, variable: VariableId, value: Option<&'a Expression>) -> Outcome<()> {
        let data_type = &self.tree[self.tree[variable].data_type];
        if data_type.width == 0 {
            return Ok(());
        }
        let width = self.circuit.word_width(variable)?;
        let starts_at_zero = !data_type.has_four_states && self.slot(variable) != super::Slot::Now(variable);
        let value = match value {
            Some(value) => self.value(value)?,
            None if starts_at_zero => self.draft.zeros(width),
            None => self.draft.unknown(width),
        };
        self.set(self.slot(variable), value);
        Ok(())
    }

    pub(super) fn run_return(&mut self, value: Option<&'a Expression>, at: At) -> Outcome<()> {
        let routine = &self.tree[self.frame.routine.expect("slang takes `return` only in a routine")];
        if let Some((result, value)) = routine.result.zip(value) {
            let value = self.value(value)?;
            self.set(self.slot(result), value);
        }
        self.jump(Exit::Named(routine.name), at)
    }
}
