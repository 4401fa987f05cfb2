//! Random concurrent statements. Their monitors are judged by an evaluator of the standard's formal semantics, which
//! shares no code with them.

mod compare;
mod derived;
mod generate;
mod machine;
mod monitor;
mod semantics;
pub mod spot;
mod statement;
mod syntax;
mod word;

use crate::reading::Patient;
use compare::{Outputs, compare};
use fastrand::Rng;
use statement::{Clocking, PORTS, Statement};
use std::collections::BTreeMap;
use wordbmc_frontends::verilog::{self, Design, Fault, Sources};
use wordbmc_frontends::{Label, Property};

/// So many statements stand in one module.
pub const BATCH: usize = 50;

/// The causes for which the manual lets a statement of the generator's be refused, and two of slang's own.
const ALLOWED_REFUSALS: [&str; 5] = [
    "only an infinite path can satisfy",
    "may have different values in two threads",
    "past the limit of",
    "sequence must not admit an empty match",
    "sequence admits only empty matches",
];

#[derive(Default)]
pub struct Tally {
    /// The statements that were compared on all their words.
    pub compared: usize,
    pub counts: BTreeMap<String, usize>,
    pub faults: Vec<String>,
}

impl Tally {
    fn count(&mut self, what: &str) {
        *self.counts.entry(what.into()).or_default() += 1;
    }
}

/// Judges one module of random statements.
pub fn judge(seed: u64, tally: &mut Tally) {
    let mut random = Rng::with_seed(seed);
    let clocking = [Clocking::EveryCycle, Clocking::EveryCycle, Clocking::Gated, Clocking::EveryCycle, Clocking::Edges]
        [seed as usize % 5];
    let statements = (0..BATCH).map(|_| Statement::random(&mut random, clocking)).collect();
    judge_statements(statements, &mut random, tally);
}

fn judge_statements(mut statements: Vec<Statement>, random: &mut Rng, tally: &mut Tally) {
    let shortest_chain = random.bool().then_some(2);
    let design = loop {
        match read(&statements, shortest_chain) {
            Ok(design) => break design,
            Err(Fault::Refused(_, error)) if error.line.is_some() => {
                let refused = statements.remove(error.line.unwrap_or_default() - FIRST_LINE);
                match ALLOWED_REFUSALS.iter().find(|cause| error.cause.contains(*cause)) {
                    Some(cause) => tally.count(&format!("refused: {cause}")),
                    None => tally.faults.push(format!("{}\n{}", refused.source("p"), error.cause)),
                }
            }
            Err(fault) => panic!("{fault:?}"),
        }
    };
    for (number, statement) in statements.iter().enumerate() {
        compare(statement, &design.system, &outputs(&design, &label(number)), random, tally);
    }
}

const FIRST_LINE: usize = 2;

fn label(number: usize) -> String {
    format!("p{number}")
}

fn read(statements: &[Statement], shortest_chain: Option<usize>) -> Result<Design, Fault> {
    let lines: String = statements.iter().enumerate().map(|(number, it)| it.source(&label(number)) + "\n").collect();
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("top.sv");
    std::fs::write(&file, format!("module top({PORTS});\n{lines}endmodule\n")).unwrap();
    let is_multiclock = statements.iter().any(|statement| statement.clocking == Clocking::Edges);
    verilog::read(&Sources { files: vec![file], is_multiclock, shortest_chain, ..Sources::default() }, &mut Patient)
}

fn outputs(design: &Design, name: &str) -> Outputs {
    let system = &design.system;
    let is_own = |label: &Label| label.name() == Some(name);
    let mut outputs = Outputs::default();
    for Property { bad, statement, .. } in system.properties.iter().chain(&design.covers).filter(|it| is_own(&it.label))
    {
        (outputs.event, outputs.trigger) = (Some(*bad), statement.as_ref().and_then(|it| it.trigger));
    }
    for justice in system.justice.iter().filter(|it| is_own(&it.label)) {
        (outputs.recurring, outputs.trigger) =
            (justice.signals.clone(), justice.statement.as_ref().and_then(|it| it.trigger));
    }
    let constraints = system.constraint_labels.iter().zip(&system.constraints);
    outputs.event = outputs.event.or(constraints.filter(|(label, _)| is_own(label)).map(|(_, &kept)| kept).next());
    let fairness = system.liveness.iter().filter_map(|entry| entry.strip_prefix("fair ")).zip(&system.fairness);
    outputs.recurring.extend(fairness.filter(|(owner, _)| *owner == name).map(|(_, &signal)| signal));
    outputs
}
