//! The claim that a comparison cannot have the value that a sketch gives it, under that sketch's control.

use super::equations::{Equations, Facts};
use super::flatten::{Flat, Given, Grounds};
use super::samples::Sample;
use super::sketch::{Age, Sketch};
use super::translate;
use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use wordbmc_terms::{Bv, Op, Term};

/// So many single bits of data may be fixed at their values, each of which doubles the lemmas that a query needs.
const MAX_FIXED_BITS: usize = 8;

/// A variable of the flat store, and the position of one of its bits.
pub(super) type Bit = (Term, u32);

pub(super) struct Claim {
    goal: Term,
    flat: Flat,
    /// The terms of the query whose values are assumed, by the numbers of their facts. The fixed bits follow them.
    hypotheses: Vec<Term>,
    equations: Equations,
    /// What is to be shown, with the equations' solutions put in, and the facts behind that.
    statement: Term,
    facts: Facts,
    /// The work so far that is not counted elsewhere.
    steps: u64,
    charged: u64,
}

/// A claim with some bits fixed.
pub(super) struct Case {
    statement: Term,
    equations: Equations,
    facts: Facts,
    fixed: Vec<Given>,
}

impl Claim {
    /// It sees no choice and no hypothesis that is older than the floor.
    pub fn new(sketch: &mut Sketch, goal: Term, hypotheses: &[Term], floor: Age) -> Claim {
        let hypotheses =
            Vec::from_iter(hypotheses.iter().copied().filter(|&term| term != goal && sketch.age(term) >= floor));
        let mut first = Claim::in_flat(sketch, goal, hypotheses, Flat::new(floor, None));
        let data = first.data();
        let steps = first.new_steps();
        Claim { steps, ..Claim::in_flat(sketch, goal, first.hypotheses, Flat::new(floor, Some(data))) }
    }

    fn in_flat(sketch: &mut Sketch, goal: Term, hypotheses: Vec<Term>, mut flat: Flat) -> Claim {
        let mut equations = Equations::default();
        for (number, &hypothesis) in hypotheses.iter().enumerate() {
            let image = flat.image(sketch, hypothesis);
            let fact = flat.store.signed(image, sketch.holds(hypothesis));
            equations.assume(&mut flat.store, fact, number);
        }
        let image = flat.image(sketch, goal);
        let opposite = flat.store.signed(image, !sketch.holds(goal));
        let mut facts = Facts::new();
        let statement = equations.resolved(&mut flat.store, opposite, &mut facts);
        Claim { goal, flat, hypotheses, equations, statement, facts, steps: 0, charged: 0 }
    }

    /// The steps since this was last asked.
    pub fn new_steps(&mut self) -> u64 {
        let steps = self.steps + self.flat.steps() + self.equations.steps;
        steps - std::mem::replace(&mut self.charged, steps)
    }

    /// The leaves that the goal computes with, and those that the equations tie to them.
    fn data(&mut self) -> FxHashSet<Term> {
        let operands = self.flat.leaves_under(self.goal);
        let store = &mut self.flat.store;
        let mut variables = |word: Term| {
            let resolved = self.equations.resolved(store, word, &mut Facts::new());
            store.variables_of(resolved)
        };
        let read: FxHashSet<Term> = operands.into_iter().flat_map(&mut variables).collect();
        let is_tied = |(leaf, _): &&(Term, Term)| variables(*leaf).iter().any(|variable| read.contains(variable));
        self.flat.leaves.iter().filter(is_tied).map(|&(_, original)| original).collect()
    }

    /// The single bits of data that are worth fixing: all of them if they are few, and else the signs.
    pub fn bits(&self) -> Vec<Bit> {
        let store = &self.flat.store;
        let bit_in = |term: Term| {
            let is_extension = matches!(store.op(term), Some(Op::Sext(_)));
            let read = if is_extension { store.strip_not(store.args(term)[0]).0 } else { term };
            let (variable, high, low) = store.as_slice(read);
            (store.is_var(variable) && (is_extension || high == low)).then_some((variable, high))
        };
        let mut bits: BTreeSet<Bit> = store.cone(&[self.statement], |_| false).into_iter().filter_map(bit_in).collect();
        if bits.len() > MAX_FIXED_BITS {
            bits.retain(|&(variable, position)| position > 0 && position + 1 == store.width(variable));
        }
        bits.into_iter().take(MAX_FIXED_BITS).collect()
    }

    /// The case in which these bits have the sketch's values.
    pub fn case(&mut self, sketch: &mut Sketch, bits: &[Bit]) -> Case {
        let originals: FxHashMap<Term, Term> = self.flat.leaves.iter().copied().collect();
        let store = &mut self.flat.store;
        let mut equations = self.equations.clone();
        let mut fixed = Vec::new();
        for &(variable, position) in bits {
            let (whole, offset) = equations.whole_of(variable);
            let word = originals[&whole];
            let value = sketch.value(word).bit(offset + position);
            let bit = store.slice(variable, position, position);
            let fact = store.signed(bit, value);
            equations.assume(store, fact, self.hypotheses.len() + fixed.len());
            fixed.push(Given { word, low: offset + position, value: value.into() });
        }
        let mut facts = self.facts.clone();
        let resolved = equations.resolved(store, self.statement, &mut facts);
        let statement = equations.merged(store, resolved, &mut facts);
        self.steps += equations.steps - self.equations.steps;
        Case { statement, equations, facts, fixed }
    }

    /// Values on which the case is false, if one of so many samples is.
    pub fn counterexample(&mut self, case: &Case, samples: usize, rng: &mut Rng) -> Option<Sample> {
        let store = &self.flat.store;
        let cone = store.cone(&[case.statement], |_| false);
        let variables: Vec<Term> = cone.iter().copied().filter(|&term| store.is_var(term)).collect();
        (0..samples).find_map(|number| {
            self.steps += cone.len() as u64;
            let mut sample = Sample::draw(store, &variables, number, rng);
            sample.value(store, case.statement).is_zero().then_some(sample)
        })
    }

    /// Whether multiplying out shows that the case holds.
    pub fn is_shown(&mut self, case: &Case, most_steps: u64) -> bool {
        self.flat.store.conjuncts(case.statement).into_iter().all(|part| {
            let (atom, wanted) = self.flat.store.strip_not(part);
            let (value, steps) = translate::settle(&self.flat.store, atom, most_steps);
            self.steps += steps;
            value == Some(wanted)
        })
    }

    /// What cannot all be, once the case is shown.
    pub fn grounds(&self, sketch: &mut Sketch, case: &Case) -> Grounds {
        let assumed = case.facts.iter().filter_map(|&number| self.hypotheses.get(number).copied());
        let roots: Vec<Term> = assumed.chain([self.goal]).collect();
        let mut grounds = self.flat.grounds(sketch, roots.iter().copied());
        grounds.given.extend(roots.into_iter().map(|word| Given { word, low: 0, value: sketch.value(word) }));
        let fixed = case.facts.iter().filter_map(|number| number.checked_sub(self.hypotheses.len()));
        grounds.given.extend(fixed.map(|position| case.fixed[position].clone()));
        grounds
    }

    /// The value of each leaf under a sample of the case, by the query's term.
    pub fn leaf_values(&mut self, case: &mut Case, mut sample: Sample) -> FxHashMap<Term, Bv> {
        let store = &mut self.flat.store;
        let value = |&(leaf, original): &(Term, Term)| {
            let resolved = case.equations.resolved(store, leaf, &mut Facts::new());
            (original, sample.value(store, resolved))
        };
        self.flat.leaves.iter().map(value).collect()
    }
}
