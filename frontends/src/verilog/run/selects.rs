//! Reads of elements and ranges. What lies outside the array has any value.

use super::Runner;
use super::indices::{Cases, Index};
use crate::verilog::change::Change;
use crate::verilog::draft::Draft;
use crate::verilog::fault::Outcome;
use crate::verilog::memories::Addressing;
use crate::verilog::tree::{Bounds, Expression, Select, VariableId};
use wordbmc_terms::{Op, Term};

/// How the index of a select says where in the array's word the result lies.
#[derive(Clone, Copy)]
pub(super) struct Window {
    bounds: Bounds,
    /// The bits of an element, and the elements of the result.
    stride: i64,
    count: i64,
    /// How far the index is above the lowest one of the result.
    lead: i64,
}

impl Window {
    fn is_descending(self) -> bool {
        self.bounds.left >= self.bounds.right
    }

    /// The lowest bit of the result.
    pub fn offset(self, index: i64) -> i64 {
        let lowest = index - self.lead;
        let highest = lowest + self.count - 1;
        self.stride * if self.is_descending() { lowest - self.bounds.right } else { self.bounds.right - highest }
    }

    /// The first and the last index with which some of the result is in the array.
    fn reach(self) -> (i64, i64) {
        (self.bounds.lowest() + self.lead - (self.count - 1), self.bounds.highest() + self.lead)
    }

    pub fn cases(self, draft: &mut Draft, index: Index) -> Cases {
        let (first, last) = self.reach();
        match index.constant(draft) {
            Some(value) => Cases { cases: vec![(draft.bit(true), value)], are_complete: true },
            None => index.cases(draft, first, last),
        }
    }
}

impl<'a> Runner<'_, 'a> {
    pub(super) fn index(&mut self, expression: &'a Expression) -> Outcome<Index> {
        let value = self.value(expression)?;
        Ok(Index::new(self.draft, value, self.tree[expression.data_type].is_signed))
    }

    pub(super) fn window(&self, result: &Expression, select: &Select) -> Outcome<Window> {
        let stride = i64::from(self.width_of(&select.value)?) / select.bounds.count();
        let count = i64::from(self.width_of(result)?) / stride;
        Ok(Window { bounds: select.bounds, stride, count, lead: if select.is_downward { count - 1 } else { 0 } })
    }

    pub(super) fn selected_bits(
        &mut self,
        result: &Expression,
        select: &'a Select,
        low: u32,
        width: u32,
    ) -> Outcome<Term> {
        let window = self.window(result, select)?;
        let index = self.index(&select.index)?;
        let array_width = self.width_of(&select.value)?;
        if let Some(index) = index.constant(self.draft) {
            let from = window.offset(index) + i64::from(low);
            let Some((inside, inside_width)) = overlap(from, width, array_width) else {
                return Ok(self.draft.unknown(width));
            };
            let part = self.bits(&select.value, inside, inside_width)?;
            return Ok(padded(self.draft, part, from - i64::from(inside), width));
        }
        let array = self.value(&select.value)?;
        let cases = (window.stride * window.count > 1).then(|| window.cases(self.draft, index));
        let are_apart = |pair: &[(Term, i64)]| (pair[0].1 - pair[1].1).abs() >= window.count;
        match cases.filter(|cases| window.stride > 1 || cases.cases.windows(2).all(are_apart)) {
            Some(cases) => Ok(multiplexed(self.draft, array, window, cases, low, width)),
            None => {
                let whole = shifted(self.draft, array, window, index);
                Ok(self.draft.slice(whole, low, width))
            }
        }
    }

    /// The address of a word, and whether the memory has it.
    pub(super) fn address(&mut self, memory: VariableId, selects: &[&'a Select]) -> Outcome<(Term, Term)> {
        let addressing = Addressing::of(self.tree, memory);
        let (mut fields, mut conditions) = (Vec::new(), Vec::new());
        for (select, dimension) in selects.iter().zip(&addressing.dimensions) {
            let index = self.index(&select.index)?;
            conditions.push(index.is_between(self.draft, select.bounds.lowest(), select.bounds.highest()));
            let bits = index.resized(self.draft, dimension.width);
            let base = self.draft.integer(dimension.width, dimension.base);
            fields.insert(0, self.draft.op(Op::Sub, &[bits, base]));
        }
        Ok((self.draft.concat(&fields), self.draft.all(conditions)))
    }

    pub(super) fn read_memory(
        &mut self,
        word: &Expression,
        memory: VariableId,
        selects: &[&'a Select],
    ) -> Outcome<Term> {
        let width = self.width_of(word)?;
        let (address, is_inside) = self.address(memory, selects)?;
        let written = match self.is_sampled(memory) {
            true => Change::default(),
            false => self.store.written_at(self.draft, self.slot(memory), address, width),
        };
        let value = if written.covers(self.draft, 0, width) {
            written.value(self.draft, 0, width)
        } else if self.is_sampled(memory) {
            let array = self.circuit.signal(self.draft, memory)?;
            self.draft.op(Op::Read, &[array, address])
        } else {
            let array = self.value_at_entry(memory)?;
            self.note_read(memory, 0, array, word.at);
            let old = self.draft.op(Op::Read, &[array, address]);
            written.apply(self.draft, 0, old)
        };
        let outside = self.draft.unknown(width);
        if self.circuit.sources.task.is_some() && Addressing::of(self.tree, memory).has_every_address() {
            self.wrapped.push((outside, value));
        }
        Ok(self.draft.ite(is_inside, value, outside))
    }
}

/// The lowest bit and the width of what a range of bits shares with a word.
pub(super) fn overlap(from: i64, width: u32, word_width: u32) -> Option<(u32, u32)> {
    let (low, end) = (from.max(0), (from + i64::from(width)).min(word_width.into()));
    (low < end).then(|| (low as u32, (end - low) as u32))
}

/// Bits of a word, and any value where it has none.
fn padded(draft: &mut Draft, word: Term, from: i64, width: u32) -> Term {
    let Some((low, shared)) = overlap(from, width, draft.width(word)) else { return draft.unknown(width) };
    let part = draft.slice(word, low, shared);
    if shared == width {
        return part;
    }
    let outside = draft.unknown(width);
    draft.splice(outside, (i64::from(low) - from) as u32, part)
}

fn multiplexed(draft: &mut Draft, array: Term, window: Window, cases: Cases, low: u32, width: u32) -> Term {
    let mut result = (!cases.are_complete).then(|| draft.unknown(width));
    for (condition, index) in cases.cases.into_iter().rev() {
        let part = padded(draft, array, window.offset(index) + i64::from(low), width);
        result = Some(result.map_or(part, |otherwise| draft.ite(condition, part, otherwise)));
    }
    result.expect("complete cases are at least one")
}

/// For elements of one bit.
fn shifted(draft: &mut Draft, array: Term, window: Window, index: Index) -> Term {
    let (count, spare) = (window.count as u32, window.count - 1);
    let wide = padded(draft, array, -spare, draft.width(array) + 2 * spare as u32);
    let amount_width = draft.width(wide).ilog2() + 1;
    let (bits, start) = (index.resized(draft, amount_width), draft.integer(amount_width, window.offset(0) + spare));
    let amount = draft.op(if window.is_descending() { Op::Add } else { Op::Sub }, &[start, bits]);
    let moved = draft.shift(Op::Srl, wide, amount);
    let part = draft.slice(moved, 0, count);
    let (first, last) = window.reach();
    let (is_in_reach, outside) = (index.is_between(draft, first, last), draft.unknown(count));
    draft.ite(is_in_reach, part, outside)
}
