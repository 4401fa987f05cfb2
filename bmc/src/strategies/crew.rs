//! The workers of one strategy. Jobs that the first workers leave free go to further ones, with other settings.

use crate::knowledge::Knowledge;
use crate::options::Options;

/// Which of a strategy's workers this one is.
#[derive(Clone, Copy)]
pub(crate) struct Crew {
    /// How many there are, on all engines.
    pub size: usize,
    /// Its place among those on its engine, and how many those are.
    pub copy: usize,
    pub copies: usize,
}

impl Crew {
    /// The first copy has the user's options. Each other has a seed of its own, and constants that suit other models.
    pub fn options(self, given: &Options) -> Options {
        let mut options = given.clone();
        options.solver.seed = given.solver.seed.wrapping_add(self.copy as u64);
        let tuning = &mut options.tuning;
        if self.copy % 2 == 1 {
            // Quick to bits, quick to simplify, and no effort on counterexamples to generalisation.
            tuning.named_trial = 0;
            tuning.cheap_frame = 0;
            options.solver.tuning.restart_margin = 130;
            options.solver.tuning.inprocessing_delay = 1;
            options.bit_tuning.counterexample_visits = u64::from(u32::MAX);
        }
        if self.copy / 2 % 2 == 1 {
            // Longer stretches of everything, and memories in full.
            options.solver.tuning.reduce_interval *= 4;
            tuning.jump_stride *= 4;
            options.bit_tuning.leg_steps *= 8;
            tuning.exact_memory_bits = tuning.most_memory_bits;
        }
        options
    }

    /// The goals that fall to this copy. Once it has none of its own, or the others are gone, it takes all.
    pub fn part_of(self, goals: Vec<usize>, known: &Knowledge) -> Vec<usize> {
        let own: Vec<usize> = goals.iter().copied().filter(|goal| goal % self.copies == self.copy).collect();
        if own.is_empty() || known.has_lost_workers() { goals } else { own }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::knowledge::{Counters, Need, Pace};
    use wordbmc_engine::Engine;

    #[test]
    fn the_first_copy_takes_over_the_goals_of_those_that_were_ended() {
        let mut known = Knowledge::new(4, false, &Options::default());
        let first = Crew { size: 2, copy: 0, copies: 2 };
        assert_eq!(first.part_of(known.open(), &known), [0, 2]);
        known.counters.push(Counters::new("bounded", Engine::Mcsat, Need::Ended, Pace::Racing));
        assert_eq!(first.part_of(known.open(), &known), [0, 1, 2, 3]);
    }
}
