//! Enters what the entries of the cache say. This file alone decides what is trusted.

use super::cache::Run;
use crate::cache::{Comparison, Entry, Lesson, Record, Source, StoredCredit};
use crate::evidence::Evidence;
use crate::knowledge::{Credit, Knowledge, Property, SolverKind};
use crate::options::{Options, Question};
use crate::strategies::STRATEGIES;
use crate::trace::Path;
use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;
use wordbmc_terms::Term;

pub(super) fn enter(entries: &[Entry], run: &Run, options: &Options, bound: Option<usize>, known: &mut Knowledge) {
    let mut related: Vec<Recall> = entries.iter().filter_map(|entry| Recall::new(entry, run, options)).collect();
    related.sort_by_key(|recall| Reverse(recall.comparison.likeness));
    for recall in &related {
        if !options.solver.self_check {
            recall.enter_verdicts(known);
            recall.enter_induction(bound, known);
            recall.enter_paths(known);
        }
        recall.enter_experience(known);
    }
}

struct Recall<'a> {
    entry: &'a Entry,
    run: &'a Run,
    options: &'a Options,
    comparison: Comparison,
    new_variables: Arc<[Term]>,
    /// Those of the entry, each restated once it is needed.
    paths: Vec<OnceCell<Option<Path>>>,
    lessons: Vec<OnceCell<(Source, Arc<Lesson>)>>,
}

/// The constraints that an old verdict rests on, as a group of today sees them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Premises {
    /// One of them has changed or is gone, or the group has a new one.
    Changed,
    OfGroup,
    /// They are as they were, and some are not the group's.
    BeyondGroup,
}

impl<'a> Recall<'a> {
    fn new(entry: &'a Entry, run: &'a Run, options: &'a Options) -> Option<Recall<'a>> {
        let comparison = Comparison::new(&run.survey, &entry.outline)?;
        let new_variables = comparison.new_variables.clone().into();
        let paths = vec![OnceCell::new(); entry.paths.len()];
        let lessons = vec![OnceCell::new(); entry.lessons.len()];
        Some(Recall { entry, run, options, comparison, new_variables, paths, lessons })
    }

    /// The record of a property that has the same cone and was checked from the same frame on.
    fn same_record(&self, position: usize) -> Option<&Record> {
        let record = self.entry.records.get(self.comparison.same[position]?)?;
        (self.entry.setting.first_frame == self.run.setting.first_frame).then_some(record)
    }

    fn premises(&self, record: &Record, group: usize) -> Premises {
        let own = &self.run.constraints[group];
        let kept = |&old: &usize| *self.comparison.kept_constraints.get(old)?;
        let old = self.entry.constraint_sets.get(record.constraints);
        let Some(kept) = old.and_then(|old| old.iter().map(kept).collect::<Option<Vec<usize>>>()) else {
            return Premises::Changed;
        };
        if own.iter().any(|&index| !self.comparison.is_old_constraint[index]) {
            Premises::Changed
        } else if kept.iter().all(|index| own.binary_search(index).is_ok()) {
            Premises::OfGroup
        } else {
            Premises::BeyondGroup
        }
    }

    /// What stands behind the entry's proofs. Without it they have to be found again, for the sake of a certificate.
    fn evidence(&self) -> Option<Evidence> {
        let survey = &self.run.survey;
        if !self.options.certificate || self.options.question == Question::Liveness {
            return Some(Evidence::Lacking("the proof is from the cache"));
        }
        let stored = self.entry.invariant.as_ref().filter(|_| self.entry.is_about(survey))?;
        Some(Evidence::OfModel(stored.restored(survey, &self.comparison)?.into()))
    }

    fn enter_verdicts(&self, known: &mut Knowledge) {
        let evidence = self.evidence().map(Arc::new);
        let mut decided = BTreeMap::new();
        for (position, property) in known.properties.iter_mut().enumerate() {
            let Some((record, group)) = self.same_record(position).zip(self.run.group_of[position]) else { continue };
            let premises = *decided.entry((record.constraints, group)).or_insert_with(|| self.premises(record, group));
            if premises == Premises::Changed || (record.cleared.is_none() && evidence.is_none()) {
                continue;
            }
            property.is_cached |= record.has_failed;
            let depths = &mut property.experience.depths;
            depths.reached = depths.reached.max(record.depths.reached);
            let cleared = record.cleared.unwrap_or(usize::MAX);
            if cleared > property.cleared && property.failure.is_none() {
                property.cleared = cleared;
                property.is_cached = true;
                property.proof = evidence.clone().filter(|_| cleared == usize::MAX);
                property.settled_by = record.settled_by.as_ref().and_then(credit);
                known.rests_on_all_constraints |= premises == Premises::BeyondGroup;
            }
        }
    }

    /// Under a bound, `proved` says that induction succeeds within it. That depends on all the other properties too.
    fn enter_induction(&self, bound: Option<usize>, known: &mut Knowledge) {
        let Run { survey, setting, .. } = self.run;
        let is_same_question = self.entry.is_about(survey) && self.entry.setting == *setting;
        let Some(bound) = bound.filter(|_| is_same_question && setting.exact_induction.is_some()) else { return };
        let deepest = (bound - setting.first_frame).saturating_add(1);
        let records = (0..known.properties.len()).filter_map(|position| Some((position, self.same_record(position)?)));
        let records: Vec<(usize, &Record)> = records.collect();
        let is_of_use = |(position, record): &(usize, &Record)| {
            record.induction.is_none_or(|depth| depth <= deepest && known.properties[*position].proof.is_some())
        };
        if records.iter().all(is_of_use) {
            for (position, record) in records {
                let property = &mut known.properties[position];
                property.is_proved |= record.induction.is_some();
                property.induction = property.induction.or(record.induction);
                property.next_depth = property.next_depth.max(record.next_depth);
            }
        }
    }

    /// With no bound the search for a dead end may give up, so only the same kind of run would find the same.
    fn enter_paths(&self, known: &mut Knowledge) {
        if self.entry.setting.is_unbounded == self.run.setting.is_unbounded && self.comparison.has_same_constraints() {
            known.enter_frames_with_paths(self.entry.frames_with_paths);
        }
    }

    /// A property keeps what it has from a more alike entry.
    fn enter_experience(&self, known: &mut Knowledge) {
        for (property, like) in known.properties.iter_mut().zip(&self.comparison.like) {
            if let Some(record) = like.and_then(|old| self.entry.records.get(old)) {
                self.add_experience(property, record);
            }
        }
    }

    fn add_experience(&self, property: &mut Property, record: &Record) {
        let experience = &mut property.experience;
        if experience.failure.is_none() {
            let path = record.failure.and_then(|index| self.path(index));
            experience.failure = path.map(|path| (path, self.new_variables.clone()));
        }
        for (source, lesson) in record.lessons.iter().filter_map(|&index| self.lesson(index)) {
            experience.lessons.entry(source).or_insert(lesson);
        }
        if property.favourites.is_empty() && self.entry.setting.is_unbounded == self.run.setting.is_unbounded {
            property.favourites = record.favourites.iter().filter_map(credit).collect();
            experience.depths.won = record.depths.won;
        }
    }

    fn path(&self, index: usize) -> Option<Path> {
        let stored = self.entry.paths.get(index)?;
        self.paths[index].get_or_init(|| stored.restored(&self.run.survey, &self.comparison)).clone()
    }

    fn lesson(&self, index: usize) -> Option<(Source, Arc<Lesson>)> {
        let (source, stored) = self.entry.lessons.get(index)?;
        let restate = || (*source, Arc::new(stored.renamed(|number| self.comparison.variable(number))));
        Some(self.lessons[index].get_or_init(restate).clone())
    }
}

fn credit(stored: &StoredCredit) -> Option<Credit> {
    Some(Credit {
        strategy: STRATEGIES.iter().find(|strategy| strategy.name == stored.strategy)?.name,
        engine: stored.engine.parse().ok()?,
        solver: if stored.is_on_words { SolverKind::Mcsat } else { SolverKind::Bits },
        work: stored.work,
    })
}
