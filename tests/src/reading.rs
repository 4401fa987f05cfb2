//! Reads Verilog without the checker.

use wordbmc_engine::{Answer, Solver, SolverOptions, Term, Terms};
use wordbmc_frontends::verilog::Host;
use wordbmc_terms::TermMap;

/// It never stops the reader, and answers its questions whatever they cost.
pub struct Patient;

impl Host for Patient {
    fn is_stopped(&mut self, _: Option<u32>) -> bool {
        false
    }

    fn can_be_true(&mut self, terms: &Terms, bit: Term) -> bool {
        let mut options = SolverOptions::default();
        options.engine = wordbmc_engine::Engine::Bitblast;
        let mut solver = Solver::new(options);
        let question = solver.terms().import(terms, bit, &mut TermMap::default());
        solver.check(&[question]) != Ok(Answer::Unsat)
    }
}
