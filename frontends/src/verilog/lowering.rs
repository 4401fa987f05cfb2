//! The steps from a tree to a system, and what they hand to each other.

use super::circuit::Circuit;
use super::clocks::Clocks;
use super::draft::Draft;
use super::fault::{Fault, Outcome};
use super::formal::Formal;
use super::gates::Gates;
use super::link::{Linker, Ring};
use super::monitors::Monitor;
use super::nets::{Contest, Join};
use super::races::Races;
use super::resets::Reset;
use super::sensitivity::Sleeper;
use super::signals::{Signal, Writes};
use super::tree::{At, CheckKind, Tree, VariableId};
use super::{Design, Host, Sources};
use rustc_hash::FxHashMap;
use std::fmt::Display;
use wordbmc_terms::Term;

pub struct Lowering<'a> {
    pub tree: &'a Tree,
    pub sources: &'a Sources,
    pub draft: Draft,
    pub circuit: Circuit<'a>,
    /// By variable.
    pub writes: Vec<Writes>,
    pub joins: Vec<Join>,
    pub formals: Vec<Formal>,
    /// By statement, once all are linked.
    pub monitors: Vec<Monitor>,
    pub resets: Vec<Reset>,
    pub races: Races,
    pub sleepers: Vec<Sleeper>,
    /// With one clock: for the value that each latch holds, the latch's output.
    pub latches: FxHashMap<Term, Term>,
    /// Whether each of these conditions, under which a variable is not written, can hold.
    pub closings: FxHashMap<Term, bool>,
    pub contests: Vec<Contest>,
    /// The values of nets that nothing drives.
    pub undriven: Vec<Term>,
    pub gates: Gates,
    pub signals: Vec<Signal>,
    /// For each register of the design's, its variable.
    pub owners: FxHashMap<Term, VariableId>,
    pub warnings: Vec<String>,
    linker: Linker,
}

pub fn lower<'a>(tree: &'a Tree, sources: &'a Sources, host: &'a mut dyn Host) -> Outcome<Design> {
    let mut lowering = Lowering::new(tree, sources, host);
    lowering.run_processes()?;
    lowering.define_signals()?;
    lowering.merge_pasts()?;
    let clock = match sources.is_multiclock {
        true => lowering.define_edges().map(|()| None)?,
        false => lowering.find_clock()?,
    };
    lowering.link_formals()?;
    lowering.build_monitors()?;
    lowering.time_as_in_task();
    let cone = lowering.link_signals()?;
    lowering.refuse_doubts()?;
    if let Some(clock) = clock {
        // An assumption that sees one level of the clock, and not both, only allows more. Tasks tie clocks together so.
        let seen = lowering.formal_terms(|kind| kind != CheckKind::Assume || sources.task.is_none());
        let roots = lowering.roots_in_any_frame(seen);
        lowering.refuse_clock_as_data(clock, &roots)?;
    }
    lowering.refuse_races()?;
    lowering.refuse_sleepers()?;
    lowering.emit(&cone, clock)
}

impl<'a> Lowering<'a> {
    fn new(tree: &'a Tree, sources: &'a Sources, host: &'a mut dyn Host) -> Lowering<'a> {
        let mut draft = Draft::default();
        let clocks = Clocks::new(&mut draft, sources.is_multiclock);
        Lowering {
            tree,
            sources,
            draft,
            circuit: Circuit::new(tree, sources, clocks, host),
            writes: tree.variables.iter().map(|_| Writes::default()).collect(),
            joins: Vec::new(),
            formals: Vec::new(),
            monitors: Vec::new(),
            resets: Vec::new(),
            races: Races::default(),
            sleepers: Vec::new(),
            latches: FxHashMap::default(),
            closings: FxHashMap::default(),
            contests: Vec::new(),
            undriven: Vec::new(),
            gates: Gates::default(),
            signals: Vec::new(),
            owners: FxHashMap::default(),
            warnings: Vec::new(),
            linker: Linker::default(),
        }
    }

    pub fn refuse<T>(&self, at: At, cause: impl Display) -> Outcome<T> {
        Err(Fault::at(self.tree, at, cause))
    }

    pub fn signal(&mut self, variable: VariableId) -> Outcome<Term> {
        self.circuit.signal(&mut self.draft, variable)
    }

    pub fn link(&mut self, term: Term) -> Outcome<Term> {
        let linked = self.linker.link(&mut self.draft, term);
        linked.map_err(|ring| self.loop_of_logic(&ring))
    }

    pub fn link_all(&mut self, terms: &[Term]) -> Outcome<Vec<Term>> {
        terms.iter().map(|&term| self.link(term)).collect()
    }

    pub fn link_with(&mut self, linker: &mut Linker, term: Term) -> Outcome<Term> {
        linker.link(&mut self.draft, term).map_err(|ring| self.loop_of_logic(&ring))
    }

    fn loop_of_logic(&self, Ring(ring): &Ring) -> Fault {
        let variable = ring.iter().find_map(|&term| self.circuit.variable_of(term));
        let name = variable.map_or("a signal".into(), |variable| format!("`{}`", self.tree[variable].name));
        let operator = ring.iter().find(|&&term| self.draft.terms.op(term).is_some());
        let at = operator.map(|&term| self.draft.origin(term).at).or(variable.map(|variable| self.tree[variable].at));
        Fault::at(self.tree, at.unwrap_or_default(), format!("{name} depends on itself through a loop of logic"))
    }

    /// Links the named signals and every register in reach. Returns all the terms of the model, oldest first.
    fn link_signals(&mut self) -> Outcome<Vec<Term>> {
        let mut todo: Vec<Term> = self.formal_terms(|_| true);
        todo.extend(self.monitors.iter().filter_map(|monitor| monitor.trigger));
        todo.extend(self.gates.all().flat_map(|gate| [gate.state, gate.is_enabled]));
        for position in 0..self.signals.len() {
            self.circuit.step(&self.draft, self.tree[self.signals[position].variable].at)?;
            self.signals[position].term = self.link(self.signals[position].term)?;
            todo.push(self.signals[position].term);
        }
        let mut is_reached = Vec::new();
        while let Some(term) = todo.pop() {
            is_reached.resize(self.draft.terms.len(), false);
            if std::mem::replace(&mut is_reached[term.index()], true) {
                continue;
            }
            todo.extend(self.draft.terms.args(term));
            if let Some(register) = self.draft.register(term) {
                todo.extend(register.init);
                let next = self.link(register.next.expect("each register has a next value"))?;
                self.circuit.step(&self.draft, self.draft.origin(next).at)?;
                self.draft.register_mut(term).next = Some(next);
                todo.push(next);
            }
        }
        Ok(self.draft.terms.since(0).filter(|term| is_reached.get(term.index()) == Some(&true)).collect())
    }
}
