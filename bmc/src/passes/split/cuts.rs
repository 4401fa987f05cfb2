//! Where words are cut. A slice or a concatenation makes a cut, which follows the data wherever it is moved.
//!
//! A cut that runs through a number is dropped again everywhere: a sum is worth more to the word level in one piece.

use crate::passes::parts::{Classes, data_operands, data_width};
use std::collections::BTreeSet;
use wordbmc_frontends::System;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Op, Term, TermMap};

/// The bits of one class from `from` up are `width` bits of another, from `to` up.
#[derive(Clone, Copy)]
struct Overlap {
    from: u32,
    width: u32,
    class: usize,
    to: u32,
}

#[derive(Clone, Default)]
struct Class {
    overlaps: Vec<Overlap>,
    /// Each cut lies below the bit of its number.
    cuts: BTreeSet<u32>,
    is_number: bool,
}

pub(super) struct Cuts {
    numbers: TermMap<usize>,
    /// By class: the lowest bit of each segment but the first.
    cuts: Vec<Vec<u32>>,
}

struct Search<'a> {
    system: &'a System,
    numbers: TermMap<usize>,
    classes: Vec<Class>,
    /// The cuts that have not been followed yet.
    todo: Vec<(usize, u32)>,
}

impl Cuts {
    /// `None` if finding them takes more than `steps`.
    pub fn find(system: &System, steps: u64, budget: &Interrupt) -> Result<Option<Cuts>, Halt> {
        let numbers = Classes::of_data(system).numbers(&system.terms);
        let mut search =
            Search { system, numbers, classes: vec![Class::default(); system.terms.len()], todo: Vec::new() };
        system.terms.since(0).for_each(|term| search.visit(term));
        if !search.follow(BTreeSet::insert, steps, budget)? {
            return Ok(None);
        }
        let numeric = search.classes.iter().enumerate().filter(|(_, class)| class.is_number);
        search.todo = numeric.flat_map(|(number, class)| class.cuts.iter().map(move |&cut| (number, cut))).collect();
        search.follow(|cuts, cut| cuts.remove(&cut), u64::MAX, budget)?;
        let cuts = search.classes.into_iter().map(|class| class.cuts.into_iter().collect()).collect();
        Ok(Some(Cuts { numbers: search.numbers, cuts }))
    }

    pub fn of(&self, term: Term) -> &[u32] {
        &self.cuts[self.numbers[term]]
    }
}

impl Search<'_> {
    fn visit(&mut self, term: Term) {
        let terms = &self.system.terms;
        let Some(op) = terms.op(term) else { return };
        let [first, second, _] = terms.operands(term);
        match op {
            Op::Slice(high, low) => self.overlap(term, first, low, high + 1 - low),
            Op::Concat => {
                self.overlap(second, term, 0, terms.width(second));
                self.overlap(first, term, terms.width(second), terms.width(first));
            }
            Op::Sext(_) if terms.width(first) > 1 => self.overlap(first, term, 0, terms.width(first)),
            Op::Sext(_) => {}
            _ if data_operands(terms, term).is_none() => {
                [term]
                    .iter()
                    .chain(terms.args(term))
                    .for_each(|&word| self.classes[self.numbers[word]].is_number = true);
            }
            Op::Read | Op::Write => self.classes[self.numbers[second]].is_number = true,
            _ => {}
        }
    }

    /// All of `part` lies in `whole`, from bit `low` up.
    fn overlap(&mut self, part: Term, whole: Term, low: u32, width: u32) {
        let [inner, outer] = [part, whole].map(|term| self.numbers[term]);
        let inside = 1..data_width(&self.system.terms, whole);
        self.todo.extend([low, low + width].into_iter().filter(|cut| inside.contains(cut)).map(|cut| (outer, cut)));
        if width > 1 && self.system.terms.as_const(part).is_none() {
            self.classes[inner].overlaps.push(Overlap { from: 0, width, class: outer, to: low });
            self.classes[outer].overlaps.push(Overlap { from: low, width, class: inner, to: 0 });
        }
    }

    /// Applies a change to each waiting cut, and to the same cut in every class that overlaps. False if out of steps.
    fn follow(
        &mut self,
        change: fn(&mut BTreeSet<u32>, u32) -> bool,
        mut steps: u64,
        budget: &Interrupt,
    ) -> Result<bool, Halt> {
        while let Some((number, cut)) = self.todo.pop() {
            let class = &mut self.classes[number];
            if !change(&mut class.cuts, cut) {
                continue;
            }
            let crossed =
                class.overlaps.iter().filter(|overlap| overlap.from < cut && cut < overlap.from + overlap.width);
            self.todo.extend(crossed.map(|overlap| (overlap.class, cut - overlap.from + overlap.to)));
            let work = 10 + class.overlaps.len() as u64;
            budget.spend(work)?;
            let Some(left) = steps.checked_sub(work) else { return Ok(false) };
            steps = left;
        }
        Ok(true)
    }
}
