//! The commands that give names to constants, functions and sorts.

use super::Session;
use std::rc::Rc;
use wordbmc_frontends::quoted;
use wordbmc_frontends::smtlib::lexer::{Cursor, Token};
use wordbmc_frontends::smtlib::scope::{Meaning, require_distinct};
use wordbmc_frontends::smtlib::sorts::Typed;
use wordbmc_frontends::smtlib::{sort_syntax, terms};

impl Session {
    /// A new variable of the sort that comes next, before a closing parenthesis.
    fn variable(&mut self, cursor: &mut Cursor) -> Result<Typed, String> {
        let ty = sort_syntax::parse(cursor, &self.scope)?;
        cursor.expect(&Token::Close)?;
        Ok(Typed { term: self.solver.terms().fresh(&ty.sort()), ty })
    }

    pub(super) fn declare(&mut self, cursor: &mut Cursor, has_list: bool) -> Result<(), String> {
        let name = cursor.symbol()?;
        if has_list {
            cursor.expect(&Token::Open)?;
            if !cursor.accept(&Token::Close) {
                return Err("uninterpreted functions are not supported".into());
            }
        }
        let constant = self.variable(cursor)?;
        self.scope.introduce(name, Meaning::Declared(constant))
    }

    pub(super) fn define(&mut self, cursor: &mut Cursor, has_list: bool) -> Result<(), String> {
        let name = cursor.symbol()?;
        let mut parameters = Vec::new();
        if has_list {
            cursor.expect(&Token::Open)?;
            while cursor.accept(&Token::Open) {
                parameters.push((cursor.symbol()?.clone(), self.variable(cursor)?));
            }
            cursor.expect(&Token::Close)?;
        }
        let ty = sort_syntax::parse(cursor, &self.scope)?;
        let (body, _) = terms::parse(cursor, &mut self.scope, self.solver.terms(), &parameters)?;
        let parameters: Vec<Typed> = parameters.into_iter().map(|(_, parameter)| parameter).collect();
        cursor.expect(&Token::Close)?;
        if body.ty != ty {
            return Err(format!("the body of {} is {}, not {ty}", quoted(name), body.ty));
        }
        let meaning =
            if parameters.is_empty() { Meaning::Term(body) } else { Meaning::Function(Rc::new((parameters, body))) };
        self.scope.introduce(name, meaning)
    }

    pub(super) fn define_sort(&mut self, cursor: &mut Cursor) -> Result<(), String> {
        let name = cursor.symbol()?;
        cursor.expect(&Token::Open)?;
        let mut parameters = Vec::new();
        while !cursor.accept(&Token::Close) {
            parameters.push(cursor.symbol()?.clone());
        }
        require_distinct(&parameters)?;
        let body = sort_syntax::parse_pattern(cursor, &self.scope, &parameters)?;
        cursor.expect(&Token::Close)?;
        self.scope.introduce(name, Meaning::Sort(parameters.len(), body))
    }
}
