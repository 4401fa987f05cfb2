//! Divides properties and constraints into *parts*, whose cones of influence do not overlap.
//!
//! A reset or a timer would join all into one. So where very many parts share nothing but a small cone, that can count
//! as a *hub*, which joins nothing (after Dureja and others, FMCAD 2019). Each walk here visits a term a bounded number
//! of times.

use crate::passes::Roots;
use petgraph::unionfind::UnionFind;
use wordbmc_frontends::System;
use wordbmc_terms::{Term, TermMap};

/// The most terms in the cone of a hub.
const MAX_HUB_TERMS: u32 = 256;

#[derive(Default)]
pub(crate) struct Part {
    /// Places among the properties of the roots, rising.
    pub properties: Vec<usize>,
    /// Indices in the system.
    pub constraints: Vec<usize>,
    /// The terms of its cone, apart from hubs.
    pub size: usize,
    pub reads_hub: bool,
}

/// The parts, by their first properties. A hub is read by more than `hub_readers` of them.
pub(crate) fn parts(system: &System, roots: &Roots, hub_readers: usize) -> Vec<Part> {
    let terms: Vec<Term> = roots.bads(system).chain(roots.conditions(system)).collect();
    let mut flood = Flood::new(system, &terms, |_| false);
    if flood.classes().iter().any(|class| class.len() > hub_readers) {
        let readers = count_readers(system, &terms, hub_readers);
        flood = Flood::new(system, &terms, |term| readers.get(term).is_some_and(|&count| count > hub_readers));
    }
    let part = |class: Vec<usize>| {
        let (properties, constraints) = class.split_at(class.partition_point(|&root| root < roots.properties.len()));
        Part {
            properties: properties.to_vec(),
            constraints: constraints.iter().map(|&root| roots.constraints[root - roots.properties.len()]).collect(),
            size: class.iter().map(|&root| flood.sizes[root]).sum(),
            reads_hub: class.iter().any(|&root| !flood.stops[root].is_empty()),
        }
    };
    flood.classes().into_iter().map(part).collect()
}

/// The cones of some roots, each as far as no earlier one has been there.
struct Flood {
    joined: UnionFind<usize>,
    /// By root: how many terms it was the first to reach, and where it was stopped.
    sizes: Vec<usize>,
    stops: Vec<Vec<Term>>,
}

impl Flood {
    fn new(system: &System, roots: &[Term], stops_at: impl Fn(Term) -> bool) -> Flood {
        let count = roots.len();
        let mut flood = Flood { joined: UnionFind::new(count), sizes: vec![0; count], stops: vec![Vec::new(); count] };
        let mut owners = TermMap::<u32>::default();
        for (number, &root) in roots.iter().enumerate() {
            system.walk(root, |term| {
                if system.terms.as_const(term).is_some() {
                    return false;
                } else if stops_at(term) {
                    flood.stops[number].push(term);
                    return false;
                } else if let Some(&owner) = owners.get(term) {
                    flood.joined.union(number, owner as usize);
                    return false;
                }
                owners.insert(term, number as u32);
                flood.sizes[number] += 1;
                true
            });
        }
        flood
    }

    /// The numbers of the roots whose cones have met, rising.
    fn classes(&self) -> Vec<Vec<usize>> {
        let mut classes = vec![Vec::new(); self.sizes.len()];
        (0..self.sizes.len()).for_each(|root| classes[self.joined.find(root)].push(root));
        classes.retain(|class| !class.is_empty());
        classes.sort_unstable_by_key(|class| class[0]);
        classes
    }
}

/// By term with a small cone: how many parts read it, if only large cones join them. Counting ends one past `most`.
fn count_readers(system: &System, roots: &[Term], most: usize) -> TermMap<usize> {
    let sizes = cone_sizes(system, roots);
    let flood = Flood::new(system, roots, |term| sizes[term] <= MAX_HUB_TERMS);
    let mut readers = TermMap::<usize>::default();
    let mut last_reader = TermMap::<usize>::default();
    for (number, class) in flood.classes().into_iter().enumerate() {
        for &stop in class.iter().flat_map(|&root| &flood.stops[root]) {
            system.walk(stop, |term| {
                let count = readers.get(term).copied().unwrap_or(0);
                let counts = count <= most && last_reader.get(term) != Some(&number);
                if counts {
                    readers.insert(term, count + 1);
                    last_reader.insert(term, number);
                }
                counts
            });
        }
    }
    readers
}

/// By term: at least the size of its cone of influence, or else a number past [`MAX_HUB_TERMS`].
fn cone_sizes(system: &System, roots: &[Term]) -> TermMap<u32> {
    let mut sizes = TermMap::<u32>::default();
    let mut last_visitor = TermMap::<Term>::default();
    for term in system.cone(roots.iter().copied()) {
        let mut size = system.terms.args(term).iter().fold(1, |sum: u32, &operand| sum.saturating_add(sizes[operand]));
        if system.terms.is_var(term) {
            size = 0;
            system.walk(term, |read| {
                let is_new = size <= MAX_HUB_TERMS && last_visitor.get(read) != Some(&term);
                last_visitor.insert(read, term);
                let is_large = system.terms.is_var(read) && sizes.get(read).is_some_and(|&known| known > MAX_HUB_TERMS);
                size += if is_large { MAX_HUB_TERMS + 1 } else { u32::from(is_new) };
                is_new
            });
        }
        sizes.insert(term, size);
    }
    sizes
}
