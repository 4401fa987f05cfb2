//! Random settings of a checker.

use fastrand::Rng;
use wordbmc::{Engine, Explain, Options};

pub const PASSES: &[&str] =
    &["cone", "words", "split", "lanes", "shrink", "registers", "tables", "relations", "sweep", "instances", "all"];
pub const STRATEGIES: &[&str] =
    &["bounded", "induction", "ic3", "word-ic3", "cases", "k-liveness", "cycles", "simulation", "jumps"];

/// Constants under which small problems meet what large ones do: escalation, changes of plan, and many turns.
pub fn small_scale(options: &mut Options, rng: &mut Rng) {
    let constants = [
        ("turn_work", rng.u64(1000..20_000)),
        ("narrow_width", 2),
        ("recurring_gate_cost", options.solver.tuning.gate_cost),
        ("escalation_grace", 0),
        ("named_trial", rng.u64(..20_000)),
        ("cheap_frame", 0),
        ("sweep_after", rng.u64(..300)),
        ("sweep_gain", 1000),
        ("expensive_frame", rng.choice([1, 20_000, 1 << 40]).unwrap()),
        ("ic3_work_per_bit", 0),
        ("ic3_share", rng.choice([15, 400]).unwrap()),
        ("word_ic3_share", rng.choice([4, 400]).unwrap()),
        ("cases_after", 0),
        ("slow_cases_query", rng.choice([500, 10_000_000]).unwrap()),
        ("cases_share", rng.choice([4, 400]).unwrap()),
        ("first_cases_work", rng.choice([2000, 20_000_000]).unwrap()),
        ("polynomial_steps", rng.choice([0, 300, 3_000_000, 3_000_000]).unwrap()),
        ("sketching_work", rng.choice([1, 3000, 5_000_000]).unwrap()),
        ("second_engine_after", 0),
        ("longest_jump", rng.choice([0, 2, 100]).unwrap()),
        ("jump_stride", rng.u64(1..6)),
        ("many_properties", rng.choice([0, 16]).unwrap()),
        ("leg_steps", rng.u64(1..4)),
        ("invariants_after", 0),
        ("invariants_share", rng.choice([10, 1000]).unwrap()),
        ("counterexample_visits", rng.u64(1..4)),
        ("internal_signals", rng.u64(..2)),
        ("localises", rng.u64(..2)),
        ("refinement_conflicts", rng.choice([0, 10_000]).unwrap()),
        ("refinement_clauses", rng.choice([100, 4_000_000, 4_000_000]).unwrap()),
        ("presets_after", rng.choice([100, 100_000_000]).unwrap()),
        ("least_hidden", rng.choice([0, 80]).unwrap()),
        ("learnt_interval", 1),
        ("exact_memory_bits", rng.choice([0, 1024]).unwrap()),
        ("large_design", rng.choice([0, 1000, 1000]).unwrap()),
        ("unknown_width", rng.choice([2, 16]).unwrap()),
        ("cube_bits", rng.choice([1, 4]).unwrap()),
        ("integer_steps", rng.choice([0, 100, 100_000, 100_000]).unwrap()),
        ("lane_width", 1),
        ("words_gain", 100_000),
        ("register_bits", rng.choice([0, 64]).unwrap()),
        ("settling_work", rng.choice([0, 3000, 1 << 30, 1 << 30]).unwrap()),
        ("first_cycles_work", rng.choice([1000, 1 << 30]).unwrap()),
        ("first_reordering", rng.u64(1..50)),
        ("gate_nodes", rng.choice([1, 4, 100]).unwrap()),
        ("cluster_nodes", rng.choice([1, 10, 400]).unwrap()),
    ];
    constants.into_iter().for_each(|(name, value)| options.tune(name, value).unwrap());
}

/// Constants under which a few properties meet what thousands do: several groups, hubs, narrowing, and single queries.
pub fn small_groups(options: &mut Options, rng: &mut Rng) {
    let choices: [(&str, &[u64]); 10] = [
        ("group_terms", &[0, 0, 40, 1000]),
        ("hub_readers", &[1, 2, 256]),
        ("group_work", &[1, 20_000_000]),
        ("suite_properties", &[0, 2, 4]),
        ("opening_work", &[0, 3000, 300_000]),
        ("narrowing_gain", &[50, 99]),
        ("paths_after", &[0, 50_000_000]),
        ("completion_work", &[0, 2000, 2000]),
        ("joint_query_work", &[0, 50]),
        ("large_suite", &[0, 300]),
    ];
    choices.into_iter().for_each(|(name, values)| options.tune(name, *rng.choice(values).unwrap()).unwrap());
}

/// Any mix of engine, switches, jobs, passes and strategies that can run.
pub fn options(is_liveness: bool, rng: &mut Rng) -> Options {
    let mut options = Options::default();
    options.all = rng.u8(..3) > 0;
    options.prove = rng.u8(..3) == 0;
    options.induction_trace = options.prove && rng.bool();
    options.shortest = rng.u8(..3) == 0;
    options.certificate = rng.u8(..4) > 0;
    options.jobs = Some(if rng.bool() { 1 } else { rng.usize(1..=8) });
    for _ in 0..rng.choice([0, 0, 0, 0, 1, 2]).unwrap() {
        options.skipped_passes.extend(rng.choice(PASSES).map(|name| name.to_string()));
    }
    if rng.u8(..4) > 0 {
        small_scale(&mut options, rng);
        small_groups(&mut options, rng);
    }
    let solver = &mut options.solver;
    solver.seed = rng.u64(..);
    solver.self_check = rng.bool();
    solver.engine =
        rng.choice([Engine::Mcsat, Engine::Mcsat, Engine::Portfolio, Engine::Portfolio, Engine::Bitblast]).unwrap();
    solver.escalate = solver.engine != Engine::Mcsat || rng.bool();
    if rng.u8(..4) == 0 {
        solver.explain = rng.choice([Explain::All, Explain::Bitblast, Explain::Equality, Explain::Arithmetic]).unwrap();
        solver.propagate = rng.bool();
        solver.reuse = rng.bool();
        solver.bits_only = rng.u8(..4) == 0;
    }
    let can_run = |&&name: &&&str| match name {
        "bounded" | "induction" => true,
        "word-ic3" | "cases" if solver.bits_only => false,
        "jumps" => solver.engine != Engine::Mcsat,
        "k-liveness" | "cycles" if !is_liveness => false,
        _ => solver.engine != Engine::Bitblast && solver.reuse,
    };
    let able = Vec::from_iter(STRATEGIES.iter().filter(can_run));
    for _ in 0..rng.choice([0, 0, 1, 1, 1, 2]).unwrap() {
        options.strategies.extend(rng.choice(&able).map(|name| name.to_string()));
    }
    options.allow_dead_ends = rng.bool();
    options
}

/// The settings that are not the defaults.
pub fn describe(options: &Options) -> String {
    let defaults = format!("{:?}", Options::default());
    let is_default = |setting: &str| defaults.split(", ").any(|default| default == setting);
    Vec::from_iter(format!("{options:?}").split(", ").filter(|setting| !is_default(setting))).join(", ")
}
