//! Refuses logic that can miss a change, since it reads a signal that does not wake it.
//!
//! That is harmless where its results stay the same for as long as the signals that do wake it stay.

use super::change::{Change, Piece};
use super::draft::Leaf;
use super::fault::Outcome;
use super::lowering::Lowering;
use super::run::{Read, Record};
use super::tree::{At, VariableId};
use super::walk::Node;
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_terms::Term;

/// A process with such a read.
pub struct Sleeper {
    waking: Vec<Term>,
    pub results: Vec<Term>,
    at: At,
    cause: String,
}

impl Lowering<'_> {
    /// The reads whose values can change while the process sleeps.
    fn changing_reads<'r>(&self, record: &'r Record) -> Vec<&'r Read> {
        let is_own =
            |variable: VariableId| self.tree[variable].is_local() || record.first_writes.contains_key(&variable);
        record
            .reads
            .iter()
            .filter(|read| !is_own(read.variable) && self.circuit.usage.can_change(read.variable))
            .collect()
    }

    /// For a process that wakes on what its own text reads, and not on what its functions do.
    pub fn with_hidden_read(&self, content: Node, record: &Record) -> Option<Sleeper> {
        record.reads.iter().find(|read| read.is_in_routine)?;
        let visible: FxHashSet<VariableId> = content.variables().collect();
        let (waking, hidden): (Vec<&Read>, Vec<&Read>) =
            self.changing_reads(record).into_iter().partition(|read| visible.contains(&read.variable));
        let (name, at) = hidden.first().map(|read| (&self.tree[read.variable].name, read.at))?;
        let cause = format!("a change of `{name}` does not run this function again; pass it in, or use `always_comb`");
        Some(Sleeper { waking: waking.iter().map(|read| read.term).collect(), results: Vec::new(), at, cause })
    }

    pub fn with_unlisted_read(&mut self, listed: &[Read], record: &Record) -> Option<Sleeper> {
        let always = self.draft.bit(true);
        let mut covered: FxHashMap<VariableId, Change> = FxHashMap::default();
        for read in listed {
            let value = if self.draft.terms.is_array(read.term) { always } else { read.term };
            let piece = Piece::new(&self.draft, read.low, always, value);
            covered.entry(read.variable).or_default().write(&mut self.draft, piece);
        }
        let is_listed = |read: &Read| {
            let end = read.low + self.draft.width(read.term);
            covered.get(&read.variable).is_some_and(|bits| bits.covers(&self.draft, read.low, end))
        };
        let missing = self.changing_reads(record).into_iter().find(|read| !is_listed(read))?;
        let cause = format!("`{}` is missing from the sensitivity list", self.tree[missing.variable].name);
        Some(Sleeper {
            waking: listed.iter().map(|read| read.term).collect(),
            results: Vec::new(),
            at: missing.at,
            cause,
        })
    }

    /// Values change when the inputs do, and when the registers take a step.
    pub fn refuse_sleepers(&mut self) -> Outcome<()> {
        for Sleeper { waking, results, at, cause } in std::mem::take(&mut self.sleepers) {
            let [waking, results] = [self.link_all(&waking)?, self.link_all(&results)?];
            let mut new_inputs = FxHashMap::default();
            let mut after_step = FxHashMap::default();
            for leaf in self.draft.cone(waking.iter().chain(&results).copied()) {
                match self.draft.leaf(leaf) {
                    Some(Leaf::Input(_)) => _ = new_inputs.insert(leaf, self.draft.another(leaf)),
                    Some(Leaf::Register(register)) => {
                        let next = register.next.expect("each register has a next value");
                        after_step.insert(leaf, self.link(next)?);
                    }
                    _ => {}
                }
            }
            after_step.extend(&new_inputs);
            for mut images in [new_inputs, after_step] {
                let [wakes, changes] = [&waking, &results].map(|terms| self.differs(terms, &mut images));
                let is_missed = self.draft.unless(changes, wakes);
                if self.circuit.can_be_true(&self.draft, is_missed)? {
                    return self.refuse(at, cause);
                }
            }
        }
        Ok(())
    }
}
