//! The way back from a pass that puts several variables in the place of one.

use super::WayBack;
use crate::invariant::Invariant;
use crate::trace::Frame;
use rustc_hash::FxHashMap;
use wordbmc_frontends::System;
use wordbmc_terms::{ArrayValue, Bv, Op, Term, Terms, Value};

/// What a new variable is of an old one.
#[derive(Clone)]
pub(super) enum Piece {
    /// The bits from this one up: of a word, or of every cell of a memory.
    Lane(Term, u32),
    /// The cell at an address, which is a constant or a register that never changes.
    Cell(Term, Term),
}

#[derive(Default)]
pub(super) struct Pieces(pub FxHashMap<Term, Piece>);

/// A value in which a lane that was 0 is filled in.
fn with_lane(whole: &Value, lane: &Value, low: u32) -> Value {
    let (Some(whole), Some(lane)) = (whole.as_array(), lane.as_array()) else {
        return whole.bits().or(&lane.bits().resize(whole.bits().width()).shl(low)).into();
    };
    let mut filled = ArrayValue::filled(whole.index_width(), with_lane(whole.fill(), lane.fill(), low));
    for (index, _) in whole.cells().chain(lane.cells()) {
        filled.write(index.clone(), with_lane(whole.read(index), lane.read(index), low));
    }
    Value::Array(filled)
}

impl WayBack for Pieces {
    fn path(&self, terms: &Terms, _: usize, frame: Frame) -> Frame {
        let mut lifted = Frame::default();
        for (&variable, value) in &frame {
            let value = value.clone();
            let Some(piece @ (Piece::Lane(old, _) | Piece::Cell(old, _))) = self.0.get(&variable) else {
                lifted.insert(variable, value);
                continue;
            };
            let whole = lifted.entry(*old).or_insert_with(|| Value::zero(&terms.sort(*old)));
            match (piece, &mut *whole) {
                (&Piece::Cell(_, address), Value::Array(array)) => {
                    let index = terms.as_const(address).or(frame.get(&address).map(Value::bits));
                    array.write(index.cloned().unwrap_or_else(|| Bv::zero(array.index_width())), value);
                }
                (Piece::Lane(_, low), _) => *whole = with_lane(whole, &value, *low),
                _ => unreachable!("only an array has cells"),
            }
        }
        lifted
    }

    fn stem(&self, variable: Term) -> Option<Term> {
        self.0.get(&variable).map(|&(Piece::Lane(whole, _) | Piece::Cell(whole, _))| whole)
    }

    fn invariant(&self, edited: &System, invariant: &mut Invariant) -> Result<(), String> {
        let terms = &edited.terms;
        let piece_of = |invariant: &Invariant, term| self.0.get(&invariant.name_of(term)?);
        let lane = |invariant: &mut Invariant, word, term, low: u32| {
            invariant.terms.slice(word, low + invariant.terms.width(term) - 1, low)
        };
        let read = |invariant: &mut Invariant, memory, index| {
            let memory = invariant.quote(terms, memory);
            invariant.terms.make(Op::Read, &[memory, index])
        };
        invariant.rewrite(|invariant, term, images| {
            if let Some([array, index, _]) = invariant.terms.as_op(term, Op::Read)
                && let Some(&Piece::Lane(memory, low)) = piece_of(invariant, array)
            {
                let cell = read(invariant, memory, images[index]);
                return Some(lane(invariant, cell, term, low));
            }
            match *piece_of(invariant, term)? {
                Piece::Lane(word, _) if terms.is_array(word) => None,
                Piece::Lane(word, low) => {
                    let word = invariant.quote(terms, word);
                    Some(lane(invariant, word, term, low))
                }
                Piece::Cell(memory, address) => {
                    let address = invariant.quote(terms, address);
                    Some(read(invariant, memory, address))
                }
            }
        });
        match invariant.names().any(|(_, variable)| self.0.contains_key(&variable)) {
            true => Err("cut a memory into lanes, and the proof speaks of a whole lane".into()),
            false => Ok(()),
        }
    }
}
