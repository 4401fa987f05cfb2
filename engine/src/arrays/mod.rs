//! Arrays, reduced to words. A memory costs what its accesses cost, whatever its size.
//!
//! A read looks through the writes before it, down to a free array, where it is a fresh word. Behind a long chain of
//! writes it is a fresh word at once. The lemmas that tie those words together (congruence, read over write,
//! extensionality) come only when an assignment breaks them.

mod named;
mod refine;

pub(crate) use refine::{Values, assemble};

use crate::tuning::Tuning;
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_terms::{Op, Sort, Term, TermMap, Terms};

/// Where an array is read: at an index, or at one that no term names.
type Place = Option<Term>;

/// A fresh variable that stands for a read.
#[derive(Clone, Copy)]
struct Read {
    array: Term,
    place: Place,
    value: Term,
}

/// A fresh bit that stands for an equality of arrays.
#[derive(Clone, Copy)]
struct Equality {
    sides: [Term; 2],
    holds: Term,
}

/// Array terms in here are *lowered*: their indices, selects and elements hold no reads.
#[derive(Default)]
pub(crate) struct Arrays {
    /// Facts that the caller must assert.
    pub lemmas: Vec<Term>,
    /// Each read of an array variable that the engine has not been told of: its array, its index and its result.
    pub new_reads: Vec<[Term; 3]>,
    pub named: named::Named,
    /// The lemmas so far. Finding only these again would be a mistake, and must not become an endless loop.
    refined: FxHashSet<Term>,
    lowered: TermMap<Term>,
    reads: FxHashMap<(Term, Place), Term>,
    depths: FxHashMap<Term, u32>,
    /// The reads of each array variable.
    free_reads: FxHashMap<Term, Vec<Read>>,
    /// Reads that have not looked through their writes yet.
    deferred: Vec<Read>,
    equalities: Vec<Equality>,
    /// The equalities that have an index at which they fail if they do.
    witnessed: FxHashSet<Term>,
    equality_bits: FxHashMap<[Term; 2], Term>,
    /// By the array's sort: every index that is read or written. Lemmas on arrays of arrays make new indices only
    /// for the level below, so refinement ends.
    indices: FxHashMap<Sort, FxHashSet<Term>>,
    /// By sort: an assumption that some index is unnamed.
    room: Vec<(Sort, Term)>,
    eager_writes: u32,
    free_cells_index_width: u32,
}

fn index_width(terms: &Terms, array: Term) -> u32 {
    let Sort::Array(width, _) = terms.sort(array) else { unreachable!("terms are well sorted") };
    width
}

fn element_sort(terms: &Terms, array: Term) -> Sort {
    let Sort::Array(_, element) = terms.sort(array) else { unreachable!("terms are well sorted") };
    (*element).clone()
}

impl Arrays {
    pub fn new(tuning: &Tuning) -> Arrays {
        Arrays {
            eager_writes: tuning.eager_writes as u32,
            free_cells_index_width: tuning.free_cells_index_width as u32,
            ..Arrays::default()
        }
    }

    pub fn is_used(&self) -> bool {
        !self.indices.is_empty()
    }

    /// The term without reads and without equalities of arrays.
    pub fn lower(&mut self, terms: &mut Terms, root: Term) -> Term {
        if !terms.has_array(root) {
            return root;
        }
        for term in terms.cone(&[root], |term| !terms.has_array(term) || self.lowered.contains(term)) {
            let lowered = |term| self.lowered.get(term).copied().unwrap_or(term);
            let [a, b, _] = terms.operands(term).map(lowered);
            let result = match terms.op(term) {
                Some(Op::Read) => self.read(terms, a, Some(b), self.eager_writes),
                Some(Op::Eq) => self.exactly_equal(terms, a, b),
                op => {
                    let rebuilt = terms.rebuild(term, lowered);
                    if op == Some(Op::Write) {
                        self.indices.entry(terms.sort(a)).or_default().insert(b);
                    }
                    if terms.is_array(rebuilt) {
                        let below = terms.args(rebuilt).iter().filter_map(|arg| self.depths.get(arg)).max();
                        self.depths.insert(rebuilt, below.unwrap_or(&0) + u32::from(op == Some(Op::Write)));
                    }
                    rebuilt
                }
            };
            self.lowered.insert(term, result);
        }
        self.define_reads(terms);
        self.lowered[root]
    }

    /// What every query must assume.
    pub fn assumptions(&self) -> impl Iterator<Item = Term> {
        self.room.iter().filter(|(sort, _)| self.has_room(sort)).map(|&(_, assumption)| assumption)
    }

    /// Whether the indices in use are too few to name every cell.
    fn has_room(&self, sort: &Sort) -> bool {
        matches!(*sort, Sort::Array(width, _) if width >= 32 || self.indices.get(sort).map_or(0, FxHashSet::len) < 1 << width)
    }

    fn read(&mut self, terms: &mut Terms, array: Term, place: Place, eager_depth: u32) -> Term {
        if let Some(index) = place {
            self.indices.entry(terms.sort(array)).or_default().insert(index);
        }
        // The word for a deferred read would have no name.
        let is_deep = !self.named.is_on && self.depths.get(&array).is_some_and(|&depth| depth > eager_depth);
        if is_deep && !self.reads.contains_key(&(array, place)) {
            let value = terms.fresh(&element_sort(terms, array));
            self.deferred.push(Read { array, place, value });
            return value;
        }
        let mut todo = vec![array];
        while let Some(&array) = todo.last() {
            let step = match self.reads.get(&(array, place)) {
                Some(&value) => Ok(value),
                None if terms.is_var(array) => Ok(self.read_variable(terms, array, place)),
                None => self.read_step(terms, array, place),
            };
            match step {
                Ok(value) => {
                    self.reads.insert((array, place), value);
                    todo.pop();
                }
                Err(below) => todo.push(below),
            }
        }
        self.reads[&(array, place)]
    }

    /// The read of one array term, or an array below it that must be read first.
    fn read_step(&self, terms: &mut Terms, array: Term, place: Place) -> Result<Term, Term> {
        let below = |array| self.reads.get(&(array, place)).copied().ok_or(array);
        let [a, b, c] = terms.operands(array);
        match (terms.op(array), place) {
            (Some(Op::Fill(_)), _) => Ok(a),
            (Some(Op::Write), None) => below(a),
            (Some(Op::Write), Some(index)) => {
                let hit = terms.eq(b, index);
                if terms.is_ones(hit) { Ok(c) } else { Ok(terms.ite(hit, c, below(a)?)) }
            }
            (Some(Op::Ite), _) => Ok(terms.ite(a, below(b)?, below(c)?)),
            _ => unreachable!("a lowered array holds no read"),
        }
    }

    fn read_variable(&mut self, terms: &mut Terms, array: Term, place: Place) -> Term {
        if let Some(read) = place.and_then(|index| self.read_defined(terms, array, index)) {
            return read;
        }
        let width = index_width(terms, array);
        let sort = element_sort(terms, array);
        // Cells that are arrays would each be taken apart in turn, at a cost that is exponential in the nesting.
        let has_few_cells = width <= self.free_cells_index_width && sort.width().is_some();
        if let Some(index) = place.filter(|&index| has_few_cells && terms.as_const(index).is_none()) {
            let cell = |arrays: &mut Arrays, terms: &mut Terms, number| {
                let at = terms.number(width, number);
                (terms.eq(index, at), arrays.read(terms, array, Some(at), u32::MAX))
            };
            let (_, first) = cell(self, terms, 0);
            return (1..1 << width).fold(first, |rest, number| {
                let (hit, value) = cell(self, terms, number);
                terms.ite(hit, value, rest)
            });
        }
        let value = place.and_then(|index| self.name_read(terms, array, index)).unwrap_or_else(|| terms.fresh(&sort));
        self.new_reads.extend(place.filter(|_| sort.width().is_some()).map(|index| [array, index, value]));
        self.free_reads.entry(array).or_default().push(Read { array, place, value });
        value
    }

    /// A term that implies the equality of two lowered terms of any sort. That is all a lemma's conclusion needs.
    fn equal(&mut self, terms: &mut Terms, a: Term, b: Term) -> Term {
        if !terms.is_array(a) || a == b {
            return terms.eq(a, b);
        }
        let sides = [a.min(b), a.max(b)];
        *self.equality_bits.entry(sides).or_insert_with(|| {
            let holds = terms.fresh(&Sort::Bits(1));
            self.equalities.push(Equality { sides, holds });
            holds
        })
    }

    /// The same term, made to follow from the equality too: arrays that differ do so at some index.
    fn exactly_equal(&mut self, terms: &mut Terms, a: Term, b: Term) -> Term {
        let holds = self.equal(terms, a, b);
        if terms.is_array(a) && a != b && self.witnessed.insert(holds) {
            let witness = terms.fresh(&Sort::Bits(index_width(terms, a)));
            let [x, y] = [a, b].map(|side| self.read(terms, side, Some(witness), u32::MAX));
            let same_there = self.exactly_equal(terms, x, y);
            self.lemmas.push(terms.eq(same_there, holds));
        }
        holds
    }

    fn equal_at(&mut self, terms: &mut Terms, sides: [Term; 2], place: Place) -> Term {
        let [a, b] = sides.map(|side| self.read(terms, side, place, u32::MAX));
        self.equal(terms, a, b)
    }
}
