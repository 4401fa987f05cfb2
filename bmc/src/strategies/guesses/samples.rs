//! States that are reached, from random runs. Wide random words are never equal or near each other, so many of the
//! free values are small, or close to a value that is there already.

use crate::trace::Frame;
use fastrand::Rng;
use wordbmc_frontends::System;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{ArrayValue, Bv, Evaluator, Sort, Term, Value};

/// The frames of each run, in turn. Pointers have to wrap, and queues to fill.
const LENGTHS: [usize; 4] = [6, 12, 24, 80];
const RUNS: usize = 20;
/// How often free values are drawn before a run ends at its constraints.
const ATTEMPTS: usize = 12;
/// The most terms to evaluate in all, and the work of one.
const MAX_TERMS: u64 = 1_000_000;
const TERM_WORK: u64 = 6;

pub(in crate::strategies) fn simulate(system: &System, rng: &mut Rng, budget: &Interrupt) -> Result<Vec<Frame>, Halt> {
    let mut samples = Vec::new();
    let mut steps_left = MAX_TERMS / system.terms.len().max(1) as u64;
    for length in LENGTHS.into_iter().cycle().take(RUNS) {
        let mut run = Run::new(system, None, rng);
        for _ in 0..length {
            let Some([now, _]) = (run.steps < steps_left).then(|| run.step(budget)).transpose()?.flatten() else {
                break;
            };
            samples.push(now);
        }
        steps_left = steps_left.saturating_sub(run.steps);
    }
    rng.shuffle(&mut samples);
    Ok(samples)
}

/// So many initial states, whatever the constraints say.
pub(in crate::strategies) fn starts(system: &System, count: usize, rng: &mut Rng) -> Vec<Frame> {
    let terms = &system.terms;
    let start = |_| {
        let mut dice = Dice::new(rng);
        let mut values = Evaluator::default();
        system
            .states
            .iter()
            .filter_map(|state| Some((state.term, state.init?)))
            .for_each(|(term, init)| values.define(term, init));
        let mut value = |term| values.value(terms, term, |free| dice.draw(free, &terms.sort(free))).clone();
        system.states.iter().filter(|state| state.next.is_some()).map(|state| (state.term, value(state.term))).collect()
    };
    (0..count).map(start).collect()
}

pub(in crate::strategies) struct Run<'a> {
    system: &'a System,
    /// `None` at the start.
    state: Option<Frame>,
    dice: Dice,
    /// Those that were tried.
    steps: u64,
}

impl<'a> Run<'a> {
    pub fn new(system: &'a System, state: Option<Frame>, rng: &mut Rng) -> Run<'a> {
        Run { system, state, dice: Dice::new(rng), steps: 0 }
    }

    /// The registers before and after the next step, unless the run ends at its constraints.
    pub fn step(&mut self, budget: &Interrupt) -> Result<Option<[Frame; 2]>, Halt> {
        for _ in 0..ATTEMPTS {
            budget.spend(TERM_WORK * self.system.terms.len() as u64)?;
            self.steps += 1;
            if let Some([now, next]) = step(self.system, self.state.as_ref(), &mut self.dice) {
                self.state = Some(next.clone());
                return Ok(Some([now, next]));
            }
        }
        Ok(None)
    }
}

/// The registers before and after one step from a state or from the start, unless it breaks a constraint.
fn step(system: &System, state: Option<&Frame>, dice: &mut Dice) -> Option<[Frame; 2]> {
    let terms = &system.terms;
    let mut values = Evaluator::default();
    dice.present.clear();
    for register in &system.states {
        match (state.and_then(|state| state.get(&register.term)), register.init) {
            (Some(value), _) => {
                values.set(register.term, value.clone());
                dice.present.extend(value.as_bits().cloned());
            }
            (None, Some(init)) if state.is_none() => values.define(register.term, init),
            _ => {}
        }
    }
    let mut value = |term| values.value(terms, term, |free| dice.draw(free, &terms.sort(free))).clone();
    if !system.constraints.iter().all(|&constraint| value(constraint).is_true()) {
        return None;
    }
    let [mut now, mut next] = [Frame::default(), Frame::default()];
    for (register, next_value) in system.states.iter().filter_map(|state| Some((state.term, state.next?))) {
        now.insert(register, value(register));
        next.insert(register, value(next_value));
    }
    Some([now, next])
}

/// Draws the free values of one run.
struct Dice {
    rng: Rng,
    /// Gives each free bit a leaning that lasts through the run.
    salt: u64,
    /// The words of this frame so far.
    present: Vec<Bv>,
}

impl Dice {
    fn new(rng: &mut Rng) -> Dice {
        Dice { rng: rng.fork(), salt: rng.u64(..), present: Vec::new() }
    }

    fn draw(&mut self, variable: Term, sort: &Sort) -> Value {
        match *sort {
            Sort::Array(index, ref element) => Value::Array(ArrayValue::filled(index, self.draw(variable, element))),
            Sort::Bits(1) => {
                let eighths = Rng::with_seed(self.salt ^ variable.index() as u64).u8(1..8);
                Bv::new(1, (self.rng.u8(..8) < eighths).into()).into()
            }
            _ => self.word(sort.width().unwrap_or(1)).into(),
        }
    }

    fn word(&mut self, width: u32) -> Bv {
        let rng = &mut self.rng;
        let small = Bv::new(width, rng.u64(..4));
        let near = (0..8).find_map(|_| rng.choice(&self.present).filter(|value| value.width() == width));
        let value = match (rng.u8(..8), near) {
            (0 | 1, Some(near)) => near.add(&small).sub(&Bv::new(width, 1)),
            (2, Some(near)) => near.lshr(rng.u32(1..4)),
            (3 | 4, _) => small,
            (5, _) => Bv::random(width, rng).lshr(rng.u32(..width.min(8))),
            _ => Bv::random(width, rng),
        };
        self.present.push(value.clone());
        value
    }
}
