//! Justice properties of random circuits, against a search of their states for fair cycles.

use std::collections::{HashMap, VecDeque};
use wordbmc::{Checker, Engine, Model, Options, Status, Trace};

/// In AIGER's literals. Inputs come first, then latches, then gates.
struct Circuit {
    inputs: usize,
    /// Each one's next value, and its first if it has one.
    latches: Vec<(usize, Option<bool>)>,
    gates: Vec<[usize; 2]>,
    constraints: Vec<usize>,
    justice: Vec<Vec<usize>>,
    fairness: Vec<usize>,
}

impl Circuit {
    fn random(rng: &mut fastrand::Rng) -> Circuit {
        let (inputs, latches, gates) = (rng.usize(0..3), rng.usize(1..7), rng.usize(0..20));
        let mut lits = |count, below: usize| Vec::from_iter((0..count).map(|_| rng.usize(2..2 * below + 2)));
        let last = inputs + latches + gates;
        let gates = (inputs + latches..last).map(|below| lits(2, below).try_into().unwrap()).collect();
        let (nexts, mut pool) = (lits(latches, last), lits(12, last));
        let firsts = [None, Some(true), Some(false), Some(false), Some(false)];
        let latches = nexts.into_iter().map(|next| (next, rng.choice(firsts).unwrap())).collect();
        let mut some = |counts: &[usize]| pool.split_off(pool.len() - rng.choice(counts).unwrap());
        let (constraints, fairness) = (some(&[0, 0, 1]), some(&[0, 0, 1, 2]));
        Circuit { inputs, latches, gates, constraints, fairness, justice: vec![some(&[0, 1, 2]), some(&[1, 3])] }
    }

    fn text(&self) -> String {
        let (inputs, latches, gates) = (self.inputs, self.latches.len(), self.gates.len());
        let further = format!("0 {} {} {}", self.constraints.len(), self.justice.len(), self.fairness.len());
        let mut lines = vec![format!("aag {} {inputs} {latches} 0 {gates} {further}", inputs + latches + gates)];
        lines.extend((1..=inputs).map(|variable| (2 * variable).to_string()));
        for (variable, (next, first)) in (inputs + 1..).zip(&self.latches) {
            lines.push(format!("{} {next} {}", 2 * variable, first.map_or(2 * variable, usize::from)));
        }
        let sizes = Vec::from_iter(self.justice.iter().map(Vec::len));
        let numbers = [&self.constraints[..], &sizes, &self.justice.concat(), &self.fairness].concat();
        lines.extend(numbers.iter().map(usize::to_string));
        lines.extend(
            (inputs + latches + 1..).zip(&self.gates).map(|(variable, [a, b])| format!("{} {a} {b}", 2 * variable)),
        );
        lines.join("\n")
    }

    /// Each state that can follow, with which of the signals are 1 on the way.
    fn steps(&self, state: usize, signals: &[usize]) -> Vec<(usize, usize)> {
        let step = |input: usize| {
            let mut values = vec![false];
            values.extend((0..self.inputs).map(|bit| input >> bit & 1 == 1));
            values.extend((0..self.latches.len()).map(|bit| state >> bit & 1 == 1));
            for gate in &self.gates {
                values.push(gate.iter().all(|lit| values[lit / 2] != (lit % 2 == 1)));
            }
            let holds = |lit: &usize| values[lit / 2] != (lit % 2 == 1);
            let packed = |lits: &[usize]| lits.iter().rfold(0, |bits, lit| 2 * bits + usize::from(holds(lit)));
            let nexts = Vec::from_iter(self.latches.iter().map(|latch| latch.0));
            self.constraints.iter().all(holds).then(|| (packed(&nexts), packed(signals)))
        };
        (0..1 << self.inputs).filter_map(step).collect()
    }

    /// The steps to each pair of a state and the signals seen so far, from pairs that are so many steps away.
    fn distances(
        &self,
        starts: Vec<(usize, usize)>,
        steps: usize,
        signals: &[usize],
    ) -> HashMap<(usize, usize), usize> {
        let mut distances = HashMap::new();
        let mut queue = VecDeque::from_iter(starts.into_iter().map(|start| (start, steps)));
        while let Some(((state, seen), steps)) = queue.pop_front() {
            if *distances.entry((state, seen)).or_insert(usize::MAX) == usize::MAX {
                distances.insert((state, seen), steps);
                queue.extend(self.steps(state, signals).into_iter().map(|(next, now)| ((next, seen | now), steps + 1)));
            }
        }
        distances
    }

    /// Its frames.
    fn shortest_lasso(&self, justice: usize) -> Option<usize> {
        let signals = [&self.justice[justice][..], &self.fairness].concat();
        let is_first =
            |state: &usize| (0..).zip(&self.latches).all(|(bit, latch)| latch.1 != Some(state >> bit & 1 == 0));
        let firsts = (0..1 << self.latches.len()).filter(is_first).map(|state| (state, 0)).collect();
        let through = |((state, _), stem)| {
            self.distances(self.steps(state, &signals), stem + 1, &signals).remove(&(state, (1 << signals.len()) - 1))
        };
        self.distances(firsts, 0, &[]).into_iter().filter_map(through).min()
    }
}

fn options(engine: Engine, strategies: &[&str]) -> Options {
    let mut options = Options::default();
    options.all = true;
    options.timeout = Some(std::time::Duration::from_secs(20));
    options.solver.engine = engine;
    options.solver.self_check = true;
    options.strategies = strategies.iter().map(|name| name.to_string()).collect();
    options
}

#[test]
fn lassos_and_proofs_agree_with_a_search_for_fair_cycles() {
    let mut counts = [0, 0];
    for seed in 0..400 {
        let circuit = Circuit::random(&mut fastrand::Rng::with_seed(seed));
        let model = Model::from_bytes("test", circuit.text().as_bytes()).unwrap();
        let bounded = Checker::live(&model, options(Engine::Bitblast, &[])).unwrap().check(2).unwrap();
        let strategies: &[&str] = [&[][..], &["k-liveness"], &["ic3"], &["cycles", "ic3"]][seed as usize % 4];
        let unbounded = Checker::live(&model, options(Engine::Portfolio, strategies)).unwrap().prove().unwrap();
        for (index, (near, any)) in bounded.properties.iter().zip(&unbounded.properties).enumerate() {
            let last = circuit.shortest_lasso(index).map(|frames| frames - 1);
            assert_eq!((near.frame, any.frame), (last.filter(|&frame| frame <= 2), last), "seed {seed}");
            assert_eq!(any.status, if last.is_some() { Status::Fail } else { Status::Proved }, "seed {seed}");
            counts[usize::from(last.is_some())] += 1;
            let Some(trace) = &any.trace else { continue };
            let mut witness = Vec::new();
            trace.write_witness(&mut witness).unwrap();
            assert_eq!(Trace::replay(&model, "witness", &witness).unwrap()[0].loop_start(), any.loop_start);
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn k_liveness_needs_no_count_of_a_timer_that_only_rises() {
    let text = "1 sort bitvec 1\n2 sort bitvec 32\n3 state 2\n4 zero 2\n5 init 2 3 4\n6 ones 2\n7 ult 1 3 6\n\
                8 inc 2 3\n9 ite 2 7 8 3\n10 next 2 3 9\n11 justice 1 7";
    let model = Model::from_bytes("test", text.as_bytes()).unwrap();
    let report = Checker::live(&model, options(Engine::Mcsat, &["k-liveness"])).unwrap().prove().unwrap();
    assert_eq!(report.result, Status::Proved);
}

#[test]
fn k_liveness_counts_past_its_first_limit() {
    // The signal is 1 in the first 40 frames.
    let text = "1 sort bitvec 1\n2 sort bitvec 6\n3 state 2\n4 zero 2\n5 init 2 3 4\n6 constd 2 40\n7 ult 1 3 6\n\
                8 inc 2 3\n9 ite 2 7 8 3\n10 next 2 3 9\n11 justice 1 7";
    let model = Model::from_bytes("test", text.as_bytes()).unwrap();
    let mut options = options(Engine::Mcsat, &["k-liveness"]);
    options.solver.tuning.settling_work = 0;
    let report = Checker::live(&model, options).unwrap().prove().unwrap();
    assert_eq!((report.result, report.properties[0].strategy.as_deref()), (Status::Proved, Some("k-liveness")));
}
