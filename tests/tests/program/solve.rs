use crate::{ENGINES, command, feed, run};
use std::io::{BufRead, BufReader, Write};

fn answers(script: &str) -> (i32, String) {
    let [first, second, third] = ENGINES
        .map(|engine| feed(command(&format!("solve - --timeout 120 --self-check --engine {engine}"), &[]), script));
    assert!(first.out == second.out && first.out == third.out, "{}{}{}", first.out, second.out, third.out);
    (first.code, first.out.split_whitespace().collect::<Vec<_>>().join(" "))
}

#[test]
fn scopes_assumptions_functions_and_models() {
    let script = "(set-logic QF_BV) (set-info :status unsat) (declare-const |a b| (_ BitVec 4)) (declare-fun p () Bool)
        (define-fun twice ((x (_ BitVec 4))) (_ BitVec 4) (bvadd x x))
        (assert (let ((x |a b|) (p (not p))) (and (= (twice x) #x6) (= p (bvult x #x8)))))
        (push 1) (declare-const gone Bool) (assert (and gone (not gone))) (check-sat) (pop 1)
        (check-sat-assuming (p)) (get-value (|a b| (twice #x1)))
        (check-sat-assuming ((not p))) (get-model)";
    let model = "( (define-fun |a b| () (_ BitVec 4) #b0011) (define-fun p () Bool false) )";
    assert_eq!(answers(script), (0, format!("unsat sat ((|a b| #b1011) ((twice #x1) #b0010)) sat {model}")));
}

#[test]
fn equations_that_name_terms_keep_their_meaning() {
    let head = "(declare-const x (_ BitVec 4)) (declare-const y (_ BitVec 4)) (declare-const p Bool)";
    for (script, expected) in [
        ("(assert (= x (bvadd y #x1))) (assert (= y #x2)) (check-sat) (get-value (x))", "sat ((x #b0011))"),
        ("(assert (= x (bvadd y #x1))) (assert (= y x)) (check-sat)", "unsat"),
        ("(assert (= x (bvor (bvnot x) y))) (check-sat) (get-value (x))", "sat ((x #b1111))"),
        ("(assert (bvult x #x1)) (assert (= x #x1)) (check-sat)", "unsat"),
        ("(assert (xor p (= x y))) (check-sat-assuming (p (= x y))) (check-sat-assuming (p))", "unsat sat"),
        ("(push 1) (assert (= x #x1)) (pop 1) (assert (= x #x2)) (check-sat)", "sat"),
    ] {
        assert_eq!(answers(&format!("{head} {script}")), (0, expected.into()), "{script}");
    }
}

#[test]
fn nested_arrays_are_extensional() {
    let script = "(define-sort Row () (Array (_ BitVec 32) (_ BitVec 8))) (declare-const a (Array (_ BitVec 32) Row))
        (declare-const b (Array (_ BitVec 32) Row)) (declare-const i (_ BitVec 32)) (declare-const j (_ BitVec 32))
        (assert (= b (store a i (store (select a i) j #x05)))) (assert (distinct a b)) (check-sat)
        (assert (= (select (select a i) j) #x05)) (check-sat)";
    assert_eq!(answers(script), (0, "sat unsat".into()));
}

#[test]
fn a_bad_command_gets_its_line_and_the_script_goes_on() {
    let (code, out) =
        answers("(declare-const x (_ BitVec 4))\n(assert (= x y))\n(pop 1)\n(get-model)\n(check-sat)\n(assert");
    assert!(
        code == 2
            && ["(error \"line 2:", "(error \"line 3:", "(error \"line 4:", " sat (error \"line 6:"]
                .iter()
                .all(|e| out.contains(e)),
        "{out}"
    );
}

#[test]
fn nesting_100000_deep() {
    let depth = 100_000;
    let head = "(declare-const x (_ BitVec 2)) (declare-const y (_ BitVec 2))";
    let applications = format!("{}x{}", "(bvnand y ".repeat(depth), ")".repeat(depth));
    let lets = format!("{}x{}", "(let ((x (bvnot x))) ".repeat(depth), ")".repeat(depth));
    assert_eq!(
        answers(&format!("{head} (assert (= x {applications})) (check-sat) (assert (distinct x {lets})) (check-sat)"))
            .1,
        "sat unsat"
    );
}

#[test]
fn each_answer_arrives_before_the_next_command() {
    let mut child = command("solve -", &[]).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
    for (question, answer) in [
        ("(set-option :print-success true)", "success"),
        ("(check-sat)", "sat"),
        ("(assert false)", "success"),
        ("(check-sat)", "unsat"),
    ] {
        writeln!(input, "{question}").unwrap();
        assert_eq!(output.next().unwrap().unwrap(), answer);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_time_limit_answers_unknown() {
    let script = "(declare-const x (_ BitVec 64)) (declare-const y (_ BitVec 64))
        (assert (distinct (bvadd (bvmul (bvudiv x y) y) (bvurem x y)) x)) (check-sat)";
    let stopped = feed(command("solve - --timeout 0.3", &[]), script);
    assert!(stopped.code == 3 && ["unknown\n", ""].contains(&&*stopped.out));
    assert!(run("solve wrap.smt2", &[]).out.ends_with("true))\n"));
}

#[test]
fn names_annotations_and_sorts_follow_the_standard() {
    let head = "(declare-const p Bool) (declare-const q Bool) (declare-const r Bool)";
    for (script, expected) in [
        ("(assert (or q (! (and p r) :weight 2 :named both))) (assert (and both (not r))) (check-sat)", "unsat"),
        ("(assert (and (as p Bool) (not p))) (check-sat)", "unsat"),
        ("(define-sort Map (K) (Array K K)) (declare-const m (Map (_ BitVec 2))) (check-sat)", "sat"),
        ("(assert (=> p q)) (check-sat-assuming (p r (not q))) (get-unsat-assumptions)", "unsat (p (not q))"),
        (
            "(assert (! p :named a)) (assert (! q :named b)) (assert (! (not p) :named c)) (check-sat) (get-unsat-core)",
            "unsat (a c)",
        ),
        ("(declare-const |as| Bool) (assert |as|) (check-sat) (get-value (|as|))", "sat ((|as| true))"),
    ] {
        let options = "(set-option :produce-unsat-cores true) (set-option :produce-unsat-assumptions true)";
        assert_eq!(answers(&format!("{options} {head} {script}")), (0, expected.into()), "{script}");
    }
    assert_eq!(answers("(set-option :print-success true) (reset) (check-sat)").1, "success success sat");
}

#[test]
fn no_name_gets_two_meanings() {
    for (command, cause) in [
        ("(declare-const false Bool)", "`false` is already declared"),
        ("(declare-fun |bvmul| () Bool)", "`bvmul` is already declared"),
        ("(define-fun ite ((x Bool)) Bool x)", "`ite` is already declared"),
        ("(define-sort Bool () (_ BitVec 1))", "`Bool` is already declared"),
        ("(assert (! false :named true))", "`true` is already declared"),
        ("(assert (let ((true false)) true))", "`true` is already declared"),
        ("(assert (let ((x true) (x false)) x))", "`x` is bound twice"),
        ("(define-fun f ((x Bool) (x Bool)) Bool x)", "`x` is bound twice"),
        ("(define-sort Map (K K) (Array K K))", "`K` is bound twice"),
        ("(set-logic QF_ABV)", "the logic is set already"),
    ] {
        let script = format!("(set-logic QF_BV) {command} (check-sat) (assert (not true)) (check-sat)");
        assert_eq!(answers(&script), (2, format!("(error \"line 1: {cause}\") sat unsat")));
    }
    assert_eq!(answers("(set-logic QF_BV) (reset) (set-logic QF_BV) (check-sat)"), (0, "sat".into()));
}
