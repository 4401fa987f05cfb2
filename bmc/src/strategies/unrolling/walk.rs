//! Looks for one long path that keeps the constraints, without unrolling all of it.
//!
//! It simulates, with recent inputs, for as long as those keep the constraints. Where they do not, it asks a solver
//! about the few frames around that place, in which most logic is constant. It may walk into a corner, so a failure
//! shows nothing.

use super::Paths;
use crate::design::Design;
use crate::trace::Frame;
use crate::unroll::Start;
use std::collections::VecDeque;
use wordbmc_frontends::{State, System};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Evaluator, Term, Value};

/// How many frames before a broken constraint the solver may change, in each attempt.
const REACHES: [usize; 3] = [2, 6, 18];
/// The solver looks this many times as far ahead.
const AHEAD: usize = 2;
/// A walk of more frames than this asks once for a short loop, which would spare it the rest.
const LONG_WALK: usize = 100;
/// It asks in this frame, and the loop has to close within as many again.
const LOOP_FRAMES: usize = 6;
/// The work of evaluating one term.
const TERM_WORK: u64 = 3;

/// A frame that keeps the constraints.
struct Visit {
    registers: Frame,
    free: Frame,
}

struct Walk<'a> {
    system: &'a System,
    budget: &'a Interrupt,
    /// What the constraints depend on: the states, the inputs, and the number of terms.
    states: Vec<&'a State>,
    inputs: Vec<Term>,
    size: u64,
    /// The frame that comes next, and its registers. Frame 0 has none.
    frame: usize,
    registers: Frame,
    /// The last frames before it.
    recent: VecDeque<Visit>,
}

/// Whether it finds a path of this many frames. `new_paths` makes an empty, functional unrolling of the design.
pub(crate) fn finds_path(
    design: &Design,
    frames: usize,
    budget: &Interrupt,
    new_paths: impl Fn(Start) -> Paths,
) -> Result<bool, Halt> {
    for reach in REACHES {
        if Walk::new(&design.system, budget).run(frames, reach, &new_paths)? {
            return Ok(true);
        }
    }
    Ok(false)
}

impl<'a> Walk<'a> {
    fn new(system: &'a System, budget: &'a Interrupt) -> Walk<'a> {
        let cone = system.cone(system.constraints.iter().copied());
        let variables = || cone.iter().copied().filter(|&term| system.terms.is_var(term));
        Walk {
            system,
            budget,
            states: variables().filter_map(|term| Some(&system.states[system.state_of(term)?])).collect(),
            inputs: variables().filter(|&term| system.input_of(term).is_some()).collect(),
            size: cone.len() as u64,
            frame: 0,
            registers: Frame::default(),
            recent: VecDeque::new(),
        }
    }

    fn run(&mut self, frames: usize, reach: usize, new_paths: &impl Fn(Start) -> Paths) -> Result<bool, Halt> {
        let mut may_ask_for_loop = frames > LONG_WALK;
        while self.frame < frames && !self.has_looped() {
            if self.frame >= LOOP_FRAMES && std::mem::take(&mut may_ask_for_loop) && self.can_loop(new_paths)? {
                break;
            }
            if !self.guess()? {
                let end = frames.min(self.frame + AHEAD * reach);
                self.back_up();
                let Some(path) = self.solve(end, new_paths)? else { return Ok(false) };
                for free in path {
                    if !self.step(free)? {
                        return Err(Halt::Fault("a path that was found breaks a constraint".into()));
                    }
                }
            }
            self.recent.drain(..self.recent.len().saturating_sub(reach));
        }
        Ok(true)
    }

    /// A path that comes back to a state can go round for ever.
    fn has_looped(&self) -> bool {
        let first = self.frame - self.recent.len();
        self.recent.iter().zip(first..).any(|(visit, frame)| frame > 0 && visit.registers == self.registers)
    }

    /// Whether some path from here soon has the same registers as two frames before. A clock may then go on ticking.
    fn can_loop(&self, new_paths: &impl Fn(Start) -> Paths) -> Result<bool, Halt> {
        let mut paths = new_paths(Start::Anywhere);
        paths.start_with(&self.registers);
        (0..=LOOP_FRAMES).try_for_each(|_| paths.extend())?;
        let mut equalities = Vec::new();
        for state in self.states.iter().filter(|state| state.next.is_some()) {
            let [before, now] = [paths.at(state.term, LOOP_FRAMES - 2)?, paths.at(state.term, LOOP_FRAMES)?];
            equalities.push(paths.solver.terms().eq(before, now));
        }
        paths.exists(&equalities, &[])
    }

    /// Tries the free values of the last frame, those of the one before, which suit a clock, and zeros.
    fn guess(&mut self) -> Result<bool, Halt> {
        let last_two = self.recent.iter().rev().take(2).map(|visit| visit.free.clone());
        let mut guesses: Vec<Frame> = last_two.chain([Frame::default()]).collect();
        guesses.dedup();
        for free in guesses {
            if self.step(free)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Takes one step with these free values, unless they break a constraint.
    fn step(&mut self, free: Frame) -> Result<bool, Halt> {
        self.budget.spend(TERM_WORK * self.size)?;
        let terms = &self.system.terms;
        let mut values = Evaluator::default();
        for state in self.states.iter().filter(|_| self.frame == 0) {
            state.init.into_iter().for_each(|init| values.define(state.term, init));
        }
        self.registers.iter().for_each(|(&register, value)| values.set(register, value.clone()));
        let given = |variable| free.get(&variable).cloned().unwrap_or_else(|| Value::zero(&terms.sort(variable)));
        if !self.system.constraints.iter().all(|&constraint| values.value(terms, constraint, given).is_true()) {
            return Ok(false);
        }
        let next = |state: &&State| Some((state.term, values.value(terms, state.next?, given).clone()));
        let registers = self.states.iter().filter_map(next).collect();
        self.recent.push_back(Visit { registers: std::mem::replace(&mut self.registers, registers), free });
        self.frame += 1;
        Ok(true)
    }

    fn back_up(&mut self) {
        self.frame -= self.recent.len();
        if let Some(oldest) = self.recent.drain(..).next() {
            self.registers = oldest.registers;
        }
    }

    /// The free values of some path from here to the frame before `end`.
    fn solve(&self, end: usize, new_paths: &impl Fn(Start) -> Paths) -> Result<Option<Vec<Frame>>, Halt> {
        let mut paths = new_paths(if self.frame == 0 { Start::Initial } else { Start::Anywhere });
        paths.start_with(&self.registers);
        (self.frame..end).try_for_each(|_| paths.extend())?;
        if !paths.exists(&[], &[])? {
            return Ok(None);
        }
        let free_in = |frame: usize| {
            let states = self.states.iter().filter(|state| state.is_free_in(frame)).map(|state| state.term);
            paths.values(self.inputs.iter().copied().chain(states), frame - self.frame)
        };
        (self.frame..end).map(free_in).collect::<Result<_, _>>().map(Some)
    }
}
