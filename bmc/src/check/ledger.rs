//! What is known about each property, and what to ask next.
//!
//! No verdict may depend on which thread is faster. So frames are settled in order, for all open properties together;
//! without `all`, only the lowest property that fails in the first failing frame counts; and the induction step of
//! depth d waits for frame d - 1.

use crate::options::Options;
use std::sync::Arc;
use wordbmc_engine::Engine;
use wordbmc_frontends::Assignments;

/// After an early proof, paths are looked for up to at least this length, or to the bound if that is lower.
const PROVED_PATH_FRAMES: usize = 100;

#[derive(Clone, Debug)]
pub(super) enum Standing {
    Open,
    Failed(Arc<[Assignments]>),
    /// By induction of this depth.
    Proved(usize),
}

/// A point in a worker's run: a frame or depth, and whether after its failures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub frame: usize,
    pub is_last: bool,
}

/// By slot: how many frames the property is known to hold in.
pub(super) type Holds = Vec<usize>;

#[derive(Debug)]
pub(super) enum Search {
    /// Is one of the goals bad in this frame?
    Frame { frame: usize, goals: Vec<usize>, holds: Holds },
    /// Do the constraints leave a path of this many frames?
    Path { frames: usize, holds: Holds },
}

/// Which candidates follow from holding, with the proved properties, in `depth` frames before?
#[derive(Debug)]
pub(super) struct Step {
    pub depth: usize,
    pub candidates: Vec<usize>,
    pub proved: Vec<usize>,
}

#[derive(Debug)]
pub(super) enum Finding {
    Cleared {
        frame: usize,
    },
    Failed {
        slots: Vec<usize>,
        path: Arc<[Assignments]>,
    },
    /// `dead_end` is the first frame that no path reaches, if it is among those asked for.
    Paths {
        frames: usize,
        dead_end: Option<usize>,
    },
    Inductive {
        depth: usize,
        slots: Vec<usize>,
    },
}

pub(super) struct Ledger {
    pub standings: Vec<Standing>,
    /// The first frame that is not settled.
    pub frame: usize,
    pub dead_end: Option<usize>,
    /// Paths have been looked for up to this many frames.
    explored: usize,
    /// The depth of the next induction step.
    depth: usize,
    first_frame: usize,
    all: bool,
    prove: bool,
    /// A run on one engine must repeat exactly, so its queries do not change when a proof happens to arrive.
    keeps_proved: bool,
}

impl Ledger {
    pub fn new(properties: usize, constrained: bool, options: &Options) -> Ledger {
        Ledger {
            standings: vec![Standing::Open; properties],
            frame: options.first_frame,
            dead_end: None,
            explored: if constrained { 0 } else { usize::MAX },
            depth: 1,
            first_frame: options.first_frame,
            all: options.all,
            prove: options.prove,
            keeps_proved: options.solver.engine != Engine::Portfolio,
        }
    }

    fn slots(&self, wanted: impl Fn(&Standing) -> bool) -> Vec<usize> {
        (0..self.standings.len()).filter(|&slot| wanted(&self.standings[slot])).collect()
    }

    pub fn open(&self) -> usize {
        self.standings.iter().filter(|standing| matches!(standing, Standing::Open)).count()
    }

    /// The slot and frame of a failure that ends the check.
    pub fn final_failure(&self) -> Option<(usize, usize)> {
        self.standings.iter().enumerate().filter(|_| !self.all).find_map(|(slot, standing)| match standing {
            Standing::Failed(path) => Some((slot, path.len() - 1)),
            _ => None,
        })
    }

    pub fn holds(&self) -> Holds {
        let failure = self.final_failure();
        let frames = |(slot, standing): (usize, &Standing)| match (standing, failure) {
            (Standing::Failed(path), _) => path.len() - 1,
            (_, Some((failed, frame))) if slot > failed => frame,
            (Standing::Proved(_), Some((_, frame))) => frame + 1,
            (Standing::Proved(_), None) => usize::MAX,
            (Standing::Open, _) => self.frame,
        };
        self.standings.iter().enumerate().map(frames).collect()
    }

    /// The depth of the last proof that counts.
    pub fn proof_depth(&self) -> Option<usize> {
        let depths =
            self.standings.iter().filter_map(|s| if let Standing::Proved(depth) = s { Some(*depth) } else { None });
        depths.max().filter(|_| self.final_failure().is_none())
    }

    /// The last answer that the verdicts needed, once no property is open.
    pub fn last_needed(&self) -> Option<Place> {
        let frames = self.standings.iter().map(|standing| match standing {
            Standing::Open => None,
            Standing::Failed(path) => Some(Place { frame: path.len() - 1, is_last: false }),
            Standing::Proved(depth) => Some(Place { frame: self.first_frame + depth - 1, is_last: true }),
        });
        frames.collect::<Option<Vec<_>>>()?.into_iter().max()
    }

    pub fn search(&self, bound: usize) -> Option<Search> {
        let (failure, frame) = (self.final_failure(), self.frame);
        let mut goals =
            self.slots(|s| matches!(s, Standing::Open) || (self.keeps_proved && matches!(s, Standing::Proved(_))));
        goals.retain(|&slot| failure.is_none_or(|(failed, at)| slot < failed && at == frame));
        if frame <= bound && !goals.is_empty() && (failure.is_some() || self.open() > 0) {
            return Some(Search::Frame { frame, goals, holds: self.holds() });
        }
        self.unexplored(bound)
            .filter(|_| !self.is_proving(bound))
            .map(|frames| Search::Path { frames, holds: self.holds() })
    }

    /// The length of path that must exist for a pass to mean something, if that is still to be shown.
    pub fn unexplored(&self, bound: usize) -> Option<usize> {
        let frames =
            self.last_needed().map_or(bound, |last| bound.min(last.frame.max(PROVED_PATH_FRAMES))).saturating_add(1);
        let passes = self.standings.iter().any(|standing| !matches!(standing, Standing::Failed(_)));
        (passes && self.final_failure().is_none() && self.dead_end.is_none() && self.explored < frames)
            .then_some(frames)
    }

    /// Whether induction has depths left to try.
    fn is_proving(&self, bound: usize) -> bool {
        self.prove && self.first_frame + self.depth - 1 <= bound && self.open() > 0 && self.final_failure().is_none()
    }

    pub fn step(&self, bound: usize) -> Option<Step> {
        (self.is_proving(bound) && self.first_frame + self.depth <= self.frame).then(|| Step {
            depth: self.depth,
            candidates: self.slots(|standing| match standing {
                Standing::Failed(path) => path.len() > self.first_frame + self.depth,
                other => matches!(other, Standing::Open),
            }),
            proved: self.slots(|standing| matches!(standing, Standing::Proved(_))),
        })
    }

    pub fn is_done(&self, bound: usize) -> bool {
        !self.is_proving(bound) && self.search(bound).is_none()
    }

    /// Enters a finding, and says whether it is news. Engines that contradict each other are an error.
    pub fn enter(&mut self, finding: Finding) -> Result<bool, String> {
        match finding {
            Finding::Cleared { frame } if frame >= self.frame => self.frame = frame + 1,
            Finding::Failed { slots, path } => return self.enter_failure(&slots, &path),
            Finding::Paths { frames, dead_end } if frames > self.explored => {
                (self.explored, self.dead_end) = (frames, dead_end)
            }
            Finding::Inductive { depth, slots } if depth == self.depth => {
                self.depth += 1;
                for slot in slots {
                    if let Standing::Failed(_) = std::mem::replace(&mut self.standings[slot], Standing::Proved(depth)) {
                        return Err("a property that fails was proved".into());
                    }
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn enter_failure(&mut self, slots: &[usize], path: &Arc<[Assignments]>) -> Result<bool, String> {
        let (holds, mut is_news) = (self.holds(), false);
        for &slot in slots {
            if holds[slot] >= path.len() {
                return Err(format!("a property fails in frame {}, where it was found to hold", path.len() - 1));
            }
            let earlier = self.final_failure().map(|(failed, _)| failed);
            if matches!(self.standings[slot], Standing::Open) && earlier.is_none_or(|failed| slot < failed) {
                earlier.into_iter().for_each(|failed| self.standings[failed] = Standing::Open);
                self.standings[slot] = Standing::Failed(path.clone());
                is_news = true;
            }
        }
        Ok(is_news)
    }
}
