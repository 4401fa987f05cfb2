//! One seeded case: a design, its judge, and the checker under several settings.

use crate::exhaustive::{self, Truth};
use crate::generate::{self, Shape};
use crate::netlist::Netlist;
use crate::{outside, proofs, shrink, smtlib};
use fastrand::Rng;
use std::collections::BTreeMap;
use std::time::Duration;
use wordbmc::script::Session;
use wordbmc::{Checker, Engine, Explain, Interrupt, Model, Options, Report, Status, Trace};
use wordbmc_engine::Tuning;

const ENDLESS: &str = "the check does not end";

/// What the cases have covered.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub cases: u64,
    /// Cases that the outside judge did not finish.
    pub unjudged: u64,
    pub checks: u64,
    /// Checks with a short time limit that reached it. What they had settled was still compared.
    pub unfinished: u64,
    pub failures: u64,
    /// Failures in frame 3 or later.
    pub deep_failures: u64,
    pub passes: u64,
    pub proofs: u64,
    /// Those that `simulation` or `jumps` found alone.
    pub hunted_failures: u64,
    pub certificates: u64,
    /// Proofs of every property that came with none.
    pub uncertified: u64,
    pub dead_ends: u64,
    pub reused_lemmas: u64,
    pub escalations: u64,
    /// By pass: the checks in which it did something, and the failures that were lifted back through it.
    pub passes_fired: BTreeMap<&'static str, (u64, u64)>,
}

#[derive(Debug)]
pub struct Fault {
    pub cause: String,
    /// The smallest design found that still has a fault, as BTOR2.
    pub btor2: String,
}

pub const PASSES: &[&str] =
    &["cone", "words", "split", "lanes", "shrink", "registers", "tables", "sweep", "relations", "all"];

/// Constants under which small problems meet what large ones do: escalation, changes of plan, and many turns.
pub fn small_scale(rng: &mut Rng) -> Tuning {
    Tuning {
        turn_work: rng.u64(1000..20_000),
        narrow_width: 2,
        recurring_gate_cost: Tuning::DEFAULT.gate_cost,
        escalation_grace: 0,
        named_trial: rng.u64(..20_000),
        cheap_frame: 0,
        sweep_after: rng.u64(..300),
        sweep_gain: 1000,
        dear_frame: rng.choice([1, 20_000, 1 << 40]).unwrap(),
        ic3_work_per_bit: 0,
        ic3_share: rng.choice([15, 400]).unwrap(),
        word_ic3_share: rng.choice([4, 400]).unwrap(),
        second_engine_after: 0,
        exchange_work: rng.u64(1..2000),
        longest_jump: rng.choice([0, 2, 100]).unwrap(),
        jump_stride: rng.u64(1..6),
        many_properties: rng.choice([0, 16]).unwrap(),
        leg_steps: rng.u64(1..4),
        invariants_after: 0,
        invariants_share: 1000,
        counterexample_visits: rng.u64(1..4),
        learnt_interval: 1,
        exact_memory_bits: rng.choice([0, 1024]).unwrap(),
        large_design: rng.choice([0, 1000, 1000]).unwrap(),
        cube_bits: rng.choice([1, 4]).unwrap(),
        integer_steps: rng.choice([0, 100, 100_000, 100_000]).unwrap(),
        lane_width: 1,
        words_gain: 100_000,
        register_bits: rng.choice([0, 64]).unwrap(),
        ..Tuning::DEFAULT
    }
}

/// The word level with everything on, each engine's default, and one random mix of switches.
pub fn settings(rng: &mut Rng) -> Vec<Options> {
    let engines =
        [Engine::Mcsat, rng.choice([Engine::Mcsat, Engine::Bitblast, Engine::Portfolio]).unwrap(), Engine::Mcsat];
    let mut settings = Vec::new();
    for (position, engine) in engines.into_iter().enumerate() {
        let mut options = Options::default();
        (options.all, options.prove) = (rng.u8(..4) > 0, rng.u8(..3) == 0);
        options.jobs = (engine == Engine::Portfolio || rng.u8(..8) == 0).then(|| rng.choice([1, 2, 8]).unwrap());
        options.skipped_passes.extend(rng.choice(PASSES).filter(|_| rng.u8(..4) == 0).map(|&name| name.into()));
        if rng.u8(..4) > 0 {
            options.solver.tuning = small_scale(rng);
        }
        let solver = &mut options.solver;
        (solver.engine, solver.seed, solver.escalate, solver.self_check) = (engine, rng.u64(..), position == 1, true);
        if position == 2 {
            solver.explain =
                rng.choice([Explain::All, Explain::Bitblast, Explain::Equality, Explain::Arithmetic]).unwrap();
            (solver.propagate, solver.reuse, solver.escalate) = (rng.bool(), rng.bool(), rng.u8(..4) == 0);
        }
        settings.push(options);
    }
    settings
}

/// Compares a report with the truth.
pub fn compare(report: &Report, options: &Options, truth: &Truth) -> Result<(), String> {
    let within = |index: usize| truth.failures[index].filter(|&frame| frame <= report.bound);
    let first = (0..truth.failures.len()).filter_map(|index| Some((within(index)?, index))).min();
    for property in &report.properties {
        let (real, is_complete) = (truth.failures[property.index], report.stopped.is_none());
        let must_fail = if options.all {
            within(property.index).is_some()
        } else {
            first.is_some_and(|(_, i)| i == property.index)
        };
        let is_right = match property.status {
            Status::Fail => property.frame == within(property.index) && (must_fail || !is_complete),
            Status::Pass => within(property.index).is_none(),
            Status::Proved => real.is_none() && options.prove,
            _ => !is_complete || (!options.all && first.is_some() && !must_fail),
        };
        if !is_right || real.is_some_and(|frame| property.checked >= Some(frame)) {
            let (index, status, frame, checked) = (property.index, property.status, property.frame, property.checked);
            return Err(format!(
                "b{index} is {status} (frame {frame:?}, checked {checked:?}), but first fails in {real:?}"
            ));
        }
    }
    let passes = report.properties.iter().any(|property| matches!(property.status, Status::Pass | Status::Proved));
    let warned = report.warnings.iter().any(|warning| warning.contains("leave no path"));
    let dead_end = truth.dead_end.filter(|&frame| frame <= report.bound);
    if (warned && dead_end.is_none())
        || (!warned && dead_end.is_some() && passes && report.stopped.is_none() && (options.all || first.is_none()))
    {
        return Err(format!("the warnings are {:?}, but paths end at {dead_end:?}", report.warnings));
    }
    Ok(())
}

/// Checks a design, compares the report with the truth, and replays each witness.
pub fn check(net: &Netlist, bound: usize, options: &Options, truth: &Truth) -> Result<Report, String> {
    let model = Model::from_bytes("case", net.to_btor2().as_bytes()).map_err(|error| error.to_string())?;
    let report =
        Checker::new(&model, options.clone()).and_then(|mut c| c.check(bound)).map_err(|error| error.to_string())?;
    compare(&report, options, truth)?;
    report.properties.iter().filter_map(|property| property.trace.as_ref()).try_for_each(|t| replay(&model, t))?;
    Ok(report)
}

pub fn replay(model: &Model, trace: &Trace) -> Result<(), String> {
    let mut witness = Vec::new();
    trace.write_witness(&mut witness).unwrap();
    Trace::replay(model, "witness", &witness).map(drop).map_err(|error| error.to_string())
}

fn solve(net: &Netlist, options: &Options, truth: &Truth) -> Result<(), String> {
    let mut output = Vec::new();
    Session::new(&options.solver, &Interrupt::new()).run(smtlib::script(net, 0).as_bytes(), &mut output).unwrap();
    let output = String::from_utf8(output).unwrap();
    if smtlib::truth(net, 0, &output).as_ref() == Some(truth) {
        Ok(())
    } else {
        Err(format!("`solve` says {output:?}"))
    }
}

fn examine(net: &Netlist, shape: Shape, seed: u64, tally: &mut Tally) -> Result<(), String> {
    let (mut rng, is_formula) = (Rng::with_seed(!seed), matches!(shape, Shape::Formula | Shape::ArrayFormula));
    let bound = if is_formula { 0 } else { rng.usize(1..if shape == Shape::Wide { 6 } else { 13 }) };
    let Some(truth) =
        (if shape == Shape::Wide { outside::judge(net, bound) } else { Some(exhaustive::judge(net, bound)) })
    else {
        tally.unjudged += 1;
        return Ok(());
    };
    tally.dead_ends += u64::from(truth.dead_end.is_some());
    for mut options in settings(&mut rng) {
        // Wide words can be too hard, and without escalation so can a long chain of sums or reads of narrow ones.
        let may_be_slow = shape == Shape::Wide || !options.solver.escalate;
        options.timeout = Some(Duration::from_millis(if may_be_slow { 300 } else { 60_000 }));
        let blame = |cause| format!("{cause}; bound {bound}, {options:?}");
        let report = check(net, bound, &options, &truth).map_err(blame)?;
        if report.stopped.is_some() && !may_be_slow {
            return Err(blame(ENDLESS.into()));
        } else if is_formula {
            solve(net, &options, &truth).map_err(blame)?;
        }
        let count = |status| report.properties.iter().filter(|property| property.status == status).count() as u64;
        tally.checks += 1;
        tally.unfinished += u64::from(report.stopped.is_some());
        tally.failures += count(Status::Fail);
        tally.deep_failures += report.properties.iter().filter(|property| property.frame >= Some(3)).count() as u64;
        tally.passes += count(Status::Pass);
        tally.proofs += count(Status::Proved);
        for pass in PASSES.iter().filter(|pass| report.notes.iter().any(|note| note.split(':').next() == Some(pass))) {
            let (checks, failures) = tally.passes_fired.entry(pass).or_default();
            *checks += 1;
            *failures += count(Status::Fail);
        }
        tally.reused_lemmas += report.stats.reused_lemmas;
        tally.escalations += report.stats.escalated_operators;
    }
    if shape == Shape::Wide { Ok(()) } else { proofs::examine(net, &truth, &mut rng, tally) }
}

pub fn run(shape: Shape, seed: u64, tally: &mut Tally) -> Result<(), Fault> {
    let net = generate::netlist(shape, seed);
    tally.cases += 1;
    examine(&net, shape, seed, tally).map_err(|mut cause| {
        // Each attempt at shrinking a hang would take the whole time limit.
        let can_shrink = !cause.starts_with(ENDLESS);
        let small = shrink::shrink(net, |net| {
            can_shrink && examine(net, shape, seed, &mut Tally::default()).map_err(|new| cause = new).is_err()
        });
        Fault { cause: format!("{shape:?} seed {seed}: {cause}"), btor2: small.to_btor2() }
    })
}
