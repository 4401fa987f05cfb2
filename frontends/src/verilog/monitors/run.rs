//! The monitor that follows one run of an automaton, with a register for each obligation.
//!
//! Wherever several choices would leave obligations, a free input takes one. So the property holds on a path exactly if
//! some values of those inputs give a run that never breaks, and that stays in no strong obligation for ever.

use super::automaton::{Automaton, Source};
use super::guard::Guard;
use super::locals::LocalRegisters;
use super::moves::Values;
use super::property::{Property, Quantifier};
use super::step::Step;
use super::{add_chooser, add_register};
use crate::verilog::draft::Draft;
use crate::verilog::formula::Strength;
use std::collections::{BTreeMap, BTreeSet};
use wordbmc_terms::Term;

/// An obligation that a step leaves.
pub struct Edge<'a> {
    pub source: Source,
    pub target: Property,
    pub values: &'a Values,
    pub is_taken: Term,
}

pub struct Run<'a> {
    automaton: &'a Automaton,
    edges: Vec<Edge<'a>>,
    /// Whether any step is due in this frame.
    pub is_active: Term,
    /// Whether one of them cannot hold.
    pub is_broken: Term,
}

/// What becomes of the earlier obligations when an attempt begins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Earlier {
    Kept,
    Dropped,
}

impl<'a> Run<'a> {
    pub fn new(
        draft: &mut Draft,
        automaton: &'a Automaton,
        mut locals: LocalRegisters,
        begins: Term,
        earlier: Earlier,
    ) -> Run<'a> {
        let registers: BTreeMap<Property, Term> = automaton.obligations().map(|it| (it, add_register(draft))).collect();
        let never = draft.bit(false);
        let drops = if earlier == Earlier::Dropped { begins } else { never };
        let mut run = Run { automaton, edges: Vec::new(), is_active: never, is_broken: never };
        for (&source, step) in &automaton.steps {
            let is_due = source.map_or(begins, |obligation| draft.unless(registers[&obligation], drops));
            let mut walk = Walk { draft, locals: &mut locals, source, edges: &mut run.edges };
            let can_hold = walk.can_hold(step);
            walk.take(step, is_due);
            let breaks = draft.unless(is_due, can_hold);
            run.is_active = draft.or(run.is_active, is_due);
            run.is_broken = draft.or(run.is_broken, breaks);
        }
        let mut entered = run.entered(draft, |_, edge| Some(edge.is_taken));
        for (obligation, register) in registers {
            let is_entered = entered.remove(&obligation).expect("some step leaves it");
            draft.register_mut(register).next = Some(draft.unless(is_entered, run.is_broken));
        }
        locals.connect(draft, &run.edges);
        run
    }

    /// Whether the last obligations are met in this frame.
    pub fn finishes(&self, draft: &mut Draft) -> Term {
        let goes_on = draft.any(self.edges.iter().map(|edge| edge.is_taken));
        let goes_on_or_breaks = draft.or(goes_on, self.is_broken);
        draft.unless(self.is_active, goes_on_or_breaks)
    }

    /// Signals that are all 1 again and again, unless some thread stays among strong obligations for ever.
    pub fn progress(&self, draft: &mut Draft) -> Vec<Term> {
        self.automaton.cycles(Strength::Strong).map(|cycle| self.leaves_cycle(draft, cycle)).collect()
    }

    /// Marks the threads that go round a cycle, and is 1 once all the marked ones have left it. Then it marks the next
    /// (Miyano and Hayashi). A cycle of one obligation needs no marks.
    fn leaves_cycle(&self, draft: &mut Draft, cycle: &[Property]) -> Term {
        let members = BTreeSet::from_iter(cycle.iter().copied());
        let marked = cycle.iter().filter(|_| cycle.len() > 1);
        let marks: BTreeMap<Property, Term> = marked.map(|&member| (member, add_register(draft))).collect();
        let has_mark = draft.any(marks.values().copied());
        let marks_all = draft.not(has_mark);
        let stays = self.entered(draft, |draft, edge| {
            let source = edge.source.filter(|source| members.contains(source) && members.contains(&edge.target))?;
            let is_marked = marks.get(&source).map_or(marks_all, |&mark| draft.or(mark, marks_all));
            Some(draft.and(is_marked, edge.is_taken))
        });
        for (member, &mark) in &marks {
            draft.register_mut(mark).next = Some(stays[member]);
        }
        let any_stays = draft.any(stays.into_values());
        draft.not(any_stays)
    }

    /// By target: whether the bit of any edge into it is 1.
    fn entered(&self, draft: &mut Draft, bit: impl Fn(&mut Draft, &Edge) -> Option<Term>) -> BTreeMap<Property, Term> {
        let mut entered = BTreeMap::new();
        for edge in &self.edges {
            if let Some(bit) = bit(draft, edge) {
                let sum = entered.entry(edge.target).or_insert(bit);
                *sum = draft.or(*sum, bit);
            }
        }
        entered
    }
}

/// Makes the logic of one step.
struct Walk<'w, 'a> {
    draft: &'w mut Draft,
    locals: &'w mut LocalRegisters,
    source: Source,
    edges: &'w mut Vec<Edge<'a>>,
}

impl<'a> Walk<'_, 'a> {
    fn guard(&mut self, guard: &Guard) -> Term {
        let term = guard.term(self.draft);
        self.locals.read(self.draft, self.source, term)
    }

    /// Whether it does not break in this frame.
    fn can_hold(&mut self, step: &Step) -> Term {
        match step {
            Step::Broken => self.draft.bit(false),
            Step::Done | Step::Matched | Step::Leave(..) => self.draft.bit(true),
            Step::Guarded(quantifier, guard, inner) => {
                let (guard, inner) = (self.guard(guard), self.can_hold(inner));
                if *quantifier == Quantifier::Any {
                    return self.draft.and(guard, inner);
                }
                let is_passed_over = self.draft.not(guard);
                self.draft.or(is_passed_over, inner)
            }
            Step::Join(quantifier, steps) => {
                let each: Vec<Term> = steps.iter().map(|step| self.can_hold(step)).collect();
                if *quantifier == Quantifier::Any { self.draft.any(each) } else { self.draft.all(each) }
            }
        }
    }

    /// Adds the edges of a step that is taken where `is_taken` is 1.
    fn take(&mut self, step: &'a Step, is_taken: Term) {
        match step {
            Step::Broken | Step::Done | Step::Matched => {}
            &Step::Leave(target, ref values) => self.edges.push(Edge { source: self.source, target, values, is_taken }),
            Step::Guarded(_, guard, inner) => {
                let guard = self.guard(guard);
                let is_taken = self.draft.and(is_taken, guard);
                self.take(inner, is_taken);
            }
            Step::Join(Quantifier::All, steps) => steps.iter().for_each(|step| self.take(step, is_taken)),
            Step::Join(Quantifier::Any, steps) => self.choose(steps, is_taken),
        }
    }

    /// A choice that leaves nothing is taken wherever it can hold. Any other needs a free input, unless it is the last
    /// that can hold.
    fn choose(&mut self, steps: &'a [Step], mut is_open: Term) {
        let is_final = |step: &&Step| !step.parts().any(|part| matches!(part, Step::Leave(..) | Step::Matched));
        let (finals, others): (Vec<&Step>, Vec<&Step>) = steps.iter().partition(is_final);
        for step in finals {
            let is_done = self.can_hold(step);
            is_open = self.draft.unless(is_open, is_done);
        }
        let possible: Vec<Term> = others.iter().map(|step| self.can_hold(step)).collect();
        let mut has_later = vec![self.draft.bit(false); others.len()];
        for position in (1..others.len()).rev() {
            has_later[position - 1] = self.draft.or(has_later[position], possible[position]);
        }
        for ((step, can_hold), has_later) in others.into_iter().zip(possible).zip(has_later) {
            let wants_later = add_chooser(self.draft);
            let is_passed_over = self.draft.and(has_later, wants_later);
            let is_chosen = self.draft.unless(can_hold, is_passed_over);
            let is_taken = self.draft.and(is_open, is_chosen);
            self.take(step, is_taken);
            is_open = self.draft.unless(is_open, is_chosen);
        }
    }
}
