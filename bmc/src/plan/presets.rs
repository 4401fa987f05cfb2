//! The presets: other constants for a strategy, which suit other models. Spare jobs go to replicas that have them.

use crate::options::Options;
use crate::strategies::Strategy;
use crate::tuning::Tuning;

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
const PATIENT: Constants = &[
    ("reduce_interval", 8000),
    ("jump_stride", 40),
    ("leg_steps", 64),
    ("exact_memory_bits", 1 << 17),
    ("refinement_conflicts", 10_000),
];

const LOCALISED: Constants = &[("localises", 1)];
const SIGNALS: Constants = &[("internal_signals", 1)];

/// A strategy's first worker has the first of its presets, its first replica the second, and so on in a circle.
pub(super) type Presets = &'static [&'static [Constants]];

const COMMON: Presets = &[&[], &[QUICK], &[PATIENT], &[QUICK, PATIENT]];
const OF_IC3: Presets =
    &[&[], &[LOCALISED], &[SIGNALS], &[QUICK], &[LOCALISED, SIGNALS, PATIENT], &[SIGNALS, QUICK], &[LOCALISED, QUICK]];

/// Each further preset of IC3 comes after this many times the work of the last.
const DELAY: u64 = 8;

pub(super) fn of(strategy: &Strategy) -> Presets {
    if strategy.name == "ic3" { OF_IC3 } else { COMMON }
}

/// With no bound: how many of a strategy's presets are due after so much work on a group, even with no job to spare.
/// Only those of IC3 differ enough for that.
pub(super) fn due(strategy: &Strategy, work: u64, tuning: &Tuning) -> usize {
    let starts = std::iter::successors(Some(tuning.presets_after), |start| start.checked_mul(DELAY));
    let further = if of(strategy) == OF_IC3 { OF_IC3.len() - 1 } else { 0 };
    1 + starts.take(further).take_while(|&start| start <= work).count()
}

/// The options of a strategy's worker with this number. Each has a seed of its own too.
pub(super) fn options(given: &Options, presets: Presets, replica: usize) -> Options {
    let mut options = given.clone();
    options.solver.seed = given.solver.seed.wrapping_add(replica as u64);
    for &(name, value) in presets[replica % presets.len()].iter().copied().flatten() {
        options.tune(name, value).expect("a test has tried each");
    }
    options
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::strategies::STRATEGIES;

    #[test]
    fn each_preset_can_be_set_and_is_unlike_the_others() {
        for presets in [COMMON, OF_IC3] {
            let with_one_seed = |replica| {
                let mut options = options(&Options::default(), presets, replica);
                options.solver.seed = 0;
                options
            };
            let all: Vec<Options> = (0..presets.len()).map(with_one_seed).collect();
            assert_eq!(all[0], Options::default());
            assert!((1..all.len()).all(|at| !all[..at].contains(&all[at])));
        }
    }

    #[test]
    fn each_preset_of_ic3_is_due_in_the_end() {
        let ic3 = STRATEGIES.iter().find(|strategy| of(strategy) == OF_IC3).unwrap();
        let first = Tuning::DEFAULT.presets_after;
        let counts = [first - 1, first, first * DELAY, u64::MAX].map(|work| due(ic3, work, &Tuning::DEFAULT));
        assert_eq!(counts, [1, 2, 3, OF_IC3.len()]);
    }
}
