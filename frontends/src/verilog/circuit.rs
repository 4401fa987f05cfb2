//! What the processes of a design share while they are run.

use super::clocks::Clocks;
use super::draft::Draft;
use super::fault::{Fault, Outcome};
use super::memories::Addressing;
use super::tree::{At, Tree, VariableId};
use super::usage::Usage;
use super::{Host, Sources};
use crate::MAX_NODES;
use rustc_hash::FxHashMap;
use wordbmc_terms::{MAX_WIDTH, Sort, Term};

/// The most steps in a design. A step is an assignment, a round of a loop, or a call for each call that it is in.
const MAX_STEPS: u64 = 1 << 23;
/// The most rounds of one loop.
const MAX_ROUNDS: u64 = 1 << 20;
const STEPS_BETWEEN_POLLS: u64 = 1 << 10;

pub struct Circuit<'a> {
    pub tree: &'a Tree,
    pub sources: &'a Sources,
    pub usage: Usage<'a>,
    pub clocks: Clocks,
    host: &'a mut dyn Host,
    /// By variable.
    signals: Vec<Option<Term>>,
    /// For the signals whose declarations give them a constant, that constant. It learns terms over them too.
    declared_values: FxHashMap<Term, Term>,
    steps: u64,
}

impl<'a> Circuit<'a> {
    pub fn new(tree: &'a Tree, sources: &'a Sources, clocks: Clocks, host: &'a mut dyn Host) -> Circuit<'a> {
        let signals = vec![None; tree.variables.len()];
        Circuit {
            tree,
            sources,
            usage: Usage::of(tree),
            clocks,
            host,
            signals,
            declared_values: FxHashMap::default(),
            steps: 0,
        }
    }

    /// The placeholder for the value that a variable has in a frame.
    pub fn signal(&mut self, draft: &mut Draft, variable: VariableId) -> Outcome<Term> {
        if let Some(signal) = self.signals[variable.0] {
            return Ok(signal);
        }
        let signal = draft.placeholder(&self.sort(variable)?);
        Ok(*self.signals[variable.0].insert(signal))
    }

    /// Whether a variable only helps a process along, and is no signal of the design.
    pub fn is_scratch(&self, variable: VariableId) -> bool {
        self.tree[variable].is_local() || self.usage.is_counter(variable)
    }

    pub fn is_used(&self, variable: VariableId) -> bool {
        self.signals[variable.0].is_some()
    }

    pub fn variable_of(&self, signal: Term) -> Option<VariableId> {
        self.signals.iter().position(|&known| known == Some(signal)).map(VariableId)
    }

    pub fn sort(&self, variable: VariableId) -> Outcome<Sort> {
        let addressing = Addressing::of(self.tree, variable);
        match self.usage.is_memory(variable) && addressing.word_width <= MAX_WIDTH {
            true => Ok(addressing.sort()),
            false => self.word_width(variable).map(Sort::Bits),
        }
    }

    pub fn word_width(&self, variable: VariableId) -> Outcome<u32> {
        let (declared, data_type) = (&self.tree[variable], &self.tree[self.tree[variable].data_type]);
        let cause = match u32::try_from(data_type.width) {
            Ok(0) => format!("a variable of the type `{}` is not supported", data_type.name),
            Ok(width) if width <= MAX_WIDTH => return Ok(width),
            _ => format!("`{}` is no memory, and is past the limit of {MAX_WIDTH} bits", declared.name),
        };
        Err(Fault::at(self.tree, declared.at, cause))
    }

    pub fn declare_value(&mut self, signal: Term, constant: Term) {
        self.declared_values.insert(signal, constant);
    }

    /// The value of a term before the first frame, if declarations tell it.
    pub fn declared_value(&mut self, draft: &mut Draft, term: Term) -> Option<Term> {
        Some(draft.replace(term, &mut self.declared_values)).filter(|&value| draft.is_constant(value))
    }

    /// Counts a step of work against the limits.
    pub fn step(&mut self, draft: &Draft, at: At) -> Outcome<()> {
        self.steps += 1;
        self.foresee_steps(0, at)?;
        if draft.terms.len() > MAX_NODES {
            return Err(Fault::at(self.tree, at, format!("the design is past the limit of {MAX_NODES} operators")));
        }
        if self.steps.is_multiple_of(STEPS_BETWEEN_POLLS) { self.poll() } else { Ok(()) }
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Refuses at once what would take more steps than are left.
    pub fn foresee_steps(&self, steps: u64, at: At) -> Outcome<()> {
        match self.steps.saturating_add(steps) > MAX_STEPS {
            true => Err(Fault::at(self.tree, at, format!("the design is past the limit of {MAX_STEPS} steps"))),
            false => Ok(()),
        }
    }

    /// Refuses at once what would go round too often.
    pub fn foresee(&self, rounds: u64, at: At) -> Outcome<()> {
        match rounds > MAX_ROUNDS {
            true => Err(Fault::at(self.tree, at, format!("this repeats more often than the limit of {MAX_ROUNDS}"))),
            false => Ok(()),
        }
    }

    pub fn poll(&mut self) -> Outcome<()> {
        if self.host.is_stopped(None) { Err(Fault::Stopped) } else { Ok(()) }
    }

    /// False only if it is shown that no values of its leaves make a bit 1.
    pub fn can_be_true(&mut self, draft: &Draft, bit: Term) -> Outcome<bool> {
        if draft.is_constant(bit) {
            return Ok(draft.is_ones(bit));
        }
        let answer = self.host.can_be_true(&draft.terms, bit);
        self.poll().map(|()| answer)
    }
}
