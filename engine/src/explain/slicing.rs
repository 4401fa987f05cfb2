//! §3, "Slicing": equalities over concatenations and slices of one word, cut so that no two slices overlap.

use std::collections::BTreeSet;
use wordbmc_terms::{Op, Term, Terms};

/// Overlapping slices can force a cut at every bit. Past this many, the bit level does the same work faster.
const MAX_CUTS: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Piece {
    /// Bits of the conflict variable from `low` up.
    Slice { low: u32 },
    /// An evaluable term.
    Known(Term),
}

impl Piece {
    fn part(self, terms: &mut Terms, from: u32, width: u32) -> Piece {
        match self {
            Piece::Slice { low } => Piece::Slice { low: low + from },
            Piece::Known(term) => Piece::Known(terms.slice(term, from + width - 1, from)),
        }
    }
}

/// Two pieces of one width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pair {
    pub sides: (Piece, Piece),
    pub width: u32,
}

pub(crate) struct Equations {
    pub pairs: Vec<Pair>,
    /// The atom says that the sides of every pair are equal, or else that those of some pair differ.
    pub hold: bool,
}

/// The atom as equations between pieces, if it is in the grammar.
pub(super) fn equations(terms: &mut Terms, atom: Term, word: Term) -> Option<Equations> {
    let hold = !matches!(terms.op(atom), Some(Op::Xor | Op::Or));
    let all_equal = terms.signed(atom, hold);
    let mut pairs = Vec::new();
    for conjunct in terms.conjuncts(all_equal) {
        let (inner, positive) = terms.strip_not(conjunct);
        let (a, b) = match (terms.op(inner), terms.operands(inner), positive) {
            (Some(Op::Eq), [a, b, _], true) | (Some(Op::Xor), [a, b, _], false) => (a, b),
            _ => (inner, terms.boolean(positive)),
        };
        let (mut left, mut right) = (Vec::new(), Vec::new());
        pieces(terms, a, word, &mut left)?;
        pieces(terms, b, word, &mut right)?;
        align(terms, &left, &right, &mut pairs);
    }
    Some(Equations { pairs, hold })
}

/// Lists a term's pieces with their widths, least significant first.
fn pieces(terms: &Terms, term: Term, word: Term, into: &mut Vec<(Piece, u32)>) -> Option<()> {
    let (whole, _, low) = terms.as_slice(term);
    if !terms.mentions(term, word) {
        into.push((Piece::Known(term), terms.width(term)));
    } else if whole == word {
        into.push((Piece::Slice { low }, terms.width(term)));
    } else {
        let [high, low, _] = terms.as_op(term, Op::Concat)?;
        pieces(terms, low, word, into)?;
        pieces(terms, high, word, into)?;
    }
    Some(())
}

fn align(terms: &mut Terms, left: &[(Piece, u32)], right: &[(Piece, u32)], into: &mut Vec<Pair>) {
    let mut i = 0;
    let mut j = 0;
    let mut left_done = 0;
    let mut right_done = 0;
    while i < left.len() {
        let width = (left[i].1 - left_done).min(right[j].1 - right_done);
        let sides = (left[i].0.part(terms, left_done, width), right[j].0.part(terms, right_done, width));
        into.push(Pair { sides, width });
        for (at, done, list) in [(&mut i, &mut left_done, left), (&mut j, &mut right_done, right)] {
            *done += width;
            if *done == list[*at].1 {
                (*at, *done) = (*at + 1, 0);
            }
        }
    }
}

/// The bit positions at which the conflict variable is cut.
pub(super) struct Slicing(BTreeSet<u32>);

impl Slicing {
    /// The coarsest slicing: the ends of every slice, and the images of those across every pair.
    pub fn coarsest(pairs: &[Pair]) -> Option<Slicing> {
        let mut cuts = BTreeSet::new();
        let mut todo = Vec::new();
        let mut links = Vec::new();
        for pair in pairs {
            for side in [pair.sides.0, pair.sides.1] {
                if let Piece::Slice { low } = side {
                    todo.extend([low, low + pair.width]);
                }
            }
            if let (Piece::Slice { low: a }, Piece::Slice { low: b }) = pair.sides {
                links.extend([(a, b, pair.width), (b, a, pair.width)]);
            }
        }
        while let Some(cut) = todo.pop() {
            if cuts.insert(cut) {
                let inside = links.iter().filter(|&&(from, _, width)| from < cut && cut < from + width);
                todo.extend(inside.map(|&(from, to, _)| cut - from + to));
            }
            if cuts.len() > MAX_CUTS {
                return None;
            }
        }
        Some(Slicing(cuts))
    }

    /// The pairs, each cut into whole slices.
    pub fn cut(&self, terms: &mut Terms, pairs: &[Pair]) -> Vec<Pair> {
        let mut parts = Vec::new();
        for &pair in pairs {
            let ((Piece::Slice { low }, _) | (_, Piece::Slice { low })) = pair.sides else {
                parts.push(pair);
                continue;
            };
            let mut from = 0;
            for end in self.0.range(low + 1..=low + pair.width).map(|cut| cut - low) {
                let width = end - from;
                let sides = (pair.sides.0.part(terms, from, width), pair.sides.1.part(terms, from, width));
                parts.push(Pair { sides, width });
                from = end;
            }
        }
        parts
    }
}
