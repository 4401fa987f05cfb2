//! Writes. One that misses its array does nothing.

use super::selects::overlap;
use super::{Runner, Slot};
use crate::verilog::change::{Patch, Piece};
use crate::verilog::fault::Outcome;
use crate::verilog::memories::Addressing;
use crate::verilog::tree::{Assignment, At, Expression, ExpressionKind, VariableId};
use crate::verilog::usage::word_of_array;
use crate::verilog::walk::Node;
use wordbmc_terms::{Op, Term};

/// Where some bits of an assigned value go, if `when` is 1.
#[derive(Clone, Copy)]
pub struct Place {
    pub variable: VariableId,
    /// That of the word, in a memory.
    pub address: Option<Term>,
    pub when: Term,
    /// The lowest bit in the variable or the word, and that in the value.
    pub low: u32,
    pub from: u32,
    pub width: u32,
}

impl Place {
    /// What is left of it when only a range of the value is assigned.
    fn narrowed(self, from: i64, width: u32) -> Option<Place> {
        let (skipped, width) = overlap(from - i64::from(self.from), width, self.width)?;
        let from = (i64::from(self.from + skipped) - from) as u32;
        Some(Place { low: self.low + skipped, from, width, ..self })
    }
}

impl<'a> Runner<'_, 'a> {
    /// Returns the value, unless it is that of a whole memory.
    pub(super) fn assign(&mut self, assignment: &'a Assignment) -> Outcome<Option<Term>> {
        let Assignment { target, value, is_blocking } = assignment;
        if let Some(memory) = target.as_variable().filter(|&variable| self.circuit.usage.is_memory(variable)) {
            return self.fill(memory, value, *is_blocking).map(|()| None);
        }
        let outer = self.assigned.replace(target);
        let value = self.value(value)?;
        self.assigned = outer;
        self.write(target, value, *is_blocking)?;
        Ok(Some(value))
    }

    /// Gives a variable the value of its declaration.
    pub fn initialize(&mut self, variable: VariableId, value: &'a Expression) -> Outcome<()> {
        if self.circuit.usage.is_memory(variable) {
            return self.fill(variable, value, true);
        }
        let value = self.value(value)?;
        self.set(self.slot(variable), value);
        Ok(())
    }

    /// The value of a target that is read and written in one go.
    pub(super) fn old_value(&mut self, target: &'a Expression) -> Outcome<Term> {
        let changes =
            |part: &Expression| matches!(part.kind, ExpressionKind::Assign(_) | ExpressionKind::Increment { .. });
        if Node::Expression(target).expressions().any(changes) {
            return self.refuse(
                target.at,
                "an index that changes a variable, in the target of `+=` or `++`, is not supported",
            );
        }
        self.value(target)
    }

    pub(super) fn increment(&mut self, target: &'a Expression, is_up: bool, gives_old: bool) -> Outcome<Term> {
        let old = self.old_value(target)?;
        let one = self.draft.integer(self.draft.width(old), 1);
        let new = self.draft.op(if is_up { Op::Add } else { Op::Sub }, &[old, one]);
        self.write(target, new, true)?;
        Ok(if gives_old { old } else { new })
    }

    fn write(&mut self, target: &'a Expression, value: Term, is_blocking: bool) -> Outcome<()> {
        for place in self.places(target)? {
            let part = self.draft.slice(value, place.from, place.width);
            self.write_to(place, part, is_blocking, target.at)?;
        }
        Ok(())
    }

    fn write_to(&mut self, place: Place, value: Term, is_blocking: bool, at: At) -> Outcome<()> {
        self.circuit.step(self.draft, at)?;
        let Place { variable, address, when, low, width, .. } = place;
        let slot = if is_blocking { self.slot(variable) } else { Slot::Pending(variable) };
        if slot == Slot::Now(variable) {
            self.record.first_writes.entry(variable).or_insert(self.record.reads.len());
        }
        let piece = Piece { low, width, when, value };
        match address {
            _ if self.draft.is_zero(when) => {}
            Some(address) => self.store.change(slot).patches.push(Patch { address, piece }),
            None if is_blocking && self.keeps_its_value(variable, piece) => {}
            None => self.store.change(slot).write(self.draft, piece),
        }
        Ok(())
    }

    /// Whether this is the `q = q` with which a latch is often spelt out.
    fn keeps_its_value(&mut self, variable: VariableId, piece: Piece) -> bool {
        let entry = self.record.entries.get(&variable);
        entry.is_some_and(|&entry| self.draft.slice(entry, piece.low, piece.width) == piece.value)
            && self.store.written(self.draft, Slot::Now(variable), piece.low, piece.end()).is_empty()
    }

    pub fn places(&mut self, target: &'a Expression) -> Outcome<Vec<Place>> {
        let width = self.width_of(target)?;
        let whole = |variable, address, when| vec![Place { variable, address, when, low: 0, from: 0, width }];
        if let Some((memory, selects)) = word_of_array(self.tree, target)
            && self.circuit.usage.is_memory(memory)
        {
            let (address, is_inside) = self.address(memory, &selects)?;
            return Ok(whole(memory, Some(address), is_inside));
        }
        let mut places = Vec::new();
        match &target.kind {
            &ExpressionKind::Variable(variable) => places = whole(variable, None, self.draft.bit(true)),
            &ExpressionKind::Field(ref outer, low) => {
                places.extend(self.places(outer)?.iter().filter_map(|place| place.narrowed(low.into(), width)));
            }
            ExpressionKind::Select(select) => {
                let (window, outer) = (self.window(target, select)?, self.places(&select.value)?);
                let index = self.index(&select.index)?;
                for (condition, index) in window.cases(self.draft, index).cases {
                    for place in outer.iter().filter_map(|place| place.narrowed(window.offset(index), width)) {
                        places.push(Place { when: self.draft.and(place.when, condition), ..place });
                    }
                }
            }
            ExpressionKind::Concatenation(parts) => {
                let mut below = width;
                for part in parts {
                    below -= self.width_of(part)?;
                    places.extend(self.places(part)?.iter().map(|&place| Place { from: place.from + below, ..place }));
                }
            }
            &ExpressionKind::Reverse(slice, ref inner) => {
                let inner = self.places(inner)?;
                for low in (0..width).step_by(slice as usize) {
                    let size = slice.min(width - low);
                    let parts = inner.iter().filter_map(|place| place.narrowed((width - low - size).into(), size));
                    places.extend(parts.map(|place| Place { from: place.from + low, ..place }));
                }
            }
            ExpressionKind::Unsupported(construct) => {
                return self.refuse(target.at, format!("{construct} is not supported"));
            }
            _ => return self.refuse(target.at, "an assignment to such a target is not supported"),
        }
        Ok(places)
    }

    /// Assigns a whole memory. A pattern such as `'{default: 0}` may be longer than a word can be.
    fn fill(&mut self, memory: VariableId, mut value: &'a Expression, is_blocking: bool) -> Outcome<()> {
        let addressing = Addressing::of(self.tree, memory);
        let width = addressing.word_width;
        self.circuit.foresee(addressing.words(), value.at)?;
        while let ExpressionKind::Repeat(_, part) = &value.kind
            && self.tree[part.data_type].width.is_multiple_of(width.into())
        {
            value = part;
        }
        let mut period = self.value(value)?;
        let words_in_period = u64::from(self.draft.width(period) / width);
        for position in 0..addressing.words() {
            if position > 0 && position % words_in_period == 0 && !self.draft.is_constant(period) {
                period = self.value(value)?;
            }
            let word = self.draft.slice(period, (position % words_in_period) as u32 * width, width);
            self.write_word(memory, &addressing, &addressing.indices(position), word, is_blocking)?;
        }
        Ok(())
    }

    /// Writes an innermost element of an unpacked array.
    pub(super) fn write_word(
        &mut self,
        variable: VariableId,
        addressing: &Addressing,
        indices: &[i64],
        word: Term,
        is_blocking: bool,
    ) -> Outcome<()> {
        self.circuit.signal(self.draft, variable)?;
        let width = addressing.word_width;
        let (address, low) = match self.circuit.usage.is_memory(variable) {
            true => (Some(addressing.address(self.draft, indices)), 0),
            false => (None, addressing.position(indices) as u32 * width),
        };
        let place = Place { variable, address, when: self.draft.bit(true), low, from: 0, width };
        self.write_to(place, word, is_blocking, self.tree[variable].at)
    }
}
