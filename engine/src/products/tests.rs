//! Each rule against all values at small widths, and wide identities that must cost no more.

use super::translate::settle;
use super::{Definitions, Examiner, Sketch, Verdict, is_product};
use crate::assignment::Assignment;
use crate::sat::Premises;
use crate::testing::{Reader, assignments};
use fastrand::Rng;
use wordbmc_runtime::Interrupt;
use wordbmc_terms::{Bv, Term};

const STEPS: u64 = 1_000_000;

/// Ways to write the signed product of `a` and `b`, which have twice this many bits. The first is the plain one.
fn signed_products(half: u32) -> Vec<String> {
    let width = 2 * half;
    let top = width - 1;
    let low = |word| format!("(uext {} (slice {} 0 {word}))", 3 * half, half - 1);
    let high = |word| format!("(sext {} (slice {top} {half} {word}))", 3 * half);
    let up = |word: String, by: u32| format!("(concat (slice {} 0 {word}) 0:{by})", 2 * width - by - 1);
    let wide = |word| format!("(uext {width} {word})");
    let offset =
        |word| format!("(uext {width} (concat (not (slice {top} {top} {word})) (slice {} 0 {word})))", top - 1);
    let times = |a: String, b: String| format!("(mul {a} {b})");
    let middle = format!("(add {} {})", times(low("a"), high("b")), times(high("a"), low("b")));
    let lowest = times(low("a"), low("b"));
    let carried = format!("(add (slice {} {half} {lowest}) (slice {} 0 {middle}))", 2 * width - 1, 3 * half - 1);
    let highest = up(times(high("a"), high("b")), width);
    let correction = |word, other| format!("(ite (slice {top} {top} {word}) (concat {other} 0) 0:{})", 2 * width);
    let excess = format!("(sub (add {} {}) {})", offset("a"), offset("b"), up(format!("1:{}", 2 * width), top));
    vec![
        format!("(mul (sext {width} a) (sext {width} b))"),
        format!("(slice {} 0 (mul (sext {1} b) (sext {1} a)))", 2 * width - 1, width + 2),
        format!("(add (add {lowest} {}) {highest})", up(middle.clone(), half)),
        format!("(add (concat {carried} (slice {} 0 {lowest})) {highest})", half - 1),
        format!("(sub (sub {} {}) {})", times(wide("a"), wide("b")), correction("a", "b"), correction("b", "a")),
        format!("(sub {} {})", times(offset("a"), offset("b")), up(excess, top)),
    ]
}

/// The same text with one word changed, as a slip would.
fn near_miss(text: &str, rng: &mut Rng) -> String {
    let slips = [("sext", "uext"), ("uext", "sext"), ("add", "sub"), ("sub", "add"), ("add", "or"), (" a)", " b)")];
    let places = slips.iter().flat_map(|&(old, new)| text.match_indices(old).map(move |(at, _)| (at, old, new)));
    let (at, old, new) = rng.choice(Vec::from_iter(places)).unwrap();
    format!("{}{new}{}", &text[..at], &text[at + old.len()..])
}

/// A comparison of the same bits of two products, one of which may have a slip.
fn comparison(half: u32, rng: &mut Rng) -> String {
    let products = signed_products(half);
    let [right, mut other] = [(); 2].map(|()| rng.choice(&products).unwrap().clone());
    if rng.bool() {
        other = near_miss(&other, rng);
    }
    let low = rng.u32(..4 * half);
    let high = rng.u32(low..4 * half);
    let relation = rng.choice(["eq", "eq", "neq", "ult", "slte"]).unwrap();
    format!("({relation} (slice {high} {low} {right}) (slice {high} {low} {other}))")
}

fn every_assignment(reader: &Reader) -> Vec<Assignment> {
    assignments(&reader.terms, &Vec::from_iter(reader.variables.values().copied()))
}

#[test]
fn each_form_of_a_product_is_shown_at_any_width() {
    for half in [2, 16, 100] {
        let products = signed_products(half);
        for product in &products[1..] {
            for (high, low) in [(4 * half - 1, 0), (4 * half - 1, 2 * half), (2 * half - 1, 0)] {
                let mut reader = Reader::new(2 * half);
                let text = format!("(eq (slice {high} {low} {}) (slice {high} {low} {product}))", products[0]);
                let equation = reader.rewritten(&text);
                assert_eq!(settle(&reader.terms, equation, 20_000).0, Some(true), "{text}");
            }
        }
    }
}

#[test]
fn a_settled_comparison_has_that_value_always() {
    let mut rng = Rng::with_seed(1);
    let mut settled = 0;
    for _ in 0..3000 {
        let text = comparison(2, &mut rng);
        let mut reader = Reader::new(4);
        let term = reader.rewritten(&text);
        let (atom, _) = reader.terms.strip_not(term);
        let Some(value) = settle(&reader.terms, atom, STEPS).0 else { continue };
        assert!(every_assignment(&reader).iter().all(|values| values.holds(&reader.terms, atom) == value), "{text}");
        settled += usize::from(reader.terms.as_const(atom).is_none());
    }
    assert!(settled > 500, "{settled}");
}

/// A query about products whose operands come through a multiplexer, a definition or an equation.
struct Query {
    text: String,
    reader: Reader,
    roots: Vec<Term>,
    definitions: Definitions,
}

impl Query {
    fn random(rng: &mut Rng) -> Query {
        let comparison = comparison(2, rng);
        let stand_in = rng.choice([" r)", " (ite s:1 a b))", " (ite s:1 r 5))"]).unwrap();
        let places = Vec::from_iter(comparison.match_indices(" a)").map(|(at, _)| at));
        let (before, after) = comparison.split_at(rng.choice(places).unwrap_or(0));
        let text = format!("{before}{}", after.replace(" a)", stand_in));
        let mut reader = Reader::new(4);
        let [a, r, _, _] = ["a", "r", "b", "s:1"].map(|name| reader.rewritten(name));
        let mut roots = vec![reader.rewritten(&text)];
        let mut definitions = Definitions::default();
        match rng.u8(..4) {
            0 => roots.push(reader.rewritten("(eq (concat r s:1) (concat a 1:1))")),
            1 => roots.push(reader.rewritten("(eq (slice 3 1 r) (slice 3 1 a))")),
            _ => drop(definitions.insert(r, (a, Premises::NONE))),
        }
        Query { text, reader, roots, definitions }
    }

    /// The verdict on a random sketch, and its variables. `None` if its roots do not hold.
    fn examine(&self, rng: &mut Rng) -> Option<(Verdict, Assignment)> {
        let terms = &self.reader.terms;
        let mut values = Assignment::default();
        self.reader.variables.values().for_each(|&word| values.set(word, Bv::random(terms.width(word), rng)));
        values.set(self.reader.variables["r"], values.value(terms, self.reader.variables["a"]));
        let free = |variable| values.value(terms, variable);
        let mut sketch = Sketch::new(terms, &self.definitions, &free);
        for product in terms.since(0).filter(|&term| is_product(terms, term)) {
            sketch.set(product, Bv::random(terms.width(product), rng));
        }
        if !self.roots.iter().all(|&root| sketch.holds(root)) {
            return None;
        }
        let interrupt = Interrupt::default();
        let verdict =
            Examiner { sketch, roots: &self.roots, most_steps: STEPS, rng, interrupt: &interrupt, work: 0 }.verdict();
        Some((verdict.unwrap(), values))
    }
}

#[test]
fn a_lemma_against_a_sketch_holds_always_and_a_repair_is_a_solution() {
    let mut rng = Rng::with_seed(2);
    let (mut lemmas, mut repairs) = (0, 0);
    for _ in 0..4000 {
        let mut query = Query::random(&mut rng);
        let Some((verdict, mut values)) = query.examine(&mut rng) else { continue };
        let [a, r] = ["a", "r"].map(|name| query.reader.variables[name]);
        match verdict {
            Verdict::Refuted(refutation) => {
                let terms = &mut query.reader.terms;
                let mut clashing = refutation.clashing(terms);
                clashing.extend(refutation.defined().iter().map(|&variable| terms.eq(variable, a)));
                let all_hold =
                    |values: &Assignment| clashing.iter().all(|&term| values.holds(&query.reader.terms, term));
                assert!(!every_assignment(&query.reader).iter().any(all_hold), "{}", query.text);
                lemmas += 1;
            }
            Verdict::Solved(changes) => {
                repairs += usize::from(!changes.is_empty());
                changes.into_iter().for_each(|(variable, value)| values.set(variable, value));
                if query.definitions.contains_key(&r) {
                    values.set(r, values.value(&query.reader.terms, a));
                }
                assert!(query.roots.iter().all(|&root| values.holds(&query.reader.terms, root)), "{}", query.text);
            }
            Verdict::Unknown => {}
        }
    }
    assert!(lemmas > 200 && repairs > 200, "{lemmas} lemmas and {repairs} repairs");
}
