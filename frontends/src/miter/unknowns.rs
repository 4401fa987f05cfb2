//! Pairs the places that give any value, such as an `x`. Were each version to choose its own, no design with an `x` would
//! equal itself.
//!
//! Whichever are paired, a proof shows that each behaviour of one version is a behaviour of the other. So the pairs can
//! be guessed. Positions in the source shift with every edit, and so they go by the signals that the values flow into.

use super::ports::is_of_box;
use super::{Pair, Version};
use crate::system::System;
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_terms::Term;

/// Whether a variable is named after the place in the source that leaves it free.
pub(super) fn is_unknown(name: &str) -> bool {
    ["$x@", "$anyseq@", "$anyconst@"].iter().any(|prefix| name.starts_with(prefix))
}

/// Finds the unknowns of one version, each once.
struct Finder<'a> {
    system: &'a System,
    seen: FxHashSet<Term>,
    /// The terms of the signals that both versions have.
    paired: FxHashSet<Term>,
}

impl Finder<'_> {
    /// The unknowns that reach a signal without passing another that both versions have.
    fn behind(&mut self, signal: Term) -> Vec<Term> {
        let system = self.system;
        let mut found = Vec::new();
        let mut todo = vec![signal];
        while let Some(term) = todo.pop() {
            if (term != signal && self.paired.contains(&term)) || !self.seen.insert(term) {
                continue;
            }
            found.extend(system.variable_name(term).filter(|name| is_unknown(name)).map(|_| term));
            todo.extend(system.terms.args(term));
            let state = system.state_of(term).map(|position| &system.states[position]);
            todo.extend(state.into_iter().flat_map(|state| [state.init, state.next]).flatten());
        }
        found
    }
}

/// By unknown of the new version: that of the old.
pub(super) fn partners(versions: [Version; 2], pairs: &[Pair]) -> FxHashMap<Term, Term> {
    let mut finders = [0, 1].map(|side| Finder {
        system: versions[side].system,
        seen: FxHashSet::default(),
        paired: pairs.iter().map(|pair| pair.terms[side]).collect(),
    });
    let kind = |side: usize, term: Term| {
        (versions[side].system.terms.sort(term), versions[side].system.state_of(term).is_some())
    };
    // A black box's output goes with that of the same box, whatever else it is called.
    let (of_boxes, others): (Vec<&Pair>, Vec<&Pair>) =
        pairs.iter().partition(|pair| is_of_box(versions[0], &pair.name));
    let mut partners = FxHashMap::default();
    for pair in of_boxes.into_iter().chain(others) {
        let [mut old, new] = [0, 1].map(|side| finders[side].behind(pair.terms[side]));
        for unknown in new {
            let position = old.iter().position(|&other| kind(0, other) == kind(1, unknown));
            partners.extend(position.map(|position| (unknown, old.remove(position))));
        }
    }
    partners
}
