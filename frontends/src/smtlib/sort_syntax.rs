//! Parses sorts, and the bodies of sorts with parameters.

use super::lexer::{Cursor, Token};
use super::scope::{Meaning, Scope};
use super::sorts::Type;
use crate::error::quoted;
use std::rc::Rc;
use wordbmc_terms::MAX_NESTING;

/// A sort that may hold parameters: arrays with these indices, the outermost first, around an element.
#[derive(Clone)]
pub struct Pattern {
    indices: Vec<Leaf>,
    element: Leaf,
}

#[derive(Clone)]
enum Leaf {
    /// `Bool` or a bit-vector.
    Known(Type),
    /// By position.
    Parameter(usize),
}

/// A sort without parameters.
pub fn parse(cursor: &mut Cursor, scope: &Scope) -> Result<Type, String> {
    let Pattern { indices, element } = parse_pattern(cursor, scope, &[])?;
    let known = |leaf| match leaf {
        Leaf::Known(ty) => ty,
        Leaf::Parameter(_) => unreachable!("there are no parameters"),
    };
    let ty = indices.into_iter().rfold(known(element), |inner, index| Type::Array(Rc::new((known(index), inner))));
    Ok(ty)
}

pub fn parse_pattern(cursor: &mut Cursor, scope: &Scope, parameters: &[Rc<str>]) -> Result<Pattern, String> {
    Parser { cursor, scope, parameters }.pattern(0)
}

struct Parser<'a, 'c> {
    cursor: &'a mut Cursor<'c>,
    scope: &'a Scope,
    parameters: &'a [Rc<str>],
}

impl Parser<'_, '_> {
    fn pattern(&mut self, depth: usize) -> Result<Pattern, String> {
        if depth > MAX_NESTING {
            return Err(too_deep());
        }
        let is_applied = self.cursor.accept(&Token::Open);
        if is_applied && self.cursor.accept(&Token::Symbol("_".into())) {
            return self.bit_vector();
        }
        let name = self.cursor.symbol()?;
        let mut arguments = Vec::new();
        while is_applied && !self.cursor.accept(&Token::Close) {
            arguments.push(self.pattern(depth + 1)?);
        }
        let parameter = self.parameters.iter().position(|parameter| parameter == name);
        let (count, body) = match (parameter, self.scope.sort(name), &**name) {
            (Some(position), ..) if arguments.is_empty() => return Ok(Leaf::Parameter(position).into()),
            (_, Some(Meaning::Sort(count, body)), _) => (*count, body.clone()),
            (.., "Bool") => (0, Leaf::Known(Type::Bool).into()),
            (.., "Array") => (2, Pattern { indices: vec![Leaf::Parameter(0)], element: Leaf::Parameter(1) }),
            _ => return Err(unknown(name)),
        };
        if arguments.len() != count {
            return Err(format!("the sort {} takes {count} sorts, not {}", quoted(name), arguments.len()));
        }
        body.applied_to(&arguments)
    }

    /// The rest of `(_ BitVec N)`.
    fn bit_vector(&mut self) -> Result<Pattern, String> {
        let name = self.cursor.symbol()?;
        if &**name != "BitVec" {
            return Err(unknown(name));
        }
        let ty = Type::Bits(self.cursor.numeral()?);
        ty.sort().validate().map_err(|error| error.to_string())?;
        self.cursor.expect(&Token::Close)?;
        Ok(Leaf::Known(ty).into())
    }
}

impl Pattern {
    fn applied_to(self, arguments: &[Pattern]) -> Result<Pattern, String> {
        let image = |leaf| match leaf {
            Leaf::Parameter(position) => arguments[position].clone(),
            known => known.into(),
        };
        let mut indices = Vec::new();
        for index in self.indices.into_iter().map(image) {
            if !index.indices.is_empty() {
                return Err("arrays that are indexed by arrays are not supported".into());
            }
            indices.push(index.element);
        }
        let inner = image(self.element);
        indices.extend(inner.indices);
        if indices.len() > MAX_NESTING { Err(too_deep()) } else { Ok(Pattern { indices, element: inner.element }) }
    }
}

impl From<Leaf> for Pattern {
    fn from(element: Leaf) -> Pattern {
        Pattern { indices: Vec::new(), element }
    }
}

fn too_deep() -> String {
    format!("arrays nest deeper than the limit of {MAX_NESTING}")
}

fn unknown(name: &str) -> String {
    format!("unknown sort {}; only Bool, BitVec and Array are supported", quoted(name))
}
