//! Runs a process once on terms: loops are unrolled, calls are followed, and both ways of each branch are taken.

mod assignments;
mod calls;
mod checks;
mod choices;
mod concurrent;
mod expressions;
mod indices;
mod loops;
mod matching;
mod memory_file;
mod operators;
mod sampling;
mod selects;
mod statements;
mod store;

pub use assignments::Place;
pub use store::{Layer, Slot};

use super::change::Piece;
use super::circuit::Circuit;
use super::draft::Draft;
use super::fault::{Fault, Outcome};
use super::formal::Formal;
use super::tree::{At, Expression, Statement, Storage, Tree, VariableId};
use calls::Frame;
use concurrent::Locals;
use statements::Target;
use std::collections::BTreeMap;
use store::Store;
use wordbmc_terms::{MAX_WIDTH, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    /// It runs whenever this is 1.
    Clocked(Term),
    Combinational,
    Initial,
}

/// A read of a value that the process has not written itself.
pub struct Read {
    pub variable: VariableId,
    pub low: u32,
    pub term: Term,
    pub at: At,
    pub is_in_routine: bool,
}

/// All that a run has done.
#[derive(Default)]
pub struct Record {
    pub reads: Vec<Read>,
    /// For each variable that `=` wrote, the number of reads before the first such write.
    pub first_writes: BTreeMap<VariableId, usize>,
    /// In a process with no clock: a placeholder for the value that each variable had when it began.
    pub entries: BTreeMap<VariableId, Term>,
    pub formals: Vec<Formal>,
    /// Where it has waited for the nets to settle.
    pub settling: Option<At>,
}

pub struct Runner<'r, 'a> {
    pub draft: &'r mut Draft,
    pub circuit: &'r mut Circuit<'a>,
    pub record: Record,
    tree: &'a Tree,
    /// The paths of the process's instance and of its generate block.
    paths: (&'a str, &'a str),
    timing: Timing,
    store: Store,
    frame: Frame,
    /// The enclosing statements that a jump can leave.
    targets: Vec<Target>,
    /// What the innermost assignment assigns to.
    assigned: Option<&'a Expression>,
    /// Whether variables have the values from before the clock's edge, as under `$past`.
    is_sampling: bool,
    is_in_action_block: bool,
    /// Within a concurrent statement that can outlast a frame: its local variables.
    locals: Option<Locals>,
    /// In a task: the unknown of each read that may lie past its memory, with the word that synthesis reads there.
    wrapped: Vec<(Term, Term)>,
}

impl<'r, 'a> Runner<'r, 'a> {
    pub fn new(draft: &'r mut Draft, circuit: &'r mut Circuit<'a>, paths: (&'a str, &'a str), timing: Timing) -> Self {
        Runner {
            store: Store::new(draft),
            tree: circuit.tree,
            draft,
            circuit,
            paths,
            timing,
            record: Record::default(),
            frame: Frame::default(),
            targets: Vec::new(),
            assigned: None,
            is_sampling: false,
            is_in_action_block: false,
            locals: None,
            wrapped: Vec::new(),
        }
    }

    /// Runs another process, which sees what has been written so far. Returns what that one writes.
    pub fn run_apart(&mut self, paths: (&'a str, &'a str), body: &'a Statement) -> Outcome<Layer> {
        self.paths = paths;
        self.store.enter(self.draft.bit(true));
        self.statement(body)?;
        Ok(self.store.take())
    }

    pub fn take_record(&mut self) -> Record {
        std::mem::take(&mut self.record)
    }

    /// Also returns what was written.
    pub fn finish(mut self) -> (Layer, Record) {
        (self.store.take(), self.record)
    }

    fn refuse<T>(&self, at: At, cause: impl std::fmt::Display) -> Outcome<T> {
        Err(Fault::at(self.tree, at, cause))
    }

    fn width_of(&self, expression: &Expression) -> Outcome<u32> {
        let data_type = &self.tree[expression.data_type];
        match u32::try_from(data_type.width) {
            Ok(0) => self.refuse(expression.at, format!("a value of the type `{}` is not supported", data_type.name)),
            Ok(width) if width <= MAX_WIDTH => Ok(width),
            _ => self.refuse(expression.at, format!("this value is past the limit of {MAX_WIDTH} bits")),
        }
    }

    fn is_signed(&self, expression: &Expression) -> bool {
        self.tree[expression.data_type].is_signed
    }

    /// Does something only where a condition holds.
    fn guarded<T>(&mut self, condition: Term, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let depth = self.store.depth();
        self.store.enter(condition);
        let result = work(self)?;
        self.store.leave_to(self.draft, depth);
        Ok(result)
    }

    fn slot(&self, variable: VariableId) -> Slot {
        match self.tree[variable].storage {
            Storage::Automatic | Storage::OfFormula => Slot::Automatic(self.frame.depth, variable),
            _ => Slot::Now(variable),
        }
    }

    fn set(&mut self, slot: Slot, value: Term) {
        if let Slot::Now(variable) = slot {
            self.record.first_writes.entry(variable).or_insert(self.record.reads.len());
        }
        let always = self.draft.bit(true);
        let piece = Piece::new(self.draft, 0, always, value);
        self.store.change(slot).write(self.draft, piece);
    }

    /// A loop's counter has no value from before the edge that anyone would mean.
    fn is_sampled(&self, variable: VariableId) -> bool {
        self.is_sampling && !self.circuit.is_scratch(variable)
    }

    fn read_bits(&mut self, variable: VariableId, low: u32, width: u32, at: At) -> Outcome<Term> {
        if self.is_sampled(variable) {
            let whole = self.circuit.signal(self.draft, variable)?;
            return Ok(self.draft.slice(whole, low, width));
        }
        let slot = self.slot(variable);
        let written = self.store.written(self.draft, slot, low, low + width);
        if written.covers(self.draft, low, low + width) {
            return Ok(written.value(self.draft, low, low + width));
        } else if slot != Slot::Now(variable) {
            let unset = self.draft.unknown(width);
            return Ok(written.apply(self.draft, low, unset));
        }
        let whole = self.value_at_entry(variable)?;
        let old = self.draft.slice(whole, low, width);
        self.note_read(variable, low, old, at);
        Ok(written.apply(self.draft, low, old))
    }

    fn value_at_entry(&mut self, variable: VariableId) -> Outcome<Term> {
        let signal = self.circuit.signal(self.draft, variable)?;
        if matches!(self.timing, Timing::Clocked(_)) || matches!(self.tree[variable].storage, Storage::Net(_)) {
            return Ok(signal);
        }
        let sort = self.draft.terms.sort(signal);
        Ok(*self.record.entries.entry(variable).or_insert_with(|| self.draft.placeholder(&sort)))
    }

    fn note_read(&mut self, variable: VariableId, low: u32, term: Term, at: At) {
        self.record.reads.push(Read { variable, low, term, at, is_in_routine: self.frame.depth > 0 });
    }
}
