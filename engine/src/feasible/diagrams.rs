//! Decision diagrams from `oxidd`, under a limit on the nodes of one computation.
//!
//! A manager starts two threads, so it is made only when a set is first needed. One of them reserves 1 GiB of address
//! space for its stack, unless `OXIDD_STACK_SIZE` says less. Where that cannot be had, there are no diagrams.

use oxidd::bcdd::{BCDDFunction, BCDDManagerRef, new_manager};
use oxidd::util::OptBool;
use oxidd::{BooleanFunction, Manager, ManagerRef};
use std::sync::{Mutex, PoisonError};
use wordbmc_bits::circuit::{Edge, Gate};
use wordbmc_terms::Bv;

pub(super) type Set = BCDDFunction;

/// A manager that is nearly full collects garbage on its own thread, at a moment that would differ from run to run. So
/// this is far above any limit.
const CAPACITY: usize = 1 << 18;
const CACHE_ENTRIES: usize = 1 << 14;
/// Garbage is collected between two computations once there are so many nodes.
const MAX_GARBAGE: usize = 1 << 14;
/// What `oxidd` takes if the variable is not set.
const DEFAULT_STACK_BYTES: usize = 1 << 30;

pub(super) struct Diagrams {
    manager: BCDDManagerRef,
    /// Of the current computation: its word's width, the nodes that were there before, and how many it may make.
    width: u32,
    nodes_before: usize,
    limit: usize,
    collections: u64,
}

/// Whether there is room for the stack of a manager's thread, and as much again for all else.
fn has_address_space() -> bool {
    let stack = std::env::var("OXIDD_STACK_SIZE").ok().and_then(|bytes| bytes.parse().ok());
    let twice = stack.unwrap_or(DEFAULT_STACK_BYTES).saturating_mul(2);
    std::thread::Builder::new().stack_size(twice).spawn(|| {}).is_ok_and(|thread| thread.join().is_ok())
}

impl Diagrams {
    pub fn new() -> Option<Diagrams> {
        // `oxidd` panics if its thread cannot start, so no other solver may take the room that was found.
        static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
        let _turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
        let manager = has_address_space().then(|| new_manager(CAPACITY, CACHE_ENTRIES, 1))?;
        Some(Diagrams { manager, width: 0, nodes_before: 0, limit: 0, collections: 0 })
    }

    /// Starts a computation on the bits of one word. High bits are at the top, so carries only add nodes there.
    pub fn begin(&mut self, width: u32, limit: usize) {
        self.manager.with_manager_exclusive(|manager| {
            manager.add_vars(width.saturating_sub(manager.num_vars()));
            if manager.approx_num_inner_nodes() > MAX_GARBAGE {
                manager.gc();
            }
            self.collections = manager.gc_count();
        });
        (self.width, self.limit, self.nodes_before) = (width, limit, self.nodes());
    }

    /// The nodes that this computation has made. Once it is past its limit, that counts.
    pub fn effort(&self) -> usize {
        if self.has_overflowed() { self.limit } else { (self.nodes() - self.nodes_before).min(self.limit) }
    }

    /// Whether it has been nearly full. It must not be used again then.
    pub fn has_overflowed(&self) -> bool {
        self.nodes() > CAPACITY / 2
            || self.manager.with_manager_shared(|manager| manager.gc_count()) != self.collections
    }

    pub fn everything(&self) -> Set {
        self.manager.with_manager_shared(|manager| Set::t(manager))
    }

    /// The values that have a bit set. Like each operation, it gives `None` past the limit.
    pub fn with_bit(&self, bit: u32) -> Option<Set> {
        self.within_limit(self.manager.with_manager_shared(|manager| Set::var(manager, self.width - 1 - bit)).ok())
    }

    pub fn intersection(&self, a: &Set, b: &Set) -> Option<Set> {
        self.within_limit(a.and(b).ok())
    }

    /// A gate's output, given the set of each older node.
    pub fn gate(&self, gate: Gate, sets: &[Set]) -> Option<Set> {
        let of = |edge| of_edge(sets, edge);
        let output = match gate {
            Gate::False | Gate::Input(_) => self.everything().not(),
            Gate::And([a, b]) => of(a)?.and(&of(b)?),
            Gate::Xor([a, b]) => of(a)?.xor(&of(b)?),
            Gate::Mux([select, a, b]) => of(select)?.ite(&of(a)?, &of(b)?),
            Gate::Majority([a, b, c]) => of(a)?.xor(&of(b)?).ok()?.ite(&of(c)?, &of(a)?),
        };
        self.within_limit(output.ok())
    }

    /// A member of a set, which differs from `hint` only where it must, from the highest bit down.
    pub fn member(&self, set: &Set, hint: &Bv) -> Option<Bv> {
        let variable_of = |bit: u32| (self.width - 1 - bit) as usize;
        let cube = set.pick_cube(|_, _, level| hint.bit(self.width - 1 - level))?;
        let value = |bit: u32| match cube[variable_of(bit)] {
            OptBool::None => hint.bit(bit),
            chosen => chosen == OptBool::True,
        };
        Some(Bv::from_bits((0..self.width).map(value)))
    }

    fn nodes(&self) -> usize {
        self.manager.with_manager_shared(|manager| manager.approx_num_inner_nodes())
    }

    fn within_limit(&self, set: Option<Set>) -> Option<Set> {
        set.filter(|_| self.effort() < self.limit)
    }
}

pub(super) fn of_edge(sets: &[Set], edge: Edge) -> Option<Set> {
    let set = &sets[edge.node()];
    if edge.is_inverted() { set.not().ok() } else { Some(set.clone()) }
}
