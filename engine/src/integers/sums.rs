//! Sums of integer unknowns, with division by a constant. Each wrap-around and each slice of a word is such a division.

use super::simplex::{Bound, Side, Simplex, Var};
use dashu_int::IBig;
use dashu_int::ops::{DivEuclid, Gcd};
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A constant plus multiples of unknowns.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Sum {
    coefficients: BTreeMap<Var, IBig>,
    constant: IBig,
}

impl Sum {
    pub fn constant(constant: IBig) -> Sum {
        Sum { constant, ..Sum::default() }
    }

    fn of(var: Var) -> Sum {
        Sum { coefficients: [(var, IBig::ONE)].into(), ..Sum::default() }
    }

    pub fn plus(mut self, factor: &IBig, other: &Sum) -> Sum {
        self.constant += factor * &other.constant;
        for (&var, coefficient) in &other.coefficients {
            *self.coefficients.entry(var).or_default() += factor * coefficient;
        }
        self.coefficients.retain(|_, coefficient| !coefficient.is_zero());
        self
    }

    pub fn minus(self, other: &Sum) -> Sum {
        self.plus(&IBig::NEG_ONE, other)
    }

    pub fn offset(mut self, by: IBig) -> Sum {
        self.constant += by;
        self
    }
}

pub(super) struct Unknown {
    lowest: IBig,
    highest: IBig,
    /// The simplex holds it times this. A quotient is held times its divisor, which keeps the rows' numbers small.
    pub scale: IBig,
    /// If not, it is a whole number whenever those before it are.
    pub is_free: bool,
}

impl Unknown {
    pub fn span(&self) -> IBig {
        &self.highest - &self.lowest
    }
}

#[derive(Clone)]
pub(super) struct Division {
    pub quotient: Sum,
    pub remainder: Sum,
}

#[derive(Default)]
pub(super) struct Sums {
    pub simplex: Simplex,
    /// By variable of the simplex.
    pub unknowns: Vec<Unknown>,
    names: FxHashMap<Sum, Var>,
    cuts: FxHashMap<Var, Sum>,
    divisions: FxHashMap<(Sum, IBig), Division>,
}

impl Sums {
    /// A new unknown from 0 to `highest`.
    pub fn fresh(&mut self, highest: IBig) -> Sum {
        Sum::of(self.add(Unknown { lowest: IBig::ZERO, highest, scale: IBig::ONE, is_free: true }))
    }

    /// The same sum, which is known to lie between 0 and `highest`.
    pub fn within(&mut self, sum: Sum, highest: IBig) -> Sum {
        if sum.coefficients.is_empty() {
            return sum;
        }
        Sum::of(self.define(&sum, -&sum.constant, highest - &sum.constant)).offset(sum.constant)
    }

    /// The bound that holds exactly when a sum is at most 0.
    pub fn at_most_zero(&mut self, sum: &Sum) -> Bound {
        let common = sum.coefficients.values().fold(IBig::ZERO, |common, coefficient| common.gcd(coefficient).into());
        let common = common.max(IBig::ONE);
        let limit = (-&sum.constant).div_euclid(&common);
        let is_negated = sum.coefficients.values().next().is_some_and(|first| *first < IBig::ZERO);
        let (side, divisor, limit) =
            if is_negated { (Side::Lower, -common, -limit) } else { (Side::Upper, common, limit) };
        let coefficients = sum.coefficients.iter().map(|(&var, coefficient)| (var, coefficient / &divisor)).collect();
        let var = self.name(Sum { coefficients, constant: IBig::ZERO });
        Bound { var, side, limit: (limit * &self.unknowns[var].scale).into() }
    }

    /// The quotient, rounded down, and the remainder.
    pub fn divide(&mut self, sum: &Sum, divisor: &IBig) -> Division {
        let mut todo = sum.clone();
        let mut whole = Sum::default();
        let mut rest = Sum::default();
        while let Some((var, coefficient)) = todo.coefficients.pop_first() {
            let times = (&coefficient + (divisor - IBig::ONE) / IBig::from(2)).div_euclid(divisor);
            let left = coefficient - &times * divisor;
            whole = whole.plus(&times, &Sum::of(var));
            // An unknown that would pass the divisor many times is taken in pieces, so that the carry stays small.
            let period = divisor / IBig::from((&left).gcd(divisor));
            if !left.is_zero() && self.unknowns[var].span() >= period {
                todo = todo.plus(&left, &self.pieces(var, &period));
            } else {
                rest = rest.plus(&left, &Sum::of(var));
            }
        }
        whole.constant = (&todo.constant).div_euclid(divisor);
        rest.constant = todo.constant - &whole.constant * divisor;
        let carry = self.divide_whole(rest, divisor);
        Division { quotient: whole.plus(&IBig::ONE, &carry.quotient), remainder: carry.remainder }
    }

    /// The value of a sum, once every unknown is a whole number.
    pub fn value(&self, sum: &Sum) -> IBig {
        let value = |var: Var| self.simplex.value(var).floor() / &self.unknowns[var].scale;
        sum.coefficients.iter().fold(sum.constant.clone(), |total, (&var, factor)| total + factor * value(var))
    }

    /// An unknown as a multiple of some divisor plus a remainder. It is cut once, and later cuts go through its pieces.
    fn pieces(&mut self, var: Var, divisor: &IBig) -> Sum {
        if !self.cuts.contains_key(&var) {
            let Division { quotient, remainder } = self.divide_whole(Sum::of(var), divisor);
            self.cuts.insert(var, remainder.plus(divisor, &quotient));
        }
        self.cuts[&var].clone()
    }

    fn divide_whole(&mut self, sum: Sum, divisor: &IBig) -> Division {
        let key = (sum, divisor.clone());
        if let Some(division) = self.divisions.get(&key) {
            return division.clone();
        }
        let [lowest, highest] = self.range(&key.0).map(|end| end.div_euclid(divisor));
        let is_known = lowest == highest;
        let quotient = match is_known {
            true => Sum::constant(lowest),
            false => Sum::of(self.add(Unknown { lowest, highest, scale: divisor.clone(), is_free: true })),
        };
        let remainder = key.0.clone().plus(&-divisor, &quotient);
        let remainder = if is_known { remainder } else { self.within(remainder, divisor - IBig::ONE) };
        self.divisions.entry(key).or_insert(Division { quotient, remainder }).clone()
    }

    fn range(&self, sum: &Sum) -> [IBig; 2] {
        let mut lowest = sum.constant.clone();
        let mut highest = sum.constant.clone();
        for (&var, coefficient) in &sum.coefficients {
            let mut ends = [coefficient * &self.unknowns[var].lowest, coefficient * &self.unknowns[var].highest];
            ends.sort();
            lowest += &ends[0];
            highest += &ends[1];
        }
        [lowest, highest]
    }

    /// The variable for a sum that has no constant and no common factor.
    fn name(&mut self, sum: Sum) -> Var {
        if let Some(&var) = sum.coefficients.keys().next().filter(|_| sum.coefficients.len() == 1) {
            return var;
        } else if let Some(&var) = self.names.get(&sum) {
            return var;
        }
        let [lowest, highest] = self.range(&sum);
        let var = self.define(&sum, lowest, highest);
        self.names.insert(sum, var);
        var
    }

    /// A variable for a sum without its constant.
    fn define(&mut self, sum: &Sum, lowest: IBig, highest: IBig) -> Var {
        let var = self.add(Unknown { lowest, highest, scale: IBig::ONE, is_free: false });
        let scaled = |(&var, coefficient): (&Var, &IBig)| {
            (var, RBig::from_parts_signed(coefficient.clone(), self.unknowns[var].scale.clone()))
        };
        self.simplex.define_newest(sum.coefficients.iter().map(scaled));
        var
    }

    fn add(&mut self, unknown: Unknown) -> Var {
        let [lowest, highest] = [&unknown.lowest, &unknown.highest].map(|end| (end * &unknown.scale).into());
        self.unknowns.push(unknown);
        self.simplex.add_variable(lowest, highest)
    }
}
