//! What each operator means, on plain integers.

use num_bigint::{BigInt, Sign};

pub const UNARY: &[&str] = &["not", "inc", "dec", "neg"];
pub const REDUCTIONS: &[&str] = &["redand", "redor", "redxor"];
pub const BINARY: &[&str] = &[
    "and", "nand", "nor", "or", "xnor", "xor", "rol", "ror", "sll", "sra", "srl", "add", "sub", "mul", "udiv", "sdiv",
    "smod", "urem", "srem",
];
pub const COMPARISONS: &[&str] = &["eq", "neq", "ugt", "ugte", "ult", "ulte", "sgt", "sgte", "slt", "slte"];
pub const OVERFLOWS: &[&str] = &["uaddo", "saddo", "usubo", "ssubo", "umulo", "smulo", "sdivo", "udivo"];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Word {
    pub width: u32,
    pub value: BigInt,
}

fn power(exponent: u32) -> BigInt {
    BigInt::from(1) << exponent
}

impl Word {
    pub fn new(width: u32, value: impl Into<BigInt>) -> Word {
        Word { width, value: value.into() & (power(width) - 1) }
    }

    /// Often a value at an edge, where the rules have their special cases.
    pub fn random(width: u32, rng: &mut fastrand::Rng) -> Word {
        let value = match rng.u8(..6) {
            0 | 1 => BigInt::from(rng.i8(-2..6)),
            2 => power(rng.u32(..width)) - rng.u8(..2),
            3 => power(width - 1) - rng.u8(..2),
            _ => BigInt::from_bytes_le(Sign::Plus, &(0..width.div_ceil(8)).map(|_| rng.u8(..)).collect::<Vec<_>>()),
        };
        Word::new(width, value)
    }

    pub fn is_true(&self) -> bool {
        self.value.sign() != Sign::NoSign
    }

    pub fn digits(&self) -> String {
        format!("{:01$b}", self.value, self.width as usize)
    }

    fn signed(&self) -> BigInt {
        if self.value.bit(u64::from(self.width) - 1) { &self.value - power(self.width) } else { self.value.clone() }
    }
}

/// `numbers` are the bounds of a slice, or the amount of an extension.
pub fn apply(op: &str, args: &[&Word], numbers: &[u32]) -> Word {
    let (a, b) = (args[0], args[args.len() - 1]);
    let w = a.width;
    let x = &a.value;
    let y = &b.value;
    let word = |value: BigInt| Word::new(w, value);
    let bit = |value: bool| Word::new(1, value);
    let distance = || u32::try_from(y).map_or(w, |by| by.min(w));
    let unsigned_overflow = |r: BigInt| bit(word(r.clone()).value != r);
    let signed_overflow = |r: BigInt| bit(word(r.clone()).signed() != r);
    match op {
        "not" => word(!x),
        "inc" => word(x + 1),
        "dec" => word(x - 1),
        "neg" => word(-x),
        "redand" => bit(x + 1 == power(w)),
        "redor" => bit(a.is_true()),
        "redxor" => bit(x.magnitude().count_ones() % 2 == 1),
        "and" => word(x & y),
        "nand" => word(!(x & y)),
        "or" => word(x | y),
        "nor" => word(!(x | y)),
        "xor" => word(x ^ y),
        "xnor" | "iff" => word(!(x ^ y)),
        "implies" => word(!x | y),
        "rol" | "ror" => {
            let by = u32::try_from(y % w).unwrap();
            let left = if op == "rol" { by } else { w - by };
            word(x << left | x >> (w - left))
        }
        "sll" => word(x << distance()),
        "srl" => word(x >> distance()),
        "sra" => word(a.signed() >> distance()),
        "add" => word(x + y),
        "sub" => word(x - y),
        "mul" => word(x * y),
        "udiv" if !b.is_true() => word((-1).into()),
        "sdiv" if !b.is_true() => word(if a.signed() < 0.into() { 1 } else { -1 }.into()),
        "urem" | "srem" | "smod" if !b.is_true() => a.clone(),
        "udiv" => word(x / y),
        "urem" => word(x % y),
        "sdiv" => word(a.signed() / b.signed()),
        "srem" => word(a.signed() % b.signed()),
        "smod" => word((a.signed() % b.signed() + b.signed()) % b.signed()),
        "eq" => bit(x == y),
        "neq" => bit(x != y),
        "ugt" => bit(x > y),
        "ugte" => bit(x >= y),
        "ult" => bit(x < y),
        "ulte" => bit(x <= y),
        "sgt" => bit(a.signed() > b.signed()),
        "sgte" => bit(a.signed() >= b.signed()),
        "slt" => bit(a.signed() < b.signed()),
        "slte" => bit(a.signed() <= b.signed()),
        "uaddo" => unsigned_overflow(x + y),
        "usubo" => unsigned_overflow(x - y),
        "umulo" => unsigned_overflow(x * y),
        "saddo" => signed_overflow(a.signed() + b.signed()),
        "ssubo" => signed_overflow(a.signed() - b.signed()),
        "smulo" => signed_overflow(a.signed() * b.signed()),
        "sdivo" if b.is_true() => signed_overflow(a.signed() / b.signed()),
        "sdivo" | "udivo" => bit(false),
        "concat" => Word::new(w + b.width, x << b.width | y),
        "slice" => Word::new(numbers[0] - numbers[1] + 1, x >> numbers[1]),
        "uext" => Word::new(w + numbers[0], x.clone()),
        "sext" => Word::new(w + numbers[0], a.signed()),
        "ite" => args[if a.is_true() { 1 } else { 2 }].clone(),
        _ => panic!("no operator {op}"),
    }
}
