//! The clause arena and the watch lists.

use super::premises::Premises;
use wordbmc_bits::Lit;

/// Where a clause starts in the arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ClauseRef(pub(super) u32);

/// A clause is its length, its flags and glue, its premises, and then its literals. The first two are watched.
pub(super) const HEADER: usize = 3;
const FLAGS: usize = 1;
const PREMISES: usize = 2;

const LEARNT: u32 = 1;
const DELETED: u32 = 2;
const VIVIFIED: u32 = 4;
/// Two bits that count down the reductions since the clause was last used.
const USED: u32 = 8 | 16;
const GLUE_SHIFT: u32 = 5;

/// A clause to visit when a literal becomes false, unless `blocker` is true.
#[derive(Clone, Copy)]
pub(super) struct Watch {
    pub blocker: Lit,
    /// The clause, times two, plus one if it is binary: then the blocker is its other literal.
    tagged: u32,
}

impl Watch {
    pub fn new(blocker: Lit, clause: ClauseRef, binary: bool) -> Watch {
        Watch { blocker, tagged: clause.0 << 1 | u32::from(binary) }
    }

    pub fn clause(self) -> ClauseRef {
        ClauseRef(self.tagged >> 1)
    }

    pub fn is_binary(self) -> bool {
        self.tagged & 1 == 1
    }
}

#[derive(Default)]
pub(super) struct Clauses {
    pub arena: Vec<u32>,
    /// By literal.
    pub watches: Vec<Vec<Watch>>,
    pub learnts: Vec<ClauseRef>,
    /// Watches visited so far: the measure of effort.
    pub visits: u64,
    /// Arena words held by deleted clauses.
    wasted: usize,
}

impl Clauses {
    pub fn add_variable(&mut self) {
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    /// Adds a clause of at least two literals; a learnt one if it has a glue.
    pub fn add(&mut self, lits: &[Lit], premises: Premises, glue: Option<u32>) -> ClauseRef {
        assert!(self.arena.len() < 1 << 31, "the clauses have outgrown 8 GiB");
        let clause = ClauseRef(self.arena.len() as u32);
        let flags = glue.map_or(0, |glue| glue << GLUE_SHIFT | USED | LEARNT);
        self.arena.extend([lits.len() as u32, flags, premises.0]);
        self.arena.extend(lits.iter().map(|lit| lit.0));
        self.learnts.extend(glue.map(|_| clause));
        self.watch(clause);
        clause
    }

    fn watch(&mut self, clause: ClauseRef) {
        let at = clause.0 as usize + HEADER;
        let a = Lit(self.arena[at]);
        let b = Lit(self.arena[at + 1]);
        let binary = self.len(clause) == 2;
        self.watches[a.index()].push(Watch::new(b, clause, binary));
        self.watches[b.index()].push(Watch::new(a, clause, binary));
    }

    pub fn len(&self, clause: ClauseRef) -> usize {
        self.arena[clause.0 as usize] as usize
    }

    pub fn lits(&self, clause: ClauseRef) -> impl Iterator<Item = Lit> + '_ {
        self.arena[clause.0 as usize + HEADER..][..self.len(clause)].iter().map(|&code| Lit(code))
    }

    pub fn premises(&self, clause: ClauseRef) -> Premises {
        Premises(self.arena[clause.0 as usize + PREMISES])
    }

    fn flags(&self, clause: ClauseRef) -> u32 {
        self.arena[clause.0 as usize + FLAGS]
    }

    fn flags_mut(&mut self, clause: ClauseRef) -> &mut u32 {
        &mut self.arena[clause.0 as usize + FLAGS]
    }

    /// The number of levels in a learnt clause when it was last used; 0 for other clauses.
    pub fn glue(&self, clause: ClauseRef) -> u32 {
        self.flags(clause) >> GLUE_SHIFT
    }

    pub fn set_glue(&mut self, clause: ClauseRef, glue: u32) {
        *self.flags_mut(clause) = glue << GLUE_SHIFT | self.flags(clause) & ((1 << GLUE_SHIFT) - 1);
    }

    pub fn mark_used(&mut self, clause: ClauseRef) {
        *self.flags_mut(clause) |= USED;
    }

    /// Counts one more reduction, and returns how many had passed since the clause was used, up to 3.
    pub fn age(&mut self, clause: ClauseRef) -> u32 {
        let unit = 1 << USED.trailing_zeros();
        let left = (self.flags(clause) & USED) / unit;
        *self.flags_mut(clause) -= left.min(1) * unit;
        3 - left
    }

    pub fn is_vivified(&self, clause: ClauseRef) -> bool {
        self.flags(clause) & VIVIFIED != 0
    }

    pub fn mark_vivified(&mut self, clause: ClauseRef) {
        *self.flags_mut(clause) |= VIVIFIED;
    }

    pub fn is_deleted(&self, clause: ClauseRef) -> bool {
        self.flags(clause) & DELETED != 0
    }

    /// The clause stays watched, which does no harm, until [`Clauses::sweep`].
    pub fn delete(&mut self, clause: ClauseRef) {
        self.wasted += HEADER + self.len(clause);
        *self.flags_mut(clause) |= DELETED;
    }

    /// Takes the deleted learnt clauses off their watch lists.
    pub fn sweep(&mut self) {
        let (gone, kept): (Vec<_>, _) = self.learnts.iter().partition(|&&clause| self.is_deleted(clause));
        self.learnts = kept;
        let mut watched: Vec<Lit> = gone.iter().flat_map(|&clause| self.lits(clause).take(2)).collect();
        watched.sort_unstable();
        watched.dedup();
        for lit in watched {
            self.watches[lit.index()].retain(|watch| self.arena[watch.clause().0 as usize + FLAGS] & DELETED == 0);
        }
    }

    pub fn is_wasteful(&self) -> bool {
        self.wasted > self.arena.len() / 3
    }

    /// Rebuilds the arena from the clauses that `keep` accepts, as it changes them. No clause may be a reason.
    pub fn compact(&mut self, mut keep: impl FnMut(&mut Vec<Lit>, &mut Premises) -> bool) {
        let old = std::mem::take(&mut self.arena);
        self.arena.reserve(old.len() - self.wasted);
        self.watches.iter_mut().for_each(Vec::clear);
        self.learnts.clear();
        self.wasted = 0;
        let (mut at, mut lits) = (0, Vec::new());
        while at < old.len() {
            let end = at + HEADER + old[at] as usize;
            let flags = old[at + FLAGS];
            let mut premises = Premises(old[at + PREMISES]);
            lits.clear();
            lits.extend(old[at + HEADER..end].iter().map(|&code| Lit(code)));
            if flags & DELETED == 0 && keep(&mut lits, &mut premises) {
                let clause = self.add(&lits, premises, (flags & LEARNT != 0).then_some(0));
                *self.flags_mut(clause) = flags;
            }
            at = end;
        }
    }
}
