//! The shapes that invariants of datapaths have: equalities, differences and bounds among a few words.
//!
//! A lemma about one value of a counter would be followed by one about the next. These say the same of all values.

use std::collections::{BTreeMap, BTreeSet};
use wordbmc_terms::{Bv, Op, Sort, Term, Terms, Value};

/// The most words of one width that are combined in twos, in threes and in fours.
const IN_TWOS: usize = 24;
const IN_THREES: usize = 8;
const IN_FOURS: usize = 6;
const MAX_CONSTANTS: usize = 6;
/// The most bits or cells of one register that are offered.
const MAX_PARTS: usize = 16;

/// A register, with its value in a state that is reached and in one that is to be told from it.
pub(super) struct Register {
    pub term: Term,
    pub reached: Value,
    pub other: Value,
}

#[derive(Default)]
pub(super) struct Templates {
    /// These are of use only where they hold: two words nearly always differ.
    pub equations: Vec<Term>,
    /// These may be negated.
    pub atoms: Vec<Term>,
}

impl Templates {
    /// The last resort, which tells any two states apart.
    pub fn of_parts(terms: &mut Terms, registers: &[Register]) -> Templates {
        let mut templates = Templates::default();
        registers.iter().for_each(|register| templates.add_parts(terms, register));
        templates
    }

    pub fn of_relations(
        terms: &mut Terms,
        registers: &[Register],
        constants: &[Bv],
        summed_widths: &BTreeSet<u32>,
    ) -> Templates {
        let mut templates = Templates::default();
        let mut by_width = BTreeMap::<u32, Vec<&Register>>::new();
        for register in registers {
            if terms.is_array(register.term) {
                templates.add_cells(terms, register.term, registers);
            } else if terms.width(register.term) > 1 {
                by_width.entry(terms.width(register.term)).or_default().push(register);
            }
        }
        for (width, mut words) in by_width {
            words.sort_by_key(|word| word.reached == word.other);
            words.truncate(IN_TWOS);
            let limits = constants.iter().filter(|constant| constant.width() == width).take(MAX_CONSTANTS);
            let limits: Vec<Term> = limits.map(|constant| terms.word(constant.clone())).collect();
            if words[0].reached == words[0].other {
                continue;
            }
            templates.add_pairs(terms, &words, &limits);
            if summed_widths.contains(&width) {
                templates.add_differences(terms, &words, &limits);
            }
        }
        templates
    }

    fn add_order(&mut self, terms: &mut Terms, a: Term, b: Term) {
        self.atoms.extend([terms.ult(a, b), terms.ult(b, a)]);
    }

    fn add_comparisons(&mut self, terms: &mut Terms, a: Term, b: Term) {
        self.add_order(terms, a, b);
        self.equations.push(terms.eq(a, b));
    }

    fn add_pairs(&mut self, terms: &mut Terms, words: &[&Register], limits: &[Term]) {
        for (position, a) in words.iter().enumerate() {
            limits.iter().for_each(|&limit| self.add_order(terms, a.term, limit));
            words[..position].iter().for_each(|b| self.add_comparisons(terms, a.term, b.term));
        }
    }

    fn add_differences(&mut self, terms: &mut Terms, words: &[&Register], limits: &[Term]) {
        // Each with the greater position of its two words.
        let mut differences = Vec::new();
        let mut sums = Vec::new();
        for (position, a) in words.iter().enumerate() {
            for b in &words[..position] {
                let [forth, back] = [terms.sub(a.term, b.term), terms.sub(b.term, a.term)];
                self.equations.push(terms.with_constant(Op::Eq, forth, a.reached.bits().sub(b.reached.bits())));
                differences.extend([(position, forth), (position, back)]);
                sums.extend((position < IN_FOURS).then(|| terms.add(a.term, b.term)));
            }
        }
        differences.retain(|&(last, _)| last < IN_THREES);
        for (position, &(last, difference)) in differences.iter().enumerate() {
            limits.iter().for_each(|&limit| self.add_order(terms, difference, limit));
            words.iter().take(IN_THREES).for_each(|word| self.add_comparisons(terms, difference, word.term));
            if last < IN_FOURS {
                differences[..position].iter().for_each(|&(_, other)| self.add_comparisons(terms, difference, other));
                self.equations.extend(sums.iter().map(|&sum| terms.eq(difference, sum)));
            }
        }
    }

    /// A register holds the cell of a memory that another points to.
    fn add_cells(&mut self, terms: &mut Terms, memory: Term, registers: &[Register]) {
        let Sort::Array(index_width, element) = terms.sort(memory) else { return };
        let words = registers.iter().map(|register| register.term);
        let is_pointer = |&word: &Term| (index_width..=2 * index_width).contains(&terms.width(word));
        let pointers: Vec<Term> = words.clone().filter(is_pointer).take(IN_THREES).collect();
        let holders: Vec<Term> = words.filter(|&word| terms.sort(word) == *element).take(IN_THREES).collect();
        for pointer in pointers {
            let index = terms.slice(pointer, index_width - 1, 0);
            let cell = terms.make(Op::Read, &[memory, index]);
            self.equations.extend(holders.iter().map(|&holder| terms.eq(holder, cell)));
        }
    }

    /// A register's whole value, and the bits or cells in which its two values differ.
    fn add_parts(&mut self, terms: &mut Terms, register: &Register) {
        let Register { term, reached, other } = register;
        if reached == other {
            return;
        }
        let value = terms.literal(reached);
        self.equations.push(terms.eq(*term, value));
        if let (Some(reached), Some(other)) = (reached.as_array(), other.as_array()) {
            let indices = reached.cells().chain(other.cells()).map(|(index, _)| index);
            for index in indices.filter(|index| reached.read(index) != other.read(index)).take(MAX_PARTS) {
                let [at, value] = [terms.word(index.clone()), terms.literal(reached.read(index))];
                let cell = terms.make(Op::Read, &[*term, at]);
                self.equations.push(terms.eq(cell, value));
            }
        } else {
            let difference = reached.bits().xor(other.bits());
            let bits = (0..difference.width()).filter(|&bit| difference.bit(bit)).take(MAX_PARTS);
            self.atoms.extend(bits.map(|bit| terms.slice(*term, bit, bit)));
        }
    }
}
