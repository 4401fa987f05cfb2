//! Rules for multiplexers, and for array accesses, which are multiplexers on an index.

use crate::op::Op;
use crate::term::{Term, Terms};

impl Terms {
    pub(super) fn simplify_ite(&mut self, select: Term, then: Term, otherwise: Term) -> Option<Term> {
        if let Some(value) = self.as_const(select) {
            return Some(if value.is_zero() { otherwise } else { then });
        }
        if then == otherwise {
            return Some(then);
        }
        if let Some([inner, ..]) = self.as_op(select, Op::Not) {
            return Some(self.ite(inner, otherwise, then));
        }
        if self.width(then) == 1 {
            return self.simplify_bit_ite(select, then, otherwise);
        }
        // c ? (c ? x : y) : z = c ? x : z, and c ? (d ? x : z) : z = c & d ? x : z, each in every arrangement
        for (taken, nested, other) in [(true, then, otherwise), (false, otherwise, then)] {
            let Some([inner, x, y]) = self.as_op(nested, Op::Ite) else { continue };
            if inner == select {
                return Some(if taken { self.ite(select, x, other) } else { self.ite(select, other, y) });
            }
            if x == other || y == other {
                let outer = self.signed(select, taken);
                let inner = self.signed(inner, y == other);
                let both = self.and(outer, inner);
                return Some(self.ite(both, if y == other { x } else { y }, other));
            }
        }
        // c ? {k, x} : {k, y} = {k, c ? x : y}, which keeps zero-extended values narrow
        let width = self.width(then);
        let used = self.unsigned_width(then).max(self.unsigned_width(otherwise));
        if used < width && (self.op(then).is_some() || self.op(otherwise).is_some()) {
            let x = self.slice(then, used - 1, 0);
            let y = self.slice(otherwise, used - 1, 0);
            let narrow = self.ite(select, x, y);
            return Some(self.zero_extend(narrow, width - used));
        }
        None
    }

    fn simplify_bit_ite(&mut self, select: Term, then: Term, otherwise: Term) -> Option<Term> {
        if then == select || self.is_ones(then) {
            Some(self.or(select, otherwise))
        } else if otherwise == select || self.is_zero(otherwise) {
            Some(self.and(select, then))
        } else if self.is_zero(then) {
            let unselected = self.not(select);
            Some(self.and(unselected, otherwise))
        } else if self.is_ones(otherwise) {
            Some(self.implies(select, then))
        } else {
            None
        }
    }

    pub(super) fn simplify_read(&mut self, array: Term, index: Term) -> Option<Term> {
        match (self.op(array)?, self.operands(array)) {
            (Op::Fill(_), [value, ..]) => Some(value),
            (Op::Write, [_, at, value]) if at == index => Some(value),
            _ => None,
        }
    }

    pub(super) fn simplify_write(&mut self, array: Term, index: Term, value: Term) -> Option<Term> {
        // Writing back what is there changes nothing.
        let unchanged = |terms: &Terms, value| terms.as_op(value, Op::Read).is_some_and(|r| r[..2] == [array, index]);
        if unchanged(self, value) {
            return Some(array);
        }
        // So a write of `c ? v : a[i]`, as synthesis writes an enable, needs no read.
        if let Some([select, then, otherwise]) = self.as_op(value, Op::Ite)
            && (unchanged(self, then) || unchanged(self, otherwise))
        {
            // Where the write is off, synthesis leaves its address undefined.
            let [at_then, at_else] = match self.as_op(index, Op::Ite) {
                Some([same, then, otherwise]) if same == select => [then, otherwise],
                _ => [index, index],
            };
            let [then, otherwise] = [(at_then, then), (at_else, otherwise)].map(|(at, value)| {
                if unchanged(self, value) { array } else { self.make(Op::Write, &[array, at, value]) }
            });
            return Some(self.ite(select, then, otherwise));
        }
        let [before, at, _] = self.as_op(array, Op::Write)?;
        (at == index).then(|| self.make(Op::Write, &[before, index, value]))
    }
}
