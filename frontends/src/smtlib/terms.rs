//! Parses terms with a stack of its own, since real scripts nest 100,000 deep.

use super::lexer::{Cursor, Token};
use super::operators;
use super::scope::{Meaning, Scope, require_variables};
use super::sort_syntax;
use super::sorts::{Type, Typed};
use crate::error::quoted;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use wordbmc_terms::{Bv, Op, Sort, Terms};

enum Head {
    Named(Rc<str>),
    Indexed(Rc<str>, Vec<u32>),
    /// `(as const ...)`
    Fill(Type),
    /// `(as f ...)`, with the sort of the result.
    Qualified(Box<Head>, Type),
}

/// A term that has been opened and waits for one inside it.
enum Pending {
    /// Its arguments so far are the values from this position on.
    Application(Head, usize),
    /// The names of a `let` so far. The last one waits for its value.
    Bindings(Vec<Rc<str>>),
    /// The body of a `let`, with the scope to return to.
    Body(usize),
    Annotated,
}

pub struct Parser<'a, 'c> {
    cursor: &'a mut Cursor<'c>,
    scope: &'a mut Scope,
    terms: &'a mut Terms,
    pending: Vec<Pending>,
    values: Vec<Typed>,
    /// Those of the function whose body this is.
    parameters: &'a [(Rc<str>, Typed)],
    /// The scope before the term.
    locals: usize,
    /// The name that `:named` gives to the whole term.
    label: Option<Rc<str>>,
}

/// A term, and the name that `:named` gives to the whole of it.
pub fn parse(
    cursor: &mut Cursor,
    scope: &mut Scope,
    terms: &mut Terms,
    parameters: &[(Rc<str>, Typed)],
) -> Result<(Typed, Option<Rc<str>>), String> {
    require_variables(parameters.iter().map(|(name, _)| name))?;
    let locals = scope.mark();
    for (name, parameter) in parameters {
        scope.bind(name, Meaning::Term(parameter.clone()));
    }
    let mut parser =
        Parser { cursor, scope, terms, pending: Vec::new(), values: Vec::new(), parameters, locals, label: None };
    let outcome = parser.run().map(|term| (term, parser.label));
    scope.undo(locals);
    outcome
}

impl Parser<'_, '_> {
    fn run(&mut self) -> Result<Typed, String> {
        loop {
            let mut finished = self.open()?;
            while let Some(value) = finished {
                let Some(outer) = self.pending.pop() else { return Ok(value) };
                finished = self.resume(outer, value)?;
            }
        }
    }

    /// Starts on a term, and returns it if it has no parts.
    fn open(&mut self) -> Result<Option<Typed>, String> {
        match self.cursor.take() {
            Token::Open => {}
            Token::Symbol(name) | Token::Escaped(name) => return self.constant(name).map(Some),
            Token::Literal(text) if let Some(digits) = text.strip_prefix("#b") => {
                return self.number(digits.len(), digits, 2);
            }
            Token::Literal(text) if let Some(digits) = text.strip_prefix("#x") => {
                return self.number(4 * digits.len(), digits, 16);
            }
            other => return Err(other.unexpected("a term")),
        }
        let pending = match self.cursor.take() {
            Token::Open => Pending::Application(self.compound_head()?, self.values.len()),
            Token::Escaped(name) => Pending::Application(Head::Named(name.clone()), self.values.len()),
            Token::Symbol(name) => match &**name {
                "_" => return self.decimal(),
                "as" => return self.qualified_constant().map(Some),
                "!" => Pending::Annotated,
                "let" => {
                    self.cursor.expect(&Token::Open)?;
                    Pending::Bindings(vec![self.open_binding()?])
                }
                "forall" | "exists" | "lambda" | "match" => return Err(format!("`{name}` is not supported")),
                _ => Pending::Application(Head::Named(name.clone()), self.values.len()),
            },
            other => return Err(other.unexpected("a function")),
        };
        self.pending.push(pending);
        Ok(None)
    }

    /// Hands a finished term to the one around it, and returns that if it is finished too.
    fn resume(&mut self, outer: Pending, value: Typed) -> Result<Option<Typed>, String> {
        match outer {
            Pending::Application(head, first) => {
                self.values.push(value);
                if self.cursor.accept(&Token::Close) {
                    let args = self.values.split_off(first);
                    return self.apply(&head, &args).map(Some);
                }
                self.pending.push(Pending::Application(head, first));
            }
            Pending::Bindings(mut names) => {
                self.values.push(value);
                self.cursor.expect(&Token::Close)?;
                if self.cursor.accept(&Token::Close) {
                    require_variables(&names)?;
                    self.pending.push(Pending::Body(self.scope.mark()));
                    let values = self.values.drain(self.values.len() - names.len()..);
                    names.iter().zip(values).for_each(|(name, value)| self.scope.bind(name, Meaning::Term(value)));
                } else {
                    names.push(self.open_binding()?);
                    self.pending.push(Pending::Bindings(names));
                }
            }
            Pending::Body(mark) => {
                self.scope.undo(mark);
                return self.cursor.expect(&Token::Close).map(|()| Some(value));
            }
            Pending::Annotated => {
                while self.cursor.peek().is_keyword() {
                    if *self.cursor.take() == Token::Literal(":named".into()) {
                        self.name(&value)?;
                    } else {
                        self.cursor.skip_value();
                    }
                }
                return self.cursor.expect(&Token::Close).map(|()| Some(value));
            }
        }
        Ok(None)
    }

    /// The value of a `:named` attribute.
    fn name(&mut self, value: &Typed) -> Result<(), String> {
        let name = self.cursor.symbol()?;
        if !self.parameters.is_empty() {
            let variables = self.terms.variables_of(value.term);
            if self.parameters.iter().any(|(_, parameter)| variables.contains(&parameter.term)) {
                return Err(format!("{} names a term that reads a parameter", quoted(name)));
            }
        }
        if self.pending.iter().all(|outer| matches!(outer, Pending::Annotated)) {
            self.label = Some(name.clone());
        }
        self.scope.label(name, value.clone(), self.locals)
    }

    /// The rest of `(as c SORT)`.
    fn qualified_constant(&mut self) -> Result<Typed, String> {
        let constant = if self.cursor.accept(&Token::Open) {
            self.cursor.expect(&Token::Symbol("_".into()))?;
            self.decimal()?.expect("a number has no parts")
        } else {
            let name = self.cursor.symbol()?;
            self.constant(name)?
        };
        let ty = sort_syntax::parse(self.cursor, self.scope)?;
        self.cursor.expect(&Token::Close)?;
        qualified(constant, &ty)
    }

    fn open_binding(&mut self) -> Result<Rc<str>, String> {
        self.cursor.expect(&Token::Open)?;
        self.cursor.symbol().cloned()
    }

    fn constant(&mut self, name: &Rc<str>) -> Result<Typed, String> {
        match (self.scope.term(name), &**name) {
            (Some(Meaning::Declared(value) | Meaning::Term(value)), _) => Ok(value.clone()),
            (Some(_), _) => Err(format!("{} needs arguments", quoted(name))),
            (None, "true" | "false") => Ok(Typed { term: self.terms.boolean(&**name == "true"), ty: Type::Bool }),
            (None, _) => Err(format!("{} is not declared", quoted(name))),
        }
    }

    fn number(&mut self, width: usize, digits: &str, radix: u32) -> Result<Option<Typed>, String> {
        let width = u32::try_from(width).unwrap_or(u32::MAX);
        Sort::Bits(width).validate().map_err(|error| error.to_string())?;
        // A decimal counts modulo 2^width, and 4 bits are enough for each of its digits.
        let room = u32::try_from(digits.len()).ok().filter(|&length| length <= wordbmc_terms::MAX_WIDTH);
        let value = room.and_then(|length| Bv::parse(4 * length, digits, radix));
        let value = value.ok_or_else(|| format!("{} is no number in base {radix}", quoted(digits)))?;
        Ok(Some(Typed { term: self.terms.word(value.resize(width)), ty: Type::Bits(width) }))
    }

    /// The rest of `(_ bvN W)`.
    fn decimal(&mut self) -> Result<Option<Typed>, String> {
        let name = self.cursor.symbol()?;
        let digits =
            name.strip_prefix("bv").ok_or_else(|| format!("expected `bv` and a number, not {}", quoted(name)))?;
        let width = self.cursor.numeral()?;
        self.cursor.expect(&Token::Close)?;
        self.number(width as usize, digits, 10)
    }

    /// The rest of `(_ f N...)` or of `(as f SORT)`.
    fn compound_head(&mut self) -> Result<Head, String> {
        if !self.cursor.accept(&Token::Symbol("as".into())) {
            return self.indexed_head();
        }
        let function = match self.cursor.accept(&Token::Open) {
            true => self.indexed_head()?,
            false => Head::Named(self.cursor.symbol()?.clone()),
        };
        let ty = sort_syntax::parse(self.cursor, self.scope)?;
        self.cursor.expect(&Token::Close)?;
        Ok(match function {
            Head::Named(name) if &*name == "const" => Head::Fill(ty),
            function => Head::Qualified(Box::new(function), ty),
        })
    }

    fn indexed_head(&mut self) -> Result<Head, String> {
        self.cursor.expect(&Token::Symbol("_".into()))?;
        let name = self.cursor.symbol()?;
        let mut indices = Vec::new();
        while !self.cursor.accept(&Token::Close) {
            indices.push(self.cursor.numeral()?);
        }
        Ok(Head::Indexed(name.clone(), indices))
    }

    fn apply(&mut self, head: &Head, args: &[Typed]) -> Result<Typed, String> {
        match (head, args) {
            (Head::Qualified(function, ty), _) => qualified(self.apply(function, args)?, ty),
            (Head::Indexed(name, indices), _) => operators::apply_indexed(self.terms, name, indices, args),
            (Head::Fill(ty @ Type::Array(parts)), [value]) if parts.1 == value.ty => {
                let fill = Op::Fill(parts.0.sort().width().unwrap_or_default());
                Ok(Typed { term: self.terms.make(fill, &[value.term]), ty: ty.clone() })
            }
            (Head::Fill(_), _) => Err("`as const` needs an array sort and one value of its elements' sort".into()),
            (Head::Named(name), _) => {
                let Some(Meaning::Function(function)) = self.scope.term(name) else {
                    return operators::apply(self.terms, name, args);
                };
                let (parameters, body) = &**function;
                if !parameters.iter().map(|p| &p.ty).eq(args.iter().map(|arg| &arg.ty)) {
                    return Err(format!("the arguments do not fit the parameters of {}", quoted(name)));
                }
                let mut images: FxHashMap<_, _> =
                    parameters.iter().zip(args).map(|(p, arg)| (p.term, arg.term)).collect();
                let term = self.terms.substitute(body.term, &mut images, |_, variable| variable);
                Ok(Typed { term, ty: body.ty.clone() })
            }
        }
    }
}

fn qualified(value: Typed, ty: &Type) -> Result<Typed, String> {
    if value.ty == *ty { Ok(value) } else { Err(format!("`as` asks for {ty}, but the term is {}", value.ty)) }
}
