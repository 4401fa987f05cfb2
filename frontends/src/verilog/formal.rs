//! The statements `assert`, `assume` and `cover`: in which frames they count, and what they are called.

use super::draft::{Draft, Leaf};
use super::fault::Outcome;
use super::lowering::Lowering;
use super::tree::{At, CheckKind, Tree};
use crate::Label;
use rustc_hash::FxHashMap;
use wordbmc_terms::{Sort, Term};

/// One run of a statement. In a loop, each round has its own.
pub struct Formal {
    pub kind: CheckKind,
    pub is_concurrent: bool,
    pub is_eventual: bool,
    pub label: Option<String>,
    pub instance: String,
    pub scope: String,
    pub at: At,
    /// Without one, it counts in every frame.
    pub tick: Option<Term>,
    pub is_enabled: Term,
    pub holds: Term,
}

impl Formal {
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
        if let Some(tick) = formal.tick {
            if self.circuit.clocks.is_late(&self.draft, tick) {
                if formal.kind != CheckKind::Assume {
                    let counts = self.counting_frames();
                    formal.is_enabled = self.draft.and(counts, formal.is_enabled);
                }
                formal.is_enabled = self.circuit.clocks.delayed(&mut self.draft, formal.is_enabled);
                formal.holds = self.circuit.clocks.delayed(&mut self.draft, formal.holds);
            }
            formal.is_enabled = self.draft.and(tick, formal.is_enabled);
            if formal.is_eventual {
                formal.holds = self.draft.and(tick, formal.holds);
            }
        }
        self.draft.claim_at(formal.at);
        self.formals.push(formal);
        Ok(())
    }

    /// An input that `--reset` holds at 0, so that an edge just after the reset does not judge the values within it.
    fn counting_frames(&mut self) -> Term {
        *self.counts.get_or_insert_with(|| self.draft.add_leaf(&Sort::Bits(1), Leaf::Input("$counts".into())))
    }

    pub fn link_formals(&mut self) -> Outcome<()> {
        for position in 0..self.formals.len() {
            self.circuit.step(&self.draft, self.formals[position].at)?;
            self.formals[position].is_enabled = self.link(self.formals[position].is_enabled)?;
            self.formals[position].holds = self.link(self.formals[position].holds)?;
        }
        self.link_resets()
    }

    /// For each statement: whether it fails, or is reached.
    pub fn formal_terms(&mut self) -> Vec<Term> {
        let mut terms = Vec::new();
        for formal in &self.formals {
            terms.push(formal.is_enabled);
            terms.push(if formal.is_eventual { formal.holds } else { self.draft.and(formal.is_enabled, formal.holds) });
        }
        terms
    }
}

/// The statements with their labels, in the order of the source.
///
/// One is called by its instance and its label, or else its position. Generate blocks, and then a number, tell apart
/// those that would have the same name.
pub fn labelled(tree: &Tree, formals: Vec<Formal>) -> Vec<(Label, Formal)> {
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
    for (formal, name) in formals.into_iter().zip(&names) {
        let number = numbers.entry(name).and_modify(|number| *number += 1).or_default();
        let symbol = if uses[name] > 1 { format!("{name}[{number}]") } else { name.clone() };
        let source = tree.source(formal.at);
        labelled
            .push((Label { symbol: Some(symbol).filter(|symbol| *symbol != source), source: Some(source) }, formal));
    }
    labelled.sort_by_cached_key(|(_, formal)| {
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
