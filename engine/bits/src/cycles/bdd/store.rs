//! Diagrams for a long computation. When an operation runs out of nodes, room is made and it starts again.

use super::{Bdd, Manager, STEP_WORK};
use crate::tuning::Tuning;
use std::rc::Rc;
use wordbmc_runtime::{Halt, Interrupt};

/// A diagram that stays for as long as a clone of this does.
pub(crate) type Function = Rc<Bdd>;

/// Garbage is dropped when there are this many times the nodes that were left the last time.
const SLACK: usize = 16;

/// Between two reorderings, operations take at most this many times the work of the first.
const WORK_PER_SIFTING: u64 = 2;

pub(crate) struct Store {
    manager: Manager,
    functions: Vec<Function>,
    /// The nodes in use at which the variables are reordered next.
    sift_at: usize,
    /// They are also reordered once operations have taken this much more work.
    work_until_sift: u64,
    most_nodes: usize,
}

impl Store {
    pub fn new(tuning: &Tuning, budget: &Interrupt) -> Store {
        let first = tuning.first_reordering as usize;
        let most_nodes = tuning.diagram_nodes as usize;
        Store {
            manager: Manager::new(first, budget),
            functions: Vec::new(),
            sift_at: first / 2,
            work_until_sift: 0,
            most_nodes,
        }
    }

    /// Makes two variables that stay side by side, and gives the number of the first, which is even.
    pub fn add_pair(&mut self) -> u32 {
        let count = self.manager.levels.len() as u32;
        self.manager.levels.extend([count, count + 1]);
        count - 1
    }

    /// The result of an operation, which may read only what is kept in a [`Function`]. Running out of nodes even
    /// after a collection counts as an interruption.
    pub fn make(&mut self, operation: impl Fn(&mut Manager) -> Option<Bdd>) -> Result<Function, Halt> {
        let mut has_room = false;
        loop {
            if let Some(result) = operation(&mut self.manager) {
                let function = Rc::new(result);
                self.functions.push(function.clone());
                return Ok(function);
            }
            self.manager.budget.spend(self.manager.nodes.len() as u64)?;
            if has_room && self.manager.limit >= self.most_nodes {
                return Err(Halt::Interrupted);
            }
            self.make_room(has_room)?;
            has_room = true;
        }
    }

    fn make_room(&mut self, was_too_little: bool) -> Result<(), Halt> {
        self.functions.retain(|function| Rc::strong_count(function) > 1);
        let readers = self.manager.collect(self.functions.iter().map(|function| **function));
        self.work_until_sift = self.work_until_sift.saturating_sub(STEP_WORK * self.manager.steps as u64);
        if self.manager.nodes() >= self.sift_at || self.work_until_sift == 0 {
            self.work_until_sift = WORK_PER_SIFTING * self.manager.sift(readers)?;
            self.sift_at = self.sift_at.max(2 * self.manager.nodes());
        }
        let least = if was_too_little { 2 * self.manager.limit } else { self.manager.limit };
        self.manager.limit = least.max(SLACK * self.manager.nodes()).min(self.most_nodes);
        self.manager.steps = 0;
        Ok(())
    }

    pub fn variables(&self) -> usize {
        self.manager.levels.len() - 1
    }

    pub fn size(&self, function: &Function) -> usize {
        self.manager.tested_variables(**function).len()
    }

    /// The variables that a function depends on, in rising order.
    pub fn support(&self, function: &Function) -> Vec<u32> {
        let mut variables = self.manager.tested_variables(**function);
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    pub fn and(&mut self, a: &Function, b: &Function) -> Result<Function, Halt> {
        self.make(|manager| manager.and(**a, **b))
    }

    pub fn or(&mut self, a: &Function, b: &Function) -> Result<Function, Halt> {
        self.make(|manager| manager.ite(**a, Bdd::TRUE, **b))
    }

    /// `a` and not `b`.
    pub fn unless(&mut self, a: &Function, b: &Function) -> Result<Function, Halt> {
        self.make(|manager| manager.and(**a, !**b))
    }

    /// That each of these variables has its value.
    pub fn cube(&mut self, values: &[(u32, bool)]) -> Result<Function, Halt> {
        self.make(|manager| {
            values.iter().try_fold(Bdd::TRUE, |cube, &(number, value)| {
                let variable = manager.variable(number)?;
                manager.and(cube, variable.complement_if(!value))
            })
        })
    }
}
