//! Cutting, joining and extending words.

use super::Draft;
use wordbmc_terms::{Bv, Op, Term};

impl Draft {
    pub fn slice(&mut self, mut word: Term, mut low: u32, width: u32) -> Term {
        loop {
            if width == self.width(word) {
                return word;
            }
            let [first, second, _] = match self.terms.op(word) {
                Some(_) => self.terms.operands(word),
                None => break,
            };
            match self.terms.op(word) {
                Some(Op::Slice(_, from)) => (word, low) = (first, low + from),
                Some(Op::Concat) if low + width <= self.width(second) => word = second,
                Some(Op::Concat) if low >= self.width(second) => (word, low) = (first, low - self.width(second)),
                Some(Op::Uext(_) | Op::Sext(_)) if low + width <= self.width(first) => word = first,
                Some(Op::Uext(_)) if low >= self.width(first) => return self.zeros(width),
                Some(Op::Uext(_)) if low == 0 => return self.resize(first, width, false),
                _ => break,
            }
        }
        self.plain(Op::Slice(low + width - 1, low), &[word])
    }

    /// The lowest part comes first. The result is a balanced tree, in which a part is soon found again.
    pub fn concat(&mut self, parts: &[Term]) -> Term {
        let mut level: Vec<Term> = Vec::with_capacity(parts.len());
        for &part in parts {
            match level.last().and_then(|&below| self.rejoined(below, part)) {
                Some(whole) => *level.last_mut().expect("there is a part below") = whole,
                None => level.push(part),
            }
        }
        while level.len() > 1 {
            level = level.chunks(2).map(|pair| self.join(pair)).collect();
        }
        level[0]
    }

    fn join(&mut self, pair: &[Term]) -> Term {
        match *pair {
            [low, high] if self.is_zero(high) => self.resize(low, self.width(low) + self.width(high), false),
            [low, high] => self.plain(Op::Concat, &[high, low]),
            _ => pair[0],
        }
    }

    /// Two neighbouring slices of one word as one.
    fn rejoined(&mut self, low: Term, high: Term) -> Option<Term> {
        let (Op::Slice(end, from), Op::Slice(to, start)) = (self.terms.op(low)?, self.terms.op(high)?) else {
            return None;
        };
        let word = self.terms.args(low)[0];
        (word == self.terms.args(high)[0] && start == end + 1).then(|| self.slice(word, from, to - from + 1))
    }

    /// The word with some of its bits replaced.
    pub fn splice(&mut self, word: Term, low: u32, part: Term) -> Term {
        let end = low + self.width(part);
        let below = (low > 0).then(|| self.slice(word, 0, low));
        let above = (end < self.width(word)).then(|| self.slice(word, end, self.width(word) - end));
        self.concat(&Vec::from_iter(below.into_iter().chain([part]).chain(above)))
    }

    pub fn resize(&mut self, word: Term, width: u32, is_signed: bool) -> Term {
        let Some(more) = width.checked_sub(self.width(word)).filter(|&more| more > 0) else {
            return self.slice(word, 0, width);
        };
        match self.terms.op(word) {
            Some(Op::Uext(by)) => self.plain(Op::Uext(by + more), &[self.terms.args(word)[0]]),
            _ => self.plain(if is_signed { Op::Sext(more) } else { Op::Uext(more) }, &[word]),
        }
    }

    /// The word without the high bits that are plainly 0.
    pub fn trimmed(&mut self, mut word: Term) -> Term {
        while let Some(Op::Uext(_)) = self.terms.op(word) {
            word = self.terms.args(word)[0];
        }
        let needed = self.terms.as_const(word).map_or(self.width(word), Bv::significant_bits);
        self.slice(word, 0, needed.max(1))
    }

    pub fn sign(&mut self, word: Term) -> Term {
        self.slice(word, self.width(word) - 1, 1)
    }

    pub(super) fn shift_by_constant(&mut self, op: Op, word: Term, by: Term) -> Term {
        let width = self.width(word);
        let by = self.terms.as_const(by).and_then(Bv::to_u64).map_or(width, |by| by.min(width.into()) as u32);
        if by == 0 {
            return word;
        } else if op == Op::Sra {
            let by = by.min(width - 1);
            let kept = self.slice(word, by, width - by);
            return self.resize(kept, width, true);
        }
        let zeros = self.zeros(by);
        if by == width {
            return zeros;
        }
        let kept = self.slice(word, if op == Op::Sll { 0 } else { by }, width - by);
        self.concat(&if op == Op::Sll { [zeros, kept] } else { [kept, zeros] })
    }

    /// A shift by an unsigned amount of any width.
    pub fn shift(&mut self, op: Op, word: Term, by: Term) -> Term {
        let (width, by) = (self.width(word), self.trimmed(by));
        let mut amount = self.resize(by, width, false);
        if self.width(by) > width {
            let excess = self.slice(by, width, self.width(by) - width);
            let is_too_far = self.truth(excess);
            let all_the_way = self.ones(width);
            amount = self.ite(is_too_far, all_the_way, amount);
        }
        self.op(op, &[word, amount])
    }
}
