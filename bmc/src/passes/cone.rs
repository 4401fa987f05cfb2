//! Copies the cone of influence of the properties and constraints to a store of its own, and rewrites it on the way.
//!
//! This comes before the first pass and after each, so a pass sees only the solvers' operators and need not tidy up.

use rustc_hash::FxHashMap;
use wordbmc_frontends::{Input, Label, State, System};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Term, TermMap, Terms};

pub(crate) const NAME: &str = "cone";

pub(crate) struct Cone {
    pub system: System,
    /// Each variable of the copy, with the one that it is a copy of.
    pub variables: Vec<(Term, Term)>,
}

/// Some of a system's properties and constraints, by their indices.
#[derive(Clone)]
pub(crate) struct Roots {
    pub properties: Vec<usize>,
    pub constraints: Vec<usize>,
}

impl Roots {
    pub fn all(system: &System) -> Roots {
        Roots::constrained(system, (0..system.properties.len()).collect())
    }

    /// These properties, under all constraints.
    pub fn constrained(system: &System, properties: Vec<usize>) -> Roots {
        Roots { properties, constraints: (0..system.constraints.len()).collect() }
    }

    pub fn bads<'a>(&'a self, system: &'a System) -> impl Iterator<Item = Term> + 'a {
        self.properties.iter().map(|&index| system.properties[index].bad)
    }

    pub fn conditions<'a>(&'a self, system: &'a System) -> impl Iterator<Item = Term> + 'a {
        self.constraints.iter().map(|&index| system.constraints[index])
    }

    pub fn cone(&self, system: &System) -> Vec<Term> {
        system.cone(self.bads(system).chain(self.conditions(system)))
    }
}

/// With `keep_all` the copy has every state, read or not.
pub(crate) fn copy(source: &System, roots: &Roots, keep_all: bool, budget: &Interrupt) -> Result<Cone, Halt> {
    let rewritten =
        copy_with(|terms, from, term, copies| terms.copy_node(from, term, copies), source, roots, keep_all, budget)?;
    // Rewriting leaves terms behind that nothing reads, and a pass must not take those for uses of a word.
    let mut cone = copy_with(
        |terms, from, term, copies| terms.copy_verbatim(from, term, copies),
        &rewritten.system,
        &Roots::all(&rewritten.system),
        keep_all,
        budget,
    )?;
    let originals: FxHashMap<Term, Term> = rewritten.variables.into_iter().collect();
    cone.variables.iter_mut().for_each(|(_, original)| *original = originals[original]);
    Ok(cone)
}

fn copy_with(
    copy_node: impl Fn(&mut Terms, &Terms, Term, &dyn Fn(Term) -> Term) -> Term,
    source: &System,
    roots: &Roots,
    keep_all: bool,
    budget: &Interrupt,
) -> Result<Cone, Halt> {
    let unread = source.states.iter().map(|state| state.term).filter(|_| keep_all);
    let mut system = System::default();
    let mut copies = TermMap::<Term>::default();
    let mut variables = Vec::new();
    for term in source.cone(roots.bads(source).chain(roots.conditions(source)).chain(unread)) {
        budget.spend(20)?;
        system.terms.share_origin(&source.terms, term);
        let copy = copy_node(&mut system.terms, &source.terms, term, &|arg| copies[arg]);
        copies.insert(term, copy);
        if source.terms.is_var(term) {
            variables.push((copy, term));
        }
    }
    system.terms.set_origin(None);
    let copy = |term| copies[term];
    for &(term, original) in &variables {
        match source.state_of(original).map(|position| &source.states[position]) {
            Some(state) => {
                system.states.push(State { term, name: None, init: state.init.map(copy), next: state.next.map(copy) })
            }
            None => system.inputs.push(Input { term, name: None }),
        }
    }
    let constraints = roots.conditions(source).map(copy);
    system.constraints = constraints.filter(|&constraint| !system.terms.is_ones(constraint)).collect();
    system.properties = roots.bads(source).map(|bad| Label::default().on(copy(bad))).collect();
    Ok(Cone { system, variables })
}
