//! Makes an entry of the cache from what is known.

use super::cache::Run;
use crate::cache::{DepthHints, Entry, Record, StoredCredit, StoredInvariant, StoredPath};
use crate::invariant::Invariant;
use crate::knowledge::{Credit, Knowledge, Property, SolverKind};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// All that an entry is made of. It is quick to take, so that the workers need not wait.
pub(super) struct Snapshot {
    properties: Vec<Property>,
    invariants: Option<Arc<[Invariant]>>,
    frames_with_paths: usize,
    rests_on_all_constraints: bool,
}

impl Snapshot {
    pub fn of(known: &Knowledge) -> Snapshot {
        let Knowledge { frames_with_paths, rests_on_all_constraints, .. } = *known;
        let (properties, invariants) = (known.properties.clone(), known.invariants.clone());
        Snapshot { properties, invariants, frames_with_paths, rests_on_all_constraints }
    }
}

/// A list in which what several properties share stands once.
struct Shared<T> {
    list: Vec<T>,
    indices: FxHashMap<*const (), usize>,
}

impl<T> Shared<T> {
    fn new() -> Shared<T> {
        Shared { list: Vec::new(), indices: FxHashMap::default() }
    }

    fn index<U: ?Sized>(&mut self, original: &Arc<U>, restate: impl FnOnce(&U) -> T) -> usize {
        *self.indices.entry(Arc::as_ptr(original).cast()).or_insert_with(|| {
            self.list.push(restate(original));
            self.list.len() - 1
        })
    }
}

pub(super) fn entry(run: &Run, known: Snapshot) -> Entry {
    let Run { survey, setting, .. } = run;
    let mut constraint_sets = run.constraints.clone();
    let all_constraints = constraint_sets.len();
    constraint_sets.push(survey.constraints().to_vec());
    let (mut paths, mut lessons) = (Shared::new(), Shared::new());
    let mut records = Vec::new();
    for (property, group) in known.properties.iter().zip(&run.group_of) {
        let untried = property.experience.failure.as_ref().map(|(path, _)| path);
        let failure = property.failure.as_ref().or(untried.filter(|path| path.len() > property.cleared));
        let own_lessons = property.experience.lessons.iter().map(|(&source, lesson)| {
            lessons.index(lesson, |lesson| (source, lesson.renamed(|variable| survey.number_of(variable))))
        });
        records.push(Record {
            cleared: property.proof.is_none().then_some(property.cleared),
            constraints: group.filter(|_| !known.rests_on_all_constraints).unwrap_or(all_constraints),
            induction: property.induction,
            next_depth: property.next_depth,
            depths: depth_hints(property),
            settled_by: property.settled_by.map(stored),
            favourites: favourites(property, setting.is_unbounded).into_iter().map(stored).collect(),
            has_failed: property.failure.is_some(),
            failure: failure.map(|path| paths.index(path, |path| StoredPath::new(path, survey))),
            lessons: own_lessons.collect(),
        });
    }
    Entry {
        outline: survey.outline.clone(),
        setting: setting.clone(),
        frames_with_paths: known.frames_with_paths,
        records,
        constraint_sets,
        invariant: known.invariants.map(|invariants| StoredInvariant::new(&invariants, survey, setting.first_frame)),
        paths: paths.list,
        lessons: lessons.list,
    }
}

/// A proof from the cache hands its depth on.
fn depth_hints(property: &Property) -> DepthHints {
    let old = property.experience.depths;
    let handed_on = old.won.filter(|_| property.is_cached && property.proof.is_some());
    DepthHints { won: property.induction.or(handed_on), reached: property.next_depth.max(old.reached) }
}

/// Whoever has settled a property, and under a bound whoever has got furthest. A step needs its base case too.
fn favourites(property: &Property, is_unbounded: bool) -> Vec<Credit> {
    let is_new = property.cleared_by.is_some() || (property.is_decided() && !property.is_cached);
    if !is_new || (is_unbounded && !property.is_decided()) {
        return property.favourites.clone();
    }
    let base =
        property.cleared_by.filter(|_| property.induction.is_some() || !is_unbounded && property.proof.is_none());
    property.settled_by.into_iter().chain(base).collect()
}

fn stored(Credit { strategy, engine, solver, work }: Credit) -> StoredCredit {
    StoredCredit {
        strategy: strategy.into(),
        engine: engine.to_string(),
        is_on_words: solver == SolverKind::Mcsat,
        work,
    }
}
