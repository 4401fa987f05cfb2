//! Every tuned constant of the engines and of the checker, with its range and its meaning. None changes an answer.
//!
//! *Work* is counted in steps of about ten nanoseconds, and *effort* in literals propagated. Neither looks at a clock,
//! but with several jobs the scheduler charges each turn by its time.

macro_rules! table {
    ($($(#[doc = $meaning:literal])+ $name:ident = $default:expr, $range:expr;)*) => {
        /// The tuned constants. Tests set them, and so does the command's hidden flag `--tune NAME=VALUE`.
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct Tuning {
            $($(#[doc = $meaning])+ pub $name: u64,)*
        }

        impl Tuning {
            /// The values that are shipped.
            pub const DEFAULT: Tuning = Tuning { $($name: $default,)* };

            /// Sets a constant by its name.
            pub fn set(&mut self, name: &str, value: u64) -> Result<(), String> {
                let (constant, range) = match name {
                    $(stringify!($name) => (&mut self.$name, $range),)*
                    _ => return Err(format!("`{name}` is none of {}", [$(stringify!($name)),*].join(", "))),
                };
                if !range.contains(&value) {
                    return Err(format!("`{name}` runs from {} to {}", range.start(), range.end()));
                }
                *constant = value;
                Ok(())
            }
        }
    };
}

/// More than any run counts, with room to multiply.
const NEVER: u64 = 1 << 48;

table! {
    // The scheduler

    /// The work in one turn of a worker.
    turn_work = 200_000, 1..=NEVER;
    /// How often the caller's thread looks at the limits.
    poll_microseconds = 10_000, 1..=1_000_000;
    /// A worker that races others has half its share after this much work in vain, and a third after twice as much.
    patience = 2_000_000, 1..=1 << 40;
    /// It keeps at least this share. An even one is 100.
    least_share = 20, 1..=100;
    /// The share of a worker while it is the first to clear frames, and of IC3 where there is no bound.
    leading_share = 400, 1..=10_000;
    /// The share of a prover in a bounded check while its stake lasts.
    wagering_share = 300, 1..=10_000;
    /// So much of the forecast work of a check counts twice towards that stake.
    quick_check = 20_000_000, 0..=1 << 40;
    /// A prover has an even share while it has cleared so many hundredths of the frames that are cleared.
    keeping_up = 90, 1..=1000;

    // The Boolean core

    /// A restart is due when recent glue is this many hundredths of the usual.
    restart_margin = 110, 100..=1000;
    /// After a conflict the search goes back one level only, if it would otherwise jump over more than these.
    longest_jump = 100, 0..=NEVER;
    /// The conflicts before learnt clauses are first thinned out. Later rounds come ever further apart.
    reduce_interval = 2000, 1..=NEVER;
    /// The share of propagation, in hundredths, that vivification may add.
    vivify_share = 20, 0..=100;

    // The word level

    /// Words of up to this many bits start in the Boolean core.
    narrow_width = 16, 1..=1 << 20;
    /// An inline term with more nodes than this gets a word of its own.
    inline_size = 24, 1..=100;
    /// The conflicts in the first period of one way of deciding. Each period is twice as long as the last.
    decision_period = 2000, 1..=NEVER;
    /// What a gate is worth, in nodes visited at word level.
    gate_cost = 200, 1..=1 << 20;
    /// The same where frames recur: a circuit is paid for in each frame, and a lemma only once.
    recurring_gate_cost = 2000, 1..=1 << 20;
    /// All operators of one size are escalated once the word level has cost this many of their circuits.
    escalation_pool = 4, 1..=1 << 20;
    /// Nothing is escalated before so many nodes were visited, since words often need no more.
    escalation_grace = 300_000, 0..=NEVER;
    /// In each query, integer arithmetic may visit this many nodes more than the explainers.
    integer_credit = 1_000_000, 0..=NEVER;
    /// The steps that it may take on one question. With 0 it is never asked.
    integer_steps = 100_000, 0..=NEVER;
    /// Congruence closure ends once its lemmas have brought in this many atoms. With 0 it never starts.
    congruence_atoms = 200_000, 0..=NEVER;
    /// The longest clause that is shifted to other frames.
    reuse_length = 10, 1..=1000;
    /// How many units and how many longer clauses are kept for shifting, the newest of each.
    reuse_clauses = 256, 1..=1 << 20;

    // Arrays

    /// A read looks through at most this many writes before any assignment asks for it.
    eager_writes = 256, 0..=1 << 20;
    /// A free array with indices of at most this width is a word for each cell.
    free_cells_index_width = 2, 0..=8;

    // CaDiCaL

    /// Below this width a multiplier costs less than a round of refinement.
    abstract_width = 16, 1..=1 << 20;
    /// A round of inprocessing costs a pass over all frames, so it comes this many times less often than by default.
    inprocessing_delay = 20, 1..=1000;

    // The passes

    /// A shift becomes a multiplexer of slices only if its steps have at least this many bits.
    lane_width = 4, 1..=1 << 20;
    /// Words stay whole if finding and making their cuts takes more steps than this.
    split_steps = 5_000_000, 0..=NEVER;
    /// The steps that the search for like lanes may take.
    lane_steps = 400_000, 0..=NEVER;
    /// Words are taken apart only if the design then has at most this many hundredths of its bits.
    words_gain = 80, 0..=100_000;
    /// A memory of at most this many bits becomes registers.
    register_bits = 64, 0..=1 << 24;
    /// The search for linear relations gives up after about this many steps.
    relation_steps = 2_000_000, 0..=NEVER;
    /// The widest word that sweeping looks at.
    sweep_width = 256, 1..=1 << 20;
    /// The conflicts that sweeping spends on one pair.
    sweep_conflicts = 200, 1..=1 << 20;
    /// Sweeping drops its clauses past this many variables, since a satisfiable query assigns them all.
    sweep_variables = 3000, 1..=NEVER;
    /// The gates that the first sweep may visit. Each later sweep gets ten times as many.
    sweep_steps = 10_000_000, 0..=1 << 40;

    // IC3

    /// In a bounded check it starts once one frame has taken this much work,
    dear_frame = 500_000, 1..=NEVER;
    /// or all of them this much.
    ic3_after = 10_000_000, 0..=NEVER;
    /// It stays out of a bounded check of a design with more bits than this.
    ic3_bits = 1_000_000, 0..=NEVER;
    /// Nor does it start before the others have done this much work for each bit.
    ic3_work_per_bit = 1000, 0..=1 << 20;
    /// Its share in a bounded check once its stake is gone.
    ic3_share = 15, 1..=10_000;
    /// The work that may go into finding latches that are always equal.
    latch_sweep_work = 50_000_000, 0..=NEVER;
    /// The work before it first looks for invariants among its lemmas, and shares its lemmas.
    invariants_after = 2_000_000, 0..=NEVER;
    /// Each look may add this many hundredths of the work so far.
    invariants_share = 15, 0..=1000;
    /// Counterexamples to generalisation are blocked once an obligation has come back this often.
    counterexample_visits = 1, 1..=NEVER;
    /// Its solver thins its learnt clauses out after this many new ones, and more in a large circuit.
    learnt_interval = 100, 1..=NEVER;
    /// The longest lemma that other strategies get.
    shared_length = 3, 0..=1000;
    /// A memory of more bits is first followed only at a few addresses.
    exact_memory_bits = 1024, 0..=1 << 24;
    /// A memory of more bits is never followed in full.
    most_memory_bits = 1 << 17, 0..=1 << 24;

    // IC3 on words

    /// Its share in a bounded check once its stake is gone.
    word_ic3_share = 4, 1..=10_000;
    /// Its share where there is no bound.
    unbounded_word_ic3_share = 150, 1..=10_000;
    /// A cube names each bit of a register of at most this width. Wider ones it knows only by atoms.
    cube_bits = 1, 1..=1 << 20;

    // Deep failures

    /// With no bound, the share of `simulation` is a half after this much work.
    simulation_patience = 200_000_000, 1..=1 << 40;
    /// The steps after which the runs in rare states take the places of the others.
    leg_steps = 8, 1..=1 << 20;
    /// Under a bound, `simulation` runs only for at least so many properties.
    many_properties = 16, 0..=NEVER;
    /// A query of `jumps` ends at the next multiple of this that is a third further from the start.
    jump_stride = 10, 1..=1 << 20;
    /// Its share is a half after this much work. A query gives no sign of progress before it ends.
    jump_patience = 2_000_000_000, 1..=1 << 40;

    // Liveness

    /// The work that may go into each search for traps, for switches, and for what stops changing.
    settling_work = 50_000_000, 0..=NEVER;
    /// The share of `cycles`, which either ends soon or runs out of nodes.
    cycles_share = 1000, 1..=10_000;
    /// The work that it first spends on one property.
    first_cycles_work = 400_000_000, 1..=NEVER;
    /// It gives up once its decision diagrams need more nodes than this.
    diagram_nodes = 1 << 21, 0..=1 << 28;
    /// It first drops garbage and reorders its variables at this many nodes.
    first_reordering = 10_000, 1..=1 << 28;
    /// A gate whose diagram has more nodes than this gets a variable of its own.
    gate_nodes = 100, 1..=1 << 28;
    /// Parts of the transition relation are joined up to this many nodes.
    cluster_nodes = 400, 1..=1 << 28;

    // After a proof

    /// The least work that goes into a second proof, where the first has no certificate.
    second_proof_work = 300_000_000, 0..=NEVER;
    /// With no bound: the work of each of the two searches for a frame that no path reaches.
    paths_work = 100_000_000, 0..=NEVER;
    /// The work that goes into showing that no infinite path is fair.
    fair_loop_work = 200_000_000, 0..=NEVER;

    // The bounded check

    /// With one job for both engines, CaDiCaL joins after this much work.
    second_engine_after = 20_000_000, 0..=NEVER;
    /// A design of more terms is first tried as it is, since the passes on words may take longer than the check.
    large_design = 5000, 0..=NEVER;
    /// That trial gets this much work for each term.
    plain_trial = 200, 0..=1 << 20;
    /// A design of fewer terms is cheap to unroll with named registers too.
    small_design = 1000, 0..=NEVER;
    /// Addresses of at least this many bits are words, however narrow.
    address_width = 9, 2..=1 << 20;
    /// A datapath has at least this many bits of wide operators for each narrow operator.
    datapath_bits = 40, 0..=1 << 20;
    /// Named registers get this much effort, with each variable counted as ten, before they have to show a gain.
    named_trial = 90_000, 0..=NEVER;
    /// They also stay while a frame costs no more than this, since there is then little to win.
    cheap_frame = 25_000, 0..=NEVER;
    /// The effort after which the design is swept. It is swept twice more, each time after ten times the effort.
    sweep_after = 20_000_000, 0..=1 << 40;
    /// A swept design takes over if it has at most this many hundredths of the terms.
    sweep_gain = 90, 0..=1000;
}

#[cfg(test)]
mod tests {
    use super::Tuning;

    #[test]
    fn a_constant_is_set_by_name_within_its_range() {
        let mut tuning = Tuning::DEFAULT;
        tuning.set("narrow_width", 4).unwrap();
        assert!(tuning.set("narrow_width", 0).is_err() && tuning.set("narrow", 8).is_err());
        assert_eq!(tuning, Tuning { narrow_width: 4, ..Tuning::DEFAULT });
    }
}
