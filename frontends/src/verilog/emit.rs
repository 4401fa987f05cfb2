//! Copies the linked terms into a system, and makes properties and constraints of the statements.

use super::Design;
use super::draft::Leaf;
use super::fault::Outcome;
use super::formal::{Formal, labelled};
use super::gates::Gate;
use super::lowering::Lowering;
use super::memories::Addressing;
use super::monitors::Monitor;
use super::one_clock::RootClock;
use super::tree::{CheckKind, Direction};
use crate::btor2::Clock;
use crate::names::word;
use crate::{Justice, Label, Place, Ports, Property, Statement, System};
use rustc_hash::FxHashMap;
use std::sync::Arc;
use wordbmc_terms::{Op, Term, TermMap};

impl Lowering<'_> {
    pub fn emit(mut self, cone: &[Term], clock: Option<RootClock>) -> Outcome<Design> {
        let mut design =
            Design { top: self.tree.top.clone(), black_boxes: self.tree.black_boxes.clone(), ..Design::default() };
        design.warnings = std::mem::take(&mut self.warnings);
        let inputs = self.tree.ports.iter().filter(|(_, direction)| *direction == Direction::In);
        design.inputs = inputs.map(|&(port, _)| self.tree[port].name.clone()).collect();
        let mut copies = self.copy_leaves(cone, &mut design.system);
        self.copy_operators(cone, &mut design.system, &mut copies)?;
        self.name_signals(&mut design.system, &copies);
        let memories = self.signals.iter().filter(|signal| self.draft.terms.is_array(signal.term));
        design.memories = memories.map(|it| (word(&it.name), Addressing::of(self.tree, it.variable))).collect();
        design.system.ports = self.ports(&copies, clock);
        let input = clock.and_then(|clock| copies.get(clock.bit)).filter(|&&bit| design.system.input_of(bit).is_some());
        design.clock = clock.zip(input).map(|(clock, &term)| Clock { term, rises: clock.rises });
        let copied = |Gate { state, is_enabled }| Gate { state: copies[state], is_enabled: copies[is_enabled] };
        design.gates = self.gates.all().map(copied).collect();
        for (alias, term) in std::mem::take(&mut self.draft.aliases) {
            design.system.aliases.extend(copies.get(self.link(term)?).map(|&copy| (alias, copy)));
        }
        for (label, position) in labelled(self.tree, &self.formals) {
            let label = Label { symbol: label.symbol.map(|symbol| word(&symbol)), ..label };
            add_statement(&mut design, label, &self.formals[position], &self.monitors[position], &copies);
        }
        Ok(design)
    }

    /// The design's own signals come before the helpers, whose names start with `$`.
    fn copy_leaves(&self, cone: &[Term], system: &mut System) -> TermMap<Term> {
        let name = |term: Term| match self.draft.leaf(term)? {
            Leaf::Input(name) => Some((word(name), term)),
            Leaf::Register(register) => Some((word(&register.name), term)),
            Leaf::Unknown(_) | Leaf::Doubt(..) => {
                Some((word(&format!("$x@{}", self.tree.source(self.draft.origin(term).at))), term))
            }
            Leaf::Placeholder(_) => unreachable!("the terms are linked"),
        };
        let mut leaves: Vec<(String, Term)> = cone.iter().filter_map(|&term| name(term)).collect();
        leaves.sort_by_key(|(name, _)| name.starts_with('$'));
        let mut uses: FxHashMap<String, usize> = FxHashMap::default();
        let mut copies = TermMap::default();
        for (name, term) in leaves {
            let uses = *uses.entry(name.clone()).and_modify(|uses| *uses += 1).or_insert(1);
            let name = Some(if uses > 1 { format!("{name}#{uses}") } else { name });
            let sort = self.draft.terms.sort(term);
            let is_state = self.draft.register(term).is_some();
            copies.insert(term, if is_state { system.add_state(&sort, name) } else { system.add_input(&sort, name) });
        }
        copies
    }

    fn copy_operators(&mut self, cone: &[Term], system: &mut System, copies: &mut TermMap<Term>) -> Outcome<()> {
        let types: Vec<Arc<str>> = self.tree.types.iter().map(|data_type| data_type.name.as_str().into()).collect();
        let mut sources = FxHashMap::default();
        for &term in cone.iter().filter(|&&term| !self.draft.terms.is_var(term)) {
            let known = system.terms.len();
            let copy = system.terms.copy_verbatim(&self.draft.terms, term, |operand| copies[operand]);
            copies.insert(term, copy);
            if copy.index() >= known && system.terms.op(copy).is_some() {
                let origin = self.draft.origin(term);
                let source: &Arc<str> = sources.entry(origin.at).or_insert_with(|| self.tree.source(origin.at).into());
                let data_type = origin.data_type.map(|data_type| types[data_type.0].clone());
                system.places.push(Place {
                    term: copy,
                    line: self.tree[origin.at].line,
                    source: Some(source.clone()),
                    data_type,
                });
            }
        }
        for (&term, register) in cone.iter().filter_map(|term| Some((term, self.draft.register(*term)?))) {
            let position = system.state_of(copies[term]).expect("it has been added");
            system.states[position].init = register.init.map(|init| copies[init]);
            system.states[position].next = register.next.map(|next| copies[next]);
        }
        self.circuit.poll()
    }

    fn ports(&self, copies: &TermMap<Term>, clock: Option<RootClock>) -> Ports {
        let directions: FxHashMap<_, _> = self.tree.ports.iter().copied().collect();
        let mut ports = Ports { clock: clock.map(|clock| self.describe_clock(clock)), ..Ports::default() };
        for signal in &self.signals {
            let (name, term) = (word(&signal.name), copies[signal.term]);
            match directions.get(&signal.variable) {
                Some(Direction::In) => ports.inputs.push(name),
                Some(_) => ports.outputs.push((name, term)),
                None => {}
            }
        }
        ports
    }

    fn name_signals(&self, system: &mut System, copies: &TermMap<Term>) {
        for signal in &self.signals {
            let (name, term) = (word(&signal.name), copies[signal.term]);
            if system.variable_name(term) != Some(&name) {
                system.wires.push((name.clone(), term));
            }
            system.signal_types.insert(name, self.tree[signal.data_type].name.clone());
        }
    }
}

fn add_statement(design: &mut Design, label: Label, formal: &Formal, monitor: &Monitor, copies: &TermMap<Term>) {
    let system = &mut design.system;
    let copy = |term: Term| copies[term];
    let statement = Some(Arc::new(Statement {
        text: formal.text.clone(),
        is_concurrent: formal.concurrent.is_some(),
        is_enabled: copy(formal.is_enabled),
        trigger: monitor.trigger.map(copy),
        gate: monitor.gate.map(copy),
    }));
    let property =
        monitor.event.map(|event| Property { bad: copy(event), label: label.clone(), statement: statement.clone() });
    let signals: Vec<Term> = monitor.recurring.iter().copied().map(copy).collect();
    let name = label.name().unwrap_or_default();
    match formal.kind {
        CheckKind::Cover => design.covers.extend(property),
        CheckKind::Assert => {
            system.properties.extend(property);
            if !signals.is_empty() {
                system.liveness.push(format!("justice {name}"));
                system.justice.push(Justice { signals, label, statement });
            }
        }
        CheckKind::Assume => {
            system.liveness.extend(signals.iter().map(|_| format!("fair {name}")));
            system.fairness.extend(signals);
            if let Some(Property { bad, .. }) = property {
                let is_kept = system.gate(Op::Not, &[bad]);
                system.add_constraint(is_kept, label);
            }
        }
    }
}
