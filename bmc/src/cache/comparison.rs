//! What a design has in common with the one of an entry.

use super::digests::{Digest, Digests};
use super::matching::{Features, Matching};
use super::outline::{Item, Outline, Survey};
use crate::passes::Readers;
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_terms::{Term, TermMap};

/// Designs are taken for unrelated unless one in so many variables is known again by its name or its structure.
const RELATED: usize = 4;

/// Properties are given by their places among the roots, and constraints likewise.
pub(crate) struct Comparison {
    /// By old number: the variable here.
    variables: Vec<Option<Term>>,
    /// The variables that the old design lacks.
    pub new_variables: Vec<Term>,
    /// By property: an old one that has the same cone,
    pub same: Vec<Option<usize>>,
    /// and that or else the one that it seems to stem from.
    pub like: Vec<Option<usize>>,
    /// By old constraint: one here that has the same cone.
    pub kept_constraints: Vec<Option<usize>>,
    /// By constraint: whether an old one has the same cone.
    pub is_old_constraint: Vec<bool>,
    /// How many variables and properties are defined as they were, whatever they read.
    pub likeness: usize,
}

fn features(items: &[Item]) -> Vec<&Features> {
    items.iter().map(|item| &item.features).collect()
}

impl Comparison {
    /// `None` for a design that has little to do with this one.
    pub fn new(survey: &Survey, old: &Outline) -> Option<Comparison> {
        let Survey { system, roots, .. } = survey;
        let partners = matched_variables(&survey.outline, old)?.partners;
        let variables: Vec<Option<Term>> = partners.iter().map(|&it| Some(survey.variables[it?])).collect();
        let mut numbers = TermMap::default();
        for (variable, number) in variables.iter().zip(0..) {
            variable.iter().for_each(|&variable| numbers.insert(variable, number));
        }
        let digests = Digests::new(system, &survey.cone, &numbers);
        let old_definition = |variable: Term| Some(old.variables[*numbers.get(variable)? as usize].digest);
        let has_changed = |&variable: &Term| old_definition(variable) != Some(digests.definition(system, variable));
        let changed: Vec<Term> = survey.variables.iter().copied().filter(has_changed).collect();
        let is_affected = Readers::among(system, survey.cone.iter().copied()).reached_from(&changed);
        let unless_affected = |term: Term| (!is_affected[term.index()]).then(|| digests.of(term));

        let old_properties = places(old.properties.iter().map(|item| Some(item.digest)));
        let same = Vec::from_iter(roots.bads(system).map(|bad| old_properties.get(&unless_affected(bad)?).copied()));
        let same_terms = Vec::from_iter(roots.bads(system).map(|bad| old_properties.get(&digests.of(bad)).copied()));
        let guesses = matched_properties(&survey.outline, old);
        let constraints = places(roots.conditions(system).map(unless_affected));
        let old_constraints: FxHashSet<&Digest> = old.constraints.iter().collect();
        let is_old = |condition| unless_affected(condition).is_some_and(|digest| old_constraints.contains(&digest));
        Some(Comparison {
            new_variables: survey.variables.iter().copied().filter(|&variable| !numbers.contains(variable)).collect(),
            likeness: survey.variables.len() - changed.len() + same_terms.iter().flatten().count(),
            like: same_terms.into_iter().zip(guesses).map(|(same_term, guess)| same_term.or(guess)).collect(),
            kept_constraints: old.constraints.iter().map(|digest| constraints.get(digest).copied()).collect(),
            is_old_constraint: roots.conditions(system).map(is_old).collect(),
            variables,
            same,
        })
    }

    /// The variable here that had this number.
    pub fn variable(&self, old_number: u32) -> Option<Term> {
        *self.variables.get(old_number as usize)?
    }

    /// Whether both designs have the same constraints.
    pub fn has_same_constraints(&self) -> bool {
        self.kept_constraints.iter().all(Option::is_some) && !self.is_old_constraint.contains(&false)
    }
}

/// By digest: the last place that has it.
fn places(digests: impl Iterator<Item = Option<Digest>>) -> FxHashMap<Digest, usize> {
    digests.zip(0..).filter_map(|(digest, place)| Some((digest?, place))).collect()
}

fn matched_variables(new: &Outline, old: &Outline) -> Option<Matching> {
    if new.fingerprint == old.fingerprint {
        return Some(Matching::in_place(old.variables.len(), new.variables.len()));
    }
    let (old, new) = (features(&old.variables), features(&new.variables));
    let mut matching = Matching::by_keys(&old, &new);
    let is_related = matching.count() * RELATED >= old.len().min(new.len());
    matching.fill_in_order(&old, &new);
    is_related.then_some(matching)
}

/// By new property: the old one.
fn matched_properties(new: &Outline, old: &Outline) -> Vec<Option<usize>> {
    let (old, new) = (features(&old.properties), features(&new.properties));
    let mut matching = Matching::by_keys(&new, &old);
    matching.fill_in_order(&new, &old);
    matching.partners
}
