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
