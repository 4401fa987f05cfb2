//! Chooses new atoms where a chain of cubes breaks. Any that tells the two states apart is progress. The best is one
//! that seems an invariant: it tells the state that goes on from all the states that are known to be reached.

use super::carried;
use super::footprint::Footprint;
use super::trial::Trial;
use crate::strategies::Context;
use crate::strategies::guesses::{self, samples};
use crate::trace::Frame;
use fastrand::Rng;
use std::collections::BTreeSet;
use wordbmc_frontends::System;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Op, Term, Terms};

/// How many of the states that were reached on the way to a break are kept.
const MAX_REACHED: usize = 50;
/// With fewer samples than this, too much holds on them by chance.
const ENOUGH_SAMPLES: usize = 16;
/// The made-up states that show how much a candidate says.
const MIXED_STATES: usize = 32;

/// A cube that paths reach but do not leave in the way that the chain does.
pub(super) struct Break<'a> {
    pub cube: &'a [Term],
    /// States that are reached. The last is inside the cube.
    pub reached: Vec<Frame>,
    pub going_on: &'a Frame,
    pub footprint: &'a Footprint,
}

/// An atom, and the registers that it reads.
type Atom = (Term, Vec<Term>);

#[derive(Default)]
pub(super) struct Refiner {
    /// The atoms that were chosen: those that no sample in their cube contradicted, and the others.
    likely: Vec<Atom>,
    others: Vec<Atom>,
    carried: Vec<Atom>,
    /// The widths at which the design adds. At others a difference would mean nothing.
    summed_widths: BTreeSet<u32>,
    simulated: Vec<Frame>,
    /// The latest states that were reached on the way to a break, the newest first.
    reached: Vec<Frame>,
}

fn over<'a>(atoms: &'a [Atom], registers: &'a BTreeSet<Term>) -> impl Iterator<Item = Term> + 'a {
    atoms.iter().filter(|(_, read)| read.iter().all(|register| registers.contains(register))).map(|(atom, _)| *atom)
}

impl Refiner {
    /// The chosen atoms that read only these registers.
    pub fn atoms_over(&self, registers: &BTreeSet<Term>) -> Vec<Term> {
        over(&self.likely, registers).chain(over(&self.others, registers)).collect()
    }

    /// Simulates the design. Returns equations that may be invariants.
    pub fn prepare(&mut self, context: &Context, system: &System, store: &mut Terms) -> Result<Vec<Term>, Halt> {
        let mut rng = Rng::with_seed(context.options().solver.seed);
        self.simulated = samples::simulate(system, &mut rng, context.budget())?;
        self.carried = carried::atoms(system, store).into_iter().map(|atom| (atom, store.variables_of(atom))).collect();
        self.summed_widths = system
            .terms
            .since(0)
            .filter(|&term| matches!(store.op(term), Some(Op::Add | Op::Sub)))
            .map(|term| store.width(term))
            .collect();
        guesses::relations(store, &self.simulated, context.budget())
    }

    /// Says whether it has found an atom.
    pub fn refine(&mut self, context: &Context, store: &mut Terms, place: Break) -> Result<bool, Halt> {
        let mut rng = Rng::with_seed(context.options().solver.seed);
        self.reached.splice(..0, place.reached.into_iter().rev());
        self.reached.truncate(MAX_REACHED);
        let Some(reached) = self.reached.first() else { return Ok(false) };
        let mut trial = Trial::new(store, &place.footprint.registers, context.budget());
        let cube = trial.import(store, place.cube.iter().copied());
        let preimages = trial.import(store, place.footprint.preimages.iter().copied());
        let carried = trial.import(store, over(&self.carried, &place.footprint.registers));
        let [relations, parts] = trial.templates(reached, place.going_on, &self.summed_widths);
        let circles = trial.circles(&cube, self.reached.iter().chain(&self.simulated))?;

        let mut separating = |atoms: &[Term], equations| trial.separating(atoms, equations, reached, place.going_on);
        let preimages = separating(&preimages, &[])?;
        let mut guesses = separating(&[carried, relations.atoms].concat(), &relations.equations)?;
        if guesses.is_empty() || circles[0].len() >= ENOUGH_SAMPLES {
            guesses.extend(separating(&parts.atoms, &parts.equations)?);
        }

        let mixed = mixed_states(&circles.concat(), &place.footprint.registers, &mut rng);
        let mut has_found = false;
        for candidates in [guesses, preimages] {
            let (finalists, misses_inside) = least_contradicted(&trial, candidates, &circles)?;
            let Some(best) = trial.strongest(&finalists, &mixed)? else { continue };
            let atom = trial.export(store, best);
            if misses_inside == 0 { &mut self.likely } else { &mut self.others }.push((atom, store.variables_of(atom)));
            has_found = true;
        }
        Ok(has_found)
    }
}

/// Narrows the candidates down by ever wider circles of samples, until it has seen enough and the next circle would
/// contradict them all. Returns them with their misses so far.
fn least_contradicted(
    trial: &Trial,
    mut candidates: Vec<Term>,
    circles: &[Vec<&Frame>],
) -> Result<(Vec<Term>, usize), Halt> {
    let (mut seen, mut all_misses) = (0, 0);
    for samples in circles {
        let (fewer, misses) = trial.least_contradicted(candidates.clone(), samples)?;
        if misses > 0 && seen >= ENOUGH_SAMPLES {
            break;
        }
        candidates = fewer;
        seen += samples.len();
        all_misses += misses;
    }
    Ok((candidates, all_misses))
}

/// States in which each register has a value that it can have, but is not related to the others.
fn mixed_states(samples: &[&Frame], registers: &BTreeSet<Term>, rng: &mut Rng) -> Vec<Frame> {
    let mut value = |&register: &Term| Some((register, rng.choice(samples)?[&register].clone()));
    (0..MIXED_STATES).filter_map(|_| registers.iter().map(&mut value).collect()).collect()
}
