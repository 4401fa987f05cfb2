//! The presets: other constants for a strategy, which suit other models. Spare jobs go to replicas that have them.

use crate::options::Options;

type Constants = &'static [(&'static str, u64)];

/// Quick to bits, quick to simplify, and no effort on counterexamples to generalisation.
const QUICK: Constants = &[
    ("named_trial", 0),
    ("cheap_frame", 0),
    ("restart_margin", 130),
    ("inprocessing_delay", 1),
    ("counterexample_visits", u32::MAX as u64),
];

/// Longer stretches of everything, and memories in full.
const PATIENT: Constants =
    &[("reduce_interval", 8000), ("jump_stride", 40), ("leg_steps", 64), ("exact_memory_bits", 1 << 17)];

/// A strategy's first worker has the first of these, its first replica the second, and so on in a circle.
const PRESETS: &[&[Constants]] = &[&[], &[QUICK], &[PATIENT], &[QUICK, PATIENT]];

/// The options of a strategy's worker with this number. Each has a seed of its own too.
pub(super) fn options(given: &Options, replica: usize) -> Options {
    let mut options = given.clone();
    options.solver.seed = given.solver.seed.wrapping_add(replica as u64);
    for &(name, value) in PRESETS[replica % PRESETS.len()].iter().copied().flatten() {
        options.tune(name, value).expect("a test has tried each");
    }
    options
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_preset_can_be_set_and_is_unlike_the_others() {
        let with_one_seed = |replica| {
            let mut options = options(&Options::default(), replica);
            options.solver.seed = 0;
            options
        };
        let all: Vec<Options> = (0..PRESETS.len()).map(with_one_seed).collect();
        assert_eq!(all[0], Options::default());
        assert!((1..all.len()).all(|at| !all[..at].contains(&all[at])));
    }
}
