//! What each name means, with shadowing and the undoing that `pop` and the end of a `let` need.

use super::operators::is_predefined;
use super::sort_syntax::Pattern;
use super::sorts::Typed;
use crate::error::quoted;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

const PREDEFINED_SORTS: [&str; 2] = ["Bool", "Array"];

#[derive(Clone)]
pub enum Meaning {
    Declared(Typed),
    Term(Typed),
    /// The parameters, which are variables, and the body.
    Function(Rc<(Vec<Typed>, Typed)>),
    /// The number of parameters, and the body.
    Sort(usize, Pattern),
}

/// A name, and whether it is a sort's: those have a name space of their own.
type Key = (Rc<str>, bool);

#[derive(Default)]
pub struct Scope {
    meanings: FxHashMap<Key, Meaning>,
    /// Each binding, with what it hides.
    history: Vec<(Key, Option<Meaning>)>,
    /// What `:named` has named in the current command. A command that fails must leave no name behind.
    labels: FxHashMap<Rc<str>, Meaning>,
}

impl Scope {
    pub fn term(&self, name: &Rc<str>) -> Option<&Meaning> {
        self.meanings.get(&(name.clone(), false)).or_else(|| self.labels.get(name))
    }

    pub fn sort(&self, name: &Rc<str>) -> Option<&Meaning> {
        self.meanings.get(&(name.clone(), true))
    }

    pub fn bind(&mut self, name: &Rc<str>, meaning: Meaning) {
        let key = (name.clone(), matches!(meaning, Meaning::Sort(..)));
        self.history.push((key.clone(), self.meanings.insert(key, meaning)));
    }

    /// Binds a name that must be new.
    pub fn introduce(&mut self, name: &Rc<str>, meaning: Meaning) -> Result<(), String> {
        let is_taken = match meaning {
            Meaning::Sort(..) => self.sort(name).is_some() || PREDEFINED_SORTS.contains(&&**name),
            _ => self.term(name).is_some() || is_predefined(name),
        };
        if is_taken {
            return Err(already_declared(name));
        }
        self.bind(name, meaning);
        Ok(())
    }

    /// Names a term from now on. The bindings from `locals` on end with the command, so they do not clash.
    pub fn label(&mut self, name: &Rc<str>, term: Typed, locals: usize) -> Result<(), String> {
        let key = (name.clone(), false);
        let is_declared = self.meanings.contains_key(&key)
            && self.history[locals..]
                .iter()
                .find(|(local, _)| *local == key)
                .is_none_or(|(_, hidden)| hidden.is_some());
        if is_declared || is_predefined(name) || self.labels.insert(name.clone(), Meaning::Term(term)).is_some() {
            return Err(already_declared(name));
        }
        Ok(())
    }

    /// Keeps the labels of the command that has ended, or drops them.
    pub fn end_command(&mut self, succeeded: bool) {
        for (name, meaning) in std::mem::take(&mut self.labels).into_iter().filter(|_| succeeded) {
            self.bind(&name, meaning);
        }
    }

    pub fn mark(&self) -> usize {
        self.history.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for (key, hidden) in self.history.drain(mark..).rev() {
            match hidden {
                Some(meaning) => self.meanings.insert(key, meaning),
                None => self.meanings.remove(&key),
            };
        }
    }

    /// The declared constants, oldest first.
    pub fn declared(&self) -> impl Iterator<Item = (&Rc<str>, &Typed)> {
        self.history.iter().filter_map(|(key, _)| match &self.meanings[key] {
            Meaning::Declared(constant) => Some((&key.0, constant)),
            _ => None,
        })
    }
}

/// For the names that one `let` or one definition binds together.
pub fn require_distinct<'a>(names: impl IntoIterator<Item = &'a Rc<str>>) -> Result<(), String> {
    let mut seen = FxHashSet::default();
    let repeated = names.into_iter().find(|&name| !seen.insert(name));
    repeated.map_or(Ok(()), |name| Err(format!("{} is bound twice", quoted(name))))
}

/// A variable may hide a declared name, but none of the logic's.
pub fn require_variables<'a>(names: impl IntoIterator<Item = &'a Rc<str>> + Clone) -> Result<(), String> {
    let predefined = names.clone().into_iter().find(|name| is_predefined(name));
    predefined.map_or_else(|| require_distinct(names), |name| Err(already_declared(name)))
}

fn already_declared(name: &str) -> String {
    format!("{} is already declared", quoted(name))
}
