//! Refuses a race: at one edge, a block writes with `=` what another reads, so that their order decides.
//!
//! A block also races with itself if it reads, through a wire, what it has just written.

use super::fault::Outcome;
use super::link::Linker;
use super::lowering::Lowering;
use super::run::{Read, Record};
use super::tree::{At, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_terms::{Sort, Term};

/// Stands in the value of the bits that a clocked block writes with `=`. In the model it is 0, and vanishes.
#[derive(Clone, Copy)]
struct Mark {
    block: usize,
    variable: VariableId,
    reads_before: usize,
    at: At,
}

/// The marks that a term depends on, as far as they tell of a race.
#[derive(Clone, Copy)]
struct Taint {
    earliest: Mark,
    of_other_block: Option<Mark>,
}

#[derive(Default)]
pub struct Races {
    /// By clocked block.
    reads: Vec<Vec<Read>>,
    marks: FxHashMap<Term, Mark>,
    /// The variables that some block or assignment reads and does not write.
    shared: FxHashSet<VariableId>,
    writers: FxHashMap<VariableId, usize>,
}

impl Races {
    pub fn note_reads(&mut self, record: &Record) {
        let variables = record.reads.iter().map(|read| read.variable);
        self.shared.extend(variables.filter(|variable| !record.first_writes.contains_key(variable)));
    }

    /// Whether anything but its one writer reads a variable.
    pub fn is_shared(&self, variable: VariableId) -> bool {
        self.shared.contains(&variable) || self.writers.get(&variable).is_some_and(|&writers| writers > 1)
    }

    pub fn add_block(&mut self, reads: Vec<Read>) {
        self.reads.push(reads);
    }
}

impl Lowering<'_> {
    /// For a variable that the next block to be added writes with `=`.
    pub fn race_mark(&mut self, variable: VariableId, record: &Record, at: At) -> Term {
        let (term, zero) = (self.draft.placeholder(&Sort::Bits(1)), self.draft.bit(false));
        self.draft.define(term, zero);
        let mark = Mark { block: self.races.reads.len(), variable, reads_before: record.first_writes[&variable], at };
        self.races.marks.insert(term, mark);
        *self.races.writers.entry(variable).or_default() += 1;
        term
    }

    pub fn refuse_races(&mut self) -> Outcome<()> {
        let races = std::mem::take(&mut self.races);
        if !races.marks.values().any(|mark| races.is_shared(mark.variable)) {
            return Ok(());
        }
        let mut linker = Linker::with(&self.draft, races.marks.keys().map(|&mark| (mark, mark)));
        let mut linked = Vec::new();
        for read in races.reads.iter().flatten() {
            linked.push(self.link_with(&mut linker, read.term)?);
        }
        let taints = self.taints(&races, &linked);
        let reads = races
            .reads
            .iter()
            .enumerate()
            .flat_map(|(block, reads)| reads.iter().enumerate().map(move |read| (block, read)));
        for ((block, (position, read)), term) in reads.zip(linked) {
            let Some(&Taint { earliest, of_other_block }) = taints.get(&term) else { continue };
            let is_stale = position >= earliest.reads_before && read.variable != earliest.variable;
            let rival = if earliest.block != block || is_stale { Some(earliest) } else { of_other_block };
            if let Some(Mark { variable, at, .. }) = rival {
                let (name, block) = (&self.tree[variable].name, self.tree.line(at));
                let cause =
                    format!("this races with the block at {block}, which writes `{name}` with `=`; use `<=` there");
                return self.refuse(read.at, cause);
            }
        }
        Ok(())
    }

    fn taints(&self, races: &Races, roots: &[Term]) -> FxHashMap<Term, Taint> {
        let mut taints: FxHashMap<Term, Taint> = FxHashMap::default();
        for term in self.draft.cone(roots.iter().copied()) {
            let own = races.marks.get(&term).map(|&earliest| Taint { earliest, of_other_block: None });
            let inherited = self.draft.terms.args(term).iter().filter_map(|operand| taints.get(operand).copied());
            if let Some(taint) = inherited.chain(own).reduce(Taint::and) {
                taints.insert(term, taint);
            }
        }
        taints
    }
}

impl Taint {
    fn and(self, other: Taint) -> Taint {
        if other.earliest.block != self.earliest.block {
            return Taint { of_other_block: Some(other.earliest), ..self };
        }
        let first = if other.earliest.reads_before < self.earliest.reads_before { other } else { self };
        Taint { of_other_block: self.of_other_block.or(other.of_other_block), ..first }
    }
}
