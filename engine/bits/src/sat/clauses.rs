//! The clauses, each with the last frame in which it holds, and unit propagation on those that a query can use.

use super::{Solver, Truth};
use crate::lit::Lit;

/// Where a clause starts in the arena: its length, its frame, its flags, and then its literals.
pub(super) type Clause = u32;
pub(super) const NO_CLAUSE: Clause = u32::MAX;
pub(super) const HEADER: usize = 3;
pub(super) const FRAME: usize = 1;
pub(super) const FLAGS: usize = 2;

/// The frame of a clause that is gone. No query asks for it.
pub(super) const DELETED: u32 = 0;
pub(crate) const FOREVER: u32 = u32::MAX;

pub(super) const LEARNT: u32 = 1;
/// It rests on the one clause that goes with a query.
pub(super) const TEMPORARY: u32 = 2;
pub(super) const USED: u32 = 4;

#[derive(Clone, Copy)]
pub(super) struct Watch {
    blocker: Lit,
    /// The clause, times two. One more for a gate's binary clause, which need not be looked at.
    tagged: u32,
}

impl Solver {
    pub(super) fn lits(&self, clause: Clause) -> impl Iterator<Item = Lit> + use<'_> {
        self.arena[clause as usize + HEADER..][..self.arena[clause as usize] as usize].iter().map(|&code| Lit(code))
    }

    pub(super) fn frame_of(&self, clause: Clause) -> u32 {
        self.arena[clause as usize + FRAME]
    }

    /// Adds a clause that watches its first two literals.
    pub(super) fn attach(&mut self, lits: &[Lit], frame: u32, flags: u32) -> Clause {
        let clause = self.arena.len() as Clause;
        self.arena.extend([lits.len() as u32, frame, flags].into_iter().chain(lits.iter().map(|lit| lit.0)));
        let tagged = clause << 1 | u32::from(lits.len() == 2 && frame == FOREVER && flags == 0);
        match *lits {
            [first, second, ..] => {
                self.watches[first.index()].push(Watch { blocker: second, tagged });
                self.watches[second.index()].push(Watch { blocker: first, tagged });
            }
            _ => self.units.push(clause),
        }
        if flags & TEMPORARY != 0 {
            self.temporaries.push(clause);
        } else if flags & LEARNT != 0 {
            self.learnts += 1;
        }
        clause
    }

    /// Adds a clause between queries, without the literals that are false at level 0.
    pub(super) fn add(&mut self, lits: impl IntoIterator<Item = Lit>, frame: u32, flags: u32) -> Clause {
        let mut open = std::mem::take(&mut self.scratch);
        open.clear();
        open.extend(lits.into_iter().filter(|&lit| self.truth(lit) != Truth::False));
        open.sort_unstable();
        open.dedup();
        if open.is_empty() {
            open.push(!Lit::TRUE);
        }
        let clause = self.attach(&open, frame, flags);
        self.scratch = open;
        clause
    }

    /// Brings back the watches of the clauses that hold in a frame.
    pub(super) fn wake(&mut self, frame: u32) {
        while let Some(last) = self.resting.last_entry().filter(|last| *last.key() >= frame) {
            last.remove().into_iter().for_each(|(lit, watch)| self.watches[lit.index()].push(watch));
        }
    }

    pub(super) fn delete(&mut self, clause: Clause) {
        self.arena[clause as usize + FRAME] = DELETED;
        self.waste += HEADER + self.arena[clause as usize] as usize;
    }

    pub(super) fn all_clauses(&self) -> Vec<Clause> {
        let following =
            |&at: &usize| Some(at + HEADER + self.arena[at] as usize).filter(|&next| next < self.arena.len());
        std::iter::successors(Some(0).filter(|_| !self.arena.is_empty()), following).map(|at| at as Clause).collect()
    }

    /// Drops the learnt clauses that were not used since the last time, and packs the rest.
    pub(super) fn collect_garbage(&mut self) {
        let clauses = self.all_clauses();
        let old = std::mem::take(&mut self.arena);
        self.watches.iter_mut().for_each(Vec::clear);
        self.units.clear();
        self.resting.clear();
        self.learnts = 0;
        self.waste = 0;
        let mut moved = Vec::with_capacity(clauses.len());
        for at in clauses.iter().map(|&clause| clause as usize) {
            let lits = old[at + HEADER..][..old[at] as usize].iter().map(|&code| Lit(code));
            let is_idle = old[at + FLAGS] & (LEARNT | USED) == LEARNT && old[at] > 2;
            let is_satisfied = lits.clone().any(|lit| self.truth(lit) == Truth::True);
            let goes = old[at + FRAME] == DELETED || is_idle || is_satisfied;
            moved.push(if goes { NO_CLAUSE } else { self.add(lits, old[at + FRAME], old[at + FLAGS] & !USED) });
        }
        for lemma in &mut self.lemmas {
            *lemma = clauses.binary_search(lemma).map_or(NO_CLAUSE, |at| moved[at]);
        }
        self.work += old.len() as u64;
    }

    /// Returns a false clause, if one is found. A literal outside the query's cone counts as true.
    pub(super) fn propagate(&mut self) -> Option<Clause> {
        while let Some(&lit) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let mut watches = std::mem::take(&mut self.watches[(!lit).index()]);
            self.work += 2 + watches.len() as u64 / 2;
            let conflict = self.visit(!lit, &mut watches);
            self.watches[(!lit).index()] = watches;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    #[inline]
    fn visit(&mut self, falsified: Lit, watches: &mut Vec<Watch>) -> Option<Clause> {
        let mut at = 0;
        while let Some(&Watch { blocker, tagged }) = watches.get(at) {
            at += 1;
            let mut other = blocker;
            if self.truth(other).satisfies() {
                continue;
            }
            let clause = tagged >> 1;
            if tagged & 1 == 0 {
                let (header, rest) = self.arena[clause as usize..].split_at_mut(HEADER);
                if header[FRAME] < self.frame {
                    at -= 1;
                    let watch = watches.swap_remove(at);
                    if header[FRAME] != DELETED {
                        self.resting.entry(header[FRAME]).or_default().push((falsified, watch));
                    }
                    continue;
                }
                let (watched, rest) = rest[..header[0] as usize].split_at_mut(2);
                other = Lit(watched[0] ^ watched[1] ^ falsified.0);
                if self.truths[other.index()].satisfies() {
                    watches[at - 1].blocker = other;
                    continue;
                }
                if let Some(slot) = rest.iter_mut().find(|code| self.truths[**code as usize] != Truth::False) {
                    let replacement = Lit(std::mem::replace(slot, falsified.0));
                    watched.copy_from_slice(&[other.0, replacement.0]);
                    self.watches[replacement.index()].push(Watch { blocker: other, tagged });
                    at -= 1;
                    watches.swap_remove(at);
                    continue;
                }
            }
            if self.truth(other) == Truth::False {
                return Some(clause);
            }
            self.assign(other, clause);
        }
        None
    }
}
