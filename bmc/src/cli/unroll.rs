//! `wordbmc unroll`.

use super::args;
use super::output::{Exit, print};
use crate::design::Design;
use crate::error::Error;
use crate::options::Options;
use crate::problem::Problem;
use crate::unroll::{Start, Unroller};
use wordbmc_frontends::smtlib::Printer;
use wordbmc_runtime::Interrupt;
use wordbmc_terms::Terms;

pub(super) fn run(args: &args::Unroll) -> Result<Exit, Error> {
    let model = args.query.source.load()?;
    let problem = Problem::new(&model, Options { properties: args.query.property.clone(), ..Options::default() })?;
    let endless = Interrupt::new();
    let design = Design::new(&model.system, &problem.roots(), &problem.options, &endless).map_err(Error::halt)?;
    let mut unroller = Unroller::new(design.system.clone(), Start::Initial, &endless);
    let mut at = |terms: &mut Terms, term, frame| unroller.at(terms, term, frame).expect("nothing interrupts it");
    let mut terms = Terms::new();
    let mut printer = Printer::default();
    print(|out| {
        writeln!(out, "; One check-sat for each frame. The first `sat` is the first failing frame.")?;
        writeln!(out, "(set-logic {})", if design.has_arrays() { "QF_ABV" } else { "QF_BV" })?;
        for frame in 0..=args.bound.last_frame {
            writeln!(out, "; frame {frame}")?;
            for &constraint in &design.system.constraints {
                let fact = at(&mut terms, constraint, frame);
                let formula = printer.formula(&terms, fact, out)?;
                writeln!(out, "(assert {formula})")?;
            }
            let bads: Vec<_> = design.system.properties.iter().map(|p| at(&mut terms, p.bad, frame)).collect();
            let goal = terms.any(bads);
            let formula = printer.formula(&terms, goal, out)?;
            writeln!(out, "(push 1)\n(assert {formula})\n(check-sat)\n(pop 1)")?;
        }
        writeln!(out, "(exit)")
    })?;
    Ok(Exit::Pass)
}
