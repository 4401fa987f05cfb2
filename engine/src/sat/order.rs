//! Which variable to decide next, and which way: the last in a conflict or simply the newest, with saved phases.
//!
//! The variables stand in a queue, and a conflict moves its own to the front (Biere and Fröhlich 2015). New ones enter
//! there too, as they are nearest to the goal, unless they come late for old logic. On unrolled circuits that does better
//! than activities in a heap.

use super::trail::Trail;
use wordbmc_bits::Lit;

/// Variable 0 is never decided, so it marks the old end of the queue.
const END: u32 = 0;

/// The first variable's stamp, which leaves room on both sides.
const MIDDLE_STAMP: u64 = 1 << 62;

/// Where new variables enter the queue.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Entry {
    #[default]
    Front,
    Back,
}

#[derive(Clone, Copy, Default)]
struct Link {
    older: u32,
    newer: u32,
    /// It rises towards the front, and is 0 for a variable that is never decided.
    stamp: u64,
}

#[derive(Default)]
pub(super) struct Order {
    pub entry: Entry,
    links: Vec<Link>,
    front: u32,
    /// Every variable that is further to the front than this one has a value.
    cursor: u32,
    negative: Vec<bool>,
    /// No decidable variable from this one up is unassigned.
    newest: usize,
}

impl Order {
    pub fn add_variable(&mut self, decidable: bool) {
        let var = self.links.len();
        self.links.push(Link::default());
        self.negative.push(true);
        if decidable {
            match self.entry {
                Entry::Back if self.front != END => self.put_at_back(var as u32),
                _ => self.put_in_front(var as u32),
            }
            self.unassigned(Lit::positive(var), false);
        }
    }

    #[inline]
    pub fn unassigned(&mut self, lit: Lit, save_phase: bool) {
        if save_phase {
            self.negative[lit.var()] = lit.is_negative();
        }
        self.newest = self.newest.max(lit.var() + 1);
        if self.stamp(lit.var()) > self.stamp(self.cursor as usize) {
            self.cursor = lit.var() as u32;
        }
    }

    /// They must have values. They keep their order among themselves.
    pub fn bump(&mut self, vars: &mut [u32]) {
        vars.sort_unstable_by_key(|&var| self.stamp(var as usize));
        for &mut var in vars {
            let Link { older, newer, stamp } = self.links[var as usize];
            if stamp == 0 || var == self.front {
                continue;
            }
            self.links[older as usize].newer = newer;
            self.links[newer as usize].older = older;
            if self.cursor == var {
                self.cursor = older;
            }
            self.put_in_front(var);
        }
    }

    pub fn pick(&mut self, trail: &Trail) -> Option<Lit> {
        while self.cursor != END && trail.value(Lit::positive(self.cursor as usize)).is_some() {
            self.cursor = self.links[self.cursor as usize].older;
        }
        (self.cursor != END).then(|| self.with_phase(self.cursor as usize))
    }

    pub fn pick_newest(&mut self, trail: &Trail) -> Option<Lit> {
        let is_open = |&var: &usize| self.stamp(var) > 0 && trail.value(Lit::positive(var)).is_none();
        let var = (0..self.newest).rfind(is_open)?;
        self.newest = var + 1;
        Some(self.with_phase(var))
    }

    /// How many levels a restart would decide again in the same order.
    pub fn reusable_levels(&mut self, trail: &Trail, assumed: u32) -> u32 {
        let Some(next) = self.pick(trail) else { return trail.level() };
        let stays = |lit: Lit| self.stamp(lit.var()) > self.stamp(next.var());
        (assumed..trail.level()).find(|&level| !trail.first_of(level + 1).is_some_and(stays)).unwrap_or(trail.level())
    }

    fn stamp(&self, var: usize) -> u64 {
        self.links[var].stamp
    }

    fn with_phase(&self, var: usize) -> Lit {
        Lit::positive(var).negate_if(self.negative[var])
    }

    fn put_in_front(&mut self, var: u32) {
        let stamp = if self.front == END { MIDDLE_STAMP } else { self.stamp(self.front as usize) + 1 };
        self.links[var as usize] = Link { older: self.front, newer: END, stamp };
        self.links[self.front as usize].newer = var;
        self.front = var;
    }

    fn put_at_back(&mut self, var: u32) {
        let oldest = std::mem::replace(&mut self.links[END as usize].newer, var);
        self.links[var as usize] = Link { older: END, newer: oldest, stamp: self.stamp(oldest as usize) - 1 };
        self.links[oldest as usize].older = var;
    }
}
