//! Whether the assertions that hold have anything to check.
//!
//! Each has a *trigger*: it is reached, and its antecedents are met. A second checker looks for the triggers as it would
//! for failures, with a small part of the work that the first has done.

use super::Checker;
use super::limits::Limits;
use crate::error::Error;
use crate::knowledge::Knowledge;
use crate::options::Options;
use crate::tuning::Tuning;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use wordbmc_frontends::Property;
use wordbmc_runtime::scheduler::time_for;
use wordbmc_terms::Term;

/// What is known of a trigger.
#[derive(Clone, Copy, Default)]
struct Sighting {
    /// It is met in this frame,
    frame: Option<usize>,
    /// and in none before this one.
    cleared: usize,
}

impl Sighting {
    fn is_vacuous(self, bound: usize) -> Option<bool> {
        match self.frame {
            Some(frame) if frame <= bound => Some(false),
            _ => (self.cleared >= bound.saturating_add(1)).then_some(true),
        }
    }
}

#[derive(Default)]
pub(super) struct Vacuity {
    by_trigger: FxHashMap<Term, Sighting>,
    /// That of all the searches since the checker's own count of work began.
    work: u64,
}

impl Vacuity {
    /// Whether a property's trigger is never met within a bound, if that is known. It has to hold on some path.
    pub fn of(&self, property: &Property, bound: usize) -> Option<bool> {
        self.by_trigger.get(&trigger_of(property)?)?.is_vacuous(bound)
    }

    pub fn forget_work(&mut self) {
        self.work = 0;
    }
}

fn trigger_of(property: &Property) -> Option<Term> {
    property.statement.as_ref()?.trigger
}

impl Checker {
    /// Looks for the triggers of the properties that hold so far.
    pub(super) fn look_for_triggers(&mut self, bound: Option<usize>, limits: &Limits) -> Result<(), Error> {
        let goals = self.open_triggers(bound.unwrap_or(usize::MAX));
        let allowance = self.vacuity_allowance().saturating_sub(self.vacuity.work);
        if goals.is_empty() || allowance == 0 {
            return Ok(());
        }
        let own = &self.problem.options;
        let options = Options {
            all: true,
            resets: own.resets.clone(),
            solver: own.solver.clone(),
            tuning: Tuning { turn_work: own.tuning.vacuity_turn_work, ..own.tuning.clone() },
            skipped_passes: own.skipped_passes.clone(),
            jobs: Some(1),
            cache: own.cache.clone(),
            cache_mib: own.cache_mib,
            purpose: format!("triggers of {}", own.purpose),
            ..Options::default()
        };
        let model = self.problem.given.edited(|system| system.properties = goals.clone());
        let mut checker = Checker::with_interrupt(&model, options, self.interrupt.clone())?;
        checker.scheduler.change(Knowledge::take_paths_for_granted);
        // With several jobs the check's work has been measured in time, and so the search is held to that time too.
        let patience = (own.job_count() > 1).then(|| time_for(allowance));
        let parts =
            [(allowance.min(own.tuning.sure_vacuity_work), limits.within(None)), (allowance, limits.within(patience))];
        for (work, mut limits) in parts {
            checker.scheduler.limit_work(work);
            checker.search(bound, &mut limits, |_| {})?;
        }
        checker.write_cache();
        checker.scheduler.read(|known| {
            for (goal, found) in goals.iter().zip(&known.properties) {
                let cleared = if found.proof.is_some() { usize::MAX } else { found.cleared };
                self.vacuity.by_trigger.insert(goal.bad, Sighting { frame: found.failing_frame(), cleared });
            }
        });
        self.vacuity.work += checker.scheduler.total_work();
        Ok(())
    }

    /// For each trigger that needs a search, a property that fails where it is met.
    fn open_triggers(&mut self, bound: usize) -> Vec<Property> {
        let system = &self.problem.model.system;
        let holding = self.scheduler.read(Knowledge::holding);
        let mut goals = BTreeMap::new();
        for property in holding.into_iter().map(|position| &system.properties[self.problem.properties[position]]) {
            let Some(trigger) = trigger_of(property) else { continue };
            if let Some(value) = system.terms.as_const(trigger) {
                let never = Sighting { frame: None, cleared: usize::MAX };
                let always = Sighting { frame: Some(0), cleared: 0 };
                self.vacuity.by_trigger.insert(trigger, if value.is_zero() { never } else { always });
            } else if self.vacuity.of(property, bound).is_none() {
                goals.insert(trigger, Property { bad: trigger, ..property.clone() });
            }
        }
        goals.into_values().collect()
    }

    /// A part of the work that each job has done, and of what it took to read the design.
    fn vacuity_allowance(&self) -> u64 {
        let (options, tuning) = (&self.problem.options, &self.problem.options.tuning);
        let checking = self.scheduler.total_work() / options.job_count() as u64;
        let reading = tuning.reading_work + tuning.reading_work_per_term * self.problem.given.system.terms.len() as u64;
        (checking + reading) / 100 * tuning.vacuity_share
    }
}
