//! An index as the integer that it is, whatever its width and sign.

use crate::verilog::draft::Draft;
use wordbmc_terms::{Bv, Op, Term, apply_words};

/// An index that is worked out from a word of no more bits is taken case by case.
const MAX_SOURCE_WIDTH: u32 = 10;
/// No array reaches as far as this power of two, and sums of a few such numbers do not overflow.
const FAR: u32 = 40;

#[derive(Clone, Copy)]
pub struct Index {
    term: Term,
    is_signed: bool,
}

/// The values that an index can have in a range, each with its condition.
pub struct Cases {
    pub cases: Vec<(Term, i64)>,
    /// Whether one of them always holds.
    pub are_complete: bool,
}

impl Index {
    pub fn new(draft: &mut Draft, term: Term, is_signed: bool) -> Index {
        let trimmed = draft.trimmed(term);
        Index { term: trimmed, is_signed: is_signed && trimmed == term }
    }

    pub fn constant(self, draft: &Draft) -> Option<i64> {
        draft.terms.as_const(self.term).map(|value| self.integer(value))
    }

    fn integer(self, value: &Bv) -> i64 {
        let is_negative = self.is_signed && value.is_negative();
        let size = if is_negative { value.negated() } else { value.clone() };
        let size = size.to_u64().map_or(1 << FAR, |size| size.min(1 << FAR)) as i64;
        if is_negative { -size } else { size }
    }

    /// The least and the greatest value of its type.
    fn limits(self, draft: &Draft) -> (i64, i64) {
        let bits = (draft.width(self.term) - u32::from(self.is_signed)).min(FAR);
        (if self.is_signed { -1 << bits } else { 0 }, (1 << bits) - 1)
    }

    pub fn is_between(self, draft: &mut Draft, lowest: i64, highest: i64) -> Term {
        let (least, greatest) = self.limits(draft);
        if highest < least || lowest > greatest {
            return draft.bit(false);
        }
        let [at_least, at_most] = if self.is_signed { [Op::Sgte, Op::Slte] } else { [Op::Ugte, Op::Ulte] };
        let mut conditions = Vec::new();
        for (can_fail, op, end) in [(least < lowest, at_least, lowest), (greatest > highest, at_most, highest)] {
            if can_fail {
                let end = draft.integer(draft.width(self.term), end);
                conditions.push(draft.op(op, &[self.term, end]));
            }
        }
        draft.all(conditions)
    }

    /// Its low bits.
    pub fn resized(self, draft: &mut Draft, width: u32) -> Term {
        draft.resize(self.term, width, self.is_signed)
    }

    pub fn cases(self, draft: &mut Draft, lowest: i64, highest: i64) -> Cases {
        let (source, values) = self.values_by_source(draft).unwrap_or_else(|| {
            let (least, greatest) = self.limits(draft);
            (self.term, (lowest.max(least)..=highest.min(greatest)).map(|value| (value, value)).collect())
        });
        let width = draft.width(source);
        let mut cases = Vec::new();
        for (of_source, value) in values.into_iter().filter(|(_, value)| (lowest..=highest).contains(value)) {
            let of_source = draft.integer(width, of_source);
            cases.push((draft.equal(source, of_source), value));
        }
        Cases { are_complete: width < FAR && cases.len() == 1 << width, cases }
    }

    /// If it depends on one narrow word alone, as `8 * lane` does: that word, and each of its values with the index.
    fn values_by_source(self, draft: &Draft) -> Option<(Term, Vec<(i64, i64)>)> {
        let steps: Vec<Term> =
            std::iter::successors(Some(self.term), |&step| only_varying_operand(draft, step)).collect();
        let (depth, &source) = steps.iter().enumerate().min_by_key(|(_, step)| draft.width(**step))?;
        let width = Some(draft.width(source)).filter(|&width| width <= MAX_SOURCE_WIDTH)?;
        let take = |value: Bv, &step: &Term| {
            let operands = draft.terms.args(step);
            let [a, b] = [operands[0], operands[operands.len() - 1]].map(|a| draft.terms.as_const(a).unwrap_or(&value));
            apply_words(draft.terms.op(step).expect("it has an operand"), a, b)
        };
        let index = |of_source| self.integer(&steps[..depth].iter().rev().fold(Bv::new(width, of_source), take));
        Some((source, (0..1 << width).map(|of_source| (of_source as i64, index(of_source))).collect()))
    }
}

fn only_varying_operand(draft: &Draft, term: Term) -> Option<Term> {
    let operands = draft.terms.args(term);
    let mut varying = operands.iter().copied().filter(|&operand| !draft.is_constant(operand));
    varying.next().filter(|&only| varying.next().is_none() && operands.len() <= 2 && !draft.terms.is_array(only))
}
