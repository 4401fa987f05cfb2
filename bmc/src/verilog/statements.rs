//! Reads the model that Yosys wrote. There every formal statement is an assertion, and here each gets its meaning back.

use super::netlist::{Clock, Netlist};
use super::script::{MODEL, UNNAMED};
use super::workspace::Workspace;
use crate::error::Error;
use crate::model::Model;
use crate::trace::Layout;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use wordbmc_engine::{Op, Sort, Term};
use wordbmc_frontends::{Format, Justice, Label, Property, System, btor2};

struct Statement<'a> {
    keyword: &'a str,
    label: Label,
    is_enabled: Term,
    holds: Term,
}

pub(super) fn model(
    workspace: &Workspace,
    netlist: &Netlist,
    top: String,
    clock: Option<Clock>,
) -> Result<Model, Error> {
    let unreadable = |cause: &str| workspace.error(format!("cannot read the model that Yosys wrote: {cause}"));
    let mut system = btor2::read(workspace.read(MODEL)?.as_bytes()).map_err(|error| unreadable(&error.cause))?;
    let mut statements = take_statements(&mut system, netlist).map_err(|cause| unreadable(&cause))?;
    statements.sort_by_cached_key(|statement| order(&statement.label));
    for source in system.places.iter_mut().filter_map(|(_, _, source)| source.as_mut()) {
        *source = workspace.with_given_names(source);
    }
    let mut covers = Vec::new();
    let mut choosers = Vec::new();
    for Statement { keyword, label, is_enabled, holds } in statements {
        let label = for_users(label, workspace);
        let is_broken = system.unless(is_enabled, holds);
        match keyword {
            "assert" => system.properties.push(label.on(is_broken)),
            "assume" => {
                let is_kept = system.gate(Op::Not, &[is_broken]);
                system.add_constraint(is_kept, label);
            }
            "cover" => covers.push(label.on(system.gate(Op::And, &[is_enabled, holds]))),
            "live" => choosers.push(add_eventuality(&mut system, label, is_enabled, holds)),
            _ => add_fairness(&mut system, &label, is_enabled, holds),
        }
    }
    let mut model = Model::of(&workspace.name, Format::Btor2, system);
    let in_model = |clock: Clock| Some(btor2::Clock { term: model.signal(&clock.input).ok()?, rises: clock.rises });
    let clocks = clock.and_then(in_model).filter(|clock| model.system.terms.width(clock.term) == 1);
    model.layout = Arc::new(Layout { top: Some(top), clocks: Vec::from_iter(clocks) });
    model.covers = Some(covers.into());
    model.choosers = choosers;
    Ok(model)
}

/// Each must be in both the netlist and the model, as one that got lost would pass unseen.
fn take_statements<'a>(system: &mut System, netlist: &'a Netlist) -> Result<Vec<Statement<'a>>, String> {
    let mut keywords: FxHashMap<&str, &str> = netlist.statements().collect();
    let mut statements = Vec::new();
    for Property { bad, label } in std::mem::take(&mut system.properties) {
        let name = label.symbol.as_deref().unwrap_or_default();
        let keyword = keywords.remove(name).ok_or_else(|| format!("the statement `{name}` is not in the netlist"))?;
        let (is_enabled, holds) =
            parts(system, bad).ok_or_else(|| format!("the statement `{name}` has an unknown form"))?;
        statements.push(Statement { keyword, label, is_enabled, holds });
    }
    match keywords.into_keys().min() {
        Some(name) => Err(format!("the statement `{name}` is missing")),
        None => Ok(statements),
    }
}

/// Yosys writes an assertion as "enabled and not true".
fn parts(system: &System, bad: Term) -> Option<(Term, Term)> {
    let [is_enabled, fails, _] = system.terms.as_op(bad, Op::And)?;
    Some((is_enabled, system.terms.as_op(fails, Op::Not)?[0]))
}

/// As in the source, so that indices do not depend on the release of Yosys.
fn order(label: &Label) -> (String, Vec<usize>, Option<String>) {
    let (file, place) = label.source.as_deref().and_then(|source| source.rsplit_once(':')).unwrap_or_default();
    let end = place.rsplit('-').next().unwrap_or_default();
    (file.into(), end.split('.').filter_map(|number| number.parse().ok()).collect(), label.symbol.clone())
}

/// A statement with no label is called by its instance and its position.
fn for_users(label: Label, workspace: &Workspace) -> Label {
    let source = label.source.map(|source| workspace.with_given_names(&source));
    let symbol = match label.symbol.as_deref().and_then(|symbol| symbol.split_once(UNNAMED)) {
        Some(("", _)) => None,
        Some((instance, _)) => Some(format!("{instance}{}", source.as_deref().unwrap_or_default())),
        None => label.symbol,
    };
    Label { symbol, source }
}

/// Whenever it is enabled, its condition is to hold then or later. Returns an input that chooses the frame to wait from.
fn add_eventuality(system: &mut System, label: Label, is_enabled: Term, holds: Term) -> Term {
    let chooser = system.add_input(&Sort::Bits(1), None);
    let is_chosen = system.gate(Op::And, &[chooser, is_enabled]);
    let (_, has_asked) = system.remember(is_chosen);
    let is_answered = system.gate(Op::And, &[has_asked, holds]);
    let (_, was_answered) = system.remember(is_answered);
    let waits = system.unless(has_asked, was_answered);
    system.liveness.push(format!("justice {}", label.name().unwrap_or_default()));
    system.justice.push(Justice { signals: vec![waits], label });
    chooser
}

/// The same as an assumption: again and again, nothing waits.
fn add_fairness(system: &mut System, label: &Label, is_enabled: Term, holds: Term) {
    let waited = system.add_register(1);
    let is_asked = system.gate(Op::Or, &[waited, is_enabled]);
    let waits = system.unless(is_asked, holds);
    system.set_next(waited, waits);
    let rests = system.gate(Op::Not, &[waits]);
    system.liveness.push(format!("fair {}", label.name().unwrap_or_default()));
    system.fairness.push(rests);
}
