//! Tries the step for a few neighbouring properties in a small solver of their own.
//!
//! In a suite of thousands, each query to the one large solver costs a pass over all hypotheses. But most properties
//! follow from those that read nothing beyond what their own last frames read.

use crate::design::Design;
use crate::strategies::Context;
use crate::strategies::unrolling::Style;
use crate::unroll::Start;
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_frontends::System;
use wordbmc_runtime::Halt;
use wordbmc_terms::Term;

/// The most terms that a condition may have, and that a goal may bring into one frame, to count as local.
const MAX_TERMS: usize = 100;

/// A property that may be a hypothesis, or else a constraint.
struct Condition {
    term: Term,
    property: Option<usize>,
    variables: Vec<Term>,
}

/// The small conditions of a design, each by its newest variable.
pub(super) struct Neighbourhoods(FxHashMap<Term, Vec<Condition>>);

/// Goals that cannot fail after some properties have held.
pub(super) struct LocalProof {
    pub goals: Vec<usize>,
    pub hypotheses: Vec<usize>,
}

/// The variables that the roots read within their frame, oldest first, unless that takes more than so many terms.
fn variables(system: &System, roots: &[Term], most_terms: usize) -> Option<Vec<Term>> {
    let mut visits = 0;
    let mut cone = system.terms.cone(roots, |_| {
        visits += 1;
        visits > most_terms
    });
    cone.retain(|&term| system.terms.is_var(term));
    (visits <= most_terms).then_some(cone)
}

impl Neighbourhoods {
    pub fn new(system: &System) -> Neighbourhoods {
        let properties = system.properties.iter().enumerate().map(|(place, property)| (property.bad, Some(place)));
        let mut conditions = FxHashMap::<Term, Vec<Condition>>::default();
        for (term, property) in properties.chain(system.constraints.iter().map(|&term| (term, None))) {
            let Some(variables) = variables(system, &[term], MAX_TERMS) else { continue };
            let Some(&newest) = variables.last() else { continue };
            conditions.entry(newest).or_default().push(Condition { term, property, variables });
        }
        Neighbourhoods(conditions)
    }

    /// The conditions that read only these variables.
    fn within(&self, variables: &[Term]) -> Vec<&Condition> {
        let known: FxHashSet<Term> = variables.iter().copied().collect();
        let near = variables.iter().filter_map(|variable| self.0.get(variable)).flatten();
        near.filter(|condition| condition.variables.iter().all(|variable| known.contains(variable))).collect()
    }

    /// Those of the goals that follow locally, in a step of this depth. Only the properties that `may_assume` allows
    /// are hypotheses.
    pub fn prove(
        &self,
        context: &Context,
        design: &Design,
        goals: &[usize],
        depth: usize,
        may_assume: impl Fn(usize) -> bool,
    ) -> Result<Option<LocalProof>, Halt> {
        let system = &*design.system;
        let most_terms = MAX_TERMS * goals.len();
        let mut roots: Vec<Term> = goals.iter().map(|&goal| system.properties[goal].bad).collect();
        let mut facts = Vec::new();
        for frame in (0..=depth).rev() {
            let Some(read) = variables(system, &roots, most_terms) else { return Ok(None) };
            let holds =
                |condition: &&Condition| condition.property.is_none_or(|place| frame < depth && may_assume(place));
            facts.extend(self.within(&read).into_iter().filter(holds).map(|condition| (condition, frame)));
            roots = read.iter().filter_map(|&variable| system.states[system.state_of(variable)?].next).collect();
        }
        if facts.len() > most_terms * depth {
            return Ok(None);
        }

        let mut paths = context.paths(design, Style::Functional, Start::Anywhere);
        for &(condition, frame) in &facts {
            let copy = paths.at(condition.term, frame)?;
            let fact = paths.solver.terms().signed(copy, condition.property.is_none());
            paths.solver.assert(fact)?;
        }
        let hypotheses = facts.iter().filter_map(|(condition, _)| condition.property).collect();
        let mut proof = LocalProof { goals: Vec::new(), hypotheses };
        for &goal in goals {
            let fails = paths.bad(goal, depth)?;
            if paths.exists_soon(&[fails], &[], &context.options().tuning)? == Some(false) {
                proof.goals.push(goal);
            }
        }
        Ok(Some(proof))
    }
}
