//! The derived operators, written with the core ones.

use crate::op::Op;
use crate::term::{Term, Terms};
use crate::value::Bv;

impl Terms {
    /// `None` for a core operator.
    pub(super) fn lower(&mut self, op: Op, a: Term, b: Term) -> Option<Term> {
        let width = self.width(a);
        Some(match op {
            Op::Inc => self.with_constant(Op::Add, a, Bv::new(width, 1)),
            Op::Dec => self.with_constant(Op::Add, a, Bv::ones(width)),
            Op::Neg => {
                let zero = self.number(width, 0);
                self.sub(zero, a)
            }
            Op::Redand => self.with_constant(Op::Eq, a, Bv::ones(width)),
            Op::Redor => {
                let zero = self.number(width, 0);
                self.negation(Op::Eq, a, zero)
            }
            Op::Uext(0) | Op::Sext(0) => a,
            Op::Uext(by) => {
                let zeros = self.number(by, 0);
                self.concat(zeros, a)
            }
            Op::Iff => self.eq(a, b),
            Op::Implies => {
                let not_a = self.not(a);
                self.or(not_a, b)
            }
            Op::Neq => self.negation(Op::Eq, a, b),
            Op::Nand => self.negation(Op::And, a, b),
            Op::Nor => self.negation(Op::Or, a, b),
            Op::Xnor => self.negation(Op::Xor, a, b),
            Op::Usubo => self.ult(a, b),
            Op::Ugt => self.ult(b, a),
            Op::Ugte => self.negation(Op::Ult, a, b),
            Op::Ulte => self.negation(Op::Ult, b, a),
            Op::Slt => self.signed_less(a, b),
            Op::Sgt => self.signed_less(b, a),
            Op::Sgte => self.negation(Op::Slt, a, b),
            Op::Slte => self.negation(Op::Slt, b, a),
            Op::Rol => self.rotate(a, b, Op::Sll, Op::Srl),
            Op::Ror => self.rotate(a, b, Op::Srl, Op::Sll),
            Op::Sdiv | Op::Srem | Op::Smod => self.signed_division(op, a, b),
            Op::Uaddo => {
                let sum = self.add(a, b);
                self.ult(sum, a)
            }
            Op::Umulo => self.overflow(Op::Mul, Op::Uext(width), a, b),
            Op::Smulo => self.overflow(Op::Mul, Op::Sext(width), a, b),
            Op::Saddo => self.signed_sum_overflow(Op::Add, a, b),
            Op::Ssubo => self.signed_sum_overflow(Op::Sub, a, b),
            Op::Sdivo => {
                let lowest = self.with_constant(Op::Eq, a, Bv::power_of_two(width, width - 1));
                let minus_one = self.make(Op::Redand, &[b]);
                self.and(lowest, minus_one)
            }
            Op::Udivo => self.boolean(false),
            _ => return None,
        })
    }

    #[doc(hidden)]
    pub fn with_constant(&mut self, op: Op, a: Term, constant: Bv) -> Term {
        let constant = self.word(constant);
        self.make(op, &[a, constant])
    }

    fn negation(&mut self, op: Op, a: Term, b: Term) -> Term {
        let positive = self.make(op, &[a, b]);
        self.not(positive)
    }

    pub(super) fn sign(&mut self, a: Term) -> Term {
        let top = self.width(a) - 1;
        self.slice(a, top, top)
    }

    /// Adding 2^(w-1) turns the signed order into the unsigned one (the paper's §5).
    fn signed_less(&mut self, a: Term, b: Term) -> Term {
        if self.sign(a) == self.sign(b) {
            return self.ult(a, b);
        }
        let width = self.signed_width(a).max(self.signed_width(b));
        let [a, b] = [a, b].map(|side| {
            let side = self.slice(side, width - 1, 0);
            self.with_constant(Op::Add, side, Bv::power_of_two(width, width - 1))
        });
        self.ult(a, b)
    }

    /// A width at which the term has the same signed value.
    fn signed_width(&self, a: Term) -> u32 {
        match (self.op(a), self.as_const(a)) {
            (Some(Op::Sext(by)), _) => self.width(a) - by,
            (_, Some(value)) if value.is_negative() => value.not().significant_bits() + 1,
            _ => self.width(a).min(self.unsigned_width(a) + 1),
        }
    }

    fn rotate(&mut self, a: Term, by: Term, there: Op, back: Op) -> Term {
        let width = self.number(self.width(a), self.width(a).into());
        let by = self.make(Op::Urem, &[by, width]);
        let rest = self.sub(width, by);
        let moved = self.make(there, &[a, by]);
        let wrapped = self.make(back, &[a, rest]);
        self.or(moved, wrapped)
    }

    fn negated_if(&mut self, condition: Term, a: Term) -> Term {
        let negated = self.make(Op::Neg, &[a]);
        self.ite(condition, negated, a)
    }

    fn signed_division(&mut self, op: Op, a: Term, b: Term) -> Term {
        let (a_sign, b_sign) = (self.sign(a), self.sign(b));
        let magnitudes = [self.negated_if(a_sign, a), self.negated_if(b_sign, b)];
        let signs_differ = self.make(Op::Xor, &[a_sign, b_sign]);
        if op == Op::Sdiv {
            let quotient = self.make(Op::Udiv, &magnitudes);
            return self.negated_if(signs_differ, quotient);
        }
        let magnitude = self.make(Op::Urem, &magnitudes);
        let remainder = self.negated_if(a_sign, magnitude);
        if op == Op::Srem {
            return remainder;
        }
        let inexact = self.make(Op::Redor, &[magnitude]);
        let adjust = self.and(inexact, signs_differ);
        let adjusted = self.add(remainder, b);
        self.ite(adjust, adjusted, remainder)
    }

    /// The exact result differs from the extension of its low half.
    fn overflow(&mut self, op: Op, extend: Op, a: Term, b: Term) -> Term {
        let wide = [a, b].map(|side| self.make(extend, &[side]));
        let exact = self.make(op, &wide);
        let low = self.slice(exact, self.width(a) - 1, 0);
        let kept = self.make(extend, &[low]);
        self.negation(Op::Eq, exact, kept)
    }

    /// Without overflow, a + b < a exactly when b is negative, and so is a < a - b.
    fn signed_sum_overflow(&mut self, op: Op, a: Term, b: Term) -> Term {
        let result = self.make(op, &[a, b]);
        let moved = if op == Op::Add { self.signed_less(result, a) } else { self.signed_less(a, result) };
        let negative = self.sign(b);
        self.make(Op::Xor, &[moved, negative])
    }
}
