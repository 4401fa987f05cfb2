//! Puts the definitions in the place of the placeholders, in an order of bits and not of signals.
//!
//! A word often feeds itself, one bit from another. So an operator on a ring is first taken by the parts that are
//! asked for, and then by ever smaller ones. Only a ring of single bits is a loop of logic.

use super::draft::Draft;
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_terms::{Op, Term};

/// Some bits of a word. An array has none, and is always taken whole.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Bits {
    term: Term,
    low: u32,
    width: u32,
}

impl Bits {
    fn all(draft: &Draft, term: Term) -> Bits {
        Bits { term, low: 0, width: draft.width(term) }
    }

    fn end(self) -> u32 {
        self.low + self.width
    }

    fn split(self, at: u32) -> [Bits; 2] {
        [Bits { width: at - self.low, ..self }, Bits { low: at, width: self.end() - at, ..self }]
    }
}

/// The terms on a loop of logic.
pub struct Ring(pub Vec<Term>);

/// A result, or what has to be linked first.
type Attempt = Result<Term, Bits>;

#[derive(Default)]
pub struct Linker {
    /// What some placeholders stand for, whatever their definitions. These are linked already.
    images: FxHashMap<Term, Term>,
    linked: FxHashMap<Bits, Term>,
    by_parts: FxHashSet<Term>,
    by_halves: FxHashSet<Bits>,
}

impl Linker {
    pub fn with(images: impl IntoIterator<Item = (Term, Term)>) -> Linker {
        Linker { images: images.into_iter().collect(), ..Linker::default() }
    }

    pub fn link(&mut self, draft: &mut Draft, root: Term) -> Result<Term, Ring> {
        let root = Bits::all(draft, root);
        let mut path = vec![root];
        let mut depths = FxHashMap::from_iter([(root, 0)]);
        while let Some(&bits) = path.last() {
            match self.get(bits).or_else(|_| self.attempt(draft, bits)) {
                Ok(term) => {
                    draft.claim(draft.origin(bits.term));
                    self.linked.insert(bits, term);
                    depths.remove(&bits);
                    path.pop();
                }
                Err(needed) => match depths.get(&needed) {
                    None => {
                        depths.insert(needed, path.len());
                        path.push(needed);
                    }
                    Some(&start) => {
                        self.refine(draft, &path[start..])?;
                        path.drain(start + 1..).for_each(|dropped| _ = depths.remove(&dropped));
                    }
                },
            }
        }
        Ok(self.linked[&root])
    }

    fn refine(&mut self, draft: &Draft, ring: &[Bits]) -> Result<(), Ring> {
        let divisible = ring.iter().filter(|bits| bits.width > 0 && draft.terms.op(bits.term).is_some_and(has_parts));
        let wide = divisible.clone().filter(|bits| bits.width > 1);
        let has_changed = divisible.filter(|bits| self.by_parts.insert(bits.term)).count() > 0
            || wide.filter(|bits| self.by_halves.insert(**bits)).count() > 0;
        if has_changed { Ok(()) } else { Err(Ring(ring.iter().map(|bits| bits.term).collect())) }
    }

    fn get(&self, bits: Bits) -> Attempt {
        self.linked.get(&bits).copied().ok_or(bits)
    }

    fn joined(&self, draft: &mut Draft, [low, high]: [Bits; 2]) -> Attempt {
        let parts = [self.get(low)?, self.get(high)?];
        Ok(draft.concat(&parts))
    }

    fn attempt(&self, draft: &mut Draft, bits: Bits) -> Attempt {
        let Some(op) = draft.terms.op(bits.term) else {
            return match (self.images.get(&bits.term), draft.definition(bits.term)) {
                (None, Some(term)) => self.get(Bits { term, ..bits }),
                (image, _) => Ok(draft.slice(*image.unwrap_or(&bits.term), bits.low, bits.width)),
            };
        };
        let [first, second, _] = draft.terms.operands(bits.term);
        let is_whole = bits.width == draft.width(bits.term);
        match op {
            Op::Slice(_, low) => self.get(Bits { term: first, low: bits.low + low, ..bits }),
            Op::Concat => match draft.width(second) {
                seam if bits.end() <= seam => self.get(Bits { term: second, ..bits }),
                seam if bits.low >= seam => self.get(Bits { term: first, low: bits.low - seam, ..bits }),
                seam => self.joined(draft, bits.split(seam)),
            },
            Op::Uext(_) | Op::Sext(_) => self.extension(draft, bits, first, matches!(op, Op::Sext(_))),
            _ if self.by_halves.contains(&bits) => self.joined(draft, bits.split(bits.low + bits.width / 2)),
            _ if is_whole || self.by_parts.contains(&bits.term) => self.operator(draft, op, bits),
            _ => self.get(Bits::all(draft, bits.term)).map(|whole| draft.slice(whole, bits.low, bits.width)),
        }
    }

    fn extension(&self, draft: &mut Draft, bits: Bits, operand: Term, is_signed: bool) -> Attempt {
        let seam = draft.width(operand);
        if bits.low >= seam && !is_signed {
            return Ok(draft.zeros(bits.width));
        }
        let low = bits.low.min(seam - 1);
        let part = self.get(Bits { term: operand, low, width: bits.end().min(seam) - low })?;
        Ok(draft.resize(part, bits.width, is_signed))
    }

    /// An operand that cannot change the result is not followed, so that it closes no ring.
    fn operator(&self, draft: &mut Draft, op: Op, bits: Bits) -> Attempt {
        let operands = draft.terms.operands(bits.term);
        let low = if has_carries(op) { 0 } else { bits.low };
        let part = |draft: &Draft, position: usize| match has_parts(op) && (op, position) != (Op::Ite, 0) {
            true => Bits { term: operands[position], low, width: bits.end() - low },
            false => Bits::all(draft, operands[position]),
        };
        let first = self.get(part(draft, 0))?;
        match op {
            Op::Ite if draft.is_constant(first) => return self.get(part(draft, 1 + usize::from(draft.is_zero(first)))),
            Op::And if draft.is_zero(first) => return Ok(first),
            Op::Or if draft.is_ones(first) => return Ok(first),
            _ => {}
        }
        let mut linked = [first; 3];
        for (position, operand) in linked.iter_mut().enumerate().take(op.arity()).skip(1) {
            *operand = self.get(part(draft, position))?;
        }
        let result = draft.op(op, &linked[..op.arity()]);
        Ok(draft.slice(result, bits.low - low, bits.width))
    }
}

/// Whether some bits of the result depend only on the same bits of the operands, or on lower ones too.
fn has_parts(op: Op) -> bool {
    has_carries(op) || matches!(op, Op::Not | Op::And | Op::Or | Op::Xor | Op::Xnor | Op::Ite)
}

fn has_carries(op: Op) -> bool {
    matches!(op, Op::Add | Op::Sub | Op::Mul | Op::Neg | Op::Dec)
}
