//! The paper's worked examples, and every explainer on all values at small widths. The conflict variable is `y`.

use super::slicing::{Pair, Piece, Slicing};
use super::*;
use crate::mcsat::audit;
use crate::testing::{Reader, assignments};
use wordbmc_runtime::Interrupt;
use wordbmc_terms::Bv;

type Explainer = fn(&mut Terms, Unit) -> Option<Vec<Term>>;

struct Core {
    reader: Reader,
    constraints: Vec<Constraint>,
    y: Term,
    others: Vec<Term>,
}

impl Core {
    fn new(width: u32, constraints: &[&str]) -> Core {
        let mut reader = Reader::new(width);
        let terms: Vec<Term> = constraints.iter().map(|text| reader.rewritten(text)).collect();
        let y = reader.variables["y"];
        let mut forms = Forms::default();
        let constraints = terms.into_iter().map(|term| forms.constraint(&mut reader.terms, term, y)).collect();
        let others = reader.variables.values().copied().filter(|&word| word != y).collect();
        Core { reader, constraints, y, others }
    }

    fn assignment(&self, values: &[(&str, u64)]) -> Assignment {
        let mut assignment = Assignment::default();
        for &(name, value) in values {
            let word = self.reader.variables[name];
            assignment.set(word, Bv::new(self.reader.terms.width(word), value));
        }
        assignment
    }

    fn y_values(&self) -> impl Iterator<Item = Bv> + use<> {
        let width = self.reader.terms.width(self.y);
        (0..1 << width).map(move |value| Bv::new(width, value))
    }

    fn is_feasible(&self, assignment: &Assignment) -> bool {
        let holds = |c: &Constraint, value: &Bv| assignment.would_hold(&self.reader.terms, c.term, self.y, value);
        self.y_values().any(|value| self.constraints.iter().all(|constraint| holds(constraint, &value)))
    }

    fn explain(
        &mut self,
        explainer: impl FnOnce(&mut Terms, Unit) -> Option<Vec<Term>>,
        at: &Assignment,
    ) -> Option<Vec<Term>> {
        let unit = Unit { constraints: &self.constraints, variable: self.y, assignment: at };
        let found = explainer(&mut self.reader.terms, unit)?;
        Some(literals(&mut self.reader.terms, at, found))
    }

    /// Definition 1: false here, free of `y`, and true wherever the constraints can hold.
    fn assert_interpolant(&self, interpolant: &[Term], at: &Assignment, feasible: &[&Assignment]) {
        let terms = &self.reader.terms;
        assert!(interpolant.iter().all(|&term| !terms.mentions(term, self.y) && !at.holds(terms, term)));
        assert!(feasible.iter().all(|other| interpolant.iter().any(|&term| other.holds(terms, term))), "not valid");
    }

    /// Checks the explanation of one conflict against the expected literals, up to how each is written.
    fn assert_explains(&mut self, explainer: Explainer, values: &[(&str, u64)], expected: &[&str]) {
        let at = self.assignment(values);
        let found = self.explain(explainer, &at).expect("the conflict is in the fragment");
        let expected: Vec<Term> = expected.iter().map(|text| self.reader.rewritten(text)).collect();
        let all = assignments(&self.reader.terms, &self.others);
        self.assert_interpolant(&found, &at, &all.iter().filter(|a| self.is_feasible(a)).collect::<Vec<_>>());
        let clause = |literals: &[Term], a: &Assignment| literals.iter().any(|&term| a.holds(&self.reader.terms, term));
        assert!(all.iter().all(|a| clause(&found, a) == clause(&expected, a)), "another explanation was expected");
    }

    /// Checks every conflict. Returns how many there are, and how many the explainer took.
    fn check_all(&mut self, mut explainer: impl FnMut(&mut Terms, Unit) -> Option<Vec<Term>>) -> (usize, usize) {
        let all = assignments(&self.reader.terms, &self.others);
        let (feasible, conflicts): (Vec<_>, Vec<_>) = all.iter().partition(|a| self.is_feasible(a));
        let mut explained = 0;
        for at in &conflicts {
            if let Some(interpolant) = self.explain(&mut explainer, at) {
                self.assert_interpolant(&interpolant, at, &feasible);
                explained += 1;
            }
        }
        (conflicts.len(), explained)
    }

    /// The values of `y` that a constraint's interval holds.
    fn forbidden(&mut self, position: usize, at: &Assignment) -> Vec<u64> {
        let interval = Bounds::concrete(&mut self.reader.terms, at).forbidden(&self.constraints[position]);
        let inside = |value: &Bv| match interval.as_ref().expect("the constraint is linear") {
            Interval::Range(from, to) => contains(&from.value, &to.value, &value.resize(from.value.width())),
            whole => matches!(whole, Interval::Full),
        };
        self.y_values().filter(inside).map(|value| value.to_u64().unwrap()).collect()
    }
}

#[test]
fn example_1_equalities_give_an_equality() {
    let mut core = Core::new(4, &["(eq x1 y)", "(eq x2 y)"]);
    for explainer in [egraph::explain as Explainer, substitute::by_definition] {
        core.assert_explains(explainer, &[("x1", 0b1001), ("x2", 0b0101)], &["(eq x1 x2)"]);
    }
    let at = core.assignment(&[("x1", 0b1001), ("x2", 0b0101)]);
    let mut fallback = BitLevel::new(Interrupt::new());
    let bits = core.explain(|terms, unit| fallback.explain(terms, unit).ok(), &at).unwrap();
    assert_eq!(bits.len(), 2, "the bit level speaks of one bit of each word");
}

#[test]
fn example_2_overlapping_slices_are_cut() {
    let mut core = Core::new(8, &["(eq (slice 5 2 y:6) (slice 3 0 y))", "(neq (slice 3 0 y) (slice 7 4 x1))"]);
    let pairs: Vec<Pair> = core.constraints.iter().flat_map(|c| c.sliced().unwrap().0.pairs.clone()).collect();
    let cut = Slicing::coarsest(&pairs).unwrap().cut(&mut core.reader.terms, &pairs);
    let y = |low| Piece::Slice { low };
    let mut x1 = |text| Piece::Known(core.reader.rewritten(text));
    let expected = [(y(2), y(0)), (y(4), y(2)), (y(0), x1("(slice 5 4 x1)")), (y(2), x1("(slice 7 6 x1)"))];
    assert_eq!(cut.len(), expected.len());
    for (a, b) in expected {
        assert!(cut.iter().any(|pair| pair.width == 2 && (pair.sides == (a, b) || pair.sides == (b, a))));
    }
}

#[test]
fn example_3_a_class_with_two_values() {
    let mut core = Core::new(4, &["(eq (slice 1 0 x1) (slice 2 1 y))", "(eq (slice 3 2 x2) (slice 2 1 y))"]);
    core.assert_explains(egraph::explain, &[("x1", 0), ("x2", 15)], &["(eq (slice 1 0 x1) (slice 3 2 x2))"]);
}

#[test]
fn example_4_a_disequality_that_cannot_hold() {
    let equalities = ["(eq x1 (slice 1 0 y:7))", "(eq x2 (slice 3 2 y))"];
    let linked = ["(eq (slice 4 4 y) (slice 6 6 y))", "(eq (slice 5 5 y) (slice 6 6 y))"];
    let differs = "(or (neq (slice 1 0 y) (slice 3 2 y)) (neq (slice 4 4 y) (slice 5 5 y)))";
    let mut core = Core::new(2, &[&equalities[..], &linked, &[differs]].concat());
    core.assert_explains(egraph::explain, &[("x1", 0), ("x2", 0)], &["(neq x1 x2)"]);
}

#[test]
fn example_5_slices_with_too_few_values() {
    let first = "(or (neq (slice 0 0 x2) (slice 1 1 x2)) (neq (slice 0 0 y) (slice 1 1 y)))";
    let mut core = Core::new(2, &[first, "(neq (slice 0 0 x1) (slice 0 0 y))", "(neq (slice 1 1 x1) (slice 1 1 y))"]);
    let expected = ["(neq (slice 0 0 x2) (slice 1 1 x2))", "(neq (slice 0 0 x1) (slice 1 1 x1))"];
    core.assert_explains(egraph::explain, &[("x1", 0), ("x2", 0)], &expected);
}

#[test]
fn examples_6_and_7_a_full_interval() {
    let mut core = Core::new(4, &["(not (ulte x1 y))"]);
    assert_eq!(core.forbidden(0, &core.assignment(&[("x1", 0)])).len(), 16);
    core.assert_explains(cover::explain, &[("x1", 0)], &["(neq x1 0)"]);
}

const MODEL: [(&str, u64); 3] = [("x1", 0b1100), ("x2", 0b1101), ("x3", 0)];

#[test]
fn examples_6_to_9_three_intervals_cover_the_circle() {
    let mut core = Core::new(4, &["(neq y x1)", "(ulte x1 (add x3 y))", "(not (ulte (sub y x2) (add x3 y)))"]);
    let intervals = [0, 1, 2].map(|position| core.forbidden(position, &core.assignment(&MODEL)));
    assert_eq!(intervals, [vec![12], (0..12).collect(), vec![13, 14, 15]]);
    // The paper's link d2 only says that the second interval is not empty, which the chain does not need.
    let d1 = "(ult (sub (sub x1 x3) x1) 1)";
    let d3 = "(ult (sub (inc x1) x2) (sub (neg x3) x2))";
    core.assert_explains(cover::explain, &MODEL, &[&format!("(not {d1})"), &format!("(not {d3})")]);
}

#[test]
fn example_10_intervals_of_three_widths() {
    let narrow = ["(ulte (slice 1 0 y) (slice 1 0 x2))", "(eq (slice 0 0 y) 0:1)"];
    let mut core = Core::new(4, &[&["(neq y x1)", "(ulte x1 (add x3 y))"][..], &narrow].concat());
    let links = [
        "(not (ult (neg x3) 1))",
        "(not (ult (sub (neg x3) (inc x1)) 4))",
        "(not (ult (sub 0:2 (slice 1 0 (neg x3))) (sub (inc (slice 1 0 x1)) (slice 1 0 (neg x3)))))",
        "(not (ult (sub (slice 1 0 x2) (slice 1 0 x1)) 2:2))",
        "(eq (inc (slice 0 0 x1)) 0:1)",
        "(not (ult (sub 0:1 (inc (slice 0 0 x2))) (sub (slice 0 0 x1) (slice 0 0 x2))))",
    ];
    core.assert_explains(cover::explain, &MODEL, &links);
}

const RELATIONS: [&str; 6] = ["ulte", "ult", "slte", "slt", "eq", "neq"];

/// Terms of §4's fragment, each of 3 bits.
const VIEWS: [&str; 12] = [
    "y",
    "(neg y)",
    "(not y)",
    "(mul y 2)",
    "(slice 2 0 y:4)",
    "(slice 3 1 y:4)",
    "(slice 3 1 (add y:4 (uext 1 a)))",
    "(uext 1 y:2)",
    "(sext 1 y:2)",
    "(concat y:2 (slice 0 0 a))",
    "(concat (slice 0 0 a) (sub (slice 1 0 b) y:2))",
    "(uext 1 (neg (slice 2 1 y)))",
];

#[test]
fn table_1_and_figure_1_forbid_exactly_the_values_that_break_a_constraint() {
    for (view, relation) in VIEWS.into_iter().flat_map(|view| RELATIONS.map(|relation| (view, relation))) {
        let both = format!("(add a {view}) (add b {view})");
        for sides in [both, format!("a (add b {view})"), format!("(add a {view}) b")] {
            let mut core = Core::new(3, &[&format!("({relation} {sides})")]);
            if core.constraints[0].form.linear.is_none() {
                // Rewriting may cancel `y`, or cut an equation into its slices.
                assert!(relation.ends_with("eq"), "({relation} {sides}) is not linear");
                continue;
            }
            for at in assignments(&core.reader.terms, &core.others) {
                let breaks = |value: &Bv| !at.would_hold(&core.reader.terms, core.constraints[0].term, core.y, value);
                let broken: Vec<u64> = core.y_values().filter(breaks).map(|value| value.to_u64().unwrap()).collect();
                assert_eq!(core.forbidden(0, &at), broken, "({relation} {sides})");
            }
            let (conflicts, explained) = core.check_all(cover::explain);
            assert_eq!(explained, conflicts, "({relation} {sides})");
        }
    }
}

/// Checks an explainer on random cores, and returns the share of their conflicts that it took.
fn share_explained(cores: usize, constraint: impl Fn(&mut fastrand::Rng) -> String, explainer: Explainer) -> f64 {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut conflicts = 0;
    let mut explained = 0;
    for _ in 0..cores {
        let texts: Vec<String> = (0..rng.usize(2..5)).map(|_| constraint(&mut rng)).collect();
        let mut core = Core::new(4, &texts.iter().map(String::as_str).collect::<Vec<_>>());
        // Rewriting may leave a constraint that is no longer about `y`.
        core.constraints.retain(|constraint| core.reader.terms.mentions(constraint.term, core.y));
        let counts = core.check_all(explainer);
        conflicts += counts.0;
        explained += counts.1;
    }
    assert!(conflicts > cores, "the cores must have conflicts");
    explained as f64 / conflicts as f64
}

fn linear_constraint(rng: &mut fastrand::Rng) -> String {
    let top = rng.choice([1, 2, 3, 3, 3]).unwrap();
    let relation = rng.choice(RELATIONS).unwrap();
    let known = ["a", "b", "(sub a b)", "(inc a)", "0", "5"];
    let [first, second] = [(); 2].map(|()| format!("(slice {top} 0 {})", rng.choice(known).unwrap()));
    let open = format!("({} {first} (slice {top} 0 y))", rng.choice(["add", "sub"]).unwrap());
    if rng.bool() { format!("({relation} {open} {second})") } else { format!("({relation} {second} {open})") }
}

fn sliced_constraint(rng: &mut fastrand::Rng) -> String {
    let width = rng.u32(1..=3);
    let relation = rng.choice(["eq", "neq"]).unwrap();
    let [left, right] = ["y", rng.choice(["y", "a", "a", "b"]).unwrap()].map(|word| {
        let low = rng.u32(0..=4 - width);
        format!("(slice {} {low} {word})", low + width - 1)
    });
    if rng.u8(..4) == 0 {
        format!("({relation} (concat {left} {right}) (concat {right} {left}))")
    } else {
        format!("({relation} {left} {right})")
    }
}

fn mixed_constraint(rng: &mut fastrand::Rng) -> String {
    match rng.u8(..5) {
        0 => format!("(eq (mul y {}) (xor a b))", rng.u8(1..16)),
        1 => "(ult (mul y a) b)".into(),
        2 => sliced_constraint(rng),
        _ => linear_constraint(rng),
    }
}

#[test]
fn covers_at_several_widths_are_interpolants() {
    let share = share_explained(400, linear_constraint, cover::explain);
    assert!(share > 0.99, "{share}");
}

#[test]
fn intervals_that_end_where_the_other_begins_may_both_be_empty() {
    let mut core = Core::new(3, &["(ulte (sub b a) (sub y a))", "(ulte (sub a b) (sub y b))"]);
    assert_eq!(core.check_all(cover::explain), (56, 56));
}

#[test]
fn e_graph_explanations_are_interpolants() {
    assert!(share_explained(400, sliced_constraint, egraph::explain) > 0.99);
}

#[test]
fn substitutions_are_interpolants() {
    assert!(share_explained(200, mixed_constraint, substitute::by_definition) > 0.1);
    assert!(share_explained(200, mixed_constraint, substitute::by_slices) > 0.1);
}

#[test]
fn collapsed_products_are_interpolants() {
    let product = |rng: &mut fastrand::Rng| {
        let op = rng.choice(["mul", "udiv", "and"]).unwrap();
        let relation = rng.choice(["neq", "ult"]).unwrap();
        format!("({relation} ({op} y a) {})", rng.choice([format!("({op} y b)"), "y".into(), "b".into()]).unwrap())
    };
    assert!(share_explained(100, product, collapse::explain) > 0.1);
    let mut core = Core::new(4, &["(neq (mul a y) (mul y b))"]);
    core.assert_explains(collapse::explain, &[("a", 1), ("b", 1)], &["(neq a b)"]);
}

#[test]
fn invertibility_conditions_are_interpolants() {
    let exact = ["(and y a)", "(or a y)", "(mul y a)", "(sll y a)", "(srl y a)", "(urem y a)", "(and y (dec y))"];
    let more =
        ["(and y (neg y))", "(sll a y)", "(sll 2 y)", "(srl a y)", "(urem a y)", "(udiv y a)", "(and (mul y y) a)"];
    for open in exact.into_iter().chain(more) {
        let mut taken = 0;
        for relation in ["eq", "neq", "ult", "ulte", "ugt", "ugte"] {
            let (conflicts, explained) =
                Core::new(4, &[&format!("({relation} {open} b)")]).check_all(invertible::explain);
            assert!(explained == conflicts || !exact.contains(&open), "({relation} {open} b)");
            taken += explained;
        }
        assert!(taken > 0, "{open}");
    }
}

#[test]
fn specialised_conflicts_give_interpolants() {
    let opens = ["(sll y a)", "(srl y a)", "(sra y a)", "(mul y a)", "(mul y 5)", "(and y (dec (sll 1 a)))"];
    for open in opens {
        let (mut conflicts, mut explained) = (0, 0);
        for first in ["eq", "ult", "ugt"] {
            for second in [format!("(neq {open} b)"), format!("(ult (add {open} b) 3)"), "(slice 0 0 y)".into()] {
                let counts = Core::new(4, &[&format!("({first} {open} b)"), &second]).check_all(specialise::explain);
                conflicts += counts.0;
                explained += counts.1;
            }
        }
        assert!(2 * explained > conflicts, "{open}: {explained} of {conflicts}");
    }
}

#[test]
fn bit_level_explanations_are_interpolants() {
    assert!(
        share_explained(20, mixed_constraint, |terms, unit| BitLevel::new(Interrupt::new()).explain(terms, unit).ok())
            == 1.0
    );
}

#[test]
fn chains_refute_only_contradictions() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut refuted = 0;
    for _ in 0..3000 {
        let mut reader = Reader::new(3);
        let mut link = || {
            let [a, b] = [(); 2].map(|()| rng.choice(["a", "b", "c", "2", "5"]).unwrap());
            reader.rewritten(&format!("({} {a} {b})", rng.choice(["ult", "ulte", "ulte", "eq", "neq"]).unwrap()))
        };
        let links: Vec<Term> = (0..6).map(|_| link()).collect();
        if let Some((_, core)) = chains::refute(&reader.terms, &links, crate::Explain::All) {
            let all = assignments(&reader.terms, &Vec::from_iter(reader.variables.values().copied()));
            assert!(!all.iter().any(|a| core.iter().all(|&at| a.holds(&reader.terms, links[at]))));
            refuted += 1;
        }
    }
    assert!(refuted > 300);
}

#[test]
fn the_self_check_refuses_planted_lemmas() {
    let mut core = Core::new(8, &["(ult a y)", "(ult y b)"]);
    let at = core.assignment(&[("a", 5), ("b", 3)]);
    let unit = Unit { constraints: &core.constraints, variable: core.y, assignment: &at };
    let mut verdict = |text| {
        let lemma = core.reader.rewritten(text);
        format!("{:?}", audit::explanation(&core.reader.terms, unit, &[lemma], &Interrupt::new()))
    };
    assert_eq!(verdict("(ult a b)"), "Ok(())");
    assert!(verdict("(ult a 5)").contains("not valid"));
    assert!(verdict("(neq a b)").contains("true on the trail"));
    assert!(verdict("(ult y b)").contains("conflict variable"));
}
