//! Multiplies a comparison of words out over the integers, to see whether it has only one value.
//!
//! A word is the sum of its slices, a sign extension subtracts the sign's weight, and a cut is a remainder. A multiplexer
//! on a bit of data is a product with that bit. Any other operator is an unknown.

use super::numbers::{Number, Numbers};
use super::polynomial::{Range, power_of_two};
use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use wordbmc_terms::{Bv, Op, Term, Terms};

/// An equality of words up to this width is a product of its bits, as a recoder's cases are.
pub(super) const MAX_DECODED_WIDTH: u32 = 4;

/// The value that a 1-bit term always has, if this shows one, and the steps that it took.
pub(super) fn settle(terms: &Terms, comparison: Term, most_steps: u64) -> (Option<bool>, u64) {
    let cone = terms.cone(&[comparison], |_| false);
    let mut translation = Translation::new(terms, &cone);
    for &term in cone.iter().filter(|&&term| term != comparison) {
        if translation.steps_for(term) > most_steps {
            return (None, translation.numbers.steps);
        }
        translation.add(term);
    }
    (translation.value_of(comparison), translation.numbers.steps)
}

/// The bits of an unknown word from one up to the next piece.
struct Piece {
    low: u32,
    number: Number,
}

struct Translation<'a> {
    terms: &'a Terms,
    numbers: Numbers,
    /// By word: the lowest bits of the slices that are taken of it, and of its sign if that is extended.
    cuts: FxHashMap<Term, BTreeSet<u32>>,
    pieces: FxHashMap<Term, Vec<Piece>>,
    /// By word: a number that equals it modulo 2^width. That needs fewer divisions than its value.
    congruent: FxHashMap<Term, Number>,
}

/// The constant's number that is nearest to 0.
fn nearest_to_zero(value: &Bv) -> IBig {
    let unsigned = |value: &Bv| IBig::from(UBig::from_le_bytes(&value.to_le_bytes()));
    if value.is_negative() && value.width() > 1 { -unsigned(&value.negated()) } else { unsigned(value) }
}

impl<'a> Translation<'a> {
    fn new(terms: &'a Terms, cone: &[Term]) -> Translation<'a> {
        let mut cuts = FxHashMap::<Term, BTreeSet<u32>>::default();
        for &term in cone {
            let [operand, ..] = terms.operands(term);
            match terms.op(term) {
                Some(Op::Slice(high, low)) => cuts.entry(operand).or_default().extend([low, high + 1]),
                Some(Op::Sext(_)) => {
                    let (word, sign, _) = terms.as_slice(terms.strip_not(operand).0);
                    cuts.entry(word).or_default().insert(sign);
                }
                Some(Op::Eq) if terms.width(operand) <= MAX_DECODED_WIDTH => {
                    for &side in terms.args(term) {
                        let (word, high, low) = terms.as_slice(side);
                        cuts.entry(word).or_default().extend(low..=high);
                    }
                }
                _ => {}
            }
        }
        let (numbers, pieces, congruent) = Default::default();
        Translation { terms, numbers, cuts, pieces, congruent }
    }

    /// The steps so far, with those that a term's operands show that it will take.
    fn steps_for(&self, term: Term) -> u64 {
        let sizes = self.terms.args(term).iter().map(|operand| self.congruent[operand].polynomial.len() as u64);
        self.numbers.steps + if self.terms.op(term) == Some(Op::Mul) { sizes.product() } else { sizes.sum::<u64>() }
    }

    /// Its operands must have been added.
    fn add(&mut self, term: Term) {
        let number = self.exact(term).unwrap_or_else(|| self.unknown(term));
        self.numbers.steps += number.polynomial.len() as u64;
        self.congruent.insert(term, number);
    }

    fn exact(&mut self, term: Term) -> Option<Number> {
        let terms = self.terms;
        if let Some(value) = terms.as_const(term) {
            return Some(Number::constant(nearest_to_zero(value)));
        }
        let [a, b, c] = terms.operands(term);
        let is_bit = terms.width(term) == 1;
        Some(match terms.op(term)? {
            Op::Add => self.congruent[&a].clone().plus(&IBig::ONE, &self.congruent[&b]),
            Op::Sub => self.congruent[&a].clone().minus(&self.congruent[&b]),
            Op::Mul => self.numbers.times(&self.congruent[&a], &self.congruent[&b]),
            Op::Not if is_bit => Number::constant(IBig::ONE).minus(&self.congruent[&a]),
            Op::Not => self.complement(a),
            Op::Sext(_) => self.numbers.signed(&self.congruent[&a], terms.width(a)),
            Op::Concat => self.unsigned(b).plus(&power_of_two(terms.width(b)), &self.congruent[&a]),
            Op::Slice(high, low) => self.slice(a, high, low),
            Op::Ite => {
                let select = self.unsigned(a);
                self.numbers.choose(&select, &self.congruent[&b], &self.congruent[&c])
            }
            op @ (Op::And | Op::Or | Op::Xor) if is_bit => {
                let [x, y] = [a, b].map(|bit| self.unsigned(bit));
                self.gate(op, x, &y)
            }
            Op::Xor => self.complement_if(a, b).or_else(|| self.complement_if(b, a))?,
            Op::Eq if terms.width(a) <= MAX_DECODED_WIDTH => self.same_bits(a, b),
            _ => return None,
        })
    }

    /// The sum of new unknowns, one for each piece between the cuts.
    fn unknown(&mut self, word: Term) -> Number {
        let width = self.terms.width(word);
        let mut cuts = self.cuts.remove(&word).unwrap_or_default();
        cuts.extend([0, width]);
        let cuts = Vec::from_iter(cuts);
        let pieces = cuts.windows(2).map(|ends| Piece { low: ends[0], number: self.numbers.fresh(ends[1] - ends[0]) });
        self.pieces.insert(word, pieces.collect());
        self.slice(word, width - 1, 0)
    }

    fn slice(&mut self, word: Term, high: u32, low: u32) -> Number {
        let Some(pieces) = self.pieces.get(&word) else { return self.numbers.shifted(&self.congruent[&word], low) };
        let inside = pieces.iter().filter(|piece| (low..=high).contains(&piece.low));
        inside.fold(Number::constant(IBig::ZERO), |sum, piece| sum.plus(&power_of_two(piece.low - low), &piece.number))
    }

    fn unsigned(&mut self, word: Term) -> Number {
        self.numbers.unsigned(&self.congruent[&word], self.terms.width(word))
    }

    fn complement(&self, word: Term) -> Number {
        Number::constant(IBig::NEG_ONE).minus(&self.congruent[&word])
    }

    /// The XOR of a word with the copies of one bit, if the mask is that.
    fn complement_if(&mut self, word: Term, mask: Term) -> Option<Number> {
        let [bit, ..] = self.terms.operands(mask);
        let is_copied_bit = matches!(self.terms.op(mask), Some(Op::Sext(_))) && self.terms.width(bit) == 1;
        is_copied_bit.then(|| {
            let select = self.unsigned(bit);
            let complement = self.complement(word);
            self.numbers.choose(&select, &complement, &self.congruent[&word])
        })
    }

    /// On numbers that are 0 or 1.
    fn gate(&mut self, op: Op, a: Number, b: &Number) -> Number {
        let both = self.numbers.times(&a, b);
        let polynomial = match op {
            Op::And => both.polynomial,
            Op::Or => a.plus(&IBig::ONE, b).minus(&both).polynomial,
            _ => a.plus(&IBig::ONE, b).plus(&IBig::from(-2), &both).polynomial,
        };
        Number { polynomial, range: Range::unsigned(1) }
    }

    fn same_bits(&mut self, a: Term, b: Term) -> Number {
        let mut same = Number::constant(IBig::ONE);
        for position in 0..self.terms.width(a) {
            let [x, y] = [a, b].map(|word| {
                let from_there = self.numbers.shifted(&self.congruent[&word], position);
                self.numbers.unsigned(&from_there, 1)
            });
            let agree = Number::constant(IBig::ONE).minus(&self.gate(Op::Xor, x, &y));
            same = self.gate(Op::And, same, &agree);
        }
        same
    }

    /// Its operands must have been added.
    fn value_of(&mut self, comparison: Term) -> Option<bool> {
        let [a, b, _] = self.terms.operands(comparison);
        match self.terms.op(comparison) {
            Some(Op::Eq) => {
                let difference = self.congruent[&a].clone().minus(&self.congruent[&b]);
                let (_, rest) = difference.polynomial.divided(self.terms.width(a));
                rest.as_constant().map(|rest| rest.is_zero())
            }
            Some(Op::Ult) => {
                let difference = self.unsigned(a).minus(&self.unsigned(b));
                let ranges = [self.numbers.range(&difference.polynomial), difference.range];
                let is_negative = ranges.iter().any(|range| range.highest < IBig::ZERO);
                (is_negative || ranges.iter().any(|range| range.lowest >= IBig::ZERO)).then_some(is_negative)
            }
            _ => {
                self.add(comparison);
                let (_, rest) = self.congruent[&comparison].polynomial.divided(1);
                rest.as_constant().map(|rest| rest.is_one())
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Reader, assignments};
    use fastrand::Rng;

    /// A random term over 8 bits of variables.
    fn word(rng: &mut Rng, width: u32, depth: u32) -> String {
        let other = rng.u32(1..8);
        let operand = |width, rng: &mut Rng| word(rng, width, depth - 1);
        let (inner, have) = match rng.u8(..12) {
            _ if depth == 0 && rng.u8(..5) == 0 => return format!("{}:{width}", rng.u64(..1 << width)),
            _ if depth == 0 => rng.choice([("a:4", 4), ("b:3", 3), ("s:1", 1)]).map(|(a, b)| (a.into(), b)).unwrap(),
            0 | 1 => (operand(other, rng), other),
            2 => (format!("(concat {} {})", operand(other, rng), operand(width, rng)), other + width),
            3 => (format!("(ite {} {} {})", operand(1, rng), operand(width, rng), operand(width, rng)), width),
            4 => (format!("(not {})", operand(width, rng)), width),
            5 => (format!("(xor {} (sext {} {}))", operand(width, rng), width - 1, operand(1, rng)), width),
            6 => {
                (format!("({} {} {})", rng.choice(["eq", "ult"]).unwrap(), operand(other, rng), operand(other, rng)), 1)
            }
            _ => {
                let op = rng.choice(["add", "add", "sub", "sub", "mul", "mul", "mul", "and", "or", "xor"]).unwrap();
                (format!("({op} {} {})", operand(width, rng), operand(width, rng)), width)
            }
        };
        if have < width {
            return format!("({} {} {inner})", rng.choice(["uext", "sext"]).unwrap(), width - have);
        }
        let low = rng.u32(..=have - width);
        format!("(slice {} {low} {inner})", low + width - 1)
    }

    #[test]
    fn each_word_is_congruent_to_its_number() {
        let mut rng = Rng::with_seed(4);
        let unsigned = |value: Bv| IBig::from(UBig::from_le_bytes(&value.to_le_bytes()));
        for _ in 0..3000 {
            let width = rng.u32(1..9);
            let text = word(&mut rng, width, 3);
            let mut reader = Reader::new(width);
            let root = reader.rewritten(&text);
            let terms = &reader.terms;
            let cone = terms.cone(&[root], |_| false);
            let mut translation = Translation::new(terms, &cone);
            cone.iter().for_each(|&term| translation.add(term));
            let number = translation.unsigned(root);
            for values in assignments(terms, &terms.variables_of(root)) {
                let mut fresh = FxHashMap::default();
                for (&word, pieces) in &translation.pieces {
                    for Piece { low, number } in pieces {
                        let (monomial, _) = number.polynomial.monomials().next().unwrap();
                        let bits = unsigned(values.value(terms, word)) >> *low as usize;
                        fresh.insert(monomial[0], bits & &number.range.highest);
                    }
                }
                let value = translation.numbers.checked_value(&number, &fresh);
                assert_eq!(value, unsigned(values.value(terms, root)), "{text}");
            }
        }
    }
}
