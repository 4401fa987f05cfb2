//! Memories that have a variable in each step, as registers do.
//!
//! A read of one is a word variable, defined by the step before. Its name is made of the memory and of the index as
//! seen from that step. So raising every step in a lemma turns each read into the like read of a later step, and
//! lemmas about memories are shifted like any other.

use super::{Arrays, element_sort};
use crate::sat::Premises;
use rustc_hash::FxHashMap;
use wordbmc_terms::{Term, Terms};

/// The step that a memory is moved to, to see an index from there. No real step comes near it.
const VIEWPOINT: u32 = 1 << 30;

/// A variable, the term that it equals, and what that rests on.
pub(crate) type Definition = (Term, Term, Premises);

#[derive(Default)]
pub(crate) struct Named {
    /// Whether the caller's facts recur, so that names are worth having.
    pub is_on: bool,
    /// Definitions of reads that the caller must pass on.
    pub new_definitions: Vec<Definition>,
    /// By array variable: its lowered value.
    values: FxHashMap<Term, (Term, Premises)>,
    /// By memory and index, both seen from the viewpoint: the variable whose copies the reads are.
    stems: FxHashMap<[Term; 2], Term>,
    /// Each read that has no definition yet: its array, its index and its variable.
    undefined: Vec<[Term; 3]>,
}

impl Arrays {
    pub fn define(&mut self, terms: &mut Terms, array: Term, value: Term, premises: Premises) {
        let lowered = self.lower(terms, value);
        self.named.values.insert(array, (lowered, premises));
    }

    /// The variable for a read of an array variable, if reads have names.
    pub(super) fn name_read(&mut self, terms: &mut Terms, array: Term, index: Term) -> Option<Term> {
        // A memory that never changes has no step, and is seen from that of the index.
        let step =
            [array, index].into_iter().map(|term| terms.step(term)).find(|&step| self.named.is_on && step > 0)?;
        let mut done = FxHashMap::default();
        let seen = [array, index].map(|term| {
            terms.substitute(term, &mut done, |terms, variable| match terms.step(variable) {
                0 => variable,
                own => terms.copy_at(variable, VIEWPOINT + own - step),
            })
        });
        let sort = element_sort(terms, array);
        let stem = *self.named.stems.entry(seen).or_insert_with(|| terms.fresh(&sort));
        Some(terms.copy_at(stem, step.max(terms.step(index))))
    }

    /// The variable for a read of an array variable that has a definition.
    pub(super) fn read_defined(&mut self, terms: &mut Terms, array: Term, index: Term) -> Option<Term> {
        self.named.values.get(&array)?;
        let read = self.name_read(terms, array, index).unwrap_or_else(|| terms.fresh(&element_sort(terms, array)));
        self.named.undefined.push([array, index, read]);
        self.new_reads.push([array, index, read]);
        Some(read)
    }

    /// Follows each new read back, one step at a time.
    pub(super) fn define_reads(&mut self, terms: &mut Terms) {
        while let Some([array, index, read]) = self.named.undefined.pop() {
            let (value, premises) = self.named.values[&array];
            let earlier = self.read(terms, value, Some(index), u32::MAX);
            self.named.new_definitions.push((read, earlier, premises));
        }
    }
}
