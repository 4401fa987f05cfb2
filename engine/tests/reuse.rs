//! A clause that rests on the initial state must stay where it was learnt.

use wordbmc_engine::{Answer, Bv, Engine, Interrupt, Op, Solver, SolverError, SolverOptions, Sort};

/// The first frame in which a counter from 0 is 3. `init_step` says whether its initial value is declared to recur.
fn first_failure(init_step: Option<u32>, self_check: bool) -> Result<Option<u32>, SolverError> {
    let mut options = SolverOptions::default();
    options.engine = Engine::Mcsat;
    options.self_check = self_check;
    let mut solver = Solver::with_interrupt(&options, Interrupt::new(), true);
    let counter = solver.terms().variable(&Sort::Bits(64))?;
    let [mut value, three] = [0, 3].map(|number| solver.terms().word(Bv::new(64, number)));
    for step in 1..8 {
        let now = solver.terms().copy_at(counter, step);
        solver.define(now, value, if step == 1 { init_step } else { Some(step) });
        solver.advance(step, []);
        let bad = solver.terms().eq(now, three);
        if solver.check(&[bad])? == Answer::Sat {
            return Ok(Some(step - 1));
        }
        value = solver.terms().apply(Op::Inc, &[now])?;
    }
    Ok(None)
}

#[test]
fn a_clause_from_the_initial_state_is_not_shifted() {
    assert_eq!(first_failure(None, true), Ok(Some(3)));
}

#[test]
fn shifting_it_would_hide_the_failure_and_the_self_check_sees_that() {
    assert_eq!(first_failure(Some(1), false), Ok(None));
    assert!(matches!(first_failure(Some(1), true), Err(SolverError::Internal(cause)) if cause.contains("shifted")));
}
