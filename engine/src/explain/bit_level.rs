//! §2.3: the explainer of last resort. It bit-blasts the conflict alone, assumes the bits of the assigned words, and
//! keeps those that the refutation needs. It is also the last tier of the feasible sets.

use super::Unit;
use wordbmc_bits::Lit;
use wordbmc_bits::cadical::BitSolver;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Bv, Term, Terms};

/// The solver is replaced when it has grown past this many variables: every query pays for all of them.
const MAX_VARIABLES: usize = 20_000;
/// Minimisation tries to drop at most this many assumptions, each within this many conflicts.
const MAX_TRIALS: usize = 64;
const TRIAL_CONFLICTS: i32 = 50;

/// So few assigned bits are not worth refuting a wide word's constraints a second time.
const FEW_BITS: u32 = 6;
const WIDE: u32 = 32;

/// Every bit of the other words in some terms, if they are few.
pub(crate) fn few_other_bits(terms: &Terms, roots: &[Term], word: Term) -> Option<Vec<(Term, u32)>> {
    let others = terms.cone(roots, |term| term == word).into_iter().filter(|&term| terms.is_var(term));
    let bits = others.flat_map(|other| (0..terms.width(other)).map(move |index| (other, index)));
    Some(bits.take(FEW_BITS as usize + 1).collect::<Vec<_>>()).filter(|bits| bits.len() as u32 <= FEW_BITS)
}

pub(crate) enum Search {
    Value(Bv),
    /// The positions of constraints that leave no value.
    Core(Vec<usize>),
}

pub(crate) struct BitLevel {
    solver: Option<BitSolver>,
    /// The solver's size after its first query.
    first_size: usize,
    interrupt: Interrupt,
    /// The sum of the solver's sizes over all queries, and the propagations of the solvers that were replaced.
    effort: u64,
}

/// An assumed bit of an assigned word.
#[derive(Clone, Copy)]
struct Bit {
    lit: Lit,
    word: Term,
    index: u32,
}

impl BitLevel {
    pub fn new(interrupt: Interrupt) -> BitLevel {
        BitLevel { solver: None, first_size: 0, interrupt, effort: 0 }
    }

    /// It counts the search too, so that a few slow conflicts cost as much as many quick ones.
    pub fn effort(&self) -> u64 {
        self.effort + self.solver.as_ref().map_or(0, |solver| solver.sat.effort() / 2)
    }

    /// The solver, the constraints' literals and the assigned bits that they read.
    fn prepare(&mut self, terms: &Terms, unit: Unit) -> Result<(&mut BitSolver, Vec<Lit>, Vec<Bit>), Halt> {
        if self.solver.as_ref().is_some_and(|s| s.sat.variables() > MAX_VARIABLES.max(2 * self.first_size)) {
            self.effort = self.effort();
            self.solver = None;
            self.first_size = 0;
        }
        let solver = self.solver.get_or_insert_with(|| BitSolver::new(&self.interrupt));
        let roots: Vec<Term> = unit.constraints.iter().map(|constraint| constraint.term).collect();
        let lits = roots.iter().map(|&root| solver.lit(terms, root)).collect::<Result<_, _>>()?;
        let mut bits = Vec::new();
        for word in terms.cone(&roots, |term| term == unit.variable) {
            let Some(value) = unit.assignment.get(word) else { continue };
            bits.extend((0..value.width()).rev().filter_map(|index| {
                Some(Bit { lit: solver.existing(word, index)?.negate_if(!value.bit(index)), word, index })
            }));
        }
        if self.first_size == 0 {
            self.first_size = solver.sat.variables();
        }
        self.effort += solver.sat.variables() as u64;
        Ok((solver, lits, bits))
    }

    pub fn search(&mut self, terms: &Terms, unit: Unit) -> Result<Search, Halt> {
        let (solver, lits, bits) = self.prepare(terms, unit)?;
        let assumed: Vec<Lit> = bits.iter().map(|bit| bit.lit).collect();
        if solver.sat.solve(&[&assumed[..], &lits].concat())? {
            return Ok(Search::Value(solver.value(terms, unit.variable)));
        }
        let core = minimised(solver, &assumed, (0..lits.len()).collect(), |&position| lits[position]);
        Ok(Search::Core(core))
    }

    pub fn explain(&mut self, terms: &mut Terms, core: Unit) -> Result<Vec<Term>, Halt> {
        let roots: Vec<Term> = core.constraints.iter().map(|constraint| constraint.term).collect();
        let needed = match few_other_bits(terms, &roots, core.variable) {
            Some(all) if terms.width(core.variable) >= WIDE => all,
            _ => self.needed_bits(terms, core)?,
        };
        let differs = |(word, index)| {
            let bit = terms.slice(word, index, index);
            terms.signed(bit, !core.assignment.holds(terms, bit))
        };
        Ok(needed.into_iter().map(differs).collect())
    }

    fn needed_bits(&mut self, terms: &Terms, core: Unit) -> Result<Vec<(Term, u32)>, Halt> {
        let (solver, lits, bits) = self.prepare(terms, core)?;
        if solver.sat.solve(&lits.iter().copied().chain(bits.iter().map(|bit| bit.lit)).collect::<Vec<_>>())? {
            return Err(Halt::Fault("a conflict on a word has a solution".into()));
        }
        Ok(minimised(solver, &lits, bits, |bit| bit.lit).into_iter().map(|bit| (bit.word, bit.index)).collect())
    }
}

/// After a refutation under `fixed` and `items`: the items that it needs, as few as a little search can find.
fn minimised<T>(solver: &mut BitSolver, fixed: &[Lit], mut items: Vec<T>, lit: impl Fn(&T) -> Lit) -> Vec<T> {
    items.retain(|item| solver.sat.failed(lit(item)));
    let mut needed = Vec::new();
    for _ in 0..MAX_TRIALS {
        let Some(candidate) = items.pop() else { break };
        let rest: Vec<Lit> = fixed.iter().copied().chain(needed.iter().chain(&items).map(&lit)).collect();
        if solver.sat.solve_within(&rest, TRIAL_CONFLICTS) == Some(false) {
            items.retain(|item| solver.sat.failed(lit(item)));
        } else {
            needed.push(candidate);
        }
    }
    needed.extend(items);
    needed
}
