//! Refutes chains of comparisons and equalities without any values: `a <= b = c < a`, or `a = b = c != a`.
//!
//! Such a lemma needs no new atom, and queues, sorters and comparators of copies are full of them.

use super::Method;
use crate::options::Explain;
use petgraph::algo::{astar, kosaraju_scc};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use wordbmc_terms::{Op, Term, Terms};

/// An edge says that its source is at most its target, by the constraint at this position or as two constants.
type Order = DiGraph<Term, Option<usize>>;

/// The positions of constraints that contradict each other.
pub(crate) fn refute(terms: &Terms, constraints: &[Term], explain: Explain) -> Option<(Method, Vec<usize>)> {
    let mut order = Order::new();
    let mut nodes = FxHashMap::default();
    // Pairs of terms that must not lie on one cycle.
    let mut apart = Vec::new();
    for (position, &constraint) in constraints.iter().enumerate() {
        let (atom, positive) = terms.strip_not(constraint);
        let op = match terms.op(atom) {
            Some(Op::Eq) if explain.equality() => Op::Eq,
            Some(Op::Ult) if explain.arithmetic() => Op::Ult,
            _ => continue,
        };
        let [a, b, _] = terms.operands(atom);
        let [a, b] = [a, b].map(|side| *nodes.entry(side).or_insert_with(|| order.add_node(side)));
        if positive {
            order.add_edge(a, b, Some(position));
        }
        if positive == (op == Op::Eq) {
            order.add_edge(b, a, Some(position));
        } else {
            apart.push((a, b, Some(position)));
        }
    }
    let mut constants: Vec<_> = order.node_indices().filter_map(|n| Some((terms.as_const(order[n])?, n))).collect();
    constants.sort();
    for pair in constants.windows(2).filter(|pair| pair[0].0.width() == pair[1].0.width()) {
        order.add_edge(pair[0].1, pair[1].1, None);
        apart.push((pair[0].1, pair[1].1, None));
    }
    let mut component = vec![0; order.node_count()];
    for (number, members) in kosaraju_scc(&order).into_iter().enumerate() {
        members.into_iter().for_each(|node| component[node.index()] = number);
    }
    let (a, b, position) = apart.into_iter().find(|(a, b, _)| component[a.index()] == component[b.index()])?;
    let mut core = Vec::from_iter(position);
    core.extend(path(&order, b, a)?);
    let is_order = |&position: &usize| terms.op(terms.strip_not(constraints[position]).0) == Some(Op::Ult);
    // A disequality is broken only by a path each way.
    if position.is_some_and(|position| !is_order(&position)) && (core.iter().any(is_order) || !constants.is_empty()) {
        core.extend(path(&order, a, b)?);
    }
    core.sort_unstable();
    core.dedup();
    Some((if core.iter().any(is_order) { Method::Arithmetic } else { Method::Equality }, core))
}

/// The constraints along a shortest path.
fn path(order: &Order, from: NodeIndex, to: NodeIndex) -> Option<Vec<usize>> {
    let (_, nodes) = astar(order, from, |node| node == to, |_| 1, |_| 0)?;
    let edges = nodes.windows(2).map(|step| order.find_edge(step[0], step[1]).map(|edge| order[edge]));
    Some(edges.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
}
