//! The variables of a draft, and what each stands for.

use super::Draft;
use crate::verilog::tree::At;
use wordbmc_terms::{Sort, Term};

pub enum Leaf {
    /// Stands for a value that is known only once all processes have run.
    Placeholder(Option<Term>),
    /// Any value in each frame, under a name.
    Input(String),
    /// Any value in each frame, where the design gives none.
    Unknown(Digit),
    Register(Register),
    /// A value with no sure meaning. The design is refused if it matters.
    Doubt(At, String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Digit {
    X,
    Z,
}

pub struct Register {
    /// One that starts with `$` is no signal of the design.
    pub name: String,
    pub init: Option<Term>,
    pub next: Option<Term>,
}

impl Draft {
    pub fn add_leaf(&mut self, sort: &Sort, leaf: Leaf) -> Term {
        let term = self.terms.fresh(sort);
        self.leaves.insert(term, leaf);
        term
    }

    pub fn leaf(&self, term: Term) -> Option<&Leaf> {
        self.terms.is_var(term).then(|| &self.leaves[&term])
    }

    pub fn placeholder(&mut self, sort: &Sort) -> Term {
        self.add_leaf(sort, Leaf::Placeholder(None))
    }

    pub fn define(&mut self, placeholder: Term, value: Term) {
        self.leaves.insert(placeholder, Leaf::Placeholder(Some(value)));
    }

    /// What a placeholder has been defined as.
    pub fn definition(&self, term: Term) -> Option<Term> {
        if let Some(&Leaf::Placeholder(value)) = self.leaf(term) { value } else { None }
    }

    pub fn unknown(&mut self, width: u32) -> Term {
        self.add_leaf(&Sort::Bits(width), Leaf::Unknown(Digit::X))
    }

    /// An unknown value like this one, and apart from it.
    pub fn another(&mut self, unknown: Term) -> Term {
        let digit = if let Some(&Leaf::Unknown(digit)) = self.leaf(unknown) { digit } else { Digit::X };
        self.add_leaf(&self.terms.sort(unknown), Leaf::Unknown(digit))
    }

    pub fn doubt(&mut self, sort: &Sort, at: At, cause: String) -> Term {
        self.add_leaf(sort, Leaf::Doubt(at, cause))
    }

    /// It has no next value yet.
    pub fn add_register(&mut self, sort: &Sort, name: String, init: Option<Term>) -> Term {
        self.add_leaf(sort, Leaf::Register(Register { name, init, next: None }))
    }

    /// Any value, the same in all frames.
    pub fn free_constant(&mut self, sort: &Sort, name: String) -> Term {
        let register = self.add_register(sort, name, None);
        self.register_mut(register).next = Some(register);
        register
    }

    pub fn register(&self, term: Term) -> Option<&Register> {
        if let Some(Leaf::Register(register)) = self.leaf(term) { Some(register) } else { None }
    }

    pub fn register_mut(&mut self, term: Term) -> &mut Register {
        match self.leaves.get_mut(&term) {
            Some(Leaf::Register(register)) => register,
            _ => unreachable!("the term is a register"),
        }
    }
}
