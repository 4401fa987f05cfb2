//! Polynomials with whole coefficients, over unknowns that have ranges.

use dashu_int::IBig;
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// An unknown's place in a list of ranges. Newer ones have higher places.
pub(super) type Unknown = usize;
/// Unknowns in rising order. One that is 0 or 1 is its own square, and so stands once.
pub(super) type Monomial = SmallVec<[Unknown; 4]>;

/// The numbers from one to another, both included.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Range {
    pub lowest: IBig,
    pub highest: IBig,
}

pub(super) fn power_of_two(exponent: u32) -> IBig {
    IBig::ONE << exponent as usize
}

impl Range {
    pub fn point(value: IBig) -> Range {
        Range { lowest: value.clone(), highest: value }
    }

    /// The values of a word as an unsigned number.
    pub fn unsigned(width: u32) -> Range {
        Range { lowest: IBig::ZERO, highest: power_of_two(width) - IBig::ONE }
    }

    pub fn is_bit(&self) -> bool {
        self.lowest.is_zero() && self.highest.is_one()
    }

    pub fn only_value(&self) -> Option<&IBig> {
        (self.lowest == self.highest).then_some(&self.lowest)
    }

    pub fn plus(&self, other: &Range) -> Range {
        Range { lowest: &self.lowest + &other.lowest, highest: &self.highest + &other.highest }
    }

    pub fn times(&self, other: &Range) -> Range {
        let mut corners = [
            &self.lowest * &other.lowest,
            &self.lowest * &other.highest,
            &self.highest * &other.lowest,
            &self.highest * &other.highest,
        ];
        corners.sort();
        let [lowest, _, _, highest] = corners;
        Range { lowest, highest }
    }

    /// After a division by 2^shift that rounds down.
    pub fn shifted(&self, shift: u32) -> Range {
        Range { lowest: &self.lowest >> shift as usize, highest: &self.highest >> shift as usize }
    }

    pub fn hull(&self, other: &Range) -> Range {
        Range {
            lowest: (&self.lowest).min(&other.lowest).clone(),
            highest: (&self.highest).max(&other.highest).clone(),
        }
    }
}

/// By monomial: a coefficient that is not 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Polynomial(BTreeMap<Monomial, IBig>);

impl Polynomial {
    pub fn constant(value: IBig) -> Polynomial {
        let mut polynomial = Polynomial::default();
        polynomial.add_monomial(Monomial::new(), value);
        polynomial
    }

    pub fn of(unknown: Unknown) -> Polynomial {
        Polynomial([(Monomial::from_slice(&[unknown]), IBig::ONE)].into())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn monomials(&self) -> impl DoubleEndedIterator<Item = (&Monomial, &IBig)> {
        self.0.iter()
    }

    pub fn as_constant(&self) -> Option<IBig> {
        self.0.keys().all(Monomial::is_empty).then(|| self.0.values().sum())
    }

    pub fn add_monomial(&mut self, monomial: Monomial, coefficient: IBig) {
        let sum = self.0.remove(&monomial).unwrap_or_default() + coefficient;
        if !sum.is_zero() {
            self.0.insert(monomial, sum);
        }
    }

    /// Itself and a multiple of another.
    pub fn plus(mut self, factor: &IBig, other: &Polynomial) -> Polynomial {
        for (monomial, coefficient) in &other.0 {
            self.add_monomial(monomial.clone(), factor * coefficient);
        }
        self
    }

    pub fn times(&self, other: &Polynomial, ranges: &[Range]) -> Polynomial {
        let mut product = Polynomial::default();
        for (monomial, coefficient) in &self.0 {
            for (other_monomial, other_coefficient) in &other.0 {
                let mut factors: Monomial = monomial.iter().chain(other_monomial).copied().collect();
                factors.sort_unstable();
                factors.dedup_by(|a, b| a == b && ranges[*a].is_bit());
                product.add_monomial(factors, coefficient * other_coefficient);
            }
        }
        product
    }

    /// The two polynomials of `2^shift * quotient + rest`, where the rest's coefficients are as near to 0 as can be and
    /// its constant is not negative. Polynomials that are congruent modulo 2^shift have the same rest.
    pub fn divided(&self, shift: u32) -> (Polynomial, Polynomial) {
        let mut quotient = Polynomial::default();
        let mut rest = Polynomial::default();
        let below_half = (power_of_two(shift) - IBig::ONE) >> 1;
        for (monomial, coefficient) in &self.0 {
            let rounded = if monomial.is_empty() { coefficient.clone() } else { coefficient + &below_half };
            let times = rounded >> shift as usize;
            rest.add_monomial(monomial.clone(), coefficient - (&times << shift as usize));
            quotient.add_monomial(monomial.clone(), times);
        }
        (quotient, rest)
    }

    /// A range that holds its values. Bits that stand in products are taken by cases, up to so many, since a sign
    /// stands in several monomials that cannot all be at their extremes.
    pub fn range(&self, ranges: &[Range], cases: u32) -> Range {
        let Some(bit) = (cases > 0).then(|| self.weightiest_bit(ranges)).flatten() else {
            let zero = Range::point(IBig::ZERO);
            return self.0.iter().fold(zero, |sum, (monomial, factor)| sum.plus(&range_of(monomial, factor, ranges)));
        };
        let [unset, set] = [false, true].map(|value| self.with_bit(bit, value).range(ranges, cases - 1));
        unset.hull(&set)
    }

    /// Of the bits that stand in a product and in one more monomial, that with the largest coefficients.
    fn weightiest_bit(&self, ranges: &[Range]) -> Option<Unknown> {
        let mut weights = BTreeMap::<Unknown, (IBig, usize, bool)>::new();
        for (monomial, coefficient) in &self.0 {
            for &bit in monomial.iter().filter(|&&unknown| ranges[unknown].is_bit()) {
                let (weight, count, is_in_product) = weights.entry(bit).or_default();
                *weight += coefficient * coefficient.signum();
                *count += 1;
                *is_in_product |= monomial.len() > 1;
            }
        }
        weights.retain(|_, &mut (_, count, is_in_product)| count > 1 && is_in_product);
        weights.into_iter().max_by(|(_, a), (_, b)| a.0.cmp(&b.0)).map(|(bit, _)| bit)
    }

    fn with_bit(&self, bit: Unknown, value: bool) -> Polynomial {
        let mut fixed = Polynomial::default();
        for (monomial, coefficient) in self.0.iter().filter(|(monomial, _)| value || !monomial.contains(&bit)) {
            fixed.add_monomial(monomial.iter().copied().filter(|&other| other != bit).collect(), coefficient.clone());
        }
        fixed
    }
}

pub(super) fn range_of(monomial: &Monomial, coefficient: &IBig, ranges: &[Range]) -> Range {
    monomial.iter().fold(Range::point(coefficient.clone()), |product, &unknown| product.times(&ranges[unknown]))
}
