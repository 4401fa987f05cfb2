//! §4.1: the interval that a constraint forbids (Table 1), pulled back to the low bits of the conflict variable
//! (Figure 1).
//!
//! Only one direction is needed: under the conditions, the constraint keeps the variable out of the interval. An
//! interval whose bounds meet is empty, for which that holds anyway, so Table 1's condition is kept only for a full
//! interval. Figure 1 leaves out one condition of the full case: that the trimmed bounds meet.

use super::form::Constraint;
use super::normalise::{Sides, Step, low_bits};
use crate::assignment::Assignment;
use wordbmc_terms::{Bv, Linear, Term, Terms};

/// An evaluable term and its value. The term is left out where only values matter.
#[derive(Clone)]
pub(crate) struct Bound {
    pub value: Bv,
    pub(super) sum: Option<Linear>,
}

impl Bound {
    fn plus(&self, other: &Bound) -> Bound {
        let sum = self.sum.as_ref().zip(other.sum.as_ref()).map(|(a, b)| a.plus(b));
        Bound { value: self.value.add(&other.value), sum }
    }

    pub(super) fn minus(&self, other: &Bound) -> Bound {
        self.plus(&other.negated())
    }

    fn negated(&self) -> Bound {
        Bound { value: self.value.negated(), sum: self.sum.as_ref().map(Linear::negated) }
    }

    /// A constant of the same kind.
    pub(super) fn like(&self, value: Bv) -> Bound {
        Bound { sum: self.sum.as_ref().map(|_| Linear::constant(value.clone())), value }
    }

    fn next(&self) -> Bound {
        self.plus(&self.like(Bv::new(self.value.width(), 1)))
    }
}

/// Values of a word's low bits, which may wrap around.
#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "nearly every interval is a range, and a box would allocate")]
pub(crate) enum Interval {
    Empty,
    Full,
    /// From the first bound up to, but without, the second. Their values differ.
    Range(Bound, Bound),
}

pub(crate) fn contains(lower: &Bv, upper: &Bv, point: &Bv) -> bool {
    if lower <= upper { lower <= point && point < upper } else { lower <= point || point < upper }
}

/// Computes with bounds, and collects the conditions, true under the assignment, on which the results rest.
pub(crate) struct Bounds<'a> {
    terms: &'a mut Terms,
    assignment: &'a Assignment,
    symbolic: bool,
    pub(super) conditions: Vec<Term>,
}

impl<'a> Bounds<'a> {
    /// For values alone, which makes no terms.
    pub fn concrete(terms: &'a mut Terms, assignment: &'a Assignment) -> Bounds<'a> {
        Bounds { terms, assignment, symbolic: false, conditions: Vec::new() }
    }

    pub(super) fn symbolic(terms: &'a mut Terms, assignment: &'a Assignment) -> Bounds<'a> {
        Bounds { terms, assignment, symbolic: true, conditions: Vec::new() }
    }

    /// What a constraint forbids, if it is in the fragment.
    pub fn forbidden(&mut self, constraint: &Constraint) -> Option<Interval> {
        let atom = constraint.form.linear.as_ref()?;
        let e1 = self.bound(atom.left);
        let e2 = self.bound(atom.right);
        let (lower, upper) = match atom.sides {
            Sides::Both => (e2.negated(), e1.negated()),
            Sides::Right => (e2.negated(), e1.minus(&e2)),
            Sides::Left => (e2.minus(&e1).next(), e1.negated()),
        };
        let holds = atom.holds == constraint.positive;
        let mut interval = match lower.value == upper.value {
            true if holds => Interval::Empty,
            true => self.full_as(&lower, &upper),
            false if holds => Interval::Range(lower, upper),
            false => Interval::Range(upper, lower),
        };
        for step in &atom.chain {
            let Interval::Range(lower, upper) = interval else { break };
            interval = self.pull_back(step, &lower, &upper);
        }
        Some(interval)
    }

    fn pull_back(&mut self, step: &Step, lower: &Bound, upper: &Bound) -> Interval {
        let width = lower.value.width();
        match *step {
            Step::Offset(term) => {
                let offset = self.bound(term);
                Interval::Range(lower.minus(&offset), upper.minus(&offset))
            }
            Step::Negate => Interval::Range(upper.negated().next(), lower.negated().next()),
            Step::DropLow(bits) => Interval::Range(self.padded(lower, bits), self.padded(upper, bits)),
            Step::ZeroExtend(bits) => {
                let trimmed = [lower, upper].map(|bound| {
                    let fits = self.is_below(bound, &bound.like(Bv::power_of_two(width, width - bits)));
                    if fits { self.low(bound, width - bits) } else { bound.like(Bv::zero(width - bits)) }
                });
                self.trimmed(trimmed, &lower.like(Bv::zero(width)), lower, upper)
            }
            Step::ZeroPad(bits) => {
                let trimmed = [lower, upper].map(|bound| {
                    let high = self.high(bound, bits);
                    let low = self.low(bound, bits);
                    if self.is_below(&low.like(Bv::zero(bits)), &low) { high.next() } else { high }
                });
                let sample = self.padded(&trimmed[1], bits);
                self.trimmed(trimmed, &sample, lower, upper)
            }
        }
    }

    /// Where the trimmed bounds meet, every value of the term is on the same side as `sample`.
    fn trimmed(&mut self, [from, to]: [Bound; 2], sample: &Bound, lower: &Bound, upper: &Bound) -> Interval {
        if from.value != to.value {
            Interval::Range(from, to)
        } else if contains(&lower.value, &upper.value, &sample.value) {
            self.require_within(sample, lower, upper);
            self.full_as(&from, &to)
        } else {
            Interval::Empty
        }
    }

    fn full_as(&mut self, lower: &Bound, upper: &Bound) -> Interval {
        self.conditions.extend(lower.minus(upper).sum.map(|difference| difference.equals_zero(self.terms)));
        Interval::Full
    }

    fn bound(&self, term: Term) -> Bound {
        Bound {
            value: self.assignment.value(self.terms, term),
            sum: self.symbolic.then(|| Linear::of(self.terms, term)),
        }
    }

    fn map(&mut self, bound: &Bound, value: Bv, change: impl Fn(&mut Terms, Term) -> Term) -> Bound {
        let sum = bound.sum.as_ref().map(|sum| {
            let term = sum.to_term(self.terms);
            let changed = change(self.terms, term);
            Linear::of(self.terms, changed)
        });
        Bound { value, sum }
    }

    fn padded(&mut self, bound: &Bound, bits: u32) -> Bound {
        self.map(bound, bound.value.concat(&Bv::zero(bits)), |terms, term| terms.zero_pad(term, bits))
    }

    fn high(&mut self, bound: &Bound, from: u32) -> Bound {
        let top = bound.value.width() - 1;
        self.map(bound, bound.value.extract(top, from), |terms, term| terms.slice(term, top, from))
    }

    pub(super) fn low(&mut self, bound: &Bound, width: u32) -> Bound {
        Bound { value: bound.value.resize(width), sum: bound.sum.as_ref().map(|sum| low_bits(self.terms, sum, width)) }
    }

    /// Compares two bounds, and makes the outcome a condition.
    pub(super) fn is_below(&mut self, a: &Bound, b: &Bound) -> bool {
        let below = a.value < b.value;
        if let (Some(a), Some(b)) = (&a.sum, &b.sum) {
            let a = a.to_term(self.terms);
            let b = b.to_term(self.terms);
            let atom = self.terms.ult(a, b);
            self.conditions.push(self.terms.signed(atom, below));
        }
        below
    }

    /// Makes it a condition that the point lies in the interval.
    ///
    /// That says three points are in circular order, which can be measured from each of them and in either
    /// direction. The plainest of the six forms is taken: between `a <= y` and `y <= b` it gives `b < a`.
    pub(super) fn require_within(&mut self, point: &Bound, lower: &Bound, upper: &Bound) {
        let not = |bound: Bound| bound.next().negated();
        let forms = [
            (point.minus(lower), upper.minus(lower)),
            (not(upper.minus(lower)), point.minus(upper)),
            (not(point.minus(upper)), not(point.minus(lower))),
        ];
        let all = forms.into_iter().flat_map(|(a, b)| [(a.clone(), b.clone()), (not(b), not(a))]);
        let cost = |bound: &Bound| {
            bound.sum.as_ref().map_or(0, |sum| {
                let negative = sum.monomials().iter().filter(|(_, coefficient)| coefficient.is_negative()).count();
                8 * sum.len() + 2 * negative + usize::from(!sum.offset().is_zero())
            })
        };
        if let Some((a, b)) = all.min_by_key(|(a, b)| cost(a) + cost(b)) {
            self.is_below(&a, &b);
        }
    }
}
