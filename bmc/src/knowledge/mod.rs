//! What the strategies have found out about each property, and what is still wanted.
//!
//! No verdict may depend on who was faster. So without `all` only the lowest property that fails in the first failing
//! frame counts, and a check goes on until it is known which that is.

mod finding;
mod shares;
#[cfg(test)]
mod tests;

pub(crate) use finding::Finding;
pub(crate) use shares::{EVEN, Pace};

use crate::design::Design;
use crate::evidence::Certificate;
use crate::evidence::{Evidence, Lemmas};
use crate::options::Options;
use crate::passes::Stage;
use crate::trace::Path;
use crate::tuning::Tuning;
use rustc_hash::FxHashMap;
use shares::Account;
use std::sync::Arc;
use wordbmc_engine::{Engine, Stats};

/// With no bound, paths are looked for up to this frame.
const LAST_PATH_FRAME: usize = 1000;

#[derive(Clone, Default)]
pub(crate) struct Property {
    /// It holds in the frames before this one, as far as they are to be checked.
    pub cleared: usize,
    /// The shortest known path on which it fails.
    pub failure: Option<Path>,
    /// The depth of the induction that proved it.
    pub induction: Option<usize>,
    /// The first proof by any strategy.
    pub proof: Option<Arc<Evidence>>,
    /// Whether a proof counts. Under a bound only induction proves, to a depth that the bound fixes. Whether another
    /// proof comes in time is a matter of luck, so it only clears the bound. One that has counted goes on counting,
    /// since other proofs may lean on it.
    pub is_proved: bool,
    /// The strategy that last made it fail, proved it or cleared a frame.
    pub strategy: Option<&'static str>,
}

impl Property {
    pub fn is_decided(&self) -> bool {
        self.failure.is_some() || self.proof.is_some()
    }

    pub fn failing_frame(&self) -> Option<usize> {
        self.failure.as_ref().map(|path| path.len() - 1)
    }
}

/// How far a run can do without a worker, at the memory limit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Need {
    /// It only makes the run faster.
    Helps,
    /// The workers of one engine are enough.
    OneEngine,
    Always,
    Ended,
}

/// What a worker has told of itself.
#[derive(Clone, Copy)]
pub(crate) struct Counters {
    pub strategy: &'static str,
    pub engine: Engine,
    pub need: Need,
    pub stats: Stats,
    /// A rough measure of its memory.
    pub size: usize,
    pub account: Account,
}

impl Counters {
    pub fn new(strategy: &'static str, engine: Engine, need: Need, pace: Pace) -> Counters {
        Counters { strategy, engine, need, stats: Stats::default(), size: 0, account: Account::new(pace) }
    }
}

#[derive(Clone)]
pub(crate) struct Knowledge {
    pub first_frame: usize,
    /// The greatest number if there is none.
    pub bound: usize,
    pub is_unbounded: bool,
    /// The chosen properties, in the order that every design has them in.
    pub properties: Vec<Property>,
    /// The first frame that no path reaches.
    pub dead_end: Option<usize>,
    /// The constraints that cause it.
    pub clash: Option<Vec<usize>>,
    /// The least depth that the next induction step can have.
    pub depth: usize,
    /// The engine that settled the last frame, failure or proof.
    pub engine: Option<Engine>,
    /// By worker.
    pub counters: Vec<Counters>,
    /// By the stages that lead to it. It is `None` while a worker makes it.
    pub designs: FxHashMap<Vec<Stage>, Option<Design>>,
    /// What the passes found, in the order of their running.
    pub notes: Vec<String>,
    /// IC3's latest.
    pub lemmas: Option<Arc<Lemmas>>,
    /// The latest of IC3 on words. None of them is known to hold in all frames.
    pub word_lemmas: Option<Arc<Lemmas>>,
    /// The positions of some proved properties, with their certificate or why there is none.
    certified: Option<(Vec<usize>, Result<Certificate, String>)>,
    /// The counters of the workers of earlier runs.
    earlier_stats: Stats,
    /// Paths have been looked for up to this many frames.
    explored: usize,
    all: bool,
    prove: bool,
    shortest: bool,
    certifies: bool,
    tuning: Tuning,
}

impl Knowledge {
    pub fn new(properties: usize, is_constrained: bool, options: &Options) -> Knowledge {
        Knowledge {
            first_frame: options.first_frame,
            bound: 0,
            is_unbounded: false,
            lemmas: None,
            word_lemmas: None,
            certified: None,
            shortest: options.shortest,
            certifies: options.certificate || options.solver.self_check,
            properties: vec![Property { cleared: options.first_frame, ..Property::default() }; properties],
            dead_end: None,
            clash: None,
            depth: 1,
            engine: None,
            counters: Vec::new(),
            designs: FxHashMap::default(),
            notes: Vec::new(),
            earlier_stats: Stats::default(),
            explored: if is_constrained { 0 } else { usize::MAX },
            all: options.all,
            prove: options.prove,
            tuning: options.tuning.clone(),
        }
    }

    /// Starts a run, with a bound or with none.
    pub fn set_bound(&mut self, bound: Option<usize>) {
        self.bound = bound.unwrap_or(usize::MAX);
        self.is_unbounded = bound.is_none();
        for property in &mut self.properties {
            property.is_proved |= self.is_unbounded && property.proof.is_some();
        }
    }

    /// What stays known where new workers take the places of all.
    pub fn handed_over(&self) -> Knowledge {
        let mut known = Knowledge { earlier_stats: self.stats(), counters: Vec::new(), ..self.clone() };
        known.designs.retain(|_, design| design.is_some());
        // With no bound the search for a dead end may have given up.
        if self.is_unbounded && self.dead_end.is_none() && self.explored < usize::MAX {
            known.explored = 0;
        }
        known
    }

    pub fn stats(&self) -> Stats {
        let mut stats = self.earlier_stats;
        self.counters.iter().for_each(|counters| stats.absorb(&counters.stats));
        stats
    }

    /// The frame and the position of each failure within the bound.
    fn failures(&self) -> impl Iterator<Item = (usize, usize)> {
        let frames = self.properties.iter().map(Property::failing_frame).zip(0..);
        frames.filter_map(|(frame, position)| Some((frame.filter(|&frame| frame <= self.bound)?, position)))
    }

    pub fn has_failure(&self) -> bool {
        self.failures().next().is_some()
    }

    /// The frame and the position of the failure that ends the check, unless a better one is found.
    pub fn leading_failure(&self) -> Option<(usize, usize)> {
        self.failures().filter(|_| !self.all).min()
    }

    /// Whether the memory limit has ended some workers. The copies are the first to go.
    pub fn has_lost_workers(&self) -> bool {
        self.counters.iter().any(|worker| worker.need == Need::Ended)
    }

    fn needs_first_failures(&self) -> bool {
        !self.is_unbounded || self.shortest
    }

    /// By property: the frame before which it has to be cleared.
    pub fn horizons(&self) -> Vec<usize> {
        let leading = self.leading_failure();
        let needs_first = self.needs_first_failures();
        let horizon = |(position, property): (usize, &Property)| {
            let own = property.failing_frame().unwrap_or(usize::MAX);
            let others = leading.map_or(usize::MAX, |(frame, leader)| frame + usize::from(position < leader));
            let has_failed = own.min(others) < usize::MAX;
            if has_failed && !needs_first { 0 } else { own.min(others).min(self.bound.saturating_add(1)) }
        };
        self.properties.iter().enumerate().map(horizon).collect()
    }

    /// The positions of the properties that are not cleared as far as they have to be.
    pub fn open(&self) -> Vec<usize> {
        let horizons = self.horizons();
        (0..horizons.len()).filter(|&position| self.properties[position].cleared < horizons[position]).collect()
    }

    /// The positions of the properties that have neither a failure nor a proof.
    pub fn undecided(&self) -> Vec<usize> {
        (0..self.properties.len()).filter(|&position| !self.properties[position].is_decided()).collect()
    }

    /// Those of the open properties that are known to fail.
    pub fn failures_to_narrow_down(&self) -> Vec<usize> {
        self.open().into_iter().filter(|&position| self.properties[position].failure.is_some()).collect()
    }

    /// The first frame in which some property is still open.
    pub fn frontier(&self) -> Option<usize> {
        self.open().into_iter().map(|position| self.properties[position].cleared).min()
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

    fn proved(&self) -> Vec<usize> {
        (0..self.properties.len()).filter(|&position| self.properties[position].is_proved).collect()
    }

    /// The certificate of all proofs so far, or why there is none. One from before the last proof does not count.
    pub fn certificate(&self) -> Option<&Result<Certificate, String>> {
        let (properties, certificate) = self.certified.as_ref()?;
        (*properties == self.proved()).then_some(certificate)
    }

    /// Once all verdicts are in: each proved property's position and evidence, if those still need a certificate.
    pub fn uncertified_proofs(&self) -> Option<Vec<(usize, Arc<Evidence>)>> {
        let are_all_in = || self.proofs_count() && self.frontier().is_none() && !self.wants_induction();
        if !(self.certifies && are_all_in() && self.certificate().is_none()) {
            return None;
        }
        let with_evidence = |position: usize| Some((position, self.properties[position].proof.clone()?));
        let proofs: Vec<_> = self.proved().into_iter().filter_map(with_evidence).collect();
        (!proofs.is_empty()).then_some(proofs)
    }

    /// How many properties have neither failed nor been proved.
    pub fn unsettled(&self) -> usize {
        let proved = self.properties.iter().filter(|property| property.is_proved).count();
        self.properties.len() - proved - self.failures().count()
    }

    /// Whether induction has depths left to try.
    pub fn wants_induction(&self) -> bool {
        let has_depth = self.first_frame + self.depth - 1 <= self.bound;
        (self.prove || self.is_unbounded) && has_depth && self.unsettled() > 0 && self.leading_failure().is_none()
    }

    /// The length of path that must exist for a pass to mean something, if that is still to be shown.
    pub fn unexplored(&self) -> Option<usize> {
        let frames =
            if self.is_unbounded { LAST_PATH_FRAME.max(self.first_frame) } else { self.bound }.saturating_add(1);
        let any_passes = self.failures().count() < self.properties.len() && self.leading_failure().is_none();
        (any_passes && self.dead_end.is_none() && self.explored < frames).then_some(frames)
    }

    pub fn unexplained_dead_end(&self) -> Option<usize> {
        self.dead_end.filter(|&frame| frame <= self.bound && self.clash.is_none())
    }
}

impl wordbmc_runtime::scheduler::Knowledge for Knowledge {
    fn is_done(&self) -> bool {
        self.frontier().is_none()
            && !self.wants_induction()
            && self.unexplored().is_none()
            && self.unexplained_dead_end().is_none()
            && self.uncertified_proofs().is_none()
    }

    fn share(&mut self, worker: usize, work: u64) -> u64 {
        self.charge(worker, work)
    }
}
