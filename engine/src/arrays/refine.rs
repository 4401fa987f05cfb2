//! Builds arrays from an assignment to the words, and finds the array lemmas that it breaks.

use super::{Arrays, Equality, Read, element_sort, index_width};
use rustc_hash::FxHashMap;
use wordbmc_terms::{ArrayValue, Bv, Sort, Term, Terms, Value};

/// The values of terms under an assignment to the words.
pub(crate) trait Values {
    fn value(&mut self, terms: &Terms, arrays: &Arrays, term: Term) -> Value;
}

impl Arrays {
    /// The terms whose values make up an array variable: each read's index, if it has one, and its result.
    pub fn cells_of(&self, array: Term) -> impl Iterator<Item = (Option<Term>, Term)> {
        self.free_reads.get(&array).into_iter().flatten().map(|read| (read.place, read.value))
    }

    /// Adds lemmas that the model breaks. If it adds none, the model is right about every array.
    pub fn refine(&mut self, terms: &mut Terms, model: &mut impl Values) {
        let mut broken_reads = Vec::new();
        for (position, read) in self.deferred.iter().enumerate() {
            let Some(index) = read.place else { continue };
            let array = model.value(terms, self, read.array);
            let index = model.value(terms, self, index);
            if *array.array().read(index.bits()) != model.value(terms, self, read.value) {
                broken_reads.push(position);
            }
        }
        let collisions = self.collisions(terms, model);
        // Until reads of words agree with each other, the arrays' values mean little. Reads that are arrays themselves
        // come to agree only through the lemmas for their equality.
        let words_agree = collisions.iter().all(|[(_, result), _]| terms.is_array(*result));
        let unequal = if words_agree { self.differences(terms, model) } else { Vec::new() };

        for position in broken_reads.into_iter().rev() {
            let Read { array, place, value } = self.deferred.swap_remove(position);
            let real = self.read(terms, array, place, u32::MAX);
            let lemma = self.equal(terms, value, real);
            self.lemmas.push(lemma);
        }
        for [(i, x), (j, y)] in collisions {
            let same_place = terms.eq(i, j);
            let same_value = self.equal(terms, x, y);
            self.lemmas.push(terms.implies(same_place, same_value));
        }
        for (Equality { sides, mut holds }, place) in unequal {
            if place.is_none() {
                let room = self.room_assumption(terms, terms.sort(sides[0]));
                holds = terms.and(holds, room);
            }
            let same_there = self.equal_at(terms, sides, place);
            self.lemmas.push(terms.implies(holds, same_there));
        }
        self.lemmas.retain(|&lemma| self.refined.insert(lemma));
    }

    /// Pairs of reads of one variable, each as index and result, with equal indices and different results.
    fn collisions(&self, terms: &Terms, model: &mut impl Values) -> Vec<[(Term, Term); 2]> {
        let mut found = Vec::new();
        for reads in self.free_reads.values() {
            let mut by_index: FxHashMap<Bv, Vec<(Term, Term, Value)>> = FxHashMap::default();
            for (index, result) in reads.iter().filter_map(|read| Some((read.place?, read.value))) {
                let at = model.value(terms, self, index);
                let value = model.value(terms, self, result);
                let earlier = by_index.entry(at.bits().clone()).or_default();
                let differing = earlier.iter().rev().filter(|(.., other)| *other != value).take(MAX_PARTNERS);
                found.extend(differing.map(|&(i, x, _)| [(i, x), (index, result)]));
                earlier.push((index, result, value));
            }
        }
        found
    }

    /// The places at which arrays differ that the model calls equal.
    fn differences(&self, terms: &mut Terms, model: &mut impl Values) -> Vec<(Equality, Option<Term>)> {
        let mut found = Vec::new();
        for &equality in &self.equalities {
            if !model.value(terms, self, equality.holds).is_true() {
                continue;
            }
            let [a, b] = equality.sides.map(|side| model.value(terms, self, side).array().clone());
            if a == b {
                continue;
            }
            let sort = terms.sort(equality.sides[0]);
            let width = a.index_width();
            let before = found.len();
            let mut named = FxHashMap::default();
            for &index in self.indices.get(&sort).into_iter().flatten() {
                let at = model.value(terms, self, index).bits().clone();
                if a.read(&at) != b.read(&at) {
                    found.push((equality, Some(index)));
                }
                named.insert(at, index);
            }
            if found.len() > before {
                continue;
            }
            // They differ in the cells that no index names. With few cells, one of those is named by its number.
            let unnamed = (0..).map(|number| Bv::new(width, number)).find(|at| !named.contains_key(at));
            found.push((equality, unnamed.filter(|_| !self.has_room(&sort)).map(|at| terms.word(at))));
        }
        found
    }

    fn room_assumption(&mut self, terms: &mut Terms, sort: Sort) -> Term {
        self.room.iter().find(|(known, _)| *known == sort).map(|&(_, assumption)| assumption).unwrap_or_else(|| {
            self.room.push((sort, terms.fresh(&Sort::Bits(1))));
            self.room[self.room.len() - 1].1
        })
    }
}

/// How many earlier reads one read is tied to in one round.
const MAX_PARTNERS: usize = 8;

/// An array variable's value from its reads, given as index and result. The first read of an index wins.
pub(crate) fn assemble(terms: &Terms, array: Term, cells: Vec<(Option<Bv>, Value)>) -> Value {
    let fill = cells.iter().find(|(index, _)| index.is_none()).map(|(_, value)| value.clone());
    let fill = fill.unwrap_or_else(|| Value::zero(&element_sort(terms, array)));
    let mut value = ArrayValue::filled(index_width(terms, array), fill);
    for (index, cell) in cells.into_iter().rev() {
        index.into_iter().for_each(|index| value.write(index, cell.clone()));
    }
    Value::Array(value)
}
