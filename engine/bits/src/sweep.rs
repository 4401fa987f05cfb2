//! SAT sweeping: finds terms that are equal for all values of the variables, though they are written differently.
//!
//! Random simulation proposes an older equivalent for each term, and CaDiCaL proves the pair or gives a pattern that
//! tells it apart. Reads and multipliers count as free words, which loses equalities and invents none.

use crate::cadical::BitSolver;
use crate::circuit::{Edge, Gate, Graph};
use crate::tuning::Tuning;
use rustc_hash::FxHashMap;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Bv, Term, TermMap, Terms};

/// Rounds of 64 random patterns, by which candidates are grouped.
const RANDOM_ROUNDS: usize = 4;

struct Sweeper<'a> {
    tuning: &'a Tuning,
    interrupt: &'a Interrupt,
    bits: BitSolver,
    /// For each round, each node's value in 64 patterns. The later rounds hold counterexamples.
    rounds: Vec<Vec<u64>>,
    counterexamples: usize,
    /// By their values in the random rounds: terms that are not known to be equal, with their bits.
    classes: FxHashMap<Vec<u64>, Vec<(Term, Vec<Edge>)>>,
    rng: fastrand::Rng,
    /// The steps left, each about one gate visited.
    budget: i64,
}

/// For each term under `roots` an equal one, the same for those that it could prove equal within the budget.
pub fn sweep(
    terms: &mut Terms,
    roots: &[Term],
    budget: u64,
    tuning: &Tuning,
    interrupt: &Interrupt,
) -> Result<TermMap<Term>, Halt> {
    let mut sweeper = Sweeper {
        tuning,
        interrupt,
        bits: BitSolver::new(interrupt),
        rounds: vec![Vec::new(); RANDOM_ROUNDS],
        counterexamples: 0,
        classes: FxHashMap::default(),
        rng: fastrand::Rng::with_seed(0),
        budget: budget as i64,
    };
    let mut images = TermMap::<Term>::default();
    for term in terms.cone(roots, |_| false) {
        interrupt.spend(20)?;
        let rebuilt = terms.rebuild(term, |arg| images[arg]);
        let is_candidate = sweeper.budget > 0 && (1..=tuning.sweep_width).contains(&terms.width(rebuilt).into());
        let equivalent = if is_candidate { sweeper.equivalent(terms, rebuilt)? } else { None };
        images.insert(term, equivalent.unwrap_or(rebuilt));
    }
    Ok(images)
}

fn is_opaque(terms: &Terms, term: Term, max_width: u64) -> bool {
    let is_large = |&arg: &Term| !(1..=max_width).contains(&terms.width(arg).into());
    terms.args(term).iter().any(is_large)
        || (terms.width(term) > 8 && terms.op(term).is_some_and(|op| op.is_quadratic()))
}

fn value(round: &[u64], edge: Edge) -> u64 {
    if edge.is_inverted() { !round[edge.node()] } else { round[edge.node()] }
}

/// Extends a round to the whole graph.
fn simulate(graph: &Graph, round: &mut Vec<u64>, mut input: impl FnMut(usize) -> u64) {
    for node in round.len()..graph.node_count() {
        round.push(match graph.gate(node) {
            Gate::Input(_) => input(node),
            gate => gate.simulate(|edge| value(round, edge)),
        });
    }
}

impl Sweeper<'_> {
    /// An older term or a constant that this one equals, or whose complement it equals.
    fn equivalent(&mut self, terms: &mut Terms, term: Term) -> Result<Option<Term>, Halt> {
        let edges =
            self.bits.blaster.word(terms, term, &|terms, term, _| is_opaque(terms, term, self.tuning.sweep_width))?;
        self.simulate();
        // A word and its complement fall into one class.
        let inverted = value(&self.rounds[0], edges[0]) & 1 == 1;
        let edges: Vec<Edge> = edges.into_iter().map(|edge| edge.invert_if(inverted)).collect();
        let random = &self.rounds[..RANDOM_ROUNDS];
        let key: Vec<u64> = edges.iter().flat_map(|&edge| random.iter().map(move |round| value(round, edge))).collect();
        let mut class = self.classes.remove(&key).unwrap_or_default();
        if class.is_empty()
            && key.chunks(RANDOM_ROUNDS).all(|bit| bit == [0; RANDOM_ROUNDS] || bit == [!0; RANDOM_ROUNDS])
        {
            let bits = || key.chunks(RANDOM_ROUNDS).map(|bit| bit[0] != 0);
            class.push((terms.word(Bv::from_bits(bits())), bits().map(Edge::constant).collect()));
        }
        let mut equivalent = None;
        for (other, others) in &class {
            if self.budget > 0 && self.are_equal(&edges, others)? {
                equivalent = Some(terms.signed(*other, !inverted));
                break;
            }
        }
        if equivalent.is_none() {
            class.push((terms.signed(term, !inverted), edges));
        }
        self.classes.insert(key, class);
        Ok(equivalent)
    }

    fn simulate(&mut self) {
        for round in &mut self.rounds {
            self.budget -= (self.bits.blaster.graph.node_count() - round.len()) as i64;
            simulate(&self.bits.blaster.graph, round, |_| self.rng.u64(..));
        }
    }

    fn are_equal(&mut self, a: &[Edge], b: &[Edge]) -> Result<bool, Halt> {
        self.budget -= self.rounds.len() as i64;
        self.interrupt.spend(self.rounds.len() as u64)?;
        if self.rounds.iter().rev().any(|round| a.iter().zip(b).any(|(&x, &y)| value(round, x) != value(round, y))) {
            return Ok(false);
        }
        let graph = &mut self.bits.blaster.graph;
        let differ = a.iter().zip(b).fold(Edge::FALSE, |so_far, (&x, &y)| {
            let bit = graph.xor(x, y);
            graph.or(so_far, bit)
        });
        if differ == Edge::FALSE {
            return Ok(true);
        }
        if self.bits.sat.variables() as u64 > self.tuning.sweep_variables {
            self.bits.forget_clauses(self.interrupt);
        }
        let lit = self.bits.encode(differ)?;
        let before = self.bits.sat.effort();
        let answer = self.bits.sat.solve_within(&[lit], self.tuning.sweep_conflicts as i32);
        self.budget -= 20 * (self.bits.sat.variables() as u64 + self.bits.sat.effort() - before) as i64;
        self.simulate();
        if answer == Some(true) {
            self.keep_counterexample();
            self.interrupt.spend(self.bits.blaster.graph.node_count() as u64)?;
        }
        Ok(answer == Some(false))
    }

    fn keep_counterexample(&mut self) {
        let place = self.counterexamples % 64;
        self.counterexamples += 1;
        let old = if place == 0 { self.rounds[0].clone() } else { self.rounds.pop().unwrap_or_default() };
        let BitSolver { blaster, cnf, sat } = &mut self.bits;
        let mut round = Vec::with_capacity(old.len());
        simulate(&blaster.graph, &mut round, |node| match cnf.existing(Edge::of(node)) {
            Some(lit) => old[node] & !(1 << place) | u64::from(sat.is_true(lit)) << place,
            None => old[node],
        });
        self.budget -= round.len() as i64;
        self.rounds.push(round);
    }
}

#[cfg(test)]
mod tests {
    use crate::Tuning;
    use wordbmc_runtime::Interrupt;
    use wordbmc_terms::testing::Reader;

    fn merges(a: &str, b: &str) -> bool {
        let mut reader = Reader::new(24);
        let roots = [reader.rewritten(a), reader.rewritten(b)];
        assert_ne!(roots[0], roots[1], "rewriting alone merges them");
        let images = super::sweep(&mut reader.terms, &roots, 1 << 30, &Tuning::DEFAULT, &Interrupt::new()).unwrap();
        images[roots[0]] == images[roots[1]]
    }

    #[test]
    fn equal_terms_merge() {
        assert!(merges("(and x (or y z))", "(or (and x y) (and x z))"));
        assert!(merges("(ult x y)", "(not (or (ult y x) (eq x y)))"));
        assert!(merges("(and (ult x y) (ult y x))", "0:1"));
    }

    #[test]
    fn terms_that_differ_on_one_value_do_not() {
        assert!(!merges("(eq x 12345)", "0:1"));
        assert!(!merges("(ult x y)", "(ulte x y)"));
        assert!(!merges("(mul x y)", "(mul x z)"));
    }
}
