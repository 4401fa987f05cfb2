//! The tuned constants of the solver. None changes an answer.

use wordbmc_bits::cadical::INPROCESSING_DELAY;
use wordbmc_runtime::{NEVER, tuning_table};

tuning_table! {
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
    escalation_grace = 100_000, 0..=NEVER;
    /// In each query, integer arithmetic may visit this many nodes more than the explainers.
    integer_credit = 1_000_000, 0..=NEVER;
    /// The steps that it may take on one question. With 0 it is never asked.
    integer_steps = 100_000, 0..=NEVER;
    /// The steps that multiplying out may take on one comparison. With 0 products are never left free.
    polynomial_steps = 3_000_000, 0..=NEVER;
    /// A query first gets this much work with its products left free, and then as much with exact ones.
    sketching_work = 5_000_000, 1..=1 << 40;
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
    /// Inprocessing comes this many times less often than by its own default.
    inprocessing_delay = INPROCESSING_DELAY, 1..=1000;
}
