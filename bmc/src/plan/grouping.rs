//! Which properties are worked on together.
//!
//! A group is one part of the model, or several small ones, since each group costs threads and solvers. It has only the
//! constraints whose cones overlap its own.

use crate::knowledge::Property;
use crate::passes::cone;
use crate::problem::{Part, Problem, Scope, parts};
use crate::tuning::Tuning;
use rustc_hash::FxHashSet;
use wordbmc_frontends::System;
use wordbmc_terms::Term;

/// A property counts as this many terms, since each failure costs a query of the whole group.
const TERMS_PER_PROPERTY: usize = 8;
/// Each failure has to be completed under all constraints. So a group has at least one in so many of their terms.
const CONSTRAINED_GROUPS: usize = 8;

/// The groups that a run starts with.
pub(super) fn first_groups(problem: &Problem, is_unbounded: bool) -> Vec<Scope> {
    let options = &problem.options;
    let has_induction = if is_unbounded { options.allows("induction") } else { options.prove };
    let positions = (0..problem.properties.len()).filter(|&position| has_induction || problem.is_wanted[position]);
    let whole = problem.constrained_scope(positions.collect());
    let mut groups = if options.skips(cone::NAME) {
        vec![whole]
    } else if has_induction && !is_unbounded {
        for_exact_induction(problem, &whole)
    } else {
        divided(problem, &whole)
    };
    groups.retain(|group| group.positions.iter().any(|&position| problem.is_wanted[position]));
    groups
}

/// Under a bound, what induction proves depends on its hypotheses and constraints. So there the groups depend on no
/// shard and no tuned constant, have no hubs, and keep all constraints.
fn for_exact_induction(problem: &Problem, whole: &Scope) -> Vec<Scope> {
    let parts = parts(&problem.model.system, &whole.roots, usize::MAX);
    let size = constrained_size(&parts).max(Tuning::DEFAULT.group_terms as usize);
    packed(parts, size).into_iter().map(|pack| problem.constrained_scope(positions(whole, &pack))).collect()
}

/// The groups for those parts of a scope that have a wanted property.
fn divided(problem: &Problem, whole: &Scope) -> Vec<Scope> {
    let tuning = &problem.options.tuning;
    let mut parts = parts(&problem.model.system, &whole.roots, tuning.hub_readers as usize);
    let least_size = (tuning.group_terms as usize).max(constrained_size(&parts) / CONSTRAINED_GROUPS);
    // Such as a reset.
    let on_hubs: Vec<Part> = parts.extract_if(.., |part| part.properties.is_empty() && part.reads_hub).collect();
    parts.retain(|part| part.properties.iter().any(|&place| problem.is_wanted[whole.positions[place]]));
    let scope = |pack: Vec<Part>| {
        let constraints = pack.iter().chain(&on_hubs).flat_map(|part| part.constraints.iter().copied());
        problem.scope(positions(whole, &pack), sorted(constraints))
    };
    packed(parts, least_size.max(constrained_size(&on_hubs))).into_iter().map(scope).collect()
}

/// Groups for what is left open in one, if they have much smaller cones. Each keeps as hypotheses the proved properties
/// that read nothing outside its cone.
pub(super) fn narrowed(
    problem: &Problem,
    group: &Scope,
    properties: &[Property],
    open: Vec<usize>,
) -> Option<Vec<Scope>> {
    if problem.options.skips(cone::NAME) {
        return None;
    }
    let system = &*problem.model.system;
    let old_cone = group.roots.cone(system);
    let scopes = divided(problem, &problem.scope(open, group.roots.constraints.clone()));
    let cones: Vec<Vec<Term>> = scopes.iter().map(|scope| scope.roots.cone(system)).collect();
    if cones.iter().any(|cone| cone.len() as u64 * 100 > old_cone.len() as u64 * problem.options.tuning.narrowing_gain)
    {
        return None;
    }
    let with_facts = |(scope, cone): (Scope, Vec<Term>)| {
        let inside = within(system, &old_cone, &cone);
        let is_fact = |&position: &usize| {
            properties[position].is_proved && inside.contains(&system.properties[problem.properties[position]].bad)
        };
        let facts = group.positions.iter().copied().filter(is_fact);
        problem.scope(sorted(scope.positions.into_iter().chain(facts)), scope.roots.constraints)
    };
    Some(scopes.into_iter().zip(cones).map(with_facts).collect())
}

/// Those of the terms, which come oldest first, that read only variables of the cone.
fn within(system: &System, terms: &[Term], cone: &[Term]) -> FxHashSet<Term> {
    let mut inside: FxHashSet<Term> = cone.iter().copied().collect();
    for &term in terms.iter().filter(|&&term| !system.terms.is_var(term)) {
        if system.terms.args(term).iter().all(|operand| inside.contains(operand)) {
            inside.insert(term);
        }
    }
    inside
}

/// The parts that have properties, in packs of about this size. A larger part stays alone.
fn packed(parts: Vec<Part>, size: usize) -> Vec<Vec<Part>> {
    let mut packs = Vec::new();
    let mut small = Vec::new();
    let mut filled = 0;
    for part in parts.into_iter().filter(|part| !part.properties.is_empty()) {
        let own = part.size + TERMS_PER_PROPERTY * part.properties.len();
        if own >= size {
            packs.push(vec![part]);
            continue;
        }
        small.push(part);
        filled += own;
        if filled >= size {
            packs.push(std::mem::take(&mut small));
            filled = 0;
        }
    }
    packs.extend((!small.is_empty()).then_some(small));
    packs
}

fn constrained_size(parts: &[Part]) -> usize {
    parts.iter().filter(|part| !part.constraints.is_empty()).map(|part| part.size).sum()
}

fn positions(whole: &Scope, pack: &[Part]) -> Vec<usize> {
    sorted(pack.iter().flat_map(|part| &part.properties).map(|&place| whole.positions[place]))
}

fn sorted(numbers: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut numbers: Vec<usize> = numbers.collect();
    numbers.sort_unstable();
    numbers
}
