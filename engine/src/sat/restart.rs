//! Restarts when recent clauses are worse than usual. Most queries of a bounded check have no solution, and
//! refutations gain from frequent restarts.

const MIN_CONFLICTS: u32 = 2;
const FAST_WINDOW: f64 = 32.0;
const SLOW_WINDOW: f64 = 4096.0;

#[derive(Default)]
pub(super) struct Restarts {
    /// Moving averages of the glue.
    fast: f64,
    slow: f64,
    samples: f64,
    margin: f64,
    since_restart: u32,
}

impl Restarts {
    pub fn new(margin: f64) -> Restarts {
        Restarts { margin, ..Restarts::default() }
    }

    pub fn note(&mut self, glue: u32) {
        self.samples += 1.0;
        self.since_restart += 1;
        self.fast += (f64::from(glue) - self.fast) / self.samples.min(FAST_WINDOW);
        self.slow += (f64::from(glue) - self.slow) / self.samples.min(SLOW_WINDOW);
    }

    pub fn take_due(&mut self) -> bool {
        let due = self.since_restart >= MIN_CONFLICTS && self.fast > self.margin * self.slow;
        if due {
            self.since_restart = 0;
        }
        due
    }
}
