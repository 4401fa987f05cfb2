//! Explanation by an invertibility condition, after Niemetz, Preiner, Reynolds, Barrett and Tinelli: an operator with one
//! evaluable operand reaches only some values, whatever the other is. So `y & s = t` is explained by `t & s = t`.

use super::Unit;
use wordbmc_terms::{Bv, Op, Term, Terms};

/// What is known of the values of a term, in evaluable terms.
struct Reach {
    lowest: Term,
    highest: Term,
    /// Every bit of `lowest` is set, and none outside `highest`.
    is_bitwise: bool,
    is_one_hot: bool,
}

pub(super) fn explain(terms: &mut Terms, core: Unit) -> Option<Vec<Term>> {
    core.constraints.iter().find_map(|constraint| refuting(terms, core, constraint.term)).map(|found| vec![found])
}

/// The position of a constraint that this explainer refutes on its own.
pub(crate) fn unreachable(terms: &mut Terms, unit: Unit) -> Option<usize> {
    unit.constraints.iter().position(|constraint| refuting(terms, unit, constraint.term).is_some())
}

fn refuting(terms: &mut Terms, unit: Unit, constraint: Term) -> Option<Term> {
    condition(terms, constraint, unit.variable).filter(|&condition| !unit.assignment.holds(terms, condition))
}

/// A term without the word that holds wherever the constraint can.
fn condition(terms: &mut Terms, constraint: Term, word: Term) -> Option<Term> {
    let (atom, positive) = terms.strip_not(constraint);
    let op = terms.op(atom).filter(|op| matches!(op, Op::Eq | Op::Ult))?;
    let (open, target, is_left) = open_operand(terms, atom, word)?;
    let reach = reach(terms, open, word)?;
    Some(match (op, positive) {
        (Op::Eq, true) => reach.includes(terms, target),
        (Op::Eq, false) => {
            let differs = [reach.lowest, reach.highest].map(|end| terms.make(Op::Neq, &[end, target]));
            terms.any(differs)
        }
        _ => {
            let best = if is_left == positive { reach.lowest } else { reach.highest };
            let less = if is_left { terms.ult(best, target) } else { terms.ult(target, best) };
            terms.signed(less, positive)
        }
    })
}

/// The one operand that mentions the word, the other, and whether the first is on the left.
fn open_operand(terms: &Terms, term: Term, word: Term) -> Option<(Term, Term, bool)> {
    let &[a, b] = terms.args(term) else { return None };
    match (terms.mentions(a, word), terms.mentions(b, word)) {
        (true, false) => Some((a, b, true)),
        (false, true) => Some((b, a, false)),
        _ => None,
    }
}

fn reach(terms: &mut Terms, term: Term, word: Term) -> Option<Reach> {
    let width = terms.width(term);
    let [zero, ones] = [Bv::zero(width), Bv::ones(width)].map(|value| terms.word(value));
    let masked = |highest| Reach { lowest: zero, highest, is_bitwise: true, is_one_hot: false };
    let bounded = |highest| Reach { is_bitwise: false, ..masked(highest) };
    match lowest_bit_trick(terms, term) {
        Some(Trick::Isolates) => {
            return Some(Reach { is_one_hot: true, ..bounded(terms.word(Bv::power_of_two(width, width - 1))) });
        }
        Some(Trick::Clears) => return Some(masked(terms.word(Bv::new(width, 1).not()))),
        None => {}
    }
    let (_, known, is_left) = open_operand(terms, term, word)?;
    Some(match (terms.op(term)?, is_left) {
        (Op::And, _) => masked(known),
        (Op::Or, _) => Reach { lowest: known, ..masked(ones) },
        (op @ (Op::Sll | Op::Srl), true) => masked(terms.make(op, &[ones, known])),
        // The trailing zeros stay.
        (op @ (Op::Mul | Op::Sll), _) => {
            let negated = terms.make(Op::Neg, &[known]);
            let is_one_hot = op == Op::Sll && terms.as_const(known).is_some_and(|value| value.log2().is_some());
            Reach { is_one_hot, ..masked(terms.or(known, negated)) }
        }
        (Op::Srl | Op::Urem, false) => bounded(known),
        (Op::Urem, true) => bounded(terms.make(Op::Dec, &[known])),
        (Op::Udiv, true) => bounded(terms.make(Op::Udiv, &[ones, known])),
        _ => return None,
    })
}

/// What `x & -x` and `x & (x - 1)` do to the lowest bit that is set.
enum Trick {
    Isolates,
    Clears,
}

fn lowest_bit_trick(terms: &mut Terms, term: Term) -> Option<Trick> {
    let [a, b, _] = terms.as_op(term, Op::And)?;
    let [sum, difference] = [terms.add(a, b), terms.sub(a, b)];
    match terms.as_const(difference) {
        Some(value) if value.is_one() || value.is_ones() => Some(Trick::Clears),
        _ => terms.is_zero(sum).then_some(Trick::Isolates),
    }
}

impl Reach {
    fn includes(&self, terms: &mut Terms, value: Term) -> Term {
        let mut conditions = Vec::new();
        if self.is_bitwise {
            let [raised, cut] = [terms.or(value, self.lowest), terms.and(value, self.highest)];
            conditions.extend([terms.eq(raised, value), terms.eq(cut, value)]);
        } else {
            conditions.push(terms.make(Op::Ulte, &[value, self.highest]));
        }
        if self.is_one_hot {
            let below = terms.make(Op::Dec, &[value]);
            let other_bits = terms.and(value, below);
            conditions.push(terms.with_constant(Op::Eq, other_bits, Bv::zero(terms.width(value))));
        }
        terms.all(conditions)
    }
}
