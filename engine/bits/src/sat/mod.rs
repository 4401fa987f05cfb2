//! A SAT solver for very many small queries on one circuit, after Su and others (CAV 2025).
//!
//! It decides and propagates only within the cone of a query. One solver serves all frames: each clause knows the last
//! frame in which it holds, and a query passes over those that end too early. So pushing a lemma changes one number,
//! what is learnt in one frame serves the others, and a refutation tells how far it holds.

mod clauses;
mod definitions;
mod order;
mod search;

pub(crate) use clauses::FOREVER;
pub(crate) use definitions::Definitions;

use crate::lit::Lit;
use crate::tuning::Tuning;
use clauses::{Clause, DELETED, FLAGS, FRAME, LEARNT, NO_CLAUSE, TEMPORARY, Watch};
use order::Order;
use std::collections::BTreeMap;
use wordbmc_runtime::{Halt, Interrupt};

/// What a query costs before it has propagated anything.
const QUERY_WORK: u64 = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
enum Truth {
    False,
    Open,
    True,
    /// Not in the cone of the query.
    Outside,
}

impl Truth {
    fn satisfies(self) -> bool {
        self as u8 >= Truth::True as u8
    }
}

/// A clause that can be moved to other frames, or removed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Handle(usize);

/// All its literals must lie in the cone that has the [focus](Solver::focus).
pub(crate) struct Query<'a> {
    /// The lemmas of this frame and all later ones hold.
    pub frame: u32,
    pub assumptions: &'a [Lit],
    /// Unless it is empty: a cube that must not hold.
    pub excluded: &'a [Lit],
    /// Otherwise a solution may break lemmas on latches outside the cone. A refutation is right either way.
    pub is_exact: bool,
}

pub(crate) struct Solver {
    /// After a refutation: the assumptions that it used, and the last frame in which it holds.
    pub core: Vec<Lit>,
    pub core_frame: u32,
    /// All work so far.
    pub total_work: u64,
    arena: Vec<u32>,
    /// By literal.
    watches: Vec<Vec<Watch>>,
    truths: Vec<Truth>,
    /// By frame: watches that were set aside, since the queries of late have been about later frames.
    resting: BTreeMap<u32, Vec<(Lit, Watch)>>,
    units: Vec<Clause>,
    temporaries: Vec<Clause>,
    /// By handle.
    lemmas: Vec<Clause>,
    /// By variable.
    levels: Vec<u32>,
    reasons: Vec<Clause>,
    was_negative: Vec<bool>,
    is_marked: Vec<bool>,
    is_in_cone: Vec<bool>,
    is_latch: Vec<bool>,
    is_in_lemma: Vec<bool>,
    /// What each variable's definition reads, and where each one's list starts.
    reads: Vec<u32>,
    read_starts: Vec<u32>,
    /// The first `fixed_cone` variables are those of the constraints, and of the gates in lemmas.
    cone: Vec<u32>,
    fixed_cone: usize,
    lemma_variables: Vec<usize>,
    trail: Vec<Lit>,
    /// Where each level above 0 starts.
    starts: Vec<usize>,
    propagated: usize,
    order: Order,
    frame: u32,
    learnts: usize,
    learnt_limit: usize,
    /// Learnt clauses are thinned out when there are this many more than were kept the last time.
    learnt_interval: usize,
    waste: usize,
    scratch: Vec<Lit>,
    work: u64,
    budget: Interrupt,
}

impl Solver {
    /// A solver in which the gates and these `facts` hold.
    pub fn new(
        definitions: &Definitions,
        is_latch: impl Fn(usize) -> bool,
        facts: &[Lit],
        tuning: &Tuning,
        budget: &Interrupt,
    ) -> Solver {
        let count = definitions.reads.len();
        let learnt_interval = tuning.learnt_interval as usize + count / 4;
        let lengths = definitions.reads.iter().scan(0, |end, reads| {
            *end += reads.len() as u32;
            Some(*end)
        });
        let mut solver = Solver {
            core: Vec::new(),
            core_frame: FOREVER,
            total_work: 0,
            arena: Vec::new(),
            watches: vec![Vec::new(); 2 * count],
            truths: vec![Truth::Open; 2 * count],
            resting: BTreeMap::new(),
            units: Vec::new(),
            temporaries: Vec::new(),
            lemmas: Vec::new(),
            levels: vec![0; count],
            reasons: vec![NO_CLAUSE; count],
            was_negative: vec![true; count],
            is_marked: vec![false; count],
            is_in_cone: vec![false; count],
            is_latch: (0..count).map(is_latch).collect(),
            is_in_lemma: vec![false; count],
            reads: definitions.reads.concat(),
            read_starts: [0].into_iter().chain(lengths).collect(),
            cone: Vec::new(),
            fixed_cone: 0,
            lemma_variables: Vec::new(),
            trail: Vec::new(),
            starts: Vec::new(),
            propagated: 0,
            order: Order::new(count),
            frame: FOREVER,
            learnts: 0,
            learnt_limit: learnt_interval,
            learnt_interval,
            waste: 0,
            scratch: Vec::new(),
            work: 10 * definitions.clauses.len() as u64,
            budget: budget.clone(),
        };
        solver.assign(Lit::TRUE, NO_CLAUSE);
        for clause in &definitions.clauses {
            solver.add(clause.iter().copied(), FOREVER, 0);
        }
        solver.fix(facts);
        (0..count).for_each(|var| solver.leave_cone(var));
        solver.focus(facts.iter().copied());
        solver.fixed_cone = solver.cone.len();
        solver
    }

    /// Makes literals true in all queries, while every variable is still in the cone.
    fn fix(&mut self, facts: &[Lit]) {
        for &fact in facts {
            if self.truth(fact) == Truth::Open {
                self.assign(fact, NO_CLAUSE);
            }
        }
        if self.propagate().is_some() || facts.iter().any(|&fact| self.truth(fact) == Truth::False) {
            self.add([], FOREVER, 0);
        }
        self.propagated = self.trail.len();
    }

    /// Limits the queries from now on to what these literals and the facts read.
    pub fn focus(&mut self, roots: impl IntoIterator<Item = Lit>) {
        self.backtrack(0);
        for at in self.fixed_cone..self.cone.len() {
            self.leave_cone(self.cone[at] as usize);
        }
        self.cone.truncate(self.fixed_cone);
        roots.into_iter().for_each(|root| self.enter_cone(root.var()));
        let mut next = self.fixed_cone;
        while let Some(var) = self.cone.get(next).map(|&var| var as usize) {
            next += 1;
            for at in self.read_starts[var]..self.read_starts[var + 1] {
                self.enter_cone(self.reads[at as usize] as usize);
            }
        }
        self.work += 2 * (next - self.fixed_cone) as u64;
    }

    #[inline]
    fn enter_cone(&mut self, var: usize) {
        if !std::mem::replace(&mut self.is_in_cone[var], true) {
            self.cone.push(var as u32);
            if self.truths[2 * var] == Truth::Outside {
                self.truths[2 * var..][..2].fill(Truth::Open);
            }
        }
    }

    /// Lemmas go on propagating through a latch outside the cone.
    #[inline]
    fn leave_cone(&mut self, var: usize) {
        self.is_in_cone[var] = false;
        if self.truths[2 * var] == Truth::Open && !self.is_latch[var] {
            self.truths[2 * var..][..2].fill(Truth::Outside);
        }
    }

    pub fn cone(&self) -> impl Iterator<Item = usize> {
        self.cone.iter().map(|&var| var as usize)
    }

    /// Adds the clause that a cube does not hold, up to a frame. The gates among it stay in every cone, and the focus
    /// is lost.
    pub fn forbid(&mut self, cube: &[Lit], frame: u32) -> Handle {
        self.backtrack(0);
        let new = cube.iter().map(|lit| lit.var()).filter(|&var| !std::mem::replace(&mut self.is_in_lemma[var], true));
        let (latches, gates): (Vec<usize>, Vec<usize>) = new.partition(|&var| self.is_latch[var]);
        self.lemma_variables.extend(latches);
        if !gates.is_empty() {
            self.focus(gates.into_iter().map(Lit::positive));
            self.fixed_cone = self.cone.len();
        }
        let clause = self.add(cube.iter().map(|&lit| !lit), frame, 0);
        self.lemmas.push(clause);
        Handle(self.lemmas.len() - 1)
    }

    /// Changes how far a lemma holds. One that holds in all frames must stay so.
    pub fn move_lemma(&mut self, lemma: Handle, frame: u32) {
        let clause = self.lemmas[lemma.0];
        if clause != NO_CLAUSE {
            self.wake(self.frame_of(clause));
            self.arena[clause as usize + FRAME] = frame;
        }
    }

    pub fn remove_lemma(&mut self, lemma: Handle) {
        let clause = std::mem::replace(&mut self.lemmas[lemma.0], NO_CLAUSE);
        if clause != NO_CLAUSE {
            self.delete(clause);
        }
    }

    /// Drops what was learnt from the lemmas of exactly this frame, as some of those have been taken back.
    pub fn forget(&mut self, frame: u32) {
        for clause in self.all_clauses() {
            if self.frame_of(clause) == frame && self.arena[clause as usize + FLAGS] & LEARNT != 0 {
                self.delete(clause);
            }
        }
        self.work += self.arena.len() as u64 / 8;
    }

    pub fn solve(&mut self, query: &Query) -> Result<bool, Halt> {
        self.prepare(query);
        let answer = self.search(query)?;
        self.spend().map(|()| answer)
    }

    /// Looks for a solution with the assumptions, by deciding the wishes in their order. These must be on all other
    /// leaves of the cone. It gives up after so many conflicts.
    pub fn grant(&mut self, assumptions: &[Lit], wishes: &[Lit], conflicts: u64) -> Result<bool, Halt> {
        self.prepare(&Query { frame: FOREVER, assumptions, excluded: &[], is_exact: false });
        let answer = self.search_by_wishes(assumptions, wishes, conflicts);
        self.spend().map(|()| answer)
    }

    fn prepare(&mut self, query: &Query) {
        debug_assert!(query.frame != DELETED);
        self.backtrack(0);
        while let Some(clause) = self.temporaries.pop() {
            self.delete(clause);
        }
        if self.learnts > self.learnt_limit || self.waste > self.arena.len() / 2 + 50_000 {
            self.collect_garbage();
            self.learnt_limit = self.learnts + self.learnt_interval + self.arena.len() / 200;
        }
        self.frame = query.frame;
        self.wake(query.frame);
        if !query.excluded.is_empty() {
            self.add(query.excluded.iter().map(|&lit| !lit), FOREVER, TEMPORARY);
        }
        self.work += QUERY_WORK;
    }

    /// A literal's value in the solution, if it has one.
    pub fn value(&self, lit: Lit) -> Option<bool> {
        matches!(self.truth(lit), Truth::True | Truth::False).then(|| self.truth(lit) == Truth::True)
    }

    fn spend(&mut self) -> Result<(), Halt> {
        self.total_work += self.work;
        self.budget.spend(std::mem::take(&mut self.work))
    }

    #[inline]
    fn truth(&self, lit: Lit) -> Truth {
        self.truths[lit.index()]
    }

    #[inline]
    fn assign(&mut self, lit: Lit, reason: Clause) {
        self.truths[lit.index()] = Truth::True;
        self.truths[(!lit).index()] = Truth::False;
        self.levels[lit.var()] = self.starts.len() as u32;
        self.reasons[lit.var()] = reason;
        self.trail.push(lit);
    }
}
