//! What a failure's signals are called.

use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_frontends::System;
use wordbmc_frontends::names::printable;
use wordbmc_terms::Term;

/// Longer names are shortened.
const MAX_NAME: usize = 40;

/// The names that the designer gave. Those that Yosys makes up have a `$`, and tell a reader nothing.
pub(super) fn design_names(system: &System) -> FxHashMap<Term, String> {
    let inputs = system.inputs.iter().filter_map(|input| Some((input.name.as_ref()?, input.term)));
    let states = system.states.iter().filter_map(|state| Some((state.name.as_ref()?, state.term)));
    let mut wires: Vec<_> = system.wires.iter().map(|(name, term)| (name, *term)).collect();
    wires.sort_by_key(|(name, _)| name.matches('.').count());
    let mut names = FxHashMap::default();
    for (name, term) in inputs.chain(states).chain(wires) {
        if !name.contains('$') && system.terms.as_const(term).is_none() {
            names.entry(term).or_insert_with(|| printable(name));
        }
    }
    for (alias, term) in &system.aliases {
        names.entry(*term).or_insert_with(|| printable(alias));
    }
    names
}

/// Shortens long names where they are alike, and keeps where they differ.
pub(super) fn shortened(names: &[&str]) -> Vec<String> {
    let short: Vec<String> = names.iter().map(|name| shorten(name, names)).collect();
    let is_clear = short.iter().collect::<FxHashSet<_>>().len() == names.iter().collect::<FxHashSet<_>>().len();
    if is_clear { short } else { names.iter().map(|&name| name.into()).collect() }
}

/// A name's words, each with the sign that ends it.
fn words(name: &str) -> Vec<&str> {
    name.split_inclusive(['.', '_', '/', ' ']).collect()
}

fn shorten(name: &str, all: &[&str]) -> String {
    if name.chars().count() <= MAX_NAME {
        return name.into();
    }
    let own = words(name);
    let mut kept = vec![false; own.len()];
    kept[own.len() - 1] = true;
    for other in all {
        let alike = own.iter().zip(words(other)).take_while(|(a, b)| **a == *b).count();
        // Names that differ from the start need no more than their ends.
        kept.get_mut(alike).filter(|_| alike > 0).into_iter().for_each(|kept| *kept = true);
    }
    // The end says most of what a signal is.
    for at in (0..own.len()).rev() {
        let was_kept = std::mem::replace(&mut kept[at], true);
        if spelt(&own, &kept).chars().count() > MAX_NAME {
            kept[at] = was_kept;
            break;
        }
    }
    spelt(&own, &kept)
}

/// The words that are kept, with `*` for each run of the others.
fn spelt(words: &[&str], kept: &[bool]) -> String {
    let pairs: Vec<(&str, bool)> = words.iter().copied().zip(kept.iter().copied()).collect();
    let spell = |run: &[(&str, bool)]| match run[run.len() - 1] {
        (last, false) => format!("*{}", &last[last.len() - 1..]),
        _ => run.iter().map(|(word, _)| *word).collect(),
    };
    pairs.chunk_by(|a, b| a.1 == b.1).map(spell).collect()
}

#[cfg(test)]
mod tests {
    use super::shortened;

    #[test]
    fn long_names_keep_what_tells_them_apart() {
        let lane = |side| format!("soc.cluster.interconnect.crossbar.{side}.response_queue.payload.data_register");
        let short = shortened(&[&lane("north"), &lane("south"), "valid"]);
        assert!(short[0].contains("north") && short[1].contains("south") && short[2] == "valid");
        assert!(short.iter().all(|name| name.len() <= 40));
    }
}
