//! The transition relation, as a conjunction of clusters (Burch, Clarke and Long 1991). A step takes them one after
//! another, and quantifies each variable once no later cluster reads it.

use super::bdd::{Bdd, Function, Store};
use super::encode::Part;
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_runtime::Halt;

struct Cluster {
    function: Function,
    /// The cube of the variables that are quantified with it.
    quantified: Function,
}

pub(super) struct Relation {
    clusters: Vec<Cluster>,
}

impl Relation {
    /// `latches` has the even variable of each.
    pub fn new(store: &mut Store, parts: Vec<Part>, latches: &[u32], cluster_nodes: usize) -> Result<Relation, Halt> {
        let mut functions = vec![store.cube(&[])?];
        for function in in_order(store, parts) {
            let last = functions.last_mut().expect("there is a first");
            let is_small = store.size(last) + store.size(&function) <= cluster_nodes;
            let joined = if is_small { Some(store.and(last, &function)?) } else { None };
            match joined.filter(|joined| store.size(joined) <= cluster_nodes) {
                Some(joined) => *last = joined,
                None => functions.push(function),
            }
        }
        let mut last_readers = vec![0; store.variables()];
        for (position, function) in functions.iter().enumerate() {
            store.support(function).into_iter().for_each(|variable| last_readers[variable as usize] = position);
        }
        let nexts: FxHashSet<u32> = latches.iter().map(|variable| variable + 1).collect();
        let mut clusters = Vec::new();
        for (position, function) in functions.into_iter().enumerate() {
            let ends = |&variable: &u32| last_readers[variable as usize] == position && !nexts.contains(&variable);
            let ending: Vec<_> = (0..store.variables() as u32).filter(ends).map(|variable| (variable, true)).collect();
            clusters.push(Cluster { function, quantified: store.cube(&ending)? });
        }
        Ok(Relation { clusters })
    }

    /// The states that these steps lead to. Steps are given by a condition on states and inputs.
    pub fn image(&self, store: &mut Store, steps: &Function) -> Result<Function, Halt> {
        let mut product = steps.clone();
        for cluster in &self.clusters {
            product = store.make(|manager| manager.and_exists(*product, *cluster.function, *cluster.quantified))?;
        }
        store.make(|manager| manager.swap_partners(*product))
    }
}

/// Next comes always the part that ends the most variables and brings in the fewest. A gate's definition waits for a
/// part that reads the gate, and so may well have fixed its value.
fn in_order(store: &Store, parts: Vec<Part>) -> Vec<Function> {
    let with_support = |part: Part| (store.support(&part.function), part);
    let mut left: Vec<_> = parts.into_iter().filter(|part| *part.function != Bdd::TRUE).map(with_support).collect();
    let mut readers = FxHashMap::<u32, usize>::default();
    left.iter().flat_map(|(support, _)| support).for_each(|&variable| *readers.entry(variable).or_default() += 1);
    let mut present = FxHashSet::default();
    let mut ordered = Vec::new();
    loop {
        let merit = |&position: &usize| {
            let (support, part): &(Vec<u32>, Part) = &left[position];
            let is_due = part.defines.is_none_or(|gate| present.contains(&gate));
            let ended = support.iter().filter(|&variable| variable % 2 == 0 && readers[variable] == 1).count();
            let new = support.iter().filter(|&variable| variable % 2 == 1 && !present.contains(variable)).count();
            (is_due, ended as isize - new as isize)
        };
        let Some(best) = (0..left.len()).max_by_key(merit) else { return ordered };
        let (support, part) = left.remove(best);
        support.iter().for_each(|variable| *readers.get_mut(variable).expect("it was counted") -= 1);
        present.extend(support);
        ordered.push(part.function);
    }
}
