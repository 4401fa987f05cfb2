//! Random simulation of many runs at once. It finds the failures that are far from the start but not rare.
//!
//! A *round* begins in initial states and has some *legs*, each of a few steps. After a leg the runs in rare states
//! take the places of the others. A run whose inputs break a constraint stays where it is, and is steered.

mod rarity;
mod runs;
mod steering;
mod stimulus;
mod traps;

use crate::circuit::Edge;
use crate::netlist::{Bit, Circuit, Netlist, Values};
use crate::tuning::Tuning;
use rarity::Rarity;
use runs::{RUNS, Runs, Signals};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use steering::Steering;
use stimulus::Stimulus;
use wordbmc_runtime::{Halt, Interrupt};

/// The bytes that the record of a round's inputs may take.
const MAX_RECORD: usize = 32 << 20;
/// Rounds take turns with so many lengths of legs, each twice the last.
const LEG_LENGTHS: usize = 3;
const GOALS_PER_ROUND: usize = 32;
/// The work of a leaf in one step, and of a latch between two legs. That of a gate is a half.
const LEAF_WORK: u64 = 1;
const LATCH_WORK: u64 = 50;

pub struct Simulation {
    netlist: Netlist,
    inputs: Vec<(Bit, Edge)>,
    /// What must hold for a run to move: the constraints, and that it enters no trap.
    rules: Vec<Edge>,
    signals: Signals,
    steering: Steering,
    rarity: Rarity,
    /// The work that steering may have taken by now.
    steering_credit: u64,
    rounds: usize,
    rng: fastrand::Rng,
    tuning: Tuning,
    budget: Interrupt,
}

/// A failure that is looked for.
pub struct Goal {
    /// The position of its property.
    pub property: usize,
    /// It must come before this frame.
    pub horizon: usize,
}

/// Each frame has its inputs, and the first has the latches too.
pub type Path = Vec<Values>;

/// The goals of one search, each with the shortest path to it so far.
type Hunt = Vec<(Goal, Option<Rc<Path>>)>;

/// A path, and the properties that fail on it.
pub type Failure = (Rc<Path>, Vec<usize>);

/// What is needed to tell the path of any run.
struct Round {
    stimulus: Stimulus,
    /// By latch.
    start: Vec<Runs>,
    steps: Vec<Step>,
    /// The runs that have made no step yet, and those that did not make the last one.
    at_start: Runs,
    stuck: Runs,
    /// These sit out the leg, so that a rare state is not lost if all its copies leave it for common ones.
    resting: Runs,
}

struct Step {
    inputs: Vec<Runs>,
    moved: Runs,
    /// At the end of a leg: by run, the one that it goes on from.
    parents: Vec<usize>,
}

impl Simulation {
    pub fn new(circuit: &Circuit, tuning: &Tuning, seed: u64, budget: &Interrupt) -> Result<Simulation, Halt> {
        let netlist = Netlist::new(circuit, &[], budget)?;
        let rules = [&netlist.constraints[..], &traps::escapes(&netlist, budget)?].concat();
        Ok(Simulation {
            inputs: netlist.inputs().collect(),
            signals: Signals(vec![Runs::NONE; netlist.blaster.graph.node_count()]),
            steering: Steering::new(&netlist, &rules, tuning, budget)?,
            rarity: Rarity::new(netlist.latches.len()),
            steering_credit: 0,
            rounds: 0,
            rng: fastrand::Rng::with_seed(seed),
            tuning: tuning.clone(),
            budget: budget.clone(),
            netlist,
            rules,
        })
    }

    /// Runs some rounds, and gives paths for the goals that failed in them.
    pub fn search(&mut self, goals: Vec<Goal>) -> Result<Vec<Failure>, Halt> {
        // A path has to be replayed, which is wasted if the next round finds shorter ones.
        let rounds = goals.len().div_ceil(GOALS_PER_ROUND);
        let mut hunt: Hunt = goals.into_iter().map(|goal| (goal, None)).collect();
        (0..rounds).try_for_each(|_| self.round(&mut hunt))?;
        let mut failures: Vec<Failure> = Vec::new();
        let mut places = FxHashMap::default();
        for (goal, path) in hunt.into_iter().filter_map(|(goal, path)| Some((goal, path?))) {
            let place = *places.entry(Rc::as_ptr(&path)).or_insert(failures.len());
            if place == failures.len() {
                failures.push((path, Vec::new()));
            }
            failures[place].1.push(goal.property);
        }
        Ok(failures)
    }

    fn round(&mut self, hunt: &mut Hunt) -> Result<(), Halt> {
        self.rounds += 1;
        let most_steps = MAX_RECORD / (size_of::<Runs>() * self.inputs.len() + size_of::<Step>());
        let leg = (self.tuning.leg_steps as usize) << (self.rounds % LEG_LENGTHS);
        // Short rounds come first, and give short paths.
        let legs = (2 + self.rounds.pow(2) / 4).min(1 + most_steps / leg);
        let mut round = self.begin();
        for _ in 0..legs {
            let mut alive = Runs::NONE;
            for _ in 0..leg {
                if hunt.iter().all(|(goal, _)| goal.horizon <= round.steps.len()) {
                    return Ok(());
                }
                self.step(&mut round, hunt)?;
                alive = alive | !round.stuck;
            }
            if alive == Runs::NONE {
                break;
            }
            self.select(&mut round, alive)?;
        }
        Ok(())
    }

    /// A rough measure of the memory in use, in clause variables.
    pub fn size(&self) -> usize {
        self.signals.0.len()
    }

    fn begin(&mut self) -> Round {
        let latches = &self.netlist.latches;
        let mut free = Stimulus::new(latches.iter().map(|latch| latch.bit.0), &mut self.rng);
        for (number, latch) in latches.iter().enumerate() {
            self.signals.0[latch.now.node()] =
                latch.init.map_or_else(|| free.next(number, &mut self.rng), Runs::all_if);
        }
        let stimulus = Stimulus::new(self.inputs.iter().map(|&((word, _), _)| word), &mut self.rng);
        Round {
            stimulus,
            start: self.state(),
            steps: Vec::new(),
            at_start: Runs::ALL,
            stuck: Runs::NONE,
            resting: Runs::NONE,
        }
    }

    fn state(&self) -> Vec<Runs> {
        self.netlist.latches.iter().map(|latch| self.signals.of(latch.now)).collect()
    }

    fn step(&mut self, round: &mut Round, hunt: &mut Hunt) -> Result<(), Halt> {
        let work = self.signals.0.len() as u64 / 2 + LEAF_WORK * self.netlist.blaster.leaves.len() as u64 + 10;
        self.budget.spend(work + hunt.len() as u64)?;
        self.steering_credit = self.steering_credit.min(self.steering.total_work()) + work;
        self.choose_inputs(round)?;
        self.signals.evaluate(&self.netlist.blaster.graph);
        let inputs = self.inputs.iter().map(|&(_, edge)| self.signals.of(edge)).collect();
        let can_move = self.signals.all_of(&self.rules);
        let moved = can_move & !round.resting;
        round.steps.push(Step { inputs, moved, parents: Vec::new() });
        self.take_failures(round, hunt);
        let latches = &self.netlist.latches;
        let next = latches.iter().map(|latch| moved.select(self.signals.of(latch.next), self.signals.of(latch.now)));
        for (value, latch) in next.collect::<Vec<Runs>>().into_iter().zip(latches) {
            self.signals.0[latch.now.node()] = value;
        }
        round.stuck = !can_move & !round.resting;
        round.at_start = round.at_start & round.stuck;
        Ok(())
    }

    fn choose_inputs(&mut self, round: &mut Round) -> Result<(), Halt> {
        let repeats = round.stimulus.repeats(&mut self.rng) & !round.stuck & !round.at_start;
        for (number, (_, edge)) in self.inputs.iter().enumerate() {
            let fresh = round.stimulus.next(number, &mut self.rng);
            self.signals.0[edge.node()] = repeats.select(self.signals.of(*edge), fresh);
        }
        let steered = round.stuck.first_from(self.rng.usize(..RUNS));
        let Some(run) = steered else { return Ok(()) };
        // Where few random inputs keep the constraints, it is no use to try them first.
        let helpless = if round.stuck.count() > RUNS / 4 { !repeats } else { round.stuck };
        let mut suggested = helpless & (Runs::random(&mut self.rng) | Runs::random(&mut self.rng));
        suggested.set(run, false);
        self.steering.suggest(suggested, &mut self.signals, &mut self.rng);
        if self.steering.total_work() < self.steering_credit {
            self.steering.steer(run, round.at_start.get(run), &mut self.signals, &mut self.rng)?;
            for (start, latch) in round.start.iter_mut().zip(&self.netlist.latches).filter(|_| round.at_start.get(run))
            {
                start.set(run, self.signals.of(latch.now).get(run));
            }
        }
        Ok(())
    }

    /// Gives a path to each goal that fails in this step, sooner than before. They share paths where they can.
    fn take_failures(&self, round: &Round, hunt: &mut Hunt) {
        let allowed = self.signals.all_of(&self.netlist.constraints);
        let frame = round.steps.len() - 1;
        let mut taken: Vec<(usize, Rc<Path>)> = Vec::new();
        for (goal, best) in hunt.iter_mut().filter(|(goal, _)| frame < goal.horizon) {
            let failing = allowed & self.signals.of(self.netlist.bads[goal.property]);
            let Some(first) = failing.first_from(0) else { continue };
            let place = taken.iter().position(|&(run, _)| failing.get(run)).unwrap_or_else(|| {
                taken.push((first, Rc::new(self.path(round, first))));
                taken.len() - 1
            });
            goal.horizon = taken[place].1.len() - 1;
            *best = Some(taken[place].1.clone());
        }
    }

    /// Ends a leg.
    fn select(&mut self, round: &mut Round, alive: Runs) -> Result<(), Halt> {
        self.budget.spend(LATCH_WORK * self.netlist.latches.len() as u64)?;
        let parents = self.rarity.parents(&self.state(), alive);
        for latch in &self.netlist.latches {
            let old = self.signals.of(latch.now);
            self.signals.0[latch.now.node()] = old.gathered(&parents);
        }
        round.at_start = Runs::NONE;
        (0..RUNS).for_each(|run| round.resting.set(run, parents[run] == run));
        round.steps.last_mut().expect("a leg has steps").parents = parents;
        Ok(())
    }

    /// The path of a run, up to the step that it is about to make.
    fn path(&self, round: &Round, mut run: usize) -> Path {
        let mut path = Path::new();
        for step in round.steps.iter().rev() {
            run = step.parents.get(run).copied().unwrap_or(run);
            if step.moved.get(run) || path.is_empty() {
                path.push(self.inputs.iter().zip(&step.inputs).map(|(&(bit, _), runs)| (bit, runs.get(run))).collect());
            }
        }
        path.reverse();
        path[0].extend(self.netlist.latches.iter().zip(&round.start).map(|(latch, runs)| (latch.bit, runs.get(run))));
        path
    }
}
