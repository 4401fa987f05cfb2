//! What an entry says of its design: enough to recognise its parts, and none of its logic or names.

use super::colours::{Colour, Colouring, colour_of};
use super::digests::{Digest, Digests};
use super::matching::Features;
use super::name::Sketch;
use crate::passes::Roots;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use wordbmc_frontends::System;
use wordbmc_terms::{Term, TermMap};

/// A variable or a property.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Item {
    pub features: Features,
    /// Of a variable's definition, or of a property's term.
    pub digest: Digest,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Outline {
    /// The hash of all the digests, with those of the constraints and the properties in no order.
    pub(super) fingerprint: Digest,
    /// By their numbers.
    pub(super) variables: Vec<Item>,
    pub(super) constraints: Vec<Digest>,
    pub(super) properties: Vec<Item>,
}

/// The outline of the cone of some roots, with the terms that it stands for.
pub(crate) struct Survey {
    pub outline: Outline,
    pub(super) sketch: Sketch,
    pub(super) system: Arc<System>,
    pub(super) roots: Roots,
    pub(super) cone: Vec<Term>,
    /// By their numbers.
    pub(super) variables: Vec<Term>,
    numbers: TermMap<u32>,
}

impl Survey {
    pub fn new(system: &Arc<System>, roots: Roots) -> Survey {
        let cone = roots.cone(system);
        let stages = Stages::new(system, &roots, &cone);
        let variables = stages.twice.clone().canonical_order();
        let mut numbers = TermMap::default();
        variables.iter().zip(0..).for_each(|(&variable, number)| numbers.insert(variable, number));
        let digests = Digests::new(system, &cone, &numbers);

        let variable =
            |&term: &Term| Item { features: stages.variable(term), digest: digests.definition(system, term) };
        let property = |(&index, bad)| Item { features: stages.property(index), digest: digests.of(bad) };
        let outline = Outline::new(
            variables.iter().map(variable).collect(),
            roots.conditions(system).map(|condition| digests.of(condition)).collect(),
            roots.properties.iter().zip(roots.bads(system)).map(property).collect(),
        );
        let names = variables.iter().filter_map(|&variable| name_colour(system.variable_name(variable)));
        let sketch = Sketch::of(cone.iter().map(|&term| stages.plain.of(term)).chain(names));
        Survey { outline, sketch, system: system.clone(), roots, cone, variables, numbers }
    }

    /// Their indices in the system.
    pub fn constraints(&self) -> &[usize] {
        &self.roots.constraints
    }

    pub fn number_of(&self, variable: Term) -> Option<u32> {
        self.numbers.get(variable).copied()
    }
}

impl Outline {
    fn new(variables: Vec<Item>, constraints: Vec<Digest>, properties: Vec<Item>) -> Outline {
        let digests = |items: &[Item]| Vec::from_iter(items.iter().map(|item| item.digest));
        let mut hasher = blake3::Hasher::new();
        for mut list in [digests(&variables), constraints.clone(), digests(&properties)] {
            list.sort_unstable();
            hasher.update(blake3::hash(list.as_flattened()).as_bytes());
        }
        Outline { fingerprint: hasher.finalize().into(), variables, constraints, properties }
    }
}

fn name_colour(name: Option<&str>) -> Option<Colour> {
    name.map(|name| colour_of(name.as_bytes()))
}

/// The early colourings. Each tells more apart than the one before, and is changed by edits that are further away.
struct Stages<'a> {
    system: &'a System,
    plain: Colouring<'a>,
    named: Colouring<'a>,
    once: Colouring<'a>,
    twice: Colouring<'a>,
}

impl<'a> Stages<'a> {
    fn new(system: &'a System, roots: &'a Roots, cone: &'a [Term]) -> Stages<'a> {
        let plain = Colouring::new(system, roots, cone);
        let mut once = plain.clone();
        once.refine();
        let mut twice = once.clone();
        twice.refine();
        Stages { system, named: plain.with_names(), plain, once, twice }
    }

    fn variable(&self, term: Term) -> Features {
        let name = name_colour(self.system.variable_name(term));
        let colours =
            [self.twice.of(term), self.once.of(term), self.named.definition(term), self.plain.definition(term)];
        Features::new(name, &colours, self.plain.label(term), term.index())
    }

    /// A name may be a position in the source, which an edit above it moves. So the term counts for more.
    fn property(&self, index: usize) -> Features {
        let property = &self.system.properties[index];
        let name = name_colour(property.name()).unwrap_or(0);
        let colours = [self.twice.of(property.bad), self.named.of(property.bad), name, self.plain.of(property.bad)];
        Features::new(None, &colours, 0, index)
    }
}
