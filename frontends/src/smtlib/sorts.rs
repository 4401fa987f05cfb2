//! SMT-LIB's sorts, which tell `Bool` from `(_ BitVec 1)` where the engine's do not.

use std::fmt;
use std::rc::Rc;
use wordbmc_terms::{Sort, Term, Value};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Bool,
    Bits(u32),
    /// The index, which is no array, and the element.
    Array(Rc<(Type, Type)>),
}

#[derive(Clone, Debug)]
pub struct Typed {
    pub term: Term,
    pub ty: Type,
}

impl Type {
    pub fn of(sort: &Sort) -> Type {
        match sort {
            Sort::Array(index, element) => Type::Array(Rc::new((Type::Bits(*index), Type::of(element)))),
            _ => Type::Bits(sort.width().unwrap_or_default()),
        }
    }

    pub fn sort(&self) -> Sort {
        match self {
            Type::Bool => Sort::Bits(1),
            Type::Bits(width) => Sort::Bits(*width),
            Type::Array(parts) => Sort::array(parts.0.sort().width().unwrap_or_default(), parts.1.sort()),
        }
    }

    /// A value of this type as a term.
    pub fn show(&self, value: &Value) -> String {
        match (self, value) {
            (Type::Array(parts), Value::Array(array)) => {
                let (index, element) = &**parts;
                let mut text = "(store ".repeat(array.cells().count());
                text.push_str(&format!("((as const {self}) {})", element.show(array.fill())));
                for (at, cell) in array.cells() {
                    text.push_str(&format!(" {} {})", index.show(&at.clone().into()), element.show(cell)));
                }
                text
            }
            (Type::Bits(_), Value::Bits(bits)) => format!("#b{bits:b}"),
            _ => value.is_true().to_string(),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Bool => f.write_str("Bool"),
            Type::Bits(width) => write!(f, "(_ BitVec {width})"),
            Type::Array(parts) => write!(f, "(Array {} {})", parts.0, parts.1),
        }
    }
}
