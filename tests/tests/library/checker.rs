//! The checker's interface: deepening, cancelling, progress, induction and wrong calls.

use wordbmc::{Bv, Certificate, Checker, Engine, Error, Model, Op, Options, Report, Sort, Status, Stop};
use wordbmc_tests::generate::{Shape, netlist};
use wordbmc_tests::{data, settings};

fn model(text: &str) -> Model {
    Model::from_bytes("test", text.replace('|', "\n").as_bytes()).unwrap()
}

fn on_each_engine(model: &Model, prove: bool, bound: usize) -> Vec<Report> {
    let check = |(engine, escalate)| {
        let mut options = Options::default();
        options.solver = crate::solver_options(engine, escalate);
        options.prove = prove;
        options.all = true;
        Checker::new(model, options).unwrap().check(bound).unwrap()
    };
    [(Engine::Mcsat, false), (Engine::Mcsat, true), (Engine::Bitblast, true), (Engine::Portfolio, true)]
        .map(check)
        .into()
}

#[test]
fn reports_do_not_depend_on_the_engine_and_one_engine_repeats_exactly() {
    for seed in 0..200 {
        let model = model(&netlist(Shape::Small, seed).to_btor2());
        let first = on_each_engine(&model, true, 8);
        let second = on_each_engine(&model, true, 8);
        let verdicts =
            |report: &Report| Vec::from_iter(report.properties.iter().map(|p| (p.status, p.frame, p.checked)));
        assert!(first.iter().all(|report| verdicts(report) == verdicts(&first[0])), "seed {seed}");
        assert!((0..3).all(|at| first[at].to_json() == second[at].to_json()), "seed {seed}");
    }
}

#[test]
fn progress_names_every_frame_and_can_cancel() {
    let mut checker =
        Checker::new(&Model::load(data::example("../tests/endless.btor2")).unwrap(), Options::default()).unwrap();
    let mut frames = Vec::new();
    checker.check_with_progress(6, |progress| frames.extend(progress.checked)).unwrap();
    frames.dedup();
    assert_eq!(frames, [0, 1, 2, 3, 4, 5, 6]);
    let flag = checker.interrupt();
    let report = checker.check_with_progress(usize::MAX, |_| flag.raise()).unwrap();
    assert_eq!((report.result, report.stopped), (Status::Unknown, Some(Stop::Interrupt)));
    assert!(report.properties[0].checked >= Some(6));
    assert_eq!(checker.check(3).unwrap().properties[0].checked, Some(3));
}

#[test]
fn a_proof_may_need_simple_paths() {
    // It stays at 0. The unreachable state 1 may wait for ever before it goes to the bad state 2.
    let text = "1 sort bitvec 1|2 sort bitvec 2|3 zero 2|4 state 2|5 init 2 4 3|6 input 1|7 one 2|8 eq 1 4 7|9 and 1 8 6|\
                10 inc 2 4|11 ite 2 9 10 4|12 next 2 4 11|13 slice 1 4 1 1|14 bad 13";
    assert!(on_each_engine(&model(text), true, 5).iter().all(|report| report.result == Status::Proved));
}

#[test]
fn a_loop_back_to_the_start_is_not_cut_when_an_init_restricts_a_free_state() {
    // No register changes, so all states are alike; but the free state can be 1 only after frame 0.
    let text = "1 sort bitvec 1|2 zero 1|3 state 1|4 init 1 3 2|5 bad 3";
    assert!(on_each_engine(&model(text), true, 0).iter().all(|report| report.result == Status::Pass));
}

#[test]
fn registers_that_only_start_alike_are_not_merged() {
    let text = "1 sort bitvec 1|2 sort bitvec 64|3 zero 2|4 state 2|5 init 2 4 3|6 state 2|7 init 2 6 3|8 inc 2 4|9 next 2 4 8|\
                10 constd 2 6|11 eq 1 6 10|12 inc 2 6|13 ite 2 11 6 12|14 next 2 6 13|15 neq 1 4 6|16 bad 15";
    assert!(on_each_engine(&model(text), true, 9).iter().all(|report| report.properties[0].frame == Some(7)));
}

#[test]
fn a_deep_chain_needs_no_deep_stack() {
    let mut model = Model::new("chain");
    let input = model.input("a", &Sort::Bits(1)).unwrap();
    let other = model.state("b", &Sort::Bits(1)).unwrap();
    let end = (0..200_000).fold(input, |term, at| {
        model.apply([Op::Xor, Op::Or, Op::Nand][at % 3], &[term, [other, input][at % 2]]).unwrap()
    });
    model.next(other, end).unwrap();
    model.property("end", end).unwrap();
    let reports = on_each_engine(&model, true, 1);
    assert!(reports.iter().all(|report| report.properties[0].frame == Some(0)));
}

#[test]
fn a_read_behind_many_writes_finds_the_oldest() {
    let mut model = Model::new("memory");
    let mut memory = model.input("memory", &Sort::array(32, Sort::Bits(8))).unwrap();
    let [zero, seven] = [0, 7].map(|number| model.constant(Bv::new(8, number)).unwrap());
    for number in 0..400 {
        let address = model.constant(Bv::new(32, number)).unwrap();
        memory = model.apply(Op::Write, &[memory, address, if number == 0 { seven } else { zero }]).unwrap();
    }
    let address = model.input("address", &Sort::Bits(32)).unwrap();
    let limit = model.constant(Bv::new(32, 400)).unwrap();
    let inside = model.apply(Op::Ult, &[address, limit]).unwrap();
    let read = model.apply(Op::Read, &[memory, address]).unwrap();
    model.assume(inside).unwrap();
    for op in [Op::Eq, Op::Ugt] {
        let bad = model.apply(op, &[read, seven]).unwrap();
        model.property(op.name(), bad).unwrap();
    }
    for report in on_each_engine(&model, false, 0) {
        assert_eq!([report.properties[0].status, report.properties[1].status], [Status::Fail, Status::Pass]);
    }
}

#[test]
fn wrong_calls_are_errors_that_change_nothing() {
    let mut model = Model::new("wrong");
    let a = model.state("a", &Sort::Bits(4)).unwrap();
    let b = model.state("b", &Sort::Bits(4)).unwrap();
    let bit = model.input("bit", &Sort::Bits(1)).unwrap();
    assert!(matches!(Checker::new(&model, Options::default()), Err(Error::Input { .. })));
    model.init(a, b).unwrap();
    let calls =
        [model.init(b, a), model.init(bit, bit), model.next(a, bit), model.assume(a), model.signal("c").map(drop)];
    assert!(calls.iter().all(|call| matches!(call, Err(Error::Usage(_)))), "{calls:?}");
    assert!(matches!(Model::new("other").assume(bit), Err(Error::Usage(_))));
    let differ = model.apply(Op::Neq, &[a, b]).unwrap();
    model.property("differ", differ).unwrap();
    assert_eq!(Checker::new(&model, Options::default()).unwrap().check(3).unwrap().properties[0].frame, Some(1));
}

#[test]
fn verdicts_do_not_depend_on_the_jobs_and_one_job_repeats_exactly() {
    for seed in 0..300 {
        let model = model(&netlist(if seed % 4 == 0 { Shape::SmallMemory } else { Shape::Small }, seed).to_btor2());
        let [first, again, two, eight] = [1, 1, 2, 8].map(|jobs| {
            let mut options = Options::default();
            settings::small_scale(&mut options, &mut fastrand::Rng::with_seed(seed));
            options.jobs = Some(jobs);
            options.prove = seed % 2 == 0;
            options.all = seed % 3 == 0;
            Checker::new(&model, options).unwrap().check(10).unwrap()
        });
        let text = |report: &Report| {
            let mut text = report.to_json().into_bytes();
            report.properties.iter().flat_map(|p| &p.trace).for_each(|trace| trace.write_witness(&mut text).unwrap());
            String::from_utf8(text).unwrap()
        };
        assert_eq!(text(&first), text(&again), "seed {seed}");
        let verdicts =
            |report: &Report| Vec::from_iter(report.properties.iter().map(|p| (p.status, p.frame, p.checked)));
        assert!(verdicts(&first) == verdicts(&two) && verdicts(&first) == verdicts(&eight), "seed {seed}");
    }
}

#[test]
fn a_certificate_covers_the_proofs_of_every_call() {
    let mut options = Options::default();
    options.all = true;
    options.prove = true;
    options.certificate = true;
    options.jobs = Some(1);
    settings::small_scale(&mut options, &mut fastrand::Rng::with_seed(0));
    options.tuning.expensive_frame = 1;
    options.tuning.turn_work = 100;
    // A counter goes from 0 to 2 and stays. Induction of a small depth proves only the first property.
    let model = model(
        "1 sort bitvec 1|2 sort bitvec 6|3 zero 2|4 state 2|5 init 2 4 3|6 constd 2 2|7 eq 1 4 6|8 inc 2 4|9 ite 2 7 4 8|\
         10 next 2 4 9|11 zero 1|12 bad 11|13 redand 1 4|14 bad 13",
    );
    let mut checker = Checker::new(&model, options).unwrap();
    let statuses = |report: &Report| Vec::from_iter(report.properties.iter().map(|property| property.status));
    assert_eq!(statuses(&checker.check(30).unwrap()), [Status::Proved, Status::Pass]);
    let certificate = checker.prove().unwrap().certificate.unwrap();
    assert_eq!(Certificate::verify(&model, "it", certificate.text().as_bytes()), Ok(()));
    assert_eq!(statuses(&checker.check(30).unwrap()), [Status::Proved, Status::Proved]);
}

#[test]
fn the_self_check_leaves_work_enough_to_find_a_dead_end() {
    let text = "1 sort bitvec 1|2 sort bitvec 2|3 sort bitvec 4|4 input 1|5 state 2|6 state 2|8 one 2|9 nand 2 8 6|\
                10 add 2 5 9|11 sext 3 4 3|12 inc 3 11|13 sext 3 10 2|14 neq 1 12 13|15 ite 2 14 10 5|17 add 2 6 8|\
                20 ite 2 4 17 6|30 uext 3 6 2|31 neg 3 30|34 zero 3|35 smod 3 31 34|36 one 3|37 uext 3 10 2|\
                38 sub 3 36 37|39 sgt 1 35 38|68 zero 1|78 next 2 5 15|79 next 2 6 20|80 constraint 39|81 bad 68";
    let mut options = Options::default();
    options.solver.engine = Engine::Mcsat;
    options.solver.escalate = false;
    options.solver.self_check = true;
    options.solver.seed = 14_281_665_739_187_364_175;
    let report = Checker::new(&model(text), options).unwrap().prove().unwrap();
    assert!(report.warnings[0].contains("no path that reaches frame 2"));
}

#[test]
fn the_certificate_of_an_induction_has_what_its_assumed_lemmas_lean_on() {
    // The sum of two counters stays 0, which only induction shows. Latch 16 stays 0 because 11 and 12 stay equal, which
    // only IC3 shows. It shares the first of these facts alone, as the second is longer. No state comes back, which
    // would leave the certificate to IC3.
    let model = model(
        "1 sort bitvec 1|2 sort bitvec 16|3 zero 1|4 zero 2|5 input 1|6 input 1|7 input 1|8 one 2|\
         11 state 1|12 state 1|13 xor 1 11 5|14 xor 1 12 5|15 xor 1 11 12|16 state 1|17 and 1 15 6|18 or 1 16 17|\
         20 state 2|21 state 2|22 add 2 20 8|23 sub 2 21 8|24 add 2 20 21|25 redor 1 24|26 and 1 16 7|27 or 1 25 26|\
         30 init 1 11 3|31 init 1 12 3|32 init 1 16 3|33 init 2 20 4|34 init 2 21 4|\
         40 next 1 11 13|41 next 1 12 14|42 next 1 16 18|43 next 2 20 22|44 next 2 21 23|45 bad 27",
    );
    let mut options = Options::default();
    options.certificate = true;
    options.jobs = Some(1);
    options.strategies = vec!["induction".into(), "ic3".into()];
    options.skipped_passes.push("all".into());
    options.tuning.shared_length = 1;
    options.tuning.leading_share = 20;
    options.bit_tuning.invariants_after = 0;
    let report = Checker::new(&model, options).unwrap().prove().unwrap();
    assert_eq!(report.properties[0].strategy.as_deref(), Some("induction"));
    assert_eq!(Certificate::verify(&model, "it", report.certificate.unwrap().text().as_bytes()), Ok(()));
}
