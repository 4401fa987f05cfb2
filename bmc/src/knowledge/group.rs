//! A *group* is the unit of work: some properties with their cone, and the designs and lemmas that are made of that.
//!
//! An open property is in one group, and perhaps in the suite that this was narrowed from. So a finding costs time by the
//! size of those alone.

use super::favourites::Favourites;
use super::{Knowledge, Pace, Property};
use crate::design::Design;
use crate::evidence::Lemmas;
use crate::passes::Stage;
use crate::problem::Scope;
use crate::tuning::Tuning;
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct GroupId(pub(super) usize);

/// Whoever asks first for a design makes it, and the others wait.
#[derive(Clone)]
pub(crate) enum DesignSlot {
    /// By the worker with this number.
    Claimed(usize),
    Made(Design),
}

/// What the workers of a group have made for each other.
#[derive(Default)]
pub(crate) struct Products {
    /// By the stages that lead to it.
    pub designs: FxHashMap<Vec<Stage>, DesignSlot>,
    /// The places of properties that broke the last induction step while all others held. They need invariants of their
    /// own, and once they are proved the others may follow.
    pub blockers: Vec<usize>,
    /// IC3's latest.
    pub lemmas: Option<Arc<Lemmas>>,
    /// The latest of IC3 on words. None of them is known to hold in all frames.
    pub word_lemmas: Option<Arc<Lemmas>>,
}

pub(crate) struct Group {
    pub scope: Arc<Scope>,
    pub products: Products,
    /// The least depth that the next induction step can have.
    pub depth: usize,
    /// What its workers have done in all.
    pub work: u64,
    pub has_failure: bool,
    /// One of its failures cannot keep the constraints that it lacks.
    pub has_incomplete_failure: bool,
    /// It has been narrowed, and goes on only with induction, for which it has more hypotheses than its successors.
    pub is_only_for_induction: bool,
    pub favourites: Favourites,
    /// The one such group that it stems from, or is.
    suite: Option<GroupId>,
    /// How many properties were open when it was made.
    first_open: usize,
    pub(super) agenda: Agenda,
}

/// What is left to do in a group. It follows from the properties, and is kept since it is read at every turn.
#[derive(Default)]
pub(super) struct Agenda {
    /// The places of the properties that are not cleared as far as they have to be.
    open: Vec<usize>,
    /// The first frame in which one of those is open.
    pub frontier: Option<usize>,
    wants_induction: bool,
}

impl Group {
    pub fn is_finished(&self) -> bool {
        self.agenda.open.is_empty() && !self.agenda.wants_induction
    }

    pub fn is_suite(&self, tuning: &Tuning) -> bool {
        tuning.is_suite(self.scope.positions.len())
    }

    pub fn has_settled_some(&self) -> bool {
        self.agenda.open.len() < self.first_open
    }

    pub fn open_positions(&self) -> Vec<usize> {
        self.agenda.open.iter().map(|&place| self.scope.positions[place]).collect()
    }
}

impl Knowledge {
    pub fn add_group(&mut self, scope: Scope) -> GroupId {
        let id = GroupId(self.groups_made);
        self.groups_made += 1;
        let (products, agenda) = Default::default();
        let properties = || scope.positions.iter().map(|&position| &self.properties[position]);
        let depth = properties().map(|property| property.next_depth).min().unwrap_or(0).max(1);
        let favourites = Favourites::of(properties(), self.tuning.is_suite(scope.positions.len()));
        let group = Group {
            scope: Arc::new(scope),
            products,
            depth,
            favourites,
            work: 0,
            has_failure: false,
            has_incomplete_failure: false,
            is_only_for_induction: false,
            suite: None,
            first_open: 0,
            agenda,
        };
        self.groups.insert(id, group);
        self.update_agenda(id);
        self.group_mut(id).first_open = self.group(id).agenda.open.len();
        id
    }

    /// Groups that go on where an old one is now. They must have all its open properties.
    pub fn add_successors(&mut self, old: GroupId, scopes: Vec<Scope>) -> Vec<GroupId> {
        let Group { depth, work, suite, .. } = *self.group(old);
        let count = scopes.len() as u64;
        let add = |scope| {
            let id = self.add_group(scope);
            let group = self.group_mut(id);
            (group.depth, group.work, group.suite) = (depth, work / count, suite);
            id
        };
        scopes.into_iter().map(add).collect()
    }

    /// Comes before its successors are added.
    pub fn keep_for_induction(&mut self, id: GroupId) {
        let group = self.group_mut(id);
        group.is_only_for_induction = true;
        group.suite = Some(id);
    }

    /// It must have no worker.
    pub fn remove_group(&mut self, id: GroupId) {
        self.groups.remove(&id);
        self.unfinished.remove(&id);
    }

    /// Whether a group stems from a suite that induction still works on.
    pub fn has_suite(&self, id: GroupId) -> bool {
        self.group(id).suite.is_some()
    }

    /// The groups that may have an open property of this one, which is among them.
    pub(super) fn overlapping(&self, id: GroupId) -> Vec<GroupId> {
        let own = self.group(id);
        match own.suite {
            Some(_) if own.is_only_for_induction => {
                self.groups.iter().filter(|(_, other)| other.suite == own.suite).map(|(&other, _)| other).collect()
            }
            suite => suite.into_iter().chain([id]).collect(),
        }
    }

    pub fn group(&self, id: GroupId) -> &Group {
        &self.groups[&id]
    }

    pub fn group_mut(&mut self, id: GroupId) -> &mut Group {
        self.groups.get_mut(&id).expect("a group is removed only after its workers")
    }

    pub fn groups(&self) -> impl Iterator<Item = &Group> {
        self.groups.values()
    }

    pub(super) fn update_agenda(&mut self, id: GroupId) {
        let group = self.group(id);
        let positions = &group.scope.positions;
        let property = |place: usize| &self.properties[positions[place]];
        let has_depth = self.first_frame + group.depth - 1 <= self.bound;
        let is_unsettled = |place: usize| {
            property(place).is_wanted && !property(place).is_proved && self.failure_in_bound(property(place)).is_none()
        };
        let may_prove = self.wants_proofs() && has_depth && self.leading_failure().is_none();
        let wants_induction = may_prove && (0..positions.len()).any(is_unsettled);
        let is_open = |&place: &usize| {
            let counts = property(place).is_wanted || (wants_induction && property(place).failure.is_none());
            counts && property(place).cleared < self.horizon(positions[place])
        };
        let open: Vec<usize> = (0..positions.len()).filter(is_open).collect();
        let frontier = open.iter().map(|&place| property(place).cleared).min();
        self.group_mut(id).agenda = Agenda { open, frontier, wants_induction };
        match self.group(id).is_finished() {
            true => self.unfinished.remove(&id),
            false => self.unfinished.insert(id),
        };
    }

    /// Those of a worker's group, unless the worker is gone.
    pub fn products_of(&mut self, worker: usize) -> Option<&mut Products> {
        let id = self.workers.get(&worker)?.group;
        Some(&mut self.group_mut(id).products)
    }

    /// What a worker sees, unless it is gone.
    pub fn seen_by(&self, worker: usize) -> Option<Known<'_>> {
        Some(Known { all: self, group: self.group(self.workers.get(&worker)?.group), worker })
    }
}

/// The knowledge as a worker sees it. Properties are given by their places in its group.
#[derive(Clone, Copy)]
pub(crate) struct Known<'a> {
    pub all: &'a Knowledge,
    pub group: &'a Group,
    worker: usize,
}

impl<'a> Known<'a> {
    pub fn property(self, place: usize) -> &'a Property {
        &self.all.properties[self.group.scope.positions[place]]
    }

    /// The places of the properties that pass a test.
    pub fn places(self, test: impl Fn(&Property) -> bool) -> Vec<usize> {
        (0..self.group.scope.positions.len()).filter(|&place| test(self.property(place))).collect()
    }

    /// The frame before which a property has to be cleared.
    pub fn horizon(self, place: usize) -> usize {
        self.all.horizon(self.group.scope.positions[place])
    }

    /// The properties that are not cleared as far as they have to be.
    pub fn open(self) -> &'a [usize] {
        &self.group.agenda.open
    }

    /// The first frame in which some property is still open.
    pub fn frontier(self) -> Option<usize> {
        self.group.agenda.frontier
    }

    /// The wanted properties that have neither a failure nor a proof.
    pub fn undecided(self) -> Vec<usize> {
        self.places(|property| property.is_wanted && !property.is_decided())
    }

    /// Whether induction has depths left to try.
    pub fn wants_induction(self) -> bool {
        self.group.agenda.wants_induction
    }

    /// Whether the worker's strategy has won on this engine in an earlier run.
    pub fn is_favourite(self) -> bool {
        self.head_start().is_some()
    }

    pub fn head_start(self) -> Option<u64> {
        self.all.head_start(self.worker)
    }

    /// Whether the worker's share only ever falls.
    pub fn is_fading(self) -> bool {
        matches!(self.all.workers[&self.worker].pace(), Pace::Fading { .. })
    }

    /// The worker's place among its replicas, which are those of one strategy and engine, and how many they are.
    pub fn rank(self) -> (usize, usize) {
        let own = &self.all.workers[&self.worker];
        let replicas = || self.all.workers.iter().filter(|(_, other)| other.is_replica_of(own));
        (replicas().filter(|&(&number, _)| number < self.worker).count(), replicas().count())
    }

    /// The goals that fall to this worker, or all if none does. Neighbours stay together, as their cones overlap most.
    pub fn own_share(self, goals: &[usize]) -> Vec<usize> {
        let (rank, replicas) = self.rank();
        let count = self.group.scope.positions.len();
        let own: Vec<usize> = goals.iter().copied().filter(|goal| goal * replicas / count == rank).collect();
        if own.is_empty() { goals.to_vec() } else { own }
    }
}
