//! Sorts and operators, and the rules for combining them.

use std::fmt;
use std::sync::Arc;

/// The widest word.
pub const MAX_WIDTH: u32 = 1 << 20;
/// The deepest nesting of arrays in arrays.
pub const MAX_NESTING: usize = 16;

/// The type of a term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sort {
    /// Bit-vectors of this width. Booleans have width 1.
    Bits(u32),
    /// Arrays with indices of this width and elements of this sort.
    Array(u32, Arc<Sort>),
}

impl Sort {
    /// The sort of arrays from words of `index_width` bits to `element`.
    pub fn array(index_width: u32, element: Sort) -> Sort {
        Sort::Array(index_width, Arc::new(element))
    }

    /// The width, unless this is an array sort.
    pub fn width(&self) -> Option<u32> {
        match self {
            Sort::Bits(width) => Some(*width),
            Sort::Array(..) => None,
        }
    }

    /// Checks the sort against [`MAX_WIDTH`] and [`MAX_NESTING`].
    pub fn validate(&self) -> Result<(), SortError> {
        let mut sort = self;
        for _ in 0..=MAX_NESTING {
            let (Sort::Bits(width) | Sort::Array(width, _)) = sort;
            checked_width((*width).into())?;
            match sort {
                Sort::Bits(_) => return Ok(()),
                Sort::Array(_, element) => sort = element,
            }
        }
        Err(SortError(format!("arrays nest deeper than the limit of {MAX_NESTING}")))
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Sort::Bits(1) => write!(f, "1 bit"),
            Sort::Bits(width) => write!(f, "{width} bits"),
            Sort::Array(index, element) => write!(f, "an array [{}] of {element}", Sort::Bits(*index)),
        }
    }
}

/// Operands that do not fit their operator, or a sort past a limit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SortError(pub(crate) String);

impl fmt::Display for SortError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for SortError {}

macro_rules! operators {
    ($($variant:ident $name:literal)*) => {
        /// An operator, with its BTOR2 name and meaning.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Op {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
            /// Zero extension by this many bits.
            Uext(u32),
            /// Sign extension by this many bits.
            Sext(u32),
            /// The bits from the first index down to the second, both included.
            Slice(u32, u32),
            /// The array, with indices of this width, that holds the operand in every cell.
            Fill(u32),
        }

        impl Op {
            /// The operator with this BTOR2 name, if it carries no number.
            pub fn from_name(name: &str) -> Option<Op> {
                match name {
                    $($name => Some(Op::$variant),)*
                    _ => None,
                }
            }

            /// The BTOR2 name.
            pub fn name(self) -> &'static str {
                match self {
                    $(Op::$variant => $name,)*
                    Op::Uext(_) => "uext",
                    Op::Sext(_) => "sext",
                    Op::Slice(..) => "slice",
                    Op::Fill(_) => "fill",
                }
            }
        }
    };
}

operators! {
    Not "not" Inc "inc" Dec "dec" Neg "neg" Redand "redand" Redor "redor" Redxor "redxor"
    Iff "iff" Implies "implies" Eq "eq" Neq "neq"
    Ugt "ugt" Ugte "ugte" Ult "ult" Ulte "ulte" Sgt "sgt" Sgte "sgte" Slt "slt" Slte "slte"
    And "and" Nand "nand" Nor "nor" Or "or" Xnor "xnor" Xor "xor"
    Rol "rol" Ror "ror" Sll "sll" Sra "sra" Srl "srl"
    Add "add" Mul "mul" Sub "sub" Udiv "udiv" Sdiv "sdiv" Smod "smod" Urem "urem" Srem "srem"
    Uaddo "uaddo" Saddo "saddo" Usubo "usubo" Ssubo "ssubo" Umulo "umulo" Smulo "smulo" Sdivo "sdivo" Udivo "udivo"
    Concat "concat" Ite "ite" Read "read" Write "write"
}

impl Op {
    /// The number of operands.
    pub fn arity(self) -> usize {
        use Op::*;
        match self {
            Not | Inc | Dec | Neg | Redand | Redor | Redxor | Uext(_) | Sext(_) | Slice(..) | Fill(_) => 1,
            Ite | Write => 3,
            _ => 2,
        }
    }

    /// Whether the result is one bit whatever the operands' width.
    #[doc(hidden)]
    pub fn is_predicate(self) -> bool {
        use Op::*;
        matches!(self, Redand | Redor | Redxor | Eq | Neq | Ugt | Ugte | Ult | Ulte | Sgt | Sgte | Slt | Slte)
            || matches!(self, Uaddo | Saddo | Usubo | Ssubo | Umulo | Smulo | Sdivo | Udivo)
    }

    /// Whether the operator's circuit grows with the square of the width.
    #[doc(hidden)]
    pub fn is_quadratic(self) -> bool {
        matches!(self, Op::Mul | Op::Udiv | Op::Urem)
    }

    /// Checks that operands of these sorts fit.
    pub(crate) fn check(self, sorts: &[Sort]) -> Result<(), SortError> {
        let refuse = |need: &str| {
            let got: Vec<String> = sorts.iter().map(Sort::to_string).collect();
            Err(SortError(format!("`{}` needs {need}, but got {}", self.name(), got.join(" and "))))
        };
        if sorts.len() != self.arity() {
            return Err(SortError(format!("`{}` takes {} operands, not {}", self.name(), self.arity(), sorts.len())));
        }
        match (self, sorts) {
            (Op::Fill(index), [element]) => Sort::array(index, element.clone()).validate(),
            (Op::Ite, [Sort::Bits(1), a, b]) | (Op::Eq | Op::Neq, [a, b]) if a == b => Ok(()),
            (Op::Ite, _) => refuse("a 1-bit condition and two branches of one sort"),
            (Op::Read, [Sort::Array(index, _), Sort::Bits(width)]) if index == width => Ok(()),
            (Op::Read, _) => refuse("an array and an index of its width"),
            (Op::Write, [Sort::Array(index, element), Sort::Bits(width), value])
                if index == width && **element == *value =>
            {
                Ok(())
            }
            (Op::Write, _) => refuse("an array, an index of its width and a value of its element sort"),
            (Op::Iff | Op::Implies, [Sort::Bits(1), Sort::Bits(1)]) => Ok(()),
            (Op::Iff | Op::Implies, _) => refuse("1-bit operands"),
            (Op::Slice(high, low), [Sort::Bits(width)]) if low > high || high >= *width => {
                refuse(&format!("an operand that has bits {high} down to {low}"))
            }
            (Op::Uext(by) | Op::Sext(by), [Sort::Bits(width)]) => checked_width(u64::from(by) + u64::from(*width)),
            (Op::Concat, [Sort::Bits(a), Sort::Bits(b)]) => checked_width(u64::from(*a) + u64::from(*b)),
            (_, [Sort::Bits(_)]) => Ok(()),
            (_, [Sort::Bits(a), Sort::Bits(b)]) if a == b => Ok(()),
            (Op::Eq | Op::Neq, _) | (_, [Sort::Bits(_), Sort::Bits(_)]) => refuse("operands of one sort"),
            _ => refuse("words"),
        }
    }
}

fn checked_width(width: u64) -> Result<(), SortError> {
    match width {
        0 => Err(SortError("a word needs at least 1 bit".into())),
        _ if width > MAX_WIDTH.into() => Err(SortError(format!("{width} bits are past the limit of {MAX_WIDTH}"))),
        _ => Ok(()),
    }
}
