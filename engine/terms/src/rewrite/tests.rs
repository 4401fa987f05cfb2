use crate::testing::Reader;
use crate::{Bv, Evaluator};

/// Checks that the rule fires, and that both sides mean the same on all values.
#[track_caller]
fn assert_rewrites(from: &str, to: &str) {
    let mut reader = Reader::new(3);
    let plain = reader.verbatim(from);
    let rewritten = reader.rewritten(from);
    assert_eq!(rewritten, reader.rewritten(to), "{from} does not become {to}");
    let terms = &reader.terms;
    for mut bits in 0..1u64 << reader.variables.values().map(|&word| terms.width(word)).sum::<u32>() {
        let mut evaluator = Evaluator::default();
        for &word in reader.variables.values() {
            evaluator.set(word, Bv::new(terms.width(word), bits).into());
            bits >>= terms.width(word);
        }
        let [before, after] = [plain, rewritten].map(|term| evaluator.value(terms, term, |_| unreachable!()).clone());
        assert_eq!(before, after, "{from}");
    }
}

#[test]
fn sums() {
    assert_rewrites("(sub (add x y) y)", "x");
    assert_rewrites("(add (add x 3) 6)", "(add x 1)");
    assert_rewrites("(neg (neg x))", "x");
    assert_rewrites("(mul x 2)", "(concat (slice 1 0 x) 0:1)");
    assert_rewrites("(udiv x 2)", "(uext 1 (slice 2 1 x))");
    assert_rewrites("(urem x 4)", "(uext 1 (slice 1 0 x))");
}

#[test]
fn comparisons() {
    assert_rewrites("(eq (add x y) (add x z))", "(eq y z)");
    assert_rewrites("(eq (add x 1) 3)", "(eq x 2)");
    assert_rewrites("(eq (not x) (not y))", "(eq x y)");
    assert_rewrites("(eq (uext 2 x) 9:5)", "0:1");
    assert_rewrites("(eq (sext 2 x) 31:5)", "(eq x 7)");
    assert_rewrites("(eq (ite c:1 1 2) 2)", "(not c)");
    assert_rewrites("(ult x 1)", "(eq x 0)");
    assert_rewrites("(ult 6 x)", "(eq x 7)");
    assert_rewrites("(ult (not x) (not y))", "(ult y x)");
    assert_rewrites("(ult (uext 2 x) 8:5)", "1:1");
    assert_rewrites("(ult (uext 2 x) (uext 2 y))", "(ult x y)");
}

#[test]
fn multiplexers() {
    assert_rewrites("(ite (not c:1) x y)", "(ite c y x)");
    assert_rewrites("(ite c:1 (ite c x y) z)", "(ite c x z)");
    assert_rewrites("(ite c:1 (ite d:1 x z) z)", "(ite (and c d) x z)");
    assert_rewrites("(ite c:1 z (ite d:1 z x))", "(ite (and (not c) (not d)) x z)");
    assert_rewrites("(ite c:1 (uext 2 x) (uext 2 y))", "(uext 2 (ite c x y))");
    assert_rewrites("(ite c:1 1:1 d:1)", "(or c d)");
}

#[test]
fn slices() {
    assert_rewrites("(slice 1 1 (slice 2 1 x))", "(slice 2 2 x)");
    assert_rewrites("(slice 4 3 (concat x y))", "(slice 1 0 x)");
    assert_rewrites("(concat (slice 2 1 x) (slice 0 0 x))", "x");
    assert_rewrites("(concat (slice 2 2 x) x)", "(sext 1 x)");
    assert_rewrites("(slice 2 0 (add (uext 2 x) (uext 2 y)))", "(add x y)");
    assert_rewrites("(sra x 5)", "(sext 2 (slice 2 2 x))");
    assert_rewrites("(sll x 3)", "0");
}

#[test]
fn masks() {
    assert_rewrites("(concat (slice 1 0 x) (sext 1 (slice 0 0 x)))", "(concat (slice 1 1 x) (sext 2 (slice 0 0 x)))");
    assert_rewrites("(or (and x (sext 2 c:1)) (and y (not (sext 2 c))))", "(ite c x y)");
    assert_rewrites("(and (or x (ite c:1 0 7)) (or y (sext 2 c)))", "(ite c x y)");
}

#[test]
fn products_are_multiplied_out() {
    assert_rewrites("(eq (mul x (add y z)) (add (mul y x) (mul x z)))", "1:1");
    assert_rewrites("(eq (mul (mul x y) z) (mul x (mul y z)))", "1:1");
    assert_rewrites("(eq (mul (inc x) (dec x)) (mul x x))", "0:1");
    assert_rewrites("(eq (mul (not x) (mul y 2)) (mul (sub 7 x) (add y y)))", "1:1");
    let products = "(add (mul (uext 5 x) (uext 5 y)) (mul (uext 5 x) (uext 5 z)))";
    assert_rewrites(&format!("(eq (mul (uext 5 x) (add (uext 5 y) (uext 5 z))) {products})"), "1:1");
    let wrapped_first = format!("(eq (mul (uext 5 x) (uext 5 (add y z))) {products})");
    for text in ["(eq (mul x (add y z)) (add (mul y x) z))", &wrapped_first] {
        let mut reader = Reader::new(3);
        let open = reader.rewritten(text);
        assert!(reader.terms.as_const(open).is_none(), "{text}");
    }
}
