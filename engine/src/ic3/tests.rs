use super::Ic3;
use super::frames::Cube;
use crate::netlist::Circuit;
use crate::{Interrupt, SolverOptions};
use wordbmc_terms::{Bv, Sort, Terms};

#[test]
fn a_guess_that_is_not_inductive_is_dropped_however_little_work_is_allowed() {
    let mut terms = Terms::new();
    let [latch, input] = [(); 2].map(|()| terms.fresh(&Sort::Bits(1)));
    let registers = [(latch, (Some(Bv::zero(1)), input))].into_iter().collect();
    let circuit = Circuit { terms: &terms, registers, constraints: &[], bads: vec![latch] };
    for work in [0, 1, 1_000_000] {
        let mut ic3 = Ic3::new(&circuit, &SolverOptions::default(), &Interrupt::new()).unwrap();
        let is_set = ic3.machine.bads[0];
        ic3.keep_inductive(vec![Cube::new(vec![is_set])], work).unwrap();
        assert!(ic3.frames.forever.is_empty());
    }
}
