//! Products as polynomials.
//!
//! The search first leaves wide products free, and so finds a *sketch*: control that is consistent, over data that may
//! be wrong. Under that control a comparison of products has no multiplexer left. If multiplying it out over the integers
//! shows that it has the other value, that is a lemma about all data. If a sample shows otherwise, that may be a solution.

mod claim;
mod equations;
mod flatten;
mod numbers;
mod polynomial;
mod samples;
mod sketch;
#[cfg(test)]
mod tests;
mod translate;

pub(crate) use sketch::Sketch;

use crate::sat::Premises;
use claim::Claim;
use fastrand::Rng;
use flatten::{Given, Grounds};
use rustc_hash::{FxHashMap, FxHashSet};
use sketch::Age;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Bv, Op, Term, Terms};

/// How many comparisons of a sketch are tried, the newest first.
const MAX_GOALS: usize = 6;
/// The choices and hypotheses that the first attempt on a comparison sees. Each later one sees twice as many.
const FIRST_WINDOW: usize = 8;
/// The samples that a claim has to hold on before it is multiplied out, and those in which a solution is sought.
const FEW_SAMPLES: usize = 6;
const MANY_SAMPLES: usize = 200;
/// The solutions that are tried on the whole query, for each case.
const REPAIRS: usize = 2;
/// The work of one step on a term or a monomial.
const STEP_WORK: u64 = 20;

/// By variable: the term that it equals.
pub(crate) type Definitions = FxHashMap<Term, (Term, Premises)>;

pub(crate) enum Verdict {
    /// The query holds with the right products, once these variables have these values.
    Solved(FxHashMap<Term, Bv>),
    Refuted(Refutation),
    Unknown,
}

/// Values of the sketch that cannot be together, given the definitions of some variables.
pub(crate) struct Refutation(Grounds);

impl Refutation {
    /// 1-bit terms, not all of which hold.
    pub fn clashing(&self, terms: &mut Terms) -> Vec<Term> {
        let as_term = |Given { word, low, value }: &Given| {
            let bits = terms.slice(*word, low + value.width() - 1, *low);
            terms.with_constant(Op::Eq, bits, value.clone())
        };
        self.0.given.iter().map(as_term).collect()
    }

    pub fn defined(&self) -> &[Term] {
        &self.0.defined
    }
}

/// Whether a term multiplies two words that both vary.
pub(crate) fn is_product(terms: &Terms, term: Term) -> bool {
    terms.as_op(term, Op::Mul).is_some_and(|[_, factor, _]| terms.as_const(factor).is_none())
}

pub(crate) struct Examiner<'a> {
    pub sketch: Sketch<'a>,
    /// The facts and the assumptions.
    pub roots: &'a [Term],
    /// The steps that multiplying out may take on one claim.
    pub most_steps: u64,
    pub rng: &'a mut Rng,
    pub interrupt: &'a Interrupt,
    /// That which it has spent.
    pub work: u64,
}

/// What the claims about one sketch are made of.
struct Outline {
    /// The comparisons whose values say that two words are equal.
    hypotheses: Vec<Term>,
    /// The ages at which a claim may stop looking back, the newest first.
    floors: Vec<Age>,
}

impl Examiner<'_> {
    pub fn verdict(&mut self) -> Result<Verdict, Halt> {
        let mut exact = self.sketch.exact();
        if self.roots.iter().all(|&root| exact.holds(root)) {
            return Ok(Verdict::Solved(FxHashMap::default()));
        }
        let relevant = self.sketch.relevant(self.roots);
        self.spend(relevant.len() as u64)?;
        let outline = self.outline(&relevant);
        let comparisons = self.comparisons_of_products(&relevant).into_iter().rev();
        let (wrong, right): (Vec<_>, Vec<_>) =
            comparisons.partition(|&goal| exact.holds(goal) != self.sketch.holds(goal));
        // Two words may differ with the right products too, though the equations of the sketch make them equal.
        let terms = self.sketch.terms;
        let differing = right.into_iter().filter(|&goal| terms.op(goal) == Some(Op::Eq) && !exact.holds(goal));
        let goals: Vec<Term> = wrong.into_iter().chain(differing).take(MAX_GOALS).collect();
        let mut unshown = Vec::new();
        for goal in goals {
            match self.refute(goal, &outline)? {
                Ok(grounds) => return Ok(Verdict::Refuted(Refutation(grounds))),
                Err(claim) => unshown.push(claim),
            }
        }
        for mut claim in unshown {
            if let Some(values) = self.repair(&mut claim)? {
                return Ok(Verdict::Solved(values));
            }
        }
        Ok(Verdict::Unknown)
    }

    fn outline(&mut self, relevant: &[Term]) -> Outline {
        let terms = self.sketch.terms;
        let mut outline = Outline { hypotheses: Vec::new(), floors: Vec::new() };
        for &term in relevant {
            let is_hypothesis = match terms.op(term) {
                Some(Op::Eq | Op::Ult) => self.sketch.holds(term),
                op => op == Some(Op::Xor) && terms.width(term) == 1,
            };
            let is_choice = terms.op(term) == Some(Op::Ite) || self.sketch.definition(term).is_some();
            outline.hypotheses.extend(is_hypothesis.then_some(term));
            outline.floors.extend((is_hypothesis || is_choice).then(|| self.sketch.age(term)));
        }
        outline.floors.reverse();
        outline.floors.extend(terms.since(0).next().map(|first| (0, first)));
        outline
    }

    /// Those of the relevant terms that compare what a product flows into.
    fn comparisons_of_products(&mut self, relevant: &[Term]) -> Vec<Term> {
        let terms = self.sketch.terms;
        let mut downstream = FxHashSet::default();
        let mut comparisons = Vec::new();
        for &term in relevant {
            let reads_product = self.sketch.sources(term).iter().any(|source| downstream.contains(source));
            let is_bit = terms.width(term) == 1;
            match terms.op(term) {
                Some(Op::Eq | Op::Ult | Op::Xor) if is_bit => comparisons.extend(reads_product.then_some(term)),
                Some(Op::And | Op::Or) if is_bit => {}
                _ => downstream.extend((reads_product || is_product(terms, term)).then_some(term)),
            }
        }
        comparisons
    }

    /// Why a comparison cannot have its value, from as few frames as it can. Or else the claim that sees all of them.
    fn refute(&mut self, goal: Term, outline: &Outline) -> Result<Result<Grounds, Claim>, Halt> {
        let all = outline.floors.len() - 1;
        let newest = outline.floors.partition_point(|&floor| floor > self.sketch.age(goal));
        let mut too_few = newest;
        let mut enough = (newest + FIRST_WINDOW).min(all);
        let mut claim = loop {
            match self.likely_claim(goal, outline, enough)? {
                Ok(claim) => break claim,
                Err(claim) if enough == all => return Ok(Err(claim)),
                Err(_) => (too_few, enough) = (enough + 1, (2 * enough - newest).min(all)),
            }
        };
        while too_few < enough {
            let middle = too_few.midpoint(enough);
            match self.likely_claim(goal, outline, middle)? {
                Ok(shorter) => (claim, enough) = (shorter, middle),
                Err(_) => too_few = middle + 1,
            }
        }
        if let Some(grounds) = self.prove(&mut claim)? {
            return Ok(Ok(grounds));
        }
        // The samples may have missed what the older frames rule out.
        let mut whole = Claim::new(&mut self.sketch, goal, &outline.hypotheses, outline.floors[all]);
        let grounds = if enough < all { self.prove(&mut whole)? } else { None };
        Ok(grounds.ok_or(whole))
    }

    /// The claim that looks back to one of the floors: `Ok` if no sample contradicts it.
    fn likely_claim(&mut self, goal: Term, outline: &Outline, floor: usize) -> Result<Result<Claim, Claim>, Halt> {
        let mut claim = Claim::new(&mut self.sketch, goal, &outline.hypotheses, outline.floors[floor]);
        let case = claim.case(&mut self.sketch, &claim.bits());
        let is_likely = claim.counterexample(&case, FEW_SAMPLES, self.rng).is_none();
        self.spend(claim.new_steps())?;
        Ok(if is_likely { Ok(claim) } else { Err(claim) })
    }

    /// Fixes as few bits as it can.
    fn prove(&mut self, claim: &mut Claim) -> Result<Option<Grounds>, Halt> {
        let mut bits = claim.bits();
        let general = self.prove_case(claim, &[])?;
        if general.is_some() || bits.is_empty() {
            return Ok(general);
        }
        let Some(mut grounds) = self.prove_case(claim, &bits)? else { return Ok(None) };
        for position in (0..bits.len()).rev() {
            let freed = bits.remove(position);
            match self.prove_case(claim, &bits)? {
                Some(fewer) => grounds = fewer,
                None => bits.insert(position, freed),
            }
        }
        Ok(Some(grounds))
    }

    fn prove_case(&mut self, claim: &mut Claim, bits: &[claim::Bit]) -> Result<Option<Grounds>, Halt> {
        let case = claim.case(&mut self.sketch, bits);
        let is_shown =
            claim.counterexample(&case, FEW_SAMPLES, self.rng).is_none() && claim.is_shown(&case, self.most_steps);
        self.spend(claim.new_steps())?;
        Ok(is_shown.then(|| claim.grounds(&mut self.sketch, &case)))
    }

    /// Values of the free variables that contradict a claim about all frames, and that satisfy the query.
    fn repair(&mut self, claim: &mut Claim) -> Result<Option<FxHashMap<Term, Bv>>, Halt> {
        for bits in [claim.bits(), Vec::new()] {
            let mut case = claim.case(&mut self.sketch, &bits);
            for _ in 0..REPAIRS {
                let Some(sample) = claim.counterexample(&case, MANY_SAMPLES, self.rng) else { break };
                let values = claim.leaf_values(&mut case, sample);
                let mut exact = self.sketch.exact();
                values.iter().for_each(|(&variable, value)| exact.set(variable, value.clone()));
                if self.roots.iter().all(|&root| exact.holds(root)) {
                    return Ok(Some(values));
                }
            }
            self.spend(claim.new_steps())?;
        }
        Ok(None)
    }

    fn spend(&mut self, steps: u64) -> Result<(), Halt> {
        self.work += STEP_WORK * steps;
        self.interrupt.spend(STEP_WORK * steps)
    }
}
