//! IC3 with implicit abstraction: a cube says of a state only which of some atoms hold in it.
//!
//! Each step between two cubes is a real one, but a chain of them need not be a path. Where a chain breaks, the cube
//! holds a state that is reached and one that goes on, and new atoms tell those two apart.

use super::footprint::{Footprint, Walk};
use super::frames::{Frames, Lemma};
use super::refine::{Break, Refiner};
use crate::cache::{Cube, Lesson};
use crate::design::Design;
use crate::invariant::Invariant;
use crate::knowledge::Finding;
use crate::strategies::Context;
use crate::strategies::unrolling::Oracle;
use crate::trace::Frame;
use crate::unroll::Start;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Op, Term};

pub(super) enum Verdict {
    Cleared(usize),
    Failed(Finding),
    /// The lemmas from this level up are an invariant, together with the goals.
    Proved(usize),
    /// A chain is no path, and no atom tells why.
    Stuck,
}

/// A cube that has to be shown out of reach, and the state in it that steps into the next.
struct Obligation {
    cube: Vec<Term>,
    state: Frame,
    footprint: Footprint,
}

pub(super) struct Prover<'a> {
    pub frames: Frames<'a>,
    pub goals: Vec<usize>,
    context: &'a Context<'a>,
    refiner: Refiner,
    /// No goal fails in the frames before this one.
    cleared: usize,
    /// It simulates only once plain induction has failed.
    has_guessed: bool,
}

impl<'a> Prover<'a> {
    pub fn new(context: &'a Context<'a>, design: &Design, goals: Vec<usize>) -> Result<Prover<'a>, Halt> {
        let frames = Frames::new(context, design, &goals)?;
        Ok(Prover { frames, goals, context, refiner: Refiner::default(), cleared: 0, has_guessed: false })
    }

    /// Settles one more frame.
    pub fn advance(&mut self) -> Result<Verdict, Halt> {
        let bad = [self.frames.bad];
        let Some(top) = self.cleared.checked_sub(1) else {
            self.cleared = 1;
            let holds = self.frames.refute_start(&bad)?.is_some();
            return Ok(if holds { Verdict::Cleared(1) } else { self.follow(&[])?.unwrap_or(Verdict::Stuck) });
        };
        while self.frames.refute_step(top, &bad)?.is_none() {
            if top > 0 && !std::mem::replace(&mut self.has_guessed, true) {
                self.guess(top)?;
                continue;
            }
            let last = self.predecessor(top, &bad)?;
            if let Some(chain) = self.block(last, top)?
                && let Some(verdict) = self.follow(&chain)?
            {
                return Ok(verdict);
            }
        }
        self.cleared += 1;
        Ok(self.push(top)?.map_or(Verdict::Cleared(self.cleared), Verdict::Proved))
    }

    /// The lemmas from a level up, in the order of `frames.lemmas`.
    pub fn stated(&self, level: usize) -> Invariant {
        let mut invariant = Invariant::default();
        for lemma in self.frames.lemmas.iter().filter(|lemma| lemma.level >= level) {
            let literals: Vec<Term> =
                lemma.cube.iter().map(|&term| invariant.quote(&self.frames.store, term)).collect();
            let inside = invariant.terms.all(literals);
            invariant.parts.push(invariant.terms.not(inside));
        }
        invariant
    }

    /// The same for the cache.
    pub fn lesson(&self, level: usize) -> Lesson {
        let cube = |lemma: &Lemma| Cube {
            literals: lemma.cube.iter().map(|&term| (term, true)).collect(),
            is_invariant: false,
        };
        let cubes = self.frames.lemmas.iter().filter(|lemma| lemma.level >= level).map(cube).collect();
        Lesson::of_cubes(self.frames.design.anchors(), &self.frames.store, cubes)
    }

    /// Takes in the lemmas of an earlier run that hold in the first two frames, and says how many they are.
    pub fn adopt(&mut self, lesson: &Lesson) -> Result<usize, Halt> {
        let system = self.frames.design.system.clone();
        let is_register = |term| system.state_of(term).is_some_and(|position| system.states[position].next.is_some());
        let mut kept = 0;
        for Cube { literals, .. } in lesson.cubes_about(self.frames.design.anchors(), &mut self.frames.store) {
            let store = &mut self.frames.store;
            let cube: Vec<Term> = literals.into_iter().map(|(term, value)| store.signed(term, value)).collect();
            let is_about_registers = cube.iter().flat_map(|&term| store.variables_of(term)).all(is_register);
            if is_about_registers && self.holds_at_first(&cube)? {
                self.frames.add(Lemma { cube, level: 1 })?;
                kept += 1;
            }
        }
        Ok(kept)
    }

    /// Whether no path is in a cube in its first two frames.
    fn holds_at_first(&mut self, cube: &[Term]) -> Result<bool, Halt> {
        Ok(self.frames.refute_start(cube)?.is_some() && self.frames.refute_step(0, cube)?.is_some())
    }

    /// Makes lemmas of the equations that simulation suggests, as far as they hold.
    fn guess(&mut self, top: usize) -> Result<(), Halt> {
        for equation in self.refiner.prepare(self.context, &self.frames.design.system, &mut self.frames.store)? {
            let cube = vec![self.frames.store.not(equation)];
            if self.holds_at_first(&cube)? {
                self.raise(Lemma { cube, level: 1 }, top)?;
            }
        }
        Ok(())
    }

    /// Blocks an obligation, or gives a chain of them from the start to it.
    fn block(&mut self, last: Obligation, top: usize) -> Result<Option<Vec<Obligation>>, Halt> {
        let mut chain = vec![last];
        while let Some(cube) = chain.last().map(|obligation| obligation.cube.clone()) {
            let level = top + 1 - chain.len();
            if level == 0 || self.frames.refute_start(&cube)?.is_none() {
                chain.reverse();
                return Ok(Some(chain));
            }
            match self.frames.refute_step(level - 1, &cube)? {
                None => chain.push(self.predecessor(level - 1, &cube)?),
                Some(core) => {
                    self.learn(level, top, &cube, &core)?;
                    chain.pop();
                }
            }
        }
        Ok(None)
    }

    /// The cube around the state from which a step into `target` has just been found. Its most general literals come
    /// first: guessed atoms, then the design's, then bits.
    fn predecessor(&mut self, level: usize, target: &[Term]) -> Result<Obligation, Halt> {
        let system = self.frames.design.system.clone();
        let narrow = self.context.options().tuning.cube_bits;
        let (store, oracle) = self.frames.finder(level);
        let footprint = Walk { system: &system, store, oracle }.run(target)?;
        let mut atoms = self.refiner.atoms_over(&footprint.registers);
        atoms.extend(&footprint.atoms);
        for &register in &footprint.registers {
            let width = store.width(register);
            if !store.is_array(register) && u64::from(width) <= narrow {
                atoms.extend((0..width).map(|bit| store.make(Op::Slice(bit, bit), &[register])));
            }
        }
        let mut cube = Vec::new();
        for atom in atoms {
            let value = oracle.value(store, atom, 0)?.is_true();
            let literal = store.signed(atom, value);
            cube.extend((!cube.contains(&literal)).then_some(literal));
        }
        let state = oracle.state(footprint.registers.iter().copied(), 0)?;
        Ok(Obligation { cube, state, footprint })
    }

    /// Makes a short lemma of a cube that cannot be entered at its level.
    fn learn(&mut self, level: usize, top: usize, blocked: &[Term], core: &[Term]) -> Result<(), Halt> {
        let mut cube = self.clear_of_start(blocked, core)?;
        for literal in cube.clone().into_iter().rev() {
            let shorter: Vec<Term> = cube.iter().copied().filter(|&other| other != literal).collect();
            if shorter.len() < cube.len()
                && self.frames.refute_start(&shorter)?.is_some()
                && let Some(core) = self.frames.refute_step(level - 1, &shorter)?
            {
                cube = self.clear_of_start(&shorter, &core)?;
            }
        }
        self.raise(Lemma { cube, level }, top)
    }

    /// Adds a lemma at the highest level up to `top` at which it holds.
    fn raise(&mut self, mut lemma: Lemma, top: usize) -> Result<(), Halt> {
        while lemma.level < top && self.frames.refute_step(lemma.level, &lemma.cube)?.is_some() {
            lemma.level += 1;
        }
        self.frames.add(lemma)
    }

    /// A core with enough of its cube that no path starts in it.
    fn clear_of_start(&mut self, cube: &[Term], core: &[Term]) -> Result<Vec<Term>, Halt> {
        if self.frames.refute_start(core)?.is_some() {
            return Ok(core.to_vec());
        }
        let more = self.frames.refute_start(cube)?.unwrap_or_else(|| cube.to_vec());
        Ok(cube.iter().copied().filter(|literal| core.contains(literal) || more.contains(literal)).collect())
    }

    /// Raises each lemma that can be. Returns the first level that is left with none of its own.
    fn push(&mut self, top: usize) -> Result<Option<usize>, Halt> {
        for level in 1..=top {
            let own = self.frames.lemmas.iter().filter(|lemma| lemma.level == level);
            for cube in own.map(|lemma| lemma.cube.clone()).collect::<Vec<_>>() {
                if self.frames.refute_step(level, &cube)?.is_some() {
                    self.frames.add(Lemma { cube, level: level + 1 })?;
                }
            }
            if self.frames.lemmas.iter().all(|lemma| lemma.level != level) {
                return Ok(Some(level));
            }
        }
        Ok(None)
    }

    /// Looks for a path through the cubes of a chain to a failure. If it finds atoms instead, there is no verdict yet.
    fn follow(&mut self, chain: &[Obligation]) -> Result<Option<Verdict>, Halt> {
        let design = self.frames.design.clone();
        let registers = || design.system.states.iter().filter(|state| state.next.is_some()).map(|state| state.term);
        let mut oracle = Oracle::new(self.context, &design, Start::Initial, 0)?;
        let bad = [self.frames.bad];
        let mut reached = Vec::new();
        for (frame, cube) in chain.iter().map(|obligation| &obligation.cube[..]).chain([&bad[..]]).enumerate() {
            oracle.paths.extend()?;
            for literal in oracle.all_at(&self.frames.store, cube, frame)? {
                oracle.paths.solver.assert(literal)?;
            }
            if !oracle.paths.exists(&[], &[])? {
                let broken =
                    frame.checked_sub(1).ok_or_else(|| Halt::Fault("no path starts in a first cube".into()))?;
                let Obligation { cube, state, footprint } = &chain[broken];
                let place = Break { cube, reached, going_on: state, footprint };
                let has_atoms = self.refiner.refine(self.context, &mut self.frames.store, place)?;
                return Ok((!has_atoms).then_some(Verdict::Stuck));
            }
            reached.push(oracle.state(registers(), frame)?);
        }
        let finding = self.context.failure(&design, oracle.paths.found(oracle.paths.frames)?, &self.goals)?;
        Ok(Some(Verdict::Failed(finding)))
    }
}
