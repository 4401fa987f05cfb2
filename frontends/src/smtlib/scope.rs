//! What each name means, with shadowing and the undoing that `pop` and the end of a `let` need.

use super::lexer::{Cursor, Token};
use super::sorts::{Type, Typed};
use crate::error::quoted;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use wordbmc_engine::MAX_NESTING;

#[derive(Clone)]
pub(super) enum Meaning {
    Declared(Typed),
    Term(Typed),
    /// The parameters, which are variables, and the body.
    Function(Rc<(Vec<Typed>, Typed)>),
    Sort(Type),
}

/// A name, and whether it is a sort's: those have a name space of their own.
type Key = (Rc<str>, bool);

#[derive(Default)]
pub(super) struct Scope {
    meanings: FxHashMap<Key, Meaning>,
    /// Each binding, with what it hides.
    history: Vec<(Key, Option<Meaning>)>,
}

impl Scope {
    pub fn term(&self, name: &Rc<str>) -> Option<&Meaning> {
        self.meanings.get(&(name.clone(), false))
    }

    pub fn bind(&mut self, name: &Rc<str>, meaning: Meaning) {
        let key = (name.clone(), matches!(meaning, Meaning::Sort(_)));
        self.history.push((key.clone(), self.meanings.insert(key, meaning)));
    }

    /// Binds a name that must be new.
    pub fn introduce(&mut self, name: &Rc<str>, meaning: Meaning) -> Result<(), String> {
        if self.meanings.contains_key(&(name.clone(), matches!(meaning, Meaning::Sort(_)))) {
            return Err(format!("{} is already declared", quoted(name)));
        }
        self.bind(name, meaning);
        Ok(())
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

    pub fn parse_sort(&self, cursor: &mut Cursor) -> Result<Type, String> {
        let ty = self.nested_sort(cursor, 0)?;
        ty.sort().validate().map_err(|error| error.to_string())?;
        Ok(ty)
    }

    fn nested_sort(&self, cursor: &mut Cursor, depth: usize) -> Result<Type, String> {
        let unknown = |name: &str| format!("unknown sort {}; only Bool, BitVec and Array are supported", quoted(name));
        if depth > MAX_NESTING {
            return Err(format!("arrays nest deeper than the limit of {MAX_NESTING}"));
        }
        if !cursor.accept(&Token::Open) {
            let name = cursor.symbol()?;
            return match self.meanings.get(&(name.clone(), true)) {
                Some(Meaning::Sort(ty)) => Ok(ty.clone()),
                _ if &**name == "Bool" => Ok(Type::Bool),
                _ => Err(unknown(name)),
            };
        }
        let ty = match &**cursor.symbol()? {
            "_" => match &**cursor.symbol()? {
                "BitVec" => Type::Bits(cursor.numeral()?),
                other => return Err(unknown(other)),
            },
            "Array" => match (self.nested_sort(cursor, depth + 1)?, self.nested_sort(cursor, depth + 1)?) {
                (Type::Array(_), _) => return Err("arrays that are indexed by arrays are not supported".into()),
                parts => Type::Array(Rc::new(parts)),
            },
            other => return Err(unknown(other)),
        };
        cursor.expect(&Token::Close).map(|()| ty)
    }
}
