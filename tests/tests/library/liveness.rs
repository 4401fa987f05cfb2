//! Proofs of liveness. Shortest lassos are in `random.rs`.

use std::time::Duration;
use wordbmc::{Checker, Engine, Model, Op, Options, Sort, Status};
use wordbmc_tests::generate::Shape;
use wordbmc_tests::{case, lassos};

fn options(engine: Engine, strategies: &[&str]) -> Options {
    let mut options = Options::default();
    options.all = true;
    options.timeout = Some(Duration::from_secs(20));
    options.solver.engine = engine;
    options.solver.self_check = true;
    options.strategies = strategies.iter().map(|name| name.to_string()).collect();
    options
}

#[test]
fn k_liveness_needs_no_count_of_a_timer_that_only_rises() {
    let text = "1 sort bitvec 1\n2 sort bitvec 32\n3 state 2\n4 zero 2\n5 init 2 3 4\n6 ones 2\n7 ult 1 3 6\n\
                8 inc 2 3\n9 ite 2 7 8 3\n10 next 2 3 9\n11 justice 1 7";
    let model = Model::from_bytes("test", text.as_bytes()).unwrap();
    let report = Checker::live(&model, options(Engine::Mcsat, &["k-liveness"])).unwrap().prove().unwrap();
    assert_eq!(report.result, Status::Proved);
}

#[test]
fn k_liveness_counts_past_its_first_limit() {
    // The signal is 1 in the first 40 frames.
    let text = "1 sort bitvec 1\n2 sort bitvec 6\n3 state 2\n4 zero 2\n5 init 2 3 4\n6 constd 2 40\n7 ult 1 3 6\n\
                8 inc 2 3\n9 ite 2 7 8 3\n10 next 2 3 9\n11 justice 1 7";
    let model = Model::from_bytes("test", text.as_bytes()).unwrap();
    let mut options = options(Engine::Mcsat, &["k-liveness"]);
    options.tuning.settling_work = 0;
    let report = Checker::live(&model, options).unwrap().prove().unwrap();
    assert_eq!((report.result, report.properties[0].strategy.as_deref()), (Status::Proved, Some("k-liveness")));
}

#[test]
fn k_liveness_does_without_a_switch_that_would_add_paths() {
    // A latch takes an input, and stays 1 once it is. It must be 1 in every frame, but starts as 0.
    let model = Model::from_bytes("test", b"aag 3 1 1 0 1 0 2 1\n2\n4 2\n7\n4\n1\n1\n6 4 3\n").unwrap();
    let mut options = options(Engine::Mcsat, &["k-liveness"]);
    options.allow_dead_ends = true;
    assert_eq!(Checker::live(&model, options).unwrap().prove().unwrap().result, Status::Proved);
}

/// No property reads it, so it changes no verdict. But a lasso gets too long to be found before a wrong proof is.
fn add_slow_counter(model: &mut Model) {
    let counter = model.state("slow", &Sort::Bits(32)).unwrap();
    let next = model.apply(Op::Inc, &[counter]).unwrap();
    model.next(counter, next).unwrap();
}

fn assert_proves_only_what_has_no_fair_cycle(strategy: &str) {
    let mut proofs = 0;
    for seed in 0..1000 {
        let mut net = case::design(Shape::Gates, seed);
        net.reset = None;
        let Some(lassos) = lassos::judge(&net).filter(|lassos| !lassos.is_empty()) else { continue };
        let mut model = Model::from_bytes("case", net.to_btor2().as_bytes()).unwrap();
        add_slow_counter(&mut model);
        let mut options = options(Engine::Mcsat, &[strategy]);
        options.solver.self_check = false;
        options.timeout = Some(Duration::from_millis(15));
        let report = Checker::live(&model, options).unwrap().prove().unwrap();
        for (property, lasso) in report.properties.iter().zip(lassos) {
            assert!(property.status != Status::Proved || lasso.is_none(), "seed {seed}:\n{}", net.to_btor2());
            proofs += usize::from(property.strategy.as_deref() == Some(strategy) && property.status == Status::Proved);
        }
    }
    assert!(proofs >= 50, "{proofs} proofs");
}

#[test]
fn k_liveness_proves_only_what_has_no_fair_cycle() {
    assert_proves_only_what_has_no_fair_cycle("k-liveness");
}

#[test]
fn bdds_prove_only_what_has_no_fair_cycle() {
    assert_proves_only_what_has_no_fair_cycle("cycles");
}
