//! §5: brings atoms into the linear fragment of §4.
//!
//! A term of that fragment is a chain of steps from the outside down to the low bits of the conflict variable.

use wordbmc_terms::{Bv, Linear, Op, Term, Terms};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// t + e
    Offset(Term),
    /// -t
    Negate,
    /// t without this many low bits
    DropLow(u32),
    /// t under this many zeros
    ZeroExtend(u32),
    /// t above this many zeros
    ZeroPad(u32),
}

/// Which sides of `left <= right` have the chain added to them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sides {
    Both,
    Left,
    Right,
}

/// An atom as a row of Table 1.
pub(crate) struct LinearAtom {
    pub left: Term,
    pub right: Term,
    pub sides: Sides,
    pub chain: Vec<Step>,
    /// The atom is the inequality, or else its negation.
    pub holds: bool,
}

/// An evaluable offset plus a chain.
struct Normal {
    offset: Linear,
    /// `None` if the conflict variable does not occur.
    chain: Option<Vec<Step>>,
}

pub(super) fn linear_atom(terms: &mut Terms, atom: Term, word: Term) -> Option<LinearAtom> {
    let (left, right, holds) = match (terms.op(atom), terms.operands(atom)) {
        (Some(Op::Ult), [a, b, _]) => (Linear::of(terms, b), Linear::of(terms, a), false),
        // a = b is a - b <= 0, and stays so when multiplied by an odd number.
        (Some(Op::Eq), [a, b, _]) => {
            let difference = Linear::of(terms, a).minus(&Linear::of(terms, b));
            let (_, coefficient) = difference.monomials().iter().find(|&&(term, _)| terms.mentions(term, word))?;
            let odd_part = coefficient.sign_extend(coefficient.width()).lshr(coefficient.trailing_zeros());
            let scaled = difference.scaled(&odd_part.resize(coefficient.width()).inverse());
            (scaled, Linear::constant(Bv::zero(terms.width(a))), true)
        }
        _ => (Linear::of(terms, atom), Linear::constant(Bv::zero(1)), false),
    };
    let width = left.offset().width();
    let left = of_sum(terms, &left, width, word)?;
    let right = of_sum(terms, &right, width, word)?;
    let (sides, chain) = match (left.chain, right.chain) {
        (Some(a), Some(b)) if a == b => (Sides::Both, a),
        (Some(chain), None) => (Sides::Left, chain),
        (None, Some(chain)) => (Sides::Right, chain),
        _ => return None,
    };
    Some(LinearAtom { left: left.offset.to_term(terms), right: right.offset.to_term(terms), sides, chain, holds })
}

/// The low `width` bits of a sum, which are the sum of the low bits.
pub(super) fn low_bits(terms: &mut Terms, sum: &Linear, width: u32) -> Linear {
    sum.monomials().iter().fold(Linear::constant(sum.offset().resize(width)), |low, (term, coefficient)| {
        let part = terms.slice(*term, width - 1, 0);
        low.plus(&Linear::of(terms, part).scaled(&coefficient.resize(width)))
    })
}

/// Normalises the low `width` bits of a sum.
fn of_sum(terms: &mut Terms, sum: &Linear, width: u32, word: Term) -> Option<Normal> {
    let mut open = sum.monomials().iter().filter(|(term, c)| terms.mentions(*term, word) && c.trailing_zeros() < width);
    let (first, second) = (open.next(), open.next());
    if second.is_some() {
        return None;
    }
    let rest = first.map_or_else(|| sum.clone(), |&(term, _)| sum.without(term));
    let offset = low_bits(terms, &rest, width);
    let Some((term, coefficient)) = first else { return Some(Normal { offset, chain: None }) };
    let coefficient = coefficient.resize(width);
    let (negate, shift) = match coefficient.log2() {
        Some(shift) => (false, shift),
        None => (true, coefficient.negated().log2()?),
    };
    let mut inner = of_term(terms, *term, width - shift, word)?;
    if shift > 0 {
        inner = inner.under(terms, Step::ZeroPad(shift), width)?;
    }
    if negate {
        inner.offset = inner.offset.negated();
        inner.chain.as_mut()?.insert(0, Step::Negate);
    }
    Some(Normal { offset: offset.plus(&inner.offset), chain: inner.chain })
}

/// Normalises the low `width` bits of a term that mentions the word and is no sum.
fn of_term(terms: &mut Terms, term: Term, width: u32, word: Term) -> Option<Normal> {
    if term == word {
        return Some(Normal { offset: Linear::constant(Bv::zero(width)), chain: Some(Vec::new()) });
    }
    let [a, b, _] = terms.operands(term);
    let normalise = |terms: &mut Terms, term, width| of_sum(terms, &Linear::of(terms, term), width, word);
    match terms.op(term)? {
        Op::Slice(_, 0) => normalise(terms, a, width),
        Op::Slice(_, low) => normalise(terms, a, low + width)?.under(terms, Step::DropLow(low), width),
        Op::Concat if width <= terms.width(b) => normalise(terms, b, width),
        // a ∘ b = (a ∘ 0) + (0 ∘ b)
        Op::Concat => {
            let low_width = terms.width(b);
            let high_width = width - terms.width(b);
            let (mut normal, known) = match (terms.mentions(a, word), terms.mentions(b, word)) {
                (true, false) => {
                    let high = normalise(terms, a, high_width)?.under(terms, Step::ZeroPad(low_width), width)?;
                    (high, terms.zero_extend(b, high_width))
                }
                (false, true) => {
                    let low = normalise(terms, b, low_width)?.under(terms, Step::ZeroExtend(high_width), width)?;
                    let high = terms.slice(a, high_width - 1, 0);
                    (low, terms.zero_pad(high, low_width))
                }
                _ => return None,
            };
            normal.offset = Linear::of(terms, known);
            Some(normal)
        }
        Op::Sext(_) if width <= terms.width(a) => normalise(terms, a, width),
        // sext(a) = zext(a + 2^(w-1)) - 2^(w-1)
        Op::Sext(_) => {
            let inner_width = terms.width(a);
            let half = Bv::power_of_two(inner_width, inner_width - 1);
            let mut inner = normalise(terms, a, inner_width)?;
            inner.offset = inner.offset.plus(&Linear::constant(half.clone()));
            let mut normal = inner.under(terms, Step::ZeroExtend(width - inner_width), width)?;
            normal.offset = Linear::constant(half.resize(width).negated());
            Some(normal)
        }
        _ => None,
    }
}

impl Normal {
    /// This term under a step that changes the width to `width`.
    fn under(self, terms: &mut Terms, step: Step, width: u32) -> Option<Normal> {
        let mut chain = vec![step];
        let offset = self.offset.to_term(terms);
        chain.extend((!terms.is_zero(offset)).then_some(Step::Offset(offset)));
        chain.extend(self.chain?);
        Some(Normal { offset: Linear::constant(Bv::zero(width)), chain: Some(chain) })
    }
}
