//! `wordbmc info`.

use super::args::Source;
use super::output::{Exit, print};
use super::summary::columns;
use crate::design::Design;
use crate::error::Error;
use crate::model::Model;
use crate::options::{Options, Question};
use crate::passes::{Roots, Stage};
use crate::trace::states_in;
use wordbmc_frontends::names::printable;
use wordbmc_frontends::{Property, System};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::Term;

pub(super) fn run(source: &Source) -> Result<Exit, Error> {
    let model = source.load()?;
    let system = &*model.system;
    let row = |(position, (name, term)): (usize, (String, Term))| {
        let declared = system.signal_types.get(&name).map(|declared| format!(" ({})", printable(declared)));
        vec![
            position.to_string(),
            printable(&name),
            system.terms.sort(term).to_string() + &declared.unwrap_or_default(),
        ]
    };
    let inputs: Vec<_> = system.signals().take(system.inputs.len()).enumerate().map(row).collect();
    let mut states: Vec<_> =
        system.signals().skip(inputs.len()).take(system.states.len()).enumerate().map(row).collect();
    for (row, state) in states.iter_mut().zip(&system.states) {
        let gaps = [(state.init, "no init"), (state.next, "no next")].into_iter().filter(|(term, _)| term.is_none());
        row.push(gaps.map(|(_, gap)| gap).collect::<Vec<_>>().join(", "));
    }
    let wires = system.wires.iter().cloned().enumerate().map(|wire| row(wire).split_off(1)).collect();
    let liveness: Vec<_> = system.liveness.iter().map(|label| vec![printable(label)]).collect();
    let goal = |(index, goal): (usize, &Property)| vec![index.to_string(), Question::Cover.label(goal.name(), index)];
    let goals: Vec<_> = model.covers.iter().flat_map(|goals| goals.iter()).enumerate().map(goal).collect();
    let passes: Vec<_> = notes(&model).map_err(Error::halt)?.iter().map(|note| vec![printable(note)]).collect();
    print(|out| {
        let name = printable(model.name());
        let format = if model.is_verilog() { "Verilog" } else { model.format.name() };
        let nodes = system.terms.len();
        writeln!(out, "{name}: {format}\nnodes: {nodes}\nconstraints: {}", system.constraints.len())?;
        let sections = [
            ("inputs", inputs),
            ("states", states),
            ("properties", properties(system)),
            ("what the passes find", passes),
        ];
        let further = [("other signals", wires), ("cover goals", goals), ("liveness", liveness)]
            .into_iter()
            .filter(|(_, rows)| !rows.is_empty());
        for (title, rows) in sections.into_iter().chain(further) {
            write!(out, "{title}: {}\n{}", rows.len(), columns(&rows, "  ", false))?;
        }
        Ok(())
    })?;
    Ok(Exit::Pass)
}

/// What the passes of a check on bits say of the model.
fn notes(model: &Model) -> Result<Vec<String>, Halt> {
    let options = Options::default();
    let endless = Interrupt::new();
    let cone = Design::new(&model.system, &Roots::all(&model.system), &options, &endless)?;
    let through = |design: &Design, stages: &[Stage]| {
        stages.iter().try_fold(design.clone(), |design, &stage| design.simplified(stage, &options, &endless))
    };
    let in_lanes = Design::in_lanes(Stage::Words, &options, |stages| through(&cone, stages))?;
    Ok(through(&in_lanes, &[Stage::Shrink, Stage::Gates, Stage::Relations])?.notes)
}

fn properties(system: &System) -> Vec<Vec<String>> {
    let cones = system.properties.iter().map(|property| system.cone([property.bad]));
    let row = |(index, cone): (usize, Vec<Term>)| {
        let states = states_in(system, &cone).len();
        let inputs = cone.iter().filter(|&&term| system.terms.is_var(term)).count() - states;
        let name = Question::Safety.label(system.properties[index].name(), index);
        vec![index.to_string(), name, format!("cone: {} nodes, {inputs} inputs, {states} states", cone.len())]
    };
    cones.enumerate().map(row).collect()
}
