//! Random questions against all values at small widths, and wide ones that must cost no more.

use super::{Decision, decide};
use crate::testing::{Reader, assignments};
use fastrand::Rng;
use wordbmc_terms::Term;

const STEPS: u64 = 100_000;
const RELATIONS: [&str; 8] = ["ult", "ulte", "ulte", "slt", "slte", "eq", "eq", "neq"];

/// A term of 3 bits.
fn word(rng: &mut Rng, depth: u32, operators: &[&str]) -> String {
    if depth == 0 {
        return rng.choice(["a", "b", "c", "a", "b", "c", "1", "4", "7"]).unwrap().into();
    }
    let [x, y] = [depth - 1, rng.u32(..depth)].map(|depth| word(rng, depth, operators));
    match rng.u8(..12) {
        0 => format!("(mul {x} {})", rng.u8(2..8)),
        1 => format!("({} {x} {})", rng.choice(["udiv", "urem"]).unwrap(), rng.u8(..8)),
        2 => format!("(concat (slice 0 0 {x}) (slice 2 1 {y}))"),
        3 => {
            format!("({} 1 (slice {} {x}))", rng.choice(["uext", "sext"]).unwrap(), rng.choice(["1 0", "2 1"]).unwrap())
        }
        4 => format!("(slice 3 1 (add (uext 1 {x}) (sext 1 {y})))"),
        5 => format!("(not {x})"),
        _ => format!("({} {x} {y})", rng.choice(operators).unwrap()),
    }
}

fn constraint(rng: &mut Rng, operators: &[&str]) -> String {
    let [x, y] = [rng.u32(..3), rng.u32(..2)].map(|depth| word(rng, depth, operators));
    match rng.u8(..12) {
        0 => format!("(or {} {})", constraint(rng, operators), constraint(rng, operators)),
        1 => format!("(eq (slice {0} {0} {x}) {1}:1)", rng.u8(..3), rng.u8(..2)),
        _ => format!("({} {x} {y})", rng.choice(RELATIONS).unwrap()),
    }
}

/// Judges the decisions on random questions. Returns how many were refuted, solved and left open.
fn judge(questions: usize, operators: &[&str]) -> [usize; 3] {
    let (mut rng, mut counts) = (Rng::with_seed(3), [0; 3]);
    for _ in 0..questions {
        let texts: Vec<String> = (0..rng.usize(1..7)).map(|_| constraint(&mut rng, operators)).collect();
        let mut reader = Reader::new(3);
        let constraints: Vec<Term> = texts.iter().map(|text| reader.rewritten(text)).collect();
        let (decision, _) = decide(&mut reader.terms, &constraints, |_| None, STEPS);
        let all = assignments(&reader.terms, &Vec::from_iter(reader.variables.values().copied()));
        let mut models = all.iter();
        match decision {
            Decision::Refuted(core) => {
                assert!(!models.any(|a| core.iter().all(|&at| a.holds(&reader.terms, constraints[at]))), "{texts:?}");
                counts[0] += 1;
            }
            Decision::Solved(values) => {
                let model = models.find(|a| values.iter().all(|(word, value)| a.get(*word) == Some(value))).unwrap();
                assert!(constraints.iter().all(|&term| model.holds(&reader.terms, term)), "{texts:?}");
                counts[1] += 1;
            }
            Decision::Unknown => counts[2] += 1,
        }
    }
    counts
}

#[test]
fn linear_questions_are_decided_rightly() {
    let [refuted, solved, open] = judge(6000, &["add", "sub"]);
    assert!(refuted > 1000 && solved > 1000 && open < 120, "{refuted} {solved} {open}");
}

#[test]
fn cheap_facts_about_other_operators_refute_only_contradictions() {
    let [refuted, solved, _] = judge(6000, &["and", "or", "xor", "sll", "srl", "udiv", "urem", "mul", "sub"]);
    assert!(refuted > 1000 && solved > 500, "{refuted} {solved}");
}

#[test]
fn wide_questions_take_the_steps_of_narrow_ones() {
    let questions: [&[&str]; 4] = [
        &["(ulte r i)", "(ulte w (sub i r))", "(ulte n (sub (sub i r) w))", "(ugt (add r n) i)"],
        &["(ult x 1000)", "(ult y x)", "(ugte (mul y 3) (add (mul x 5) 7))"],
        &["(eq (slice 3 0 x) 0:4)", "(eq y (add x 48))", "(neq (slice 2 0 y) 0:3)"],
        &["(neq d 0)", "(eq r (urem x d))", "(ugte r d)"],
    ];
    for texts in questions {
        let steps = [64, 4096].map(|width| {
            let mut reader = Reader::new(width);
            let constraints: Vec<Term> = texts.iter().map(|text| reader.rewritten(text)).collect();
            let (decision, steps) = decide(&mut reader.terms, &constraints, |_| None, STEPS);
            assert!(matches!(decision, Decision::Refuted(_)), "{texts:?}");
            steps
        });
        assert_eq!(steps[0], steps[1], "{texts:?}");
    }
}
