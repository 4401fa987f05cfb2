//! Rules for slices, concatenations, extensions and shifts by a constant.

use crate::op::Op;
use crate::term::{Term, Terms};

/// How far a slice looks into nested concatenations.
const MAX_DESCENT: usize = 256;

impl Terms {
    pub(super) fn simplify_slice(&mut self, a: Term, high: u32, low: u32) -> Option<Term> {
        if high - low + 1 == self.width(a) {
            return Some(a);
        }
        let [x, y, z] = self.operands(a);
        match self.op(a)? {
            Op::Slice(_, offset) => Some(self.slice(x, high + offset, low + offset)),
            Op::Concat => self.slice_of_concat(a, high, low),
            Op::Not => {
                let inner = self.slice(x, high, low);
                Some(self.not(inner))
            }
            Op::Sext(_) => {
                let top = self.width(x) - 1;
                let kept = self.slice(x, high.min(top), low.min(top));
                Some(self.make(Op::Sext(high - low + 1 - self.width(kept)), &[kept]))
            }
            Op::Ite if self.as_const(y).is_some() && self.as_const(z).is_some() => {
                let y = self.slice(y, high, low);
                let z = self.slice(z, high, low);
                Some(self.ite(x, y, z))
            }
            // A sum that was widened only to be cut again: the low bits depend on the low bits alone.
            op @ (Op::Add | Op::Sub | Op::Mul) if low == 0 && self.fits(x, high + 1) && self.fits(y, high + 1) => {
                let narrow = [x, y].map(|side| self.slice(side, high, 0));
                Some(self.make(op, &narrow))
            }
            _ => None,
        }
    }

    /// Whether the term is a constant or an extension of something no wider than `width`.
    fn fits(&self, term: Term, width: u32) -> bool {
        match self.op(term) {
            Some(Op::Sext(by)) => self.width(term) - by <= width,
            _ => self.as_const(term).is_some() || self.unsigned_width(term) <= width,
        }
    }

    fn slice_of_concat(&mut self, mut a: Term, mut high: u32, mut low: u32) -> Option<Term> {
        for _ in 0..MAX_DESCENT {
            let whole = high - low + 1 == self.width(a);
            let Some([upper, lower, _]) = self.as_op(a, Op::Concat).filter(|_| !whole) else {
                return Some(self.slice(a, high, low));
            };
            let at = self.width(lower);
            if high < at {
                a = lower;
            } else if low >= at {
                a = upper;
                high -= at;
                low -= at;
            } else {
                let upper = self.slice(upper, high - at, 0);
                let lower = self.slice(lower, at - 1, low);
                return Some(self.concat(upper, lower));
            }
        }
        None
    }

    pub(super) fn join(&mut self, high: Term, low: Term) -> Option<Term> {
        if let Some(fused) = self.fuse(high, low) {
            return Some(fused);
        }
        if let Some([first, rest, _]) = self.as_op(low, Op::Concat)
            && let Some(fused) = self.fuse(high, first)
        {
            return Some(self.concat(fused, rest));
        }
        // In a mask of copied bits, synthesis writes the two bits at each seam as one slice.
        let (word, top, bottom) = self.as_slice(high);
        let below = self.as_op(low, Op::Concat).map_or(low, |[first, ..]| first);
        if top > bottom
            && matches!(self.op(below), Some(Op::Sext(_)))
            && self.as_slice(self.args(below)[0]) == (word, bottom, bottom)
        {
            let (upper, seam) = self.split(high, 1);
            let lower = self.concat(seam, low);
            return Some(self.concat(upper, lower));
        }
        let [rest, last, _] = self.as_op(high, Op::Concat)?;
        if let Some(fused) = self.fuse(last, low) {
            return Some(self.concat(rest, fused));
        }
        // Leading constants move to the top, where the rules for extensions look for them.
        self.as_const(rest)?;
        let tail = self.concat(last, low);
        Some(self.concat(rest, tail))
    }

    /// One term for two neighbours: constants, adjacent slices, or a word under copies of its sign.
    #[doc(hidden)]
    pub fn fuse(&mut self, high: Term, low: Term) -> Option<Term> {
        if let (Some(x), Some(y)) = (self.as_const(high), self.as_const(low)) {
            return Some(self.word(x.concat(y)));
        }
        let (x, x_high, x_low) = self.as_slice(high);
        let (y, y_high, y_low) = self.as_slice(low);
        if x == y && x_low == y_high + 1 {
            return Some(self.slice(x, x_high, y_low));
        }
        let unextended = |term| if let Some(Op::Sext(_)) = self.op(term) { self.args(term)[0] } else { term };
        let (x, x_high, x_low) = self.as_slice(unextended(high));
        let (y, y_high, _) = self.as_slice(unextended(low));
        (x == y && x_high == x_low && x_low == y_high).then(|| self.make(Op::Sext(self.width(high)), &[low]))
    }

    /// The term as bits `high..=low` of another, which may be itself.
    #[doc(hidden)]
    pub fn as_slice(&self, term: Term) -> (Term, u32, u32) {
        match self.op(term) {
            Some(Op::Slice(high, low)) => (self.args(term)[0], high, low),
            _ => (term, self.width(term).saturating_sub(1), 0),
        }
    }

    pub(super) fn simplify_sext(&mut self, a: Term, by: u32) -> Option<Term> {
        if let Some(Op::Sext(more)) = self.op(a) {
            return Some(self.make(Op::Sext(by + more), &[self.args(a)[0]]));
        }
        (self.unsigned_width(a) < self.width(a)).then(|| self.zero_extend(a, by))
    }

    pub(super) fn simplify_shift(&mut self, op: Op, a: Term, by: Term) -> Option<Term> {
        let width = self.width(a);
        if self.is_zero(a) {
            return Some(a);
        }
        let by = self.as_const(by)?.distance();
        Some(match op {
            Op::Sra => {
                let kept = self.slice(a, width - 1, by.min(width - 1));
                self.make(Op::Sext(width - self.width(kept)), &[kept])
            }
            _ if by == width => self.number(width, 0),
            Op::Sll => {
                let kept = self.slice(a, width - by - 1, 0);
                self.zero_pad(kept, by)
            }
            _ => {
                let kept = self.slice(a, width - 1, by);
                self.zero_extend(kept, by)
            }
        })
    }

    /// A width, at least 1, above which every bit of the word is plainly 0.
    #[doc(hidden)]
    pub fn unsigned_width(&self, term: Term) -> u32 {
        if let Some(value) = self.as_const(term) {
            return value.significant_bits().max(1);
        }
        match self.as_op(term, Op::Concat).and_then(|[high, low, _]| Some((self.as_const(high)?, low))) {
            Some((high, low)) => self.width(low) + high.significant_bits(),
            None => self.width(term),
        }
    }
}
