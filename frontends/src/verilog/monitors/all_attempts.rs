//! The monitor that follows all attempts at once, with no free input.
//!
//! It has a register for each set of obligations that an attempt can be left with. Attempts that are left with the same
//! set share that register. There can be exponentially many sets, and this then gives up.

use super::automaton::{Automaton, Source};
use super::guard::Guard;
use super::property::{Property, Quantifier};
use super::step::Step;
use super::{Store, add_register};
use crate::verilog::draft::Draft;
use std::collections::BTreeSet;
use wordbmc_terms::Term;

/// It may have so many sets for each obligation, and as many as if there were [`SPARE_OBLIGATIONS`] more.
const SETS_PER_OBLIGATION: usize = 4;
const SPARE_OBLIGATIONS: usize = 64;
/// For each set that it may have, so many cases are looked at.
const CASES_PER_SET: usize = 256;

/// One way through a frame.
#[derive(Clone, Default)]
struct Case {
    guard: Guard,
    left: BTreeSet<Source>,
}

struct Transition {
    /// The numbers of sets. With no target, the property is found to hold.
    source: usize,
    target: Option<usize>,
    guard: Guard,
}

pub struct AllAttempts {
    /// Set 0 is the beginning of an attempt, and has no register.
    sets: usize,
    transitions: Vec<Transition>,
}

impl AllAttempts {
    pub fn of(automaton: &Automaton) -> Option<AllAttempts> {
        let most_sets = SETS_PER_OBLIGATION * (automaton.steps.len() + SPARE_OBLIGATIONS);
        let mut expansion = Expansion { work_left: CASES_PER_SET * most_sets };
        let mut sets: Store<BTreeSet<Source>> = Store::from_iter([BTreeSet::from([None::<Property>])]);
        let mut transitions = Vec::new();
        let mut source = 0;
        while let Some(set) = sets.get_index(source) {
            let steps = set.iter().map(|member| &automaton.steps[member]);
            for Case { guard, left } in expansion.through_all(steps, vec![Case::default()])? {
                let target = (!left.is_empty()).then(|| sets.insert_full(left).0);
                transitions.push(Transition { source, target, guard });
            }
            if sets.len() > most_sets {
                return None;
            }
            source += 1;
        }
        Some(AllAttempts { sets: sets.len(), transitions })
    }

    /// Returns whether the property is found to hold for some attempt. One begins wherever `begins` is 1.
    pub fn build(&self, draft: &mut Draft, begins: Term) -> Term {
        let mut is_active = vec![begins];
        is_active.extend((1..self.sets).map(|_| add_register(draft)));
        let mut nexts = vec![draft.bit(false); self.sets];
        let mut holds = draft.bit(false);
        for transition in &self.transitions {
            let guard = transition.guard.term(draft);
            let is_taken = draft.and(is_active[transition.source], guard);
            let sum = transition.target.map_or(&mut holds, |target| &mut nexts[target]);
            *sum = draft.or(*sum, is_taken);
        }
        for (register, next) in is_active.into_iter().zip(nexts).skip(1) {
            draft.register_mut(register).next = Some(next);
        }
        holds
    }
}

/// Multiplies steps out into cases. Each method gives `None` once the work is spent.
struct Expansion {
    work_left: usize,
}

impl Expansion {
    fn through(&mut self, step: &Step, mut cases: Vec<Case>) -> Option<Vec<Case>> {
        let size: usize = cases.iter().map(|case| 1 + case.left.len()).sum();
        self.work_left = self.work_left.checked_sub(size)?;
        match step {
            Step::Broken => cases.clear(),
            Step::Done | Step::Matched => {}
            &Step::Leave(target, _) => cases.iter_mut().for_each(|case| _ = case.left.insert(Some(target))),
            Step::Guarded(quantifier, guard, inner) => {
                let within = self.through(inner, narrowed(&cases, guard))?;
                cases = if *quantifier == Quantifier::All { outside(&cases, guard) } else { Vec::new() };
                cases.extend(within);
            }
            Step::Join(Quantifier::All, steps) => return self.through_all(steps, cases),
            Step::Join(Quantifier::Any, steps) => return self.through_any(steps, cases),
        }
        Some(cases)
    }

    fn through_all<'s>(&mut self, steps: impl IntoIterator<Item = &'s Step>, cases: Vec<Case>) -> Option<Vec<Case>> {
        steps.into_iter().try_fold(cases, |cases, step| self.through(step, cases))
    }

    /// Where one choice leaves nothing, the others that would leave something are not taken.
    fn through_any(&mut self, steps: &[Step], cases: Vec<Case>) -> Option<Vec<Case>> {
        let (mut found, mut open) = (Vec::new(), cases.clone());
        let (lasting, brief): (Vec<&Step>, Vec<&Step>) = steps.iter().partition(|step| step.targets().next().is_some());
        for step in brief {
            found.extend(self.through(step, cases.clone())?);
            if !lasting.is_empty() && !step.parts().any(|part| *part == Step::Matched) {
                for done in self.through(step, vec![Case::default()])? {
                    open = outside(&open, &done.guard);
                    self.work_left = self.work_left.checked_sub(open.len())?;
                }
            }
        }
        for step in lasting {
            found.extend(self.through(step, open.clone())?);
        }
        Some(found)
    }
}

fn narrowed(cases: &[Case], guard: &Guard) -> Vec<Case> {
    cases.iter().filter_map(|case| Some(Case { guard: case.guard.and(guard)?, left: case.left.clone() })).collect()
}

fn outside(cases: &[Case], guard: &Guard) -> Vec<Case> {
    let mut found = Vec::new();
    for case in cases {
        found.extend(case.guard.and_not(guard).into_iter().map(|guard| Case { guard, left: case.left.clone() }));
    }
    found
}
