//! Which threads of a run can be under way together, and whether their local variables then collide.

use super::automaton::{Automaton, Source};
use super::guard::Guard;
use super::locals::{Needs, Variables};
use super::moves::Values;
use super::property::{Property, Quantifier};
use super::step::Step;
use super::{Compiled, Compiler, Obstacle};
use std::collections::{BTreeMap, BTreeSet};
use wordbmc_terms::Term;

/// How many attempts a run follows at a time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attempts {
    One,
    All,
}

/// An obligation that a step may leave.
struct Way<'a> {
    source: Source,
    target: Property,
    values: &'a Values,
    guard: Guard,
}

/// The positions of two ways that may be taken in one frame.
type Pair = [usize; 2];

struct Ways<'a> {
    all: Vec<Way<'a>>,
    by_source: BTreeMap<Source, Vec<usize>>,
    /// By source: the pairs within its step.
    forks: BTreeMap<Source, Vec<Pair>>,
}

impl Ways<'_> {
    fn can_meet(&self, [a, b]: Pair) -> bool {
        self.all[a].guard.and(&self.all[b].guard).is_some()
    }
}

impl Compiler<'_> {
    /// The variables that need a copy in each obligation.
    pub fn copied_locals(&mut self, automaton: &Automaton, needs: &Needs, attempts: Attempts) -> Compiled<Variables> {
        let needed: Variables = needs.values().flatten().copied().collect();
        if needed.is_empty() {
            return Ok(needed);
        }
        let mut ways = Ways { all: Vec::new(), by_source: BTreeMap::new(), forks: BTreeMap::new() };
        for (&source, step) in &automaton.steps {
            let own = self.add_ways(&mut ways, source, step, Guard::default())?;
            ways.by_source.insert(source, own);
        }
        let (pairs, copied) = match attempts {
            Attempts::All => (self.pairs_into_one_target(&ways)?, needed),
            Attempts::One => {
                let pairs = self.pairs_of_one_attempt(&ways)?;
                let copied = self.disputed(&ways, &pairs, needs);
                (pairs, copied)
            }
        };
        let mut meetings = pairs.into_iter().filter(|&[a, b]| ways.all[a].target == ways.all[b].target);
        match meetings.find_map(|pair| self.differing(&ways, pair, needs, &copied).pop()) {
            Some(local) => Err(Obstacle::Collides(local)),
            None => Ok(copied),
        }
    }

    /// Returns the positions of the new ways.
    fn add_ways<'a>(
        &mut self,
        ways: &mut Ways<'a>,
        source: Source,
        step: &'a Step,
        guard: Guard,
    ) -> Compiled<Vec<usize>> {
        let mut added = Vec::new();
        match step {
            Step::Broken | Step::Done | Step::Matched => {}
            &Step::Leave(target, ref values) => {
                added.push(ways.all.len());
                ways.all.push(Way { source, target, values, guard });
            }
            Step::Guarded(_, own, inner) => {
                if let Some(guard) = guard.and(&self.without_locals(own)) {
                    added = self.add_ways(ways, source, inner, guard)?;
                }
            }
            Step::Join(quantifier, steps) => {
                for step in steps {
                    let more = self.add_ways(ways, source, step, guard.clone())?;
                    if *quantifier == Quantifier::All {
                        ways.forks.entry(source).or_default().extend(self.crossed(&added, &more)?);
                    }
                    added.extend(more);
                }
            }
        }
        Ok(added)
    }

    fn crossed(&mut self, left: &[usize], right: &[usize]) -> Compiled<Vec<Pair>> {
        self.spend(left.len() * right.len())?;
        Ok(left.iter().flat_map(|&a| right.iter().map(move |&b| [a, b])).collect())
    }

    /// Threads part at a fork, and then go on side by side.
    fn pairs_of_one_attempt(&mut self, ways: &Ways) -> Compiled<Vec<Pair>> {
        let mut todo: Vec<Pair> = ways.forks.values().flatten().copied().collect();
        let (mut pairs, mut seen) = (Vec::new(), BTreeSet::new());
        while let Some(pair) = todo.pop() {
            if !ways.can_meet(pair) {
                continue;
            }
            pairs.push(pair);
            let [a, b] = pair.map(|way| Some(ways.all[way].target));
            if a != b && seen.insert((a.min(b), a.max(b))) {
                todo.extend(self.crossed(&ways.by_source[&a], &ways.by_source[&b])?);
            }
        }
        Ok(pairs)
    }

    /// With all attempts, any two obligations may be due together.
    fn pairs_into_one_target(&mut self, ways: &Ways) -> Compiled<Vec<Pair>> {
        let mut by_target: BTreeMap<Property, Vec<usize>> = BTreeMap::new();
        ways.all.iter().enumerate().for_each(|(position, way)| by_target.entry(way.target).or_default().push(position));
        let mut pairs: Vec<Pair> = ways.forks.values().flatten().copied().collect();
        for group in by_target.values() {
            let crossed = self.crossed(group, group)?;
            pairs.extend(crossed.into_iter().filter(|&[a, b]| ways.all[a].source != ways.all[b].source));
        }
        pairs.retain(|&pair| ways.can_meet(pair));
        Ok(pairs)
    }

    /// The variables on whose values two threads may disagree.
    fn disputed(&mut self, ways: &Ways, pairs: &[Pair], needs: &Needs) -> Variables {
        let mut disputed = Variables::new();
        loop {
            let found: Variables =
                pairs.iter().flat_map(|&pair| self.differing(ways, pair, needs, &disputed)).collect();
            if found.is_subset(&disputed) {
                return disputed;
            }
            disputed.extend(found);
        }
    }

    /// The variables that two ways both hand on, and perhaps with different values.
    fn differing(&mut self, ways: &Ways, pair: Pair, needs: &Needs, copied: &Variables) -> Vec<Term> {
        let [a, b] = pair.map(|way| &ways.all[way]);
        let mut differs = |local: &Term| {
            let [left, right] = [a, b].map(|way| *way.values.get(local).unwrap_or(local));
            left != right || (a.source != b.source && !self.locals_in(left).is_disjoint(copied))
        };
        needs[&Some(a.target)].intersection(&needs[&Some(b.target)]).copied().filter(|local| differs(local)).collect()
    }
}
