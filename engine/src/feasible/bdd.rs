//! Feasible sets as BDDs over the word's bits, built from the same circuits as the clauses.

use super::quickxplain::quickxplain;
use crate::circuit::{Blaster, Edge, Gate};
use crate::explain::{Search, Unit};
use crate::term::{Term, Terms};
use crate::value::Bv;
use oxidd::bcdd::{BCDDFunction as Bdd, BCDDManagerRef};
use oxidd::util::OptBool;
use oxidd::{BooleanFunction, Manager, ManagerRef};
use rustc_hash::{FxHashMap, FxHashSet};

/// BDD operations recurse once for each bit, so wider words go to the SAT tier.
const MAX_WIDTH: u32 = 256;
/// The nodes that one feasible set may take. The manager has room for more, so that its own collector, whose timing
/// varies, stays idle.
const BUDGET: usize = 1 << 14;
const CAPACITY: usize = 16 * BUDGET;

#[derive(Default)]
pub(super) struct Bdds {
    /// Started on first use, since it brings threads with it. Counting its nodes visits every variable, so it has
    /// only as many as the words so far have needed.
    manager: Option<BCDDManagerRef>,
    width: u32,
    /// Atoms that have passed the budget.
    too_large: FxHashSet<Term>,
    pub effort: u64,
}

struct Builder<'a> {
    manager: &'a BCDDManagerRef,
    width: u32,
    limit: usize,
}

impl Bdds {
    /// `None` if the budget is passed.
    pub fn search(&mut self, terms: &mut Terms, unit: Unit, hint: &Bv) -> Option<Search> {
        let atom = |terms: &Terms, term| terms.strip_not(term).0;
        if hint.width() > MAX_WIDTH || unit.constraints.iter().any(|c| self.too_large.contains(&atom(terms, c.term))) {
            return None;
        }
        if hint.width() > self.width {
            (self.manager, self.width) = (None, hint.width().next_power_of_two().max(8));
        }
        let width = self.width;
        let manager = &*self.manager.get_or_insert_with(|| {
            let manager = oxidd::bcdd::new_manager(CAPACITY, BUDGET, 1);
            manager.with_manager_exclusive(|manager| manager.add_vars(width));
            manager
        });
        let before = manager.with_manager_shared(|manager| {
            if manager.num_inner_nodes() > 2 * BUDGET {
                manager.gc();
            }
            manager.num_inner_nodes()
        });
        let builder = Builder { manager, width, limit: before + BUDGET };
        let (mut sets, mut done) = (Vec::new(), FxHashMap::default());
        for constraint in unit.constraints {
            let in_one_word = terms.substitute(constraint.term, &mut done, |terms, word| {
                unit.assignment.get(word).map_or(word, |value| terms.word(value.clone()))
            });
            match builder.set_of(terms, in_one_word) {
                Some(set) => sets.push(set),
                None => {
                    self.too_large.insert(atom(terms, constraint.term));
                    break;
                }
            }
        }
        self.effort += (builder.nodes().saturating_sub(before) + hint.width() as usize) as u64;
        if sets.len() < unit.constraints.len() {
            return None;
        }
        let all: Vec<usize> = (0..sets.len()).collect();
        let meet = |positions: &[usize]| {
            positions.iter().try_fold(builder.constant(true), |set, &at| builder.within_budget(set.and(&sets[at])))
        };
        Some(match meet(&all)?.pick_cube(|_, _, level| hint.bit(width - 1 - level)) {
            Some(cube) => {
                Search::Value(Bv::from_bits((0..hint.width()).map(|bit| match cube[(width - 1 - bit) as usize] {
                    OptBool::None => hint.bit(bit),
                    value => value == OptBool::True,
                })))
            }
            None => Search::Core(quickxplain(&all, |positions| meet(positions).is_some_and(|set| !set.satisfiable()))),
        })
    }
}

impl Builder<'_> {
    fn nodes(&self) -> usize {
        self.manager.with_manager_shared(|manager| manager.num_inner_nodes())
    }

    fn constant(&self, value: bool) -> Bdd {
        self.manager.with_manager_shared(|manager| if value { Bdd::t(manager) } else { Bdd::f(manager) })
    }

    fn within_budget<E>(&self, result: Result<Bdd, E>) -> Option<Bdd> {
        result.ok().filter(|_| self.nodes() <= self.limit)
    }

    /// The values of its one word that satisfy a constraint. High bits are at the top, so carries only add nodes there.
    fn set_of(&self, terms: &Terms, constraint: Term) -> Option<Bdd> {
        // A store of its own keeps the blaster's tables as small as the constraint.
        let (mut small, mut copies) = (Terms::new(), FxHashMap::default());
        for term in terms.cone(&[constraint], |_| false) {
            let copy = small.copy_node(terms, term, |arg| copies[&arg]);
            copies.insert(term, copy);
        }
        let too_costly = |t| small.op(t).is_some_and(|op| op.is_quadratic()) && small.width(t) > 32;
        if small.since(0).any(too_costly) {
            return None;
        }
        let mut blaster = Blaster::default();
        let root = blaster.bit(&small, copies[&constraint], 0, &|_, _, _| false).ok()?;
        let mut sets: Vec<Bdd> = Vec::new();
        let get = |sets: &[Bdd], e: Edge| {
            if e.is_inverted() { sets[e.node()].not().ok() } else { Some(sets[e.node()].clone()) }
        };
        for node in 0..=root.node() {
            let gate = blaster.graph.gate(node);
            let inputs = gate.fanin().iter().map(|&edge| get(&sets, edge)).collect::<Option<Vec<Bdd>>>()?;
            let set = match gate {
                Gate::False => Ok(self.constant(false)),
                Gate::Input(number) => {
                    let var = self.width - 1 - blaster.leaves[number as usize].bit;
                    self.manager.with_manager_shared(|manager| Bdd::var(manager, var))
                }
                Gate::And(_) => inputs[0].and(&inputs[1]),
                Gate::Xor(_) => inputs[0].xor(&inputs[1]),
                Gate::Mux(_) => inputs[0].ite(&inputs[1], &inputs[2]),
                Gate::Majority(_) => inputs[0].xor(&inputs[1]).and_then(|differ| differ.ite(&inputs[2], &inputs[0])),
            };
            sets.push(if node % 16 == 0 { self.within_budget(set)? } else { set.ok()? });
        }
        get(&sets, root)
    }
}
