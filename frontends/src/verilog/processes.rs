//! Runs each process. This file has those that run once, and hands the others on.

use super::change::{Change, Piece};
use super::fault::Outcome;
use super::lowering::Lowering;
use super::run::{Layer, Record, Runner, Slot, Timing};
use super::tree::{At, CheckKind, Edge, Process, ProcessKind, Sensitivity, Statement, VariableId};
use super::walk::Node;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use wordbmc_terms::Term;

/// What a process does to each variable that outlives its run.
pub type Changes = BTreeMap<VariableId, Change>;

/// One thing that a process does. Its terms are the same in two runs exactly if those do the same.
pub struct Effect {
    pub subject: Subject,
    pub terms: [Term; 2],
}

#[derive(Clone, Copy)]
pub enum Subject {
    Variable(VariableId),
    Statement(CheckKind),
}

impl<'a> Lowering<'a> {
    pub fn run_processes(&mut self) -> Outcome<()> {
        self.run_initial_blocks()?;
        for process in &self.tree.processes {
            self.circuit.step(&self.draft, process.at)?;
            match &process.kind {
                ProcessKind::Assign(assignment) => self.run_assignment(process, assignment, None)?,
                ProcessKind::Port(direction, copy) => self.run_assignment(process, copy, Some(*direction))?,
                ProcessKind::Pull(net, level) => self.run_pull(process, net, *level)?,
                // Its clock is then none of the design's.
                ProcessKind::Always(_, body) if Node::Statement(body).is_idle() => {}
                ProcessKind::Always(Sensitivity::Events(events), body)
                    if events.iter().any(|event| event.edge != Edge::Any || event.is_global(self.tree)) =>
                {
                    self.run_clocked(process, events, body)?;
                }
                ProcessKind::Always(sensitivity, body) => self.run_combinational(process, sensitivity, body)?,
                ProcessKind::Final(body) if Node::Statement(body).has_check() => self.run_final(process, body)?,
                ProcessKind::Initial(_) | ProcessKind::Final(_) => {}
            }
            self.draft.claim_at(process.at);
        }
        Ok(())
    }

    /// A simulation may end in any frame, and nothing sees what the block then writes.
    fn run_final(&mut self, process: &'a Process, body: &'a Statement) -> Outcome<()> {
        let mut runner = self.runner(process, Timing::Combinational);
        runner.statement(body)?;
        let (_, record) = runner.finish();
        for (variable, entry) in record.entries {
            let signal = self.signal(variable)?;
            self.draft.define(entry, signal);
        }
        for formal in record.formals {
            if formal.kind == CheckKind::Assume {
                return self.refuse(formal.at, "an assumption in a `final` block is not supported");
            }
            self.add_formal(formal)?;
        }
        Ok(())
    }

    pub fn runner(&mut self, process: &'a Process, timing: Timing) -> Runner<'_, 'a> {
        Runner::new(&mut self.draft, &mut self.circuit, (&process.instance, &process.scope), timing)
    }

    /// What `<=` writes takes effect after what `=` does.
    pub fn changes(&mut self, layer: &Layer) -> Changes {
        let mut changes = Changes::new();
        for (slot, change) in layer.iter().filter(|(_, change)| !change.is_empty()) {
            if let Slot::Now(variable) | Slot::Pending(variable) = *slot {
                changes.entry(variable).or_default().extend(&mut self.draft, change);
            }
        }
        changes
    }

    pub fn effects(&mut self, changes: &Changes, record: &Record) -> Vec<Effect> {
        let mut effects = Vec::new();
        let mut add = |subject, when, value| {
            let zeros = self.draft.zeros(self.draft.width(value));
            effects.push(Effect { subject, terms: [when, self.draft.ite(when, value, zeros)] });
        };
        record.formals.iter().for_each(|formal| add(Subject::Statement(formal.kind), formal.is_enabled, formal.holds));
        for (&variable, change) in changes {
            let subject = Subject::Variable(variable);
            let pieces = change.pieces().chain(change.patches.iter().map(|patch| patch.piece));
            pieces.for_each(|piece| add(subject, piece.when, piece.value));
            change.patches.iter().for_each(|patch| add(subject, patch.piece.when, patch.address));
        }
        effects
    }

    /// Declarations come first, in their order. The `initial` blocks follow in none.
    fn run_initial_blocks(&mut self) -> Outcome<()> {
        let mut runner = Runner::new(&mut self.draft, &mut self.circuit, ("", ""), Timing::Initial);
        self.tree.initializers.iter().try_for_each(|(variable, value)| runner.initialize(*variable, value))?;
        let declarations = runner.take_record();
        let mut blocks = Vec::new();
        for process in &self.tree.processes {
            if let ProcessKind::Initial(body) = &process.kind {
                blocks.push((process.at, run_apart(&mut runner, process, body)?));
            }
        }
        let (declared, _) = runner.finish();
        let declared = self.changes(&declared);
        self.finish_initial(declarations, &declared)?;
        for (variable, change) in declared {
            self.declare(variable, change)?;
        }
        let mut writers: FxHashMap<VariableId, At> = FxHashMap::default();
        writers.extend(
            blocks.iter().flat_map(|(at, (_, record))| record.first_writes.keys().map(|&written| (written, *at))),
        );
        for (at, (layer, record)) in blocks {
            let mut doubts = self.doubts_of_order(&record, &writers, at);
            let changes = self.changes(&layer);
            self.finish_initial(record, &changes)?;
            for (variable, change) in changes {
                let change = change.map(&mut self.draft, |draft, term| draft.replace(term, &mut doubts));
                self.writes[variable.0].initial.push((at, change));
            }
            self.draft.claim_at(at);
        }
        Ok(())
    }

    fn declare(&mut self, variable: VariableId, change: Change) -> Outcome<()> {
        let signal = self.signal(variable)?;
        if change.patches.is_empty() {
            let value = change.apply(&mut self.draft, 0, signal);
            if self.draft.is_constant(value) {
                self.circuit.declare_value(signal, value);
            }
        }
        self.writes[variable.0].declared = change;
        Ok(())
    }

    /// A value that one `initial` block copies from another is there or not, by their order.
    fn doubts_of_order(
        &mut self,
        record: &Record,
        writers: &FxHashMap<VariableId, At>,
        at: At,
    ) -> FxHashMap<Term, Term> {
        let mut doubts = FxHashMap::default();
        for (variable, &entry) in record.entries.iter().filter(|(read, _)| !record.first_writes.contains_key(read)) {
            if let Some(&other) = writers.get(variable) {
                let (name, other) = (&self.tree[*variable].name, self.tree.line(other));
                let cause = format!("this races with the `initial` block at {other}, which writes `{name}`");
                doubts.insert(entry, self.draft.doubt(&self.draft.terms.sort(entry), at, cause));
            }
        }
        doubts
    }

    /// A block sees the first frame's values, except that what it writes has none before.
    fn finish_initial(&mut self, record: Record, changes: &Changes) -> Outcome<()> {
        if let Some(at) = record.settling.filter(|_| changes.keys().any(|&written| !self.circuit.is_scratch(written))) {
            return self.refuse(at, "a delay in an `initial` block that writes a variable is not supported");
        }
        for (variable, entry) in record.entries {
            let signal = self.signal(variable)?;
            let value = match changes.get(&variable) {
                None => signal,
                Some(change) if !change.patches.is_empty() => self.draft.another(signal),
                Some(change) => self.with_bits(signal, change, |lowering, piece| lowering.draft.unknown(piece.width)),
            };
            self.draft.define(entry, value);
        }
        for mut formal in record.formals {
            formal.is_enabled = self.draft.and(self.circuit.clocks.is_first_frame, formal.is_enabled);
            self.add_formal(formal)?;
        }
        Ok(())
    }

    /// A word with other values in all the bits that a change may write.
    pub fn with_bits(&mut self, word: Term, change: &Change, mut value: impl FnMut(&mut Self, Piece) -> Term) -> Term {
        let mut replaced = Change::default();
        for piece in change.pieces() {
            let piece = Piece { value: value(self, piece), when: self.draft.bit(true), ..piece };
            replaced.write(&mut self.draft, piece);
        }
        replaced.apply(&mut self.draft, 0, word)
    }
}

fn run_apart<'a>(runner: &mut Runner<'_, 'a>, process: &'a Process, body: &'a Statement) -> Outcome<(Layer, Record)> {
    let layer = runner.run_apart((&process.instance, &process.scope), body)?;
    Ok((layer, runner.take_record()))
}
