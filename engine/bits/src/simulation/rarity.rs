//! Prefers the runs that are in states of a kind seldom seen (Mishchenko, Brayton and others, "rarity simulation").

use super::runs::{RUNS, Runs};

/// Latches are looked at in groups of this many neighbours.
const GROUP: usize = 8;
const STATE_BITS: u32 = 18;
/// This part of the runs goes on, each in as many copies.
const COPIES: usize = 4;

pub(super) struct Rarity {
    /// By group and by its value: how often it has been seen.
    counts: Vec<[u32; 1 << GROUP]>,
    /// The same by the hash of a whole state.
    states: Vec<u32>,
}

/// Counts one more sighting, and says how rare it is.
fn seen(count: &mut u32) -> f32 {
    *count = count.saturating_add(1);
    1.0 / *count as f32
}

impl Rarity {
    pub fn new(latches: usize) -> Rarity {
        Rarity { counts: vec![[0; 1 << GROUP]; latches.div_ceil(GROUP)], states: vec![0; 1 << STATE_BITS] }
    }

    /// For each run, the one among the `alive` that it is to go on from, which is itself if it is among the rarest.
    /// At least one must be alive.
    pub fn parents(&mut self, state: &[Runs], alive: Runs) -> Vec<usize> {
        let mut scores: Vec<(f32, usize)> = (0..RUNS).filter(|&run| alive.get(run)).map(|run| (0.0, run)).collect();
        let mut hashes = [0u32; RUNS];
        for (group, counts) in state.chunks(GROUP).zip(&mut self.counts) {
            let value_in = |run| group.iter().fold(0, |value, latch| 2 * value + usize::from(latch.get(run)));
            for (score, run) in &mut scores {
                let value = value_in(*run);
                *score += seen(&mut counts[value]);
                hashes[*run] = (hashes[*run].rotate_left(5) ^ value as u32).wrapping_mul(0x9e37_79b9);
            }
        }
        for (score, run) in &mut scores {
            *score += seen(&mut self.states[(hashes[*run] >> (u32::BITS - STATE_BITS)) as usize]);
        }
        scores.sort_by(|a, b| b.0.total_cmp(&a.0));
        scores.truncate(RUNS / COPIES);
        let mut parents: Vec<usize> = (0..RUNS).map(|run| scores[run % scores.len()].1).collect();
        scores.iter().for_each(|&(_, run)| parents[run] = run);
        parents
    }
}
