//! Multiplies steps out into cases, each with a guard and the obligations that it leaves.

use super::automaton::Source;
use super::guard::Guard;
use super::property::Quantifier;
use super::step::Step;
use std::collections::BTreeSet;

/// One way through a frame.
#[derive(Clone, Default)]
pub struct Case {
    pub guard: Guard,
    pub left: BTreeSet<Source>,
}

/// Each method gives `None` once the work is spent.
pub struct Expansion {
    pub work_left: usize,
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

    pub fn through_all<'s>(
        &mut self,
        steps: impl IntoIterator<Item = &'s Step>,
        cases: Vec<Case>,
    ) -> Option<Vec<Case>> {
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
