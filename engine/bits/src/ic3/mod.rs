//! IC3 on bits (Bradley 2011; Eén, Mishchenko and Brayton 2011).
//!
//! Frame k is a set of lemmas that hold in every state within k steps of the start. Each state of the top frame that
//! leads to a failure is either traced back to the start, or ruled out by a new lemma. Lemmas are pushed to later
//! frames for as long as they hold. When two frames have the same lemmas, those are an invariant.

mod adopt;
mod frames;
mod generalise;
mod guess;
mod localisation;
mod machine;
mod obligations;
mod push;
mod queries;
mod signals;
#[cfg(test)]
mod tests;
mod unrolling;
mod vocabulary;

use crate::lit::Lit;
use crate::netlist::{Circuit, Netlist, Values};
use crate::sat::{FOREVER, Solver};
use crate::tuning::Tuning;
use frames::Frames;
use localisation::Localisation;
use machine::Machine;
use obligations::{Obligation, Obligations};
use vocabulary::{Literals, Vocabulary};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::Terms;

pub enum Advance {
    /// No goal fails in the frames before this one.
    Cleared(usize),
    /// A goal fails in the last frame of this path. Each frame has its inputs, and the first has latches too.
    Failed(Vec<Values>),
    /// No goal ever fails, and the lemmas that hold in all frames show it.
    Proved,
}

/// Values that some [terms](Ic3::terms) do not have together, up to a frame or else in any.
pub struct Lemma {
    pub cube: Literals,
    pub last_frame: Option<usize>,
}

pub struct Ic3 {
    machine: Machine,
    vocabulary: Vocabulary,
    localisation: Option<Localisation>,
    /// Those that are visible.
    constraints: Vec<Lit>,
    /// No path breaks these, so a predecessor need not be lifted under them.
    facts: Vec<Lit>,
    solver: Solver,
    /// It has neither constraints nor lemmas.
    lifter: Solver,
    frames: Frames,
    obligations: Obligations,
    /// Whether obligations move on to later frames, so that a path can be longer than the frames are many.
    looks_ahead: bool,
    /// How many goals there were when the obligations came about.
    goal_count: usize,
    /// By property: how many frames rule it out.
    cleared: Vec<u32>,
    /// How many lemmas held in all frames when proved goals were last looked for.
    invariants_seen: Option<usize>,
    /// By latch: how many recent lemmas have it.
    activity: Vec<f64>,
    activity_step: f64,
    /// No frame before this one has gained a lemma since the last push.
    lowest_changed: u32,
    /// The work done when invariants were last looked for.
    looked_at: u64,
    tuning: Tuning,
    budget: Interrupt,
}

impl Ic3 {
    /// The properties at the positions `facts` are known never to fail. Lemmas may rest on that.
    pub fn new(
        circuit: &Circuit,
        facts: &[usize],
        tuning: &Tuning,
        seed: u64,
        budget: &Interrupt,
    ) -> Result<Ic3, Halt> {
        let tuning = tuning.clone();
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut netlist = Netlist::new(circuit, &[], budget)?;
        let histories = guess::random_runs(&netlist, &mut rng, budget)?;
        let equalities =
            match guess::equal_latches(circuit, &histories, &mut rng, &budget.limited(tuning.latch_sweep_work)) {
                Err(Halt::Interrupted) => Vec::new(),
                outcome => outcome?,
            };
        if !equalities.is_empty() {
            netlist = Netlist::new(circuit, &equalities, budget)?;
        }
        let mut machine = Machine::new(&netlist, &[], budget)?;
        if tuning.internal_signals == 1 {
            machine.add_signals(&mut netlist)?;
        }
        let localisation = (tuning.localises == 1).then(|| Localisation::new(&machine, seed, budget));
        let constraints = if localisation.is_some() { Vec::new() } else { machine.constraints.clone() };
        let facts: Vec<Lit> = facts.iter().map(|&fact| !machine.bads[fact]).collect();
        Ok(Ic3 {
            solver: machine.solver(&[&facts[..], &constraints].concat(), &tuning, budget),
            lifter: machine.solver(&[], &tuning, budget),
            frames: Frames { finite: vec![Vec::new()], forever: Vec::new() },
            obligations: Obligations::default(),
            activity: vec![0.0; machine.roles.len()],
            looks_ahead: true,
            goal_count: 0,
            cleared: vec![0; machine.bads.len()],
            invariants_seen: None,
            activity_step: 1.0,
            lowest_changed: 1,
            looked_at: 0,
            vocabulary: Vocabulary::new(circuit.terms, &netlist, &machine, &equalities),
            budget: budget.clone(),
            machine,
            localisation,
            constraints,
            facts,
            tuning,
        })
    }

    /// Clears one more frame for the properties at these positions. Later calls may leave some out, and add
    /// others only after a failure. After a halt it must not be called again.
    pub fn advance(&mut self, goals: &[usize]) -> Result<Advance, Halt> {
        self.advance_until(goals, u64::MAX).map(|outcome| outcome.expect("no run has so much work"))
    }

    /// The same, but it gives `None` once its [total work](Self::total_work) is past a limit. The next call goes on.
    pub fn advance_until(&mut self, goals: &[usize], work: u64) -> Result<Option<Advance>, Halt> {
        if std::mem::replace(&mut self.goal_count, goals.len()) != goals.len() {
            self.obligations = Obligations::default();
        }
        let top = self.frames.top();
        loop {
            if let Some(start) = self.discharge(work)? {
                self.obligations = Obligations::default();
                if let Some(path) = self.real_failure(&start, goals)? {
                    return Ok(Some(Advance::Failed(path)));
                }
            } else if self.solver.total_work > work {
                return Ok(None);
            }
            let Some(bad) = self.reachable_goal(goals)? else { break };
            let state = self.lift(vec![bad])?;
            self.obligations.add(state, top, None);
        }
        self.frames.finite.push(Vec::new());
        if let Some(frame) = self.push()? {
            let inductive: Vec<_> = self.frames.finite.drain(frame as usize..).flatten().collect();
            self.frames.forever.extend(inductive);
            return Ok(Some(Advance::Proved));
        }
        self.look_for_invariants()?;
        Ok(Some(Advance::Cleared(top as usize + 1)))
    }

    /// A goal that the top frame still allows. Each is asked alone, since its cone may be a small part of all.
    fn reachable_goal(&mut self, goals: &[usize]) -> Result<Option<Lit>, Halt> {
        let top = self.frames.top();
        for &goal in goals {
            if self.cleared[goal] <= top {
                if self.allows(top, goal)? {
                    return Ok(Some(self.machine.bads[goal]));
                }
                self.cleared[goal] = top + 1;
            }
        }
        Ok(None)
    }

    fn allows(&mut self, frame: u32, goal: usize) -> Result<bool, Halt> {
        let bad = self.machine.bads[goal];
        self.solver.focus([bad]);
        self.can_hold(frame, &[bad], &[], true)
    }

    /// Those of the goals that the lemmas which hold in all frames rule out.
    pub fn proved_goals(&mut self, goals: &[usize]) -> Result<Vec<usize>, Halt> {
        let mut proved = Vec::new();
        for &goal in goals {
            proved.extend((!self.allows(FOREVER, goal)?).then_some(goal));
        }
        Ok(proved)
    }

    /// Whether more lemmas hold in all frames than when this was last asked.
    pub fn has_new_invariants(&mut self) -> bool {
        self.invariants_seen.replace(self.frames.forever.len()) != Some(self.frames.forever.len())
    }

    /// From now on a failure is found only in the first frame that is not cleared.
    pub fn keep_to_shortest_paths(&mut self) {
        if std::mem::take(&mut self.looks_ahead) {
            self.obligations = Obligations::default();
        }
    }

    /// Tries the top frame's lemmas, each time the work has doubled.
    fn look_for_invariants(&mut self) -> Result<(), Halt> {
        let work = self.solver.total_work;
        if work < (2 * self.looked_at).max(self.tuning.invariants_after) {
            return Ok(());
        }
        let cubes = self.frames.finite[self.frames.top() as usize].iter().map(|lemma| lemma.cube.clone()).collect();
        self.keep_inductive(cubes, work * self.tuning.invariants_share / 100)?;
        self.looked_at = self.solver.total_work;
        Ok(())
    }

    fn path(&self, start: &Obligation) -> Vec<Values> {
        let mut path: Vec<Values> = start.chain().map(|step| self.values(&step.inputs)).collect();
        path[0].extend(self.values(&start.cube));
        path
    }

    fn values(&self, lits: &[Lit]) -> Values {
        lits.iter().filter_map(|&lit| self.machine.meaning(lit)).collect()
    }

    /// The lemmas that hold at least up to a frame. Those that hold in all frames are inductive together.
    pub fn lemmas(&self, frame: usize) -> Vec<Lemma> {
        let merged = self.vocabulary.merged.iter().map(|cube| Lemma { cube: cube.clone(), last_frame: None });
        let learnt = self.frames.since(u32::try_from(frame).unwrap_or(FOREVER)).map(|(cube, last)| Lemma {
            cube: self.vocabulary.literals(cube),
            last_frame: (last != FOREVER).then_some(last as usize),
        });
        merged.chain(learnt).collect()
    }

    /// The store of its lemmas' terms. It begins with that of the circuit.
    pub fn terms(&self) -> &Terms {
        &self.vocabulary.terms
    }

    /// The work of its queries so far.
    pub fn total_work(&self) -> u64 {
        self.solver.total_work
    }

    /// A rough measure of the memory in use, in clause variables.
    pub fn size(&self) -> usize {
        2 * self.machine.roles.len()
    }
}
