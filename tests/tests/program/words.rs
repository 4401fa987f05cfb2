//! Designs that the word level settles and the bits do not.

use crate::verilog::has_slang;
use crate::{command, feed, run};
use wordbmc_tests::data::{example, shared};

/// Each multiplier of the examples, with a wrong sign and with a carry that is dropped.
const FAULTS: [(&str, [(&str, &str); 2]); 3] = [
    ("offset_binary", [("b[W-1] ^ is_signed", "b[W-1]"), ("+ middle", "+ middle[W-1:0]")]),
    ("accumulate", [("{y[W-1], y", "{1'b0, y"), ("+ negate;", ";")]),
    ("iterative", [("is_last && is_signed", "is_signed"), ("sum[W+STEP:STEP]", "$signed(sum[W+STEP-1:STEP])")]),
];

#[test]
fn multipliers_are_proved_and_their_faults_are_found() {
    let folder = tempfile::tempdir().unwrap();
    for (name, faults) in FAULTS.into_iter().filter(|_| has_slang()) {
        let file = example(&format!("multipliers/{name}.sv"));
        for width in [32, 64] {
            assert_eq!(run(&format!("prove {{}} --param W={width} --jobs 1"), &[&file]).code, 0, "{name}");
        }
        let text = std::fs::read_to_string(&file).unwrap();
        for (right, wrong) in faults {
            let faulty = folder.path().join("faulty.sv");
            std::fs::write(&faulty, text.replacen(right, wrong, 1)).unwrap();
            assert_eq!(run("prove {} --jobs 1", &[&faulty]).code, 1, "{name} with {wrong}");
        }
    }
}

#[test]
fn solve_multiplies_out() {
    let script = |high: &str| {
        format!(
            "(declare-const a (_ BitVec 64)) (declare-const b (_ BitVec 64))
            (define-fun wide () (_ BitVec 128) ((_ sign_extend 64) a))
            (assert (distinct ((_ extract 127 64) (bvmul wide ((_ sign_extend 64) b))) ((_ extract 127 64) (bvadd
              (bvmul wide ((_ zero_extend 96) ((_ extract 31 0) b)))
              (bvshl (bvmul wide ((_ {high} 96) ((_ extract 63 32) b))) (_ bv32 128))))))
            (check-sat)"
        )
    };
    assert_eq!(feed(command("solve - --engine mcsat", &[]), &script("sign_extend")).out, "unsat\n");
    assert_eq!(feed(command("solve - --engine mcsat", &[]), &script("zero_extend")).out, "sat\n");
}

#[test]
fn pointers_that_wrap_anywhere_have_an_invariant_by_cases() {
    assert_eq!(run("prove hard/wrapping.btor2 --strategy cases --jobs 1", &[]).code, 0);
}

#[test]
fn programs_have_invariants_by_cases_with_certificates() {
    let Some(shared) = shared() else { return };
    let folder = tempfile::tempdir().unwrap();
    let certificate = folder.path().join("certificate");
    for name in ["up", "mod3.c.v+sep-reducer"] {
        let model = shared.join(format!("models/hwmcc24/{name}.btor2"));
        assert_eq!(run("prove {} --strategy cases --jobs 1 --certificate {}", &[&model, &certificate]).code, 0);
        assert_eq!(run("certify {} {}", &[&model, &certificate]).code, 0, "{name}");
    }
}

#[test]
fn ic3_takes_equal_operands_for_equal_products() {
    let model = "1 sort bitvec 1\n2 sort bitvec 32\n3 input 2 a\n4 input 2 b\n5 zero 2\n\
        6 state 2 x\n7 init 2 6 5\n8 next 2 6 3\n9 state 2 y\n10 init 2 9 5\n11 next 2 9 3\n\
        12 mul 2 6 4\n13 mul 2 4 9\n14 neq 1 12 13\n15 bad 14\n";
    let proof = feed(command("prove - --strategy ic3 --no-pass all --jobs 1", &[]), model);
    assert_eq!(proof.code, 0, "{}", proof.err);
    let square =
        model.replace("14 neq 1 12 13", "16 mul 2 6 6\n17 slice 1 16 1 1\n18 bad 17\n;").replace("15 bad 14\n", "");
    assert_eq!(feed(command("prove - --strategy ic3 --jobs 1", &[]), &square).code, 0);
}
