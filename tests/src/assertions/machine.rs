//! Runs the part of a model that some bits depend on, for all values of its monitors' free inputs.

use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use wordbmc_frontends::System;
use wordbmc_terms::{Bv, Op, Term, apply_words};

/// The values of the registers.
pub type State = Vec<Bv>;
/// The design's inputs, by name.
pub type Inputs = Vec<(&'static str, u8)>;

/// What one frame gives for some values of the free inputs.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Outcome {
    pub outputs: Vec<bool>,
    pub next: State,
}

/// There are too many runs to try them all.
pub struct TooMany;

/// The most frames that are worked out for one machine.
const MAX_EVALUATIONS: usize = 60_000;

/// It knows a term by its position in the cone.
pub struct Machine<'a> {
    system: &'a System,
    cone: Vec<Term>,
    operands: Vec<Vec<usize>>,
    registers: Vec<usize>,
    /// The outputs, and then the next values.
    results: Vec<usize>,
    known: FxHashMap<(State, Inputs), Rc<Vec<Outcome>>>,
    evaluations: usize,
}

impl<'a> Machine<'a> {
    pub fn new(system: &'a System, outputs: &[Term]) -> Machine<'a> {
        let cone = system.cone(outputs.iter().copied());
        let position = |term: &Term| cone.binary_search(term).expect("it is in the cone");
        let operands = cone.iter().map(|&term| system.terms.args(term).iter().map(position).collect()).collect();
        let states: Vec<_> = cone.iter().filter_map(|&term| Some(&system.states[system.state_of(term)?])).collect();
        let nexts = states.iter().map(|state| state.next.expect("each register has a next value"));
        let results = outputs.iter().copied().chain(nexts).map(|term| position(&term)).collect();
        let registers = states.iter().map(|state| position(&state.term)).collect();
        Machine { system, cone, operands, registers, results, known: FxHashMap::default(), evaluations: 0 }
    }

    pub fn initial(&self) -> State {
        let system = self.system;
        let init = |&at: &usize| system.terms.as_const(system.states[system.state_of(self.cone[at])?].init?).cloned();
        self.registers.iter().map(|at| init(at).expect("a monitor starts from constants")).collect()
    }

    pub fn step(&mut self, state: &State, inputs: &Inputs) -> Result<Rc<Vec<Outcome>>, TooMany> {
        let key = (state.clone(), inputs.clone());
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let mut leaves: Vec<Option<Bv>> = self.cone.iter().map(|&term| self.given(term, inputs)).collect();
        self.registers.iter().zip(state).for_each(|(&at, value)| leaves[at] = Some(value.clone()));
        let (mut todo, mut outcomes) = (vec![leaves], FxHashSet::default());
        while let Some(mut values) = todo.pop() {
            self.evaluations += 1;
            if self.evaluations > MAX_EVALUATIONS {
                return Err(TooMany);
            }
            self.evaluate(&mut values);
            match self.results.iter().find(|&&at| values[at].is_none()) {
                None => _ = outcomes.insert(self.outcome(&values)),
                Some(&open) => {
                    let input = self.deciding_input(open, &values);
                    for value in [false, true] {
                        values[input] = Some(value.into());
                        todo.push(values.clone());
                    }
                }
            }
        }
        Ok(self.known.entry(key).or_insert(Rc::new(Vec::from_iter(outcomes))).clone())
    }

    fn given(&self, term: Term, inputs: &Inputs) -> Option<Bv> {
        let Some(input) = self.system.input_of(term) else { return self.system.terms.as_const(term).cloned() };
        let own = self.system.inputs[input].name.as_deref();
        let &(_, value) = inputs.iter().find(|(name, _)| Some(*name) == own)?;
        Some(Bv::new(self.system.terms.width(term), value.into()))
    }

    /// Fills in all values that do not depend on an input that is still open.
    fn evaluate(&self, values: &mut [Option<Bv>]) {
        for (at, operands) in self.operands.iter().enumerate() {
            let Some(op) = self.system.terms.op(self.cone[at]).filter(|_| values[at].is_none()) else { continue };
            let operand = |position: usize| values[operands[position.min(operands.len() - 1)]].as_ref();
            values[at] = match (op, operand(0), operand(1)) {
                (Op::Ite, condition, then) => {
                    condition.and_then(|it| if it.is_zero() { operand(2) } else { then }).cloned()
                }
                (_, Some(a), Some(b)) => Some(apply_words(op, a, b)),
                (Op::And, a, b) => a.or(b).filter(|known| known.is_zero()).cloned(),
                (Op::Or, a, b) => a.or(b).filter(|known| known.not().is_zero()).cloned(),
                _ => None,
            };
        }
    }

    fn deciding_input(&self, mut open: usize, values: &[Option<Bv>]) -> usize {
        while let Some(&operand) = self.operands[open].iter().find(|&&operand| values[operand].is_none()) {
            open = operand;
        }
        open
    }

    fn outcome(&self, values: &[Option<Bv>]) -> Outcome {
        let mut results: Vec<Bv> = self.results.iter().filter_map(|&at| values[at].clone()).collect();
        let next = results.split_off(self.results.len() - self.registers.len());
        Outcome { outputs: results.iter().map(|bit| !bit.is_zero()).collect(), next }
    }
}
