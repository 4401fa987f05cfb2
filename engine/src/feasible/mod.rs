//! §2.2: the feasible values of a word, in tiers of rising cost.
//!
//! 1. An equality gives the one value.
//! 2. Equalities on slices fix bits, and linear constraints forbid intervals. Other constraints only test candidates.
//! 3. Rewriting or an invertibility condition, which may refute one constraint; and special values.
//! 4. A BDD, under a node budget.
//! 5. A SAT query.

mod diagrams;
mod guesses;
mod intervals;
mod quickxplain;
mod sets;

use crate::explain::{BitLevel, Constraint, EGraph, Search, Unit, collapsing, unreachable};
use intervals::Intervals;
pub use quickxplain::quickxplain;
use sets::Sets;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Bv, Terms};

/// How many random values are tried before a BDD is built.
const GUESSES: usize = 6;

pub(crate) enum Choice {
    /// The only feasible value.
    Forced(Bv),
    Chosen(Bv),
    /// The positions of constraints that leave no value.
    Conflict(Vec<usize>),
}

pub(crate) struct Feasible {
    sets: Sets,
    rng: fastrand::Rng,
    propagate: bool,
}

impl Feasible {
    pub fn new(seed: u64, propagate: bool) -> Feasible {
        Feasible { sets: Sets::default(), rng: fastrand::Rng::with_seed(seed), propagate }
    }

    /// The nodes built in BDDs so far.
    pub fn effort(&self) -> u64 {
        self.sets.effort
    }

    /// Finds a feasible value, `hint` if possible, or a small core.
    pub fn choose(&mut self, terms: &mut Terms, unit: Unit, hint: &Bv, sat: &mut BitLevel) -> Result<Choice, Halt> {
        let defined = unit.constraints.iter().enumerate().find_map(|(at, c)| Some((at, c.definition()?)));
        if let Some((position, definition)) = defined.filter(|_| self.propagate) {
            let value = unit.assignment.value(terms, definition);
            return Ok(match broken(terms, unit, &value) {
                Some(other) => Choice::Conflict(vec![position, other]),
                None => Choice::Forced(value),
            });
        }
        match self.cheap(terms, unit, hint, GUESSES) {
            Some(Choice::Conflict(suspects)) => {
                let core = quickxplain(&suspects, |subset| {
                    let constraints: Vec<Constraint> = subset.iter().map(|&at| unit.constraints[at].clone()).collect();
                    let part = Unit { constraints: &constraints, ..unit };
                    matches!(self.cheap(terms, part, hint, 0), Some(Choice::Conflict(_)))
                });
                return Ok(Choice::Conflict(core));
            }
            Some(choice) => return Ok(choice),
            None => {}
        }
        if let Some(position) = collapsing(terms, unit).or_else(|| unreachable(terms, unit)) {
            return Ok(Choice::Conflict(vec![position]));
        }
        if let Some(value) = guesses::special_values(terms, unit).into_iter().find(|v| broken(terms, unit, v).is_none())
        {
            return Ok(Choice::Chosen(value));
        }
        let search = match self.sets.search(terms, unit, hint) {
            Some(search) => search,
            None => sat.search(terms, unit)?,
        };
        Ok(match search {
            Search::Value(value) => Choice::Chosen(value),
            Search::Core(core) => Choice::Conflict(core),
        })
    }

    /// The second tier. `None` if it can tell nothing.
    fn cheap(&mut self, terms: &mut Terms, unit: Unit, hint: &Bv, guesses: usize) -> Option<Choice> {
        let all = || (0..unit.constraints.len()).collect();
        let has_equality = unit.constraints.iter().any(|c| c.sliced().is_some_and(|(_, hold)| hold));
        if !has_equality && broken(terms, unit, hint).is_none() {
            return Some(Choice::Chosen(hint.clone()));
        }
        let needs_graph = has_equality || unit.constraints.iter().any(|c| c.form.linear.is_none());
        let graph = match if needs_graph { EGraph::build(terms, unit) } else { None } {
            Some(Err(_)) => return Some(Choice::Conflict(all())),
            graph => graph.and_then(Result::ok),
        };
        let complete = |value: &Bv| graph.as_ref().map_or_else(|| value.clone(), |graph| graph.complete(value));
        if graph.as_ref().is_some_and(|graph| graph.fixed_bits() == hint.width()) {
            let value = complete(hint);
            return Some(match broken(terms, unit, &value) {
                Some(_) => Choice::Conflict(all()),
                None if self.propagate => Choice::Forced(value),
                None => Choice::Chosen(value),
            });
        }
        let intervals = Intervals::of(terms, unit);
        for guess in 0..=guesses {
            let start = if guess == 0 { complete(hint) } else { complete(&Bv::random(hint.width(), &mut self.rng)) };
            match intervals.first_from(start)? {
                Search::Core(core) => return Some(Choice::Conflict(core)),
                Search::Value(value) if broken(terms, unit, &value).is_none() => return Some(Choice::Chosen(value)),
                Search::Value(_) => {}
            }
        }
        None
    }
}

/// The position of a constraint that the value breaks.
fn broken(terms: &Terms, unit: Unit, value: &Bv) -> Option<usize> {
    unit.constraints.iter().position(|c| !unit.assignment.would_hold(terms, c.term, unit.variable, value))
}
