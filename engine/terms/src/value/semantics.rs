//! The meaning of every operator on values. Witnesses are replayed with this alone, so it defines the derived
//! operators directly and shares nothing with their rewriting.

use super::{ArrayValue, Bv, Value};
use crate::op::Op;

/// Applies an operator to operands of the right sorts.
pub(crate) fn apply(op: Op, args: &[&Value]) -> Value {
    match op {
        Op::Ite => args[if args[0].is_true() { 1 } else { 2 }].clone(),
        Op::Eq => Bv::from(args[0] == args[1]).into(),
        Op::Neq => Bv::from(args[0] != args[1]).into(),
        Op::Read => args[0].array().read(args[1].bits()).clone(),
        Op::Fill(index_width) => Value::Array(ArrayValue::filled(index_width, args[0].clone())),
        Op::Write => {
            let mut array = args[0].array().clone();
            array.write(args[1].bits().clone(), args[2].clone());
            Value::Array(array)
        }
        _ => apply_words(op, args[0].bits(), args[args.len() - 1].bits()).into(),
    }
}

/// Applies a unary or binary word operator. A unary one ignores `b`.
pub fn apply_words(op: Op, a: &Bv, b: &Bv) -> Bv {
    let width = a.width();
    match op {
        Op::Not => a.not(),
        Op::Inc => a.add(&Bv::new(width, 1)),
        Op::Dec => a.sub(&Bv::new(width, 1)),
        Op::Neg => a.negated(),
        Op::Redand => a.is_ones().into(),
        Op::Redor => (!a.is_zero()).into(),
        Op::Redxor => (a.count_ones() % 2 == 1).into(),
        Op::Uext(by) => a.resize(width + by),
        Op::Sext(by) => a.sign_extend(by),
        Op::Slice(high, low) => a.extract(high, low),
        Op::Concat => a.concat(b),
        Op::Eq | Op::Iff => (a == b).into(),
        Op::Neq => (a != b).into(),
        Op::Implies => a.not().or(b),
        Op::Ult | Op::Usubo => (a < b).into(),
        Op::Ulte => (a <= b).into(),
        Op::Ugt => (a > b).into(),
        Op::Ugte => (a >= b).into(),
        Op::Slt => (signed(a) < signed(b)).into(),
        Op::Slte => (signed(a) <= signed(b)).into(),
        Op::Sgt => (signed(a) > signed(b)).into(),
        Op::Sgte => (signed(a) >= signed(b)).into(),
        Op::And => a.and(b),
        Op::Nand => a.and(b).not(),
        Op::Or => a.or(b),
        Op::Nor => a.or(b).not(),
        Op::Xor => a.xor(b),
        Op::Xnor => a.xor(b).not(),
        Op::Sll => a.shl(b.distance()),
        Op::Srl => a.lshr(b.distance()),
        Op::Sra if a.is_negative() => a.not().lshr(b.distance()).not(),
        Op::Sra => a.lshr(b.distance()),
        Op::Rol => rotate_left(a, rotation(b)),
        Op::Ror => rotate_left(a, width - rotation(b)),
        Op::Add => a.add(b),
        Op::Sub => a.sub(b),
        Op::Mul => a.mul(b),
        Op::Udiv => a.udiv(b),
        Op::Urem => a.urem(b),
        Op::Sdiv => negated_if(a.is_negative() != b.is_negative(), magnitude(a).udiv(&magnitude(b))),
        Op::Srem => negated_if(a.is_negative(), magnitude(a).urem(&magnitude(b))),
        Op::Smod => {
            let rest = apply_words(Op::Srem, a, b);
            if rest.is_zero() || a.is_negative() == b.is_negative() { rest } else { rest.add(b) }
        }
        Op::Uaddo => overflows(a, b, |x| x.resize(2 * width), Bv::add),
        Op::Umulo => overflows(a, b, |x| x.resize(2 * width), Bv::mul),
        Op::Saddo => overflows(a, b, |x| x.sign_extend(width), Bv::add),
        Op::Ssubo => overflows(a, b, |x| x.sign_extend(width), Bv::sub),
        Op::Smulo => overflows(a, b, |x| x.sign_extend(width), Bv::mul),
        Op::Sdivo => (a.trailing_zeros() == width - 1 && b.is_ones()).into(),
        Op::Udivo => false.into(),
        Op::Ite | Op::Read | Op::Write | Op::Fill(_) => unreachable!("{op:?} is not a word operator"),
    }
}

/// A key that orders as the signed value does.
fn signed(value: &Bv) -> (bool, &Bv) {
    (!value.is_negative(), value)
}

fn negated_if(negate: bool, value: Bv) -> Bv {
    if negate { value.negated() } else { value }
}

fn magnitude(value: &Bv) -> Bv {
    negated_if(value.is_negative(), value.clone())
}

fn rotation(by: &Bv) -> u32 {
    by.urem(&Bv::new(by.width(), by.width().into())).distance()
}

fn rotate_left(value: &Bv, by: u32) -> Bv {
    value.shl(by).or(&value.lshr(value.width() - by))
}

fn overflows(a: &Bv, b: &Bv, widen: impl Fn(&Bv) -> Bv, op: fn(&Bv, &Bv) -> Bv) -> Bv {
    (op(&widen(a), &widen(b)) != widen(&op(a, b))).into()
}
