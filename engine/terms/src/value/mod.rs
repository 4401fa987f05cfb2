//! Concrete values, and what each operator does to them.

mod array;
mod bv;
mod semantics;

pub use array::ArrayValue;
pub use bv::Bv;
pub(crate) use semantics::apply;
pub use semantics::apply_words;

use crate::op::Sort;
use std::fmt;

/// The value of a term.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// A bit-vector. A Boolean is a bit-vector of width 1.
    Bits(Bv),
    /// An array.
    Array(ArrayValue),
}

impl Value {
    /// The value of this sort in which every bit is 0.
    pub fn zero(sort: &Sort) -> Value {
        match sort {
            Sort::Bits(width) => Value::Bits(Bv::zero(*width)),
            Sort::Array(index, element) => Value::Array(ArrayValue::filled(*index, Value::zero(element))),
        }
    }

    /// The bit-vector, unless this is an array.
    pub fn as_bits(&self) -> Option<&Bv> {
        match self {
            Value::Bits(bits) => Some(bits),
            Value::Array(_) => None,
        }
    }

    /// The array, unless this is a bit-vector.
    pub fn as_array(&self) -> Option<&ArrayValue> {
        match self {
            Value::Bits(_) => None,
            Value::Array(array) => Some(array),
        }
    }

    /// Whether this is a bit-vector other than 0.
    pub fn is_true(&self) -> bool {
        self.as_bits().is_some_and(|bits| !bits.is_zero())
    }

    #[doc(hidden)]
    pub fn bits(&self) -> &Bv {
        self.as_bits().expect("terms are well sorted")
    }

    #[doc(hidden)]
    pub fn array(&self) -> &ArrayValue {
        self.as_array().expect("terms are well sorted")
    }
}

impl From<Bv> for Value {
    fn from(bits: Bv) -> Value {
        Value::Bits(bits)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Bits(bits) => write!(f, "{bits}"),
            Value::Array(array) => {
                write!(f, "{{")?;
                for (index, value) in array.cells() {
                    write!(f, "{index}: {value}, ")?;
                }
                write!(f, "*: {}}}", array.fill())
            }
        }
    }
}
