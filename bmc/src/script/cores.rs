//! Which named assertions, or which assumptions, a refutation needs.

use wordbmc_engine::{Answer, Solver, SolverError, quickxplain};
use wordbmc_terms::Term;

/// A formula that is assumed in a query, with the text that a core calls it by.
#[derive(Clone)]
pub(super) struct Assumed {
    pub text: String,
    pub term: Term,
}

/// A query that was answered with `unsat`.
pub(super) struct Refuted {
    pub named: Vec<Assumed>,
    pub assumptions: Vec<Assumed>,
}

/// The list of the `candidates` that contradict the assertions and `fixed`. It is minimal, unless the solver is
/// stopped: that only leaves more in it.
pub(super) fn core(solver: &mut Solver, candidates: &[Assumed], fixed: &[Assumed]) -> Result<String, SolverError> {
    let mut fault = Ok(());
    let mut contradicts = |positions: &[usize]| {
        let assumed = fixed.iter().chain(positions.iter().map(|&at| &candidates[at]));
        let answer = solver.check(&assumed.map(|assumed| assumed.term).collect::<Vec<_>>());
        answer.map_err(|error| fault = Err(error)) == Ok(Answer::Unsat)
    };
    let all: Vec<usize> = (0..candidates.len()).collect();
    let needed = if contradicts(&[]) { Vec::new() } else { quickxplain(&all, contradicts) };
    let texts: Vec<&str> = needed.into_iter().map(|at| &*candidates[at].text).collect();
    fault.map(|()| format!("({})", texts.join(" ")))
}
