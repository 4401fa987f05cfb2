//! Something that is true in every frame of every path of a system, as plain data.
//!
//! An invariant has a small store of its own. Each variable there is either a *name* for a variable of the system, or
//! a history register, which belongs to the invariant and only watches the system. So an invariant is restated for
//! another system by changing its names, and no system's store is copied.

use crate::age::Age;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use wordbmc_frontends::{State, System};
use wordbmc_terms::{Term, TermMap, Terms};

#[derive(Clone, Default)]
pub(crate) struct Invariant {
    pub terms: Terms,
    /// 1-bit terms, all of which hold.
    pub parts: Vec<Term>,
    pub history: Vec<State>,
    /// The one of those, if any, that is the [age](crate::age::Age) up to the first frame that is checked.
    pub age: Option<Term>,
    /// Whether it is inductive only together with what else is known.
    pub leans_on_others: bool,
    /// By own variable: the system's that it names.
    names: FxHashMap<Term, Term>,
    /// By term of the system: its copy here.
    quoted: FxHashMap<Term, Term>,
}

impl Invariant {
    /// The copy here of a term of the system, whose store is `source`.
    pub fn quote(&mut self, source: &Terms, root: Term) -> Term {
        for term in source.cone(&[root], |term| self.quoted.contains_key(&term)) {
            let copy = self.terms.copy_node(source, term, |operand| self.quoted[&operand]);
            self.quoted.insert(term, copy);
            if source.is_var(term) {
                self.names.insert(copy, term);
            }
        }
        self.quoted[&root]
    }

    /// Says that a 1-bit term of the system holds too.
    pub fn add_fact(&mut self, source: &Terms, fact: Term) {
        let part = self.quote(source, fact);
        self.parts.push(part);
    }

    /// Makes a register of the system one of its own, and gives its term here.
    pub fn adopt(&mut self, source: &Terms, register: &State) -> Term {
        let term = self.quote(source, register.term);
        let init = register.init.map(|init| self.quote(source, init));
        let next = register.next.map(|next| self.quote(source, next));
        self.names.remove(&term);
        self.history.insert(0, State { term, name: None, init, next });
        term
    }

    /// The same invariant, for a system that has an age of its own if frames are left out.
    pub fn sharing_age(&self, age: Option<&Age>) -> Cow<'_, Invariant> {
        let Some((own, shared)) = self.age.zip(age) else { return Cow::Borrowed(self) };
        let mut invariant = Invariant { age: None, ..self.clone() };
        invariant.history.retain(|register| register.term != own);
        invariant.names.insert(own, shared.register.term);
        Cow::Owned(invariant)
    }

    /// The variable of the system that a term here names.
    pub fn name_of(&self, term: Term) -> Option<Term> {
        self.names.get(&term).copied()
    }

    /// Each of its own variables that it reads and that is a name, with the variable that it names.
    pub fn names(&self) -> impl Iterator<Item = (Term, Term)> {
        self.cone().into_iter().filter_map(|term| Some((term, self.name_of(term)?)))
    }

    /// Restates it for another system, which has a variable for each that it names.
    pub fn rename(&mut self, new_name: impl Fn(Term) -> Term) {
        self.names = self.names().map(|(own, name)| (own, new_name(name))).collect();
        self.quoted = self.names.iter().map(|(&own, &name)| (name, own)).collect();
    }

    /// Restates it from the leaves up. `replace` gets each term and the images of its operands, and may give its image.
    pub fn rewrite(&mut self, mut replace: impl FnMut(&mut Invariant, Term, &TermMap<Term>) -> Option<Term>) {
        let mut images = TermMap::<Term>::default();
        for term in self.cone() {
            let image = replace(self, term, &images);
            let image = image.unwrap_or_else(|| self.terms.rebuild(term, |operand| images[operand]));
            images.insert(term, image);
        }
        let values = self.history.iter_mut().flat_map(|state| state.init.iter_mut().chain(&mut state.next));
        self.parts.iter_mut().chain(values).for_each(|root| *root = images[*root]);
    }

    /// Adds its history registers to the system that it speaks of, and gives its parts as terms of that.
    pub fn install(&self, system: &mut System) -> Vec<Term> {
        let mut copies = TermMap::default();
        self.names.iter().for_each(|(&own, &name)| copies.insert(own, name));
        // The registers come first, so that the states stay in the order of their terms.
        for register in &self.history {
            copies.insert(register.term, system.terms.fresh(&self.terms.sort(register.term)));
        }
        let mut copy = |term| system.terms.import(&self.terms, term, &mut copies);
        for &State { term, init, next, .. } in &self.history {
            let register = State { term: copy(term), name: None, init: init.map(&mut copy), next: next.map(&mut copy) };
            system.states.push(register);
        }
        self.parts.iter().map(|&part| copy(part)).collect()
    }

    /// All that it reads, oldest first.
    pub fn cone(&self) -> Vec<Term> {
        let values = self.history.iter().flat_map(|state| [state.init, state.next]).flatten();
        let roots: Vec<Term> = self.parts.iter().copied().chain(values).collect();
        self.terms.cone(&roots, |_| false)
    }
}
