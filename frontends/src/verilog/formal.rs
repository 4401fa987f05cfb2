//! The statements `assert`, `assume` and `cover`: in which frames they count, and what they are called.

use super::draft::Draft;
use super::fault::Outcome;
use super::lowering::Lowering;
use super::monitors::{Monitor, Sampled};
use super::tree::{At, CheckKind, Tree};
use crate::Label;
use rustc_hash::FxHashMap;
use wordbmc_terms::Term;

/// One run of a statement. In a loop, each round has its own.
pub struct Formal {
    pub kind: CheckKind,
    pub label: Option<String>,
    /// `$error` and `$fatal` have none.
    pub text: Option<String>,
    pub instance: String,
    pub scope: String,
    pub at: At,
    /// Without one, it counts in every frame.
    pub tick: Option<Term>,
    /// Whether it has a clock other than the global one.
    pub is_clocked: bool,
    pub is_enabled: Term,
    /// For a concurrent statement this is 1, and its monitor takes the place of both this and the tick.
    pub holds: Term,
    pub concurrent: Option<Sampled>,
}

impl Formal {
    /// All that it reads, apart from clocks.
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        [self.is_enabled, self.holds].into_iter().chain(self.concurrent.iter().flat_map(Sampled::terms))
    }

    fn immediate_monitor(&self, draft: &mut Draft) -> Monitor {
        let event = match self.kind {
            CheckKind::Cover => draft.and(self.is_enabled, self.holds),
            CheckKind::Assert | CheckKind::Assume => draft.unless(self.is_enabled, self.holds),
        };
        // `$error` is meant never to be reached.
        let can_be_vacuous = self.kind == CheckKind::Assert && self.text.is_some();
        Monitor { event: Some(event), trigger: can_be_vacuous.then_some(self.is_enabled), ..Monitor::default() }
    }

    /// It may run a second time in a frame, and see other values.
    pub fn add_run(&mut self, draft: &mut Draft, is_enabled: Term, holds: Term) {
        let runs = [(self.is_enabled, self.holds), (is_enabled, holds)];
        self.is_enabled = draft.or(self.is_enabled, is_enabled);
        self.holds = if self.kind == CheckKind::Cover {
            let hits = runs.map(|(is_enabled, holds)| draft.and(is_enabled, holds));
            draft.any(hits)
        } else {
            let failures = runs.map(|(is_enabled, holds)| draft.unless(is_enabled, holds));
            let fails = draft.any(failures);
            draft.not(fails)
        };
    }
}

impl Lowering<'_> {
    pub fn add_formal(&mut self, mut formal: Formal) -> Outcome<()> {
        self.circuit.step(&self.draft, formal.at)?;
        self.make_early(&mut formal);
        let leading = formal.concurrent.as_ref().map(|sampled| sampled.ticks.of(self.tree[sampled.formula].clock));
        formal.is_clocked = formal.tick.or(leading).is_some_and(|tick| !self.draft.is_ones(tick));
        if let Some(tick) = formal.tick {
            if self.circuit.clocks.is_late(&self.draft, tick) {
                if formal.kind != CheckKind::Assume {
                    // An edge just after a reset must not judge the values within it.
                    let always = self.draft.bit(true);
                    let is_in_reset = self.gates.of(&mut self.draft, always);
                    formal.is_enabled = self.draft.unless(formal.is_enabled, is_in_reset);
                }
                formal.is_enabled = self.circuit.clocks.delayed(&mut self.draft, formal.is_enabled);
                formal.holds = self.circuit.clocks.delayed(&mut self.draft, formal.holds);
            }
            formal.is_enabled = self.draft.and(tick, formal.is_enabled);
        }
        self.draft.claim_at(formal.at);
        self.formals.push(formal);
        Ok(())
    }

    pub fn link_formals(&mut self) -> Outcome<()> {
        for position in 0..self.formals.len() {
            self.circuit.step(&self.draft, self.formals[position].at)?;
            self.formals[position].is_enabled = self.link(self.formals[position].is_enabled)?;
            self.formals[position].holds = self.link(self.formals[position].holds)?;
        }
        self.link_resets()
    }

    pub fn build_monitors(&mut self) -> Outcome<()> {
        let mut formals = std::mem::take(&mut self.formals);
        for formal in &mut formals {
            let monitor = match &mut formal.concurrent {
                Some(sampled) => {
                    let begins = formal.is_enabled;
                    self.link_sampled(sampled, formal.at)?;
                    formal.is_enabled = self.draft.unless(begins, sampled.disable);
                    self.concurrent_monitor(formal.kind, sampled, [begins, formal.is_enabled], formal.at)?
                }
                None => formal.immediate_monitor(&mut self.draft),
            };
            self.monitors.push(monitor);
            self.draft.claim_at(formal.at);
            self.circuit.step(&self.draft, formal.at)?;
            self.circuit.poll()?;
        }
        self.formals = formals;
        Ok(())
    }

    /// For the statements of some kinds: whether each is reached, and what its verdict rests on.
    pub fn formal_terms(&self, is_wanted: impl Fn(CheckKind) -> bool) -> Vec<Term> {
        let statements = self.formals.iter().zip(&self.monitors).filter(|(formal, _)| is_wanted(formal.kind));
        statements.flat_map(|(formal, monitor)| monitor.terms().chain([formal.is_enabled])).collect()
    }
}

/// The positions of the statements with their labels, in the order of the source.
///
/// One is called by its instance and its label, or else its position. Generate blocks, and then a number, tell apart
/// those that would have the same name.
pub fn labelled(tree: &Tree, formals: &[Formal]) -> Vec<(Label, usize)> {
    let name = |formal: &Formal, path: &str| {
        let own = formal.label.clone().unwrap_or_else(|| tree.source(formal.at));
        if path.is_empty() { own } else { format!("{path}.{own}") }
    };
    let short: Vec<String> = formals.iter().map(|formal| name(formal, &formal.instance)).collect();
    let uses = count(&short);
    let choose =
        |(formal, short): (&Formal, &String)| if uses[short] > 1 { name(formal, &formal.scope) } else { short.clone() };
    let names: Vec<String> = formals.iter().zip(&short).map(choose).collect();
    let uses = count(&names);
    let mut numbers: FxHashMap<&String, usize> = FxHashMap::default();
    let mut labelled = Vec::new();
    for (position, (formal, name)) in formals.iter().zip(&names).enumerate() {
        let number = numbers.entry(name).and_modify(|number| *number += 1).or_default();
        let symbol = if uses[name] > 1 { format!("{name}[{number}]") } else { name.clone() };
        let source = tree.source(formal.at);
        let label = Label { symbol: Some(symbol).filter(|symbol| *symbol != source), source: Some(source) };
        labelled.push((label, position));
    }
    labelled.sort_by_cached_key(|&(_, position)| {
        let formal = &formals[position];
        let position = &tree[formal.at];
        (&tree.files[position.file], position.last_line, position.end_column, name(formal, &formal.instance))
    });
    labelled
}

fn count(names: &[String]) -> FxHashMap<&String, usize> {
    let mut uses = FxHashMap::default();
    names.iter().for_each(|name| *uses.entry(name).or_default() += 1);
    uses
}
