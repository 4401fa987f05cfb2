//! Localisation: IC3 starts with no latch and no constraint, and gains those that rule out a spurious failure.
//!
//! A hidden latch counts as an input, so no cube has it. That keeps every path, and so every lemma stays true when more
//! becomes visible. A failure is asked again as a bounded query on the whole circuit, which gives a real path or a
//! core.

use super::Ic3;
use super::machine::{Machine, Role};
use super::obligations::Obligation;
use super::unrolling::{Part, Unrolling};
use crate::lit::Lit;
use crate::netlist::Values;
use wordbmc_runtime::{Halt, Interrupt};

/// How often a core is asked again, in another order, while it still shrinks.
const SHRINKINGS: usize = 3;

pub(super) struct Localisation {
    unrolling: Unrolling,
    /// By variable: whether it reads a hidden latch in its frame.
    is_hidden: Vec<bool>,
}

enum Answer {
    Real(Vec<Values>),
    /// These hidden parts rule it out.
    Spurious(Vec<Part>),
}

impl Localisation {
    pub fn new(machine: &Machine, seed: u64, budget: &Interrupt) -> Localisation {
        let mut localisation = Localisation { unrolling: Unrolling::new(machine, seed, budget), is_hidden: Vec::new() };
        localisation.find_hidden(machine);
        localisation
    }

    pub fn hides(&self, var: usize) -> bool {
        self.is_hidden[var]
    }

    fn find_hidden(&mut self, machine: &Machine) {
        self.is_hidden.clear();
        for (var, reads) in machine.definitions.reads.iter().enumerate() {
            let reads_hidden = reads.iter().any(|&read| self.is_hidden[read as usize]);
            self.is_hidden.push(reads_hidden || self.unrolling.switches.contains_key(&Part::Latch(var)));
        }
    }

    /// It asks for any failure of the same length. If that takes more than so many conflicts, it keeps to the inputs of
    /// this one.
    fn ask(&mut self, machine: &Machine, start: &Obligation, bads: &[Lit], conflicts: i32) -> Result<Answer, Halt> {
        let unrolling = &mut self.unrolling;
        let frames = start.chain().count();
        let mut given = unrolling.ending_in(machine, frames, bads)?;
        let switches: Vec<Lit> = unrolling.switches.values().copied().collect();
        let is_real = match unrolling.sat.solve_within(&[&given[..], &switches].concat(), conflicts) {
            Some(is_real) => is_real,
            None => {
                for (frame, step) in start.chain().enumerate() {
                    let inputs = step.inputs.iter().filter(|lit| matches!(machine.roles[lit.var()], Role::Input(_)));
                    given.extend(inputs.map(|&input| unrolling.copy(input, frame)));
                }
                unrolling.sat.solve(&[&given[..], &switches].concat())?
            }
        };
        Ok(if is_real {
            Answer::Real(unrolling.path(machine, frames))
        } else {
            Answer::Spurious(self.core(&given, conflicts))
        })
    }

    /// After a refutation: the hidden parts that it needs.
    fn core(&mut self, given: &[Lit], conflicts: i32) -> Vec<Part> {
        let Unrolling { sat, switches, .. } = &mut self.unrolling;
        let mut core: Vec<Part> = switches.keys().copied().filter(|part| sat.failed(switches[part])).collect();
        for _ in 0..SHRINKINGS {
            core.reverse();
            let assumptions = Vec::from_iter(given.iter().copied().chain(core.iter().map(|part| switches[part])));
            if sat.solve_within(&assumptions, conflicts) != Some(false) {
                break;
            }
            let before = core.len();
            core.retain(|part| sat.failed(switches[part]));
            if core.len() == before {
                break;
            }
        }
        core
    }
}

impl Ic3 {
    /// How many hundredths of the latches are hidden.
    pub fn hidden_share(&self) -> u64 {
        let Some(localisation) = &self.localisation else { return 0 };
        let latches =
            || (0..self.machine.roles.len()).filter(|&var| matches!(self.machine.roles[var], Role::Latch { .. }));
        (100 * latches().filter(|&var| localisation.hides(var)).count() / latches().count().max(1)) as u64
    }

    /// The failure that an obligation with an initial state stands for. If there is none, more is visible from now on.
    /// If it is too long to be unrolled, all is.
    pub(super) fn real_failure(&mut self, start: &Obligation, goals: &[usize]) -> Result<Option<Vec<Values>>, Halt> {
        let Some(localisation) = &mut self.localisation else { return Ok(Some(self.path(start))) };
        if start.chain().count() * self.machine.definitions.clauses.len() > self.tuning.refinement_clauses as usize {
            self.localisation = None;
            self.constraints = self.machine.constraints.clone();
            self.renew_solver();
            return Ok(None);
        }
        let bads: Vec<Lit> = goals.iter().map(|&goal| self.machine.bads[goal]).collect();
        let parts = match localisation.ask(&self.machine, start, &bads, self.tuning.refinement_conflicts as i32)? {
            Answer::Real(path) => return Ok(Some(path)),
            Answer::Spurious(parts) if parts.is_empty() => {
                return Err(Halt::Fault("a failure is spurious, though nothing hidden rules it out".into()));
            }
            Answer::Spurious(parts) => parts,
        };
        let before = self.constraints.len();
        for part in parts {
            localisation.unrolling.switch_on(part);
            if let Part::Constraint(position) = part {
                self.constraints.push(self.machine.constraints[position]);
            }
        }
        localisation.find_hidden(&self.machine);
        if self.constraints.len() > before {
            self.renew_solver();
        }
        Ok(None)
    }

    /// A solver has its facts from the start.
    fn renew_solver(&mut self) {
        let work = self.solver.total_work;
        self.solver = self.machine.solver(&[&self.facts[..], &self.constraints].concat(), &self.tuning, &self.budget);
        self.solver.total_work = work;
        self.frames.move_to(&mut self.solver);
    }
}
