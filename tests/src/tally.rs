//! What the cases have covered.

use std::collections::BTreeMap;
use std::fmt;

/// Counts, by name.
#[derive(Default)]
pub struct Tally(BTreeMap<String, u64>);

impl Tally {
    pub fn add(&mut self, name: impl Into<String>, amount: impl Into<u64>) {
        *self.0.entry(name.into()).or_default() += amount.into();
    }

    pub fn count(&mut self, name: impl Into<String>) {
        self.add(name, true);
    }

    pub fn get(&self, name: &str) -> u64 {
        self.0.get(name).copied().unwrap_or(0)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(name, count)| writeln!(f, "{count:>12} {name}"))
    }
}
