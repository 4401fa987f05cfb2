//! Two versions of random designs, against exhaustive search on the two side by side.

use fastrand::Rng;
use wordbmc::{Checker, Model, Options, Status};
use wordbmc_tests::generate::{Shape, netlist};
use wordbmc_tests::netlist::{Id, Netlist, Node};
use wordbmc_tests::{exhaustive, settings, verdicts};

const SLIPS: [(&str, &str); 6] =
    [("add", "sub"), ("sub", "xor"), ("inc", "dec"), ("and", "or"), ("eq", "ult"), ("ugte", "ugt")];

/// The design with one operator changed, if it has one to change.
fn slipped(mut net: Netlist, rng: &mut Rng) -> Netlist {
    let slip_at = |id: Id| match net.nodes[id].1 {
        Node::Operator { op, ref args, .. } if net.sort(args[0]).index == 0 => {
            SLIPS.iter().find(|(right, _)| *right == op).map(|&(_, wrong)| (id, wrong))
        }
        _ => None,
    };
    if let Some((id, wrong)) = rng.choice(Vec::from_iter(net.cone().into_iter().filter_map(slip_at)))
        && let Node::Operator { op, .. } = &mut net.nodes[id].1
    {
        *op = wrong;
    }
    net
}

/// Its properties are its outputs.
fn version(net: &Netlist) -> Model {
    let as_output = |(number, line): (usize, &str)| match line.split_once(" bad ") {
        Some((id, signal)) => format!("{id} output {signal} o{number}\n"),
        None => format!("{line}\n"),
    };
    Model::from_bytes("version", String::from_iter(net.to_btor2().lines().enumerate().map(as_output)).as_bytes())
        .unwrap()
}

/// The versions share what is free, and fail where their properties differ.
fn side_by_side(old: &Netlist, new: &Netlist) -> Netlist {
    let mut both = old.clone();
    let is_shared = |id: Id| matches!(old.nodes[id].1, Node::Input | Node::State { next: None, .. });
    let copy = |id: Id| if is_shared(id) { id } else { old.nodes.len() + id };
    for (id, (sort, node)) in new.nodes.iter().enumerate() {
        let node = match node.clone() {
            Node::State { init, next } => Node::State { init: Some(init.map_or(id, copy)), next: next.map(copy) },
            Node::Operator { op, args, numbers } => {
                Node::Operator { op, args: args.into_iter().map(copy).collect(), numbers }
            }
            leaf => leaf,
        };
        both.push(*sort, node);
    }
    both.constraints.extend(new.constraints.iter().map(|&id| copy(id)));
    both.bads = old.bads.iter().map(|&bad| both.op("neq", &[bad, copy(bad)])).collect();
    both
}

#[test]
fn two_versions_differ_where_exhaustive_search_says() {
    let mut counts = [0; 2];
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let mut old = netlist(if seed % 5 == 0 { Shape::SmallMemory } else { Shape::Small }, seed);
        for (_, node) in &mut old.nodes {
            if let Node::State { init, next: None } = node {
                *init = None;
            }
        }
        let new = slipped(old.clone(), &mut rng);
        let mut options = Options::default();
        settings::small_scale(&mut options, &mut rng);
        (options.all, options.shortest, options.certificate, options.allow_dead_ends) = (true, true, true, true);
        options.jobs = Some(1);
        let miter = Model::miter(&version(&old), &version(&new)).unwrap();
        let report = Checker::new(&miter, options.clone()).unwrap().prove().unwrap();
        let truth = exhaustive::judge(&side_by_side(&old, &new), 0);
        verdicts::compare(&report, &options, &truth).unwrap_or_else(|cause| panic!("seed {seed}: {cause}"));
        verdicts::verify_evidence(&miter, &options, &report).unwrap();
        counts[usize::from(report.result == Status::Fail)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
}
