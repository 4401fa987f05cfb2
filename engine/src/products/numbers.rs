//! Whole numbers as polynomials, with division by a power of two. Each slice and each wrap-around is such a division.
//!
//! A quotient that does not come out is a new unknown. It is put in a normal form first, so that a carry which is
//! passed on in several steps meets the same bits of the whole sum.

use super::polynomial::{Monomial, Polynomial, Range, Unknown, power_of_two, range_of};
use dashu_int::IBig;
use dashu_int::ops::BitTest;
use rustc_hash::FxHashMap;

/// How many bits are taken by cases for a range. Two operands have two signs.
const RANGE_CASES: u32 = 3;

#[derive(Clone)]
pub(super) struct Number {
    pub polynomial: Polynomial,
    /// It may be narrower than the monomials show.
    pub range: Range,
}

impl Number {
    pub fn constant(value: IBig) -> Number {
        Number { polynomial: Polynomial::constant(value.clone()), range: Range::point(value) }
    }

    /// Itself and a multiple of another.
    pub fn plus(self, factor: &IBig, other: &Number) -> Number {
        let range = self.range.plus(&other.range.times(&Range::point(factor.clone())));
        Number { polynomial: self.polynomial.plus(factor, &other.polynomial), range }
    }

    pub fn minus(self, other: &Number) -> Number {
        self.plus(&IBig::NEG_ONE, other)
    }

    pub fn offset(self, by: IBig) -> Number {
        self.plus(&IBig::ONE, &Number::constant(by))
    }
}

/// A polynomial divided by 2^shift, and rounded down.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Quotient {
    dividend: Polynomial,
    shift: u32,
}

#[derive(Default)]
pub(super) struct Numbers {
    /// The monomials that were worked on.
    pub steps: u64,
    /// By unknown.
    ranges: Vec<Range>,
    quotients: FxHashMap<Unknown, Quotient>,
    unknowns: FxHashMap<Quotient, Unknown>,
}

impl Numbers {
    /// A new unknown, with the values of a word.
    pub fn fresh(&mut self, width: u32) -> Number {
        self.ranges.push(Range::unsigned(width));
        Number { polynomial: Polynomial::of(self.ranges.len() - 1), range: Range::unsigned(width) }
    }

    pub fn times(&mut self, a: &Number, b: &Number) -> Number {
        self.steps += (a.polynomial.len() * b.polynomial.len()) as u64;
        Number { polynomial: a.polynomial.times(&b.polynomial, &self.ranges), range: a.range.times(&b.range) }
    }

    /// One of two numbers, by a select that is 0 or 1.
    pub fn choose(&mut self, select: &Number, then: &Number, otherwise: &Number) -> Number {
        let change = self.times(select, &then.clone().minus(otherwise));
        let polynomial = change.polynomial.plus(&IBig::ONE, &otherwise.polynomial);
        Number { polynomial, range: then.range.hull(&otherwise.range) }
    }

    /// The number divided by 2^shift, and rounded down.
    pub fn shifted(&mut self, number: &Number, shift: u32) -> Number {
        let range = number.range.shifted(shift);
        match range.only_value() {
            Some(value) => Number::constant(value.clone()),
            None => {
                Number { polynomial: self.quotient(Quotient { dividend: number.polynomial.clone(), shift }), range }
            }
        }
    }

    /// The congruent number, modulo 2^width, that a word has without a sign.
    pub fn unsigned(&mut self, number: &Number, width: u32) -> Number {
        let wraps = self.shifted(number, width);
        let rest = number.clone().plus(&-power_of_two(width), &wraps);
        if wraps.range.only_value().is_some() { rest } else { Number { range: Range::unsigned(width), ..rest } }
    }

    /// The same in two's complement.
    pub fn signed(&mut self, number: &Number, width: u32) -> Number {
        let half = power_of_two(width - 1);
        self.unsigned(&number.clone().offset(half.clone()), width).offset(-half)
    }

    /// The range that the monomials show.
    pub fn range(&mut self, polynomial: &Polynomial) -> Range {
        self.steps += (polynomial.len() as u64) << RANGE_CASES;
        polynomial.range(&self.ranges, RANGE_CASES)
    }

    fn quotient(&mut self, mut quotient: Quotient) -> Polynomial {
        let mut whole = Polynomial::default();
        loop {
            let (times, rest) = quotient.dividend.divided(quotient.shift);
            whole = whole.plus(&IBig::ONE, &times);
            quotient.dividend = rest;
            let range = self.range(&quotient.dividend);
            if let Some(value) = range.shifted(quotient.shift).only_value() {
                return whole.plus(&IBig::ONE, &Polynomial::constant(value.clone()));
            }
            if let Some(simpler) = self.without_low_part(&quotient).or_else(|| self.merged(&quotient)) {
                quotient = simpler;
            } else if let Some((higher, sign)) = as_sign(&quotient, &range) {
                whole = whole.plus(&IBig::ONE, &Polynomial::constant(higher));
                quotient = sign;
            } else {
                return whole.plus(&IBig::ONE, &self.unknown_for(quotient, &range));
            }
        }
    }

    /// `(2^j * x + low) >> k` is `x >> (k - j)`, if the low part stays below 2^j.
    fn without_low_part(&self, quotient: &Quotient) -> Option<Quotient> {
        let zeros = |coefficient: &IBig| coefficient.trailing_zeros().unwrap_or(0) as u32;
        let mut varying: Vec<_> = quotient.dividend.monomials().filter(|(monomial, _)| !monomial.is_empty()).collect();
        varying.sort_by_key(|(_, coefficient)| zeros(coefficient));
        let constant = quotient.dividend.monomials().find(|(monomial, _)| monomial.is_empty());
        let mut low = Range::point(constant.map_or(IBig::ZERO, |(_, value)| value.clone()));
        for (position, (monomial, coefficient)) in varying.iter().enumerate() {
            let dropped = zeros(coefficient);
            if let Some(carry) = low.shifted(dropped).only_value().filter(|_| dropped > 0) {
                let mut dividend = Polynomial::constant(carry.clone());
                for &(monomial, coefficient) in &varying[position..] {
                    dividend.add_monomial(monomial.clone(), coefficient >> dropped as usize);
                }
                return Some(Quotient { dividend, shift: quotient.shift - dropped });
            }
            low = low.plus(&range_of(monomial, coefficient, &self.ranges));
        }
        None
    }

    /// `((x >> j) + y) >> k` is `(x + 2^j * y) >> (j + k)`. And `-(x >> j)` is `(2^j - 1 - x) >> j`.
    fn merged(&self, outer: &Quotient) -> Option<Quotient> {
        let inner_of = |(monomial, sign): (&Monomial, &IBig)| match monomial[..] {
            [unknown] if sign.is_one() || *sign == IBig::NEG_ONE => {
                Some((unknown, sign.clone(), self.quotients.get(&unknown)?))
            }
            _ => None,
        };
        let (unknown, sign, inner) = outer.dividend.monomials().rev().find_map(inner_of)?;
        let scale = power_of_two(inner.shift);
        let others = outer.dividend.clone().plus(&-&sign, &Polynomial::of(unknown));
        let rounding = if sign.is_one() { IBig::ZERO } else { &scale - IBig::ONE };
        let dividend = Polynomial::constant(rounding).plus(&sign, &inner.dividend).plus(&scale, &others);
        Some(Quotient { dividend, shift: outer.shift + inner.shift })
    }

    /// `range` is that of the dividend.
    fn unknown_for(&mut self, quotient: Quotient, range: &Range) -> Polynomial {
        if let Some(&unknown) = self.unknowns.get(&quotient) {
            return Polynomial::of(unknown);
        }
        let unknown = self.ranges.len();
        self.ranges.push(range.shifted(quotient.shift));
        self.quotients.insert(unknown, quotient.clone());
        self.unknowns.insert(quotient, unknown);
        Polynomial::of(unknown)
    }
}

/// A dividend that stays near one multiple of the divisor has that multiple's quotient, less 1 where it is below it.
/// Gives the former, and the shortest shift that tells the latter.
fn as_sign(quotient: &Quotient, range: &Range) -> Option<(IBig, Quotient)> {
    let higher = &range.highest >> quotient.shift as usize;
    let multiple = &higher << quotient.shift as usize;
    let farthest = (&range.highest - &multiple).max(&multiple - &range.lowest - IBig::ONE);
    let shift = farthest.bit_len() as u32;
    let dividend = quotient.dividend.clone().plus(&IBig::NEG_ONE, &Polynomial::constant(multiple));
    (shift < quotient.shift).then_some((higher, Quotient { dividend, shift }))
}

#[cfg(test)]
impl Numbers {
    /// A number's value, given those of the fresh unknowns. It and each unknown must lie in their ranges.
    pub fn checked_value(&self, number: &Number, fresh: &FxHashMap<Unknown, IBig>) -> IBig {
        let within = |value: IBig, range: &Range| {
            assert!(range.lowest <= value && value <= range.highest, "{value} is not in {range:?}");
            value
        };
        let value_of = |polynomial: &Polynomial, values: &[IBig]| -> IBig {
            let product = |monomial: &Monomial| monomial.iter().map(|&unknown| &values[unknown]).product::<IBig>();
            polynomial.monomials().map(|(monomial, coefficient)| product(monomial) * coefficient).sum()
        };
        let mut values = Vec::new();
        for (unknown, range) in self.ranges.iter().enumerate() {
            let value = match self.quotients.get(&unknown) {
                Some(Quotient { dividend, shift }) => value_of(dividend, &values) >> *shift as usize,
                None => fresh[&unknown].clone(),
            };
            values.push(within(value, range));
        }
        within(value_of(&number.polynomial, &values), &number.range)
    }
}
