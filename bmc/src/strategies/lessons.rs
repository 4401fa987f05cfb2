//! How a prover takes lemmas from the cache, and leaves its own there.

use super::Context;
use crate::cache::{Lesson, Source};
use crate::knowledge::Reuse;
use rustc_hash::FxHashSet;
use std::sync::Arc;
use wordbmc_runtime::Halt;

/// A prover leaves its lemmas each time its work has grown by this part.
const GROWTH: u64 = 10;

impl Context<'_> {
    /// What a prover has left for these goals.
    pub fn lessons(&self, source: Source, goals: &[usize]) -> Result<Vec<Arc<Lesson>>, Halt> {
        let mut lessons: Vec<Arc<Lesson>> = self.read(|known| {
            goals.iter().filter_map(|&goal| known.property(goal).experience.lessons.get(&source).cloned()).collect()
        })?;
        let mut seen = FxHashSet::default();
        lessons.retain(|lesson| seen.insert(Arc::as_ptr(lesson)));
        Ok(lessons)
    }

    /// Leaves a lesson for those of the goals that have no proof yet, in the place of the last. It is made only if there
    /// is a cache.
    pub fn leave(&self, source: Source, goals: &[usize], make: impl FnOnce() -> Lesson) -> Result<(), Halt> {
        if self.options.cache.is_none() {
            return Ok(());
        }
        let lesson = Arc::new(make());
        self.worker.publish(|known| {
            for &goal in goals {
                let property = &mut known.properties[self.scope.positions[goal]];
                if property.proof.is_none() {
                    property.experience.lessons.insert(source, lesson.clone());
                }
            }
        })
    }

    /// The work at which a prover next leaves a lesson, if it has left one at this much.
    pub fn next_lesson_at(&self, work: u64) -> u64 {
        if self.options.cache.is_some() { work + work / GROWTH + self.options.tuning.lesson_work } else { u64::MAX }
    }

    /// The work for which this worker is a favourite.
    pub fn head_start(&self) -> Result<u64, Halt> {
        self.read(|known| known.head_start().unwrap_or(0))
    }

    /// Tells the user what has been of use.
    pub fn count_reuse(&self, count: impl FnOnce(&mut Reuse)) -> Result<(), Halt> {
        self.worker.publish(|known| count(&mut known.reuse))
    }
}
