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
/// A walk of more frames than this asks for a short loop, which would spare it the rest.
const LONG_WALK: usize = 100;
/// It asks in this frame, where a short reset is over.
const LOOP_FRAME: usize = 6;
/// The loops that it asks for, by the frames in which they begin and end. One of two frames lets a clock go on ticking.
const LOOP_FROM_HERE: [usize; 2] = [4, 6];
/// From the initial state, constants can be chosen too, such as the speeds of divided clocks.
const LOOPS_FROM_START: [[usize; 2]; 2] = [[4, 8], [8, 20]];
/// The work that each of those may take, for each term and frame.
const LOOP_WORK: u64 = 1000;
/// So many different frames of free values are kept for guessing. Two clocks need four.
const GUESSES: usize = 8;
/// The work of evaluating one term.
const TERM_WORK: u64 = 3;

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
    /// Those of the last frames before it.
    recent: VecDeque<Frame>,
    /// The registers in the last frame before those whose number is a power of two. So a loop of any length is noticed.
    milestone: Option<Frame>,
    /// Free values that have kept the constraints, the latest first.
    guesses: VecDeque<Frame>,
}

/// Whether it finds a path of this many frames. `new_paths` makes an empty, functional unrolling of the design.
pub(crate) fn finds_path(
    design: &Design,
    frames: usize,
    budget: &Interrupt,
    new_paths: impl Fn(Start) -> Paths,
) -> Result<bool, Halt> {
    for reach in REACHES {
        let mut walk = Walk::new(&design.system, budget);
        if walk.run(frames, reach, &new_paths)?
            || (reach == REACHES[0] && frames > LONG_WALK && walk.has_lasso(&new_paths)?)
        {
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
            milestone: None,
            guesses: VecDeque::from([Frame::default()]),
        }
    }

    fn run(&mut self, frames: usize, reach: usize, new_paths: &impl Fn(Start) -> Paths) -> Result<bool, Halt> {
        let mut may_ask_for_loop = frames > LONG_WALK;
        while self.frame < frames && !self.has_looped() {
            if self.frame >= LOOP_FRAME && std::mem::take(&mut may_ask_for_loop) && self.can_loop(new_paths)? {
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
            self.keep_recent(reach);
        }
        Ok(true)
    }

    fn keep_recent(&mut self, count: usize) {
        let first = self.frame - self.recent.len();
        let old = self.recent.drain(..self.recent.len().saturating_sub(count)).zip(first..);
        old.filter(|(_, frame)| frame.is_power_of_two()).for_each(|(registers, _)| self.milestone = Some(registers));
    }

    /// A path that comes back to a state can go round for ever.
    fn has_looped(&self) -> bool {
        let first = self.frame - self.recent.len();
        let recent = self.recent.iter().zip(first..).filter(|(_, frame)| *frame > 0).map(|(registers, _)| registers);
        recent.chain(&self.milestone).any(|registers| *registers == self.registers)
    }

    /// Whether some path from here soon comes back to a state.
    fn can_loop(&self, new_paths: &impl Fn(Start) -> Paths) -> Result<bool, Halt> {
        let mut paths = new_paths(Start::Anywhere);
        paths.fix_next_frame(&self.registers);
        self.closes(&mut paths, LOOP_FROM_HERE)
    }

    /// The same for any path from the initial state.
    fn has_lasso(&self, new_paths: &impl Fn(Start) -> Paths) -> Result<bool, Halt> {
        let mut paths = new_paths(Start::Initial);
        for ends in LOOPS_FROM_START {
            if self.closes(&mut paths, ends)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the registers are soon seen to be the same in two frames.
    fn closes(&self, paths: &mut Paths, [first, last]: [usize; 2]) -> Result<bool, Halt> {
        (paths.frames..=last).try_for_each(|_| paths.extend())?;
        let mut equalities = Vec::new();
        for state in self.states.iter().filter(|state| state.next.is_some()) {
            let [before, now] = [paths.at(state.term, first)?, paths.at(state.term, last)?];
            equalities.push(paths.solver.terms().eq(before, now));
        }
        let work = LOOP_WORK * self.size * last as u64;
        Ok(paths.solver.interrupt().attempt(work, || paths.exists(&equalities, &[]))? == Some(true))
    }

    /// Tries the free values of earlier frames.
    fn guess(&mut self) -> Result<bool, Halt> {
        for place in 0..self.guesses.len() {
            if self.step(self.guesses[place].clone())? {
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
        self.guesses.retain(|old| *old != free);
        self.guesses.push_front(free);
        self.guesses.truncate(GUESSES);
        self.recent.push_back(std::mem::replace(&mut self.registers, registers));
        self.frame += 1;
        Ok(true)
    }

    fn back_up(&mut self) {
        self.frame -= self.recent.len();
        if let Some(oldest) = self.recent.drain(..).next() {
            self.registers = oldest;
        }
    }

    /// The free values of some path from here to the frame before `end`.
    fn solve(&self, end: usize, new_paths: &impl Fn(Start) -> Paths) -> Result<Option<Vec<Frame>>, Halt> {
        let mut paths = new_paths(if self.frame == 0 { Start::Initial } else { Start::Anywhere });
        paths.fix_next_frame(&self.registers);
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
