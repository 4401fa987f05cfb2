//! Guesses from random runs: latches that stay constant or equal.

use super::machine::Machine;
use crate::circuit::Edge;
use crate::lit::Lit;
use crate::netlist::{Bit, Circuit, Equality, Netlist, value_of};
use crate::sat::{FOREVER, Query};
use crate::tuning::Tuning;
use rustc_hash::FxHashMap;
use wordbmc_runtime::{Halt, Interrupt};

const MAX_STEPS: usize = 256;
const MIN_STEPS: usize = 8;
/// The runs end after about this many gates.
const MAX_GATES: usize = 1 << 20;

/// By latch with an initial value: where in 64 runs it had the other value, for each step.
pub(super) type Histories = Vec<(Bit, bool, Vec<u64>)>;

pub(super) fn random_runs(netlist: &Netlist, rng: &mut fastrand::Rng, budget: &Interrupt) -> Result<Histories, Halt> {
    let size = netlist.blaster.graph.node_count();
    let mut state = vec![None; size];
    for latch in &netlist.latches {
        state[latch.now.node()] = Some(latch.init.map_or_else(|| rng.u64(..), |init| if init { !0 } else { 0 }));
    }
    let mut histories = vec![Vec::new(); netlist.latches.len()];
    let mut values = Vec::new();
    for _ in 0..(MAX_GATES / size).clamp(MIN_STEPS, MAX_STEPS) {
        budget.spend(size as u64)?;
        netlist.simulate(&mut values, |node| state[node].unwrap_or_else(|| rng.u64(..)));
        // A run that breaks a constraint stays where it is, and tries other inputs.
        let allowed = netlist.constraints.iter().fold(!0, |runs, &edge| runs & value_of(&values, edge));
        for (latch, history) in netlist.latches.iter().zip(&mut histories) {
            let value = (value_of(&values, latch.next) & allowed) | (value_of(&values, latch.now) & !allowed);
            state[latch.now.node()] = Some(value);
            history.push(if latch.init == Some(true) { !value } else { value });
        }
    }
    Ok(netlist
        .latches
        .iter()
        .zip(histories)
        .filter_map(|(latch, history)| Some((latch.bit, latch.init?, history)))
        .collect())
}

/// Latches with their initial values that may always change together. The first class holds those that may never.
type Classes = Vec<Vec<(Bit, bool)>>;

fn equalities_of(classes: &Classes) -> Vec<Equality> {
    let constants = classes[0].iter().map(|&(bit, init)| Equality { bit, other: None, inverted: init });
    let followers = classes[1..].iter().flat_map(|class| {
        let (first, first_init) = class[0];
        class[1..].iter().map(move |&(bit, init)| Equality { bit, other: Some(first), inverted: init != first_init })
    });
    constants.chain(followers).collect()
}

/// Splits each class by a key. A constant's key is the default.
fn refined<K: Default + Eq + std::hash::Hash>(classes: &Classes, mut key: impl FnMut(Bit, bool) -> K) -> Classes {
    let mut finer: Classes = vec![Vec::new()];
    let mut places = FxHashMap::from_iter([((0, K::default()), 0)]);
    for (number, class) in classes.iter().enumerate() {
        for &(bit, init) in class {
            let place = *places.entry((number, key(bit, init))).or_insert(finer.len());
            finer.resize(finer.len().max(place + 1), Vec::new());
            finer[place].push((bit, init));
        }
    }
    let mut number = 0;
    finer.retain(|class| std::mem::replace(&mut number, 1) == 0 || class.len() > 1);
    finer
}

/// Sequential sweeping (van Eijk, 1998): merges the latches that the runs suggest, and splits each class for which a
/// step from merged latches leads to different values, until none does.
pub(super) fn equal_latches(
    circuit: &Circuit,
    histories: &Histories,
    rng: &mut fastrand::Rng,
    budget: &Interrupt,
) -> Result<Vec<Equality>, Halt> {
    let runs: FxHashMap<Bit, &[u64]> = histories.iter().map(|(bit, _, history)| (*bit, &history[..])).collect();
    let everything = vec![histories.iter().map(|&(bit, init, _)| (bit, init)).collect()];
    let mut classes = refined(&everything, |bit, _| Some(runs[&bit]).filter(|run| run.iter().any(|&word| word != 0)));
    loop {
        let equalities = equalities_of(&classes);
        if equalities.is_empty() {
            return Ok(equalities);
        }
        let Some(finer) = split_once(&Netlist::new(circuit, &equalities, budget)?, &equalities, &classes, rng, budget)?
        else {
            return Ok(equalities);
        };
        classes = finer;
    }
}

/// The classes after all steps that break an equality, unless there is no such step.
fn split_once(
    netlist: &Netlist,
    equalities: &[Equality],
    classes: &Classes,
    rng: &mut fastrand::Rng,
    budget: &Interrupt,
) -> Result<Option<Classes>, Halt> {
    let nexts: FxHashMap<Bit, Edge> = netlist.latches.iter().map(|latch| (latch.bit, latch.next)).collect();
    let pair = |equality: &Equality| {
        [nexts[&equality.bit], equality.other.map_or(Edge::FALSE, |other| nexts[&other]).invert_if(equality.inverted)]
    };
    let mut doubtful: Vec<[Edge; 2]> = equalities.iter().map(pair).filter(|[a, b]| a != b).collect();
    if doubtful.is_empty() {
        return Ok(None);
    }
    let machine = Machine::new(netlist, doubtful.as_flattened(), budget)?;
    let mut solver = machine.solver(&machine.constraints, &Tuning::DEFAULT, budget);
    let mut finer = None;
    let mut values = Vec::new();
    while let Some(edges) = doubtful.pop() {
        let [a, b] = edges.map(|edge| machine.cnf.existing(edge).expect("it was encoded"));
        solver.focus([a, b]);
        let mut can_differ = |assumptions: [Lit; 2]| {
            solver.solve(&Query { frame: FOREVER, assumptions: &assumptions, excluded: &[], is_exact: false })
        };
        if !can_differ([a, !b])? && !can_differ([!a, b])? {
            continue;
        }
        // What the solution leaves open is filled in 64 ways, which splits other classes too.
        let given = |node| solver.value(machine.cnf.existing(Edge::of(node))?);
        netlist
            .simulate(&mut values, |node| given(node).map_or_else(|| rng.u64(..), |value| if value { !0 } else { 0 }));
        budget.spend(values.len() as u64 + 10 * equalities.len() as u64)?;
        finer = Some(refined(finer.as_ref().unwrap_or(classes), |bit, init| {
            value_of(&values, nexts[&bit].invert_if(init))
        }));
        doubtful.retain(|&[a, b]| value_of(&values, a) == value_of(&values, b));
    }
    Ok(finer)
}
