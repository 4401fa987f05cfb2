//! The tuned constants of the checker. None changes an answer.

use wordbmc_runtime::scheduler::TURN_WORK;
use wordbmc_runtime::{NEVER, tuning_table};

tuning_table! {
    // The scheduler

    /// The work in one turn of a worker.
    turn_work = TURN_WORK, 1..=NEVER;
    /// How often the caller's thread looks at the limits.
    poll_microseconds = 10_000, 1..=1_000_000;
    /// A worker that races others has half its share after this much work in vain, and a third after twice as much.
    patience = 2_000_000, 1..=1 << 40;
    /// It keeps at least this share. An even one is 100.
    least_share = 20, 1..=100;
    /// The share of a worker while it is the first to clear frames, and of IC3 where there is no bound.
    leading_share = 400, 1..=10_000;
    /// The share of a prover in a bounded check while its budget lasts.
    speculative_share = 1000, 1..=10_000;
    /// So much of the forecast work of a check counts twice towards that budget.
    quick_check = 100_000_000, 0..=1 << 40;
    /// A prover has an even share while it has cleared so many hundredths of the frames that are cleared.
    keeping_up = 90, 1..=1000;

    // Groups

    /// Small parts of the model are packed into groups of about this many terms.
    group_terms = 1000, 0..=NEVER;
    /// A small cone does not join the parts that read it, if they are more than these.
    hub_readers = 256, 1..=NEVER;
    /// The work that a group gets before the next one starts beside it.
    group_work = 20_000_000, 1..=1 << 40;
    /// A group of at least so many properties opens with the bounded check and induction alone,
    suite_properties = 4, 0..=NEVER;
    /// for this much work.
    opening_work = 20_000_000, 0..=1 << 40;
    /// What is left open gets groups of its own if each has at most this many hundredths of the old cone.
    narrowing_gain = 50, 0..=99;
    /// A dead end is looked for early once a group that lacks some constraints has taken this much work.
    paths_after = 50_000_000, 0..=NEVER;
    /// For each term and frame: the work that may go into making a failure keep the constraints that its group lacks.
    completion_work = 2000, 0..=1 << 20;

    // Suites

    /// A query about all goals gets this much work for each variable of its solver, before each is asked alone.
    joint_query_work = 20, 0..=1 << 20;
    /// With at least so many properties, induction first asks about each in its own neighbourhood.
    large_suite = 300, 0..=NEVER;
    /// The share of induction on a suite, and of the bounded check while induction waits for that.
    suite_share = 2000, 1..=10_000;
    /// It is a half after this much work on steps that have proved nothing.
    suite_patience = 50_000_000, 1..=1 << 40;
    /// The share of induction in a bounded check that asks for no proof, once its budget is gone.
    induction_share = 15, 1..=10_000;

    // The cache

    /// The share of a strategy that has won in an earlier run, and of the one that tries old paths.
    favourite_share = 4000, 1..=100_000;
    /// A favourite keeps that share for so many times the work that it took then,
    head_start = 3, 0..=1000;
    /// and for this much more.
    least_head_start = 5_000_000, 0..=1 << 40;
    /// The share for old paths is a half after this much work.
    recall_patience = 5_000_000, 1..=1 << 40;
    /// The MCSAT engine's lemmas are kept from so many first frames of the bounded check,
    rehearsed_frames = 16, 0..=1000;
    /// if those have taken this much effort.
    rehearsed_effort = 100_000, 0..=NEVER;
    /// The next run gives each this much work.
    rehearsal_work = 20_000, 0..=1 << 40;
    /// The least work of a prover between two copies of its lemmas.
    lesson_work = 5_000_000, 1..=1 << 40;

    // Vacuity

    /// The search for triggers gets so many hundredths of the work of the check and of reading the design.
    vacuity_share = 18, 0..=10_000;
    /// Reading a design in Verilog counts as this much work,
    reading_work = 6_000_000, 0..=1 << 40;
    /// and this much more for each of its terms.
    reading_work_per_term = 1000, 0..=1 << 20;
    /// So much of that search is done however long it takes, so that easy answers do not depend on the machine's load.
    sure_vacuity_work = 500_000, 0..=1 << 40;
    /// The work in one of its turns.
    vacuity_turn_work = 30_000, 1..=1 << 40;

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
    /// The gates that the first sweep may visit. Each later sweep gets ten times as many.
    sweep_steps = 10_000_000, 0..=1 << 40;

    // IC3

    /// In a bounded check it starts, as induction does, once one frame has taken this much work,
    expensive_frame = 200_000, 1..=NEVER;
    /// or all of them this much.
    ic3_after = 1_000_000, 0..=NEVER;
    /// It stays out of a bounded check of a design with more bits than this.
    ic3_bits = 1_000_000, 0..=NEVER;
    /// Nor does it start before the others have done this much work for each bit.
    ic3_work_per_bit = 400, 0..=1 << 20;
    /// Its share in a bounded check once its budget is gone.
    ic3_share = 15, 1..=10_000;
    /// The least work that first goes into the properties that keep a suite from being inductive.
    blocker_work = 10_000_000, 0..=NEVER;
    /// With no bound and no job to spare, its second preset starts after this much work on a group,
    presets_after = 2_000_000_000, 1..=NEVER;
    /// with this share,
    preset_share = 400, 1..=10_000;
    /// which is a half after this much work of its own.
    preset_patience = 400_000_000, 1..=1 << 40;
    /// One of those that localises ends once it hides fewer hundredths of the latches than this.
    least_hidden = 80, 0..=100;
    /// The longest lemma that other strategies get.
    shared_length = 3, 0..=1000;
    /// A product or a quotient of at least this many bits is first an unknown function.
    unknown_width = 16, 1..=1 << 20;
    /// A memory of more bits is first followed only at a few addresses.
    exact_memory_bits = 1024, 0..=1 << 24;
    /// A memory of more bits is never followed in full.
    most_memory_bits = 1 << 17, 0..=1 << 24;

    // IC3 on words

    /// Its share in a bounded check once its budget is gone.
    word_ic3_share = 4, 1..=10_000;
    /// Its share where there is no bound.
    unbounded_word_ic3_share = 150, 1..=10_000;
    /// A cube names each bit of a register of at most this width. Wider ones it knows only by atoms.
    cube_bits = 1, 1..=1 << 20;

    // Invariants by cases

    /// In a bounded check they start after this much work.
    cases_after = 100_000_000, 0..=NEVER;
    /// Their share there once their budget is gone.
    cases_share = 4, 1..=10_000;
    /// Their share where there is no bound.
    unbounded_cases_share = 400, 1..=10_000;
    /// Their share where two versions of a design are compared.
    miter_cases_share = 2000, 1..=10_000;
    /// Either is a half after this much work.
    cases_patience = 400_000_000, 1..=1 << 40;
    /// The work that each kind gets at first.
    first_cases_work = 5_000_000, 1..=1 << 40;
    /// A step that takes more work than this is tried with escalation if it had none, and the other way round.
    slow_cases_query = 10_000_000, 2..=1 << 40;

    // Deep failures

    /// With no bound, the share of `simulation` is a half after this much work.
    simulation_patience = 200_000_000, 1..=1 << 40;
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

impl Tuning {
    /// Whether so many properties are a suite.
    pub(crate) fn is_suite(&self, properties: usize) -> bool {
        properties as u64 >= self.suite_properties
    }
}
