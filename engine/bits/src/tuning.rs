//! The tuned constants of the algorithms on bits. None changes an answer.

use wordbmc_runtime::{NEVER, tuning_table};

tuning_table! {
    // Sweeping

    /// The widest word that sweeping looks at.
    sweep_width = 256, 1..=1 << 20;
    /// The conflicts that sweeping spends on one pair.
    sweep_conflicts = 200, 1..=1 << 20;
    /// Sweeping drops its clauses past this many variables, since a satisfiable query assigns them all.
    sweep_variables = 3000, 1..=NEVER;

    // IC3

    /// The work that may go into finding latches that are always equal.
    latch_sweep_work = 50_000_000, 0..=NEVER;
    /// The work before it first looks for invariants among its lemmas.
    invariants_after = 2_000_000, 0..=NEVER;
    /// Each look may add this many hundredths of the work so far.
    invariants_share = 15, 0..=1000;
    /// Counterexamples to generalisation are blocked once an obligation has come back this often.
    counterexample_visits = 1, 1..=NEVER;
    /// With 1, its lemmas may speak of gates that read no input.
    internal_signals = 0, 0..=1;
    /// With 1, it starts with no latch and no constraint.
    localises = 0, 0..=1;
    /// A bounded query about a failure that may be spurious gets so many conflicts, before it keeps to its inputs.
    refinement_conflicts = 0, 0..=1 << 30;
    /// If that query would have more clauses than this, nothing is hidden any longer.
    refinement_clauses = 4_000_000, 0..=1 << 31;
    /// Its solver thins its learnt clauses out after this many new ones, and more in a large circuit.
    learnt_interval = 100, 1..=NEVER;

    // Simulation

    /// The steps after which the runs in rare states take the places of the others.
    leg_steps = 8, 1..=1 << 20;

    // Fair cycles

    /// It gives up once its decision diagrams need more nodes than this.
    diagram_nodes = 1 << 21, 0..=1 << 28;
    /// It first drops garbage and reorders its variables at this many nodes.
    first_reordering = 10_000, 1..=1 << 28;
    /// A gate whose diagram has more nodes than this gets a variable of its own.
    gate_nodes = 100, 1..=1 << 28;
    /// Parts of the transition relation are joined up to this many nodes.
    cluster_nodes = 400, 1..=1 << 28;
}
