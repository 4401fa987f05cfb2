//! What the strategies have found out about each property, and what is still wanted.
//!
//! No verdict may depend on who was faster. So without `all` only the lowest property that fails in the first failing
//! frame counts, and a check goes on in every group until it is known which that is.

mod favourites;
mod finding;
mod group;
mod property;
mod reuse;
mod shares;
#[cfg(test)]
mod tests;
mod workers;

pub(crate) use finding::Finding;
pub(crate) use group::{DesignSlot, Group, GroupId, Known, Products};
pub use property::SolverKind;
pub(crate) use property::{Credit, Property};
pub use reuse::Reuse;
pub(crate) use shares::{EVEN, Pace};
pub(crate) use workers::{Need, Readings, Record};

use crate::evidence::Certificate;
use crate::invariant::Invariant;
use crate::options::{Options, Question};
use crate::trace::Path;
use crate::tuning::Tuning;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use wordbmc_engine::{Engine, Stats};

/// With no bound, paths are looked for up to this frame.
const LAST_PATH_FRAME: usize = 1000;

#[derive(Default)]
pub(crate) struct Knowledge {
    pub first_frame: usize,
    /// The last frame to be checked. With no bound it is `usize::MAX`.
    pub bound: usize,
    pub is_unbounded: bool,
    /// By position among the chosen ones.
    pub properties: Vec<Property>,
    /// The constraints that cause the dead end.
    pub clash: Option<Vec<usize>>,
    /// The engine that settled the last frame, failure or proof.
    pub engine: Option<Engine>,
    /// By their numbers in the scheduler.
    pub workers: BTreeMap<usize, Record>,
    /// What the passes found, in the order of their running.
    pub notes: Vec<String>,
    /// The groups that have work left.
    pub unfinished: BTreeSet<GroupId>,
    pub reuse: Reuse,
    /// Invariants of the model that prove all the properties together, once a certificate has been made of them.
    pub invariants: Option<Arc<[Invariant]>>,
    /// Whether what is known of a property may rest on constraints that its first group lacks.
    pub rests_on_all_constraints: bool,
    /// A search of this kind of run has found no dead end in so many frames.
    pub frames_with_paths: usize,
    groups: BTreeMap<GroupId, Group>,
    groups_made: usize,
    tally: Tally,
    /// The first frame that no path reaches.
    dead_end: Option<usize>,
    /// Paths have been looked for up to this many frames.
    explored: usize,
    /// A group that lacks constraints has turned out hard. If those end every path, it would be easy with them.
    wants_paths_early: bool,
    /// How many properties were proved when a certificate was made, with that or why there is none.
    certified: Option<(usize, Result<Certificate, String>)>,
    /// The counters of the workers that have ended.
    earlier_stats: Stats,
    /// The kinds of worker that the memory limit has ended.
    given_up: Vec<Need>,
    question: Question,
    all: bool,
    prove: bool,
    shortest: bool,
    certifies: bool,
    tuning: Tuning,
}

/// Sums over all properties, which each finding keeps up to date.
#[derive(Default)]
struct Tally {
    /// Of the wanted ones: their number, and how many are proved or fail within the bound.
    wanted: usize,
    wanted_proofs: usize,
    failures: usize,
    /// The frame and the position of the least of those failures.
    first_failure: Option<(usize, usize)>,
    proofs: usize,
}

impl Knowledge {
    /// `is_wanted` has an entry for each property.
    pub fn new(is_wanted: &[bool], is_constrained: bool, options: &Options) -> Knowledge {
        let property = |&is_wanted: &bool| Property { is_wanted, cleared: options.first_frame, ..Property::default() };
        Knowledge {
            first_frame: options.first_frame,
            properties: is_wanted.iter().map(property).collect(),
            explored: if is_constrained { 0 } else { usize::MAX },
            question: options.question,
            all: options.all,
            prove: options.prove,
            shortest: options.shortest,
            certifies: options.certifies(),
            tuning: options.tuning.clone(),
            ..Knowledge::default()
        }
    }

    /// Nobody asks whether the constraints leave a path.
    pub fn take_paths_for_granted(&mut self) {
        self.explored = usize::MAX;
    }

    /// The search for a dead end has found none in so many frames.
    pub fn enter_frames_with_paths(&mut self, frames: usize) {
        self.frames_with_paths = self.frames_with_paths.max(frames);
        self.explored = self.explored.max(frames);
    }

    /// Starts a run, with a bound or with none.
    pub fn set_bound(&mut self, bound: Option<usize>) {
        self.bound = bound.unwrap_or(usize::MAX);
        self.is_unbounded = bound.is_none();
        for property in &mut self.properties {
            property.is_proved |= self.is_unbounded && property.proof.is_some();
        }
        let wanted = || self.properties.iter().filter(|property| property.is_wanted);
        self.tally = Tally {
            wanted: wanted().count(),
            wanted_proofs: wanted().filter(|property| property.is_proved).count(),
            failures: self.failures().count(),
            first_failure: self.failures().min(),
            proofs: self.proved().len(),
        };
        self.update_agendas();
    }

    fn update_agendas(&mut self) {
        for id in Vec::from_iter(self.groups.keys().copied()) {
            self.update_agenda(id);
        }
    }

    /// What stays known where new groups and workers take the places of all.
    pub fn handed_over(&self, options: &Options) -> Knowledge {
        // With no bound the search for a dead end may have given up.
        let is_doubtful = self.is_unbounded && self.dead_end.is_none() && self.explored < usize::MAX;
        Knowledge {
            properties: self.properties.iter().map(Property::handed_over).collect(),
            reuse: self.reuse.clone(),
            invariants: self.invariants.clone(),
            rests_on_all_constraints: true,
            clash: self.clash.clone(),
            engine: self.engine,
            notes: self.notes.clone(),
            dead_end: self.dead_end,
            explored: if is_doubtful { 0 } else { self.explored },
            certified: self.certified.clone(),
            earlier_stats: self.stats(),
            ..Knowledge::new(&[], true, options)
        }
    }

    /// The frame in which a wanted property is known to fail within the bound.
    fn failure_in_bound(&self, property: &Property) -> Option<usize> {
        property.failing_frame().filter(|&frame| frame <= self.bound && property.is_wanted)
    }

    /// The frame and the position of each of those failures.
    fn failures(&self) -> impl Iterator<Item = (usize, usize)> {
        let properties = self.properties.iter().zip(0..);
        properties.filter_map(|(property, position)| Some((self.failure_in_bound(property)?, position)))
    }

    pub fn failure_count(&self) -> usize {
        self.tally.failures
    }

    /// The frame and the position of the failure that ends the check, unless a better one is found.
    pub fn leading_failure(&self) -> Option<(usize, usize)> {
        self.tally.first_failure.filter(|_| !self.all)
    }

    pub fn wants_proofs(&self) -> bool {
        self.prove || self.is_unbounded
    }

    fn needs_first_failures(&self) -> bool {
        !self.is_unbounded || self.shortest
    }

    /// The frame before which a property has to be cleared.
    pub fn horizon(&self, position: usize) -> usize {
        let behind_leader = self.leading_failure().map(|(frame, leader)| frame + usize::from(position < leader));
        let end = self.bound.saturating_add(1);
        match self.properties[position].failing_frame().into_iter().chain(behind_leader).min() {
            None => end,
            Some(frame) if self.needs_first_failures() => frame.min(end),
            Some(_) => 0,
        }
    }

    /// The first frame in which some property is still open.
    pub fn frontier(&self) -> Option<usize> {
        self.unfinished.iter().filter_map(|&id| self.group(id).agenda.frontier).min()
    }

    /// The failures that can be reported, by position. Under a bound, those are the ones known to be the first.
    pub fn final_failures(&self) -> Vec<(usize, Path)> {
        let counted: Vec<_> = if self.all { self.failures().collect() } else { Vec::from_iter(self.leading_failure()) };
        let frontier = self.frontier().unwrap_or(usize::MAX);
        let is_first = |&(frame, position): &(usize, usize)| {
            frame <= if self.all { self.properties[position].cleared } else { frontier }
        };
        let path = |(_, position): (usize, usize)| Some((position, self.properties[position].failure.clone()?));
        counted.into_iter().filter(|failure| self.is_unbounded || is_first(failure)).filter_map(path).collect()
    }

    /// Whether the proofs can be reported. Whether one came before a failure that ends the check is a matter of timing.
    pub fn proofs_count(&self) -> bool {
        self.leading_failure().is_none()
    }

    /// The positions of the proved properties, wanted or not.
    pub fn proved(&self) -> Vec<usize> {
        (0..self.properties.len()).filter(|&position| self.properties[position].is_proved).collect()
    }

    /// The positions of the wanted properties that can be reported as holding.
    pub fn holding(&self) -> Vec<usize> {
        let is_passed = |position: usize| self.properties[position].cleared.min(self.horizon(position)) > self.bound;
        let is_proved = |position: usize| self.properties[position].is_proved && self.proofs_count();
        let wanted = (0..self.properties.len()).filter(|&position| self.properties[position].is_wanted);
        wanted.filter(|&position| is_proved(position) || is_passed(position)).collect()
    }

    /// The certificate of all proofs so far, or why there is none. One from before the last proof does not count.
    pub fn certificate(&self) -> Option<&Result<Certificate, String>> {
        let (proofs, certificate) = self.certified.as_ref()?;
        (*proofs == self.tally.proofs).then_some(certificate)
    }

    /// Whether all verdicts are in, and the proofs among them still need a certificate.
    pub fn wants_certificate(&self) -> bool {
        let are_all_in = self.proofs_count() && self.unfinished.is_empty();
        self.certifies && are_all_in && self.tally.proofs > 0 && self.certificate().is_none()
    }

    /// How many wanted properties have neither failed nor been proved.
    pub fn unsettled(&self) -> usize {
        self.tally.wanted - self.tally.wanted_proofs - self.tally.failures
    }

    /// Whether some property may yet be reported as holding, which means something only if there are paths.
    fn any_passes(&self) -> bool {
        self.tally.failures < self.tally.wanted && self.leading_failure().is_none()
    }

    /// The length of path that must exist for a pass to mean something, if that is still to be shown.
    pub fn unexplored(&self) -> Option<usize> {
        let last = if self.is_unbounded { LAST_PATH_FRAME.max(self.first_frame) } else { self.bound };
        let frames = last.saturating_add(1);
        (self.any_passes() && self.dead_end.is_none() && self.explored < frames).then_some(frames)
    }

    /// Whether it is time to show that. Before anything has passed, a failure may well make it needless.
    pub fn wants_paths(&self) -> bool {
        let has_proof = self.is_unbounded && self.tally.wanted_proofs > 0;
        self.unexplored().is_some() && (self.unfinished.is_empty() || has_proof || self.wants_paths_early)
    }

    /// The first frame within the bound that no path reaches, where that bears on a verdict.
    pub fn dead_end(&self) -> Option<usize> {
        self.dead_end.filter(|&frame| frame <= self.bound && self.any_passes())
    }

    pub fn wants_clash(&self) -> bool {
        self.dead_end().is_some() && self.clash.is_none()
    }
}

impl wordbmc_runtime::scheduler::Knowledge for Knowledge {
    fn is_done(&self) -> bool {
        self.unfinished.is_empty() && self.unexplored().is_none() && !self.wants_clash() && !self.wants_certificate()
    }

    fn share(&mut self, worker: usize, work: u64) -> u64 {
        self.charge(worker, work)
    }

    fn note_end(&mut self, worker: usize) {
        self.forget_worker(worker);
    }
}
