//! The comparisons that decide a property, and words for their operands.

use super::Failure;
use crate::trace::Demand;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;
use wordbmc_terms::{Bv, Op, Term, Value};

const MAX_COMPARISONS: usize = 3;
/// So many operators are spelt out in an operand that has no name.
const MAX_DEPTH: usize = 3;

/// A term in a frame.
pub(super) type Site = (Term, usize);

pub(super) struct Comparison {
    pub op: Op,
    pub frame: usize,
    pub operands: [Term; 2],
    pub values: [Value; 2],
}

/// An operand in the design's words, and the signals and cells that those name.
#[derive(Default)]
pub(super) struct Phrase {
    pub text: String,
    pub sources: Vec<(Term, Vec<Bv>)>,
    /// Whether it is just its one source, or a constant.
    pub is_plain: bool,
}

impl Comparison {
    /// The bit that decides it: the lowest that differs for an equality, and the highest for an order.
    pub fn deciding_bit(&self) -> Option<u32> {
        let differing = Some(self.values[0].as_bits()?.xor(self.values[1].bits())).filter(|bits| !bits.is_zero())?;
        Some(if self.is_equality() { differing.trailing_zeros() } else { differing.significant_bits() - 1 })
    }

    fn is_equality(&self) -> bool {
        matches!(self.op, Op::Eq | Op::Neq)
    }

    /// What is true of the operands.
    pub fn relation(&self) -> &'static str {
        let bit = self.deciding_bit();
        let left = || self.values[0].bits();
        let is_signed = matches!(self.op, Op::Slt | Op::Slte | Op::Sgt | Op::Sgte);
        match bit {
            None if self.values[0] == self.values[1] => "==",
            None => "!=",
            Some(_) if self.is_equality() => "!=",
            Some(bit) if left().bit(bit) != (is_signed && bit + 1 == left().width()) => ">",
            Some(_) => "<",
        }
    }

    /// Where two memories or wide words differ.
    pub fn difference(&self) -> Option<String> {
        let [left, right] = &self.values;
        if left == right {
            return None;
        } else if let Demand::Cells(cells) = Demand::difference(left, right) {
            return cells.keys().next().map(|index| format!("they differ in cell {}", super::table::number(index)));
        }
        let differing = left.bits().xor(right.bits());
        let low = differing.trailing_zeros();
        let count = differing.count_ones();
        match count {
            _ if !self.is_equality() || differing.width() <= super::table::WINDOW => None,
            1 => Some(format!("they differ in bit {low}")),
            _ => Some(format!("they differ in {count} bits of [{}:{low}]", differing.significant_bits() - 1)),
        }
    }
}

fn is_comparison(op: Op) -> bool {
    use Op::*;
    matches!(op, Eq | Neq | Ult | Ulte | Ugt | Ugte | Slt | Slte | Sgt | Sgte)
}

impl Failure<'_> {
    /// The comparisons of words that the property's own logic rests on, nearest first. A register of one bit is
    /// followed into the frame before, since an assertion is often sampled on a clock edge.
    pub(super) fn comparisons(&mut self, property: Site) -> Vec<Comparison> {
        let terms = &self.system.terms;
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut queue = VecDeque::from([property]);
        while let Some((term, frame)) = queue.pop_front().filter(|_| found.len() < MAX_COMPARISONS) {
            if !self.matters((term, frame)) || !seen.insert(term) {
                continue;
            }
            let [left, right, _] = terms.operands(term);
            // A named bit speaks for itself, unless nothing else has been found.
            let goes_on = found.is_empty() || !self.names.contains_key(&term);
            match terms.op(term) {
                Some(op) if is_comparison(op) && self.is_word(left) => {
                    let values = [left, right].map(|operand| self.value((operand, frame)));
                    found.push(Comparison { op, frame, operands: [left, right], values });
                }
                Some(Op::Ite) if goes_on => queue.extend([(right, frame), (terms.operands(term)[2], frame)]),
                Some(_) if goes_on => queue.extend(terms.args(term).iter().map(|&operand| (operand, frame))),
                None if goes_on && terms.width(term) == 1 => queue.extend(self.previous((term, frame))),
                _ => {}
            }
        }
        found
    }

    /// Whether a term is more than one bit, padded or not.
    fn is_word(&self, term: Term) -> bool {
        let terms = &self.system.terms;
        let inner = if matches!(terms.op(term), Some(Op::Uext(_))) { terms.operands(term)[0] } else { term };
        terms.width(inner) != 1
    }

    /// Where a register got its value.
    fn previous(&self, (term, frame): Site) -> Option<Site> {
        Some((self.system.states[self.system.state_of(term)?].next?, frame.checked_sub(1)?))
    }

    pub(super) fn phrase(&mut self, site: Site) -> Phrase {
        self.phrase_within(site, MAX_DEPTH)
    }

    fn phrase_within(&mut self, (mut term, frame): Site, depth: usize) -> Phrase {
        let terms = &self.system.terms;
        while !self.names.contains_key(&term) {
            let [first, second, third] = terms.operands(term);
            term = match terms.op(term) {
                Some(Op::Uext(_) | Op::Write) if self.matters((first, frame)) => first,
                Some(Op::Concat) if terms.as_const(first).is_some_and(Bv::is_zero) => second,
                Some(Op::Ite) => {
                    if self.bits((first, frame)).is_zero() {
                        third
                    } else {
                        second
                    }
                }
                _ => break,
            };
        }
        if let Some(value) = terms.as_const(term) {
            return Phrase { text: super::table::number(value), sources: Vec::new(), is_plain: true };
        }
        let Some(op) = terms.op(term).filter(|_| !self.names.contains_key(&term)) else {
            return Phrase { text: self.name(term), sources: vec![(term, Vec::new())], is_plain: true };
        };
        if depth == 0 {
            return Phrase { text: "...".into(), ..Phrase::default() };
        }
        let mut parts: Vec<Phrase> =
            terms.args(term).iter().map(|&arg| self.phrase_within((arg, frame), depth - 1)).collect();
        if op == Op::Read && parts[0].is_plain {
            let index = self.bits((terms.operands(term)[1], frame));
            let mut cell = parts.swap_remove(0);
            cell.text += &format!("[{}]", super::table::number(&index));
            cell.sources[0].1.push(index);
            return cell;
        }
        let texts: Vec<&str> = parts.iter().map(|part| &*part.text).collect();
        let text = spelt(op, &texts);
        Phrase { text, sources: parts.into_iter().flat_map(|part| part.sources).collect(), is_plain: false }
    }
}

/// An operator as Verilog writes it.
fn spelt(op: Op, operands: &[&str]) -> String {
    let infix = |sign: &str| format!("({})", operands.join(&format!(" {sign} ")));
    match op {
        Op::Slice(high, low) if high == low => format!("{}[{low}]", operands[0]),
        Op::Slice(high, low) => format!("{}[{high}:{low}]", operands[0]),
        Op::Concat => format!("{{{}}}", operands.join(", ")),
        Op::Not => format!("~{}", operands[0]),
        Op::Add => infix("+"),
        Op::Sub => infix("-"),
        Op::Mul => infix("*"),
        Op::And => infix("&"),
        Op::Or => infix("|"),
        Op::Xor => infix("^"),
        Op::Sll => infix("<<"),
        Op::Srl => infix(">>"),
        _ => format!("{}({})", op.name(), operands.join(", ")),
    }
}
