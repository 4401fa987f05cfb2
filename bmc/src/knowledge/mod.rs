//! What the strategies have found out about each property, and what is still wanted.
//!
//! No verdict may depend on who was faster. So without `all` only the lowest property that fails in the first failing
//! frame counts, and a check goes on until it is known which that is.

mod finding;

pub(crate) use finding::{Finding, Path};

use crate::design::Design;
use crate::options::Options;
use crate::passes::Stage;
use rustc_hash::FxHashMap;
use wordbmc_engine::{Engine, Stats};

/// After an early proof, paths are looked for up to at least this frame, or to the bound if that is lower.
const PROVED_PATH_FRAMES: usize = 100;

#[derive(Clone, Debug)]
pub(crate) struct Property {
    /// It holds in the frames before this one, as far as they are to be checked.
    pub cleared: usize,
    /// The shortest known path on which it fails.
    pub failure: Option<Path>,
    /// The depth of the induction that proved it.
    pub induction: Option<usize>,
}

impl Property {
    pub fn failing_frame(&self) -> Option<usize> {
        self.failure.as_ref().map(|path| path.len() - 1)
    }
}

/// What a worker has told of itself.
#[derive(Clone, Copy)]
pub(crate) struct Counters {
    pub engine: Engine,
    pub stats: Stats,
    /// A rough measure of its memory.
    pub size: usize,
}

pub(crate) struct Knowledge {
    pub first_frame: usize,
    pub bound: usize,
    /// The chosen properties, in the order that every design has them in.
    pub properties: Vec<Property>,
    /// The first frame that no path reaches.
    pub dead_end: Option<usize>,
    /// The depth of the next induction step.
    pub depth: usize,
    /// The engine that settled the last frame, failure or proof.
    pub engine: Option<Engine>,
    /// By worker.
    pub counters: Vec<Counters>,
    /// By the stages that lead to it. It is `None` while a worker makes it.
    pub designs: FxHashMap<Vec<Stage>, Option<Design>>,
    /// What the passes found, in the order of their running.
    pub notes: Vec<String>,
    /// Paths have been looked for up to this many frames.
    explored: usize,
    all: bool,
    prove: bool,
}

impl Knowledge {
    pub fn new(properties: usize, is_constrained: bool, options: &Options) -> Knowledge {
        Knowledge {
            first_frame: options.first_frame,
            bound: 0,
            properties: vec![Property { cleared: options.first_frame, failure: None, induction: None }; properties],
            dead_end: None,
            depth: 1,
            engine: None,
            counters: Vec::new(),
            designs: FxHashMap::default(),
            notes: Vec::new(),
            explored: if is_constrained { 0 } else { usize::MAX },
            all: options.all,
            prove: options.prove,
        }
    }

    /// The frame and the position of each failure within the bound.
    fn failures(&self) -> impl Iterator<Item = (usize, usize)> {
        let frames = self.properties.iter().map(Property::failing_frame).zip(0..);
        frames.filter_map(|(frame, position)| Some((frame.filter(|&frame| frame <= self.bound)?, position)))
    }

    /// The frame and the position of the failure that ends the check, unless a better one is found.
    pub fn leading_failure(&self) -> Option<(usize, usize)> {
        self.failures().filter(|_| !self.all).min()
    }

    /// By property: the frame before which it has to be cleared.
    pub fn horizons(&self) -> Vec<usize> {
        let leading = self.leading_failure();
        let horizon = |(position, property): (usize, &Property)| {
            let own = property.failing_frame().unwrap_or(usize::MAX);
            let others = leading.map_or(usize::MAX, |(frame, leader)| frame + usize::from(position < leader));
            own.min(others).min(self.bound.saturating_add(1))
        };
        self.properties.iter().enumerate().map(horizon).collect()
    }

    /// The positions of the properties that are not cleared as far as they have to be.
    pub fn open(&self) -> Vec<usize> {
        let horizons = self.horizons();
        (0..horizons.len()).filter(|&position| self.properties[position].cleared < horizons[position]).collect()
    }

    /// The first frame in which some property is still open.
    pub fn frontier(&self) -> Option<usize> {
        self.open().into_iter().map(|position| self.properties[position].cleared).min()
    }

    /// The failures that are known to be the first, by position.
    pub fn final_failures(&self) -> Vec<(usize, Path)> {
        let counted: Vec<_> = if self.all { self.failures().collect() } else { Vec::from_iter(self.leading_failure()) };
        let frontier = self.frontier().unwrap_or(usize::MAX);
        let is_first = |&(frame, position): &(usize, usize)| {
            frame <= if self.all { self.properties[position].cleared } else { frontier }
        };
        let path = |(_, position): (usize, usize)| Some((position, self.properties[position].failure.clone()?));
        counted.into_iter().filter(is_first).filter_map(path).collect()
    }

    /// How many properties have neither failed nor been proved.
    pub fn unsettled(&self) -> usize {
        let proved = self.properties.iter().filter(|property| property.induction.is_some()).count();
        self.properties.len() - proved - self.failures().count()
    }

    /// Whether induction has depths left to try.
    pub fn wants_induction(&self) -> bool {
        let has_depth = self.first_frame + self.depth - 1 <= self.bound;
        self.prove && has_depth && self.unsettled() > 0 && self.leading_failure().is_none()
    }

    /// The length of path that must exist for a pass to mean something, if that is still to be shown.
    pub fn unexplored(&self) -> Option<usize> {
        let last_frame = if self.unsettled() > 0 { self.bound } else { self.bound.min(self.last_needed_frame()) };
        let frames = last_frame.saturating_add(1);
        let any_passes = self.failures().count() < self.properties.len() && self.leading_failure().is_none();
        (any_passes && self.dead_end.is_none() && self.explored < frames).then_some(frames)
    }

    fn last_needed_frame(&self) -> usize {
        let bases = self.properties.iter().filter_map(|property| Some(self.first_frame + property.induction? - 1));
        bases.chain(self.failures().map(|(frame, _)| frame)).fold(PROVED_PATH_FRAMES, usize::max)
    }
}

impl wordbmc_engine::scheduler::Knowledge for Knowledge {
    fn is_done(&self) -> bool {
        self.frontier().is_none() && !self.wants_induction() && self.unexplored().is_none()
    }
}
