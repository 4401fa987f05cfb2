//! Comparisons in which an `x` or a `z` of the source means something: `===`, `==?`, `inside` and `case`.

use super::Runner;
use crate::verilog::draft::{Digit, Draft, Leaf};
use crate::verilog::fault::Outcome;
use crate::verilog::tree::{Expression, ExpressionKind, Matching, Member};
use crate::verilog::walk::Node;
use wordbmc_terms::{Bv, Op, Term};

/// A value, and the bits in which its own text has an `x` or a `z`.
pub(super) struct Pattern {
    pub value: Term,
    x: Bv,
    z: Bv,
}

impl Pattern {
    fn known(draft: &Draft, value: Term) -> Pattern {
        let none = Bv::zero(draft.width(value));
        Pattern { value, x: none.clone(), z: none }
    }
}

impl<'a> Runner<'_, 'a> {
    pub(super) fn pattern(&mut self, expression: &'a Expression) -> Outcome<Pattern> {
        let first_new = self.draft.terms.len();
        let value = self.value(expression)?;
        let has_unknown = |part: &Expression| match part.kind {
            ExpressionKind::Constant(constant) => self.tree[constant].contains(['x', 'z']),
            _ => false,
        };
        if !Node::Expression(expression).expressions().any(has_unknown) {
            return Ok(Pattern::known(self.draft, value));
        }
        let digits: Vec<_> = (0..self.draft.width(value)).map(|bit| digit(self.draft, value, bit, first_new)).collect();
        let [x, z] =
            [Digit::X, Digit::Z].map(|wanted| Bv::from_bits(digits.iter().map(|&found| found == Some(wanted))));
        Ok(Pattern { value, x, z })
    }

    /// No signal is `x` or `z`, so such a digit matches only where it is a wildcard.
    pub(super) fn compare(&mut self, subject: &Pattern, item: &Pattern, matching: Matching) -> Term {
        let wildcards = match matching {
            Matching::Exact => Bv::zero(item.x.width()),
            Matching::AnyAtZ => subject.z.or(&item.z),
            Matching::AnyAtXOrZ => subject.x.or(&subject.z).or(&item.x).or(&item.z),
            Matching::Inside => item.x.or(&item.z),
        };
        let differences = subject.x.xor(&item.x).or(&subject.z.xor(&item.z));
        if matching != Matching::Inside && !differences.and(&wildcards.not()).is_zero() {
            return self.draft.bit(false);
        }
        let compared = wildcards.or(&item.x).or(&item.z).not();
        let bits: Vec<u32> = (0..compared.width()).filter(|&bit| compared.bit(bit)).collect();
        let mut equalities = Vec::new();
        for run in bits.chunk_by(|low, high| low + 1 == *high) {
            let [a, b] = [subject, item].map(|side| self.draft.slice(side.value, run[0], run.len() as u32));
            equalities.push(self.draft.equal(a, b));
        }
        self.draft.all(equalities)
    }

    pub(super) fn matches_any(
        &mut self,
        value: Term,
        is_signed: bool,
        set: &'a [Member],
        how: Matching,
    ) -> Outcome<Term> {
        let subject = Pattern::known(self.draft, value);
        self.matches_any_of(&subject, is_signed, set, how)
    }

    pub(super) fn matches_any_of(
        &mut self,
        subject: &Pattern,
        is_signed: bool,
        members: &'a [Member],
        matching: Matching,
    ) -> Outcome<Term> {
        let mut hits = Vec::new();
        for member in members {
            hits.push(match member {
                Member::Value(item) => self.matches_item(subject, item, matching)?,
                Member::Range(low, high) => self.is_in_range(subject.value, is_signed, [low, high])?,
            });
        }
        Ok(self.draft.any(hits))
    }

    /// In a set, an unpacked array stands for its elements.
    fn matches_item(&mut self, subject: &Pattern, item: &'a Expression, matching: Matching) -> Outcome<Term> {
        let pattern = self.pattern(item)?;
        let width = self.draft.width(subject.value);
        if self.draft.width(pattern.value) == width {
            return Ok(self.compare(subject, &pattern, matching));
        } else if self.tree[self.tree.dimensions(item.data_type).1].width != u128::from(width) {
            return self.refuse(
                item.at,
                "an array in a set, with elements of another width than the subject, is not supported",
            );
        }
        let mut hits = Vec::new();
        for low in (0..self.draft.width(pattern.value)).step_by(width as usize) {
            let [x, z] = [&pattern.x, &pattern.z].map(|digits| digits.extract(low + width - 1, low));
            let element = Pattern { value: self.draft.slice(pattern.value, low, width), x, z };
            hits.push(self.compare(subject, &element, matching));
        }
        Ok(self.draft.any(hits))
    }

    fn is_in_range(&mut self, value: Term, is_signed: bool, ends: [&'a Option<Expression>; 2]) -> Outcome<Term> {
        let comparisons = if is_signed { [Op::Sgte, Op::Slte] } else { [Op::Ugte, Op::Ulte] };
        let mut conditions = Vec::new();
        for (end, op) in ends.into_iter().zip(comparisons) {
            if let Some(end) = end {
                let end = self.value(end)?;
                conditions.push(self.draft.op(op, &[value, end]));
            }
        }
        Ok(self.draft.all(conditions))
    }
}

/// What a bit is, if it comes straight from an unknown value that is no older than `first_new`.
fn digit(draft: &Draft, mut word: Term, mut bit: u32, first_new: usize) -> Option<Digit> {
    while let Some(op) = draft.terms.op(word) {
        let [first, second, _] = draft.terms.operands(word);
        (word, bit) = match op {
            Op::Slice(_, low) => (first, bit + low),
            Op::Concat if bit < draft.width(second) => (second, bit),
            Op::Concat => (first, bit - draft.width(second)),
            Op::Uext(_) if bit < draft.width(first) => (first, bit),
            Op::Sext(_) => (first, bit.min(draft.width(first) - 1)),
            _ => return None,
        };
    }
    match draft.leaf(word) {
        Some(&Leaf::Unknown(digit)) if word.index() >= first_new => Some(digit),
        _ => None,
    }
}
