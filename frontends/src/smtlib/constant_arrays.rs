//! Constant arrays within QF_ABV, which has none.
//!
//! Each is a free array that holds its value at every index that is read. Where arrays are compared, two more kinds of
//! index count as read: one at which each pair differs if it does, and one that no write names, which stands for all
//! the remaining cells (Bradley, Manna and Sipma, "What's decidable about arrays?").

use super::printer::name;
use std::io::{self, Write};
use wordbmc_terms::{Op, Sort, Term, Terms};

#[derive(Default)]
pub(super) struct ConstantArrays {
    families: Vec<Family>,
    /// Each pair of arrays that is compared and has no index of difference yet.
    comparisons: Vec<(Sort, [String; 2])>,
    is_compared: bool,
    declared: usize,
}

/// The arrays of one sort. The counts say how much of each list has its axioms.
#[derive(Default)]
struct Family {
    sort: Option<Sort>,
    /// Each constant array and its value.
    constants: Vec<(String, String)>,
    constants_done: usize,
    indices: Vec<String>,
    indices_done: usize,
    writes: Vec<String>,
    writes_done: usize,
    /// The index that no write names.
    spare: Option<String>,
}

impl ConstantArrays {
    /// Takes note of a term that has been defined.
    pub fn note(&mut self, terms: &Terms, term: Term) {
        let [first, second, _] = terms.operands(term);
        match terms.op(term) {
            Some(Op::Fill(_)) => self.family(terms.sort(term)).constants.push((name(terms, term), name(terms, first))),
            Some(Op::Read) => self.family(terms.sort(first)).indices.push(name(terms, second)),
            Some(Op::Write) => self.family(terms.sort(first)).writes.push(name(terms, second)),
            Some(Op::Eq) if terms.is_array(first) => {
                self.is_compared = true;
                self.comparisons.push((terms.sort(first), [first, second].map(|side| name(terms, side))));
            }
            _ => {}
        }
    }

    /// Asserts what the terms so far need.
    pub fn write_axioms(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if self.families.iter().all(|family| family.constants.is_empty()) {
            return Ok(());
        }
        for (sort, sides) in std::mem::take(&mut self.comparisons) {
            self.write_difference(sort, &sides, out)?;
        }
        for family in &mut self.families {
            if self.is_compared {
                family.cover_other_cells(&mut self.declared, out)?;
            }
            family.write_values(out)?;
        }
        Ok(())
    }

    fn write_difference(&mut self, mut sort: Sort, sides: &[String; 2], out: &mut dyn Write) -> io::Result<()> {
        let mut cells = sides.clone();
        while let Sort::Array(width, element) = sort.clone() {
            let index = declare_index(width, &mut self.declared, out)?;
            cells = cells.map(|array| format!("(select {array} {index})"));
            self.family(sort).indices.push(index);
            sort = (*element).clone();
        }
        writeln!(out, "(assert (or (= {}) (distinct {})))", sides.join(" "), cells.join(" "))
    }

    fn family(&mut self, sort: Sort) -> &mut Family {
        let sort = Some(sort);
        let position = self.families.iter().position(|family| family.sort == sort).unwrap_or(self.families.len());
        if position == self.families.len() {
            self.families.push(Family { sort, ..Family::default() });
        }
        &mut self.families[position]
    }
}

impl Family {
    /// Makes the written indices count as read, and either one index that is none of them or, with few cells, all.
    fn cover_other_cells(&mut self, declared: &mut usize, out: &mut dyn Write) -> io::Result<()> {
        let Some(Sort::Array(width, _)) = self.sort else { unreachable!("a family is of arrays") };
        if self.spare.is_none() {
            self.spare = Some(declare_index(width, declared, out)?);
            self.indices.extend(self.spare.clone());
        }
        let cells = 1usize.checked_shl(width).unwrap_or(usize::MAX);
        for (count, index) in (1..).zip(&self.writes).skip(self.writes_done) {
            if count < cells {
                writeln!(out, "(assert (distinct {} {index}))", self.spare.as_deref().unwrap_or_default())?;
                self.indices.push(index.clone());
            } else if count == cells {
                self.indices.extend((0..cells).map(|number| format!("(_ bv{number} {width})")));
            }
        }
        self.writes_done = self.writes.len();
        Ok(())
    }

    fn write_values(&mut self, out: &mut dyn Write) -> io::Result<()> {
        for (position, (array, value)) in self.constants.iter().enumerate() {
            let first = if position < self.constants_done { self.indices_done } else { 0 };
            for index in &self.indices[first..] {
                writeln!(out, "(assert (= (select {array} {index}) {value}))")?;
            }
        }
        self.constants_done = self.constants.len();
        self.indices_done = self.indices.len();
        Ok(())
    }
}

fn declare_index(width: u32, declared: &mut usize, out: &mut dyn Write) -> io::Result<String> {
    *declared += 1;
    writeln!(out, "(declare-fun i{declared} () (_ BitVec {width}))")?;
    Ok(format!("i{declared}"))
}
