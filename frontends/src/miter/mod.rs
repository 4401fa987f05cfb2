//! Two versions of a design side by side, on the same inputs, with a property for each output: that it is the same.

mod ports;
mod unknowns;

use crate::system::{Label, Place, System};
use crate::verilog::is_internal;
use rustc_hash::FxHashMap;
use wordbmc_terms::{Op, Term, TermMap};

/// What the names of each version's own signals start with.
const PREFIXES: [&str; 2] = ["old.", "new."];

#[derive(Clone, Copy)]
pub struct Version<'a> {
    pub system: &'a System,
    /// The instances that are black boxes, and the signals that are cut.
    pub abstracted: &'a [String],
}

/// A signal that both versions have, with its term in the old one and in the new.
#[derive(Clone)]
pub struct Pair {
    pub name: String,
    pub terms: [Term; 2],
}

pub struct Miter {
    pub system: System,
    /// For each version, by term: its copy.
    pub copies: [TermMap<Term>; 2],
    pub pairs: Vec<Pair>,
}

impl Miter {
    /// Says why not, if the versions' ports do not match.
    pub fn new(versions: [Version; 2]) -> Result<Miter, String> {
        let pairs = pairs(versions);
        let compared = ports::compared(versions, &pairs)?;
        let partners = partners(versions, &pairs);
        let [old, new] = versions.map(|version| version.system);
        let mut miter = Miter { system: System::default(), copies: Default::default(), pairs: Vec::new() };
        let (shared, registers) =
            partners.into_iter().partition(|&(own, partner)| is_one_input([old, new], [partner, own]));
        miter.add(0, old, &FxHashMap::default());
        miter.add(1, new, &shared);
        miter.start_equal(&registers);
        let copied =
            |Pair { name, terms }: Pair| Pair { name, terms: [0, 1].map(|side| miter.copies[side][terms[side]]) };
        let compared: Vec<Pair> = compared.into_iter().map(copied).collect();
        miter.pairs = pairs.into_iter().map(copied).filter(|pair| pair.terms[0] != pair.terms[1]).collect();
        for Pair { name, terms } in compared {
            let differs = miter.system.gate(Op::Neq, &terms);
            miter.system.properties.push(Label { symbol: Some(name), source: None }.on(differs));
        }
        Ok(miter)
    }

    /// Copies a version, without its properties. Each `shared` variable is its partner in the old one.
    fn add(&mut self, side: usize, source: &System, shared: &FxHashMap<Term, Term>) {
        let named = |name: &str| prefixed(side, source, name);
        let names: FxHashMap<Term, String> = source
            .signals()
            .take(source.inputs.len() + source.states.len())
            .map(|(name, term)| (term, named(&name)))
            .collect();
        let mut copies = TermMap::default();
        for term in source.terms.since(0) {
            let known = self.system.terms.len();
            let copy = match (names.get(&term), shared.get(&term)) {
                (None, _) => self.system.terms.copy_verbatim(&source.terms, term, |operand| copies[operand]),
                (Some(name), None) if source.state_of(term).is_some() => {
                    self.system.add_state(&source.terms.sort(term), Some(name.clone()))
                }
                (Some(name), Some(&partner)) => {
                    let copy = self.copies[0][partner];
                    let has_own_name = self.system.variable_name(copy) != Some(name);
                    self.system.wires.extend(has_own_name.then(|| (name.clone(), copy)));
                    copy
                }
                (Some(name), None) => self.system.add_input(&source.terms.sort(term), Some(name.clone())),
            };
            copies.insert(term, copy);
            let place = source.places.binary_search_by_key(&term, |place| place.term).ok();
            let place = place.filter(|_| copy.index() >= known).map(|position| &source.places[position]);
            self.system.places.extend(place.map(|place| Place { term: copy, ..place.clone() }));
        }
        let system = &mut self.system;
        for state in &source.states {
            let position = system.state_of(copies[state.term]).expect("it has been added");
            system.states[position].init = state.init.map(|init| copies[init]);
            system.states[position].next = state.next.map(|next| copies[next]);
        }
        for (position, &constraint) in source.constraints.iter().enumerate() {
            let label = source.constraint_labels.get(position).cloned().unwrap_or_default();
            system.add_constraint(copies[constraint], Label { symbol: label.symbol.as_deref().map(named), ..label });
        }
        system.wires.extend(source.wires.iter().map(|(name, term)| (named(name), copies[*term])));
        system.aliases.extend(source.aliases.iter().map(|(alias, term)| (alias.clone(), copies[*term])));
        system.signal_types.extend(source.signal_types.iter().map(|(name, kind)| (named(name), kind.clone())));
        self.copies[side] = copies;
    }

    /// A register that starts with any value in the old version starts as its partner does. One that has an initial
    /// value keeps it, and a partner that has lost it stays free, since that may be the slip.
    fn start_equal(&mut self, partners: &FxHashMap<Term, Term>) {
        for (&new, &old) in partners {
            let [old, new] = [self.copies[0][old], self.copies[1][new]];
            let Some((old_at, new_at)) = self.system.state_of(old).zip(self.system.state_of(new)) else { continue };
            let states = &mut self.system.states;
            match (states[old_at].init, states[new_at].init) {
                (None, None) => states[new_at].init = Some(old),
                (None, Some(_)) => states[old_at].init = Some(new),
                (Some(_), _) => {}
            }
        }
    }
}

/// Whether two partners are inputs, or states that have no next value and start alike.
fn is_one_input(systems: [&System; 2], partners: [Term; 2]) -> bool {
    let [old, new] = [0, 1].map(|side| systems[side].state_of(partners[side]).map(|at| &systems[side].states[at]));
    let Some((old, new)) = old.zip(new) else { return true };
    let starts_alike = match (old.init, new.init) {
        (Some(a), Some(b)) => systems[0].terms.as_const(a).is_some_and(|a| systems[1].terms.as_const(b) == Some(a)),
        (a, b) => a.is_none() && b.is_none(),
    };
    old.next.is_none() && new.next.is_none() && starts_alike
}

/// The input ports belong to both versions. A helper's name still starts with `$`.
fn prefixed(side: usize, system: &System, name: &str) -> String {
    match name.starts_with('$') {
        true => format!("{name}#{}", PREFIXES[side].trim_end_matches('.')),
        false if system.ports.inputs.iter().any(|port| port == name) => name.into(),
        false => format!("{}{name}", PREFIXES[side]),
    }
}

/// The signals of one name and sort, in the old version's order.
fn pairs([old, new]: [Version; 2]) -> Vec<Pair> {
    let mut in_new = FxHashMap::default();
    for (name, term) in new.system.signals() {
        in_new.entry(name).or_insert(term);
    }
    let with_partner = |(name, term): (String, Term)| {
        let partner =
            in_new.remove(&name).filter(|&other| old.system.terms.sort(term) == new.system.terms.sort(other))?;
        Some(Pair { name, terms: [term, partner] })
    };
    old.system
        .signals()
        .filter(|(name, _)| !is_internal(name) && !unknowns::is_unknown(name))
        .filter_map(with_partner)
        .collect()
}

/// By variable of the new version: the one in the old that it is the same as, or that it starts as. None has two.
fn partners(versions: [Version; 2], pairs: &[Pair]) -> FxHashMap<Term, Term> {
    let [old, new] = versions.map(|version| version.system);
    let is_cut = |name: &String| versions.iter().any(|version| version.abstracted.contains(name));
    let is_own = |pair: &Pair, side: usize| {
        let name = versions[side].system.variable_name(pair.terms[side]);
        versions[side].system.terms.is_var(pair.terms[side]) && name.is_none_or(|name| name == pair.name)
    };
    let is_alike = |[a, b]: [Term; 2]| old.state_of(a).is_some() == new.state_of(b).is_some();
    let named =
        pairs.iter().filter(|pair| is_own(pair, 0) && is_own(pair, 1) && is_alike(pair.terms) && !is_cut(&pair.name));
    let mut partners: FxHashMap<Term, Term> = named.map(|pair| (pair.terms[1], pair.terms[0])).collect();
    partners.extend(unknowns::partners(versions, pairs));
    partners
}
