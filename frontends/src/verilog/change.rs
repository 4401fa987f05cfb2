//! What a run of statements does to one variable: which bits or words it writes, when, and with what.
//!
//! A change says nothing of the old value. So logic that writes in every case does not depend on that.

use super::draft::Draft;
use std::collections::BTreeMap;
use wordbmc_terms::{Op, Term};

/// Bits from `low` up get a value, if `when` is 1.
#[derive(Clone, Copy)]
pub struct Piece {
    pub low: u32,
    pub width: u32,
    pub when: Term,
    pub value: Term,
}

impl Piece {
    pub fn new(draft: &Draft, low: u32, when: Term, value: Term) -> Piece {
        Piece { low, width: draft.width(value), when, value }
    }

    pub fn end(&self) -> u32 {
        self.low + self.width
    }

    /// The part between two bits, which has to have some.
    pub fn within(self, draft: &mut Draft, low: u32, end: u32) -> Piece {
        let (low, end) = (low.max(self.low), end.min(self.end()));
        Piece { low, width: end - low, when: self.when, value: draft.slice(self.value, low - self.low, end - low) }
    }
}

/// A write to one word of a memory.
#[derive(Clone, Copy)]
pub struct Patch {
    pub address: Term,
    pub piece: Piece,
}

/// That of a word has only pieces, and that of a memory only patches.
#[derive(Clone, Default)]
pub struct Change {
    /// By their lowest bits. They do not overlap.
    pieces: BTreeMap<u32, Piece>,
    /// In the order in which they take effect.
    pub patches: Vec<Patch>,
}

impl Change {
    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty() && self.patches.is_empty()
    }

    pub fn pieces(&self) -> impl Iterator<Item = Piece> {
        self.pieces.values().copied()
    }

    /// The pieces that have a bit in a range.
    pub fn touching(&self, low: u32, end: u32) -> impl Iterator<Item = Piece> {
        let straddling = self.pieces.range(..low).next_back().filter(|(_, piece)| piece.end() > low);
        straddling.into_iter().chain(self.pieces.range(low..end)).map(|(_, &piece)| piece)
    }

    /// Whether each bit of a range is written, whatever happens.
    pub fn covers(&self, draft: &Draft, low: u32, end: u32) -> bool {
        let extend = |reached, piece: Piece| (piece.low <= reached && draft.is_ones(piece.when)).then(|| piece.end());
        self.touching(low, end).try_fold(low, extend).is_some_and(|reached| reached >= end)
    }

    /// Adds a later write.
    pub fn write(&mut self, draft: &mut Draft, piece: Piece) {
        self.write_with(draft, piece, |draft, earlier, later| draft.ite(later.when, later.value, earlier.value));
    }

    /// The same, where `combine` gives the value of bits that an earlier piece has too.
    pub fn write_with(
        &mut self,
        draft: &mut Draft,
        piece: Piece,
        mut combine: impl FnMut(&mut Draft, Piece, Piece) -> Term,
    ) {
        if draft.is_zero(piece.when) {
            return;
        }
        let mut parts: Vec<Piece> = Vec::new();
        let mut reached = piece.low;
        for earlier in Vec::from_iter(self.touching(piece.low, piece.end())) {
            self.pieces.remove(&earlier.low);
            if earlier.low < piece.low {
                parts.push(earlier.within(draft, 0, piece.low));
            } else if earlier.low > reached {
                parts.push(piece.within(draft, reached, earlier.low));
            }
            let shared = earlier.within(draft, piece.low, piece.end());
            let later = piece.within(draft, shared.low, shared.end());
            let when = draft.or(shared.when, later.when);
            parts.push(Piece { when, value: combine(draft, shared, later), ..shared });
            if earlier.end() > piece.end() {
                parts.push(earlier.within(draft, piece.end(), earlier.end()));
            }
            reached = shared.end();
        }
        if reached < piece.end() {
            parts.push(piece.within(draft, reached, piece.end()));
        }
        self.pieces.extend(parts.into_iter().map(|part| (part.low, part)));
    }

    /// Adds all of a later change.
    pub fn extend(&mut self, draft: &mut Draft, later: &Change) {
        later.pieces().for_each(|piece| self.write(draft, piece));
        self.patches.extend(&later.patches);
    }

    /// The same writes with other terms. Those that can no longer happen are dropped.
    pub fn map(&self, draft: &mut Draft, mut image: impl FnMut(&mut Draft, Term) -> Term) -> Change {
        let mut mapped = Change::default();
        for piece in self.pieces() {
            let piece = Piece { when: image(draft, piece.when), value: image(draft, piece.value), ..piece };
            mapped.write(draft, piece);
        }
        for &Patch { address, piece } in &self.patches {
            let piece = Piece { when: image(draft, piece.when), value: image(draft, piece.value), ..piece };
            if !draft.is_zero(piece.when) {
                mapped.patches.push(Patch { address: image(draft, address), piece });
            }
        }
        mapped
    }

    pub fn only_if(mut self, draft: &mut Draft, condition: Term) -> Change {
        let pieces = self.pieces.values_mut().chain(self.patches.iter_mut().map(|patch| &mut patch.piece));
        pieces.for_each(|piece| piece.when = draft.and(condition, piece.when));
        self
    }

    pub fn terms(&self) -> impl Iterator<Item = Term> {
        let of_patches = self.patches.iter().flat_map(|patch| [patch.address, patch.piece.when, patch.piece.value]);
        self.pieces().flat_map(|piece| [piece.when, piece.value]).chain(of_patches)
    }

    /// The new value of a memory, or of the bits of a word from `low` up.
    pub fn apply(&self, draft: &mut Draft, low: u32, old: Term) -> Term {
        if draft.terms.is_array(old) {
            return self.apply_to_memory(draft, old);
        }
        let end = low + draft.width(old);
        let mut parts = Vec::new();
        let mut reached = low;
        for piece in self.touching(low, end) {
            let piece = piece.within(draft, low, end);
            if piece.low > reached {
                parts.push(draft.slice(old, reached - low, piece.low - reached));
            }
            let kept = draft.slice(old, piece.low - low, piece.width);
            parts.push(draft.ite(piece.when, piece.value, kept));
            reached = piece.end();
        }
        if reached < end {
            parts.push(draft.slice(old, reached - low, end - reached));
        }
        draft.concat(&parts)
    }

    /// The value of a range that it covers.
    pub fn value(&self, draft: &mut Draft, low: u32, end: u32) -> Term {
        let parts: Vec<Term> = self.touching(low, end).map(|piece| piece.within(draft, low, end).value).collect();
        draft.concat(&parts)
    }

    /// Writes that follow each other to one address, as those of byte lanes do, become one.
    fn apply_to_memory(&self, draft: &mut Draft, mut memory: Term) -> Term {
        for patches in self.patches.chunk_by(|a, b| a.address == b.address) {
            let address = patches[0].address;
            let mut of_word = Change::default();
            patches.iter().for_each(|patch| of_word.write(draft, patch.piece));
            let when = draft.any(of_word.pieces().map(|piece| piece.when));
            let always = draft.bit(true);
            of_word.pieces.values_mut().filter(|piece| piece.when == when).for_each(|piece| piece.when = always);
            let old = draft.op(Op::Read, &[memory, address]);
            let word = of_word.apply(draft, 0, old);
            let written = draft.op(Op::Write, &[memory, address, word]);
            memory = draft.ite(when, written, memory);
        }
        memory
    }
}
