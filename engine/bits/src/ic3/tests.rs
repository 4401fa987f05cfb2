use super::frames::Cube;
use super::{Advance, Ic3};
use crate::netlist::Circuit;
use crate::tuning::Tuning;
use wordbmc_runtime::Interrupt;
use wordbmc_terms::{Bv, Op, Sort, Terms};

#[test]
fn a_guess_that_is_not_inductive_is_dropped_however_little_work_is_allowed() {
    let mut terms = Terms::new();
    let [latch, input] = [(); 2].map(|()| terms.fresh(&Sort::Bits(1)));
    let registers = [(latch, (Some(Bv::zero(1)), input))].into_iter().collect();
    let circuit = Circuit { terms: &terms, registers, constraints: &[], bads: vec![latch] };
    for work in [0, 1, 1_000_000] {
        let mut ic3 = Ic3::new(&circuit, &[], &Tuning::DEFAULT, 0, &Interrupt::new()).unwrap();
        let is_set = ic3.machine.bads[0];
        ic3.keep_inductive(vec![Cube::new(vec![is_set])], work).unwrap();
        assert!(ic3.frames.forever.is_empty());
    }
}

#[test]
fn on_shortest_paths_every_frame_before_the_failure_is_cleared() {
    let mut terms = Terms::new();
    let counter = terms.fresh(&Sort::Bits(5));
    let next = terms.make(Op::Inc, &[counter]);
    let is_full = terms.make(Op::Redand, &[counter]);
    let registers = [(counter, (Some(Bv::zero(5)), next))].into_iter().collect();
    let circuit = Circuit { terms: &terms, registers, constraints: &[], bads: vec![is_full] };
    let mut ic3 = Ic3::new(&circuit, &[], &Tuning::DEFAULT, 0, &Interrupt::new()).unwrap();
    ic3.keep_to_shortest_paths();
    for frame in 0..31 {
        assert!(matches!(ic3.advance(&[0]), Ok(Advance::Cleared(frames)) if frames == frame + 1), "frame {frame}");
    }
    assert!(matches!(ic3.advance(&[0]), Ok(Advance::Failed(path)) if path.len() == 32));
}

fn run_to_the_end(circuit: &Circuit, tuning: &Tuning) -> (Ic3, Advance) {
    let mut ic3 = Ic3::new(circuit, &[], tuning, 0, &Interrupt::new()).unwrap();
    loop {
        match ic3.advance(&[0]).unwrap() {
            Advance::Cleared(_) => {}
            outcome => return (ic3, outcome),
        }
    }
}

#[test]
fn one_lemma_about_a_signal_stands_for_all_those_about_its_latches() {
    // Each input flips two neighbours, so the parity stays.
    let mut terms = Terms::new();
    let [word, flips] = [(); 2].map(|()| terms.fresh(&Sort::Bits(7)));
    let (high, low) = (terms.slice(flips, 6, 1), terms.slice(flips, 0, 0));
    let rotated = terms.concat(low, high);
    let pairs = terms.make(Op::Xor, &[flips, rotated]);
    let next = terms.make(Op::Xor, &[word, pairs]);
    let is_odd = terms.make(Op::Redxor, &[word]);
    let registers = [(word, (Some(Bv::zero(7)), next))].into_iter().collect();
    let circuit = Circuit { terms: &terms, registers, constraints: &[], bads: vec![is_odd] };
    let lemmas = |internal_signals| {
        let (ic3, outcome) = run_to_the_end(&circuit, &Tuning { internal_signals, ..Tuning::DEFAULT });
        assert!(matches!(outcome, Advance::Proved));
        ic3.lemmas(usize::MAX).len()
    };
    assert_eq!([0, 1].map(lemmas), [64, 1]);
}

#[test]
fn localisation_sees_only_what_rules_a_failure_out() {
    // It fails where a counter has come to 5 and a flag is set. The flag follows an input.
    let mut terms = Terms::new();
    let counter = terms.fresh(&Sort::Bits(19));
    let [flag, input] = [(); 2].map(|()| terms.fresh(&Sort::Bits(1)));
    let (next, five) = (terms.make(Op::Inc, &[counter]), terms.number(19, 5));
    let is_five = terms.eq(counter, five);
    let (bad, is_quiet) = (terms.and(is_five, flag), terms.not(input));
    let registers = [(counter, (Some(Bv::zero(19)), next)), (flag, (Some(Bv::zero(1)), input))];
    let tuning = Tuning { localises: 1, latch_sweep_work: 0, ..Tuning::DEFAULT };
    let run = |constraints| {
        let registers = registers.clone().into_iter().collect();
        run_to_the_end(&Circuit { terms: &terms, registers, constraints, bads: vec![bad] }, &tuning)
    };
    assert!(matches!(run(&[]).1, Advance::Failed(path) if path.len() == 6 && path[4].contains(&((input, 0), true))));
    let constraints = [is_quiet];
    let (ic3, outcome) = run(&constraints);
    assert!(matches!(outcome, Advance::Proved) && ic3.hidden_share() >= 75, "{}", ic3.hidden_share());
}
