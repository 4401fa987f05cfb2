//! Random inputs with habits. A reset has to be rare and a queue has to fill, and even odds give neither.

use super::runs::Runs;
use rustc_hash::FxHashMap;
use wordbmc_terms::Term;

/// How one input behaves, in each run.
#[derive(Clone, Copy)]
struct Habit {
    /// In these runs it takes its usual value but for a rare step. In the others the odds are even.
    is_steady: Runs,
    usual: Runs,
    /// In these of the steady runs it keeps a value that it has changed to.
    is_sticky: Runs,
    /// In these it has no rare step at all.
    is_fixed: Runs,
}

pub(super) struct Stimulus {
    habits: Vec<Habit>,
    /// Each has a 1 in about one run in sixteen.
    rare: Vec<Runs>,
    /// These runs mostly give all inputs the values of the step before, as waiting for a timer needs.
    is_patient: Runs,
}

/// How many patterns of rare steps there are to choose from. Each can be rotated too.
const RARE_PATTERNS: usize = 64;

impl Stimulus {
    /// `words` has the variable that each input is a bit of. In some runs all bits of a word are alike.
    pub fn new(words: impl Iterator<Item = Term>, rng: &mut fastrand::Rng) -> Stimulus {
        let mut random = || Runs::random(rng);
        let rare = (0..RARE_PATTERNS).map(|_| random() & random() & random() & random()).collect();
        let has_habits = random() | random() | random();
        let mut shared = FxHashMap::default();
        let mut habits = Vec::new();
        for word in words {
            let habit = *shared.entry(word).or_insert_with(|| Habit {
                is_steady: has_habits & (random() | random()),
                usual: random(),
                is_sticky: random() & random(),
                is_fixed: random() & random(),
            });
            habits.push(Habit { usual: habit.usual ^ (habit.is_sticky & random()), ..habit });
        }
        Stimulus { habits, rare, is_patient: random() & random() }
    }

    /// The runs whose inputs stay as they are in this step.
    pub fn repeats(&self, rng: &mut fastrand::Rng) -> Runs {
        self.is_patient & (Runs::random(rng) | Runs::random(rng) | Runs::random(rng))
    }

    /// The next values of an input.
    pub fn next(&mut self, input: usize, rng: &mut fastrand::Rng) -> Runs {
        let habit = &mut self.habits[input];
        let choice = rng.u32(..) as usize;
        let changes = self.rare[choice % RARE_PATTERNS].rotated(choice / RARE_PATTERNS) & !habit.is_fixed;
        let steady = habit.usual ^ changes;
        habit.usual = habit.is_sticky.select(steady, habit.usual);
        habit.is_steady.select(steady, Runs::random(rng))
    }
}
