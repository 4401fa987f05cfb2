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
use crate::interrupt::{Halt, Interrupt};
use crate::netlist::{Bit, Circuit, Netlist, Values};
use crate::options::SolverOptions;
use crate::tuning::Tuning;
use rarity::Rarity;
use runs::{RUNS, Runs, Signals};
use steering::Steering;
use stimulus::Stimulus;

/// The bytes that the record of a round's inputs may take.
const MAX_RECORD: usize = 32 << 20;
/// Rounds take turns with so many lengths of legs, each twice the last.
const LEG_LENGTHS: u64 = 3;
/// The work of a leaf in one step, and of a latch between two legs. That of a gate is a half.
const LEAF_WORK: u64 = 1;
const LATCH_WORK: u64 = 50;

pub struct Simulation {
    netlist: Netlist,
    inputs: Vec<(Bit, Edge)>,
    /// The failures that are looked for.
    goals: Vec<Edge>,
    /// What must hold for a run to move: the constraints, and that it enters no trap.
    rules: Vec<Edge>,
    signals: Signals,
    steering: Steering,
    rarity: Rarity,
    /// The work that steering may have taken by now.
    steering_credit: u64,
    rounds: u64,
    rng: fastrand::Rng,
    tuning: Tuning,
    budget: Interrupt,
}

/// What is needed to tell the path of any run.
struct Round {
    stimulus: Stimulus,
    /// By latch.
    start: Vec<Runs>,
    steps: Vec<Step>,
    /// The runs that have made no step yet, and those that did not make the last one.
    at_start: Runs,
    stuck: Runs,
}

struct Step {
    inputs: Vec<Runs>,
    moved: Runs,
    /// At the end of a leg: by run, the one that it goes on from.
    parents: Vec<usize>,
}

impl Simulation {
    /// It looks for failures of the properties at these positions.
    pub fn new(
        circuit: &Circuit,
        goals: &[usize],
        options: &SolverOptions,
        budget: &Interrupt,
    ) -> Result<Simulation, Halt> {
        let netlist = Netlist::new(circuit, &[], budget)?;
        let goals: Vec<Edge> = goals.iter().map(|&goal| netlist.bads[goal]).collect();
        let rules = [&netlist.constraints[..], &traps::escapes(&netlist, &goals, budget)?].concat();
        Ok(Simulation {
            inputs: netlist.inputs().collect(),
            signals: Signals(vec![Runs::NONE; netlist.blaster.graph.len()]),
            steering: Steering::new(&netlist, &rules, &options.tuning, budget)?,
            rarity: Rarity::new(netlist.latches.len()),
            steering_credit: 0,
            rounds: 0,
            rng: fastrand::Rng::with_seed(options.seed),
            tuning: options.tuning.clone(),
            budget: budget.clone(),
            netlist,
            goals,
            rules,
        })
    }

    /// From now on it looks only for these, which must be among the earlier ones.
    pub fn keep_goals(&mut self, goals: &[usize]) {
        self.goals = goals.iter().map(|&goal| self.netlist.bads[goal]).collect();
    }

    /// Runs one more round, and gives a path to each goal that fails in it. Each frame of a path has its inputs, and
    /// the first has the latches too.
    pub fn round(&mut self) -> Result<Vec<Vec<Values>>, Halt> {
        self.rounds += 1;
        // Each length gets the same share of the steps, and the short ones come first.
        let most_steps = MAX_RECORD / (size_of::<Runs>() * self.inputs.len() + size_of::<Step>());
        let leg = (self.tuning.leg_steps as usize) << (self.rounds % LEG_LENGTHS);
        let legs = (2 << self.rounds.trailing_zeros()).min(1 + most_steps / leg);
        let mut round = self.begin();
        let mut paths = Vec::new();
        for _ in 0..legs {
            let mut alive = Runs::NONE;
            for _ in 0..leg {
                self.step(&mut round, &mut paths)?;
                alive = alive | !round.stuck;
            }
            if alive == Runs::NONE || !paths.is_empty() {
                break;
            }
            self.select(&mut round, alive)?;
        }
        Ok(paths)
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
        Round { stimulus, start: self.state(), steps: Vec::new(), at_start: Runs::ALL, stuck: Runs::NONE }
    }

    fn state(&self) -> Vec<Runs> {
        self.netlist.latches.iter().map(|latch| self.signals.of(latch.now)).collect()
    }

    fn step(&mut self, round: &mut Round, paths: &mut Vec<Vec<Values>>) -> Result<(), Halt> {
        let work = self.signals.0.len() as u64 / 2 + LEAF_WORK * self.netlist.blaster.leaves.len() as u64 + 10;
        self.budget.spend(work)?;
        self.steering_credit = self.steering_credit.min(self.steering.work()) + work;
        self.choose_inputs(round)?;
        self.signals.evaluate(&self.netlist.blaster.graph);
        let inputs = self.inputs.iter().map(|&(_, edge)| self.signals.of(edge)).collect();
        let moved = self.signals.all_of(&self.rules);
        round.steps.push(Step { inputs, moved, parents: Vec::new() });
        self.take_failures(round, paths);
        let latches = &self.netlist.latches;
        let next = latches.iter().map(|latch| moved.select(self.signals.of(latch.next), self.signals.of(latch.now)));
        for (value, latch) in next.collect::<Vec<Runs>>().into_iter().zip(latches) {
            self.signals.0[latch.now.node()] = value;
        }
        round.stuck = !moved;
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
        let mut suggested = round.stuck & (Runs::random(&mut self.rng) | Runs::random(&mut self.rng));
        suggested.set(run, false);
        self.steering.suggest(suggested, &mut self.signals, &mut self.rng);
        let before = self.steering.work();
        if before < self.steering_credit {
            self.steering.steer(run, round.at_start.get(run), &mut self.signals, &mut self.rng);
            for (start, latch) in round.start.iter_mut().zip(&self.netlist.latches).filter(|_| round.at_start.get(run))
            {
                start.set(run, self.signals.of(latch.now).get(run));
            }
        }
        self.budget.spend(self.steering.work() - before)
    }

    /// Adds paths until each goal that fails in this step fails on one, and drops those goals.
    fn take_failures(&mut self, round: &Round, paths: &mut Vec<Vec<Values>>) {
        let allowed = self.signals.all_of(&self.netlist.constraints);
        let signals = &self.signals;
        while let Some(run) = self.goals.iter().find_map(|&bad| (allowed & signals.of(bad)).first_from(0)) {
            self.goals.retain(|&bad| !signals.of(bad).get(run));
            paths.push(self.path(round, run));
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
        round.steps.last_mut().expect("a leg has steps").parents = parents;
        Ok(())
    }

    /// The path of a run, up to the step that it is about to make.
    fn path(&self, round: &Round, mut run: usize) -> Vec<Values> {
        let mut path: Vec<Values> = Vec::new();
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
