//! Which variable to decide next, and which way: VSIDS or simply the newest, with saved phases.

use super::trail::Trail;
use crate::lit::Lit;

/// A new variable's activity, as a share of one bump.
const FRESH: f64 = 0.01;
const ABSENT: u32 = u32::MAX;
/// The place of a variable that is never decided.
const BARRED: u32 = u32::MAX - 1;

pub(super) struct Order {
    activity: Vec<f64>,
    increment: f64,
    decay: f64,
    /// A binary max-heap that holds at least every unassigned decidable variable.
    heap: Vec<u32>,
    places: Vec<u32>,
    negative: Vec<bool>,
    /// No decidable variable from this one up is unassigned.
    newest: usize,
}

impl Order {
    pub fn new(decay: f64) -> Order {
        Order {
            activity: Vec::new(),
            increment: 1.0,
            decay,
            heap: Vec::new(),
            places: Vec::new(),
            negative: Vec::new(),
            newest: 0,
        }
    }

    pub fn add_variable(&mut self, decidable: bool) {
        let var = self.activity.len();
        // The newest variables are nearest to the goal, so they come before all but the recently active ones.
        self.activity.push(self.increment * FRESH * (1.0 + var as f64 * 1e-9));
        self.places.push(if decidable { ABSENT } else { BARRED });
        self.negative.push(true);
        self.unassigned(Lit::positive(var), false);
    }

    #[inline]
    pub fn unassigned(&mut self, lit: Lit, save_phase: bool) {
        if save_phase {
            self.negative[lit.var()] = lit.is_negative();
        }
        self.newest = self.newest.max(lit.var() + 1);
        if self.places[lit.var()] == ABSENT {
            self.heap.push(lit.var() as u32);
            self.sift_up(self.heap.len() - 1);
        }
    }

    pub fn bump(&mut self, vars: &mut [u32]) {
        for &mut var in vars {
            self.activity[var as usize] += self.increment;
            if self.places[var as usize] < BARRED {
                self.sift_up(self.places[var as usize] as usize);
            }
        }
        self.increment /= self.decay;
        if self.increment > 1e150 {
            self.activity.iter_mut().for_each(|activity| *activity *= 1e-150);
            self.increment *= 1e-150;
        }
    }

    pub fn pick(&mut self, trail: &Trail) -> Option<Lit> {
        while let Some(&var) = self.heap.first() {
            let lit = Lit::positive(var as usize);
            if trail.value(lit).is_none() {
                return Some(lit.negate_if(self.negative[lit.var()]));
            }
            self.pop();
        }
        None
    }

    pub fn pick_newest(&mut self, trail: &Trail) -> Option<Lit> {
        let is_open = |&var: &usize| self.places[var] != BARRED && trail.value(Lit::positive(var)).is_none();
        let var = (0..self.newest).rfind(is_open)?;
        self.newest = var + 1;
        Some(Lit::positive(var).negate_if(self.negative[var]))
    }

    /// How many levels a restart would decide again in the same order.
    pub fn reusable_levels(&mut self, trail: &Trail, assumed: u32) -> u32 {
        let Some(next) = self.pick(trail) else { return trail.level() };
        let stays = |lit: Lit| self.activity[lit.var()] > self.activity[next.var()];
        (assumed..trail.level()).find(|&level| !trail.first_of(level + 1).is_some_and(stays)).unwrap_or(trail.level())
    }

    fn place(&mut self, var: u32, at: usize) {
        self.heap[at] = var;
        self.places[var as usize] = at as u32;
    }

    fn sift_up(&mut self, mut at: usize) {
        let var = self.heap[at];
        while at > 0 && self.activity[self.heap[(at - 1) / 2] as usize] < self.activity[var as usize] {
            self.place(self.heap[(at - 1) / 2], at);
            at = (at - 1) / 2;
        }
        self.place(var, at);
    }

    fn pop(&mut self) {
        self.places[self.heap.swap_remove(0) as usize] = ABSENT;
        let Some(&var) = self.heap.first() else { return };
        let mut at = 0;
        while 2 * at + 1 < self.heap.len() {
            let score = |at: usize| self.activity[self.heap[at] as usize];
            let left = 2 * at + 1;
            let child = left + usize::from(left + 1 < self.heap.len() && score(left + 1) > score(left));
            if score(child) <= self.activity[var as usize] {
                break;
            }
            self.place(self.heap[child], at);
            at = child;
        }
        self.place(var, at);
    }
}
