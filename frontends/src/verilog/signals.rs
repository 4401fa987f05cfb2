//! Gives each variable its value in a frame, from all that the processes write to it.

use super::change::Change;
use super::draft::Leaf;
use super::fault::{Fault, Outcome};
use super::lowering::Lowering;
use super::memories::Addressing;
use super::nets::{Driver, Pull};
use super::registers::History;
use super::tree::{At, Direction, Storage, TypeId, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_terms::Term;

/// What is written to a variable. Each change comes with the place of its block.
#[derive(Default)]
pub struct Writes {
    pub drivers: Vec<Driver>,
    pub pulls: Vec<Pull>,
    pub declared: Change,
    pub initial: Vec<(At, Change)>,
    /// By edges that lie between the frame before and this one.
    pub at_edge: Vec<(At, Change)>,
    /// By resets and open latches.
    pub asynchronous: Vec<(At, Change)>,
    /// By the edge that ends this frame.
    pub next: Vec<(At, Change)>,
    /// What clocked blocks write with `=`, each with its mark for races.
    pub blocking: Vec<(Term, Change)>,
}

/// A variable, or a word of an unpacked array that is no memory.
pub struct Signal {
    pub name: String,
    pub variable: VariableId,
    pub data_type: TypeId,
    pub low: u32,
    pub term: Term,
}

impl Lowering<'_> {
    pub fn define_signals(&mut self) -> Outcome<()> {
        self.join_nets()?;
        let directions: FxHashMap<VariableId, Direction> = self.tree.ports.iter().copied().collect();
        let ports = self.tree.ports.iter().map(|&(port, _)| port);
        let others =
            (0..self.tree.variables.len()).map(VariableId).filter(|variable| !directions.contains_key(variable));
        let mut uncut: FxHashSet<&String> = self.sources.cuts.iter().collect();
        for variable in ports.chain(others) {
            let is_shown = !self.tree[variable].is_local() && self.circuit.sort(variable).is_ok();
            if is_shown || self.circuit.is_used(variable) {
                let signals = self.define_variable(variable, directions.get(&variable).copied())?;
                uncut.retain(|&cut| {
                    *cut != self.tree[variable].name && signals.iter().all(|signal| signal.name != *cut)
                });
                self.signals.extend(signals.into_iter().filter(|_| is_shown));
                self.draft.claim_at(self.tree[variable].at);
            }
        }
        self.decide_contests();
        match uncut.into_iter().min() {
            Some(name) => {
                Err(Fault::Usage(format!("the design has no signal `{name}` to cut; `wordbmc info` lists them")))
            }
            None => Ok(()),
        }
    }

    pub fn is_marked_free(&self, variable: VariableId) -> bool {
        ["anyconst", "anyseq", "allconst", "allseq"].iter().any(|mark| self.tree[variable].has_attribute(mark))
    }

    fn define_variable(&mut self, variable: VariableId, port: Option<Direction>) -> Outcome<Vec<Signal>> {
        let declared = &self.tree[variable];
        if declared.has_attribute("allconst") || declared.has_attribute("allseq") {
            return self.refuse(declared.at, "`allconst` and `allseq` are not supported");
        }
        let whole = self.signal(variable)?;
        let signals = self.signals_of(variable, whole);
        let writer = self.writes[variable.0].drivers.first().map(|driver| driver.at);
        let is_driven_pad = port == Some(Direction::InOut) && writer.is_some();
        let outside = is_driven_pad.then(|| self.input(whole, format!("$outside@{}", declared.name)));
        let driven = self.driven_bits(variable, self.draft.width(whole), outside);
        let history = self.history(variable);
        if let Some(at) =
            writer.or(history.writer).filter(|_| port == Some(Direction::In) || self.is_marked_free(variable))
        {
            return self.refuse(
                at,
                format!("`{}` takes any value, as an input does, and is also written here", declared.name),
            );
        }
        let mut values = Vec::new();
        for signal in &signals {
            self.circuit.step(&self.draft, declared.at)?;
            let is_cut = self.sources.cuts.iter().any(|cut| *cut == declared.name || *cut == signal.name);
            values.push(if is_cut || port == Some(Direction::In) || declared.has_attribute("anyseq") {
                self.input(signal.term, signal.name.clone())
            } else if declared.has_attribute("anyconst") {
                self.draft.free_constant(&self.draft.terms.sort(signal.term), signal.name.clone())
            } else {
                self.value(signal, &driven, &history, [writer, history.writer])
            });
        }
        let value = self.draft.concat(&values);
        let value = self.with_race_marks(variable, value);
        self.draft.define(whole, value);
        Ok(signals.into_iter().rev().collect())
    }

    /// The lowest comes first.
    fn signals_of(&mut self, variable: VariableId, whole: Term) -> Vec<Signal> {
        let declared = &self.tree[variable];
        if self.draft.terms.is_array(whole) {
            return vec![Signal {
                name: declared.name.clone(),
                variable,
                data_type: declared.data_type,
                low: 0,
                term: whole,
            }];
        }
        let (addressing, (_, data_type)) =
            (Addressing::of(self.tree, variable), self.tree.dimensions(declared.data_type));
        let word = |position: u64| {
            let indices: String = addressing.indices(position).iter().map(|index| format!("[{index}]")).collect();
            let low = position as u32 * addressing.word_width;
            let term = self.draft.slice(whole, low, addressing.word_width);
            Signal { name: format!("{}{indices}", declared.name), variable, data_type, low, term }
        };
        (0..addressing.words()).map(word).collect()
    }

    fn input(&mut self, like: Term, name: String) -> Term {
        self.draft.add_leaf(&self.draft.terms.sort(like), Leaf::Input(name))
    }

    /// `writers` has the place of a driver and that of a clocked block.
    fn value(&mut self, signal: &Signal, driven: &Change, history: &History, writers: [Option<At>; 2]) -> Term {
        let (low, width) = (signal.low, self.draft.width(signal.term));
        let is_driven = driven.touching(low, low + width).next().is_some();
        let Some(stored) = self.stored(signal, history, is_driven) else {
            let name = if is_driven { format!("$undriven@{}", signal.name) } else { signal.name.clone() };
            let floating = self.input(signal.term, name);
            if matches!(self.tree[signal.variable].storage, Storage::Net(_)) {
                self.undriven.push(floating);
            }
            return driven.apply(&mut self.draft, low, floating);
        };
        let mut value = driven.apply(&mut self.draft, low, stored);
        for piece in driven.touching(low, low + width).filter(|piece| history.changes_in(piece.low, piece.end())) {
            let piece = piece.within(&mut self.draft, low, low + width);
            let doubt = self.several_writers(signal.variable, piece.width, writers.map(Option::unwrap_or_default));
            value = self.draft.splice(value, piece.low - low, doubt);
        }
        value
    }
}
