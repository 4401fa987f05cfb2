//! Walks over terms, without recursion: real models are 100,000 nodes deep.

use super::{Kind, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// A map for keys that are a large part of a store.
#[doc(hidden)]
#[derive(Clone)]
pub struct TermMap<T>(Vec<Option<T>>);

impl<T> Default for TermMap<T> {
    fn default() -> Self {
        TermMap(Vec::new())
    }
}

impl<T> TermMap<T> {
    pub fn get(&self, term: Term) -> Option<&T> {
        self.0.get(term.index())?.as_ref()
    }

    pub fn contains(&self, term: Term) -> bool {
        self.get(term).is_some()
    }

    pub fn insert(&mut self, term: Term, value: T) {
        if term.index() >= self.0.len() {
            self.0.resize_with(term.index() + 1, || None);
        }
        self.0[term.index()] = Some(value);
    }
}

impl<T> std::ops::Index<Term> for TermMap<T> {
    type Output = T;

    fn index(&self, term: Term) -> &T {
        self.get(term).expect("the term was entered before")
    }
}

#[doc(hidden)]
impl Terms {
    /// The terms under `roots`, operands first. The walk neither lists nor enters a term for which `stop` holds.
    pub fn cone(&self, roots: &[Term], mut stop: impl FnMut(Term) -> bool) -> Vec<Term> {
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        let mut todo = roots.to_vec();
        while let Some(term) = todo.pop() {
            if !stop(term) && seen.insert(term) {
                found.push(term);
                todo.extend(self.args(term));
            }
        }
        found.sort_unstable();
        found
    }

    /// The variables in a term, oldest first.
    pub fn variables_of(&self, term: Term) -> Vec<Term> {
        let mut found = self.cone(&[term], |_| false);
        found.retain(|&term| self.is_var(term));
        found
    }

    /// Copies a term of another store, rewriting it. `copies` must hold every variable, and gains the rest.
    pub fn import(&mut self, source: &Terms, root: Term, copies: &mut TermMap<Term>) -> Term {
        for term in source.cone(&[root], |term| copies.contains(term)) {
            let copy = self.copy_node(source, term, |arg| copies[arg]);
            copies.insert(term, copy);
        }
        copies[root]
    }

    /// Copies one node of another store, given copies of its operands. A variable becomes a fresh one.
    pub fn copy_node(&mut self, source: &Terms, term: Term, copy_of: impl Fn(Term) -> Term) -> Term {
        match source.kind(term) {
            Kind::Const(place) => self.word(source.constants[place as usize].clone()),
            Kind::Var { .. } => self.fresh(&source.sort(term)),
            Kind::Op(op) => self.make(op, &source.images(term, copy_of)[..source.args(term).len()]),
        }
    }

    /// The same without rewriting.
    pub fn copy_verbatim(&mut self, source: &Terms, term: Term, copy_of: impl Fn(Term) -> Term) -> Term {
        match source.op(term) {
            Some(op) => self.raw(op, &source.images(term, copy_of)[..source.args(term).len()]),
            None => self.copy_node(source, term, copy_of),
        }
    }

    /// The terms whose conjunction `root` is, as far as its top-level ANDs show.
    pub fn conjuncts(&mut self, root: Term) -> Vec<Term> {
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        let mut todo = vec![root];
        while let Some(term) = todo.pop() {
            if !seen.insert(term) {
                continue;
            }
            let (inner, positive) = self.strip_not(term);
            match (self.op(inner), self.operands(inner)) {
                (Some(crate::op::Op::And), [a, b, _]) if positive => todo.extend([b, a]),
                (Some(crate::op::Op::Or), [a, b, _]) if !positive => todo.extend([self.not(b), self.not(a)]),
                _ => found.push(term),
            }
        }
        found
    }

    /// The term with each variable replaced by what `replace` makes of it. `done` caches across calls.
    pub fn substitute(
        &mut self,
        root: Term,
        done: &mut FxHashMap<Term, Term>,
        mut replace: impl FnMut(&mut Terms, Term) -> Term,
    ) -> Term {
        for term in self.cone(&[root], |term| done.contains_key(&term)) {
            let image = if self.is_var(term) { replace(self, term) } else { self.rebuild(term, |arg| done[&arg]) };
            done.insert(term, image);
        }
        done[&root]
    }
}

impl Terms {
    /// The same operator on other operands.
    #[doc(hidden)]
    pub fn rebuild(&mut self, term: Term, image: impl Fn(Term) -> Term) -> Term {
        let args = &self.images(term, image)[..self.args(term).len()];
        match self.op(term) {
            Some(op) if args != self.args(term) => {
                let outer = self.origin.replace(self.origin(term));
                let rebuilt = self.make(op, args);
                self.origin = outer;
                rebuilt
            }
            _ => term,
        }
    }

    /// Whether `variable` occurs in a term of small tree size.
    #[doc(hidden)]
    pub fn mentions(&self, term: Term, variable: Term) -> bool {
        term == variable || (term > variable && self.args(term).iter().any(|&arg| self.mentions(arg, variable)))
    }
}

impl Terms {
    /// The image of each operand, padded as [`Terms::operands`] are.
    #[inline]
    fn images(&self, term: Term, image_of: impl Fn(Term) -> Term) -> [Term; 3] {
        let mut images = self.operands(term);
        images[..self.args(term).len()].iter_mut().for_each(|operand| *operand = image_of(*operand));
        images
    }
}
